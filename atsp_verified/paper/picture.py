"""A result as a notebook shows it: a picture above its text. It needs no script or style."""

from cmath import phase, pi, rect
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from html import escape
from math import degrees

from atsp_verified.paper.text import name
from atsp_verified.writers import layout
from invariants.certificate import Graph

Link = tuple[int, int]

COLOURS = {
    "x": "#d5dae0",
    "initialization": "#27313d",
    "added to H": "#1774c0",
    "tour": "#1774c0",
    "cover": "#d1440e",
    "X": "#009e73",
}
_SIZE, _MARGIN, _LEGEND = 340, 40, 130
_ON_A_CIRCLE = 12
_MOST_NAMES = 40


def notebook_html(
    graph: Graph,
    names: Sequence[Hashable],
    layers: dict[str, list[Link]],
    backbone: Collection[int],
    text: str,
) -> str:
    """The layers are named as in COLOURS, and x is the first. The backbone's vertices are dark."""
    at = [complex(_MARGIN, _MARGIN) + _SIZE * point for point in _points(graph, layers["x"])]
    marks: list[str] = []
    for number, layer in enumerate(key for key in layers if layers[key]):
        marks += _arcs(at, layers[layer], COLOURS[layer], number)
        corner = f'x="{_SIZE + 2 * _MARGIN}" y="{_MARGIN + 18 * number}"'
        colour = "#7b8591" if layer == "x" else COLOURS[layer]
        marks.append(f'<text {corner} fill="{colour}" text-anchor="start">{layer}</text>')
    marks += _vertices(at, names, backbone)
    width, height = _SIZE + 2 * _MARGIN + _LEGEND, max(p.imag for p in at) + _MARGIN
    # The classes stop MathJax from reading the text between two dollar signs as a formula.
    return (
        '<div class="tex2jax_ignore mathjax_ignore"><svg xmlns="http://www.w3.org/2000/svg" '
        f'role="img" aria-label="The graph" viewBox="0 0 {width} {max(height, 140):.0f}" '
        f'width="{width}" font-size="12" font-family="sans-serif" text-anchor="middle" '
        f'style="max-width: 100%; height: auto; background: white">{"".join(marks)}</svg>'
        f"<pre>{escape(text)}</pre></div>"
    )


def _points(graph: Graph, support: Sequence[Link]) -> list[complex]:
    """In the unit square, with y pointing down."""
    n = len(graph.rows)
    if n <= _ON_A_CIRCLE and not layout.has_coordinates(graph):
        return [0.5 + 0.5j + rect(0.5, 2 * pi * v / n - pi / 2) for v in range(n)]
    points = layout.positions(graph, support)
    top = max(y for _, y in points)
    return [complex(x, top - y) for x, y in points]


def _arcs(at: Sequence[complex], links: Iterable[Link], colour: str, layer: int) -> Iterator[str]:
    """Each layer bends a little further to the right, so that none hides another."""
    for u, v in dict.fromkeys(links):
        way = at[v] - at[u]
        middle, bend = at[u] + way / 2, rect(min(5 * layer, abs(way) / 4), phase(way) + pi / 2)
        curve = f"M{_xy(at[u])}Q{_xy(middle + 2 * bend)} {_xy(at[v])}"
        width = 2 if layer else 1
        yield f'<path d="{curve}" fill="none" stroke="{colour}" stroke-width="{width}"/>'
        if layer:
            turn = f"translate({_xy(middle + bend)}) rotate({degrees(phase(way)):.0f})"
            yield f'<path d="M5 0L-5 4V-4Z" fill="{colour}" transform="{turn}"/>'


def _vertices(
    at: Sequence[complex], names: Sequence[Hashable], backbone: Collection[int]
) -> Iterator[str]:
    radius = max(1.0, min(6, 40 / len(at) ** 0.5))
    for v, point in enumerate(at):
        fill, label = "#27313d" if v in backbone else "white", name(names[v])
        yield (
            f'<circle cx="{point.real:.1f}" cy="{point.imag:.1f}" r="{radius:.1f}" fill="{fill}" '
            f'stroke="#27313d"><title>{escape(label)}</title></circle>'
        )
        if len(at) <= _MOST_NAMES:
            yield (
                f'<text x="{point.real:.1f}" y="{point.imag - 10:.1f}" stroke="white" '
                f'stroke-width="3" paint-order="stroke">{escape(label[:14])}</text>'
            )


def _xy(point: complex) -> str:
    return f"{point.real:.1f} {point.imag:.1f}"
