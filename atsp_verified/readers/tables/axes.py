"""Do the arcs of a matrix lead from its rows to its columns? Its captions may say otherwise."""

import re
from collections.abc import Sequence

from atsp_verified.errors import InputError, option
from atsp_verified.readers.basics.names import leaning, words_of
from atsp_verified.readers.basics.numbers import shown
from atsp_verified.readers.tables.cells import Line


def rows_are_heads(
    corner: str, header_number: int, titles: Sequence[Line], cells: Sequence[Sequence[str]]
) -> bool:
    """`titles` are the skipped lines, where a lone "From" or "To" labels one side."""
    for line in titles:
        if len(words_of(line.text)) == 1 and (side := leaning(line.text)):
            if line.number > header_number and line.cells[0]:  # over the names of the rows
                return side < 0
            if line.number < header_number and not line.cells[0]:  # over those of the columns
                return side > 0
    sides = [side for word in words_of(corner) if (side := leaning(word))]
    if not sides:
        return False
    axes = re.findall("↓|→|row|col", corner.casefold())
    if "↓" in axes or {"row", "col"} <= set(axes):
        if len(axes) == len(sides):
            return sides[axes.index("↓" if "↓" in axes else "row")] < 0
    elif sides[0] > 0:
        return False
    elif sides == [-1, 1] and "\\" in corner:  # drawn as the diagonal that parts the two captions
        return True
    if any(cell != cells[j][i] for i, row in enumerate(cells) for j, cell in enumerate(row[:i])):
        raise InputError(
            f"the corner {shown(corner)} leaves the direction in doubt; say "
            f"{option('tail', 'rows')} if each "
            "row holds the costs of leaving its vertex, and "
            f"{option('tail', 'columns')} if each column does"
        )
    return False
