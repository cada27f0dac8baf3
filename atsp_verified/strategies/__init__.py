"""Hypothesis strategies for the objects of the paper, and for inputs of `solve`.

Each value is plain, immutable data in exact numbers. It is valid by construction, without
filtering and without the solver, and shrinks towards few vertices and small numbers. Two plain
functions build known families with a large integrality ratio. `atsp_verified.paper` takes the
values as they are.
"""

from atsp_verified.strategies.covers import Adversary, adversaries
from atsp_verified.strategies.digraphs import PathInstance, path_instances, sparse_digraphs
from atsp_verified.strategies.families import LaminarInstance, laminar_instances
from atsp_verified.strategies.gaps import charikar_goemans_karloff, two_lanes
from atsp_verified.strategies.hard import hard_pairs, hard_runs
from atsp_verified.strategies.multisets import light_initializations, local_multisets
from atsp_verified.strategies.pairs import VertebratePair, vertebrate_pairs
from atsp_verified.strategies.tight import HardRun

__all__ = [
    "Adversary",
    "HardRun",
    "LaminarInstance",
    "PathInstance",
    "VertebratePair",
    "adversaries",
    "charikar_goemans_karloff",
    "hard_pairs",
    "hard_runs",
    "laminar_instances",
    "light_initializations",
    "local_multisets",
    "path_instances",
    "sparse_digraphs",
    "two_lanes",
    "vertebrate_pairs",
]
