from itertools import pairwise

import pytest

from atsp_verified.errors import InputError
from atsp_verified.readers import read, read_tour
from tests.atsp_verified.readers.reading import arcs


def test_the_published_tour_has_the_published_cost(data):
    instance = read(data / "symmetric/berlin52.tsp")
    tour, costs = read_tour(data / "symmetric/berlin52.opt.tour", instance), arcs(instance)
    assert sum(costs[arc] for arc in pairwise([*tour, tour[0]])) == 7542


@pytest.mark.parametrize(("name", "count"), [("A034-02f", 34), ("A045-03f", 45), ("A071-03f", 71)])
def test_routing_files(data, name, count):
    instance = read(data / f"roads/{name}.vrp")
    assert (instance.vertex_count, len(instance.demands)) == (count, count)
    assert instance.demands[instance.depot] == 0 < max(instance.demands) <= instance.capacity


def test_a_response_that_is_not_square_is_refused(data):
    with pytest.raises(InputError, match="expected 8 columns for 8 rows, found 5"):
        read(data / "roads/google_matrix_australia_8x5.json")
