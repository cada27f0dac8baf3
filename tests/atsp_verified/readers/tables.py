"""Tables whose content, labels and layout are drawn independently of each other."""

import csv
import io
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import product

TOWNS = "Ash Birch Cedar Elm Fir Köln Quay Mill Depot Inn End Start Station Zürich York".split()  # noqa: SIM905
WORDS = [*TOWNS, *(f"Old {town}" for town in TOWNS)]


def _symmetric(rng, size, cost):
    upper = [[cost() for _ in range(size)] for _ in range(size)]
    return [[upper[min(v, w)][max(v, w)] for w in range(size)] for v in range(size)]


def _nearly_symmetric(rng, size):
    costs = _symmetric(rng, size, lambda: rng.randint(1, 500))
    v, w = rng.sample(range(size), 2)
    costs[v][w] += rng.randint(1, 9)
    return costs


def _between(points):
    return [[round(abs(p - q)) for q in points] for p in points]


def _each(size, cost):
    return [[cost() for _ in range(size)] for _ in range(size)]


CONTENTS = {
    "random": lambda rng, n: _each(n, lambda: rng.randint(1, 999)),
    "symmetric": lambda rng, n: _symmetric(rng, n, lambda: rng.randint(1, 300)),
    "small symmetric": lambda rng, n: _symmetric(rng, n, lambda: rng.randint(1, 9)),
    "nearly symmetric": _nearly_symmetric,
    "metric": lambda rng, n: _between([complex(*rng.sample(range(400), 2)) for _ in range(n)]),
    "on a line": lambda rng, n: _between(sorted(rng.sample(range(5 * n), n))),
    "evenly on a line": lambda rng, n: _between(range(n)),
    "few values": lambda rng, n: _each(n, lambda: rng.randint(1, 3)),
    "all equal": lambda rng, n: [[rng.choice([1, 5, 10])] * n] * n,
    "decimals": lambda rng, n: _each(n, lambda: Fraction(rng.randint(1, 9999), 100)),
    "zeros": lambda rng, n: _each(n, lambda: rng.choice([0, rng.randint(1, 50), 7])),
}
LABELS = {
    "words": lambda rng, n: rng.sample(WORDS, n),
    "codes": lambda rng, n: [f"{rng.choice('KLM')}{i}" for i in rng.sample(range(99), n)],
    "from 0": lambda rng, n: list(map(str, range(n))),
    "from 1": lambda rng, n: list(map(str, range(1, n + 1))),
    "postcodes": lambda rng, n: list(map(str, rng.sample(range(10000, 99999), n))),
    "none": lambda rng, n: None,
}


@dataclass
class Drawn:
    content: str
    labels: str
    layout: str
    costs: list
    names: list | None
    text: str = ""
    options: dict = field(default_factory=dict)
    also_called: list = field(default_factory=list)  # other columns of names that would be right

    def is_read_by(self, instance):
        """Are these its costs, with its vertices in its order and under its names?"""
        size, graph = len(self.costs), instance.graph
        names = [list(map(str, range(size))), self.names, *self.also_called][bool(self.names) :]
        rows = [[Fraction(cost, graph.denominator) for cost in row.costs] for row in graph.rows]
        wanted = [[*row[:v], *row[v + 1 :]] for v, row in enumerate(self.costs)]
        return list(graph.labels) in names and rows == wanted


def _named(drawn, corner=""):
    return [[corner, *drawn.names], *_left(drawn)]


def _left(drawn):
    return [[name, *row] for name, row in zip(drawn.names, drawn.costs, strict=True)]


def _with_column(rows, at, caption, cell):
    cells = [caption, *map(cell, range(len(rows) - 1))]
    return [[*row[:at], c, *row[at:]] for row, c in zip(rows, cells, strict=True)]


def _diagonal(rows, filler, skip=1):
    return [
        [filler if v == w >= skip else cell for w, cell in enumerate(row)]
        for v, row in enumerate(rows)
    ]


def _totals(rng, drawn):
    name, rows = rng.choice(["Total", "All", "Gesamt"]), _named(drawn)
    rows = [[*rows[0], name], *([*row, sum(row[1:])] for row in rows[1:])]
    return [*rows, [name, *map(sum, list(zip(*rows[1:], strict=True))[1:])]]


def _shuffled_columns(rng, drawn):
    order = [0, *rng.sample(range(1, len(drawn.costs) + 1), len(drawn.costs))]
    return [[row[c] for c in order] for row in _named(drawn)]


def _second_label(rng, drawn, header=True):
    drawn.also_called.append(streets := [f"{7 * i + 3} Mill Lane" for i in range(len(drawn.costs))])
    rows = _with_column(_named(drawn, "Site"), rng.randint(0, 1), "Street", streets.__getitem__)
    return rows[1 - header :]


def _more_headers(rng, drawn):
    header, *rows = _named(drawn, "Flavour")
    articles = ["Article", *(50210 + 37 * i for i in range(len(rows)))]
    return [header, articles, ["Family", *(rng.choice(["fruit", "herb"]) for _ in rows)], *rows]


def _triangle(drawn, rows):
    size = len(drawn.costs)
    drawn.costs = [[drawn.costs[max(v, w)][min(v, w)] for w in range(size)] for v in range(size)]
    drawn.options["two_way"] = True
    return rows


def _lower(rng, drawn):
    pad = rng.random() < 0.5
    rows = [row[: v + 1] + [""] * (len(row) - v - 1) * pad for v, row in enumerate(_named(drawn))]
    return _triangle(drawn, [_named(drawn)[0], *rows[1:]])


def _atlas(rng, drawn):
    rows = [row[: v + 1] + [""] * (len(row) - v - 2) for v, row in enumerate(_left(drawn))]
    return _triangle(drawn, [["Town", *drawn.names[:-1]], *rows[1:]])


def _arcs(drawn, header=("from", "to", "cost"), loops=False):
    pairs = product(enumerate(drawn.names), repeat=2)
    arcs = [[a, b, drawn.costs[v][w]] for (v, a), (w, b) in pairs if loops or v != w]
    return [list(header), *arcs] if header else arcs


NAMED = {
    "plain": lambda rng, d: _named(d, rng.choice(["", "", "km", "From/To"])),
    "list": lambda rng, d: _arcs(d, loops=rng.random() < 0.3),
    "no corner": lambda rng, d: [d.names, *_left(d)],
    "zero corner": lambda rng, d: _named(d, 0),
    "blank diagonal": lambda rng, d: _diagonal(_named(d), ""),
    "other diagonal": lambda rng, d: _diagonal(_named(d), rng.choice(["-", "x", 99999, "inf"])),
    "top names": lambda rng, d: [d.names, *d.costs],
    "left names": lambda rng, d: _left(d),
    "shuffled columns": _shuffled_columns,
    "totals": _totals,
    "title and date": lambda rng, d: [["Distances"], [], *_named(d), [], ["As of", "04/11/2025"]],
    "left margin": lambda rng, d: [["", *row] for row in _named(d)],
    "row numbers": lambda rng, d: _with_column(_named(d, "name"), 0, "No", lambda i: i + 1),
    "postcodes": lambda rng, d: _with_column(_named(d), 1, "Zip", lambda i: 41000 + 11 * i),
    "demands": lambda rng, d: _with_column(_named(d), 99, "Demand", lambda i: rng.randint(1, 9)),
    "remarks": lambda rng, d: _with_column(_named(d), 99, "Remarks", lambda i: "checked"),
    "two labels": _second_label,
    "two labels, no header": lambda rng, d: _second_label(rng, d, header=False),
    "more headers": _more_headers,
    "lower triangle": _lower,
    "atlas": _atlas,
    "list, no header": lambda rng, d: _arcs(d, None),
    "list, other words": lambda rng, d: _arcs(
        d, rng.choice([("u", "v", "km"), ("a", "b", "prix")])
    ),
    "list with ids": lambda rng, d: _with_column(_arcs(d), 0, "id", lambda i: i + 1),
}
BARE = {
    "plain": lambda rng, d: d.costs,
    "blank diagonal": lambda rng, d: _diagonal(d.costs, "", 0),
    "other diagonal": lambda rng, d: _diagonal(d.costs, rng.choice(["-", 99999, "inf"]), 0),
    "count": lambda rng, d: [[len(d.costs)], *d.costs],
    "title": lambda rng, d: [["Travel times"], *d.costs],
    "lower triangle": lambda rng, d: _triangle(d, [r[: v + 1] for v, r in enumerate(d.costs)]),
}
PLAINEST = ("plain", "list")


def draw(rng):
    size = rng.choice([2, 3, 3, 4, 4, 5, 5, 6, 7, 9, 12, rng.randint(13, 30)])
    content, labels = rng.choice(list(CONTENTS)), rng.choice(list(LABELS))
    costs = _diagonal(CONTENTS[content](rng, size), 0, 0)
    names = LABELS[labels](rng, size)
    layouts = NAMED if names else BARE
    drawn = Drawn(content, labels, rng.choice(list(layouts)), costs, names)
    rows = layouts[drawn.layout](rng, drawn)
    if size < 3 and drawn.layout == "atlas":  # it would be a single number
        return draw(rng)
    delimiter = rng.choice(",,;\t")
    writer = csv.writer(text := io.StringIO(), delimiter=delimiter, lineterminator="\n")
    writer.writerows([float(c) if isinstance(c, Fraction) else c for c in row] for row in rows)
    drawn.text = text.getvalue()
    return drawn
