"""Grids of cells, saved as each kind of file that a spreadsheet writes."""

import csv
import zipfile
from xml.sax.saxutils import escape

import openpyxl
import xlwt

WORKBOOKS = ("xlsx", "xls", "ods")
TEXTS = ("csv", "semicolons", "tabs")
_XLS_ERRORS = {"#DIV/0!": 0x07, "#NUM!": 0x24, "#N/A": 0x2A}


def saved(kind, rows, merges=(), cover=None, name="sheet"):
    """None is an empty cell. A merge is top, left, bottom and right, from 0. Text has no cover."""
    sheets = {**({"Cover": (cover, ())} if cover else {}), "Data": (rows, merges)}
    if kind in TEXTS:
        return _text(f"{name}.csv", rows, *{"csv": ",.", "semicolons": ";,", "tabs": "\t."}[kind])
    {"xlsx": _xlsx, "xls": _xls, "ods": _ods}[kind](f"{name}.{kind}", sheets)
    return f"{name}.{kind}"


def _text(path, rows, delimiter, mark):
    def written(cell):
        return str(cell).replace(".", mark) if isinstance(cell, float) else cell

    width = max(map(len, rows))
    with open(path, "w", newline="", encoding="utf-8") as file:
        padded = ([*map(written, row), *[None] * (width - len(row))] for row in rows)
        csv.writer(file, delimiter=delimiter).writerows(padded)
    return path


def _cells(rows):
    return (
        (r, c, cell) for r, row in enumerate(rows) for c, cell in enumerate(row) if cell is not None
    )


def _xlsx(path, sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, (rows, merges) in sheets.items():
        sheet = book.create_sheet(title)
        for row, column, cell in _cells(rows):
            sheet.cell(row + 1, column + 1, cell)
        for top, left, bottom, right in merges:
            sheet.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
    book.save(path)


def _xls(path, sheets):
    book = xlwt.Workbook()
    for title, (rows, merges) in sheets.items():
        sheet = book.add_sheet(title, cell_overwrite_ok=True)
        for top, left, bottom, right in merges:
            sheet.merge(top, bottom, left, right)
        for row, column, cell in _cells(rows):
            if cell in _XLS_ERRORS:
                sheet.row(row).set_cell_error(column, _XLS_ERRORS[cell])
            else:
                sheet.write(row, column, cell)
    book.save(path)


def _ods_cell(cell, span):
    kind = '"string"' if isinstance(cell, str) else f'"float" office:value="{cell}"'
    if cell in _XLS_ERRORS:
        kind += ' office:string-value="" calcext:value-type="error"'
    text = f"<text:p>{escape(str(cell))}</text:p>"
    if cell is None:
        return "<table:table-cell/>"
    return f"<table:table-cell office:value-type={kind}{span}>{text}</table:table-cell>"


def _ods(path, sheets):
    tables = ""
    for title, (rows, merges) in sheets.items():
        spans = {
            (top, left): f' table:number-rows-spanned="{bottom - top + 1}"'
            f' table:number-columns-spanned="{right - left + 1}"'
            for top, left, bottom, right in merges
        }
        tables += f'<table:table table:name="{title}">'
        for at, row in enumerate(rows):
            cells = "".join(_ods_cell(cell, spans.get((at, c), "")) for c, cell in enumerate(row))
            # LibreOffice fills each row up to the sheet's last column.
            rest = '<table:table-cell table:number-columns-repeated="1000"/>'
            tables += f"<table:table-row>{cells}{rest}</table:table-row>"
        tables += "</table:table>"
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", tables)
