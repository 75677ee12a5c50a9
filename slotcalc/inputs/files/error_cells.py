"""A workbook's error cells, such as #DIV/0!, as the text that a spreadsheet shows for them.

python-calamine gives such a cell as empty, or as 0, so a lost reading would go unseen.
"""

from __future__ import annotations

import io
import re

from slotcalc.extras import require

_XLSX_ERROR = re.compile(rb"""(<(?:\w+:)?c\s(?:[^<>]*?\s)?t=["'])e(["'])""")
_ODS_CELL = re.compile(rb"<table:table-cell\s[^<>]*>")
_ODS_ERROR = re.compile(rb"""calcext:value-type=["']error["']""")
_ODS_VALUE = re.compile(rb"""\soffice:(?:value-type|value|string-value)=(["']).*?\1""")


def _ods_cell_as_text(cell: re.Match[bytes]) -> bytes:
    if not _ODS_ERROR.search(cell[0]):
        return cell[0]
    return _ODS_ERROR.sub(b'office:value-type="string"', _ODS_VALUE.sub(b"", cell[0]))


def _part_with_text(name: str, part: bytes) -> bytes:
    """`rfind` passes over this markup twice as fast as `in` does."""
    if name == "content.xml" and part.rfind(b"error") >= 0 and _ODS_ERROR.search(part):
        return _ODS_CELL.sub(_ods_cell_as_text, part)
    if name.startswith("xl/worksheets/") and (b't="e"' in part or b"t='e'" in part):
        return _XLSX_ERROR.sub(rb"\1str\2", part)
    return part


def with_errors_as_text(parts: dict[str, bytes]) -> dict[str, bytes]:
    """The parts of an xlsx or ods archive, in which each error cell is marked as text."""
    return {name: _part_with_text(name, part) for name, part in parts.items()}


def errors_in_xls(content: bytes, worksheet: str) -> dict[tuple[int, int], str]:
    """By row and column, from 0. The old binary format cannot be rewritten so simply."""
    require("xlrd", "an xls workbook, unless you save it as xlsx,")
    import xlrd

    book = xlrd.open_workbook(file_contents=content, on_demand=True, logfile=io.StringIO())
    sheet = book.sheet_by_name(worksheet)
    return {
        (row, column): xlrd.error_text_from_code.get(sheet.cell(row, column).value, "#N/A")
        for row in range(sheet.nrows)
        if xlrd.XL_CELL_ERROR in sheet.row_types(row)
        for column, kind in enumerate(sheet.row_types(row))
        if kind == xlrd.XL_CELL_ERROR
    }
