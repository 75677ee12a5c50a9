"""A row of bench readings, as the arguments of `measure` that it gives."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from slotcalc.core.checks import InputError, error_context
from slotcalc.core.elementwise import FloatArray, plain
from slotcalc.core.notes import Tell, as_typed
from slotcalc.core.results.rows import as_text
from slotcalc.inputs.files.blocks import Block
from slotcalc.inputs.files.options import FileOptions
from slotcalc.inputs.tables.headings import Heading, level_unit_of_column
from slotcalc.inputs.tables.load_columns import READINGS
from slotcalc.inputs.values.lengths import parse_length, parse_lengths
from slotcalc.inputs.values.level_lists import parse_levels, split_levels
from slotcalc.inputs.values.levels import parse_level
from slotcalc.inputs.values.numbers import parse_number, refuse_thousands
from slotcalc.inputs.values.readings import checked_number

# The argument of `measure` that a column gives, where it has another name.
_ARGUMENTS = {
    "max": "maximum",
    "min": "minimum",
    "load_minimum": "load_minima",
    "short_minimum": "short_minima",
}


def _value(cell: str, name: str, heading: Heading, options: FileOptions, tell: Tell) -> object:
    if heading.quantity in ("max", "min"):
        # A unit at the end serves one level, or all of its repeats.
        has_unit = parse_levels(cell)[0].unit
        unit = "" if has_unit else level_unit_of_column(name, heading.unit, options, tell)
        # The two scales that are no units are applied as they are to typed levels.
        return cell.strip() + ("" if unit in ("db-down", "swr") else unit)
    if heading.quantity == "swr_db":
        return parse_number(cell, "a number of decibels", "db")
    unit = heading.unit or options.unit
    if heading.quantity.endswith("minimum") and any(mark in cell.strip() for mark in "/; "):
        return parse_lengths(cell, unit)
    metres = parse_length(cell, unit)
    return (metres,) if heading.quantity.endswith("minimum") else metres


def _text(block: Block, column: int, row: int, heading: Heading) -> str:
    """A record, or a line of JSON, may give the repeats of a level as a sequence."""
    cell = block.columns[column][row]
    if isinstance(cell, np.ndarray):
        cell = cell.tolist()
    if heading.quantity in ("max", "min") and isinstance(cell, list | tuple):
        return "; ".join(as_text(plain(each)) for each in cell)
    return block.text(column, row)


def row_readings(
    block: Block, row: int, known: Mapping[int, Heading], options: FileOptions, tell: Tell
) -> dict[str, object]:
    """An empty cell gives nothing."""
    arguments: dict[str, object] = {}
    cells = {
        at: _text(block, at, row, each) for at, each in known.items() if each.quantity in READINGS
    }
    levels = [cell for at, cell in cells.items() if known[at].quantity in ("max", "min")]
    for at, cell in cells.items():
        if cell.strip():
            name = _ARGUMENTS.get(known[at].quantity, known[at].quantity)
            with error_context(as_typed(column := block.header[at].strip())):
                if name in arguments:
                    raise InputError("an earlier column gives the same reading; keep one")
                if name == "maximum" and not any(
                    mark in "".join(levels).replace(cell, "", 1) for mark in ",."
                ):
                    for each in split_levels(cell):
                        refuse_thousands(each, parse_level(each).number, ",")
                arguments[name] = _value(cell, column, known[at], options, tell)
    return arguments


def readings_present(block: Block, known: Mapping[int, Heading]) -> list[str]:
    """The arguments that some row of the block gives."""
    return [
        _ARGUMENTS.get(heading.quantity, heading.quantity)
        for at, heading in known.items()
        if heading.quantity in READINGS and any(map(str.strip, block.texts(at)))
    ]


def rows_with_readings(block: Block, known: Mapping[int, Heading], rows: list[int]) -> list[int]:
    """Those of the rows that give the size of a reading. A width may be that of anything."""
    places = [at for at, each in known.items() if each.quantity in ("max", "min", "swr_db")]
    return [row for row in rows if any(block.text(at, row).strip() for at in places)]


def wavelengths_of(
    block: Block,
    rows: Sequence[int],
    known: Mapping[int, Heading],
    options: FileOptions,
    problems: dict[int, str],
) -> FloatArray:
    """nan for a row that gives none. One that cannot be read goes into `problems`."""
    columns = {at: each for at, each in known.items() if each.quantity == "wavelength"}
    found = np.full(len(rows), np.nan)
    for place, row in enumerate(rows) if columns else ():
        try:
            if own := row_readings(block, row, columns, options, lambda note: None):
                found[place] = checked_number("wavelength", own["wavelength"])
        except InputError as problem:
            problems.setdefault(row, str(problem))
    return found
