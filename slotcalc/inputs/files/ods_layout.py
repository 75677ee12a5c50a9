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
_HAS_VALUE = re.compile(rb"office:(?:\w+-)?value").search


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
        repeats = _counts(text[: text.find(b">")]).get(b"rows-repeated", 1)
        column = 0
        for attributes in _CELL.findall(text):
            counts = _counts(attributes)
            down, across = counts.get(b"rows-spanned", 1), counts.get(b"columns-spanned", 1)
            if down * across > 1:
                merges.append(((row, column), (row + down - 1, column + across - 1)))
            column += counts.get(b"columns-repeated", 1)
            if _HAS_VALUE(attributes):
                rows, columns = row + repeats, max(columns, column)
        row += repeats
    return OdsLayout(rows, columns, merges)
