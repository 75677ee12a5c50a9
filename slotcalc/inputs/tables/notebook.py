"""A row of bench readings, as the arguments of `measure` that it gives."""

from __future__ import annotations

from collections.abc import Mapping

from slotcalc.core.checks import InputError, error_context
from slotcalc.core.notes import as_typed
from slotcalc.inputs.files.blocks import Block
from slotcalc.inputs.tables.headings import Heading
from slotcalc.inputs.tables.load_columns import READINGS
from slotcalc.inputs.values.lengths import parse_length, parse_lengths
from slotcalc.inputs.values.levels import parse_level
from slotcalc.inputs.values.numbers import parse_number, refuse_thousands

_ARGUMENTS = {
    "max": "maximum",
    "min": "minimum",
    "load_minimum": "load_minima",
    "short_minimum": "short_minima",
}


def _value(cell: str, heading: Heading, length_unit: str, level_unit: str) -> object:
    if heading.quantity in ("max", "min"):
        level = parse_level(cell)
        return f"{level.number!r}{level.unit or level_unit or heading.unit}"
    if heading.quantity == "swr_db":
        return parse_number(cell, "a number of decibels", "db")
    unit = heading.unit or length_unit
    if heading.quantity.endswith("minimum") and any(mark in cell.strip() for mark in "/; "):
        return parse_lengths(cell, unit)
    metres = parse_length(cell, unit)
    return (metres,) if heading.quantity.endswith("minimum") else metres


def row_readings(
    block: Block, row: int, known: Mapping[int, Heading], length_unit: str, in_decibels: bool
) -> dict[str, object]:
    """An empty cell gives nothing."""
    arguments: dict[str, object] = {}
    cells = {at: block.text(at, row) for at, each in known.items() if each.quantity in READINGS}
    levels = [cell for at, cell in cells.items() if known[at].quantity in ("max", "min")]
    for at, cell in cells.items():
        if cell.strip():
            name = _ARGUMENTS.get(known[at].quantity, known[at].quantity)
            with error_context(as_typed(block.header[at].strip())):
                if name in arguments:
                    raise InputError("an earlier column gives the same reading; keep one")
                if name == "maximum" and not any(
                    mark in "".join(levels).replace(cell, "", 1) for mark in ",."
                ):
                    refuse_thousands(cell, parse_level(cell).number, ",")
                arguments[name] = _value(cell, known[at], length_unit, "db" if in_decibels else "")
    return arguments
