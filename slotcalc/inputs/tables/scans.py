"""A scan of the slot, from a table of position and detector level."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np

from slotcalc.core.checks import InputError, error_context, finite
from slotcalc.core.conversions import METRES, LengthUnit
from slotcalc.core.elementwise import FloatArray
from slotcalc.core.notes import Tell, WarningNote, as_typed
from slotcalc.core.readings.noted import Scan
from slotcalc.inputs.files.blocks import Block
from slotcalc.inputs.files.table import read_table
from slotcalc.inputs.files.text import open_binary, parse_encoding
from slotcalc.inputs.tables import scan_columns
from slotcalc.inputs.tables.headings import Columns, checked_roles
from slotcalc.inputs.tables.scan_columns import ScanColumn
from slotcalc.inputs.values.levels import Level, check_law_of_decibels, parse_level
from slotcalc.inputs.values.numbers import quoted, split_number, unreadable
from slotcalc.inputs.values.readings import MAX_SCAN_POINTS
from slotcalc.inputs.values.units import metres_per


@dataclass(frozen=True, kw_only=True)
class FileOptions:
    """How to read a data file.

    columns: the column of each role, by name or by number from 1.
    unit: of lengths in a file that names none: "mm", "cm", "m" or "in".
    levels: "linear" or "db", where a header does not say.
    worksheet: of a workbook, by name or by number from 1.
    encoding: the code page of text that is neither Unicode nor Windows-1252.
    """

    columns: Columns | None = None
    unit: LengthUnit = "mm"
    levels: Literal["linear", "db"] | None = None
    worksheet: str | int | None = None
    encoding: str | None = None

    def check_file_options(self) -> None:
        if self.unit not in METRES:
            raise InputError(f"`unit` must be one of {', '.join(METRES)}")
        if self.levels not in (None, "linear", "db"):
            raise InputError("`levels` must be linear or db")
        with error_context("`encoding`"):
            parse_encoding(self.encoding or "utf-8")


@dataclass(frozen=True, kw_only=True)
class ScanOptions(FileOptions):
    """How to read a scan's file. Its roles are "position", "level" and "short-level".

    position_scale: the metres in one unit of the position column: a volt, an ohm, a step.
    """

    position_scale: float | None = None


def read_scan(
    path: Path,
    options: ScanOptions,
    law: float | None,
    zero: Level | None,
    tell: Tell,
    of_short: bool = False,
) -> Scan:
    """Positions in metres, and linear levels from the detector's zero."""
    options.check_file_options()
    roles = checked_roles(options.columns, scan_columns.ROLES)
    if of_short and "short-level" in roles:
        roles["level"] = roles["short-level"]
    roles.pop("short-level", None)
    with error_context(as_typed(path)):
        position, level = _columns(path, options, roles, tell)
        _refuse_thousands(position, level)
        return Scan(_positions(position, options, tell), _levels(level, options, law, zero, tell))


def _columns(
    path: Path, options: ScanOptions, roles: dict[str, str], tell: Tell
) -> tuple[ScanColumn, ScanColumn]:
    found: tuple[ScanColumn, ScanColumn] | None = None
    with open_binary(path) as stream:
        wanted = scan_columns.wanted(roles)
        table = read_table(stream, path.name, wanted, tell, options.encoding, options.worksheet)
        if table.kind == "touchstone":
            raise InputError("this is a Touchstone file, not a scan; give it to slotcalc batch")
        for block in table.blocks:
            _refuse_bad_rows(block)
            more = scan_columns.chosen(block, roles)
            found = (found[0].joined(more[0]), found[1].joined(more[1])) if found else more
            if len(found[0].cells) > MAX_SCAN_POINTS:
                raise InputError(f"it is over the limit of {MAX_SCAN_POINTS:,} points")
    if found is None:
        raise InputError("it has a header, but no rows")
    return found


def _refuse_bad_rows(block: Block) -> None:
    for row, problem in block.problems.items():
        raise InputError(f"line {block.lines[row]}: {problem[:200]}")


def _refuse_thousands(position: ScanColumn, level: ScanColumn) -> None:
    """Beside 824, the number 1,125 is as likely to be 1125 as 1.125."""
    for column in (position, level):
        has_hundreds = any(re.fullmatch(r"\s*[-+]?[1-9][0-9]{2}\s*", c) for c in column.cells)
        for mark in ",." if has_hundreds else "":
            grouped = re.compile(rf"\s*[-+]?[1-9][0-9]{{0,2}}[{mark}][0-9]{{3}}\s*").fullmatch
            marked = [cell for cell in column.cells if mark in cell]
            if (
                marked
                and all(map(grouped, marked))
                and any(float(c.replace(",", ".")) < 50 for c in marked)
            ):
                raise InputError(
                    f"{quoted(marked[0])} is ambiguous: its mark may group thousands; "
                    "save the numbers without that mark, or with a fourth decimal"
                )


def _positions(column: ScanColumn, options: ScanOptions, tell: Tell) -> FloatArray:
    if options.position_scale is not None:
        per_unit = finite("`position_scale`", options.position_scale)
        if per_unit <= 0:
            raise InputError("`position_scale` must be above 0; `scale` gives the direction")
    else:
        per_unit = metres_per(column.unit or options.unit) or 0.0
    bare = False

    def metres(cell: str) -> float:
        nonlocal bare
        number, unit = split_number(cell, "a position")
        bare = bare or not unit
        if not unit or options.position_scale is not None:
            return number * per_unit
        if (own := metres_per(unit)) is None:
            raise unreadable(cell, "a length, or `position_scale` for another quantity")
        return number * own

    positions = np.array(column.parsed(metres))
    if bare and column.in_doubt and options.position_scale is None:
        tell(
            WarningNote(
                f"The positions in {quoted(column.heading)} were taken as {options.unit}; "
                "if they are not, give `unit` or `position_scale`."
            )
        )
    return positions


def _levels(
    column: ScanColumn, options: ScanOptions, law: float | None, zero: Level | None, tell: Tell
) -> FloatArray:
    unit = column.unit
    if options.levels and Level(0, unit).in_decibels != (options.levels == "db"):
        unit = "db" if options.levels == "db" else ""
    if column.in_doubt and options.levels is None:
        tell(
            WarningNote(
                f"The levels in {quoted(column.heading)} were taken as linear; "
                "if they are not, give `levels='db'`."
            )
        )
    levels: Sequence[Level] = column.parsed(parse_level)
    units = {level.unit or unit for level in levels}
    if len({Level(0, each).kind for each in units}) > 1:
        raise InputError(f"its levels mix the units {' and '.join(sorted(map(quoted, units)))}")
    first = Level(0, levels[0].unit or unit)
    if first.in_decibels:
        check_law_of_decibels(law)
    offset = 0.0
    if zero and (zero.number or zero.unit):
        with error_context("`zero`"):
            if len(units) > 1 and not zero.unit:
                raise InputError("the levels have several units, so give it its own")
            offset = zero.like(first).linear
    return np.array([Level(each.number, each.unit or unit).linear - offset for each in levels])
