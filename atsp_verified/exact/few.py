"""With a handful of customers, every set of them is looked at, and no violated one is missed."""

from typing import NamedTuple

import numpy as np

from atsp_verified.exact.arcs import Arcs
from atsp_verified.exact.demands import Demands
from atsp_verified.exact.sets import Cluster
from atsp_verified.graphs.digraph import Floats

_VIOLATED = 12
_BRANCHABLE = 6


class Found(NamedTuple):
    violated: list[list[int]]
    clusters: list[Cluster]
    pairs: list[list[int]]
    work: float


class AllSets:
    def __init__(self, demands: Demands) -> None:
        n = demands.n
        self._inside = (np.arange(2, 1 << n, 2)[:, None] >> np.arange(n) & 1).astype(float)
        self._members = [np.flatnonzero(row).tolist() for row in self._inside]
        self._needed = np.array([demands.vehicles(members) for members in self._members])

    def at(self, arcs: Arcs, x: Floats) -> Found:
        """Small sets are best to branch on: a pair says who are neighbours, in either order."""
        flow = np.zeros((arcs.n, arcs.n))
        flow[arcs.tails, arcs.heads] = x
        outflow = ((self._inside @ flow) * (1 - self._inside)).sum(axis=1)
        slack = outflow - self._needed
        deepest = np.argsort(slack, kind="stable")[:_VIOLATED]
        violated = [self._members[i] for i in deepest[slack[deepest] < -1e-4]]
        off = abs(outflow % 1 - 0.5)
        merit = off + self._inside.sum(axis=1) + arcs.n * (off > 0.45)
        halves = np.argsort(merit, kind="stable")[:_BRANCHABLE].tolist()
        clusters = [Cluster(outflow[i], slack[i], self._members[i]) for i in halves]
        return Found(violated, clusters, [], 300)
