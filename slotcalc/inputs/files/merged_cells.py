"""Merged cells, whose value a workbook keeps only in the first of them."""

from __future__ import annotations

from collections.abc import Iterable

# The row and the column, from 0, of the first cell and of the last.
Merge = tuple[tuple[int, int], tuple[int, int]]


def fill_merged(rows: list[list[object]], merges: Iterable[Merge]) -> None:
    """Each cell gets the value that it shows.

    A row or a column that has nothing of its own stays empty. It only makes others wider, and a
    copy in it would be read as a further load or a further column.
    """
    if not (merges := list(merges)):
        return
    used_rows = {at for at, row in enumerate(rows) if row.count("") < len(row)}
    used_columns = {at for at, cells in enumerate(zip(*rows, strict=True)) if set(cells) != {""}}
    for (top, left), (bottom, right) in merges:
        if top in used_rows and left in used_columns:
            columns = used_columns.intersection(range(left, min(right + 1, len(rows[top]))))
            for row in used_rows.intersection(range(top, min(bottom + 1, len(rows)))):
                for column in columns:
                    if rows[row][column] == "":
                        rows[row][column] = rows[top][left]
