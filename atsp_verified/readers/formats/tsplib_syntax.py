"""The keywords and sections of a TSPLIB file, before they mean anything."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from atsp_verified.errors import InputError
from atsp_verified.readers.basics.numbers import is_missing, shown

# A line that starts with a letter or a comment sign, and so is not plain data.
_WORDS = re.compile(r"\n[^\S\n]*((?:[^\W\d]|[#%]|//)[^\n]*)")
_SECTION = re.compile(r"(?i)(\w+_SECTION|FIXED_EDGES)\b\s*:?(.*)")
_KEY = re.compile(r"([\w -]+)[:=](.*)|(\w+)(.*)")
_SIGNATURE = re.compile(
    r"(?im)^[^\S\n]*(?:(?:EDGE_WEIGHT|NODE_COORD|EDGE_DATA|TOUR)_SECTION\b"
    r"|EDGE_WEIGHT_(?:TYPE|FORMAT)\b|DIMENSION[^\S\n]*[:=][^\S\n]*\d)"
)
# Given twice with different values, these would leave the instance in doubt.
_DECISIVE_KEYS: tuple[str, ...] = ("TYPE", "DIMENSION", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT")
_DECISIVE_KEYS += ("CAPACITY", "SCALE", "VEHICLES", "SALESMEN")


class Block(NamedTuple):
    first_line: int
    text: str


@dataclass
class Section:
    name: str
    blocks: list[Block] = field(default_factory=list)

    def lines(self) -> Iterator[tuple[int, list[str]]]:
        """The number and the words of each line that has any."""
        for block in self.blocks:
            for number, line in enumerate(block.text.split("\n"), block.first_line):
                if words := line.partition("#")[0].split():
                    yield number, words

    def words(self) -> Iterator[tuple[int, str]]:
        return ((number, word) for number, words in self.lines() for word in words)


@dataclass
class Document:
    keys: dict[str, str] = field(default_factory=dict)
    sections: dict[str, Section] = field(default_factory=dict)
    after_end: str = ""  # the start of what follows EOF

    def word(self, key: str) -> str:
        """The first word of a key's value, in upper case: real files add remarks after it."""
        match = re.search(r"[\w-]+", self.keys.get(key, ""))
        return match[0].upper() if match else ""

    def section(self, name: str) -> Section:
        if name not in self.sections:
            raise InputError(f"{name} is missing")
        return self.sections[name]


def looks_like_tsplib(text: str) -> bool:
    return _SIGNATURE.search(text, 0, 2**16) is not None


def parse(text: str) -> Document:
    document = Document()
    section = None
    for line, words, following in _worded_lines(text):
        first_word = words.split()[0] if words else "#"
        if first_word.upper() == "EOF":
            document.after_end = "".join(text.split("\n", line)[line:]).strip()[:100]
            break
        if match := _SECTION.fullmatch(words):
            section = Section(match[1].upper())
            if document.sections.setdefault(section.name, section) is not section:
                raise InputError(f"line {line}: a second {section.name}")
            following = match[2] + following
        elif section and is_missing(first_word):
            following = words + following
        elif match := _KEY.fullmatch(words):
            if section and match[3] and match[3].upper() not in _DECISIVE_KEYS:
                raise InputError(
                    f"line {line}: expected numbers or a keyword, found {shown(words)}"
                )
            _add_key(document, line, match[1] or match[3], match[2] or match[4] or "")
            section = None
        if section:
            section.blocks.append(Block(line, following))
        elif re.search(r"(?m)^[^\S\n]*[-+.\d][-+.\deE \t]*$", following) and document.sections:
            raise InputError(f"line {line}: numbers follow {shown(words)}, which opens no section")
    return document


def _worded_lines(text: str) -> Iterator[tuple[int, str, str]]:
    """Each line of words with its number, and the text between it and the next such line."""
    text = "\n" + text
    line, words, start = 0, "", 0
    for match in _WORDS.finditer(text):
        following = text[start : match.start()]
        yield line, words, following
        line += following.count("\n") + 1
        words, start = match[1].strip(), match.end()
    yield line, words, text[start:]


def _add_key(document: Document, line: int, key: str, value: str) -> None:
    key, value = "_".join(key.upper().split()), value.strip()
    if document.keys.setdefault(key, value) != value and key in _DECISIVE_KEYS:
        raise InputError(
            f"line {line}: {key} is {shown(value)} here, but {shown(document.keys[key])} above"
        )
