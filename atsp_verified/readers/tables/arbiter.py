"""The one place that chooses between the readings of a table. docs/formats.md prints its rules."""

from collections.abc import Callable, Container, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum

from atsp_verified.errors import InputError, option
from atsp_verified.model.instance import Instance
from atsp_verified.readers.basics.options import Reading

_AS_GOOD = 0.1  # two fits that are closer than this are a tie


class Evidence(IntEnum):
    """What speaks for a reading, from the weakest to the strongest."""

    NONE = 0  # something speaks against it, such as words among its costs
    FITS = 1  # it is possible
    SHARED_LABELS = 2  # the two ends of the arcs draw on the same labels
    SHAPE = 3  # the arcs enter and leave every vertex; or a small diagonal holds fillers
    CAPTIONS = 4  # the header says what the columns are, as from and to, or lat and lon
    DIAGONAL = 5  # a diagonal of fillers that is too long for chance
    SAME_NAMES = 6  # the rows and the columns have the same names


@dataclass(frozen=True)
class Proposal:
    """One way to read a table. Making it has changed nothing."""

    layout: str  # as the option `format` names it
    description: str
    choice: str  # the options that choose it over others of its layout
    build: Callable[[Reading], Instance]
    evidence: Evidence
    fit: float = 0  # how clean its diagonal is, or how well its ends join up
    used: int = 0
    left_over: int = 0  # the numbers that it gives no role
    objection: str = ""  # why it must be refused even if it wins


def choose(proposals: Sequence[Proposal], reading: Reading, hinted: Container[str]) -> Proposal:
    """The winner. The file's name may hint at a layout, which then wins a tie."""
    best, *others = sorted(proposals, key=lambda p: (p.left_over, -p.evidence, -p.fit))
    for other in others:
        if other.objection and _is_damaged(other, best):
            raise InputError(other.objection + _unless(best))
    tied = [best, *(other for other in others if _is_as_good(other, best))]
    tied = [proposal for proposal in tied if proposal.layout in hinted] or tied
    if len(tied) > 1 and not _give_one_instance(tied, reading):
        raise InputError(f"ambiguous: this could be {' or '.join(alternatives(tied[:4]))}")
    if tied[0].objection:
        raise InputError(tied[0].objection)
    return tied[0]


def alternatives(proposals: Sequence[Proposal]) -> list[str]:
    """Each with the options that choose it."""
    layouts = [proposal.layout for proposal in proposals]
    return [
        f"{p.description} "
        f"({p.choice if layouts.count(p.layout) > 1 else option('format', p.layout)})"
        for p in proposals
    ]


def _is_damaged(other: Proposal, best: Proposal) -> bool:
    """A matrix that has lost a row is no list of arcs, although a list leaves nothing over."""
    convincing = other.evidence >= max(best.evidence + (other.layout != "matrix"), Evidence.SHAPE)
    mostly_whole = best.left_over < other.left_over <= other.used / 2
    by_chance = other.used <= 4 and best.evidence == Evidence.CAPTIONS
    return other.layout != best.layout and convincing and mostly_whole and not by_chance


def _unless(best: Proposal) -> str:
    return "" if best.objection else f"; or this is {alternatives([best])[0]}"


def _is_as_good(other: Proposal, best: Proposal) -> bool:
    alike = (other.left_over, other.evidence) == (best.left_over, best.evidence)
    fits_count = other.layout == best.layout or best.evidence == Evidence.CAPTIONS
    return alike and not (fits_count and best.fit - other.fit >= _AS_GOOD)


def _give_one_instance(tied: Sequence[Proposal], reading: Reading) -> bool:
    try:
        first = tied[0].build(replace(reading)).graph
        return all(proposal.build(replace(reading)).graph == first for proposal in tied[1:])
    except InputError:
        return False
