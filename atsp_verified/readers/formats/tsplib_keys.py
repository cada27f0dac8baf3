"""The keys and sections of a TSPLIB file: which are used, which are idle, and which are refused."""

from atsp_verified.errors import InputError
from atsp_verified.readers.basics.numbers import coordinate, shown, whole_number
from atsp_verified.readers.basics.source import Input
from atsp_verified.readers.formats.tsplib_syntax import Document

_ROUTING_TYPES = ("CVRP", "ACVRP", "VRP")
FLEET_KEYS = ("VEHICLES", "SALESMEN")
# Keys of LKH and PyVRP that change the problem, each with the value at which it does not.
_NEUTRAL_VALUES = {
    **dict.fromkeys(["DISTANCE", "MAX_DISTANCE", "RISK_THRESHOLD", "VEHICLES_FIXED_COST"], 0),
    **dict.fromkeys(["VEHICLES_MAX_DISTANCE", "VEHICLES_MAX_DURATION"], 0),
    "VEHICLES_UNIT_DISTANCE_COST": 1,
    "VEHICLES_UNIT_DURATION_COST": 0,
    "DEMAND_DIMENSION": 1,
}
_KNOWN_KEYS = {"NAME", "COMMENT", "TYPE", "DIMENSION", "SCALE", "DISPLAY_DATA_TYPE"}
_KNOWN_KEYS |= {"EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE"}
_MAX_SCALE = 10**15
_KNOWN_SECTIONS = {
    "EDGE_WEIGHT_SECTION",
    "NODE_COORD_SECTION",
    "DISPLAY_DATA_SECTION",
    "DEMAND_SECTION",
    "DEPOT_SECTION",
    "TOUR_SECTION",
}


def refuse_other_problems(document: Document) -> None:
    kind = document.word("TYPE")
    if kind == "TOUR":
        raise InputError("this is a tour (TYPE: TOUR), not an instance")
    if kind not in ("", "TSP", "ATSP", "STSP", *_ROUTING_TYPES):
        raise InputError(f"TYPE {kind} is not supported; the types are ATSP, TSP, ACVRP and CVRP")
    for name, section in document.sections.items():
        if name not in _KNOWN_SECTIONS and any(word != "-1" for _, word in section.words()):
            raise InputError(
                f"{name} is not supported, and leaving it out could change the problem"
            )
    for key, neutral in _NEUTRAL_VALUES.items():
        words = document.keys.get(key, "").split()
        if words and coordinate(words[0]) not in (None, neutral):
            limit = ", a limit on the length of a route," * key.endswith(("DISTANCE", "DURATION"))
            raise InputError(
                f"{key}{limit} is not supported; remove that line to solve the problem without it"
            )
    for key in FLEET_KEYS:
        if document.word(key) not in ("", "1") and not is_routing(document):
            raise InputError(f"{key} is not supported: a tour has one salesman; remove that line")


def is_routing(document: Document) -> bool:
    return document.word("TYPE") in _ROUTING_TYPES or "DEMAND_SECTION" in document.sections


def account_for(document: Document, source: Input) -> None:
    known = {*_KNOWN_KEYS, *FLEET_KEYS, "CAPACITY"}
    source.note_unused("keys", (key for key in document.keys if key not in known))
    idle = ["TOUR_SECTION"] + ["DEPOT_SECTION"] * (not is_routing(document))
    source.note_unused("sections", (name for name in idle if name in document.sections))
    if document.after_end:
        source.notes.append(f"the text after EOF is not read: {shown(document.after_end)}")


def scale_of(document: Document) -> int | None:
    if not (words := document.keys.get("SCALE", "").split()):
        return None
    if not 0 < (scale := whole_number(words[0], "SCALE")) <= _MAX_SCALE:
        raise InputError(f"SCALE: expected a whole number from 1 to 10^15, found {shown(words[0])}")
    return scale
