import zipfile

import openpyxl
import pytest
import xlwt

BATCH = "batch -i swm16-1 --rho-g 0.05 --model exact"
COLUMN = ["vswr", 1.5, "#DIV/0!", "#N/A", 3]


def save_xlsx(*sheets):
    book = openpyxl.Workbook()
    for number, column in enumerate(sheets):
        sheet = book.create_sheet() if number else book.active
        for cell in column:
            sheet.append([cell])
    book.save("loads.xlsx")
    return "loads.xlsx"


def save_xls(column):
    book = xlwt.Workbook()
    sheet, codes = book.add_sheet("Loads"), {"#DIV/0!": 0x07, "#N/A": 0x2A}
    for row, cell in enumerate(column):
        if cell in codes:
            sheet.row(row).set_cell_error(0, codes[cell])
        else:
            sheet.write(row, 0, cell)
    book.save("loads.xls")
    return "loads.xls"


def save_ods(column):
    """LibreOffice has marked an error cell in both of these ways."""
    kinds = {
        "vswr": '"string"',
        "#DIV/0!": '"string" office:string-value="" calcext:value-type="error"',
        "#N/A": '"float" office:value="0" calcext:value-type="error"',
    }
    rows = "".join(
        "<table:table-row><table:table-cell office:value-type={}><text:p>{}</text:p>"
        "</table:table-cell></table:table-row>".format(
            kinds.get(cell, f'"float" office:value="{cell}"'), cell
        )
        for cell in column
    )
    with zipfile.ZipFile("loads.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f'<table:table table:name="Loads">{rows}</table:table>')
    return "loads.ods"


@pytest.mark.parametrize("saved", [save_xlsx, save_xls, save_ods])
def test_an_error_cell_is_a_bad_row(run, saved):
    result = run(f"{BATCH} {saved(COLUMN)}")
    assert [row["vswr"] for row in result.rows] == list(map(str, COLUMN[1:]))
    assert [bool(row["problem"]) for row in result.rows] == [False, True, True, False]
    assert result.code == 2


def test_the_choice_of_a_worksheet_is_a_warning_only_if_another_has_data(run):
    assert run(f"{BATCH} {save_xlsx(['vswr', 2], [])}").err.startswith("Note: Worksheet")
    assert run(f"{BATCH} {save_xlsx(['vswr', 2], ['vswr', 3])}").err.startswith("Warning: Work")
