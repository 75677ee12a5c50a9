"""Rows of CSV and its relatives."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator

from slotcalc.inputs.files.blocks import BLOCK_ROWS, MAX_LINE, Block, Lines

# Two delimiters that are not one character: any run of spaces, and none at all.
SPACES, ONE_COLUMN = " ", ""
_MOST_LINES_IN_A_RECORD = 200
# Spaces part the cells, except before a unit in brackets.
_GAP = re.compile(r"\s+(?![\s(\[])")


def is_blank(line: str) -> bool:
    return not line.strip(' \t\f\x1a\xa0,;|"')


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter == ONE_COLUMN:
        return [line.rstrip(",;\t ")]
    return _GAP.split(line.strip()) if delimiter == SPACES else line.split(delimiter)


def record(lines: Lines, at: int, delimiter: str) -> tuple[list[str], int, str | None]:
    """The cells of the record that starts at a line, the line after it, and any problem."""
    line = lines.held[at]
    if '"' not in line:
        return _split(line, delimiter), at + 1, None

    def following() -> Iterator[str]:
        size = 0
        for ahead in range(at, at + _MOST_LINES_IN_A_RECORD):
            if size > MAX_LINE or (more := lines.get(ahead)) is None:
                return
            size += len(more)
            yield (more if delimiter else more.rstrip(",;\t ")) + "\n"

    padded = delimiter == SPACES or (f'{delimiter} "' in line and delimiter != ONE_COLUMN)
    reader = csv.reader(
        following(), delimiter=delimiter or "\t", skipinitialspace=padded, strict=True
    )
    try:
        return next(reader), at + reader.line_num, None
    except csv.Error:
        # Tab-separated files seldom quote, so there an odd quotation mark is just text.
        problem = (
            None if delimiter == "\t" else "a quotation mark is not closed where its cell ends"
        )
        return _split(line, delimiter), at + 1, problem


def trimmed(cells: list[str]) -> list[str]:
    """Without the empty cells that trailing separators leave."""
    count = len(cells)
    while count and not cells[count - 1].strip():
        count -= 1
    return cells[:count]


def delimited_blocks(lines: Lines, delimiter: str, header: list[str]) -> Iterator[Block]:
    width = len(header)
    while lines.get(0) is not None:
        rows: list[list[str]] = []
        numbers, problems = [], {}
        at, end = 0, min(len(lines.held), BLOCK_ROWS)
        while at < end:
            if is_blank(lines.held[at]):
                at += 1
                continue
            numbers.append(lines.first + at)
            cells, at, problem = record(lines, at, delimiter)
            if len(cells) != width:
                if extra := trimmed(cells[width:]):
                    problem = _overflow(extra, delimiter)
                cells = cells[:width] + [""] * (width - len(cells))
            if problem:
                problems[len(rows)] = problem
            rows.append(cells)
        lines.drop(at)
        if rows:
            yield Block(header, list(zip(*rows, strict=True)), numbers, problems)


def _overflow(extra: list[str], delimiter: str) -> str:
    hint = "; put a number with a decimal comma in quotes" if delimiter == "," else ""
    return f"more cells than the header has names, ending in '{delimiter.join(extra)}'{hint}"
