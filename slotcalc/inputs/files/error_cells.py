"""A workbook's error cells, such as #DIV/0!, as the text that a spreadsheet shows for them.

python-calamine gives such a cell as empty, or as 0, so a lost reading would go unseen. So would a
formula that a script wrote and no spreadsheet has calculated, which is therefore an error too.
"""

from __future__ import annotations

import io
import re
import zipfile

from slotcalc.extras import require

_UNCALCULATED = b"#UNCALCULATED!"

_XLSX_ERROR = re.compile(rb"""(<(?:\w+:)?c\s(?:[^<>]*?\s)?t=["'])e(["'])""")
# A formula's value is missing or empty. The first is a quick sign, and the second the whole cell.
_XLSX_NO_VALUE = re.compile(rb"f>\s*(?:<(?:\w+:)?v(?:\s*/>|></(?:\w+:)?v>)\s*)?</(?:\w+:)?c>")
_XLSX_FORMULA = re.compile(
    rb"<(?P<prefix>(?:\w+:)?)c(?P<attributes>\s[^<>]*)?>\s*"
    rb"<(?P=prefix)f(?:\s[^<>]*?)?(?:/>|>[^<]*</(?P=prefix)f>)\s*"
    rb"(?P<empty><(?P=prefix)v(?:\s*/>|></(?P=prefix)v>)\s*)?</(?P=prefix)c>"
)
_XLSX_TYPE = re.compile(rb"""\st=["'](\w*)["']""")
_ODS_NO_VALUE = re.compile(
    rb"<table:table-cell(?![^<>]*value-type=)(?=[^<>]*\stable:formula=)(?=\s)"
)
_ODS_CELL = re.compile(rb"<table:table-cell\s[^<>]*>")
_ODS_ERROR = re.compile(rb"""calcext:value-type=["']error["']""")
_ODS_VALUE = re.compile(rb"""\soffice:(?:value-type|value|string-value)=(["']).*?\1""")


def _ods_cell_as_text(cell: re.Match[bytes]) -> bytes:
    if not _ODS_ERROR.search(cell[0]):
        return cell[0]
    return _ODS_ERROR.sub(b'office:value-type="string"', _ODS_VALUE.sub(b"", cell[0]))


def _xlsx_formula_as_text(cell: re.Match[bytes]) -> bytes:
    """An empty value of the type "str" was calculated: the formula gave an empty text."""
    prefix, attributes = cell["prefix"], cell["attributes"] or b""
    if cell["empty"] and _XLSX_TYPE.findall(attributes) == [b"str"]:
        return cell[0]
    value = b"<%sv>%s</%sv>" % (prefix, _UNCALCULATED, prefix)
    return b'<%sc%s t="str">%s</%sc>' % (prefix, _XLSX_TYPE.sub(b"", attributes), value, prefix)


def _part_with_text(name: str, part: bytes) -> bytes:
    """`rfind` passes over this markup twice as fast as `in` does."""
    if name == "content.xml":
        if part.rfind(b"error") >= 0 and _ODS_ERROR.search(part):
            part = _ODS_CELL.sub(_ods_cell_as_text, part)
        if part.rfind(b"formula=") >= 0:
            as_text = b' office:value-type="string" office:string-value="%s"' % _UNCALCULATED
            part = _ODS_NO_VALUE.sub(b"<table:table-cell" + as_text, part)
    elif name.startswith("xl/worksheets/"):
        if b't="e"' in part or b"t='e'" in part:
            part = _XLSX_ERROR.sub(rb"\1str\2", part)
        if _XLSX_NO_VALUE.search(part):
            part = _XLSX_FORMULA.sub(_xlsx_formula_as_text, part)
    return part


def with_errors_as_text(parts: dict[str, bytes]) -> bytes | None:
    """An xlsx or ods archive in which each error cell is marked as text, if it has any."""
    marked = {name: _part_with_text(name, part) for name, part in parts.items()}
    if marked == parts:
        return None
    with zipfile.ZipFile(rewritten := io.BytesIO(), "w") as archive:
        for name, part in marked.items():
            archive.writestr(name, part)
    return rewritten.getvalue()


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
