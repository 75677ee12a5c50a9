"""Which of a line's cells are the table's, which stand beside it, and which have slipped."""

from __future__ import annotations

import re

from slotcalc.core.results.rows import is_numeric
from slotcalc.inputs.files import delimited
from slotcalc.inputs.files.delimited import trimmed
from slotcalc.inputs.files.layout import Layout
from slotcalc.inputs.files.left_out import LeftOut
from slotcalc.inputs.files.wanted import Wanted

# A digit that belongs to no name such as S11. Nearly every row has one.
has_number = re.compile(r"\d(?<!\w\d)").search


class RowCells:
    """`header_line` is the header as the file has it, with whatever stands beside it."""

    def __init__(self, layout: Layout, header_line: str, wanted: Wanted, left_out: LeftOut) -> None:
        self._layout, self._wanted, self._left_out = layout, wanted, left_out
        self._header_cells = delimited.all_cells_of(header_line, layout.delimiter)
        self._roles = wanted.roles_of(layout.header)
        self._has_neighbours = False

    def own(self, cells: list[str], line: int, after_gap: bool) -> tuple[list[str], str | None]:
        """Those in the table's columns, and what is wrong if they may have slipped."""
        columns, delimiter = self._layout.columns, self._layout.delimiter
        own, extra = cells[columns.start : columns.stop], trimmed(cells[columns.stop :])
        if extra and not self._stand_beside(cells, extra, after_gap):
            return own, _overflow(extra, delimiter)
        self._has_neighbours = self._has_neighbours or bool(extra and extra[0].strip())
        self._left_out.beside(line, cells, columns)
        if delimiter == delimited.SPACES and len(own) < len(columns):
            return own, (
                "the row has fewer cells than the header has names, and spaces cannot show "
                "which cell is empty"
            )
        return own, None

    def _stand_beside(self, cells: list[str], extra: list[str], after_gap: bool) -> bool:
        """Whether further cells are apart from the row, and not pushed out by a stray separator."""
        stop, first = self._layout.columns.stop, extra[0].strip()
        if not first or any(map(str.strip, self._header_cells[stop : stop + 1])):
            return True
        ends_in_number = self._wanted.only_numbers or len(self._layout.header) - 1 in self._roles
        if ends_in_number and not has_number(first):
            # No word was pushed out of a column of numbers.
            return self._layout.delimiter != delimited.SPACES
        if self._layout.delimiter == "," and self._may_have_decimal_comma(cells):
            return False
        if is_numeric(first) and not (self._wanted.only_numbers or self._has_neighbours):
            is_alone = not (after_gap or any(map(str.strip, cells[:stop])))
            if is_alone or self._layout.delimiter == ",":
                return False
        # A spreadsheet saves as many cells in each line.
        return len(cells) == len(self._header_cells)

    def _may_have_decimal_comma(self, cells: list[str]) -> bool:
        places = [self._layout.left + at for at in self._roles or range(len(self._layout.header))]
        return any(
            re.fullmatch(r"\s*[-+]?\d+,\d+\s*", ",".join(cells[at : at + 2])) for at in places
        )


def _overflow(extra: list[str], delimiter: str) -> str:
    hint = "; put a number with a decimal comma in quotes" if delimiter == "," else ""
    return (
        "the row has more cells than the header has names, ending in "
        f"{delimiter.join(extra)!r}{hint}"
    )
