"""What a column contains, and in which unit, from a heading such as `Freq [GHz]`."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from slotcalc.core.checks import InputError
from slotcalc.core.notes import Tell, WarningNote
from slotcalc.core.results.rows import is_numeric
from slotcalc.inputs.files.blocks import Block
from slotcalc.inputs.files.options import Columns, FileOptions
from slotcalc.inputs.files.wanted import is_column_number
from slotcalc.inputs.values.numbers import quoted
from slotcalc.inputs.values.suggest import loosely, suggestion
from slotcalc.inputs.values.units import tidy

# Turns a unit as it is written into its short form, or None if it is not one of this quantity's.
Units = Callable[[str], "str | None"]

# Signs that change what a heading means. Other punctuation does not.
_SIGNS = {
    "%": "percent",
    "∠": "angle",
    "°": "deg",
    "±": "pm",
    "'": "prime",
    "′": "prime",
    "√": "root",
}
_MOST_LISTED, _FIRST_VALUES = 12, 3
_BRACKETED = re.compile(r"(.*\S)\s*(?:[(\[]([^()\[\]]*)[)\]]|/\s*([^\W\d]+))\s*", re.DOTALL)


class Heading(NamedTuple):
    """`unit` is "" where none is written. `unknown_unit` is one that is written, but not known."""

    quantity: str
    unit: str = ""
    unknown_unit: str = ""


def key_of(text: str) -> str:
    text = unicodedata.normalize("NFKC", text.strip().strip("'"))
    return loosely(tidy("".join(_SIGNS.get(sign, sign) for sign in text)))


def name_and_unit(heading: str) -> tuple[str, str]:
    """The unit is what stands last in brackets, or after a stroke."""
    found = _BRACKETED.fullmatch(heading[:200])
    return (found[1], (found[2] or found[3] or "").strip()) if found else (heading, "")


def unit_of(heading: str, units: Units) -> tuple[str, str]:
    """A heading's unit and its unknown unit, whatever its name: `Weg [cm]`, `s/cm`, `travel_cm`."""
    if written := name_and_unit(heading)[1]:
        unit = units(written.removeprefix("in "))
        return ("", written) if unit is None else (unit, "")
    words = re.findall(r"[^\W\d_]+|%", heading)
    if re.search(r"(?<!\w)\d+\s*[^\W\d]+(\s+[^\W\d]+)?\s*$", heading[-40:]):
        # A unit after a number is that of a setting, as in "U with 20 dB pad".
        return "", ""
    # One word is a name, though it may look like a unit: M, or A.
    for last in ("".join(words[-2:]) if len(words) > 2 else "", words[-1] if words else ""):
        if last and (len(words) > 1 or len(last) > 1) and (unit := units(last)):
            return unit, ""
    return "", ""


def level_unit_of_column(heading: str, own_unit: str, options: FileOptions, tell: Tell) -> str:
    unit = options.level_unit(own_unit)
    if own_unit and unit != own_unit and (unit, own_unit[:2]) != ("db-down", "db"):
        tell(
            WarningNote(
                f"The unit in {quoted(heading)} was not used, because you gave "
                f"`levels={options.levels!r}`."
            )
        )
    return unit


class Headings:
    """Each quantity with its names, separated by spaces, and the units that may follow them."""

    def __init__(self, known: Iterable[tuple[str, str, Units]]) -> None:
        self.units = {quantity: units for quantity, _, units in known}
        self._names = [(key_of(n), quantity) for quantity, names, _ in known for n in names.split()]
        self._names.sort(key=lambda pair: -len(pair[0]))
        self.meaning = lru_cache(4096)(self._meaning)

    def _meaning(self, heading: str) -> Heading | None:
        name, written = name_and_unit(heading[:200])
        key, name_key = key_of(heading[:200]), key_of(name)
        for known, quantity in self._names:
            if written and name_key == known:
                return Heading(quantity, *unit_of(heading, self.units[quantity]))
            if key == known:
                return Heading(quantity)
            if key.startswith(known):
                rest = key[len(known) :]
                for unit in map(self.units[quantity], (rest, rest.removeprefix("in") or rest)):
                    if unit is not None:
                        return Heading(quantity, unit)
        return None

    def find(self, header: Iterable[str]) -> dict[int, Heading]:
        """The headings that are known, by their column's place."""
        return {at: found for at, text in enumerate(header) if (found := self.meaning(text))}


def checked_roles(columns: Columns | None, roles: Sequence[str]) -> dict[str, str]:
    """With each role spelt as in `roles`."""
    known, checked = {loosely(role): role for role in roles}, {}
    for role, column in (columns or {}).items():
        if loosely(role) not in known:
            raise InputError(f"`columns`: unknown role {quoted(role)}. {suggestion(role, roles)}")
        checked[known[loosely(role)]] = str(column).strip()
    return checked


def places_named(header: Sequence[str], column: str) -> list[int]:
    """A heading matches as it is written, or else loosely, or else without its unit."""
    wanted = key_of(column)
    for matches in (
        lambda text: text.strip() == column,
        lambda text: wanted and key_of(text) == wanted,
        lambda text: wanted and key_of(name_and_unit(text)[0]) == wanted,
    ):
        if places := [at for at, text in enumerate(header) if matches(text)]:
            return places
    return []


def place_of(header: Sequence[str], column: str) -> int:
    places = places_named(header, column)
    if not places and is_column_number(column) and 1 <= int(column) <= len(header):
        return int(column) - 1
    if len(places) != 1:
        count = "several columns" if places else "no column"
        raise InputError(f"it has {count} {quoted(column)}; {listed(header)}")
    return places[0]


def listed(header: Sequence[str]) -> str:
    if not any(name.strip() for name in header):
        return f"it has {len(header)} unnamed column{'s' if len(header) != 1 else ''}"
    more = ", ..." if len(header) > _MOST_LISTED else ""
    return (
        f"its columns are {', '.join(quoted(name.strip()) for name in header[:_MOST_LISTED])}{more}"
    )


def listed_with_values(block: Block) -> str:
    """A clause with each column's number, heading and first cells."""

    def described(at: int) -> str:
        name = quoted(block.header[at].strip()) if block.header[at].strip() else "with no name"
        cells = [cell.strip() for cell in block.texts(at)[:_FIRST_VALUES]]
        shown = (cell if is_numeric(cell) else quoted(cell) for cell in cells)
        return f"{block.margin + at + 1} {name}" + (f" ({', '.join(shown)})" if cells else "")

    listing = ", ".join(map(described, range(min(len(block.header), _MOST_LISTED))))
    return f"its columns are {listing}{', and more' if len(block.header) > _MOST_LISTED else ''}"


def handle_of(block: Block, at: int) -> str:
    """The shortest way to pick this column."""
    name = name_and_unit(block.header[at])[0].strip()
    usable = re.fullmatch(r"[\w ]{1,30}", name) and places_named(block.header, name) == [at]
    return name if usable and not is_column_number(name) else str(block.margin + at + 1)
