"""Where a rule was decided, in the user's own labels; and an inequality with its place."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields
from fractions import Fraction
from typing import Any, NamedTuple, TypedDict, TypeVar

T = TypeVar("T")

_SHOWN = 8  # vertices or arcs in a line of text
_LONGEST_LABEL = 60


class Contracted(NamedTuple):
    """Several vertices that a call has made one node."""

    name: str
    vertices: Sequence[int]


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
    vertices: Iterable[int | Contracted]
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
    sets
        Which of the `vertices` the call has contracted: each set's name, such as "L3" for the
        third of the family, and its labels. All outside the call's own set is ("outside", ()).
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
    sets: tuple[tuple[str, tuple[str, ...]], ...] = ()

    @property
    def step(self) -> str:
        """The part of the proof, such as "call 3 > round 0"."""
        return " > ".join(self.steps) or "the top level"

    @property
    def subject(self) -> str:
        """What the step does not say, such as "index 2; vertex 'f'". It may be empty."""
        contracted = {label for _, labels in self.sets for label in labels}
        vertices = [label for label in self.vertices if label not in contracted]
        sets = [(name, labels) for name, labels in self.sets if labels]
        parts = [
            "" if self.index is None else f"index {self.index}",
            _listed("vertex", "vertices", vertices, _quoted),
            _listed("contracted set", "contracted sets", sets, _set),
            "the node for all outside the call's set" if len(sets) < len(self.sets) else "",
            _listed("arc", "arcs", self.arcs, lambda arc: " -> ".join(map(_quoted, arc))),
        ]
        return "; ".join(filter(None, parts))

    def __str__(self) -> str:
        return f"{self.step}: {subject}" if (subject := self.subject) else self.step

    def to_dict(self) -> dict[str, Any]:
        """Plain data for `json.dumps`: every attribute, and the `text`."""
        data = {field.name: getattr(self, field.name) for field in fields(self)}
        lists = {"steps": [*self.steps], "vertices": [*self.vertices]}
        sets = {name: [*labels] for name, labels in self.sets}
        arcs = [[*arc] for arc in self.arcs]
        return data | lists | {"arcs": arcs, "sets": sets, "text": str(self)}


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
    members: list[int] = []
    sets, arcs = [], []
    for node in numbers.pop("vertices", ()):
        if isinstance(node, Contracted):
            sets.append((node.name, tuple(names(sorted(node.vertices)))))
            members += node.vertices
        else:
            members.append(node)
    vertices = names(members)
    for ends in map(names, numbers.pop("arcs", ())):
        if len(ends) == 2:
            arcs.append((ends[0], ends[1]))
        else:
            vertices += ends
    numbers |= {"vertices": (*dict.fromkeys(vertices),), "arcs": (*dict.fromkeys(arcs),)}
    return Place(tuple(steps), **numbers, sets=tuple(sets))


def _quoted(label: str) -> str:
    """repr keeps control characters harmless."""
    return repr(label if len(label) <= _LONGEST_LABEL else label[:_LONGEST_LABEL] + "...")


def _set(named: tuple[str, Sequence[str]]) -> str:
    name, labels = named
    return f"{name} = {{{_some(labels, _quoted)}}}"


def _listed(one: str, many: str, items: Sequence[T], shown: Callable[[T], str]) -> str:
    return f"{one if len(items) == 1 else many} {_some(items, shown)}" if items else ""


def _some(items: Sequence[T], shown: Callable[[T], str]) -> str:
    more = f" and {len(items) - _SHOWN} more" if len(items) > _SHOWN else ""
    return ", ".join(map(shown, items[:_SHOWN])) + more
