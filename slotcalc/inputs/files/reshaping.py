"""A file's lines cut to a range, or turned so that a table in rows stands in columns."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from slotcalc.core.checks import InputError
from slotcalc.inputs.files import delimited
from slotcalc.inputs.files.blocks import BLOCK_ROWS, Lines
from slotcalc.inputs.files.grid import Grid, is_value
from slotcalc.inputs.files.region import Origin, Region

# A header, its units, and a heading above them.
_MOST_HEADER_LINES = 3


class EmptyRange(InputError):
    """Another worksheet may have cells there."""


def _numbered(texts: Iterator[list[str]], first: int) -> Lines:
    lines = Lines(texts)
    lines.first = first
    return lines


def transposed(grid: Grid, delimiter: str, first_column: int) -> Lines:
    """Each line is a column of the grid, and has that column's number."""
    texts = [delimited.joined(row, delimiter) for row in grid.transposed().rows]
    return _numbered(iter([texts]), first_column + 1)


class _Record(NamedTuple):
    """`is_last` says that the next line has yet to arrive."""

    line: int
    cells: list[str]
    is_last: bool


def _records(lines: Lines, delimiter: str) -> Iterator[_Record]:
    at = 0
    while lines.get(at) is not None:
        cells, after, _ = delimited.record(lines, at, delimiter)
        for line in range(at, after):
            yield _Record(lines.first + line, cells if line == at else [], after == len(lines.held))
        at = after
        if at >= min(len(lines.held), BLOCK_ROWS):
            lines.drop(at)
            at = 0


def cropped(lines: Lines, delimiter: str, region: Region, origin: Origin) -> tuple[Lines, Origin]:
    """The lines of a range, each with its own number.

    A range that has only numbers gets the header that stands above it, or to its left. One that
    starts with its header gets any row of words directly above that.
    """
    left = max(region.left - origin.left, 0)
    stop = None if region.right is None else max(region.right + 1 - origin.left, 0)
    records, header, after_numbers = _records(lines, delimiter), list[list[str]](), False
    last_line = 0
    for first in records:
        own = [cell.strip() for cell in first.cells[left:stop]]
        if first.line >= region.top and any(own):
            break
        if any(map(is_value, own)):
            after_numbers = True
        elif any(own):
            header, after_numbers = [*([] if after_numbers else header), own], False
            last_line = first.line
    else:
        raise EmptyRange(f"its range {region} is empty")
    if region.bottom is not None and first.line > region.bottom:
        raise EmptyRange(f"its range {region} is empty")
    height = math.inf if region.bottom is None else region.bottom - first.line + 1
    if not any(map(is_value, own)):
        header = header[-1:] if last_line == first.line - 1 else []
    elif height < len(own) and not any(map(_is_word, own)) and _is_word(first.cells[left - 1]):
        header, left = [], max(left - 1, 0)
    above = [delimited.joined(cells, delimiter) for cells in header[-_MOST_HEADER_LINES:]]
    inside = _texts(chain([first], records), slice(left, stop), delimiter, region.bottom)
    texts = chain([above + next(inside)], inside)
    return _numbered(texts, first.line - len(above)), Origin(origin.left + left)


def _is_word(cell: str) -> bool:
    return bool(cell.strip()) and not is_value(cell.strip())


def _texts(
    records: Iterator[_Record], columns: slice, delimiter: str, bottom: int | None
) -> Iterator[list[str]]:
    texts: list[str] = []
    for line, cells, is_last in records:
        if bottom is not None and line > bottom:
            break
        texts.append(delimited.joined(cells[columns], delimiter))
        if is_last or len(texts) >= BLOCK_ROWS:
            yield texts
            texts = []
    yield texts
