"""What every reader of a data file takes in, and what it gives out."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import cast

from slotcalc.core.checks import InputError
from slotcalc.core.results.rows import as_text

MAX_LINE = 100_000
MAX_COLUMNS = 1000
# Rows in a block: enough to hide numpy's overhead, few enough to keep memory flat.
BLOCK_ROWS = 2048


class Lines:
    """The lines that have arrived. `first` is the number in the file of the first one held."""

    def __init__(self, arrivals: Iterator[list[str]]) -> None:
        self._arrivals = arrivals
        self.held: list[str] = []
        self.first = 1

    @classmethod
    def of(cls, line: str) -> Lines:
        lines = cls(iter(()))
        lines.held.append(line)
        return lines

    def get(self, at: int) -> str | None:
        """Wait for a line. None is the end of the file."""
        while at >= len(self.held):
            more = next(self._arrivals, None)
            if more is None:
                return None
            self.held += more
        return self.held[at]

    def drop(self, count: int) -> None:
        del self.held[:count]
        self.first += count

    def batches(self) -> Iterator[list[tuple[int, str]]]:
        """Numbered lines, as many at a time as have arrived."""
        while self.get(0) is not None:
            batch = list(enumerate(self.held[:BLOCK_ROWS], self.first))
            self.drop(len(batch))
            yield batch


@dataclass
class Block:
    """Rows that arrived together, column by column. `problems` is keyed by a row's place in it.

    Cells are text, unless `typed` says that they are JSON values. `margin` is the number of the
    file's columns that stand before these.
    """

    header: list[str]
    columns: list[Sequence[object]]
    lines: Sequence[int]
    problems: dict[int, str] = field(default_factory=dict)
    typed: bool = False
    margin: int = 0

    def texts(self, column: int) -> Sequence[str]:
        cells = self.columns[column]
        return list(map(as_text, cells)) if self.typed else cast("Sequence[str]", cells)

    def text(self, column: int, row: int) -> str:
        return as_text(self.columns[column][row])

    def split(self, size: int) -> Iterator[Block]:
        for start in range(0, len(self.lines), size):
            part = slice(start, start + size)
            problems = {r - start: p for r, p in self.problems.items() if 0 <= r - start < size}
            columns = [column[part] for column in self.columns]
            yield Block(self.header, columns, self.lines[part], problems, self.typed, self.margin)


def check_width(count: int, line: int) -> None:
    if count > MAX_COLUMNS:
        raise InputError(f"line {line} brings the columns over the limit of {MAX_COLUMNS:,}")
