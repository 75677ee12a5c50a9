"""The worksheets of an xlsx, xls or ods workbook, as tab-separated lines."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, BinaryIO, cast

from slotcalc.core.checks import InputError
from slotcalc.core.results.rows import is_numeric
from slotcalc.extras import require
from slotcalc.inputs.files.blocks import BLOCK_ROWS, Lines
from slotcalc.inputs.files.merged_cells import Merge, fill_merged
from slotcalc.inputs.files.text import WORKBOOK_MARKS
from slotcalc.inputs.values.numbers import quoted
from slotcalc.inputs.values.suggest import loosely

if TYPE_CHECKING:
    from python_calamine import CalamineSheet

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


def _check_span(rows: int, columns: int) -> None:
    """One stray value in a far corner is enough to make the rectangle huge."""
    if rows * columns > MAX_CELLS:
        raise InputError(
            f"a worksheet spans over {MAX_CELLS:,} cells, as far as row {rows:,} and column "
            f"{columns:,}; delete any stray cell there, or {_TOO_LARGE}"
        )


def _unpacked(content: bytes) -> dict[str, bytes]:
    import zipfile

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_MEGABYTES * 1e6:
            raise InputError(f"unpacked, it is over {MAX_UNPACKED_MEGABYTES} MB; {_TOO_LARGE}")
        return {name: archive.read(name) for name in archive.namelist()}


def _checked_merges(parts: dict[str, bytes]) -> list[list[Merge]]:
    """Sizes are checked before the library sees them. An ods gives each sheet's merged cells."""
    from slotcalc.inputs.files import ods_layout

    for name in filter(re.compile(r"xl/worksheets/[^/]*\.xml").fullmatch, parts):
        _check_span(*_span_of_xlsx(parts[name]))
    sheets = ods_layout.worksheets_in(parts.get("content.xml", b""))
    for sheet in sheets:
        if ods_layout.most_cells(sheet) > MAX_CELLS:
            layout = ods_layout.layout_of(sheet)
            _check_span(layout.rows, layout.columns)
    return list(map(ods_layout.merges_of, sheets))


def _span_of_xlsx(worksheet: bytes) -> tuple[int, int]:
    names: set[bytes] = set()
    rows = 0
    for cell in re.finditer(rb'<c [^>]*?r="([A-Z]{1,3})([0-9]{1,7})"[^>]*(?<!/)>', worksheet):
        names.add(cell[1])
        rows = max(rows, int(cell[2]))
    last = max(names, key=lambda name: (len(name), name), default=b"")
    return rows, sum((letter - 64) * 26**at for at, letter in enumerate(reversed(last)))


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:
        # A damaged file can make the library panic, which is no ordinary exception.
        raise InputError(
            "this is a damaged or locked workbook, or another kind of archive; save it as CSV"
        ) from None


class Workbook:
    def __init__(self, stream: BinaryIO) -> None:
        require("python_calamine", "a workbook, unless you save it as CSV,")
        from python_calamine import CalamineWorkbook

        from slotcalc.inputs.files.error_cells import with_errors_as_text

        self._content = content = stream.read(MAX_MEGABYTES * 1_000_000 + 1)
        if len(content) > MAX_MEGABYTES * 1e6:
            raise InputError(f"the workbook is over the limit of {MAX_MEGABYTES} MB; {_TOO_LARGE}")
        self._is_xls = not content.startswith(b"PK")
        with _refusing_damage():
            parts = {} if self._is_xls else _unpacked(content)
            self._merges = _checked_merges(parts)
            readable = with_errors_as_text(parts) or content
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(readable))
            self.names: list[str] = self._book.sheet_names
        self._held: tuple[str, list[list[object]], int] | None = None

    def named(self, wanted: str | int) -> str:
        names = self.names
        for name in names:
            if loosely(name) == loosely(str(wanted)):
                return name
        if str(wanted).isdecimal() and len(str(wanted)) < 9 and 1 <= int(wanted) <= len(names):
            return names[int(wanted) - 1]
        only = ", ".join(map(quoted, names))
        raise InputError(f"it has no worksheet {quoted(wanted)}, only {only}")

    def has_cells(self, name: str) -> bool:
        with _refusing_damage():
            return bool(self._book.get_sheet_by_name(name).start)

    def has_numbers(self, name: str) -> bool:
        cells = (cell for row in self._cells(name)[0] for cell in row if cell != "")
        return any(is_numeric(_as_text(cell)) for cell in cells)

    def lines(self, name: str) -> tuple[Lines, int]:
        """Without the empty columns before the first cell, whose number is given too."""
        rows, margin = self._cells(name)
        lots = (rows[start : start + BLOCK_ROWS] for start in range(0, len(rows), BLOCK_ROWS))
        texts = (["\t".join(map(_as_text, row[margin:])) for row in lot] for lot in lots)
        return Lines(texts), margin

    def _cells(self, name: str) -> tuple[list[list[object]], int]:
        if self._held is None or self._held[0] != name:
            with _refusing_damage():
                sheet = self._book.get_sheet_by_name(name)
                self._held = name, self._as_shown(sheet), sheet.start[1] if sheet.start else 0
        return self._held[1:]

    def _as_shown(self, sheet: CalamineSheet) -> list[list[object]]:
        from slotcalc.inputs.files.error_cells import errors_in_xls

        if not (sheet.start and sheet.end):
            return []
        _check_span(sheet.end[0] + 1, sheet.end[1] + 1)
        rows = cast("list[list[object]]", sheet.to_python(skip_empty_area=False))
        may_hide_errors = self._is_xls and any("" in row for row in rows)
        errors = errors_in_xls(self._content, sheet.name) if may_hide_errors else {}
        for (row, column), error in errors.items():
            rows[row][column] = error
        if len(self._merges) == len(self.names):
            fill_merged(rows, self._merges[self.names.index(sheet.name)])
        else:
            fill_merged(rows, sheet.merged_cell_ranges or ())
        return rows


def _as_text(cell: object) -> str:
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0")
    if (text := str(cell)).isprintable() and '"' not in text:
        return text
    text = " ".join(text.splitlines())
    return '"' + text.replace('"', '""') + '"' if "\t" in text or '"' in text else text
