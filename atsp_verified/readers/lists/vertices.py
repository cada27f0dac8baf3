"""Find the vertex that a label names."""

import difflib
import re
import unicodedata
from collections.abc import Hashable
from contextlib import suppress
from functools import cached_property

from atsp_verified.errors import InputError, option
from atsp_verified.model.instance import Instance
from atsp_verified.readers.basics.numbers import listed, shown


class Vertices:
    """The vertices of an instance, by label or by the label as text."""

    def __init__(self, instance: Instance) -> None:
        self.labels = instance.labels
        self._texts = instance.graph.labels
        self._left_out = instance.left_out

    @cached_property
    def _by_object(self) -> dict[Hashable, int]:
        spellings = map(_printed, self.labels), self._texts, self.labels  # the later one wins
        return {label: v for labels in spellings for v, label in enumerate(labels)}

    @cached_property
    def _by_text(self) -> dict[str, int]:
        return {_plain(text): v for v, text in enumerate(self._texts)}

    def get(self, label: object) -> int | None:
        label = tuple(label) if isinstance(label, list) else label  # as JSON writes a tuple
        with suppress(KeyError, TypeError):
            return self._by_object[label]
        text = _plain(_printed(label))
        if text not in self._by_text and re.fullmatch(r"\d+\.0+", text):  # as pandas writes 7
            text = text.partition(".")[0]
        return self._by_text.get(text)

    def __contains__(self, label: object) -> bool:
        return self.get(label) is not None

    def find(self, label: object, place: str) -> int:
        """The position of a label. `place` starts the error message."""
        if (position := self.get(label)) is None:
            raise InputError(f"{place}: {self.unknown(label)}")
        return position

    def any_has(self, mark: str) -> bool:
        return mark in self._characters

    @cached_property
    def _characters(self) -> set[str]:
        return set("".join(self._texts))

    def near(self, label: object) -> list[Hashable]:
        """The labels of which this one could be a misspelling."""
        text = _printed(label).casefold()
        folded = {known.casefold(): self.labels[v] for known, v in self._by_text.items()}
        near = [known for known in folded if len(text) > 2 and text in known][:3]
        if not near and not text.isdigit():
            near = difflib.get_close_matches(text, folded, n=3)
        return [folded[known] for known in near]

    def unknown(self, label: object) -> str:
        if _plain(_printed(label)) in (_plain(_printed(other)) for other in self._left_out):
            return f"{shown(label)} is not in the part that {option('largest_part', True)} keeps"
        if near := self.near(label):
            advice = f"did you mean {listed(near)}?"
        elif len(self.labels) > 8:
            advice = f"its vertices are {listed(self.labels[:3])}, ..., {shown(self.labels[-1])}"
        else:
            advice = f"its vertices are {listed(self.labels)}"
        return f"{shown(label)} is not a vertex of the instance; {advice}"


def _plain(text: str) -> str:
    return unicodedata.normalize("NFC", text.strip())


def _printed(label: object) -> str:
    try:
        return str(label)
    except (ValueError, RecursionError):
        return ""


def find_vertex(instance: Instance, label: object, role: str) -> int:
    """The position of a label, given as itself or as text. `role` starts the error message."""
    return Vertices(instance).find(label, role)
