"""A row of units under the header, as instruments write it."""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import zip_longest

from slotcalc.core.results.rows import is_numeric
from slotcalc.inputs.values.units import frequency_unit, level_unit, metres_per

# A lone unit must be one that could not as well be a name or a missing value.
_PLAIN_UNIT = re.compile(
    r"[kmg]?hz|db\w{0,2}|%|[mc]m|[mu\u00b5][va]|volts?|[(\[](?:[mv]|in)[)\]]", re.IGNORECASE
)


def _bare(cell: str) -> str:
    return cell.strip().strip("()[]-")


def _units_among(cells: list[str]) -> set[int]:
    return {
        at
        for at, unit in enumerate(map(_bare, cells))
        if frequency_unit(unit) or level_unit(unit) or metres_per(unit) or unit.lower() == "ohm"
    }


def is_units_row(cells: list[str]) -> bool:
    """Two units or more. An oscilloscope adds its settings, as numbers, after them."""
    units = _units_among(cells)
    return len(units) > 1 and not re.search(r"\d", "".join(cells[: max(units) + 1]))


def with_units(
    names: list[str], below: list[str], recognise: Callable[[list[str]], int]
) -> list[str] | None:
    """The names with their units joined on, or None if the row below is no row of units."""
    plain = {
        at
        for at, cell in enumerate(below)
        if _PLAIN_UNIT.fullmatch(cell.strip()) or _PLAIN_UNIT.fullmatch(_bare(cell))
    }
    has_digits = bool(re.search(r"\d", "".join(below)))
    several = is_units_row(below)
    if len(below) > len(names) or not (several or (plain and not has_digits)):
        return None
    # A unit only in columns that pass through, such as one named "unit", is a row's own text.
    marked = plain | _units_among(below) if several else plain
    others = ["" if at in marked else name for at, name in enumerate(names)]
    if 0 < recognise(names) == recognise(others):
        return None
    return [
        name
        if is_numeric(unit) or unit.lower() in ("", *re.findall(r"[^\W_]+|%", name.lower()))
        else f"{name} [{unit}]"
        for name, unit in zip_longest(names, map(_bare, below), fillvalue="")
    ]
