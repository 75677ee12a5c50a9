"""The rows under a header, up to where the file's own structure ends them."""

from __future__ import annotations

import re
from collections.abc import Iterator

from slotcalc.core.checks import InputError
from slotcalc.core.notes import Tell, WarningNote
from slotcalc.core.results.rows import is_numeric
from slotcalc.inputs.files import delimited
from slotcalc.inputs.files.blocks import BLOCK_ROWS, Block, Lines
from slotcalc.inputs.files.delimited import COMMENT_MARKS, record, trimmed
from slotcalc.inputs.files.layout import Layout, Wanted

# A digit that belongs to no name such as S11. Nearly every row has one, and no header does.
_HAS_NUMBER = re.compile(r"(?<!\w)\d").search


class Body:
    """`left_out` says that some of the file's text is in no row.

    A second block of data is read only if it has the same header as the first.
    """

    def __init__(self, lines: Lines, layout: Layout, wanted: Wanted, tell: Tell) -> None:
        self._lines, self._layout, self._wanted, self._tell = lines, layout, wanted, tell
        self._awaits_end, self._reading = layout.framed, True
        self._met_other_block = self.left_out = False

    def blocks(self) -> Iterator[Block]:
        while self._lines.get(0) is not None:
            block = self._next_block()
            if self._awaits_end and self._lines.get(0) is None:
                raise InputError("its data BEGIN but have no END, so the file is cut short")
            if block:
                yield block

    def _next_block(self) -> Block | None:
        lines, delimiter, header = self._lines, self._layout.delimiter, self._layout.header
        rows: list[list[str]] = []
        numbers, problems, width = [], {}, len(header)
        at, end = 0, min(len(lines.held), BLOCK_ROWS)
        while at < end:
            text = lines.held[at]
            usual = self._reading and _HAS_NUMBER(text) and text[0] not in COMMENT_MARKS
            if not usual and not self._is_row(text, lines.first + at):
                at += 1
                continue
            numbers.append(lines.first + at)
            cells, at, problem = record(lines, at, delimiter)
            if len(cells) != width:
                if extra := trimmed(cells[width:]):
                    problem = _overflow(extra, delimiter)
                elif delimiter == delimited.SPACES and len(cells) < width:
                    problem = "fewer cells than names, and spaces cannot show which is empty"
                cells = cells[:width] + [""] * (width - len(cells))
            if problem:
                problems[len(rows)] = problem
            rows.append(cells)
        lines.drop(at)
        return Block(header, list(zip(*rows, strict=True)), numbers, problems) if rows else None

    def _is_row(self, text: str, line_number: int) -> bool:
        if delimited.is_blank(text) or delimited.is_rule(text):
            return False
        if delimited.begins_data(text) and not self._reading:
            self._awaits_end = True
            return False
        if delimited.ends_data(text):
            self._awaits_end = self._reading = False
            return False
        cells = delimited.cells_of(text, self._layout.delimiter)
        has_number = any(map(is_numeric, cells))
        if delimited.is_comment(text):
            like_a_row = has_number and len(cells) == len(self._layout.header) and self._reading
            if like_a_row and not re.match(r"\W+\s", text) and not self._wanted.only_numbers:
                return True  # A name such as #1.
            if like_a_row:
                self._tell(WarningNote("A row that starts with a comment's mark was left out."))
            self.left_out = True
            return False
        if [cell.strip() for cell in cells] == [cell.strip() for cell in self._layout.names]:
            self._reading = True
            return False
        if self._reading and (has_number or not self._wanted.is_heading(cells)):
            return True
        if not self._met_other_block:
            self._tell(
                WarningNote(
                    f"Another block of data starts at line {line_number}, and was not read."
                )
            )
        self._reading, self._met_other_block, self.left_out = False, True, True
        return False


def _overflow(extra: list[str], delimiter: str) -> str:
    hint = "; put a number with a decimal comma in quotes" if delimiter == "," else ""
    return f"more cells than the header has names, ending in {delimiter.join(extra)!r}{hint}"
