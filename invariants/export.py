"""The instance of a certificate as a table, to be compared with one's own data."""

import os
import re
from collections.abc import Iterable, Iterator
from fractions import Fraction

from invariants.certificate import Graph
from invariants.instance import heads_of

_SIGN = r"[=+\-@＝＋－＠]"  # with which a formula begins

# Apostrophes in front of a sign count too, so that two labels never become one.
_FORMULA = re.compile(rf"'*(\s*{_SIGN}|[\t\r\n])")
_NEGATIVE_NUMBER = re.compile(r"-[0-9]+(\.[0-9]+)?")

# A program that expects another separator than the comma ignores our quotes, and starts a new cell
# in the middle of a label.
_AFTER_SEPARATOR = r"(?<=[;|\t\r\n])"
_BEFORE_SIGN = rf"(?=['\"\s]*{_SIGN})"

_PLAIN = re.compile(r"[\w.-]+( [\w.-]+)*")


def instance_csv(graph: Graph) -> Iterator[str]:
    """The lines of a table with the header from,to,cost. The graph must pass `check_graph`.

    The vertices first appear in their own order. Where the arcs alone would not see to that, a
    vertex is introduced by a loop of cost 0.
    """
    cells = [_cell(label) for label in graph.labels]
    yield "from,to,cost\n"
    named = 0  # so many vertices have appeared
    for tail, head, cost in _arcs(graph):
        if (later := max(tail, head)) >= named:
            due = tail if tail == head - 1 else later
            yield from (f"{cell},{cell},0\n" for cell in cells[named:due])
            named = later + 1
        yield f"{cells[tail]},{cells[head]},{_cost(cost, graph.denominator)}\n"
    yield from (f"{cell},{cell},0\n" for cell in cells[named:])


def _arcs(graph: Graph) -> Iterable[tuple[int, int, int]]:
    """Row by row if the first names all vertices. Otherwise by the later end, to spare loops."""
    arcs = (
        (tail, head, cost)
        for tail, row in enumerate(graph.rows)
        for head, cost in zip(heads_of(graph, tail), row.costs, strict=True)
    )
    full = len(graph.rows[0].costs) == len(graph.rows) - 1
    return arcs if full else sorted(arcs, key=lambda arc: max(arc[:2]))


def save_instance(graph: Graph, path: str, spare: str) -> None:
    """The file appears whole or not at all, and never in place of the file `spare`."""
    target = os.path.realpath(path)
    if path == "-" or target == os.path.realpath(spare):
        raise OSError(f"cannot write {path}: name a file other than the certificate")
    if len({*map(_cell, graph.labels)}) < len(graph.labels):  # a lone surrogate, and its escape
        raise OSError(f"cannot write {path}: two labels would look the same in UTF-8")
    in_place = os.path.exists(path) and not os.path.isfile(path)  # a pipe or device must stay one
    draft = path if in_place else f"{target}.{os.getpid()}.part"
    try:
        with open(draft, "w", encoding="utf-8", newline="") as file:
            file.writelines(instance_csv(graph))
        if not in_place:
            os.replace(draft, target)
    except OSError as error:
        raise OSError(f"cannot write {path}: {error.strerror}") from None
    finally:
        if not in_place and os.path.exists(draft):
            os.remove(draft)


def csv_cell(label: str) -> str:
    """With an apostrophe wherever a formula could begin."""
    return re.sub(_AFTER_SEPARATOR + _BEFORE_SIGN, "'", f"'{label}" if _runs(label) else label)


def label_in_csv(cell: str) -> str:
    """The inverse of `csv_cell`."""
    text = re.sub(f"{_AFTER_SEPARATOR}'{_BEFORE_SIGN}", "", cell)
    return text[1:] if text.startswith("'") and _runs(text[1:]) else text


def _runs(label: str) -> bool:
    return bool(_FORMULA.match(label)) and not _NEGATIVE_NUMBER.fullmatch(label)


def _cell(label: str) -> str:
    text = csv_cell(label).encode(errors="backslashreplace").decode()
    return text if _PLAIN.fullmatch(text) else '"' + text.replace('"', '""') + '"'


def _cost(entry: int, denominator: int) -> str:
    """A decimal if a short one is exact, or else a fraction."""
    if entry % denominator == 0:
        return str(entry // denominator)
    for places in (1, 2, *range(4, 31)):  # with three places, 1.234 could be read as 1234
        units, rest = divmod(entry * 10**places, denominator)
        if not rest:
            return f"{units // 10**places}.{units % 10**places:0{places}}"
    return str(Fraction(entry, denominator))
