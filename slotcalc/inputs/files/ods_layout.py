"""How far each worksheet of an ods workbook reaches, and which of its cells are merged.

python-calamine gives no merged cells for this format. It also lays out every worksheet as it opens
the file, so the size must be known before.
"""

from __future__ import annotations

import re
from typing import NamedTuple

from slotcalc.inputs.files.merged_cells import Merge

_SHEET = re.compile(rb"<table:table[\s>]")
_ROW = re.compile(rb"<table:table-row(?![\w-])")
_ROW_END = b"</table:table-row>"
_CELL = re.compile(rb"<table:(?:covered-)?table-cell(?![\w-])([^<>]*)>")
_SHORTEST_CELL = len(b"<table:table-cell/>")
_NUMBER = rb"""\s*=\s*["']([0-9]{1,12})"""
_COUNT = re.compile(rb"table:number-((?:rows|columns)-\w+)" + _NUMBER)
_REPEATED_ROW = re.compile(rb"-rows-repeated" + _NUMBER)
# LibreOffice ends each row with one empty cell, which is repeated up to the sheet's last column.
_FILLS_THE_ROW = rb'(?<=<table:table-cell table:number-columns-repeated)="[0-9]+"/>' + _ROW_END
_REPEATED_CELL = re.compile(rb"-columns-repeated(?!" + _FILLS_THE_ROW + rb")" + _NUMBER)


class OdsLayout(NamedTuple):
    """`rows` and `columns` reach from A1 to the last cell that has a value."""

    rows: int
    columns: int
    merges: list[Merge]


def worksheets_in(content: bytes) -> list[bytes]:
    """Of content.xml, in order."""
    return _SHEET.split(content)[1:]


def most_cells(sheet: bytes) -> int:
    """A quick upper bound on rows times columns, which spares most worksheets `layout_of`."""
    used = _through_the_row_of_last(b"office:value", sheet)
    longest_row = max(map(len, used.split(_ROW_END)))
    rows = used.count(b"<table:table-row") + sum(map(int, _REPEATED_ROW.findall(used)))
    longest_repeat = max(map(int, _REPEATED_CELL.findall(used)), default=1)
    return rows * (longest_row // _SHORTEST_CELL) * longest_repeat


def merges_of(sheet: bytes) -> list[Merge]:
    return layout_of(_through_the_row_of_last(b"-spanned", sheet)).merges


def layout_of(sheet: bytes) -> OdsLayout:
    row = rows = columns = 0
    merges: list[Merge] = []
    for text in _ROW.split(sheet)[1:]:
        own, _, cells = text.partition(b">")
        repeats = _counts(own).get(b"rows-repeated", 1)
        if (last := cells.rfind(b"office:value")) >= 0:
            width = _width(cells[: cells.find(b">", last) + 1], row, merges)
            rows, columns = row + repeats, max(columns, width)
        row += repeats
    return OdsLayout(rows, columns, merges)


def _through_the_row_of_last(mark: bytes, sheet: bytes) -> bytes:
    if (last := sheet.rfind(mark)) < 0:
        return b""
    end = sheet.find(_ROW_END, last)
    return sheet if end < 0 else sheet[: end + len(_ROW_END)]


def _counts(attributes: bytes) -> dict[bytes, int]:
    return {key: int(number) for key, number in _COUNT.findall(attributes)}


def _width(cells: bytes, row: int, merges: list[Merge]) -> int:
    """Of a row's cells. Those that are merged are added to `merges`."""
    if b"number-" not in cells:
        return cells.count(b"<table:table-cell") + cells.count(b"<table:covered-table-cell")
    column = 0
    for counts in map(_counts, _CELL.findall(cells)):
        down, across = counts.get(b"rows-spanned", 1), counts.get(b"columns-spanned", 1)
        if down * across > 1:
            merges.append(((row, column), (row + down - 1, column + across - 1)))
        column += counts.get(b"columns-repeated", 1)
    return column
