"""A scan of the slot, from a table of position and detector level."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from slotcalc.core.checks import InputError, error_context, finite
from slotcalc.core.elementwise import FloatArray
from slotcalc.core.notes import Tell, WarningNote, as_typed
from slotcalc.core.readings.observations import Scan
from slotcalc.inputs.files.blocks import Block
from slotcalc.inputs.files.options import FileOptions
from slotcalc.inputs.files.table import read_table
from slotcalc.inputs.files.text import open_binary
from slotcalc.inputs.tables import scan_columns
from slotcalc.inputs.tables.headings import checked_roles, level_unit_of_column
from slotcalc.inputs.tables.scan_columns import ScanColumn
from slotcalc.inputs.values.levels import Level, check_law_of_decibels, from_the_zero, parse_level
from slotcalc.inputs.values.numbers import quoted, split_number, unreadable
from slotcalc.inputs.values.readings import MAX_SCAN_POINTS
from slotcalc.inputs.values.units import metres_per

# Read as a decimal, a number under this is less than half of any whole number of three digits in
# its column. Such a jump suggests that its mark groups thousands.
_FAR_UNDER_A_HUNDRED = 50


@dataclass(frozen=True, kw_only=True)
class ScanOptions(FileOptions):
    """How to read a scan's file. Its roles are "position", "level" and "short-level".

    position_scale: the metres in one unit of the position column: a volt, an ohm, a step.
    """

    position_scale: float | None = None

    def metres_per_step(self) -> float | None:
        if self.position_scale is None:
            return None
        if (metres := finite("`position_scale`", self.position_scale)) <= 0:
            raise InputError("`position_scale` must be above 0; `scale` gives the direction")
        return metres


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
    roles = _roles(options, of_short)
    with error_context(as_typed(path)):
        position, level = _columns(path, options, roles, tell)
        _refuse_thousands(position, level)
        positions = _positions(position, options, tell)
        return Scan(positions, _linear(_levels(level, options, tell), law, zero))


def scan_in_memory(scan: Scan, options: ScanOptions, law: float | None, zero: Level | None) -> Scan:
    """The same for bare numbers, whose positions are in metres unless they have a scale."""
    unit = options.level_unit()
    levels = [Level(number, unit) for number in scan.levels.tolist()]
    return Scan(scan.positions * (options.metres_per_step() or 1), _linear(levels, law, zero))


def _roles(options: ScanOptions, of_short: bool) -> dict[str, str]:
    """The columns that were chosen for this scan."""
    chosen = checked_roles(options.unwatched().columns, scan_columns.ROLES)
    if not of_short and chosen.keys() == {"short-level"}:
        return {}
    roles = checked_roles(options.columns, scan_columns.ROLES)
    if (column := roles.pop("short-level", None)) and of_short:
        roles["level"] = column
    return roles


def _columns(
    path: Path, options: ScanOptions, roles: dict[str, str], tell: Tell
) -> tuple[ScanColumn, ScanColumn]:
    found: tuple[ScanColumn, ScanColumn] | None = None
    with open_binary(path) as stream:
        wanted = scan_columns.wanted(roles)
        table = read_table(stream, path.name, wanted, tell, options)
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
                and any(float(c.replace(",", ".")) < _FAR_UNDER_A_HUNDRED for c in marked)
            ):
                raise InputError(
                    f"{quoted(marked[0])} is ambiguous: its mark may group thousands; "
                    "save the numbers without that mark, or with a fourth decimal"
                )


def _positions(column: ScanColumn, options: ScanOptions, tell: Tell) -> FloatArray:
    per_step, bare = options.metres_per_step(), False

    def metres(cell: str) -> float:
        nonlocal bare
        number, unit = split_number(cell, "a position")
        bare = bare or not unit
        if (own := per_step or metres_per(unit or column.unit or options.unit)) is None:
            raise unreadable(cell, "a length, or `position_scale` for another quantity")
        return number * own

    positions = np.array(column.parsed(metres))
    if bare and column.in_doubt and not per_step:
        tell(
            WarningNote(
                f"The positions in {quoted(column.heading)} were taken as {options.unit}; "
                "if they are not, give `unit` or `position_scale`."
            )
        )
    return positions


def _levels(column: ScanColumn, options: ScanOptions, tell: Tell) -> list[Level]:
    levels = column.parsed(parse_level)
    if all(level.unit for level in levels):
        return levels
    if column.in_doubt and not options.is_given("levels"):
        tell(
            WarningNote(
                f"The levels in {quoted(column.heading)} were taken as linear; "
                "if they are not, give `levels='db'`."
            )
        )
    unit = level_unit_of_column(column.heading, column.unit, options, tell)
    return [Level(level.number, level.unit or unit) for level in levels]


def _linear(levels: Sequence[Level], law: float | None, zero: Level | None) -> FloatArray:
    units = {level.unit for level in levels}
    if len({Level(0, each).kind for each in units}) > 1:
        raise InputError(f"its levels mix the units {' and '.join(sorted(map(quoted, units)))}")
    if levels[0].in_decibels:
        check_law_of_decibels(law)
    return np.array(from_the_zero(levels, zero))
