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
_CELL = re.compile(rb"<table:(?:covered-)?table-cell(?![\w-])([^<>]*)>")
_COUNT = re.compile(rb"""table:number-((?:rows|columns)-\w+)\s*=\s*["']([0-9]{1,12})""")


class OdsLayout(NamedTuple):
    """`rows` and `columns` reach from A1 to the last cell that has a value."""

    rows: int
    columns: int
    merges: list[Merge]


def layouts_of(content: bytes) -> list[OdsLayout]:
    """For each worksheet in content.xml, in order."""
    return [_layout(sheet) for sheet in _SHEET.split(content)[1:]]


def _counts(attributes: bytes) -> dict[bytes, int]:
    return (
        {key: int(n) for key, n in _COUNT.findall(attributes)} if b"number-" in attributes else {}
    )


def _layout(sheet: bytes) -> OdsLayout:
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
