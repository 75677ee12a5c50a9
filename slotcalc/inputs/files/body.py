"""The rows under a header, up to where the file's own structure ends them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import compress, count
from typing import NamedTuple

from slotcalc.core.checks import InputError
from slotcalc.core.notes import WarningNote
from slotcalc.core.results.rows import is_numeric
from slotcalc.inputs.files import delimited, footers, row_cells
from slotcalc.inputs.files.blocks import BLOCK_ROWS, Block, Lines
from slotcalc.inputs.files.delimited import record, trimmed
from slotcalc.inputs.files.later_headers import LaterHeaders
from slotcalc.inputs.files.layout import Layout
from slotcalc.inputs.files.left_out import LeftOut, joined_text
from slotcalc.inputs.files.marked_rows import MarkedRows
from slotcalc.inputs.files.plain_rows import are_plain, plain_rows
from slotcalc.inputs.files.unread import Unread
from slotcalc.inputs.files.wanted import Wanted
from slotcalc.inputs.values.numbers import quoted

# Enough lines to hide the cost of trying them at once, and few to redo if one of them is odd.
_LINES_AT_ONCE = 128


class _Found(NamedTuple):
    """The rows of a block so far, with their lines' numbers, and the problems by row."""

    rows: list[Sequence[str]]
    lines: list[int]
    problems: dict[int, str]


class Body:
    """A second block of data is read only if it has the same header as the first."""

    def __init__(
        self, lines: Lines, layout: Layout, header_line: str, wanted: Wanted, left_out: LeftOut
    ) -> None:
        self._lines, self._layout, self._wanted, self._left_out = lines, layout, wanted, left_out
        self._cells = row_cells.RowCells(layout, header_line, wanted, left_out)
        self._headers = LaterHeaders(layout, header_line, wanted)
        self._unread = Unread(layout, wanted, left_out)
        self._roles = wanted.roles_of(layout.header)
        self._marked = MarkedRows(layout.delimiter, len(layout.header), self._roles)
        self._awaits_end, self._reading = layout.framed, True
        self._has_rows = self._after_gap = self._has_gaps = False
        self._in_remarks = self._doubts_a_comment = self._has_marked_names = False
        self._comments_in_doubt: dict[int, str] = {}
        # The rows so far, and the first of them that is under the latest header or summary.
        self._above: list[Sequence[str]] = []
        self._part_start = 0

    @property
    def _is_set_apart(self) -> bool:
        return self._after_gap and not self._has_gaps

    def blocks(self) -> Iterator[Block]:
        while self._lines.get(0) is not None:
            block = self._next_block()
            self._left_out.tell_of_cells_beside()
            if self._awaits_end and self._lines.get(0) is None:
                raise InputError("it has a BEGIN line but no END line, so the file is cut short")
            if block:
                yield block
        self._left_out.tell_of_cells_beside()

    def _next_block(self) -> Block | None:
        lines, found = self._lines, _Found([], [], {})
        at, end = 0, min(len(lines.held), BLOCK_ROWS)
        may_be_plain = not (self._layout.left or footers.may_have_summary(lines.held[:end]))
        while at < end:
            stop = min(at + _LINES_AT_ONCE, end)
            is_read = may_be_plain and self._read_at_once(at, stop, found)
            at = stop if is_read else self._read_one_by_one(at, stop, found, may_be_plain)
        lines.drop(at)
        if not found.rows:
            return None
        self._doubt_comments_above(found.lines[-1])
        columns = list(zip(*found.rows, strict=True))
        header, margin = self._layout.header, self._layout.left
        return Block(header, [*columns], found.lines, found.problems, margin=margin)

    def _read_at_once(self, at: int, stop: int, found: _Found) -> bool:
        """Once a table has had an empty line between its rows, further ones mean nothing."""
        texts = self._lines.held[at:stop]
        if not self._reading:
            return self._unread.is_known and are_plain([*filter(None, texts)], self._layout)
        if not self._has_rows or self._is_set_apart:
            return False
        rows = plain_rows([*filter(None, texts)] if self._has_gaps else texts, self._layout)
        if rows:
            found.rows.extend(rows)
            found.lines.extend(compress(count(self._lines.first + at), texts))
            self._above += rows[: footers.MOST_SUMMED_ROWS - len(self._above)]
            self._after_gap = not texts[-1]
        return bool(rows)

    def _read_one_by_one(self, at: int, stop: int, found: _Found, may_be_plain: bool) -> int:
        """Gives the next line, which lies beyond `stop` if the last record runs on."""
        lines, delimiter, width = self._lines, self._layout.delimiter, len(self._layout.header)
        while at < stop:
            text, number = lines.held[at], lines.first + at
            usual = may_be_plain and self._has_rows and self._reading and not self._after_gap
            usual = usual and bool(row_cells.has_number(text)) and not delimited.is_comment(text)
            if not usual and self._is_structure(text):
                at += 1
                continue
            cells, after, problem = record(lines, at, delimiter)
            if not (usual and self._is_whole_row(cells)):
                is_comment = self._is_comment(text)
                own, misfit = cells, None
                if not is_comment:
                    own, misfit = self._cells.own(cells, number, self._after_gap)
                has_slipped = misfit and self._reading and not trimmed(own)
                if not has_slipped and not self._is_row(own, text if is_comment else "", at):
                    at += 1 if is_comment else after - at
                    continue
                cells, problem = own[:width] + [""] * (width - len(own)), misfit or problem
                self._has_gaps = self._has_gaps or (self._has_rows and self._after_gap)
                self._has_rows, self._after_gap = True, False
            if problem:
                found.problems[len(found.rows)] = problem
            found.rows.append(cells)
            if len(self._above) < footers.MOST_SUMMED_ROWS:
                self._above.append(cells)
            found.lines.append(number)
            at = after
        return at

    def _is_whole_row(self, cells: list[str]) -> bool:
        names = self._layout.names
        return len(cells) == len(names) and cells != names and any(map(is_numeric, cells[::-1]))

    def _is_structure(self, text: str) -> bool:
        if delimited.is_blank(text) or delimited.is_rule(text):
            self._after_gap = True
        elif delimited.begins_data(text) and not self._reading:
            self._awaits_end = True
        elif delimited.ends_data(text):
            self._awaits_end = self._reading = False
        else:
            return False
        return True

    def _is_row(self, cells: list[str], comment: str, at: int) -> bool:
        cells, line = trimmed(cells), self._lines.first + at
        if not cells:
            self._after_gap = True
        elif self._headers.is_the_same(cells):
            self._take_up_again()
        elif comment:
            self._take_comment(comment, line)
        elif self._in_remarks and not footers.has_reading(cells, self._roles, self._wanted):
            self._unread.remark(cells)
        elif self._headers.is_another(cells, self._is_set_apart, self._lines_below(at)):
            self._other_block(line, self._to_the_lines_end(at))
        elif not self._reading:
            self._other_block(line)
            self._unread.line(self._to_the_lines_end(at))
        elif self._is_summary(cells):
            words = f"Line {line} was left out, as a summary: {quoted(joined_text(cells))}."
            self._left_out.line(WarningNote(words))
            self._part_start = len(self._above)
        else:
            return not (self._has_rows and self._after_gap and self._ends_table(cells, at))
        return False

    def _take_up_again(self) -> None:
        self._reading, self._in_remarks, self._part_start = True, False, len(self._above)
        self._unread.may_have_loads = True

    def _is_summary(self, cells: list[str]) -> bool:
        """Of the latest part of the table, or of all of it."""
        if self._wanted.only_numbers or not footers.has_summarys_label(cells):
            return False
        parts = (self._above[self._part_start :], self._above)
        return any(footers.is_summary(cells, rows, self._roles) for rows in parts)

    def _is_comment(self, text: str) -> bool:
        if self._layout.left or not delimited.is_comment(text):
            return False
        if self._wanted.only_numbers:
            return True
        is_a_row = self._marked.has_a_marked_name(text, self._has_marked_names)
        self._has_marked_names |= is_a_row
        return not is_a_row

    def _take_comment(self, text: str, line: int) -> None:
        if self._reading and self._marked.is_like_a_row(text, self._has_marked_names):
            self._left_out.tell(WarningNote("A row that starts like a comment was left out."))
        if self._headers.is_the_same(self._headers.names_in(text)):
            self._take_up_again()
        elif self._has_rows:
            self._check_comment(text, line)
        self._left_out.anything = True

    def _check_comment(self, text: str, line: int) -> None:
        if self._headers.comment_is_another(text, self._is_set_apart):
            self._other_block(line, self._headers.names_in(text))
        elif not self._reading:
            self._unread.comment(self._headers.names_in(text))
        elif self._headers.comment_may_be_another(text):
            self._comments_in_doubt[line] = text

    def _doubt_comments_above(self, row: int) -> None:
        """One with no row below it changes nothing."""
        for line in [each for each in self._comments_in_doubt if each < row]:
            text = self._comments_in_doubt.pop(line)
            words = f"The comment in line {line} may be another header: {quoted(text.strip())}. "
            words += "The rows below it were read under the first header."
            if not self._doubts_a_comment:
                self._left_out.tell(WarningNote(words))
            self._doubts_a_comment = True
            self._left_out.doubts_rows |= self._headers.may_rename_the_readings(text)

    def _ends_table(self, cells: list[str], at: int) -> bool:
        """Text after an empty line may be a remark, or else a row that has lost its reading."""
        roles, wanted, line = self._roles, self._wanted, self._lines.first + at
        if self._has_gaps or not footers.is_remark(cells, roles, wanted):
            return False
        if not any(footers.has_reading(row, roles, wanted) for row in self._lines_below(at)):
            words = f"What stands below the table was left out, from line {line} on: "
            words += f"{quoted(joined_text(cells))}."
            self._left_out.line(words if wanted.only_numbers else WarningNote(words))
            self._reading, self._in_remarks = False, True
            self._unread.remark(cells)
        elif wanted.only_numbers:
            # It may be the title of a block that has the same header.
            self._reading, self._left_out.anything = False, True
            if not self._headers.is_the_same(next(self._lines_below(at))):
                self._other_block(line)
        return not self._reading

    def _other_block(self, line: int, header: list[str] | None = None) -> None:
        self._unread.block(line, header)
        self._reading = False

    def _lines_below(self, at: int) -> Iterator[list[str]]:
        return footers.lines_below(self._lines, at, self._layout)

    def _to_the_lines_end(self, at: int) -> list[str]:
        """Another block may be wider than the table."""
        cells = delimited.cells_of(self._lines.held[at], self._layout.delimiter)
        return [cell.strip() for cell in cells[self._layout.left :]]
