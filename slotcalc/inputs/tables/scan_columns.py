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
    # A meter is more often an instrument than a length.
    if unit_of(heading, length_unit)[0] and not heading.lower().endswith(("meter", "lambda")):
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
    """The places of the position and the level, as far as the options and the names show them."""
    places = {role: headings.place_of(block.header, column) for role, column in roles.items()}
    usable = with_numbers(block)
    # A column that never changes is a setting, such as the source's power, if others are there.
    changing = [at for at in usable if len(set(block.texts(at))) > 1]
    for role in ROLES[:2]:
        free = [at for at in (changing if changing[1:] else usable) if at not in places.values()]
        if role not in places and (named := _named(block.header, role, free)) is not None:
            places[role] = named
    return places


def _named(header: Sequence[str], role: str, free: Sequence[int]) -> int | None:
    """A single letter may as well name a sample's number, so it gives way to a word or a unit."""
    found = HEADINGS.find(header)
    named = [at for at in free if at in found and found[at].quantity == role]
    words = [at for at in named if len(key_of(name_and_unit(header[at])[0])) > 1]
    with_unit = [at for at in free if _role_by_unit(header[at]) == role]
    likeliest = words or [at for at in named if at in with_unit or not with_unit]
    if role == "position" and not named:
        # A level's unit is not enough, since a reference or a short may have it too.
        likeliest = with_unit
    likeliest = [at for at in likeliest if at in with_unit] if len(likeliest) > 1 else likeliest
    return likeliest[0] if len(likeliest) == 1 else None


def _numbers(cells: Sequence[str]) -> FloatArray:
    numbers = np.full(len(cells), np.nan)
    for row, cell in enumerate(cells):
        with suppress(InputError):
            numbers[row] = split_number(cell, "")[0]
    return numbers


def _runs_one_way(numbers: FloatArray) -> bool:
    steps = np.diff(numbers[~np.isnan(numbers)])
    return bool((steps >= 0).all() or (steps <= 0).all())


def _shows_a_wave(positions: FloatArray, levels: FloatArray) -> bool:
    both = ~np.isnan(positions + levels)
    return bool(both.any()) and shape_of(Scan(positions[both], levels[both])) is not None


def by_the_numbers(
    block: Block, usable: Sequence[int], places: Mapping[str, int], tell: Tell
) -> tuple[int, int]:
    """Where the names leave one open. Only the first of the `usable` columns need be whole."""
    tried = {*usable[: MOST_COLUMNS_TRIED + 1], *places.values()}
    numbers = {at: _numbers(block.texts(at)) for at in sorted(tried)}
    if pair := _the_only_two(block, numbers, usable, places, tell):
        return pair
    waves = _pairs_with_a_wave(block, numbers, places) if len(usable) <= MOST_COLUMNS_TRIED else []
    listing = f"cannot tell which columns to use: {headings.listed_with_values(block)}."
    if len(waves) != 1:
        raise InputError(f"{listing} Choose with `columns`: the roles are position and level")
    columns = {role: handle_of(block, at) for role, at in zip(ROLES, waves[0], strict=False)}
    headed = roles_of(block.header) | {at: role for role, at in places.items()}
    if tuple(map(headed.get, waves[0])) != ROLES[:2]:
        raise InputError(
            f"{listing} Only one pair shows a standing wave; to read it, give `columns={columns}`"
        )
    names = " and ".join(_called(block, at) for at in waves[0])
    tell(f"The columns {names} were read, because only they show a standing wave.")
    return waves[0]


def _the_only_two(
    block: Block,
    numbers: Mapping[int, FloatArray],
    usable: Sequence[int],
    places: Mapping[str, int],
    tell: Tell,
) -> tuple[int, int] | None:
    """If just two are not the rows' numbers. Their units or their order tell them apart."""
    free = [at for at in usable if at not in places.values()]
    has_counter = len(free) + len(places) == 3 and _is_counter(block, numbers, free[0])
    counter = free.pop(0) if has_counter else None
    if len(free) + len(set(places.values())) != 2 or len(set(places.values())) < len(places):
        return None
    by_unit = [_role_by_unit(block.header[at]) for at in free]
    if len(free) == 2 and (by_unit[0] == "level" or by_unit[1] == "position"):
        free = free if by_unit[0] == by_unit[1] else free[::-1]
    known = dict(places) | dict(zip([r for r in ROLES[:2] if r not in places], free, strict=True))
    position, level = known["position"], known["level"]
    is_plain = "position" in places or _runs_one_way(numbers[position])
    if is_plain or _shows_a_wave(numbers[position], numbers[level]):
        if counter is not None:
            tell(f"The column {_called(block, counter)} was taken for the rows' numbers.")
        return position, level
    if not places and not any(by_unit) and _shows_a_wave(numbers[level], numbers[position]):
        words = f"The positions were taken from the column {_called(block, level)}"
        tell(WarningNote(f"{words}, because only then is there a standing wave."))
        return level, position
    return (position, level) if counter is None else None


def _is_counter(block: Block, numbers: Mapping[int, FloatArray], at: int) -> bool:
    known = numbers[at][~np.isnan(numbers[at])]
    counts = known.size > 2 and known[0] in (0, 1) and bool((np.diff(known) == 1).all())
    return counts and not _role_by_unit(block.header[at])


def _pairs_with_a_wave(
    block: Block, numbers: Mapping[int, FloatArray], places: Mapping[str, int]
) -> list[tuple[int, int]]:
    """A count of the rows serves as the position only if no other column does."""
    counters = {at for at in numbers if _is_counter(block, numbers, at)}
    sure = {role: at for role, at in places.items() if at not in counters}
    pairs = [
        (position, level)
        for position, level in permutations(numbers, 2)
        if (sure.get("position", position), sure.get("level", level)) == (position, level)
        and _shows_a_wave(numbers[position], numbers[level])
    ]
    return [pair for pair in pairs if pair[0] not in counters] or pairs


def _called(block: Block, at: int) -> str:
    return quoted(block.header[at].strip()) if block.header[at].strip() else handle_of(block, at)
