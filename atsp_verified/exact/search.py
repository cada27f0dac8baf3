"""Branch and cut: bound each node by its LP and cuts, and split it if that is not enough."""

from collections import deque
from collections.abc import Callable
from heapq import heappop, heappush
from itertools import chain, product
from math import inf

import numpy as np

from atsp_verified import events
from atsp_verified.exact.arcs import Arcs
from atsp_verified.exact.branching import Brancher, is_integral
from atsp_verified.exact.duals import Priced, proof_of, upper_limits
from atsp_verified.exact.formulation import Sets, Tours
from atsp_verified.exact.refinement import refine
from atsp_verified.exact.relaxation import TOLERANCE, Intervals, Point, Relaxation, Start
from atsp_verified.exact.rows import Sum
from atsp_verified.exact.tree import Node, rows_in_use
from atsp_verified.graphs.digraph import Floats
from atsp_verified.model.control import Control, Reason
from invariants.certificate import ArcBranch, RowBranch

_ROOT_ROUNDS = 100
_STALL_ROUNDS = 8  # the root ends when so many rounds close less than a share of its gap
_STALL_SHARE = 0.05
_IDLE_SOLVES = 2
_THOROUGH = 4  # the root looks for violated sets by maximum flows in every so many rounds
_DEEP = 0.4  # a violation of a set that is mended before any other cut is sought
_SHELF = 300  # rows that left the LP, and return if they are violated
_NEARLY_TIGHT = 0.3
_LOOSE_BYTES = 4 << 20  # of new rows, after which those that nothing uses are dropped
_FIX_SHARE = 0.6  # a fix is recorded if it leaves no more than this share of the arcs


class BranchAndCut:
    """Looks for solutions below the target. Each one that it finds lowers the target."""

    def __init__(self, start: Start, tours: Tours, control: Control, room: int) -> None:
        """`room` is how many bytes the certificate may take."""
        self.pool, self.target = start.pool, start.target
        self.root = Node(start.proof)
        self.fixes: list[Sum] = [start.proof.dual]
        self.walk: list[int] | None = None
        self.nodes = 0
        self.after_first_lp: Callable[[], None] = lambda: None
        self.guess: Callable[[Arcs, Floats], int] = lambda arcs, x: self.target
        self._start, self._tours, self._control, self._room = start, tours, control, room
        self._shelf: deque[int] = deque(maxlen=_SHELF)
        self._random = np.random.default_rng(0)

    def run(self, report: "Callable[[BranchAndCut, int], None]") -> None:
        """Until it is done or stopped. `report` hears of each bound that the tree proves."""
        self._report = report
        with self._control.stoppable():
            report(self, min(self.target, self.root.proof.worth))
            if self.root.proof.worth < self.target:
                self._control.spend(0)
                self._lp = Relaxation(self._start, self._control)
                try:
                    self._explore()
                finally:  # if memory ran out, this makes room for the proof
                    del self._lp
                    self.pool.use(self.pool.arcs)

    def _explore(self) -> None:
        """Least bound first, and among equals the deepest."""
        brancher = Brancher(self._lp, self._tours.prefers_sets)
        least_leaf, held = self.target, _LOOSE_BYTES
        waiting: list[tuple[int, int, Node, Intervals]] = [(0, 0, self.root, {})]
        while waiting and waiting[0][0] < self.target:
            _, _, node, intervals = heappop(waiting)
            self.nodes += 1
            self._report(self, min(node.proof.worth, least_leaf))
            if self.pool.bytes_held > held:
                in_use = rows_in_use(self.root, self.fixes)
                self.pool.keep_only(chain(in_use, self._lp.rows.tolist(), self._shelf))
                held = 2 * self.pool.bytes_held + _LOOSE_BYTES
            self._lp.enter(intervals)
            self._shelf += self._lp.drop_idle_rows(2 * _IDLE_SOLVES)
            self._lp.add_rows(node.proof.dual.rows.tolist())
            fractional = self._bound(node)
            self._require_room(node.proof.dual)
            if fractional is None:
                least_leaf = min(least_leaf, node.proof.worth)  # in numerical trouble, it is low
                continue
            point, support = fractional
            variable, at = brancher.choose(point, support.clusters, self._cutoff)
            children = Node(node.proof), Node(node.proof)
            node.split = (self._branch(variable, at), *children)
            lower, upper = self._lp.interval(variable)
            for i, interval in enumerate(((lower, at), (at + 1, upper))):
                narrowed = {**intervals, variable: interval}
                heappush(waiting, (node.proof.worth, -2 * self.nodes - i, children[i], narrowed))

    @property
    def _cutoff(self) -> float:
        """A node whose LP has a higher value holds no solution below the target."""
        return self._lp.level(self.target - 1) + 10 * TOLERANCE

    def _branch(self, variable: int, at: int) -> ArcBranch | RowBranch:
        if variable < 0:
            return RowBranch(~variable, at)
        arcs = self.pool.arcs
        return ArcBranch(int(arcs.tails[variable]), int(arcs.heads[variable]), at)

    def _require_room(self, dual: Sum) -> None:
        digits = int(abs(dual.multipliers).max(initial=0)).bit_length() // 3
        self._room -= 200 + len(dual.rows) * (digits + 10)
        if self._room < self.pool.bytes_held:
            events.branch("exact.too-large")
            raise self._control.stopping(Reason.ROOM)

    def _bound(self, node: Node) -> tuple[Point, Sets] | None:
        """Raise the node's bound. Returns a fractional optimum if the node must be split."""
        lp, tours, is_root = self._lp, self._tours, node is self.root
        values: list[float] = []
        while (point := lp.solve()) is not None:
            if point.value >= lp.level(self.target) - 10 * TOLERANCE or point.value > self._cutoff:
                point = self._close(node, point)
                if node.proof.worth >= self.target or point.value == inf:
                    return None
            thorough = is_integral(point) or (is_root and len(values) % _THOROUGH == 0)
            support = tours.sets(lp, point, thorough, self._random)
            self._control.spend(support.work)
            sets = [self.pool.set_row(members) for members in support.violated]
            deep = any(cluster.slack < -_DEEP for cluster in support.clusters)
            urgent = tours.sets_run_out and (not values or deep)
            if (urgent or is_integral(point)) and lp.add_rows(sets):
                continue
            if is_integral(point):
                improved = self._offer(point)
                self._close(node, point)
                if not improved or node.proof.worth >= self.target:
                    return None
                continue
            if is_root and not values:
                self.after_first_lp()
            if (values or not is_root) and self._guess(point):
                continue
            values.append(point.value)
            done = self._is_stalled(values) if is_root else len(values) > tours.node_rounds
            if done and tours.sets_run_out and lp.add_rows(sets):
                continue
            rows = [] if done else sets + self._cuts(point, support)
            if is_root or not rows:
                priced = self._certify(node, point)
                if node.proof.worth >= self.target:
                    return None
                if is_root:
                    self._report(self, node.proof.worth)
                    point = self._fix(priced, point, _FIX_SHARE if rows else 0.95)
            if not rows:
                return point, support
            lp.drop_dear_columns(point)
            self._shelf += lp.drop_idle_rows(_IDLE_SOLVES)
            lp.add_rows(rows)
        events.branch("exact.numerical-trouble")
        return None

    def _is_stalled(self, values: list[float]) -> bool:
        if len(values) <= _STALL_ROUNDS:
            return False
        earlier = values[-1 - _STALL_ROUNDS]
        slow = values[-1] - earlier < _STALL_SHARE * (self._lp.level(self.target) - earlier)
        return slow or len(values) > _ROOT_ROUNDS

    def _cuts(self, point: Point, support: Sets) -> list[int]:
        pool = self.pool
        shelf = np.setdiff1d(np.array(self._shelf, dtype=np.int64), self._lp.rows)
        matrix = pool.matrix(shelf)
        self._control.spend(200 + len(shelf) + matrix.nnz / 100)
        depth = (pool.lower(shelf) - matrix @ point.x) / np.sqrt(1 + np.diff(matrix.indptr))
        deepest = np.argsort(-depth, kind="stable")[: pool.rows_per_round]
        rows: list[int] = shelf[deepest[depth[deepest] > 1e-3]].tolist()
        if len(support.violated) >= self._tours.plenty:
            return rows
        tight = [c.members for c in support.clusters if c.slack < _NEARLY_TIGHT]
        sets = [pool.set_row(members) for members in support.pairs + tight]
        for separator in self._tours.separators:
            rows += separator(self._lp, point.x, sets, self._random)
        return rows

    def _guess(self, point: Point) -> bool:
        """Whether x leads to a solution so cheap that this node may be closed."""
        cost, before = self.guess(self.pool.arcs, point.x), self.target
        self.target = min(before, cost)
        return cost < before and point.value > self._cutoff

    def _offer(self, point: Point) -> bool:
        found = self.pool.arcs.walk(point.x)
        if found is None or found[1] >= self.target:
            return False
        events.branch("exact.cheaper-walk")
        self.walk, self.target = found
        self._report(self, 0)
        return True

    def _record(self, node: Node, priced: Priced) -> Priced:
        if priced.worth > node.proof.worth:
            node.proof = proof_of(self._lp.system, priced)
        return priced

    def _certify(self, node: Node, point: Point) -> Priced:
        """Round the dual, no more finely than it takes to prove about the LP's value."""
        lp = self._lp
        give = max(TOLERANCE, 1e-4 * (lp.level(self.target) - point.value))
        goal = min(self.target, lp.cost_at(point.value - give))
        margin = point.value - lp.level(goal - 1)
        loss = lp.system.upper[point.x > 0].sum() / 2
        bits = int(np.log2(loss / max(margin, TOLERANCE))) + 1 - lp.shift
        for more in (0, 3, 10):
            priced = lp.priced(point.y, max(0, bits + more))
            if priced.worth >= goal:
                break
        return self._record(node, priced)

    def _close(self, node: Node, point: Point) -> Point:
        """Prove the target for a node whose LP seems to reach it, if it really does."""
        lp = self._lp
        if point.value == inf:
            events.branch("exact.ray")
            dual, reach = node.proof.dual, (self.target - node.proof.worth).bit_length()
            for length, bits in product(range(reach, reach + 40, 3), (0, 24)):
                priced = lp.along(dual, point.y, length, bits)
                if self._record(node, priced).worth >= self.target:
                    break
        elif self._certify(node, point).worth < self.target:
            events.branch("exact.refinement")
            priced, x = refine(lp, point, self.target)
            self._record(node, priced)
            return point._replace(x=x)
        return point

    def _fix(self, priced: Priced, point: Point, share: float) -> Point:
        """Rule out arcs by the root's dual. Returns the point on the arcs that remain."""
        upper = upper_limits(self.pool.arcs, priced, self.target)
        upper = np.maximum(upper, np.ceil(point.x - TOLERANCE).astype(np.int64))
        if np.count_nonzero(upper) > share * len(upper):
            return point
        dual = proof_of(self._lp.system, priced).dual
        self._require_room(dual)
        self.fixes.append(dual)
        self._lp.limit_arcs(upper)
        return point._replace(x=point.x[upper > 0])
