"""The flag that stands for each keyword of the Python interface, for use in messages."""

import shlex

_RENAMED = {"tail": "from", "head": "to"}


def flag(keyword: str, value: object) -> str:
    """As it can be pasted into a shell."""
    name = _RENAMED.get(keyword, keyword.replace("_", "-"))
    if value is None or isinstance(value, bool):
        return f"--no-{name}" if value is False else f"--{name}"
    text = ",".join(map(str, value)) if isinstance(value, list) else str(value)
    return f"--{name}{'=' if text.startswith('-') else ' '}{shlex.quote(text)}"
