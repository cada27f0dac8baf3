"""The rounds of Svensson's algorithm: cover, test for a restart, extend."""

from collections.abc import Callable, Collection, Sequence
from fractions import Fraction

from atsp_verified import events
from atsp_verified.graphs.euler import circuits as decompose
from atsp_verified.rounding.cover import subtour_cover
from atsp_verified.rounding.pair import Pair
from atsp_verified.rounding.svensson.extension import Growth
from atsp_verified.rounding.svensson.initialization import Budgets, Initialization
from atsp_verified.rounding.svensson.restart import try_restart
from invariants.certificate import Arcs, Constants, Cover, Round, Run

# The cheapest covers give the cheapest tours, but on a road graph they can need a round for every
# hundred vertices, each as long as the first. So after this many extensions, covers are eager.
_PATIENCE = 2

FindCover = Callable[[Pair, Sequence[Sequence[int]], bool], Cover]


def run_svensson(
    pair: Pair,
    constants: Constants,
    initialization: Sequence[int] = (),
    *,
    find_cover: FindCover = subtour_cover,
    threshold: Fraction = Fraction(1),
) -> Run:
    """An Eulerian H that connects all nodes, given the backbone, within Theorem 3's bound.

    The bound holds for any covers that meet Theorem 4, and with section 5.1's smaller `threshold`:
    the share of its index's slack that an X circuit may cost.
    """
    svensson = Svensson(pair, constants, initialization, threshold)
    while svensson.count_components() > 1:
        svensson.restart_or_extend(*svensson.cover(find_cover))
        events.progress(f"round {len(svensson.rounds)}, {svensson.count_components()} components")
    budgets, growth = svensson.start.budgets, svensson.growth
    budget, arcs = Fraction(budgets.total, budgets.scale), pair.listed(growth.arcs)
    return Run(budget, tuple(initialization), tuple(svensson.rounds), growth.ledger(), arcs)


class Svensson:
    """A run under way: H̃, H, and the rounds so far. `skip` names tests of Step 2 to leave out."""

    def __init__(
        self,
        pair: Pair,
        constants: Constants,
        initialization: Sequence[int],
        threshold: Fraction,
        skip: Collection[str] = (),
    ) -> None:
        self._constants, self._threshold, self._skip = constants, threshold, skip
        budgets = Budgets(pair, constants)
        if pair.free and not budgets.total:
            events.branch("run.budgets-zero")
        self.start = Initialization(pair, budgets, initialization)
        self.growth = Growth(self.start, threshold)
        self.rounds: list[Round] = []

    def count_components(self) -> int:
        return len(self.growth.groups.members)

    def cover(self, find_cover: FindCover = subtour_cover) -> tuple[Cover, tuple[Arcs, ...]]:
        """Step 1: a subtour cover, and its circuits."""
        pair = self.start.pair
        eager = sum(round_.extension is not None for round_ in self.rounds) >= _PATIENCE
        cover = find_cover(pair, self.growth.parts(), eager)
        return cover, tuple(decompose(cover.arcs, pair.tail, pair.head))

    def restart_or_extend(self, cover: Cover, circuits: tuple[Arcs, ...]) -> Round:
        """Steps 2 and 3."""
        start, growth = self.start, self.growth
        useful, apart, joined = growth.sort_out(circuits)
        # The lemmas hold for any local circuit, so one cover can serve several restarts in a row.
        attempts = (try_restart(start, self._constants, circuits[i], i, self._skip) for i in apart)
        restarts, extension = tuple(filter(None, attempts)), None
        if restarts:
            if growth.extensions:
                events.branch("restart.after-round")
            self.growth = Growth(start, self._threshold)
        else:
            chosen = [circuits[i] for i in useful], [circuits[i] for i in apart]
            extension = growth.extend(*chosen, joined)
            if growth.extensions == 2:
                events.branch("run.several-rounds")
        self.rounds.append(Round(cover, circuits, restarts, extension))
        return self.rounds[-1]
