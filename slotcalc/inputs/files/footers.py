"""What people write under a table: totals, means and remarks."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence

from slotcalc.inputs.files import delimited
from slotcalc.inputs.files.blocks import Lines
from slotcalc.inputs.files.grid import is_value, may_be_value
from slotcalc.inputs.files.layout import Layout
from slotcalc.inputs.files.wanted import Wanted

# "Max" and "Min" are not among them: a load may have such a name, and must not go unchecked.
_SUMMARIES = (
    "total", "totals", "totale", "subtotal", "grand total", "sum", "summe", "suma", "somme",
    "gesamt", "mean", "average", "avg", "median", "stdev", "std dev", "mittelwert", "moyenne",
    "promedio", "итого", "всего", "сумма", "среднее", "合计", "总计", "合計", "平均", "平均值",
    "합계", "평균",
)  # fmt: skip
# Each of the words above has one of these in it, and a search for them is quick.
_STEMS = tuple(word for word in _SUMMARIES if not any(s in word and s != word for s in _SUMMARIES))
# Remarks under a table take fewer lines than this.
_MOST_REMARK_LINES = 50
# A name such as "horn 2" has fewer words than a remark.
_FEWEST_WORDS = 3


def may_have_summary(texts: Sequence[str]) -> bool:
    text = "\n".join(texts).lower()
    return any(stem in text for stem in _STEMS)


def is_summary(cells: Sequence[str]) -> bool:
    """
    >>> is_summary(["", "Total:", "2.7"]), is_summary(["Total horn", "2.7"])
    (True, False)
    """
    label = next(filter(None, map(str.strip, cells)), "")
    return label.lower().replace(".", "").rstrip(":= ") in _SUMMARIES


def have_readings(rows: Sequence[Sequence[str]], roles: Collection[int], wanted: Wanted) -> bool:
    if wanted.only_numbers:
        return any(
            is_value(next(filter(None, row))) and sum(map(is_value, row)) > 1 for row in rows
        )
    rows = [row for row in rows if not is_summary(row)]
    return any(may_be_value(cell) for row in rows for at, cell in enumerate(row) if at in roles)


def is_remark(cells: Sequence[str], roles: Collection[int], wanted: Wanted) -> bool:
    """Whether a line reads as words about the table, and not as a row that has lost its reading."""
    cells = [cell.strip() for cell in cells]
    first = next(filter(None, cells))
    if wanted.only_numbers:
        return not any(map(is_value, cells))
    if wanted.cells_may_be_empty or have_readings([cells], roles, wanted):
        return False
    is_label = re.fullmatch(r"(notes?|remarks?|comments?|operator|date)\W*|.*:.*", first, re.I)
    return bool(is_label) or len(first.split()) >= _FEWEST_WORDS


def lines_below(lines: Lines, at: int, layout: Layout) -> list[list[str]]:
    """The table's cells in the next lines that have any."""
    rows, columns = [], slice(layout.columns.start, layout.columns.stop)
    for below in range(at + 1, at + _MOST_REMARK_LINES):
        if (text := lines.get(below)) is None:
            break
        cells = [cell.strip() for cell in delimited.cells_of(text, layout.delimiter)[columns]]
        rows += [cells] if any(cells) else []
    return rows
