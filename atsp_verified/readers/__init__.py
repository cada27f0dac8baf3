"""Instances, tours and penalties from files and Python objects. See docs/formats.md.

Reading text imports nothing heavy: NumPy and openpyxl load only for the inputs that need them.
"""

from atsp_verified.readers.adjustments.largest_part import advice_on_parts
from atsp_verified.readers.basics.numbers import exact_number, listed, shown
from atsp_verified.readers.basics.options import ReadingOptions
from atsp_verified.readers.files import FORMATS, read
from atsp_verified.readers.inputs import Inputs, TypedStops
from atsp_verified.readers.lists.amounts import read_amounts, read_penalties
from atsp_verified.readers.lists.routes import GivenRoutes
from atsp_verified.readers.lists.tours import read_tour, tour_positions
from atsp_verified.readers.lists.vertices import Vertices, find_vertex
from atsp_verified.readers.objects import InstanceLike, as_instance

__all__ = [
    "FORMATS",
    "GivenRoutes",
    "Inputs",
    "InstanceLike",
    "ReadingOptions",
    "TypedStops",
    "Vertices",
    "advice_on_parts",
    "as_instance",
    "exact_number",
    "find_vertex",
    "listed",
    "read",
    "read_amounts",
    "read_penalties",
    "read_tour",
    "shown",
    "tour_positions",
]
