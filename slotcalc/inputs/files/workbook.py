"""One worksheet of an xlsx, xls or ods workbook, as tab-separated lines."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator, Sequence
from typing import BinaryIO

from slotcalc.core.checks import InputError
from slotcalc.core.notes import Tell, WarningNote
from slotcalc.core.results.rows import is_numeric
from slotcalc.extras import require
from slotcalc.inputs.files.blocks import BLOCK_ROWS
from slotcalc.inputs.files.text import WORKBOOK_MARKS
from slotcalc.inputs.values.numbers import quoted
from slotcalc.inputs.values.suggest import loosely

# A worksheet is held whole, as a rectangle from its first cell to its last.
MAX_MEGABYTES, MAX_UNPACKED_MEGABYTES, MAX_CELLS = 20, 100, 5_000_000
_TOO_LARGE = "save the worksheet as CSV"


def is_workbook(stream: BinaryIO) -> bool:
    if isinstance(stream, io.BufferedReader):
        return stream.peek(4).startswith(WORKBOOK_MARKS)
    if not stream.seekable():
        return False
    start = stream.read(4)
    stream.seek(-len(start), io.SEEK_CUR)
    return start.startswith(WORKBOOK_MARKS)


def _check_size(content: bytes) -> None:
    import zipfile

    if len(content) > MAX_MEGABYTES * 1e6:
        raise InputError(f"the workbook is over the limit of {MAX_MEGABYTES} MB; {_TOO_LARGE}")
    if not content.startswith(b"PK"):
        return
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_MEGABYTES * 1e6:
            raise InputError(f"unpacked, it is over {MAX_UNPACKED_MEGABYTES} MB; {_TOO_LARGE}")
        for name in filter(re.compile(r"xl/worksheets/[^/]*\.xml").fullmatch, archive.namelist()):
            if _cells_spanned(archive.read(name)) > MAX_CELLS:
                raise InputError(f"a worksheet spans over {MAX_CELLS:,} cells; {_TOO_LARGE}")


def _cells_spanned(worksheet: bytes) -> int:
    """One stray value in a far corner is enough to make the rectangle huge."""
    rows = columns = 0
    for cell in re.finditer(rb'<c [^>]*?r="([A-Z]{1,3})([0-9]{1,7})"[^>]*(?<!/)>', worksheet):
        column = sum((letter - 64) * 26**at for at, letter in enumerate(reversed(cell[1])))
        rows, columns = max(rows, int(cell[2])), max(columns, column)
    return rows * columns


def _chosen(names: Sequence[str], wanted: str | int) -> str:
    for name in names:
        if loosely(name) == loosely(str(wanted)):
            return name
    if str(wanted).isdecimal() and len(str(wanted)) < 9 and 1 <= int(wanted) <= len(names):
        return names[int(wanted) - 1]
    raise InputError(f"it has no worksheet {quoted(wanted)}, only {', '.join(map(quoted, names))}")


def _rows(content: bytes, worksheet: str | int | None, tell: Tell) -> Sequence[Sequence[object]]:
    from python_calamine import CalamineWorkbook

    from slotcalc.inputs.files.error_cells import errors_in_xls, with_errors_as_text

    is_xls = not content.startswith(b"PK")
    book = CalamineWorkbook.from_filelike(
        io.BytesIO(content if is_xls else with_errors_as_text(content))
    )
    names = book.sheet_names
    for name in names if worksheet is None else [_chosen(names, worksheet)]:
        sheet = book.get_sheet_by_name(name)
        if sheet.end and (sheet.end[0] + 1) * (sheet.end[1] + 1) > MAX_CELLS:
            raise InputError(f"a worksheet spans over {MAX_CELLS:,} cells; {_TOO_LARGE}")
        rows = sheet.to_python(skip_empty_area=False) if sheet.start else []
        if worksheet is not None or len(names) == 1 or any(map(_has_number, rows)):
            if worksheet is None and len(names) > 1:
                words = f"Worksheet {quoted(name)} was read; `worksheet` picks another."
                later = map(book.get_sheet_by_name, names[names.index(name) + 1 :])
                tell(WarningNote(words) if any(each.start for each in later) else words)
            for (row, column), error in (errors_in_xls(content, name) if is_xls else {}).items():
                rows[row][column] = error
            margin = sheet.start[1] if sheet.start else 0
            return [row[margin:] for row in rows]
    raise InputError(f"none of its worksheets has numbers: {', '.join(map(quoted, names))}")


def _has_number(row: Sequence[object]) -> bool:
    return any(is_numeric(_as_text(cell)) for cell in row if cell != "")


def _as_text(cell: object) -> str:
    text = repr(cell).removesuffix(".0") if isinstance(cell, float) else str(cell)
    text = " ".join(text.splitlines())
    return '"' + text.replace('"', '""') + '"' if "\t" in text or '"' in text else text


def worksheet_lines(
    stream: BinaryIO, worksheet: str | int | None, tell: Tell
) -> Iterator[list[str]]:
    """With no worksheet named, the first that has numbers."""
    require("python_calamine", "a workbook, unless you save it as CSV,")
    content = stream.read(MAX_MEGABYTES * 1_000_000 + 1)
    try:
        _check_size(content)
        rows = _rows(content, worksheet, tell)
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:
        # A damaged file can make the library panic, which is no ordinary exception.
        raise InputError(
            "this is a damaged or locked workbook, or another kind of archive; save it as CSV"
        ) from None
    for start in range(0, len(rows), BLOCK_ROWS):
        yield ["\t".join(map(_as_text, row)) for row in rows[start : start + BLOCK_ROWS]]
