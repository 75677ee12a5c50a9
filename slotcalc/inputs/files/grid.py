"""The first lines of a file as a grid of cells, and what kind of thing each cell holds."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest

from slotcalc.core.results.rows import is_numeric
from slotcalc.inputs.files import delimited
from slotcalc.inputs.files.blocks import Lines

# Twice the most lines of a title, so that a table below the longest one still shows its rows.
HEAD_LINES = 200
# A number with a short unit. The unit's letters are few, so that "2 horns" is text.
_WITH_UNIT = re.compile(
    r"[-+\u2212]?[0-9]*[.,]?[0-9]+(e[-+]?[0-9]+)?\s?[^\W\d_]{1,4}", re.I
).fullmatch
_STARTS_AS_A_NUMBER = re.compile(r"['(\[]?[-+\u2212]?\s?[.,]?\d").match


def is_value(cell: str) -> bool:
    """Whether the cell holds a reading, or an error in the place of one."""
    return bool(cell) and bool(is_numeric(cell) or _WITH_UNIT(cell) or delimited.is_error(cell))


def may_be_value(cell: str) -> bool:
    """The same for a known column, which may also hold a list or a complex number."""
    return bool(_STARTS_AS_A_NUMBER(cell)) or delimited.is_error(cell)


class Grid:
    """A rectangle of stripped cells. A comment or a rule is an empty row."""

    def __init__(self, rows: Sequence[Sequence[str]]) -> None:
        self.width = max(map(len, rows), default=0)
        self.rows = [[*row, *[""] * (self.width - len(row))] for row in rows]

    @classmethod
    def of(cls, texts: Sequence[str], delimiter: str) -> Grid:
        lines, rows = Lines(iter([list(texts)])), list[list[str]]()
        while lines.get(at := len(rows)) is not None:
            cells, after, _ = delimited.record(lines, at, delimiter)
            is_no_row = _is_no_row(texts[at], cells, lines.get(after) or "", delimiter)
            rows.append([] if is_no_row else [cell.strip() for cell in cells])
            rows += [[]] * (after - at - 1)
        return cls(rows)

    def transposed(self, most_rows: int | None = None) -> Grid:
        return Grid(list(zip_longest(*(row[:most_rows] for row in self.rows), fillvalue="")))

    def column(self, at: int, start: int = 0, end: int | None = None) -> list[str]:
        return [row[at] for row in self.rows[start:end]]

    def count_values(self) -> int:
        return sum(is_value(cell) for row in self.rows for cell in row)


def _is_no_row(text: str, cells: list[str], below: str, delimiter: str) -> bool:
    """A lone # heads a column of row numbers, if the line below has a cell for it."""
    if next(filter(None, cells), "") == "#" and len(cells) == len(
        delimited.all_cells_of(below, delimiter)
    ):
        return False
    return delimited.is_comment(text) or delimited.is_rule(text)


def likeliest_delimiter(texts: Sequence[str], delimiters: Iterable[str]) -> str | None:
    """The one that parts the most numbers. Of equals, the first wins."""

    def are_numbers(delimiter: str) -> Iterator[bool]:
        rows = (delimited.all_cells_of(text, delimiter) for text in texts if delimiter in text)
        return (is_numeric(cell) for row in rows if len(row) > 1 for cell in row)

    rivals = [each for each in delimiters if each and any(are_numbers(each))]
    if len(rivals) < 2:
        return next(iter(rivals), None)
    return max(rivals, key=lambda each: sum(are_numbers(each)))
