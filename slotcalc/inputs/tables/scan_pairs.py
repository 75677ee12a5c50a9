"""Which two columns are a scan, where the header leaves that open and only the numbers show it."""

from __future__ import annotations

import re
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
from slotcalc.inputs.tables import headings
from slotcalc.inputs.tables.headings import handle_of
from slotcalc.inputs.tables.scan_columns import ROLES, counts_rows, role_by_unit, roles_of
from slotcalc.inputs.tables.unit_words import decibels_in
from slotcalc.inputs.tables.worked_out import has_two_signs, is_worked_out
from slotcalc.inputs.values.numbers import quoted, split_number

# Every pair of so many columns can be tried for a standing wave in a fraction of a second.
MOST_COLUMNS_TRIED = 5
# The same levels in another unit have a pattern that is as deep, to well within this factor.
_DEEPER = 1.05
# Squared, they are under twice as deep. So a column that is deeper still is not made from them.
_FAR_DEEPER = 2.1
_OF_NO_LOAD = re.compile(r"short|kurzschl|corto|\bк\.?з\b|短路|phase|angle|\bdeg|°", re.IGNORECASE)


def _numbers(cells: Sequence[str]) -> FloatArray:
    numbers = np.full(len(cells), np.nan)
    for row, cell in enumerate(cells):
        with suppress(InputError):
            numbers[row] = split_number(cell, "")[0]
    return numbers


def _runs_one_way(numbers: FloatArray) -> bool:
    steps = np.diff(numbers[~np.isnan(numbers)])
    return bool((steps >= 0).all() or (steps <= 0).all())


def _depth(positions: FloatArray, levels: FloatArray) -> float:
    """The swing of a standing wave over its peak, or 0 if there is none."""
    both = ~np.isnan(positions + levels)
    shape = shape_of(Scan(positions[both], levels[both])) if both.any() else None
    return (shape.highest - shape.lowest) / max(shape.highest, -shape.lowest) if shape else 0.0


def _shows_a_wave(positions: FloatArray, levels: FloatArray) -> bool:
    return _depth(positions, levels) > 0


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
    headed = roles_of(block.header) | {at: role for role, at in places.items()}
    # A column of levels that shows no wave may be a match, and the one that is wanted.
    as_levels = {at for at in usable if headed.get(at) == "level" and len(set(block.texts(at))) > 1}
    if len(waves) != 1 or as_levels - set(waves[0]):
        raise InputError(f"{listing} Choose with `columns`: the roles are position and level")
    columns = {role: handle_of(block, at) for role, at in zip(ROLES, waves[0], strict=False)}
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
    has_counter = len(free) + len(places) == 3 and counts_rows(block, free[0])
    counter = free.pop(0) if has_counter else None
    if len(free) + len(set(places.values())) != 2 or len(set(places.values())) < len(places):
        return None
    by_unit = [role_by_unit(block.header[at]) for at in free]
    if len(free) == 2 and (by_unit[0] == "level" or by_unit[1] == "position"):
        free = free if by_unit[0] == by_unit[1] else free[::-1]
    known = dict(places) | dict(zip([r for r in ROLES[:2] if r not in places], free, strict=True))
    position, level = known["position"], known["level"]
    if counts_rows(block, level) and len(block.lines) >= MIN_POSITIONS:
        return None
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


def _pairs_with_a_wave(
    block: Block, numbers: Mapping[int, FloatArray], places: Mapping[str, int]
) -> list[tuple[int, int]]:
    """A count of the rows serves as the position only if no other column does."""
    counters = {at for at in numbers if counts_rows(block, at)}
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


def _both(block: Block, *places: int) -> FloatArray:
    """The columns, in the rows where each has a number."""
    columns = np.array([_numbers(block.texts(at)) for at in places])
    return np.asarray(columns[:, ~np.isnan(columns).any(axis=0)])


def _depth_of_column(block: Block, positions: FloatArray, at: int, decibels: float) -> float:
    """`decibels` is how many of them make a factor of ten, if the column is in dB."""
    levels = _numbers(block.texts(at))
    if (decibels_in(block.header[at]) or has_two_signs(levels)) and not np.isnan(levels).all():
        levels = 10 ** ((levels - np.nanmax(levels)) / decibels)
    return _depth(positions, levels)


def is_the_only_level(
    block: Block, usable: Sequence[int], position: int, level: int, tell: Tell
) -> bool:
    """A column that was picked by its name may be a setting, or be worked out from another.

    Decibels may be of a voltage or of a power. They are taken so that a mere change of unit
    raises no alarm.
    """
    others = [at for at in usable[:MOST_COLUMNS_TRIED] if at not in (position, level)]
    others = [at for at in others if not _OF_NO_LOAD.search(block.header[at])]
    if not others:
        return True
    positions, roles = _numbers(block.texts(position)), roles_of(block.header)
    own = _depth_of_column(block, positions, level, 10)
    for at in others:
        is_a_level = roles.get(at) == "level"
        if own and is_worked_out(block.header[at], _both(block, at, level), own, is_a_level):
            continue
        both_in_decibels = decibels_in(block.header[at]) and decibels_in(block.header[level])
        depth = _depth_of_column(block, positions, at, 10 if both_in_decibels else 20)
        if depth > (_DEEPER if is_a_level else _FAR_DEEPER) * own:
            tell(
                WarningNote(
                    f"The levels were read from {_called(block, level)}, but {_called(block, at)} "
                    "has a deeper standing wave, so there is no verdict. Choose with `columns`."
                )
            )
            return False
    return True
