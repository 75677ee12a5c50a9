"""What people write under a table: totals, means and remarks."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress

import numpy as np

from slotcalc.core.checks import InputError
from slotcalc.inputs.files import delimited
from slotcalc.inputs.files.blocks import Lines
from slotcalc.inputs.files.grid import is_value, may_be_value
from slotcalc.inputs.files.layout import Layout
from slotcalc.inputs.files.wanted import Wanted
from slotcalc.inputs.values.numbers import split_number

_SUMMARIES = (
    "total", "totals", "totale", "subtotal", "grand total", "sum", "summe", "suma", "somme",
    "gesamt", "mean", "average", "avg", "median", "stdev", "std dev", "mittelwert", "moyenne",
    "promedio", "итого", "всего", "сумма", "среднее", "合计", "总计", "合計", "平均", "平均值",
    "합계", "평균",
)  # fmt: skip
# The lead must stay within its line, or a block of empty lines takes quadratic time.
_LABELLED = re.compile(rf"""\n(?:[^\S\n]|[,;|"])*(?:{"|".join(_SUMMARIES)})\b""").search
_DATE = r"\d{1,4}([-./])\d\d?\1\d{1,4}([ T][\d:]+( ?[AP]M)?)?"
# A summary is checked against the rows above it. People do not add one to more rows than this.
MOST_SUMMED_ROWS = 10_000
# Squares of smaller numbers stay finite.
_HUGE = 1e100
# Remarks under a table take fewer lines than this.
_MOST_REMARK_LINES = 50
# A name such as "horn 2" has fewer words than a remark.
_FEWEST_WORDS = 3


def may_have_summary(texts: Sequence[str]) -> bool:
    return bool(_LABELLED("\n".join(["", *texts]).lower().replace(".", "")))


def has_summarys_label(cells: Sequence[str]) -> bool:
    """
    >>> has_summarys_label(["", "Total:", "2.7"]), has_summarys_label(["Total horn", "2.7"])
    (True, False)
    """
    label = next(filter(None, map(str.strip, cells)), "")
    return label.lower().replace(".", "").rstrip(":= ") in _SUMMARIES


def is_summary(
    cells: Sequence[str], above: Sequence[Sequence[str]], roles: Collection[int]
) -> bool:
    """A load may be named Sum, so the row's numbers must also follow from those above."""
    own = [at for at, cell in enumerate(cells) if at in roles and may_be_value(cell.strip())]
    if not (own and has_summarys_label(cells)):
        return False
    return all(_sums_up(cells[at], [row[at] for row in above]) for at in own)


def _sums_up(cell: str, column: Sequence[str]) -> bool:
    """Whether it is a statistic of the column, to the digits that it has."""
    numbers, values = _numbers_in(column), _numbers_in([cell])
    if len(numbers) < 2 or not values:
        return False
    results = [np.sum(numbers), np.mean(numbers), np.median(numbers)]
    results += [np.std(numbers), np.std(numbers, ddof=1)]
    decimals = max(map(len, re.findall(r"[.,]([0-9]+)", cell)), default=0)
    # A whole number may have been typed, and then it is exact.
    rounding = 0.501 * 10.0**-decimals if decimals else 0.0
    return any(math.isclose(values[0], each, abs_tol=rounding) for each in results)


def _numbers_in(cells: Iterable[str]) -> list[float]:
    numbers = []
    for cell in cells:
        with suppress(InputError):
            numbers.append(split_number(cell, "")[0])
    return [each for each in numbers if abs(each) < _HUGE]


def has_reading(cells: Sequence[str], roles: Collection[int], wanted: Wanted) -> bool:
    if wanted.only_numbers:
        return is_value(next(filter(None, cells))) and sum(map(is_value, cells)) > 1
    has_value = any(may_be_value(cell) for at, cell in enumerate(cells) if at in roles)
    return has_value and not has_summarys_label(cells)


def _is_a_remarks_word(cell: str) -> bool:
    return bool(
        re.fullmatch(r"(notes?|remarks?|comments?|operator|instrument|date)\W*", cell, re.I)
    )


def _is_a_label(cell: str) -> bool:
    return bool(re.fullmatch(r"\D+:.*", cell))


def may_be_a_load(cells: Sequence[str], roles: Collection[int]) -> bool:
    """Of a line that is left out. Any word in a load's column may stand for a failing reading."""
    bare = [cell.strip() for cell in cells]
    first, *others = [at for at, cell in enumerate(bare) if cell] or [0]
    if not bare or _is_a_remarks_word(bare[first]):
        return False
    has_words = any(at in roles for at in others) and not _is_a_label(bare[first])
    return has_words or any(may_be_value(cell) and not re.fullmatch(_DATE, cell) for cell in bare)


def is_remark(cells: Sequence[str], roles: Collection[int], wanted: Wanted) -> bool:
    """Whether a line reads as words about the table, and not as a row that has lost its reading."""
    bare = [cell.strip() for cell in cells]
    first, *others = (at for at, cell in enumerate(bare) if cell)
    if wanted.only_numbers:
        return not any(map(is_value, bare))
    if wanted.cells_may_be_empty or has_reading(bare, roles, wanted):
        return False
    if _is_a_remarks_word(bare[first]) or _is_a_label(bare[first]):
        return True
    goes_on = all(_is_more_of_a_remark(cells[at]) for at in others if at in roles)
    return goes_on and len(bare[first].split()) >= _FEWEST_WORDS


def _is_more_of_a_remark(cell: str) -> bool:
    """It is words after a comma, or a proper name. Anything else may stand for a reading.

    >>> [_is_more_of_a_remark(cell) for cell in (" on Monday", "J. Smith", " inf", ">10", "open")]
    [True, True, False, False, False]
    """
    words = cell.strip()
    is_odd_reading = re.match(r"(?i)(inf\w*|nan|n/?a|open|short|off|over\w*|tbd|ol)\b", words)
    return words[0].isalpha() and (cell[0] == " " or words[0].isupper()) and not is_odd_reading


def lines_below(lines: Lines, at: int, layout: Layout) -> Iterator[list[str]]:
    """The table's cells in the next lines that have any. A pipe is waited for only as needed."""
    columns = slice(layout.columns.start, layout.columns.stop)
    for below in range(at + 1, at + _MOST_REMARK_LINES):
        if (text := lines.get(below)) is None:
            return
        cells = [cell.strip() for cell in delimited.cells_of(text, layout.delimiter)[columns]]
        if any(cells):
            yield cells
