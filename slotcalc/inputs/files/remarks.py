"""The words on a sheet that may speak of its table: titles, comments and notes."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from slotcalc.inputs.files import delimited
from slotcalc.inputs.files.grid import Grid, is_value, may_be_value
from slotcalc.inputs.values.units import length_unit, level_unit

# A line of settings may stand between a title and its table. More numbers are another table.
_MOST_ROWS_BETWEEN = 1


class Remark(NamedTuple):
    """`is_over_the_table` says that it stands where a title of this table would."""

    text: str
    is_over_the_table: bool


def is_a_unit(text: str) -> bool:
    bare = re.sub(r"^\W*(in\s)?|\W*$", "", text[:40])
    return bool(level_unit(bare) or length_unit(bare))


def _with_their_units(parts: Iterable[str]) -> list[str]:
    """A part that is only a unit belongs to the one before it, as in "Gain, dB"."""
    joined: list[str] = []
    for part in filter(None, map(str.strip, parts)):
        if joined and is_a_unit(part):
            joined[-1] += f", {part}"
        else:
            joined.append(part)
    return joined


def _sentences(text: str) -> list[str]:
    return _with_their_units(re.split(r"[;,.]\s", text[:400]))


def _free_text(grid: Grid, at: int) -> Iterator[str]:
    """The row's cells that are no values, nor the label or the unit of one."""
    row = grid.rows[at]
    below = grid.rows[at + 1] if at + 1 < len(grid.rows) else [""] * grid.width
    is_title = len(set(filter(None, row))) == 1 and sum(map(bool, below)) > 1
    for left, cell, right, lower in zip(["", *row], row, [*row[1:], ""], below, strict=False):
        if not cell or may_be_value(cell):
            continue
        is_label = may_be_value(right) or (may_be_value(lower) and not is_title)
        is_its_unit = may_be_value(left) and is_a_unit(cell) and not _is_a_row(row)
        if not (is_label or is_its_unit):
            yield cell


def _is_a_row(cells: Sequence[str]) -> bool:
    """A setting has one number."""
    return any(islice(filter(None, map(is_value, cells)), 1, None))


def remarks_in(texts: Sequence[str], delimiter: str, header: int) -> list[Remark]:
    """Of a file's first lines. The table starts at the one that has the place `header`."""
    is_grid = delimiter not in (delimited.SPACES, delimited.ONE_COLUMN)
    grid, remarks = Grid.of(texts, delimiter if is_grid else "\t"), list[Remark]()
    rows_of_numbers = [at for at, row in enumerate(grid.rows) if _is_a_row(row)]
    for at, text in enumerate(texts):
        if delimited.is_comment(text) and not any(grid.rows[at]):
            cells = [delimited.uncommented(text).rstrip(",;\t ")]
        elif is_grid:
            # A merged title stands in each of its cells.
            cells = _with_their_units(dict.fromkeys(_free_text(grid, at)))
        else:
            cells = [text] if at < header else []
        between = sum(at < row < header for row in rows_of_numbers) if cells else 0
        is_over = at <= header and between <= _MOST_ROWS_BETWEEN
        remarks += [Remark(each, is_over) for cell in cells for each in _sentences(cell)]
    return list(dict.fromkeys(remarks))
