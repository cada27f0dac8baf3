"""The program `atsp-verified`: the command line, in a process of its own."""

from typing import NoReturn

from atsp_verified.commands import process


def main() -> NoReturn:
    with process.taken_over():
        from atsp_verified import cli

        cli.main()


if __name__ == "__main__":
    main()
