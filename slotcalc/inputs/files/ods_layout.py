"""How far each worksheet of an ods workbook reaches, and which of its cells are merged.

python-calamine gives no merged cells for this format. It also lays out every worksheet as it opens
the file, so the size must be known before.

A rare word is sought with `rfind`, which passes over this markup twice as fast as a pattern does.
"""

from __future__ import annotations

import re
from itertools import pairwise
from typing import NamedTuple

from slotcalc.inputs.files.merged_cells import Merge

_SHEET = re.compile(rb"<table:table\s")
_ROW = re.compile(rb"<table:table-row(?![\w-])")
_ROW_END = b"</table:table-row>"
_CELL = re.compile(rb"<table:(?:covered-)?table-cell(?![\w-])([^<>]*)>")
_SHORTEST_CELL = len(b"<table:table-cell/>")
_NUMBER = rb"""\s*=\s*["']([0-9]{1,12})"""
_COUNT = re.compile(rb"table:number-((?:rows|columns)-\w+)" + _NUMBER)
_REPEATED_ROW = re.compile(rb"-rows-repeated" + _NUMBER)
# LibreOffice ends each row with one empty cell, which is repeated up to the sheet's last column.
_FILLS_THE_ROW = rb'(?<=<table:table-cell table:number-columns-repeated)="[0-9]+"/>' + _ROW_END
# These start within "columns", since a pattern is sought faster if its first letter is rare.
_REPEATED_CELL = re.compile(rb"mns-repeated(?!" + _FILLS_THE_ROW + rb")" + _NUMBER)
_FAR_REPEATED_CELL = re.compile(rb"""mns-repeated(?=[\s="']+[0-9]{3})(?!%b)""" % _FILLS_THE_ROW)
_COLUMN = re.compile(rb"<table:table-column(?![\w-])([^<>]*)>")


class OdsLayout(NamedTuple):
    """`rows` and `columns` reach from A1 to the last cell that has a value."""

    rows: int
    columns: int
    merges: list[Merge]


class Worksheet(NamedTuple):
    """A part of content.xml. That can be tens of megabytes, so it is searched and not copied."""

    content: bytes
    start: int
    end: int

    def text(self) -> bytes:
        return self.content[self.start : self.end]

    def through_the_row_of_last(self, mark: bytes) -> Worksheet:
        if (last := self.content.rfind(mark, self.start, self.end)) < 0:
            return self._replace(end=self.start)
        end = self.content.find(_ROW_END, last, self.end)
        return self if end < 0 else self._replace(end=end + len(_ROW_END))


def worksheets_in(content: bytes) -> list[Worksheet]:
    """Like the library, this passes over a table that has no name."""
    starts, tag = [len(content)], len(content)
    while (name := content.rfind(b"table:name", 0, tag)) >= 0:
        tag = max(content.rfind(b"<", 0, name), 0)
        if _SHEET.match(content, tag):
            starts.append(tag)
    return [Worksheet(content, *ends) for ends in pairwise(reversed(starts))]


def surely_fits(sheet: Worksheet, most_cells: int) -> bool:
    """A quick test of rows times columns, which spares most worksheets `layout_of`.

    A spreadsheet program declares its columns, which is believed unless a row leaps a hundred of
    them. One that declares every column, or none, mostly has rows too short to be too wide.
    """
    content, start, end = used = sheet.through_the_row_of_last(b"office:value")
    rows = content.count(b"<table:table-row", start, end)
    with_repeats = used.through_the_row_of_last(b"number-rows-repeated")
    rows += sum(map(int, _REPEATED_ROW.findall(*with_repeats)))
    most_columns = most_cells // max(rows, 1)
    is_declared = 0 < _declared_columns(sheet) <= most_columns
    with_repeats = used.through_the_row_of_last(b"number-columns-repeated")
    if is_declared and not _FAR_REPEATED_CELL.search(*with_repeats):
        return True
    is_short = _has_short_rows(used, most_columns * _SHORTEST_CELL)
    if is_short and not _REPEATED_CELL.search(*with_repeats):
        return True
    return _has_few_cells(used, most_columns)


def _has_short_rows(sheet: Worksheet, most_bytes: int) -> bool:
    content, start, end = sheet
    while 0 <= start < end - most_bytes:
        start = content.rfind(_ROW_END, start + 1, start + most_bytes)
    return start >= 0


def _has_few_cells(sheet: Worksheet, most_columns: int) -> bool:
    """Several rows are taken at a time: if their cells would fit into one row, each row does."""
    content, start, end = sheet
    while start < end:
        stop = content.find(_ROW_END, start + most_columns * _SHORTEST_CELL, end)
        stop = end if stop < 0 else stop + len(_ROW_END)
        cells = content.count(b"table-cell", start, stop)
        if cells + sum(map(int, _REPEATED_CELL.findall(content, start, stop))) > most_columns:
            return False
        start = stop
    return True


def _declared_columns(sheet: Worksheet) -> int:
    first_row = _ROW.search(*sheet)
    columns = _COLUMN.findall(sheet.content, sheet.start, first_row.start()) if first_row else []
    return sum(_counts(each).get(b"columns-repeated", 1) for each in columns)


def merges_of(sheet: Worksheet) -> list[Merge]:
    return layout_of(sheet.through_the_row_of_last(b"s-spanned")).merges


def layout_of(sheet: Worksheet) -> OdsLayout:
    row = rows = columns = 0
    merges: list[Merge] = []
    for text in _ROW.split(sheet.text())[1:]:
        own, _, cells = text.partition(b">")
        repeats = _counts(own).get(b"rows-repeated", 1)
        if (last := cells.rfind(b"office:value")) >= 0:
            width = _width(cells[: cells.find(b">", last) + 1], row, merges)
            rows, columns = row + repeats, max(columns, width)
        row += repeats
    return OdsLayout(rows, columns, merges)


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
