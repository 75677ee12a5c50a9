"""Formulas that a script wrote, and that no spreadsheet has calculated.

python-calamine gives such a cell as empty, or as 0, so a load would be lost or taken for a match.
"""

from __future__ import annotations

import re

ERROR = "#UNCALCULATED!"
ADVICE = (
    "Some of the workbook's formulas were never calculated, so their cells have no value. "
    "Open it in a spreadsheet, recalculate it and save it."
)

_NO_VALUE = rb"(?:<(?:\w+:)?v(?:\s*/>|></(?:\w+:)?v>)\s*)?"
_XLSX_ENDS_WITH_NO_VALUE = re.compile(rb"f>\s*" + _NO_VALUE + rb"</(?:\w+:)?c>")
_XLSX_HAS_A_RESULT = re.compile(rb"f>\s*<(?:\w+:)?v>(?!0?<)")
_XLSX_FORMULA = re.compile(
    rb"<(?P<prefix>(?:\w+:)?)c(?P<attributes>\s[^<>]*)?>\s*"
    rb"<(?P=prefix)f(?:\s[^<>]*?)?(?:/>|>[^<]*</(?P=prefix)f>)\s*"
    rb"(?P<value><(?P=prefix)v(?:\s*/>|>(?P<zero>0)?</(?P=prefix)v>)\s*)?</(?P=prefix)c>"
)
_XLSX_TYPE = re.compile(rb"""\st=["'](\w*)["']""")
_XLSX_ASKS_FOR_CALCULATION = re.compile(rb"""fullCalcOnLoad=["'](1|true)""")
# A formula that gave an empty text has no type either, but it has a paragraph.
_ODS_FORMULA = re.compile(
    rb"<table:table-cell(?=\s)(?![^<>]*value-type=)"
    rb"(?=[^<>]*\stable:formula=[^<]*(?:/>|>\s*</table:table-cell>))"
)


def _in_xlsx(worksheet: bytes, awaits_calculation: bool) -> bytes:
    """XlsxWriter stores 0 for every formula, and asks the spreadsheet to calculate them."""
    zero_is_no_value = (
        awaits_calculation and b"f>" in worksheet and not _XLSX_HAS_A_RESULT.search(worksheet)
    )

    def as_error(cell: re.Match[bytes]) -> bytes:
        prefix, attributes = cell["prefix"], cell["attributes"] or b""
        gave_text = cell["value"] and _XLSX_TYPE.findall(attributes) == [b"str"]
        if gave_text or (cell["zero"] and not zero_is_no_value):
            return cell[0]
        value = b"<%sv>%s</%sv>" % (prefix, ERROR.encode(), prefix)
        return b'<%sc%s t="str">%s</%sc>' % (prefix, _XLSX_TYPE.sub(b"", attributes), value, prefix)

    has_any = zero_is_no_value or _XLSX_ENDS_WITH_NO_VALUE.search(worksheet)
    return _XLSX_FORMULA.sub(as_error, worksheet) if has_any else worksheet


def _in_ods(content: bytes) -> bytes:
    as_error = f'<table:table-cell office:value-type="string" office:string-value="{ERROR}"'
    has_formulas = content.rfind(b"formula=") >= 0
    return _ODS_FORMULA.sub(as_error.encode(), content) if has_formulas else content


def as_errors(parts: dict[str, bytes]) -> dict[str, bytes]:
    """The parts of an xlsx or ods archive, with the text of an error in each such cell."""
    awaits_calculation = bool(_XLSX_ASKS_FOR_CALCULATION.search(parts.get("xl/workbook.xml", b"")))
    marked = dict(parts)
    for name, part in parts.items():
        if name == "content.xml":
            marked[name] = _in_ods(part)
        elif name.startswith("xl/worksheets/"):
            marked[name] = _in_xlsx(part, awaits_calculation)
    return marked


def empty_derived_columns(rows: list[list[object]]) -> None:
    """Beside columns of numbers, one with formulas alone adds nothing, and spoils no row."""
    has_numbers = [bool({int, float} & set(map(type, cells))) for cells in zip(*rows, strict=True)]
    if not any(has_numbers):
        return
    for row in rows:
        for column, cell in enumerate(row):
            if cell == ERROR and not has_numbers[column]:
                row[column] = ""
