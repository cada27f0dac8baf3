"""What the names of columns and attributes say about their role."""

import re
import unicodedata
from collections.abc import Sequence

from atsp_verified.errors import InputError, option
from atsp_verified.readers.basics.numbers import is_number, listed

_TAILS, _HEADS = zip(  # from the most telling to the least
    *[("from", "to"), ("source", "target"), ("src", "dst"), ("tail", "head")],
    *[("origin", "destination"), ("orig", "dest"), ("start", "end"), ("u", "v"), ("i", "j")],
    *[("von", "nach"), ("init", "term"), ("1", "2")],
    strict=True,
)
_OPPOSITES = (
    *[("from", "to"), ("f", "t"), ("o", "d"), ("origen", "destino"), ("before", "after")],
    *[("previous", "next"), ("prev", "next"), ("current", "next"), ("pred", "succ")],
    *[
        ("predecessor", "successor"),
        ("departure", "arrival"),
        ("dep", "arr"),
        ("pickup", "dropoff"),
    ],
)
_QUALIFIERS = frozenset(
    {"id", "idx", "index", "name", "label", "code", "no", "key", "osmid", "unnamed"}
    | {"node", "vertex", "city", "stop", "station", "location", "place", "point", "zone"}
)
_COST_WORDS = (  # from the most telling to the least
    {"cost", "costs", "weight", "weights", "w"},
    {"length", "distance", "dist", "duration", "time", "traveltime", "price", "fare", "value"}
    | {"km", "miles", "meters", "metres", "minutes", "min", "seconds", "hours"},
)
_ORDER_WORDS = {"order", "seq", "sequence", "position", "rank", "step"}
_COORDINATE_WORDS = {"x", "y", "lat", "latitude", "lon", "lng", "long", "longitude"}
_ATTRIBUTE_WORDS = {"id", "no", "nr", "number", "index", "code", "zip", "postcode", "postal", "plz"}
_ATTRIBUTE_WORDS |= {"demand", "supply", "load", "penalty", "prize", "priority", "population"}
_ATTRIBUTE_WORDS |= {"service", "article", "sku", "phone", "remark", "note", "comment", "unnamed"}
# What vehicle routing tools add to a matrix: limits, and a fleet.
_LIMIT_WORDS = {"demand", "capacity", "capacitie", "window", "pickup", "shipment", "precedence"}
_FLEET_WORDS = {"vehicle", "salesmen"}


def words_of(name: str) -> list[str]:
    """'FromNode', 'from_node' and 'From node ' all give ['from', 'node']."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", name))
    return re.findall(r"[^\W\d_]+|\d+", spaced.casefold())


def stem(name: str) -> str:
    """The same text for 'travel_time' and 'Travel times'."""
    return "_".join(words_of(name)).removesuffix("s")


def end_columns(names: Sequence[str]) -> tuple[int, int] | None:
    """The columns of tails and of heads, if these names are the header of an edge list."""
    if list(names[-3:-1]) == ["level_0", "level_1"]:  # a matrix that pandas has stacked
        return len(names) - 3, len(names) - 2
    if len(names) > 200 or any(map(is_number, names)):
        return None
    roles = [_role(name) for name in names]
    tails = [roles.index(word) for word in _TAILS if word in roles]
    heads = [roles.index(word) for word in _HEADS if word in roles]
    return (tails[0], heads[0]) if tails and heads else None


def _role(name: str) -> str:
    words = words_of(name)
    if "unnamed" in words:
        return ""
    return re.sub(r"(node)?(id)?$", "", "".join(w for w in words if w not in _QUALIFIERS))


def leaning(name: str) -> int:
    """1 for a name that speaks of tails, such as 'from_sku', -1 for one of heads, and else 0."""
    words = {word for word in words_of(name) if len(word) > 1}
    return (not words.isdisjoint(_TAILS)) - (not words.isdisjoint(_HEADS))


def direction(left: str, right: str) -> int | None:
    """1 if the names say that arcs lead from left to right, -1 if the other way, 0 if nothing.

    None if they cast doubt on reading from left to right, without settling it.
    """
    agreement = leaning(left) - leaning(right)
    if agreement:
        return {-2: -1, -1: None}.get(agreement, 1)
    # What sets the names apart may tell, as in fromsku and tosku, or F_NODE and T_NODE.
    a, b = ("".join(words_of(name)) for name in (left, right))
    for tail, head in _OPPOSITES:
        for first, second, sign in ((a, b, 1), (b, a, -1)):
            if (
                tail in first
                and head in second
                and first.replace(tail, "", 1) == second.replace(head, "", 1)
            ):
                return sign
    differences = [pair for pair in zip(a, b, strict=False) if pair[0] != pair[1]]
    backwards = len(a) == len(b) and differences in ([("2", "1")], [("1", "0")], [("b", "a")])
    return None if backwards else 0


def is_generic_name(name: str) -> bool:
    """Is this a word for any vertex, such as 'Stop name', and so no name of a single one?"""
    words = words_of(name)
    return bool(words) and all(w in _QUALIFIERS or w[:-1] in _QUALIFIERS for w in words)


def names_order(name: str) -> bool:
    """Does this column say when a stop is visited? An 'order id' does not."""
    words = words_of(name)
    return not _ORDER_WORDS.isdisjoint(words) and "id" not in words


def is_coordinate_name(name: str) -> bool:
    return not _COORDINATE_WORDS.isdisjoint(words_of(name))


def is_attribute_name(name: str) -> bool:
    """Is this the caption of a fact about each vertex, and so not the name of one more vertex?"""
    words = [word.removesuffix("s") for word in words_of(name.partition("(")[0])]
    known = _ATTRIBUTE_WORDS | _COORDINATE_WORDS
    if not words or words[0] == "unnamed" or words[-1] in known:
        return bool(words)
    # "Service time" is one, but "Service Centre" and "No 7" are places.
    return words[0] in known and all(is_cost_name(w) or w in ("kg", "coord") for w in words[1:])


def is_cost_name(name: str) -> bool:
    return any(words.intersection(words_of(name)) for words in _COST_WORDS)


def names_coordinates(names: Sequence[str]) -> bool:
    return sum(map(is_coordinate_name, names[:20])) >= 2


def changes_problem(name: str, value: object) -> bool:
    """Does this key, beside the costs, pose another problem than one tour through all vertices?"""
    words = {word.removesuffix("s") for word in words_of(name)}
    if not value or not isinstance(value, list | dict | int):
        return False
    if name in ("starts", "ends"):
        return isinstance(value, list)
    if words & _FLEET_WORDS and not words & _LIMIT_WORDS:
        return (value if isinstance(value, int) else len(value)) > 1
    return bool(words & _LIMIT_WORDS)


def named(names: Sequence[str], wanted: str) -> int | None:
    """The position of a name that the user typed, perhaps in another case or spelling."""
    if names.count(wanted) == 1:
        return names.index(wanted)
    similar = [i for i, name in enumerate(names) if words_of(name) == words_of(wanted)]
    return similar[0] if len(similar) == 1 else None


def column_called(names: Sequence[str], wanted: str, keyword: str) -> int:
    """The column with this name, or else with this number, counted from 1."""
    column = named(names, wanted)
    if column is None:
        column = next((c for c in range(len(names)) if str(c + 1) == wanted), None)
    if column is None:
        choices = listed(name or c + 1 for c, name in enumerate(names))
        raise InputError(f"{option(keyword, wanted)} is no column; there are {choices}")
    return column


def cost_column(
    names: Sequence[str], taken: Sequence[int], numeric: Sequence[bool], weight: str | None
) -> int | None:
    """The column of costs, or None if there is none. `numeric` marks columns with numbers."""
    others = [column for column in range(len(names)) if column not in taken]
    if weight is not None:
        chosen = named(names, weight)
        if chosen is None:
            chosen = next((column for column in others if str(column + 1) == weight), None)
        if chosen not in others:
            choices = listed(names[column] or column + 1 for column in others) or "none"
            raise InputError(
                f"{option('weight', weight)} is no column of costs; there are {choices}"
            )
        return chosen
    groups = [
        [c for c in others if words.intersection(words_of(names[c]))] for words in _COST_WORDS
    ]
    groups.append([c for c in others if numeric[c] and may_hold_costs(names[c], c)])
    for group in groups:
        candidates = [column for column in group if numeric[column]] or group
        if len(candidates) > 1:
            choices = listed(names[column] or column + 1 for column in candidates)
            raise InputError(
                f"the costs could be in columns {choices}; choose one with {option('weight')}"
            )
        if candidates:
            return candidates[0]
    return None


def may_hold_costs(name: str, column: int = 1) -> bool:
    words = set(words_of(name))
    if not words:
        return column > 0  # a nameless first column counts the rows
    return words.isdisjoint(_QUALIFIERS | _COORDINATE_WORDS)
