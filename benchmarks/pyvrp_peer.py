"""Reads costs, demands, capacity and seconds as JSON, and prints the cost of PyVRP's routes."""

import json
import sys

import pyvrp


def main() -> None:
    costs, demands, capacity, seconds = json.load(sys.stdin)
    model = pyvrp.Model()
    places = [model.add_location(0, 0) for _ in costs]
    model.add_depot(places[0])
    for place, demand in zip(places[1:], demands[1:], strict=True):
        model.add_client(place, delivery=demand)
    model.add_vehicle_type(len(costs), capacity)
    for tail, row in zip(places, costs, strict=True):
        for head, cost in zip(places, row, strict=True):
            model.add_edge(tail, head, cost)
    print(model.solve(pyvrp.stop.MaxRuntime(seconds), display=False).cost())


if __name__ == "__main__":
    main()
