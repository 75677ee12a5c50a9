"""The units of a header, where instruments write them in a row below it or in comments."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from itertools import zip_longest

from slotcalc.core.results.rows import is_numeric
from slotcalc.inputs.values.units import frequency_unit, level_unit, metres_per

# A lone unit must be one that could not as well be a name or a missing value.
_PLAIN_UNIT = re.compile(
    r"[kmg]?hz|db\w{0,2}|%|[mc]m|[mu\u00b5][va]|volts?|[(\[](?:[mv]|in)[)\]]", re.IGNORECASE
)
_NO_UNIT = re.compile(r"\s*([(\[]?[-\u2013\u2014]+[)\]]?)?\s*")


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


def has_only_units(cells: list[str]) -> bool:
    units = _units_among(cells)
    return all(at in units or _bare(c).lower() in ("", "deg", "°") for at, c in enumerate(cells))


def with_units(
    names: list[str], below: list[str], recognise: Callable[[list[str]], int]
) -> list[str] | None:
    """The names with their units joined on, or None if the row below is no row of units."""
    if len(names) > 1 and any(below) and all(map(_NO_UNIT.fullmatch, below)):
        return names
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
    header = [
        name
        if is_numeric(unit) or unit.lower() in ("", *re.findall(r"[^\W_]+|%", name.lower()))
        else f"{name} [{unit}]"
        for name, unit in zip_longest(names, map(_bare, below), fillvalue="")
    ]
    return None if 0 < recognise(names) == recognise(others) >= recognise(header) else header


def declared_header(comments: Sequence[str]) -> list[str]:
    """The header that a hand-held analyser declares above its rows, or an empty one.

    >>> declared_header(["! DATA Freq,S11", "! FREQ UNIT Hz", "! DATA UNIT dB"])
    ['Freq [Hz]', 'S11 [dB]']
    """
    declared = {
        found[1].upper(): found[2].strip(" ,;\t")
        for text in comments
        if (found := re.fullmatch(r'"?!\s*(FREQ UNIT|DATA UNIT|DATA)\s+(.*)', text, re.IGNORECASE))
    }
    names = re.split(r"\s*[,;\t]\s*", declared["DATA"]) if "DATA" in declared else []
    units = [declared.get("FREQ UNIT"), *[declared.get("DATA UNIT")] * len(names)]
    return [
        f"{name} [{unit}]" if unit and unit.lower() != name.lower() else name
        for name, unit in zip(names, units, strict=False)
    ]
