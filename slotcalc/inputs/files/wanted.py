"""What the reader of a table looks for, told to the code that finds the table."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import NamedTuple


class Wanted(NamedTuple):
    """`recognise` scores a row of cells as a header, where 0 says that it is none.

    roles_of: what each known heading stands for, by its place.
    is_heading: tells the header of any block, wanted or not.
    unnamed: a table needs no known header if it has so many columns.
    chosen: the columns that the user picked, by name or by number from 1.
    fewest_rows: a block with fewer is passed over, if the file has a larger one.
    only_numbers: no row has a name.
    cells_may_be_empty: a row counts even if it gives nothing, since options can fill it.
    rules_out_loads: whether a header shows that its block has no loads.
    meanings_of: like `roles_of`, but equal only where a column would be read in the same way.
    may_change_the_loads: whether, under this header, a remark may give the rows another meaning.
    speaks_of_a_load: whether a title may stand over loads.
    gives_a_load: whether these headings are known to give loads, or readings of them.
    """

    recognise: Callable[[list[str]], int]
    roles_of: Callable[[list[str]], Mapping[int, str]]
    is_heading: Callable[[list[str]], bool]
    unnamed: range
    advice: str
    chosen: tuple[str, ...] = ()
    fewest_rows: int = 1
    only_numbers: bool = False
    cells_may_be_empty: bool = False
    rules_out_loads: Callable[[list[str]], bool] = lambda cells: False
    meanings_of: Callable[[list[str]], Mapping[int, object]] = lambda cells: {}
    may_change_the_loads: Callable[[list[str], str], bool] = lambda header, remark: False
    speaks_of_a_load: Callable[[str], bool] = lambda title: False
    gives_a_load: Callable[[list[str]], bool] = lambda cells: False

    @property
    def numbered(self) -> list[int]:
        """The places, from 0, of the columns that were picked by number."""
        return [int(each) - 1 for each in self.chosen if is_column_number(each) and int(each)]


def is_column_number(column: str) -> bool:
    return column.isascii() and column.isdecimal() and len(column) <= 4
