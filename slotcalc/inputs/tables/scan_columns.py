"""Which columns of a table are a scan's position and level, by their names and units."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from slotcalc.core.readings.scan_stops import MIN_POSITIONS
from slotcalc.inputs.files.blocks import Block
from slotcalc.inputs.files.grid import may_be_value
from slotcalc.inputs.files.wanted import Wanted, is_column_number
from slotcalc.inputs.tables import headings, unit_words
from slotcalc.inputs.tables.headings import Headings, key_of, name_and_unit, unit_of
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
# Positions may be filled in far past the last reading, so only the first rows show a column's use.
_FIRST_ROWS = 2 * MIN_POSITIONS


def role_by_unit(heading: str) -> str | None:
    # A meter is more often an instrument than a length.
    if unit_of(heading, length_unit)[0] and not heading.lower().endswith(("meter", "lambda")):
        return "position"
    return "level" if unit_of(heading, level_unit)[0] or unit_words.decibels_in(heading) else None


def roles_of(header: Sequence[str]) -> dict[int, str]:
    """By a heading's name, or else by its unit."""
    known = {at: heading.quantity for at, heading in HEADINGS.find(header).items()}
    found = {at: known.get(at) or role_by_unit(text) for at, text in enumerate(header) if text}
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
    """The columns that are not remarks."""

    def has_numbers(at: int) -> bool:
        cells = [cell.strip() for cell in block.texts(at)[:_FIRST_ROWS]]
        return 2 * sum(map(may_be_value, cells)) > len(cells)

    places = list(filter(has_numbers, range(len(block.header))))
    return places if len(places) > 1 else list(range(len(block.header)))


def by_the_header(block: Block, roles: Mapping[str, str]) -> dict[str, int]:
    """The places of the position and the level, as far as the options and the names show them."""
    places = {role: headings.place_of(block.header, column) for role, column in roles.items()}
    usable = with_numbers(block)
    for role in ROLES[:2]:
        free = [at for at in usable if at not in places.values()]
        if role not in places and len(named := _named(block, role, free)) == 1:
            places[role] = named[0]
    return places


def _named(block: Block, role: str, free: Sequence[int]) -> list[int]:
    """A word wins over a single letter, which may as well name a sample's number."""
    found = HEADINGS.find(block.header)
    named = [at for at in free if at in found and found[at].quantity == role]
    words = [at for at in named if len(key_of(name_and_unit(block.header[at])[0])) > 1]
    if words or role == "level":
        # A level's unit is not enough, since a reference or a short may have it too.
        return words or named
    moving = [at for at in free if len(set(block.texts(at))) > 1]
    with_unit = [at for at in moving if role_by_unit(block.header[at]) == role]
    return (
        [at for at in named if at in with_unit or not counts_rows(block, at)] or with_unit or named
    )


def counts_rows(block: Block, at: int) -> bool:
    """Whether it runs 1, 2, 3 or 0, 1, 2, and has no unit."""
    cells = [cell.strip() for cell in block.texts(at) if may_be_value(cell.strip())]
    counts = any(cells == [str(n + first) for n in range(len(cells))] for first in (0, 1))
    return len(cells) > 2 and counts and not role_by_unit(block.header[at])
