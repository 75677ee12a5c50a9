"""Which columns of a table are a scan's position and level."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple, TypeVar

from slotcalc.core.checks import InputError
from slotcalc.inputs.files.blocks import Block
from slotcalc.inputs.files.layout import Wanted
from slotcalc.inputs.tables import headings
from slotcalc.inputs.tables.headings import Headings, handle_of, key_of, name_and_unit, unit_of
from slotcalc.inputs.values.numbers import split_number
from slotcalc.inputs.values.units import length_unit, level_unit

ROLES = ("position", "level", "short-level")
_HEADINGS = Headings(
    [
        ("position", "position pos probeposition distance travel x z d", length_unit),
        (
            "level",
            "level detector detectorlevel voltage current power amplitude signal reading v u i",
            level_unit,
        ),
    ]
)
_ADVICE = "a scan has a column named position and one named level, or just those two columns"
Parsed = TypeVar("Parsed")


class ScanColumn(NamedTuple):
    """`in_doubt` says that the heading suggests a unit, but not one that is known."""

    heading: str
    unit: str
    in_doubt: bool
    cells: list[str]
    line_numbers: list[int]

    def joined(self, more: ScanColumn) -> ScanColumn:
        if more.heading != self.heading:
            raise InputError(f"line {more.line_numbers[0]}: the records change their keys")
        self.cells.extend(more.cells)
        self.line_numbers.extend(more.line_numbers)
        return self

    def parsed(self, parse: Callable[[str], Parsed]) -> list[Parsed]:
        values: list[Parsed] = []
        try:
            for cell in self.cells:
                values.append(parse(cell))
        except InputError as problem:
            raise InputError(f"line {self.line_numbers[len(values)]}: {problem}") from None
        return values


def wanted(roles: Mapping[str, str]) -> Wanted:
    def recognise(cells: list[str]) -> int:
        named = sum(
            bool(headings.places_named(cells, each))
            for each in roles.values()
            if not headings.is_number(each)
        )
        found = [heading.quantity for heading in _HEADINGS.find(cells).values()]
        return 0 if len(cells) < 2 else 10 * named + (len(found) if "position" in found else 0)

    return Wanted(recognise, lambda cells: recognise(cells) > 0, range(2, 1001), _ADVICE, True)


def chosen(block: Block, roles: Mapping[str, str]) -> tuple[ScanColumn, ScanColumn]:
    places = {role: headings.place_of(block.header, column) for role, column in roles.items()}
    for role in ("position", "level"):
        if (
            role not in places
            and (named := _named(block.header, role, set(places.values()))) is not None
        ):
            places[role] = named
    if len(block.header) == 2:
        left = [at for at in (0, 1) if at not in places.values()]
        places |= dict(zip([role for role in ROLES[:2] if role not in places], left, strict=False))
    if len(set(places.values())) < 2:
        raise InputError(
            f"cannot tell which columns to use: {headings.listed(block.header)}. "
            + _suggestion(block)
        )
    return _column(block, places["position"], "position"), _column(block, places["level"], "level")


def _named(header: Sequence[str], role: str, taken: set[int]) -> int | None:
    """A word wins over a single letter, which may as well name a sample's number."""
    found = _HEADINGS.find(header).items()
    places = [at for at, heading in found if heading.quantity == role and at not in taken]
    words = [at for at in places if len(key_of(name_and_unit(header[at])[0])) > 1]
    return (words or places)[0] if len(words or places) == 1 else None


def _column(block: Block, at: int, role: str) -> ScanColumn:
    text = block.header[at].strip()
    heading = _HEADINGS.meaning(text)
    if heading and heading.quantity == role:
        unit, in_doubt = heading.unit, bool(heading.unknown_unit)
    else:
        unit, unknown = unit_of(text, _HEADINGS.units[role])
        # A position under a strange name may be a potentiometer's ohms or volts.
        in_doubt = bool(
            unknown or (text and not unit and (role == "position" or "db" in key_of(text)))
        )
    return ScanColumn(text, unit, in_doubt, list(block.texts(at)), list(block.lines))


def _suggestion(block: Block) -> str:
    """The position is likely the column that turns back least, and is no mere count of the rows."""
    turns = {}
    for at in range(len(block.header)):
        values = []
        for cell in block.texts(at):
            with suppress(InputError):
                values.append(split_number(cell, "")[0])
        steps = [after - before for before, after in pairwise(values)]
        if values and 2 * len(values) > len(block.lines) and set(steps) != {1}:
            lag = max(len(values) // 40, 1)
            means = [fmean(values[start : start + lag]) for start in range(0, len(values), lag)]
            moves = [after - before for before, after in pairwise(means)]
            turns[at] = sum(map(abs, moves)) / (max(means) - min(means) or 1e-300)
    if len(turns) < 2:
        return f"Give `columns={ {'position': 1, 'level': 2} }`, with the right numbers"
    position = min(turns, key=turns.__getitem__)
    level = max(turns.keys() - {position})
    columns = {
        "position": handle_of(block.header, position),
        "level": handle_of(block.header, level),
    }
    return f"It may be read with `columns={columns}`"
