"""The cells of a scan: its two columns, without the rows past its last reading."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple, TypeVar

from slotcalc.core.checks import InputError
from slotcalc.core.notes import Tell, WarningNote
from slotcalc.inputs.files import delimited
from slotcalc.inputs.files.blocks import Block
from slotcalc.inputs.files.grid import may_be_value
from slotcalc.inputs.files.left_out import joined_text
from slotcalc.inputs.files.table import Table
from slotcalc.inputs.tables import scan_columns, scan_pairs
from slotcalc.inputs.tables.unit_words import heading_above
from slotcalc.inputs.values.numbers import quoted
from slotcalc.inputs.values.readings import MAX_SCAN_POINTS

Parsed = TypeVar("Parsed")


class ScanColumn(NamedTuple):
    """`above` is the heading of a group of columns that stands over its own."""

    heading: str
    above: str
    cells: Sequence[str]
    line_numbers: Sequence[int]

    def parsed(self, parse: Callable[[str], Parsed]) -> list[Parsed]:
        values: list[Parsed] = []
        try:
            for cell in self.cells:
                values.append(parse(cell))
        except InputError as problem:
            raise InputError(f"line {self.line_numbers[len(values)]}: {problem}") from None
        return values


class ScanCells(NamedTuple):
    """`is_sure` says that no other column has a better claim to be the level."""

    position: ScanColumn
    level: ScanColumn
    is_sure: bool


def scan_cells(table: Table, roles: Mapping[str, str], tell: Tell) -> ScanCells:
    first = next(table.blocks, None)
    if first is None:
        raise InputError("it has a header, but no rows")
    if len(first.header) < 2:
        _refuse_bad_rows(first, len(first.lines))
    places, usable = scan_columns.by_the_header(first, roles), scan_columns.with_numbers(first)
    is_decided = len(set(places.values())) == 2
    tried = [] if is_decided else usable[: scan_pairs.MOST_COLUMNS_TRIED + 1]
    block = _whole(first, table.blocks, {*places.values(), *tried})
    if is_decided:
        position, level = places["position"], places["level"]
    else:
        _refuse_bad_rows(block, 1)
        position, level = scan_pairs.by_the_numbers(block, usable, places, tell)
    count = _up_to_the_last_reading(block, position, level, tell)
    _refuse_bad_rows(block, count)

    def column(at: int, alike: set[int]) -> ScanColumn:
        above = heading_above(table.context.above, at, alike)
        cells = block.texts(at)[:count]
        return ScanColumn(block.header[at].strip(), above, cells, block.lines[:count])

    is_sure = "level" in roles or scan_pairs.is_the_only_level(first, usable, position, level, tell)
    return ScanCells(
        column(position, set()), column(level, set(range(position + 1, level))), is_sure
    )


def _whole(first: Block, others: Iterator[Block], places: set[int]) -> Block:
    """All the rows of these columns. The other columns keep only their first cells."""
    columns = [[] if at in places else list(first.texts(at)) for at in range(len(first.header))]
    lines, problems = list[int](), dict[int, str]()
    for block in chain([first], others):
        for at in places:
            name = first.header[at]
            if block.header != first.header and name not in block.header:
                _refuse_bad_rows(block, len(block.lines))
                raise InputError(f"line {block.lines[0]}: the records change their keys")
            columns[at] += block.texts(
                at if block.header == first.header else block.header.index(name)
            )
        problems |= {len(lines) + row: problem for row, problem in block.problems.items()}
        lines += block.lines
        if len(lines) > MAX_SCAN_POINTS:
            raise InputError(f"it is over the limit of {MAX_SCAN_POINTS:,} points")
    return replace(first, columns=[*columns], lines=lines, problems=problems, typed=False)


def _refuse_bad_rows(block: Block, count: int) -> None:
    for row, problem in block.problems.items():
        if row < count:
            raise InputError(f"line {block.lines[row]}: {problem[:200]}")


def _up_to_the_last_reading(block: Block, position: int, level: int, tell: Tell) -> int:
    """Below it there may be positions that were never read, their formulas, and remarks."""
    cells = zip(block.texts(position), block.texts(level), strict=True)
    rows = [(at.strip(), reading.strip()) for at, reading in cells]
    count = len(rows)
    while count > 1 and _is_past_the_end(*rows[count - 1], level < position):
        count -= 1
    if left := [row for row in rows[count:] if joined_text(row)]:
        words = (
            f"What stands below the last reading was left out, from line {block.lines[count]} on"
        )
        words += f": {quoted(joined_text(left[0]))}."
        # A level with no position, or an error in the place of one, may be a lost reading.
        is_lost = any(not at or delimited.is_error(cell) for at, cell in left)
        tell(WarningNote(words) if is_lost else words)
    return count


def _is_past_the_end(position: str, level: str, level_is_first: bool) -> bool:
    """A word in the first cell labels its row. One in the second stands for a lost reading."""
    is_label = level_is_first and not may_be_value(level)
    is_unread = not level.strip("-") or delimited.is_error(level)
    return is_label or is_unread or not may_be_value(position)
