"""What the certificate of a single step consists of. docs/certificate.md specifies each field."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

from invariants.certificate import (
    Arcs,
    Cover,
    Ledger,
    Natural,
    Positive,
    Round,
    SupportArc,
    Vertex,
    WeightedSet,
)
from invariants.codec import MAX_VERTICES, decode_as
from invariants.judge import MalformedError


@dataclass(frozen=True)
class StoredPair:
    """A vertebrate pair: x is flow / flow_unit, y is weight / scale, and each set is a range."""

    labels: tuple[str, ...]
    flow_unit: Positive
    support: tuple[SupportArc, ...]
    scale: Positive
    vertex_weights: tuple[Natural, ...]
    sets: tuple[WeightedSet, ...]
    backbone: tuple[Vertex, ...]


@dataclass(frozen=True)
class StoredState:
    """H̃, H, and who has paid for H."""

    initialization: Arcs
    arcs: Arcs
    ledger: Ledger


@dataclass(frozen=True)
class NoStep:
    """The state is all that is claimed."""

    kind: Literal["state"] = "state"


@dataclass(frozen=True)
class CoverStep:
    """Step 1, which leaves the state as it is."""

    cover: Cover
    circuits: tuple[Arcs, ...]
    kind: Literal["cover"] = "cover"


@dataclass(frozen=True)
class RoundStep:
    """Steps 1 to 3."""

    round: Round
    kind: Literal["round"] = "round"


@dataclass(frozen=True)
class RunStep:
    """All rounds that are left."""

    rounds: tuple[Round, ...]
    kind: Literal["run"] = "run"


AnyStep = NoStep | CoverStep | RoundStep | RunStep


@dataclass(frozen=True, kw_only=True, repr=False)
class StepCertificate:
    """A step of Svensson's algorithm, with all that is needed to judge it. See `verify_step`.

    The state `before` is proved by how it came about: from the first `initialization`, through the
    rounds of `history`.
    """

    format: Literal["atsp-verified"] = "atsp-verified"
    version: Literal[3] = 3
    pair: StoredPair
    gamma: Fraction
    epsilon: Fraction
    initialization: Arcs
    history: tuple[Round, ...]
    before: StoredState
    step: AnyStep
    after: StoredState


def decode_step(data: Any) -> StepCertificate:
    """A step's certificate in which every field has its type and every vertex exists."""
    if type(data) is not dict or "step" not in data:
        raise MalformedError(
            "this is not the certificate of a single step: that is a step's `certificate`, or "
            "what `load` reads from its file"
        )
    pair = data.get("pair")
    labels = pair.get("labels") if type(pair) is dict else None
    if type(labels) is not list or not 1 <= len(labels) <= MAX_VERTICES:
        expected = f"a list of 1 to {MAX_VERTICES} labels"
        raise MalformedError(f"certificate.pair.labels: expected {expected}")
    return decode_as(StepCertificate, data, len(labels))
