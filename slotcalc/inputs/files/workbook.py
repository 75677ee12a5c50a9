"""The worksheets of an xlsx, xls or ods workbook, as tab-separated lines."""

from __future__ import annotations

import inspect
import io
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import TYPE_CHECKING, BinaryIO, cast

from slotcalc.core.checks import InputError
from slotcalc.core.notes import Tell, WarningNote
from slotcalc.core.results.rows import is_numeric
from slotcalc.extras import require
from slotcalc.inputs.files.blocks import BLOCK_ROWS, Lines
from slotcalc.inputs.files.merged_cells import fill_merged
from slotcalc.inputs.files.text import WORKBOOK_MARKS
from slotcalc.inputs.values.numbers import quoted
from slotcalc.inputs.values.suggest import loosely

if TYPE_CHECKING:
    from python_calamine import CalamineSheet


def is_workbook(stream: BinaryIO) -> bool:
    if isinstance(stream, io.BufferedReader):
        return stream.peek(4).startswith(WORKBOOK_MARKS)
    if not stream.seekable():
        return False
    start = stream.read(4)
    stream.seek(-len(start), io.SEEK_CUR)
    return start.startswith(WORKBOOK_MARKS)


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
    def __init__(self, stream: BinaryIO, tell: Tell) -> None:
        require("python_calamine", "a workbook, unless you save it as CSV,")
        from python_calamine import CalamineWorkbook

        from slotcalc.inputs.files import uncalculated, workbook_size
        from slotcalc.inputs.files.error_cells import with_errors_as_text

        self._content = content = workbook_size.content_of(stream)
        self._is_xls = not content.startswith(b"PK")
        with _refusing_damage():
            parts = {} if self._is_xls else workbook_size.unpacked(content)
            self._is_ods = "content.xml" in parts
            self._merges = workbook_size.checked_merges(parts)
            marked = uncalculated.as_errors(parts)
            self._is_uncalculated = marked != parts
            if self._is_uncalculated:
                tell(WarningNote(uncalculated.ADVICE))
            marked = with_errors_as_text(marked)
            readable = content if marked == parts else _packed(marked)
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

    def may_show_percentages(self) -> bool:
        """Whether any cell may have that format. Those of an xls are not read."""
        from slotcalc.inputs.files import workbook_size

        if self._is_xls:
            return True
        parts = workbook_size.unpacked(self._content)
        styles = parts.get("xl/styles.xml", b"")
        # The formats 9 and 10 are built in. Named styles, which come first, may be unused.
        is_built_in = re.search(rb"numFmtId=.(9|10)\b", styles.partition(b"cellXfs")[2])
        # A sign that is quoted or escaped does not scale the number.
        codes = re.findall(rb'formatCode="([^"]*)', styles)
        is_own = any(b"%" in re.sub(rb"&quot;.*?&quot;|\\.", b"", code) for code in codes)
        return bool(is_built_in or is_own or b"percentage" in parts.get("content.xml", b""))

    def has_cells(self, name: str) -> bool:
        with _refusing_damage():
            return bool(self._sheet(name).start)

    def has_numbers(self, name: str) -> bool:
        rows = self._cells(name)[0]
        return any(is_numeric(text) for row in rows for text in _as_texts(row) if text)

    def lines(self, name: str) -> tuple[Lines, int]:
        """Without the empty columns before the first cell, whose number is given too."""
        rows, margin = self._cells(name)
        lots = (rows[start : start + BLOCK_ROWS] for start in range(0, len(rows), BLOCK_ROWS))
        return Lines(_as_lines(lot, margin) for lot in lots), margin

    def _sheet(self, name: str) -> CalamineSheet:
        """From release 0.12, the library must be asked for merged cells. It has none for an ods."""
        read = self._book.get_sheet_by_name
        if "load_merged_cells" in inspect.signature(read).parameters:
            return read(name, load_merged_cells=not self._is_ods)
        return read(name)

    def _cells(self, name: str) -> tuple[list[list[object]], int]:
        if self._held is None or self._held[0] != name:
            with _refusing_damage():
                sheet = self._sheet(name)
                self._held = name, self._as_shown(sheet), sheet.start[1] if sheet.start else 0
        return self._held[1:]

    def _as_shown(self, sheet: CalamineSheet) -> list[list[object]]:
        from slotcalc.inputs.files import uncalculated, workbook_size
        from slotcalc.inputs.files.error_cells import errors_in_xls

        if not (sheet.start and sheet.end):
            return []
        workbook_size.check_span(sheet.end[0] + 1, sheet.end[1] + 1)
        rows = cast("list[list[object]]", sheet.to_python(skip_empty_area=False))
        may_hide_errors = self._is_xls and any("" in row for row in rows)
        errors = errors_in_xls(self._content, sheet.name) if may_hide_errors else {}
        for (row, column), error in errors.items():
            rows[row][column] = error
        if self._is_uncalculated:
            uncalculated.empty_derived_columns(rows)
        if not self._is_ods:
            fill_merged(rows, sheet.merged_cell_ranges or ())
        elif len(self._merges) == len(self.names):
            fill_merged(rows, self._merges[self.names.index(sheet.name)])
        return rows


def _packed(parts: dict[str, bytes]) -> bytes:
    import zipfile

    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return packed.getvalue()


def _as_lines(rows: list[list[object]], margin: int) -> list[str]:
    columns = islice(zip(*rows, strict=True), margin, None)
    return list(map("\t".join, zip(*map(_column_as_texts, columns), strict=True)))


def _column_as_texts(cells: Sequence[object]) -> list[str]:
    """A number is slow to write, so a column that repeats itself has each value written once."""
    distinct = list(set(cells))
    # A set takes TRUE for 1, and FALSE for 0.
    if 2 * len(distinct) > len(cells) or bool in set(map(type, cells)):
        return _as_texts(cells)
    return list(map(dict(zip(distinct, _as_texts(distinct), strict=True)).__getitem__, cells))


def _as_texts(cells: Sequence[object]) -> list[str]:
    texts = list(map(str, cells))
    if ".0\n" in "\n".join([*texts, ""]):
        pairs = zip(texts, map(type, cells), strict=True)
        texts = [text.removesuffix(".0") if kind is float else text for text, kind in pairs]
    # Seldom does any cell need more, and that is quick to see for all of them at once.
    whole = "".join(texts)
    return texts if whole.isprintable() and '"' not in whole else list(map(_as_one_cell, texts))


def _as_one_cell(text: str) -> str:
    text = " ".join(text.splitlines())
    return '"' + text.replace('"', '""') + '"' if "\t" in text or '"' in text else text
