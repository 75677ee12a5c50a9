"""The limits on a workbook's size, which are checked before the library lays it out."""

from __future__ import annotations

import io
import re
import shutil
import zipfile
from typing import BinaryIO

from slotcalc.core.checks import InputError
from slotcalc.inputs.files import ods_layout
from slotcalc.inputs.files.merged_cells import Merge

# A worksheet is held whole, as a rectangle from its first cell to its last.
MAX_MEGABYTES, MAX_UNPACKED_MEGABYTES, MAX_CELLS = 20, 100, 5_000_000
_TOO_LARGE = "save the worksheet as CSV"


def content_of(stream: BinaryIO) -> bytes:
    content = stream.read(MAX_MEGABYTES * 1_000_000 + 1)
    if len(content) > MAX_MEGABYTES * 1e6:
        raise InputError(f"the workbook is over the limit of {MAX_MEGABYTES} MB; {_TOO_LARGE}")
    return content


def check_span(rows: int, columns: int) -> None:
    """One stray value in a far corner is enough to make the rectangle huge."""
    if rows * columns > MAX_CELLS:
        raise InputError(
            f"a worksheet spans over {MAX_CELLS:,} cells, as far as row {rows:,} and column "
            f"{columns:,}; delete any stray cell there, or {_TOO_LARGE}"
        )


def unpacked(content: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_MEGABYTES * 1e6:
            raise InputError(f"unpacked, it is over {MAX_UNPACKED_MEGABYTES} MB; {_TOO_LARGE}")
        return {name: _part(archive, name) for name in archive.namelist()}


def _part(archive: zipfile.ZipFile, name: str) -> bytes:
    """Piece by piece, since `archive.read` holds a part twice over as it unpacks it."""
    with archive.open(name) as packed:
        shutil.copyfileobj(packed, whole := io.BytesIO())
    return whole.getvalue()


def checked_merges(parts: dict[str, bytes]) -> list[list[Merge]]:
    """Each worksheet's span is checked. An ods gives each one's merged cells."""
    for name in filter(re.compile(r"xl/worksheets/[^/]*\.xml").fullmatch, parts):
        check_span(*_span_of_xlsx(parts[name]))
    sheets = ods_layout.worksheets_in(parts.get("content.xml", b""))
    for sheet in sheets:
        if not ods_layout.surely_fits(sheet, MAX_CELLS):
            layout = ods_layout.layout_of(sheet)
            check_span(layout.rows, layout.columns)
    return list(map(ods_layout.merges_of, sheets))


def _span_of_xlsx(worksheet: bytes) -> tuple[int, int]:
    names: set[bytes] = set()
    rows = 0
    for cell in re.finditer(rb'<c [^>]*?r="([A-Z]{1,3})([0-9]{1,7})"[^>]*(?<!/)>', worksheet):
        names.add(cell[1])
        rows = max(rows, int(cell[2]))
    last = max(names, key=lambda name: (len(name), name), default=b"")
    return rows, sum((letter - 64) * 26**at for at, letter in enumerate(reversed(last)))
