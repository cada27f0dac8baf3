"""The search for a small instance on which a what-if breaks one of the paper's claims."""

from contextlib import suppress

from hypothesis import Phase, given, seed, target

from atsp_verified.errors import InputError
from atsp_verified.paper.refusals import CLAIMS
from atsp_verified.paper.results import Run, Step
from atsp_verified.paper.rules import Rules
from atsp_verified.paper.svensson import run
from atsp_verified.readers import shown
from atsp_verified.strategies import HardRun, hard_runs
from atsp_verified.strategies.searching import no_cache_left, quietly

# Hypothesis shrinks its choices and not the graph, so small graphs get their turn first.
_EXAMPLES = {2: 50, 3: 200, 4: 400, 6: 400, 12: 250, 25: 150}  # by the most vertices
_SHRINKS = 400


class _FoundError(Exception):
    """Makes Hypothesis shrink."""


class _EnoughError(BaseException):
    """No Exception, so that it ends the shrinking."""


def refute(rules: Rules, rule: str) -> Step | Run | None:
    """Look for a small case in which these rules break this inequality of the checker.

    The search tries a fixed number of `hard_runs`, on up to 25 vertices, and is the same each time.
    That it finds nothing proves nothing.

    Parameters
    ----------
    rule
        A name such as "step2.index(10)", or its ending "(10)" if no other rule has that.

    Returns
    -------
    Step, Run or None
        The smallest case found. It is a whole run for a rule of the ledger, and else one step.

    Examples
    --------
    >>> found = refute(Rules(skip=["(6)"]), "step2.circuit(11)")
    >>> "step2.circuit(11)" in [inequality.rule for inequality in found.broken]
    True

    References
    ----------
    docs/conjectures.md.
    """
    if not isinstance(rules, Rules):
        raise InputError(f"rules: expected a `paper.Rules`, found {shown(rules)}")
    name = _full_name(rule)
    for most, examples in _EXAMPLES.items():
        if found := _search(rules, name, most, examples):
            smallest = min(found, key=_size)
            steps = (step for step in smallest.steps if _breaks(step, name))
            return smallest if name.startswith(("ledger.", "run.")) else next(steps, smallest)
    return None


def _full_name(rule: object) -> str:
    names = [name for name in CLAIMS if rule in (name, name[name.rfind("(") :])]
    if len(names) != 1:
        raise InputError(f"rule: expected one of {', '.join(names or CLAIMS)}; found {shown(rule)}")
    return names[0]


def _search(rules: Rules, rule: str, most: int, examples: int) -> list[Run]:
    """All runs that broke the rule, while Hypothesis sought one and then shrank it."""
    found: list[Run] = []
    shrinks = 0

    @quietly(
        database=None, phases=[Phase.generate, Phase.target, Phase.shrink], max_examples=examples
    )
    @seed(0)
    @given(hard_runs(max_vertices=most, rules=rules))
    def holds(case: HardRun) -> None:
        nonlocal shrinks
        if (shrinks := shrinks + bool(found)) > _SHRINKS:
            raise _EnoughError
        result = run(case)
        if _breaks(result, rule):
            found.append(result)
            raise _FoundError
        shares = [i.left / i.right for i in result.inequalities if i.rule == rule and i.right > 0]
        target(float(max(shares, default=0)))

    with no_cache_left(), suppress(_FoundError, _EnoughError):
        holds()
    return found


def _breaks(result: Step | Run, rule: str) -> bool:
    return any(inequality.rule == rule for inequality in result.broken)


def _size(result: Run) -> tuple[object, ...]:
    pair, circuits = result.before.pair, sum(len(step.cover.circuits) for step in result.steps)
    return len(pair.vertices), len(result.steps), circuits, len(pair.x), pair.lp
