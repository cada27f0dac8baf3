from random import Random

from invariants.graphs import Partition, is_strongly_connected, least_outflow
from tests.invariants.second_checker.examiner import components, is_strong


def test_least_outflow_is_the_least_over_all_cuts():
    random = Random(0)
    for _ in range(300):
        n, circulation = random.randint(2, 7), []
        for _ in range(random.randint(1, 7)):
            cycle, flow = random.sample(range(n), random.randint(2, n)), random.randint(1, 9)
            circulation += [(cycle[i - 1], v, flow) for i, v in enumerate(cycle)]
        outflow = {
            cut: sum(flow for u, v, flow in circulation if cut >> u & 1 and not cut >> v & 1)
            for cut in range(1, 2**n - 1)
        }
        least = min(outflow.values())
        for enough in (1, least + 1, 100):
            found, side = least_outflow(n, circulation, enough)
            assert found == min(least, enough)
            assert outflow[sum(1 << v for v in side)] == least if least < enough else side == []


def test_connectivity_agrees_with_the_plain_definitions():
    random = Random(0)
    for _ in range(300):
        nodes = set(range(random.randint(2, 6)))
        links = [random.sample(sorted(nodes), 2) for _ in range(random.randint(0, 9))]
        assert is_strongly_connected(nodes, links) == is_strong(nodes, links)
        partition, parts = Partition(links).copy(), components(nodes, links)
        assert all(partition.roots(part) == {min(part)} for part in parts)
        assert partition.merges() == len(nodes) - len(parts)
