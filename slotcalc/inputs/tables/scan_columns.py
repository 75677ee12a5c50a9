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
    with_unit = [at for at in free if role_by_unit(header[at]) == role]
    likeliest = words or [at for at in named if at in with_unit or not with_unit]
    if role == "position" and not named:
        # A level's unit is not enough, since a reference or a short may have it too.
        likeliest = with_unit
    likeliest = [at for at in likeliest if at in with_unit] if len(likeliest) > 1 else likeliest
    return likeliest[0] if len(likeliest) == 1 else None
