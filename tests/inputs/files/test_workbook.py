import re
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
    return save_ods_rows(rows)


def save_ods_rows(rows):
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


def save_xlsx_with(cell):
    """The markup of a cell stands between two loads."""
    with zipfile.ZipFile(save_xlsx(["vswr", 1.2, "=5/2", 1.3])) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    with zipfile.ZipFile("loads.xlsx", "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, re.sub(r'<c r="A3".*?</c>', cell, part))
    return "loads.xlsx"


def save_ods_with(cell):
    number = '<table:table-cell office:value-type="float" office:value="{}"></table:table-cell>'
    header = '<table:table-cell office:value-type="string"><text:p>vswr</text:p></table:table-cell>'
    cells = [header, number.format(1.2), cell, number.format(1.3)]
    return save_ods_rows("".join(f"<table:table-row>{each}</table:table-row>" for each in cells))


ODS_FORMULA = '<table:table-cell table:formula="of:=5/2"{}></table:table-cell>'
ODS_VALUE = ' office:value-type="float" office:value="2.5"'


@pytest.mark.parametrize(
    ("saved", "cell"),
    [
        (save_xlsx_with, '<c r="A3"><f>5/2</f><v /></c>'),
        (save_xlsx_with, '<c r="A3" t="n"><f>IF(1>0,2.5)</f><v></v></c>'),
        (save_xlsx_with, '<c r="A3" t="str">\n<f t="array" ref="A3">5/2</f>\n</c>'),
        (save_xlsx_with, '<c r="A3"><f>5/2</f><v>0</v></c>'),
        (save_ods_with, ODS_FORMULA.format("")),
        (save_ods_with, '<table:table-cell table:formula="of:=5/2"/>'),
    ],
)
def test_a_formula_that_was_never_calculated_is_a_bad_row(run, saved, cell):
    result = run(f"{BATCH} --limit-vswr 2 {saved(cell)}")
    assert [row["vswr"] for row in result.rows] == ["1.2", "#UNCALCULATED!", "1.3"]
    assert result.code == 2
    assert "never calculated" in result.err


@pytest.mark.parametrize(
    ("saved", "cell", "between"),
    [
        (save_xlsx_with, '<c r="A3"><f>5/2</f><v>2.5</v></c>', ["2.5"]),
        (save_xlsx_with, '<c r="A3" t="str"><f>""</f><v></v></c>', []),
        (save_ods_with, ODS_FORMULA.format(ODS_VALUE), ["2.5"]),
        (save_ods_with, ODS_FORMULA.format("").replace("></", "><text:p/></"), []),
    ],
)
def test_a_formula_that_was_calculated_counts_by_its_value(run, saved, cell, between):
    result = run(f"{BATCH} {saved(cell)}")
    assert ([row["vswr"] for row in result.rows], result.code) == (["1.2", *between, "1.3"], 0)


def test_a_calculated_zero_is_a_value(run):
    """Another formula has a result, so the worksheet was calculated."""
    cells = '<c r="A3"><f>1-1</f><v>0</v></c><c r="C3"><f>1/2</f><v>0.5</v></c>'
    result = run(f"{BATCH} {save_xlsx_with(cells)}")
    assert "never calculated" not in result.err
    assert result.rows[1]["vswr"] == "0"


@pytest.mark.parametrize(
    ("rows", "verdicts", "code"),
    [
        ([["vswr", "rho"], [1.2, "=(A2-1)/(A2+1)"], [None, "=(A3-1)/(A3+1)"]], ["pass"], 0),
        ([["vswr"], ["=5/2"]], [""], 2),
        ([["name", "rho_g", "vswr"], ["a", 0.05, "=5/2"]], [""], 2),
    ],
)
def test_a_column_of_uncalculated_formulas_matters_only_if_it_is_needed(run, rows, verdicts, code):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save("loads.xlsx")
    result = run(f"{BATCH} --limit-vswr 2 loads.xlsx")
    assert ([row["verdict"] for row in result.rows], result.code) == (verdicts, code)
    assert "never calculated" in result.err


def test_the_choice_of_a_worksheet_is_a_warning_only_if_another_has_data(run):
    assert run(f"{BATCH} {save_xlsx(['vswr', 2], [])}").err.startswith("Note: Worksheet")
    assert run(f"{BATCH} {save_xlsx(['vswr', 2], ['vswr', 3])}").err.startswith("Warning: Work")
