"""Svensson's algorithm with the paper's new Step 2, one call for each step (sections 2.3 to 4)."""

from typing import Any

from atsp_verified.errors import InputError
from atsp_verified.paper import instances
from atsp_verified.paper.instances import Pair
from atsp_verified.paper.results import Cover, Run, State, Step
from atsp_verified.paper.rules import Rules
from atsp_verified.paper.session import (
    Circuits,
    Covers,
    Session,
    circuits_of,
    require_numbers,
    run_of,
)
from atsp_verified.readers import shown
from atsp_verified.strategies import Adversary, HardRun, VertebratePair
from atsp_verified.strategies.multisets import ArcNumbers

Start = State | HardRun | Pair | VertebratePair


def initialize(
    pair: Pair | VertebratePair,
    circuits: Circuits | tuple[int, ...] = (),
    rules: Rules | None = None,
) -> State:
    """The state in which H is the initialization H̃.

    Parameters
    ----------
    circuits
        The closed walks that make up H̃, each as a list of vertices. Or a value of
        `light_initializations` for this pair.
    rules
        By default the paper's, with the constants of `solve`.

    Returns
    -------
    State
        With the certificate of its lightness.

    Raises
    ------
    RuleError
        Unless the circuits are local, avoid the backbone and are light.

    Examples
    --------
    >>> two = pair({(1, 2): 1, (2, 1): 1}, y={1: 1, 2: 1})
    >>> initialize(two, [[1, 2]]).components[0].slack == 4 * Rules().gamma - 4
    True

    References
    ----------
    Section 2.3 of the paper, and docs/steps.md.
    """
    return _initialized(pair, circuits, rules).state


def cover(state: Start, cover: Covers = None) -> Cover:
    """Step 1: the subtour cover of Theorem 4. Or the caller's `cover`, judged as `step` would.

    Returns
    -------
    Cover
        Its `circuits`, with (4) and (5).

    Examples
    --------
    >>> cover(initialize(pair({(1, 2): 1, (2, 1): 1}, y={1: 1, 2: 1})))
    <Cover: 1 circuit, c(F) = 4>

    References
    ----------
    Section 2.4 of the paper, and proofs_notes/theorem-4.md.
    """
    session, given = _opened(state, cover)
    return session.cover(given)


def step(state: Start, cover: Covers = None) -> Step:
    """Steps 2 and 3: restart from a better initialization, or else extend H.

    Parameters
    ----------
    state
        Or a pair, which starts from the empty initialization. Or a value of `hard_runs`.
    cover
        By default the solver's own. Or circuits, each a list of vertices, which are taken exactly
        as they are. Or a function that gives these for a state. Or a value of `adversaries`.

    Returns
    -------
    Step
        Its `kind`, the states `before` and `after`, and the `inequalities` that were decided.

    Raises
    ------
    RuleError
        If the circuits are no subtour cover with (4) and (5).

    Examples
    --------
    >>> step(initialize(pair({(1, 2): 1, (2, 1): 1}, y={1: 9, 2: 1})), cover=[[1, 2]])
    <Step: extension of Z with index 1>

    References
    ----------
    Sections 2.3 and 3.2 of the paper, and docs/steps.md.
    """
    session, given = _opened(state, cover)
    return session.step(given)


def run(state: Start, cover: Covers = None) -> Run:
    """All steps until H and the backbone connect every vertex.

    Parameters
    ----------
    state
        As for `step`.
    cover
        A function that takes a state and returns circuits, or None for the solver's own cover.
        Or a value of `adversaries`.

    Returns
    -------
    Run
        Its `steps`, and the `cost` and `ledger` of the final H.

    Examples
    --------
    >>> run(initialize(pair({(1, 2): 1, (2, 1): 1}, y={1: 1, 2: 1})))
    <Run: 1 step, c(H) = 4, LP = 4>

    References
    ----------
    Theorem 3 of the paper, and docs/steps.md.
    """
    if not (cover is None or callable(cover) or isinstance(cover, Adversary)):
        raise InputError(f"cover: a run needs a function of a state, found {shown(cover)}")
    session, given = _opened(state, cover)
    before, steps = session.state, []
    while not session.state.finished:
        steps.append(session.step(given))
    return run_of(before, steps)


def _opened(start: Start, given: Covers) -> tuple[Session, Covers]:
    if isinstance(start, State):
        return Session.at(start), given
    if isinstance(start, HardRun):
        covers = start.adversary if given is None else given
        return _initialized(start.pair, start.initialization, start.rules), covers
    if isinstance(start, Pair | VertebratePair):
        return _initialized(start, (), None), given
    raise InputError(f"expected a state, such as a step's `after`, found {shown(start)}")


def _initialized(given: Pair | VertebratePair, circuits: Any, rules: object) -> Session:
    if not isinstance(given, Pair | VertebratePair):
        raise InputError(f"expected a pair, as `paper.pair` makes it, found {shown(given)}")
    if not isinstance(rules, Rules | None):
        raise InputError(f"rules: expected a `paper.Rules`, found {shown(rules)}")
    pair, what = instances.pair(given), "the initialization"
    numbers = tuple if pair._drawn else ArcNumbers
    if isinstance(circuits, numbers) and all(type(arc) is int for arc in circuits):
        require_numbers(pair, circuits, what)
        arcs = tuple(circuits)
    else:
        arcs = tuple(arc for circuit in circuits_of(pair, circuits, what) for arc in circuit)
    return Session(pair, rules or Rules(), arcs)
