"""The tree of the search. At every moment it is a proof, so it can be written out at any time."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from math import inf

from atsp_verified.exact.duals import Proof
from atsp_verified.exact.rows import Pool, Sum
from invariants import certificate
from invariants.certificate import ArcBranch, Combination, Leaf, RoundRow, RowBranch, Search, SetRow

Branch = ArcBranch | RowBranch


@dataclass(eq=False)
class Node:
    proof: Proof  # its own, or an ancestor's
    split: "tuple[Branch, Node, Node] | None" = None


def bound_of(root: Node, target: int) -> int:
    return min(
        target, *(node.proof.worth for node, branch in _preorder(root, target) if not branch)
    )


def written(root: Node, fixes: list[Sum], pool: Pool, bound: int) -> Search:
    """The certificate, with only the rows that it uses.

    Its target is the bound that was proved. A lower target only tightens the fixes, which only
    raises the leaves, so the checker arrives at exactly this bound.
    """
    steps = [branch or node.proof.dual for node, branch in _preorder(root, bound)]
    kept = sorted(pool.with_parts(_rows_of([*fixes, *steps])))
    number = {row: i for i, row in enumerate(kept)}

    def combination(total: Sum) -> Combination:
        order = total.rows.argsort()
        rows = tuple(map(number.__getitem__, total.rows[order].tolist()))
        return Combination(total.divisor, rows, tuple(total.multipliers[order].tolist()))

    def as_row(row: int) -> SetRow | RoundRow:
        definition = pool.definitions[row]
        if isinstance(definition, Sum):
            return RoundRow(combination(definition))
        return SetRow(tuple(definition.tolist()))

    def as_node(step: Branch | Sum) -> certificate.Node:
        if isinstance(step, Sum):
            return Leaf(combination(step))
        return RowBranch(number[step.row], step.at) if isinstance(step, RowBranch) else step

    rows = tuple(map(as_row, kept[2 * pool.n :]))
    return Search(bound, rows, tuple(map(combination, fixes)), tuple(map(as_node, steps)))


def rows_in_use(root: Node, fixes: list[Sum]) -> Iterator[int]:
    """All that the certificate may come to name."""
    yield from _rows_of(fixes)
    for node, branch in _preorder(root, inf):
        yield from _rows_of([node.proof.dual, branch])


def _rows_of(steps: Iterable[Branch | Sum | None]) -> Iterator[int]:
    for step in steps:
        if isinstance(step, RowBranch):
            yield step.row
        elif isinstance(step, Sum):
            yield from step.rows.tolist()


def _preorder(root: Node, enough: float) -> Iterator[tuple[Node, Branch | None]]:
    """A node whose own proof is worth enough counts as a leaf."""
    waiting = [root]
    while waiting:
        node = waiting.pop()
        if node.split is None or node.proof.worth >= enough:
            yield node, None
        else:
            branch, first, second = node.split
            yield node, branch
            waiting += second, first
