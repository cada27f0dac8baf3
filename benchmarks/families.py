"""Seeded instance families. The dense ones are NumPy matrices, the sparse ones SciPy arrays."""

from collections.abc import Callable
from math import isqrt
from typing import Any

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial import Delaunay

SIDE = 100_000  # small enough for LKH, which multiplies costs by 100 in 32 bits


def uniform(n: int, seed: int = 0) -> Any:
    """Independent random costs."""
    return np.random.default_rng(seed).integers(1, SIDE, (n, n))


def stacker_crane(n: int, seed: int = 0) -> Any:
    """Each job carries a load a short way; an arc goes from one drop-off to the next pick-up."""
    random = np.random.default_rng(seed)
    pick_up = random.random((n, 2)) * SIDE
    drop_off = pick_up + (random.random((n, 2)) * 2 - 1) * SIDE / n**0.5
    offsets = drop_off[:, None] - pick_up[None]
    return np.ceil(np.hypot(offsets[..., 0], offsets[..., 1])).astype(np.int64)


def tilted_drilling(n: int, seed: int = 0) -> Any:
    """Two motors move a drill over a tilted table, one after the other; going down is free."""
    x, y = np.random.default_rng(seed).integers(0, SIDE, (2, n))
    return abs(x[None] - x[:, None]) + 2 * np.maximum(y[None] - y[:, None], 0)


def roads(n: int, seed: int = 0) -> Any:
    """A planar network: a spanning tree of two-way streets, and short links, some one-way."""
    random = np.random.default_rng(seed)
    points = random.random((n, 2)) * SIDE
    triangles = np.sort(Delaunay(points).simplices, axis=1)
    u, v = np.unique(np.vstack([triangles[:, :2], triangles[:, 1:], triangles[:, ::2]]), axis=0).T
    length = np.hypot(*(points[u] - points[v]).T)
    tree = minimum_spanning_tree(coo_array((length, (u, v)), shape=(n, n))).tocoo()
    in_tree = np.isin(u.astype(np.int64) * n + v, tree.row.astype(np.int64) * n + tree.col)
    short = length < 2 * np.median(length)
    forward, backward = (in_tree | (short & (random.random(len(u)) < 0.25)) for _ in range(2))
    tails, heads = np.append(u[forward], v[backward]), np.append(v[forward], u[backward])
    lengths = np.append(length[forward], length[backward])
    costs = np.ceil(lengths * random.uniform(1, 1.3, len(tails))).astype(np.int64)
    return coo_array((costs, (tails, heads)), shape=(n, n)).tocsr()


def equal_cost(n: int, seed: int = 0) -> Any:
    """The road network with every cost 1."""
    graph = roads(n, seed)
    graph.data[:] = 1
    return graph


def plane(n: int, seed: int = 0) -> Any:
    """Rounded distances between random points in a square of side 1,000."""
    points = np.random.default_rng(seed).random((n, 2)) * 1000
    return np.rint(np.hypot(*(points[:, None] - points).T)).astype(np.int64)


def shared_addresses(n: int, seed: int = 0) -> Any:
    """Orders at a tenth as many points in the plane."""
    address = np.random.default_rng(seed).integers(0, n // 10, n)
    return plane(n // 10, seed)[np.ix_(address, address)]


def line(n: int, seed: int = 0) -> Any:
    """Evenly spaced points on a line, in random order."""
    places = np.random.default_rng(seed).permutation(n)
    return abs(places[:, None] - places)


def unit_grid(n: int) -> Any:
    """A square grid of about n vertices, with two-way streets of cost 1."""
    cells = np.arange(isqrt(n) ** 2).reshape(isqrt(n), -1)
    u, v = np.append(cells[:-1], cells[:, :-1]), np.append(cells[1:], cells[:, 1:])
    ones = np.ones(2 * len(u), dtype=np.int64)
    return coo_array((ones, (np.append(u, v), np.append(v, u)))).tocsr()


DENSE: dict[str, Callable[[int], Any]] = {
    "uniform": uniform,
    "crane": stacker_crane,
    "tilted": tilted_drilling,
}
SPARSE: dict[str, Callable[[int], Any]] = {"roads": roads, "equal": equal_cost}


def deliveries(n: int, routes: int, seed: int = 0) -> tuple[Any, list[int], int]:
    """The costs, demands and capacity for n customers who fill about so many vehicles.

    The depot is vertex 0. The seed also chooses the kind: the depot central or in a corner, the
    customers spread or in villages, and the costs symmetric or on a slope.
    """
    random = np.random.default_rng(seed)
    points = random.random((n + 1, 2)) * 1000
    if seed & 2:
        points = points[random.integers(0, max(2, n // 15), n + 1)] + random.normal(
            0, 50, (n + 1, 2)
        )
    points[0] = (0, 0) if seed & 1 else (500, 500)
    offsets = points[None] - points[:, None]
    costs = np.hypot(offsets[..., 0], offsets[..., 1])
    if seed & 4:
        costs = costs * random.uniform(1, 1.2, costs.shape) + offsets[..., 1].clip(0) / 2
    demands = [0, *random.integers(1, 100, n).tolist()]
    return (
        np.rint(costs).astype(np.int64),
        demands,
        max(*demands, int(sum(demands) / (routes - 0.4))),
    )
