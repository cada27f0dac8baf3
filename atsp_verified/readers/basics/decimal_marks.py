"""Is 1,234 a little over one, or over a thousand? The other numbers of the file may tell."""

import re
from collections.abc import Iterable, Sequence

from atsp_verified.errors import InputError, option
from atsp_verified.readers.basics.numbers import Stored, fits, shown
from atsp_verified.readers.basics.options import Reading
from atsp_verified.readers.basics.units import without_unit

_Found = tuple[int, str]  # a line number and a cell
_THREE_DECIMALS = re.compile(r"(?:(?:[1-9][0-9]{0,2}\.[0-9]{3}|[0-9]*)\n)*+")


def settle_decimal_mark(
    lines: Iterable[tuple[int, Sequence[str]]], reading: Reading, delimiter: str | None = None
) -> None:
    """Set reading.decimal from the first number that only one of the two marks explains."""
    if reading.decimal:
        reading.settle("decimal")
        return
    doubtful: dict[str, _Found] = {}
    point_proof = None
    lines = list(lines)
    for number, cells in lines:
        joined = "".join(cells)
        if "," not in joined and (point_proof or "." not in joined):
            continue
        if "." in doubtful and _THREE_DECIMALS.fullmatch("\n".join(cells) + "\n"):
            continue  # only more of the same doubt
        for cell in cells:
            if isinstance(cell, Stored) or ("," not in cell and "." not in cell):
                continue
            if isinstance(cell := without_unit(cell), Stored):
                continue
            with_point, with_comma = fits(cell, "point"), fits(cell, "comma")
            if with_point and with_comma:
                doubtful.setdefault("," if "," in cell else ".", (number, cell))
            elif with_point:
                point_proof = point_proof or cell
            elif with_comma and not point_proof and not cell.endswith(","):
                reading.decimal = "comma"
                reading.settle("decimal")
                reading.notes.append(f"read with decimal commas, as in {shown(cell)}")
                return
    if point_proof or doubtful:
        reading.settle("decimal", "point")
    if point_proof:
        reading.decimal = "point"
        if "," in doubtful:
            reading.notes.append(f"commas separate thousands, as in {shown(doubtful[','][1])}")
    elif "," in doubtful:
        raise _ambiguous(doubtful[","], ",")
    elif "." in doubtful and (reading.beside_commas or delimiter == ";"):
        raise _ambiguous(doubtful["."], ".")  # signs of a locale that writes a thousand as 1.000
    elif "." in doubtful and delimiter != "," and _like_thousands(lines):
        raise _ambiguous(doubtful["."], ".")
    elif "." in doubtful and delimiter != ",":
        cell = shown(doubtful["."][1])
        reading.notes.append(
            f"the point in {cell} is read as decimal; {option('decimal', 'comma')}: thousands"
        )


def _like_thousands(lines: list[tuple[int, Sequence[str]]]) -> bool:
    """As decimals, 2.020 and 707 would be oddly written and far apart; as thousands they fit."""
    cells = {without_unit(cell) for _, line in lines for cell in line}
    dotted = [cell for cell in cells if re.fullmatch(r"[0-9]{1,3}\.[0-9]{3}", cell)]
    whole = [cell for cell in cells if re.fullmatch("[0-9]{1,20}", cell) and cell.strip("9")]
    largest = max(map(int, whole), default=0)
    if not dotted or not 0 < largest < 1000:
        return False
    return any(cell.endswith("0") for cell in dotted) or largest > 10 * max(map(float, dotted))


def _ambiguous(found: _Found, mark: str) -> InputError:
    number, cell = found
    small, large = cell.replace(mark, "."), cell.replace(mark, "")
    with_point, with_comma = (large, small) if mark == "," else (small, large)
    return InputError(
        f"line {number}: {shown(cell)} is ambiguous: {with_point} "
        f"with {option('decimal', 'point')}, "
        f"or {with_comma} with {option('decimal', 'comma')}"
    )
