"""A scan of the slot, from a table of position and detector level."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import BinaryIO, NamedTuple

import numpy as np

from slotcalc.core.checks import InputError, error_context
from slotcalc.core.conversions import Wavelengths
from slotcalc.core.elementwise import FloatArray
from slotcalc.core.notes import Tell
from slotcalc.core.readings.observations import Scan
from slotcalc.inputs.files.remarks import Remark
from slotcalc.inputs.files.table import read_table
from slotcalc.inputs.tables import scan_columns, scan_units
from slotcalc.inputs.tables.headings import checked_roles
from slotcalc.inputs.tables.level_meaning import Meaning, Said, meaning_of
from slotcalc.inputs.tables.repeated_scans import blocks_agree
from slotcalc.inputs.tables.scan_options import ScanOptions
from slotcalc.inputs.tables.scan_rows import ScanColumn, scan_cells
from slotcalc.inputs.tables.unit_words import speaks_of_a_log_detector
from slotcalc.inputs.values.lengths import length_of
from slotcalc.inputs.values.levels import Level, from_the_zero, kind_of_unit, parse_level
from slotcalc.inputs.values.numbers import quoted, split_number, unreadable

# Read as a decimal, a number under this is less than half of any whole number of three digits in
# its column. Such a jump suggests that its mark groups thousands.
_FAR_UNDER_A_HUNDRED = 50


class WrittenScan(NamedTuple):
    """Its positions are in metres, or else `in_wavelengths`. Its levels are as written."""

    positions: FloatArray
    in_wavelengths: bool
    levels: Sequence[Level]
    said: Said
    heading: str = ""
    allows_a_verdict: bool = True

    @property
    def numbers(self) -> FloatArray:
        return np.array([each.number for each in self.levels])

    def meaning(self, law: float | None, zero: Level | None) -> Meaning:
        """Levels in volts and millivolts are brought to one unit first."""
        if not self.levels[0].unit or self.levels[0].in_decibels:
            numbers = self.numbers
            offset = zero.number if zero and not zero.unit else 0.0
        else:
            per_unit = Level(1, self.levels[0].unit).linear
            numbers, offset = np.array(from_the_zero(self.levels, zero)) / per_unit, 0.0
        meaning = meaning_of(Scan(self.positions, numbers), self.said, law, offset)
        return meaning if self.allows_a_verdict else meaning._replace(bars_a_verdict=True)

    def linear(self, meaning: Meaning, zero: Level | None) -> FloatArray:
        """From the detector's zero."""
        levels = self.levels
        if kind_of_unit(levels[0].unit) != meaning.kind:
            unit = "" if meaning.kind == "linear" else meaning.kind
            levels = [Level(each.number, unit) for each in levels]
        return np.array(from_the_zero(levels, zero))


def read_scan(
    stream: BinaryIO, file_name: str, options: ScanOptions, tell: Tell, of_short: bool = False
) -> WrittenScan:
    options.check_file_options()
    roles = _roles(options, of_short)
    table = read_table(stream, file_name, scan_columns.wanted(roles), tell, options)
    if table.kind == "touchstone":
        raise InputError("this is a Touchstone file, not a scan; give it to slotcalc batch")
    position, level, is_sure = scan_cells(table, roles, tell)
    _refuse_thousands(position, level)
    positions, in_wavelengths = _positions(position, table.context.remarks(), options, tell)
    levels, said = _levels(level, table.context.remarks(), options, tell)
    by_rows = table.left_out is not None and table.left_out.origin.by_rows
    agree = blocks_agree(positions, levels, level.line_numbers, by_rows, tell)
    texts = [level.heading, level.above, *(each.text for each in table.context.remarks())]
    if said.kind == "linear" and said.by != "option" and speaks_of_a_log_detector(texts, tell):
        is_sure = False
    return WrittenScan(positions, in_wavelengths, levels, said, level.heading, is_sure and agree)


def scan_in_memory(scan: Scan, options: ScanOptions) -> WrittenScan:
    """The same for bare numbers, whose positions are in metres unless they have a scale."""
    unit, step = options.level_unit(), options.length_of_a_step() or 1.0
    said = Said(kind_of_unit(unit), "option" if options.is_given("levels") else "nothing")
    levels = [Level(number, unit) for number in scan.levels.tolist()]
    return WrittenScan(scan.positions * step, isinstance(step, Wavelengths), levels, said)


def _roles(options: ScanOptions, of_short: bool) -> dict[str, str]:
    """The columns that were chosen for this scan."""
    chosen = checked_roles(options.unwatched().columns, scan_columns.ROLES)
    if not of_short and all(role.startswith("short-") for role in chosen):
        return {}
    chosen = checked_roles(options.columns, scan_columns.ROLES)
    of_any = {role: column for role, column in chosen.items() if not role.startswith("short-")}
    own = {role.removeprefix("short-"): chosen[role] for role in chosen.keys() - of_any.keys()}
    return of_any | own if of_short else of_any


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
                    f"{quoted(marked[0])} is ambiguous: its comma or point may group thousands; "
                    "save the numbers without that mark, or with a fourth decimal"
                )


def _positions(
    column: ScanColumn, remarks: Sequence[Remark], options: ScanOptions, tell: Tell
) -> tuple[FloatArray, bool]:
    """And whether they are in wavelengths."""
    per_step = options.length_of_a_step()
    written = column.parsed(lambda cell: split_number(cell, "a position"))
    needs_unit = not per_step and not all(unit for _, unit in written)
    if_bare = scan_units.position_unit(column, remarks, options, tell) if needs_unit else ""
    steps: dict[str, float] = {}
    for row, (_, unit) in enumerate(written):
        if unit not in steps:
            if (step := per_step or length_of(unit or if_bare)) is None:
                with error_context(f"line {column.line_numbers[row]}"):
                    wanted = "a length, or `position_scale` for another quantity"
                    raise unreadable(column.cells[row], wanted)
            steps[unit] = step
    in_wavelengths = {isinstance(each, Wavelengths) for each in steps.values()}
    if len(in_wavelengths) > 1:
        raise InputError("some of its positions are in wavelengths, and some are not")
    return np.array([n * steps[unit] for n, unit in written]), in_wavelengths.pop()


def _levels(
    column: ScanColumn, remarks: Sequence[Remark], options: ScanOptions, tell: Tell
) -> tuple[list[Level], Said]:
    levels = column.parsed(parse_level)
    if all(level.unit for level in levels):
        levels = [Level(each.number, options.unit_in_force(each.unit)) for each in levels]
        said = scan_units.said_by_unit(levels[0].unit, column.heading)
    else:
        unit, said = scan_units.level_unit(column, remarks, options, tell)
        levels = [Level(n, options.unit_in_force(own) if own else unit) for n, own in levels]
    units = {level.unit for level in levels}
    if len({Level(0, each).kind for each in units}) > 1:
        raise InputError(f"its levels mix the units {' and '.join(sorted(map(quoted, units)))}")
    return levels, said
