"""VROOM's requests: the matrix of the vehicle's profile, and the tour that the jobs ask for."""

from dataclasses import replace
from typing import Any

from atsp_verified.errors import InputError, option
from atsp_verified.model.instance import Instance
from atsp_verified.readers.basics.json_syntax import is_list_of
from atsp_verified.readers.basics.numbers import listed, shown
from atsp_verified.readers.basics.options import Reading
from atsp_verified.readers.formats.services import points_of
from atsp_verified.readers.tables.coordinates import with_points

_Object = dict[str, Any]

# Keys of jobs and vehicles that have no say in which tour is the cheapest.
_HARMLESS = {"id", "description", "profile", "service", "location", "start", "end"}


def _is_request(document: _Object) -> bool:
    return is_list_of(dict, document.get("jobs")) and is_list_of(dict, document.get("vehicles"))


def with_its_profile(document: _Object) -> _Object:
    """Without the matrices that no vehicle uses."""
    matrices = document.get("matrices")
    if not _is_request(document) or not isinstance(matrices, dict) or len(matrices) < 2:
        return document
    used = {str(vehicle.get("profile", "car")) for vehicle in document["vehicles"]}
    if not used <= matrices.keys():
        raise InputError(f"'matrices' lacks the profile {shown(min(used - matrices.keys()))}")
    return document | {"matrices": {name: matrices[name] for name in sorted(used)}}


def as_requested(instance: Instance, beside: _Object, reading: Reading) -> Instance:
    """With the request's coordinates. Unless the user asks for the costs alone, also its start."""
    if not _is_request(beside):
        return instance
    size = instance.vertex_count
    points = {
        str(item.get(f"{key}_index")): point
        for item in (*beside["jobs"], *beside["vehicles"])
        for key in ("location", "start", "end")
        for point in points_of([{"location": item.get(key)}])
    }
    instance = with_points(instance, [points.get(str(row)) for row in range(size)], degrees=True)
    if reading.format not in (None, "json"):
        return instance
    jobs, vehicles = beside.pop("jobs"), beside.pop("vehicles")
    if any(job.get("service") for job in jobs):
        reading.notes.append("the jobs' 'service' times are not part of the cost")
    start = _start_of_tour(jobs, vehicles, size)
    reading.notes.append(
        f"'jobs' and 'vehicles' ask for one tour through every place, from {start}"
    )
    return replace(instance, start=start)


def _start_of_tour(jobs: list[_Object], vehicles: list[_Object], size: int) -> int:
    """Any other request is refused, with the options that pose it."""
    indices = {side: vehicles[0].get(f"{side}_index") for side in ("start", "end")}
    ends = {side: str(index) for side, index in indices.items() if index is not None}
    stops = list(dict.fromkeys(str(job.get("location_index")) for job in jobs))
    given = dict.fromkeys(key for item in (*jobs, *vehicles) for key in item if item[key])
    further = [key for key in given if key not in _HARMLESS and not key.endswith("_index")]
    alone = f"to read the costs alone, say {option('format', 'matrix')}"
    if further or len(vehicles) > 1:
        what = listed(further) or "several vehicles"
        raise InputError(f"'jobs' and 'vehicles' ask for {what}, which is not supported; {alone}")
    if not ends or "None" in stops or {"start", "end"} & (vehicles[0].keys() - ends.keys()):
        raise InputError(f"'jobs' and 'vehicles' do not give the index of every place; {alone}")
    everywhere = {*stops, *ends.values()} == set(map(str, range(size)))
    if everywhere and ends.get("start") == ends.get("end"):
        return int(ends["start"])
    options = [option("format", "matrix"), *(option(side, index) for side, index in ends.items())]
    options += [option("open", True)] * (len(ends) == 1) + [option("stops", stops)] * (
        not everywhere
    )
    raise InputError(
        "'jobs' and 'vehicles' ask for something other than a tour through every place; "
        f"to solve that, say {' '.join(options)}"
    )
