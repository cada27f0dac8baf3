"""Where a rule was decided, in the user's own labels; and an inequality with its place."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from fractions import Fraction
from typing import Any, TypedDict

_SHOWN = 8  # vertices or arcs in a line of text
_LONGEST_LABEL = 60


class Where(TypedDict, total=False):
    """What a rule or a step tells the judge of its place. Here a vertex is still a number."""

    call: int
    child: int
    round: int
    restart: int
    connector: int
    index: int
    route: int
    row: int
    fix: int
    node: int
    vertices: Iterable[int]
    arcs: Iterable[tuple[int, int]]


@dataclass(frozen=True, slots=True)
class Place:
    """Where in a proof, and where in the instance, a rule was decided.

    Routes count from 1, as in every report. The other numbers are positions in the certificate's
    lists, from 0. A number that does not apply is None.

    Attributes
    ----------
    steps
        The names of the parts of the proof that hold the place, outermost first.
    call, child
        The call of augment, each of which has one run; and one of the sets that it contracts.
    round, restart, connector
        The round of that run; and one of its restarts, or of its circuits of X.
    index
        The index of a component of the initialization, as in the paper.
    route
        The route of a routing problem.
    row, fix, node
        In a search: the row, the dual that rules out arcs, and the node of the tree.
    vertices, arcs
        Labels, and pairs of labels. A vertex that only the proof has added is left out.
    """

    steps: tuple[str, ...] = ()
    call: int | None = None
    child: int | None = None
    round: int | None = None
    restart: int | None = None
    connector: int | None = None
    index: int | None = None
    route: int | None = None
    row: int | None = None
    fix: int | None = None
    node: int | None = None
    vertices: tuple[str, ...] = ()
    arcs: tuple[tuple[str, str], ...] = ()

    @property
    def step(self) -> str:
        """The part of the proof, such as "call 3 > round 0"."""
        return " > ".join(self.steps) or "the top level"

    @property
    def subject(self) -> str:
        """What the step does not say, such as "index 2; vertex 'f'". It may be empty."""
        vertices = [_quoted(label) for label in self.vertices[:_SHOWN]]
        arcs = [f"{_quoted(tail)} -> {_quoted(head)}" for tail, head in self.arcs[:_SHOWN]]
        parts = [
            "" if self.index is None else f"index {self.index}",
            _listed("vertex", "vertices", vertices, len(self.vertices)),
            _listed("arc", "arcs", arcs, len(self.arcs)),
        ]
        return "; ".join(filter(None, parts))

    def __str__(self) -> str:
        return f"{self.step}: {subject}" if (subject := self.subject) else self.step

    def to_dict(self) -> dict[str, Any]:
        """Plain data for `json.dumps`: every attribute, and the `text`."""
        data = {field.name: getattr(self, field.name) for field in fields(self)}
        lists = {"steps": [*self.steps], "vertices": [*self.vertices]}
        return data | lists | {"arcs": [[*arc] for arc in self.arcs], "text": str(self)}


@dataclass(frozen=True, slots=True)
class Inequality:
    """An inequality that the checker has decided: left ≤ right, or left < right if `strict`.

    Attributes
    ----------
    rule
        The name of the rule, such as "step2.index(10)".
    left, right
        Its two sides, exactly.
    place
        Where it was decided.
    strict
        Whether the two sides must differ.
    """

    rule: str
    left: Fraction
    right: Fraction
    place: Place = Place()
    strict: bool = False

    @property
    def holds(self) -> bool:
        """Whether it is true."""
        return self.left < self.right if self.strict else self.left <= self.right


def locate(steps: Iterable[str], where: Where, labels: Sequence[str] | None) -> Place:
    """With no labels, numbers serve. An arc to an added vertex leaves its other end."""

    def names(vertices: Iterable[int]) -> list[str]:
        if labels is None:
            return [*map(str, vertices)]
        return [labels[v] for v in vertices if 0 <= v < len(labels)]

    numbers: dict[str, Any] = dict(where)
    vertices, arcs = names(numbers.pop("vertices", ())), []
    for ends in map(names, numbers.pop("arcs", ())):
        if len(ends) == 2:
            arcs.append((ends[0], ends[1]))
        else:
            vertices += ends
    return Place(
        tuple(steps), **numbers, vertices=(*dict.fromkeys(vertices),), arcs=(*dict.fromkeys(arcs),)
    )


def _quoted(label: str) -> str:
    """repr keeps control characters harmless."""
    return repr(label if len(label) <= _LONGEST_LABEL else label[:_LONGEST_LABEL] + "...")


def _listed(one: str, many: str, shown: list[str], count: int) -> str:
    more = f" and {count - len(shown)} more" if count > len(shown) else ""
    return f"{one if count == 1 else many} {', '.join(shown)}{more}" if count else ""
