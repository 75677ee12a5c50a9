"""Which columns of a table are a scan's position and level."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import permutations

import numpy as np

from slotcalc.core.checks import InputError
from slotcalc.core.elementwise import FloatArray
from slotcalc.core.notes import Tell, WarningNote
from slotcalc.core.readings.observations import Scan
from slotcalc.core.readings.scan_shape import shape_of
from slotcalc.core.readings.scan_stops import MIN_POSITIONS
from slotcalc.inputs.files.blocks import Block
from slotcalc.inputs.files.grid import may_be_value
from slotcalc.inputs.files.wanted import Wanted, is_column_number
from slotcalc.inputs.tables import headings, unit_words
from slotcalc.inputs.tables.headings import Headings, handle_of, key_of, name_and_unit, unit_of
from slotcalc.inputs.values.numbers import quoted, split_number
from slotcalc.inputs.values.units import length_unit, level_unit

ROLES = ("position", "level", "short-level", "short-position")
HEADINGS = Headings(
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
# Every pair of so many columns can be tried for a standing wave in a fraction of a second.
MOST_COLUMNS_TRIED = 5
# Positions may be filled in far past the last reading, so only the first rows show a column's use.
_FIRST_ROWS = 2 * MIN_POSITIONS


def _role_by_unit(heading: str) -> str | None:
    if unit_of(heading, length_unit)[0]:
        return "position"
    return "level" if unit_of(heading, level_unit)[0] or unit_words.decibels_in(heading) else None


def roles_of(header: Sequence[str]) -> dict[int, str]:
    """By a heading's name, or else by its unit."""
    known = {at: heading.quantity for at, heading in HEADINGS.find(header).items()}
    found = {at: known.get(at) or _role_by_unit(text) for at, text in enumerate(header) if text}
    return {at: role for at, role in found.items() if role}


def wanted(roles: Mapping[str, str]) -> Wanted:
    names = {role: each for role, each in roles.items() if not is_column_number(each)}

    def with_named(cells: list[str]) -> dict[int, str]:
        named = {at: role for role in names for at in headings.places_named(cells, names[role])}
        return roles_of(cells) | named

    def recognise(cells: list[str]) -> int:
        named = sum(bool(headings.places_named(cells, each)) for each in names.values())
        by_name = [heading.quantity for heading in HEADINGS.find(cells).values()]
        found = roles_of(cells)
        is_scan = "position" in by_name or len(set(found.values())) == 2
        # A word that ends in a unit may be the whole of a title that has been split wrongly.
        return 0 if len(cells) < 2 else 10 * named + (len(found) if is_scan else 0)

    return Wanted(
        recognise, with_named, lambda cells: recognise(cells) > 0, range(2, 1001), _ADVICE,
        chosen=tuple(roles.values()), fewest_rows=MIN_POSITIONS, only_numbers=True,
    )  # fmt: skip


def with_numbers(block: Block) -> list[int]:
    """The columns that are not remarks. One that has a known heading always counts."""
    named = HEADINGS.find(block.header)

    def has_numbers(at: int) -> bool:
        cells = [cell.strip() for cell in block.texts(at)[:_FIRST_ROWS]]
        count = sum(map(may_be_value, cells))
        return 2 * count > len(cells) or (count > 0 and at in named)

    places = list(filter(has_numbers, range(len(block.header))))
    return places if len(places) > 1 else list(range(len(block.header)))


def by_the_header(block: Block, roles: Mapping[str, str]) -> dict[str, int]:
    """The places of the position and the level, as far as names and units show them."""
    places = {role: headings.place_of(block.header, column) for role, column in roles.items()}
    usable = with_numbers(block)
    for role in ROLES[:2]:
        free = [at for at in usable if at not in places.values()]
        if role not in places and (named := _named(block.header, role, free)) is not None:
            places[role] = named
    return places


def _named(header: Sequence[str], role: str, free: Sequence[int]) -> int | None:
    """A word or a unit wins over a single letter, which may as well name a sample's number."""
    found = HEADINGS.find(header)
    named = [at for at in free if at in found and found[at].quantity == role]
    words = [at for at in named if len(key_of(name_and_unit(header[at])[0])) > 1]
    with_unit = [at for at in free if _role_by_unit(header[at]) == role]
    both = [at for at in named if at in with_unit]
    likeliest = words or both or (with_unit if len(with_unit) == 1 else named)
    likeliest = [at for at in likeliest if at in with_unit] if len(likeliest) > 1 else likeliest
    return likeliest[0] if len(likeliest) == 1 else None


def _numbers(cells: Sequence[str]) -> FloatArray:
    numbers = np.full(len(cells), np.nan)
    for row, cell in enumerate(cells):
        with suppress(InputError):
            numbers[row] = split_number(cell, "")[0]
    return numbers


def _counts_rows(numbers: FloatArray) -> bool:
    known = numbers[~np.isnan(numbers)]
    return known.size > 2 and known[0] in (0, 1) and bool((np.diff(known) == 1).all())


def _runs_one_way(numbers: FloatArray) -> bool:
    steps = np.diff(numbers[~np.isnan(numbers)])
    return bool((steps >= 0).all() or (steps <= 0).all())


def _shows_a_wave(positions: FloatArray, levels: FloatArray) -> bool:
    both = ~np.isnan(positions + levels)
    return bool(both.any()) and shape_of(Scan(positions[both], levels[both])) is not None


def by_the_numbers(
    block: Block, usable: Sequence[int], places: Mapping[str, int], tell: Tell
) -> tuple[int, int]:
    """Where the header leaves one open. Of the columns, only the `usable` ones need be whole."""
    numbers = {at: _numbers(block.texts(at)) for at in usable[: MOST_COLUMNS_TRIED + 1]}
    free, known = [at for at in usable if at not in places.values()], dict(places)
    counter = next((at for at in free[:1] if _counts_rows(numbers[at])), None)
    skips_counter = counter is not None and len(free) + len(places) == 3
    free = free[1:] if skips_counter else free
    if len(free) + len(set(places.values())) == 2:
        known |= dict(zip([role for role in ROLES[:2] if role not in places], free, strict=False))
    if len(set(known.values())) == 2:
        position, level = known["position"], known["level"]
        is_plain = "position" in places or _runs_one_way(numbers[position])
        if is_plain or _shows_a_wave(numbers[position], numbers[level]):
            if skips_counter and counter is not None:
                tell(f"The column {_called(block, counter)} was taken for the rows' numbers.")
            return position, level
        if not places and _shows_a_wave(numbers[level], numbers[position]):
            words = f"The positions were taken from the column {_called(block, level)}"
            tell(WarningNote(f"{words}, because only then is there a standing wave."))
            return level, position
        if not skips_counter:
            return position, level
    raise InputError(f"cannot tell which columns to use: {_advice(block, numbers, places)}")


def _called(block: Block, at: int) -> str:
    return quoted(block.header[at].strip()) if block.header[at].strip() else handle_of(block, at)


def _advice(block: Block, numbers: Mapping[int, FloatArray], places: Mapping[str, int]) -> str:
    """A pair is proposed only if it alone shows a standing wave."""
    listing = f"{headings.listed_with_values(block)}."
    tried = [at for at in numbers if not _counts_rows(numbers[at])]
    sure = {role: at for role, at in places.items() if at in tried}
    pairs = [
        {"position": position, "level": level}
        for position, level in permutations(tried if len(numbers) <= MOST_COLUMNS_TRIED else (), 2)
    ]
    pairs = [pair for pair in pairs if pair | sure == pair]
    waves = [pair for pair in pairs if _shows_a_wave(*(numbers[at] for at in pair.values()))]
    if len(waves) != 1:
        return f"{listing} Choose with `columns`: the roles are position and level"
    columns = {role: handle_of(block, at) for role, at in waves[0].items()}
    return f"{listing} Only one pair shows a standing wave; to read it, give `columns={columns}`"
