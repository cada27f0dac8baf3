"""What a certificate consists of: data only, shared with the solver.

docs/certificate.md specifies each field. A dataclass is a JSON object, a named tuple a JSON array.
"""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Annotated, Literal, NamedTuple

Natural = Annotated[int, "natural"]
Positive = Annotated[int, "positive"]
Vertex = Annotated[int, "vertex"]  # a position in Graph.labels
Arc = Natural  # a position in LpCertificate.support
Arcs = tuple[Arc, ...]  # a multiset lists each copy
Walk = tuple[Vertex, ...]

_SINCE_2 = {"since": 2}  # a key that format 1 lacks
_OPTIONAL = _SINCE_2 | {"optional": True}  # and that is left out where it has no value


class Row(NamedTuple):
    """The arcs that leave one vertex. Without heads, they go to all other vertices in order."""

    heads: tuple[Vertex, ...] | None
    costs: tuple[Natural, ...]


@dataclass(frozen=True)
class Graph:
    """The instance. An arc's cost is its entry in a row, divided by the denominator."""

    labels: tuple[str, ...]
    denominator: Positive
    rows: tuple[Row, ...]
    coordinates: tuple[tuple[Fraction, Fraction], ...] | None


class Ends(NamedTuple):
    start: Vertex
    end: Vertex


class WeightedSet(NamedTuple):
    """The vertices Dual.order[start:stop], with their y."""

    start: Natural
    stop: Natural
    weight: Positive


@dataclass(frozen=True)
class Dual:
    """(a, y) on a laminar family, as integers in which an entry of a row counts `scale` times."""

    scale: Positive
    potentials: tuple[int, ...]
    vertex_weights: tuple[int, ...]
    order: tuple[Vertex, ...]
    sets: tuple[WeightedSet, ...]


class SupportArc(NamedTuple):
    tail: Vertex
    head: Vertex
    flow: Positive


@dataclass(frozen=True)
class LpCertificate:
    """An optimum of LP (1): x is flow / flow_unit, and the dual has the same value.

    Format 3 may leave x out. Here its unit is then 0, and its support empty.
    """

    flow_unit: Positive
    support: tuple[SupportArc, ...]
    dual: Dual

    @property
    def has_primal(self) -> bool:
        return (self.flow_unit, self.support) != (0, ())


@dataclass(frozen=True)
class Constants:
    gamma: Fraction
    epsilon: Fraction
    alpha: Fraction
    rho: Fraction
    theta: Fraction | None = field(default=None, metadata=_OPTIONAL)


@dataclass(frozen=True)
class Cover:
    """A subtour cover F (Theorem 4)."""

    arcs: Arcs
    cost: Natural


@dataclass(frozen=True)
class Restart:
    """Lemma 6, applied because a circuit of the cover satisfies (6) or (7)."""

    circuit: Natural
    inequality: Literal[6, 7]
    case: Literal["dissolve", "merge"]
    slack: Fraction  # the largest among the new components: the term that lifts Φ


class Charge(NamedTuple):
    """What the arcs paid by one index cost."""

    payer: Positive
    cost: Natural


@dataclass(frozen=True)
class Connector:
    """A circuit that Step 3 adds to X; it is kept if it ends up inside Z."""

    arcs: Arcs
    payer: Positive
    kept: bool


@dataclass(frozen=True)
class Extension:
    """Step 2 without a restart (Theorem 8), then Step 3."""

    charges: tuple[Charge, ...]  # c(F_i) for each index i ≥ 1 that has circuits
    connectors: tuple[Connector, ...]
    index: Natural  # of Z


@dataclass(frozen=True)
class Round:
    """One cover and what came of it: either restarts or an extension of H."""

    cover: Cover
    circuits: tuple[Arcs, ...]
    restarts: tuple[Restart, ...]
    extension: Extension | None


@dataclass(frozen=True)
class Ledger:
    """Who pays for H: the last initialization, X, F by index, and the cover that meets B."""

    initialization: Natural
    connectors: tuple[Charge, ...]
    circuits: tuple[Charge, ...]
    last_cover: Natural


@dataclass(frozen=True)
class Run:
    """Svensson's algorithm on one vertebrate pair (Theorem 3). `arcs` is the final H."""

    budget: Fraction
    initialization: Arcs
    rounds: tuple[Round, ...]
    ledger: Ledger
    arcs: Arcs


class PassageValue(NamedTuple):
    """What it costs to pass a contracted set between two of its vertices."""

    entry: Vertex
    exit: Vertex
    value: Natural


@dataclass(frozen=True)
class Child:
    """A contracted set L: D(L)/2, the nice passage P_L, and its fresh backbone if it gets one."""

    half_span: Natural
    passage: Walk
    fresh_backbone: Walk | None
    values: tuple[PassageValue, ...] | None = field(default=None, metadata=_OPTIONAL)


@dataclass(frozen=True)
class Call:
    """One call of augment. Its region and backbone follow from the calls before it."""

    children: tuple[Child, ...]
    run: Run
    lift: Arcs
    cost: Natural  # of all that the call returns, deeper calls included


@dataclass(frozen=True)
class FlatTour:
    """A tour when only single vertices have weight: one run with an empty backbone."""

    run: Run
    kind: Literal["flat-tour"] = "flat-tour"


@dataclass(frozen=True)
class LaminarTour:
    """A tour by Theorem 2: the fresh backbone of V, then the calls, breadth first."""

    half_span: Natural
    backbone: Walk
    calls: tuple[Call, ...]
    kind: Literal["laminar-tour"] = "laminar-tour"


@dataclass(frozen=True)
class LaminarPath:
    """An s–t path: the strong components of the support in order, a backbone, and the calls."""

    component_sizes: tuple[Positive, ...]
    half_spans: tuple[Natural, ...]
    delta: int
    backbone: Walk
    calls: tuple[Call, ...]
    kind: Literal["laminar-path"] = "laminar-path"


@dataclass(frozen=True)
class EqualCostPath:
    """An s–t path at equal costs: a tour through a new vertex, cut into walks and merged."""

    component_sizes: tuple[Positive, ...]
    run: Run
    walks: tuple[Walk, ...]
    merged: Walk
    kind: Literal["equal-cost-path"] = "equal-cost-path"


Rounding = FlatTour | LaminarTour | LaminarPath | EqualCostPath


@dataclass(frozen=True)
class Derivation:
    """The rounding from the LP to a walk; priced if there is a θ. Costs have `laminar`'s scale."""

    constants: Constants
    laminar: Dual
    rounding: Rounding
    rounded_cost: Fraction


@dataclass(frozen=True)
class VisitAll:
    """Visit every vertex: in a tour, or between two ends; at least once, or exactly once."""

    ends: Ends | None
    once: bool
    kind: Literal["visit-all"] = "visit-all"


@dataclass(frozen=True)
class Combination:
    """The sum of these rows, each times its multiplier, over the divisor.

    Row v is out(v), row n + v is out(v) − in(v), and row 2n + i is Search.rows[i].
    """

    divisor: Positive
    rows: tuple[Natural, ...]
    multipliers: tuple[int, ...]


@dataclass(frozen=True)
class SetRow:
    """x(δ⁺(S)) ≥ 1; in routing, at least the number of vehicles that must cross."""

    members: tuple[Vertex, ...]
    kind: Literal["set"] = "set"


@dataclass(frozen=True)
class RoundRow:
    """A combination of earlier rows, with its coefficients and its lower limit rounded up."""

    sum: Combination
    kind: Literal["round"] = "round"


@dataclass(frozen=True)
class ArcBranch:
    """The first subtree uses the arc at most `at` times, and the second more often."""

    tail: Vertex
    head: Vertex
    at: int
    kind: Literal["arc"] = "arc"


@dataclass(frozen=True)
class RowBranch:
    """In the first subtree the row's value is at most `at`, and in the second it is higher."""

    row: Natural
    at: int
    kind: Literal["row"] = "row"


@dataclass(frozen=True)
class Leaf:
    dual: Combination
    kind: Literal["leaf"] = "leaf"


Node = ArcBranch | RowBranch | Leaf


@dataclass(frozen=True)
class Search:
    """Branch and cut, for solutions below the target. Costs count in units of their gcd."""

    target: Natural
    rows: tuple[SetRow | RoundRow, ...]
    fix: tuple[Combination, ...]  # duals that limit how often such a solution can use an arc
    tree: tuple[Node, ...]  # in preorder


@dataclass(frozen=True)
class WalkProof:
    lp: LpCertificate
    derivation: Derivation | None
    walk: Walk
    search: Search | None = field(default=None, metadata=_SINCE_2)
    kind: Literal["walk"] = "walk"


@dataclass(frozen=True)
class InfeasibilityProof:
    """A search in which every arc costs 0, and yet no solution costs less than 1."""

    search: Search = field(metadata=_SINCE_2)
    kind: Literal["infeasible"] = "infeasible"


@dataclass(frozen=True)
class VisitStops:
    """Visit the stops, which include the ends, and pass through any other vertices."""

    stops: tuple[Vertex, ...]
    ends: Ends | None
    kind: Literal["stops"] = "stops"


@dataclass(frozen=True)
class StopsProof:
    """`tour` is about the distances among the stops, and numbers the stops from 0."""

    tour: WalkProof
    walk: Walk
    kind: Literal["stops"] = "stops"


@dataclass(frozen=True)
class OpenPath:
    """A path through every vertex, or through the stops. An end that is None may be any vertex."""

    start: Vertex | None = field(metadata=_SINCE_2)
    end: Vertex | None
    once: bool
    stops: tuple[Vertex, ...] | None
    kind: Literal["open-path"] = "open-path"


@dataclass(frozen=True)
class OpenProof:
    """`path` is about the graph that has one more vertex for each free end.

    `walk` is the answer in the instance itself, and is empty if there is none.
    """

    path: WalkProof | InfeasibilityProof = field(metadata=_SINCE_2 | {"vertices": (1, 2)})
    walk: Walk
    kind: Literal["open-path"] = "open-path"


class Amount(NamedTuple):
    vertex: Vertex
    amount: Natural


@dataclass(frozen=True)
class Routing:
    """Serve each listed customer on one of any number of routes. Loads share the denominator.

    With `once`, a route reaches a customer only to serve it.
    """

    depot: Vertex
    denominator: Positive
    capacity: Positive
    demands: tuple[Amount, ...]
    once: Literal[True] | None = field(default=None, metadata=_OPTIONAL)
    kind: Literal["routing"] = "routing"


class Route(NamedTuple):
    walk: Walk
    served: tuple[Vertex, ...]


@dataclass(frozen=True)
class RoutingProof:
    """A tour with the depot and the customers as its stops, its split, and the final routes."""

    tour: WalkProof
    split: tuple[Route, ...]
    rounded_cost: Fraction
    routes: tuple[Route, ...]
    search: Search | None = field(default=None, metadata=_OPTIONAL)
    kind: Literal["routing"] = "routing"


@dataclass(frozen=True)
class RoutesProof:
    """Routes without a guarantee. The LP is on the distances among the depot and the customers."""

    lp: LpCertificate = field(metadata=_SINCE_2)
    routes: tuple[Route, ...]
    search: Search | None
    kind: Literal["routes"] = "routes"


@dataclass(frozen=True)
class PrizeCollecting:
    """A closed walk from the root pays amount / denominator for each listed vertex it misses."""

    root: Vertex
    denominator: Positive
    penalties: tuple[Amount, ...]
    kind: Literal["prizes"] = "prizes"


class SharedCut(NamedTuple):
    """A set U, and the dual variable of x(δ⁺(U)) ≥ z_v for some of its vertices v."""

    members: tuple[Vertex, ...]
    shares: tuple[Amount, ...]


@dataclass(frozen=True)
class PrizeLp:
    """An optimum of the prize LP, which numbers the root and the listed vertices from 0.

    x and z (`visits`) are divided by `flow_unit`, the potentials and the shares by `scale`.
    """

    flow_unit: Positive
    support: tuple[SupportArc, ...]
    visits: tuple[Natural, ...]
    scale: Positive
    potentials: tuple[int, ...]
    cuts: tuple[SharedCut, ...]


@dataclass(frozen=True)
class PrizeProof:
    """The LP, a tour with the vertices of z ≥ ρ/(ρ + 1) as its stops, and the final walk.

    Format 3 may do without that tour and its cost, and then claims no ratio.
    """

    lp: PrizeLp
    rounded: StopsProof | None
    rounded_cost: Fraction | None
    walk: Walk
    search: Search | None = field(default=None, metadata=_OPTIONAL | {"vertices": (2, 0)})
    kind: Literal["prizes"] = "prizes"


Problem = VisitAll | VisitStops | OpenPath | Routing | PrizeCollecting
AnyRoutesProof = RoutingProof | RoutesProof
Proof = WalkProof | InfeasibilityProof | StopsProof | OpenProof | AnyRoutesProof | PrizeProof


@dataclass(frozen=True)
class Claim:
    """lower_bound ≤ best_bound ≤ optimum ≤ cost, and cost ≤ ratio · lower_bound.

    Without any of these numbers, the claim is that the problem has no solution.
    """

    problem: Problem
    cost: Fraction | None
    lower_bound: Fraction | None
    ratio: Fraction | None
    best_bound: Fraction | None = field(default=None, metadata=_SINCE_2)


@dataclass(frozen=True, kw_only=True, repr=False)
class Certificate:
    format: Literal["atsp-verified"] = "atsp-verified"
    version: Literal[1, 2, 3] = 2
    claim: Claim
    instance: Graph
    proof: Proof
