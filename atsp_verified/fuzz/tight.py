"""The runs that come nearest to the paper's bounds, as cases of the targets."""

from atsp_verified.fuzz.runs import RunCase, rules_of
from atsp_verified.fuzz.target import Alpha
from atsp_verified.strategies import tight


def tower(width: int, height: int, alpha: Alpha = None, toll: int = 0) -> RunCase:
    return RunCase.of(tight.tower(width, height, rules_of(alpha), toll), alpha)


def twice_asked(alpha: Alpha = None) -> RunCase:
    return RunCase.of(tight.twice_asked(rules_of(alpha)), alpha)


def star(rays: int, alpha: Alpha = None) -> RunCase:
    return RunCase.of(tight.star(rays, rules_of(alpha)), alpha)
