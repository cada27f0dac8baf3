"""The little graph theory that the checker needs."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from random import Random

Link = tuple[int, int]  # tail, head


class Partition:
    """Connected components. Each is known by its least node; an unseen node is alone."""

    def __init__(self, groups: Iterable[Iterable[int]] = ()) -> None:
        self._parent: dict[int, int] = {}
        for group in groups:
            self.join(group)

    def find(self, node: int) -> int:
        root = node
        while root in self._parent:
            root = self._parent[root]
        while node != root:
            self._parent[node], node = root, self._parent[node]
        return root

    def join(self, nodes: Iterable[int]) -> None:
        roots = sorted(self.roots(nodes))
        for root in roots[1:]:
            self._parent[root] = roots[0]

    def roots(self, nodes: Iterable[int]) -> set[int]:
        return set(map(self.find, nodes))

    def merges(self) -> int:
        """By how much joining has lowered the number of components."""
        return len(self._parent)

    def copy(self) -> "Partition":
        return Partition(self._parent.items())


def unbalanced(links: Collection[Link]) -> list[int]:
    """The nodes at which a multiset of arcs is not Eulerian."""
    surplus = Counter(tail for tail, _ in links)
    surplus.subtract(head for _, head in links)
    return sorted(node for node, difference in surplus.items() if difference)


def miscounted(found: Iterable[int], expected: Iterable[int]) -> Iterator[int]:
    """The items that the two lists do not hold equally often. Lazy, to serve as a rule's place."""
    surplus = Counter(iter(found))  # a dict would pass for counts
    surplus.subtract(iter(expected))
    yield from sorted(item for item, difference in surplus.items() if difference)


def is_strongly_connected(nodes: set[int], links: Collection[Link]) -> bool:
    backwards = [(head, tail) for tail, head in links]
    return _reached(min(nodes), links) == nodes == _reached(min(nodes), backwards)


def _reached(source: int, links: Iterable[Link]) -> set[int]:
    successors = defaultdict(list)
    for tail, head in links:
        successors[tail].append(head)
    reached, stack = {source}, [source]
    while stack:
        for head in successors[stack.pop()]:
            if head not in reached:
                reached.add(head)
                stack.append(head)
    return reached


def least_outflow(
    n: int, circulation: Iterable[tuple[int, int, int]], enough: int
) -> tuple[int, list[int]]:
    """The least x(δ⁺(U)) over all ∅ ≠ U ⊊ V, and such a U; or `enough` and none, if no U has less.

    In a circulation U and its complement have the same outflow, so let U miss the first vertex
    of some order. Then U separates its own first vertex from all earlier ones: one flow per vertex
    finds it. Earlier flows start and end outside U, so they leave its residual outflow as it is.
    """
    residual: list[Counter[int]] = [Counter() for _ in range(n)]
    for tail, head, flow in circulation:
        residual[tail][head] += flow
    order = Random(0).sample(range(n), n)  # any order is right; a scattered one is quick
    earlier, side = {order[0]}, set[int]()
    for source in order[1:]:
        sent = 0
        while sent < enough and (path := augmenting_path(residual, source, earlier)):
            amount = min(enough - sent, *(residual[tail][head] for tail, head in path))
            for tail, head in path:
                residual[tail][head] -= amount
                residual[head][tail] += amount
            sent += amount
        if sent < enough:
            links = ((u, v) for u, row in enumerate(residual) for v, room in row.items() if room)
            enough, side = sent, _reached(source, links)
        earlier.add(source)
    return enough, sorted(side if 2 * len(side) <= n else set(order) - side)


def augmenting_path(residual: list[Counter[int]], source: int, sinks: set[int]) -> list[Link]:
    came_from, queue = {source: source}, [source]
    for tail in queue:
        for head, room in residual[tail].items():
            if room > 0 and head not in came_from:
                came_from[head] = tail
                queue.append(head)
                if head in sinks:
                    return _path_to(head, came_from)
    return []


def _path_to(node: int, came_from: dict[int, int]) -> list[Link]:
    path = []
    while came_from[node] != node:
        path.append((came_from[node], node))
        node = came_from[node]
    return path
