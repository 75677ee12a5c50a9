"""Where in a file's lines the table is: in which columns, under which line, and which way round."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from slotcalc.core.checks import InputError
from slotcalc.core.results.rows import is_numeric
from slotcalc.inputs.files import delimited, reshaping
from slotcalc.inputs.files.blocks import Lines
from slotcalc.inputs.files.finding import (
    Found,
    blocks_of_numbers,
    side_by_side,
    under_known_headers,
)
from slotcalc.inputs.files.grid import HEAD_LINES, Grid, is_value, likeliest_delimiter
from slotcalc.inputs.files.layout import Layout, find_layout
from slotcalc.inputs.files.region import Origin
from slotcalc.inputs.files.remarks import Remark
from slotcalc.inputs.files.wanted import Wanted

# Only these can show an empty cell, and so a gap beside a table.
_OF_SPREADSHEETS = ("\t", ";", ",", "|")
_MOST_TABLES_NAMED = 4


class Located(NamedTuple):
    """The table's lines, which are new ones if it lay in rows. `titles` are those that they lack.

    `rows` is the number of its rows among the first lines, or 0 if they were not counted.
    """

    lines: Lines
    layout: Layout | None
    origin: Origin
    rows: int = 0
    titles: Sequence[str] = ()
    remarks: Callable[[], Sequence[Remark]] = tuple


class SeveralTables(InputError):
    """The file has what is wanted, more than once."""


def locate(lines: Lines, wanted: Wanted, delimiters: Sequence[str], origin: Origin) -> Located:
    """The search by lines knows every kind of text. The search by cells knows untidy worksheets."""
    layout = find_layout(lines, wanted, delimiters)
    if layout and _is_the_first_row(layout, lines):
        unnamed = [""] * len(layout.names)
        layout = layout._replace(names=unnamed, header=unnamed, start=layout.top)
    by_lines = Located(lines, layout, origin)
    delimiter = _delimiter_of_grid(lines, layout, wanted, delimiters)
    if delimiter is None:
        return by_lines
    grid = Grid.of(lines.held[:HEAD_LINES], delimiter)
    is_known = layout is not None and _is_known_header(layout, wanted)
    if layout and is_known:
        by_lines = by_lines._replace(rows=sum(map(_has_value, grid.rows[layout.start :])))
        if not any(grid.rows[layout.top]):
            # The header is a comment, which no spreadsheet writes.
            return by_lines
    named = side_by_side(under_known_headers(grid, wanted), wanted.fewest_rows)
    if layout and is_known and delimiter not in lines.held[layout.top]:
        # Under a header that has no comma, a comma marks decimals.
        named = [each for each in named if each.top != layout.top]
    tables = named if _are_large(named, wanted) else []
    if not tables and not origin.by_rows and _lies_in_rows(lines, delimiter, wanted):
        return _turned(lines, delimiter, wanted, origin)
    is_same_split = layout is not None and layout.delimiter == delimiter
    if not tables and len(wanted.unnamed) > 1 and (is_same_split or not is_known):
        tables = side_by_side(blocks_of_numbers(grid, wanted), wanted.fewest_rows)
    if not (tables := tables or named):
        return by_lines
    table = _the_one(tables, wanted, lines, origin)
    # Spaces show no gap, and may part the words of one heading.
    if delimiter == delimited.SPACES or (
        layout and _is_same_table(layout, table, delimiter, wanted)
    ):
        return by_lines._replace(rows=table.row_count)
    return Located(lines, _layout_of(table, grid, delimiter, wanted), origin, table.row_count)


def _is_the_first_row(layout: Layout, lines: Lines) -> bool:
    """A header that has a number, and starts as the line below does, is a row like that one."""
    if not any(map(is_numeric, layout.names)) or layout.start <= layout.top:
        return False
    below = delimited.cells_of(lines.get(layout.start) or "", layout.delimiter)
    return bool(layout.names[0].strip()) and below[:1] == layout.names[:1]


def _has_value(row: Sequence[str]) -> bool:
    return any(map(is_value, row))


def _is_known_header(layout: Layout, wanted: Wanted) -> bool:
    return bool(wanted.recognise(layout.names)) and not any(map(is_numeric, layout.names))


def _are_large(tables: Sequence[Found], wanted: Wanted) -> bool:
    return any(each.row_count >= wanted.fewest_rows for each in tables)


def _delimiter_of_grid(
    lines: Lines, layout: Layout | None, wanted: Wanted, delimiters: Sequence[str]
) -> str | None:
    """None for text that is no grid: Markdown, or a single column."""
    own = layout.delimiter if layout else None
    if own == delimited.MARKDOWN or (own == delimited.ONE_COLUMN and 1 in wanted.unnamed):
        return None
    is_sure = layout and own in _OF_SPREADSHEETS and _is_known_header(layout, wanted)
    first = [own] if own and is_sure else []
    return likeliest_delimiter(lines.held[:HEAD_LINES], dict.fromkeys([*first, *delimiters]))


def _is_same_table(layout: Layout, table: Found, delimiter: str, wanted: Wanted) -> bool:
    """Whether both searches found one table. Then that by lines knows more of its header."""
    is_too_narrow = max(wanted.numbered, default=0) >= len(layout.names)
    if table.columns != range(len(layout.names)) or is_too_narrow:
        return False
    if not table.has_header:
        # The header may be a comment, or have another separator than the rows.
        return table.top <= layout.start <= table.top + 1
    is_same_header = (
        layout.delimiter == delimiter and [*map(str.strip, layout.names)] == table.names
    )
    return is_same_header and (bool(table.roles) or layout.top == table.top)


def _the_one(tables: Sequence[Found], wanted: Wanted, lines: Lines, origin: Origin) -> Found:
    picked = [each for each in tables if any(at in each.columns for at in wanted.numbered)]
    if len(tables) == 1 or picked:
        return (picked or tables)[0]
    ranges = [
        origin.region(
            lines.first + each.top,
            each.columns[0],
            # A table that fills the lines that were searched may go on below them.
            None if len(lines.held) > HEAD_LINES else lines.first + each.rows[-1],
            each.columns[-1],
        )
        for each in tables[:_MOST_TABLES_NAMED]
    ]
    count = "two" if len(tables) == 2 else len(tables)
    choices = " or ".join(f"`range='{each}'`" for each in ranges)
    where = "one below another" if origin.by_rows else "side by side"
    raise SeveralTables(f"it has {count} tables {where}; choose one with {choices}")


def _layout_of(table: Found, grid: Grid, delimiter: str, wanted: Wanted) -> Layout:
    left, names = table.columns.start, table.names
    if wanted.numbered:
        # A column's number counts from the first of the file, so none before the table is cut off.
        stop = min(max(table.columns.stop, max(wanted.numbered) + 1), grid.width)
        header = grid.rows[table.top] if table.has_header else [""] * stop
        own = {*table.columns, *wanted.numbered}
        left, names = 0, [header[at] if at in own else "" for at in range(stop)]
    return Layout(delimiter, names, names, table.top, table.rows.start, left=left)


def _in_rows(lines: Lines, delimiter: str, wanted: Wanted) -> tuple[Grid, list[str]]:
    """The grid without the lines that are too short to be the table's, and those lines."""
    grid = Grid.of(lines.held[:HEAD_LINES], delimiter)
    is_row = [sum(map(bool, row)) >= max(wanted.fewest_rows, 2) for row in grid.rows]
    titles = [text for text, kept in zip(lines.held, is_row, strict=False) if not kept]
    rows = [row if kept else [] for row, kept in zip(grid.rows, is_row, strict=True)]
    return Grid(rows), [text for text in titles if not delimited.is_blank(text)]


def _lies_in_rows(lines: Lines, delimiter: str, wanted: Wanted) -> bool:
    """Settings such as `Max, 45` lie in rows too, so the table must have most of the numbers."""
    if len(lines.held) > HEAD_LINES:
        return False
    grid = _in_rows(lines, delimiter, wanted)[0].transposed(HEAD_LINES)
    # Lines that each start with the same name are rows of one quantity.
    tables = [each for each in under_known_headers(grid, wanted) if not _repeats_a_name(each)]
    height = sum(any(grid.column(at)) for at in range(grid.width))
    if wanted.only_numbers and not tables and height < wanted.fewest_rows:
        tables = blocks_of_numbers(grid, wanted)
    cells = sum(each.row_count * len(each.columns) for each in tables)
    every = Grid.of(lines.held, delimiter).transposed(HEAD_LINES).count_values()
    if not _are_large(tables, wanted) or 2 * cells <= every:
        return False
    return lines.get(HEAD_LINES) is None


def _repeats_a_name(table: Found) -> bool:
    names = [table.names[at - table.columns.start] for at in table.roles]
    return len(set(names)) < len(names)


def _turned(lines: Lines, delimiter: str, wanted: Wanted, origin: Origin) -> Located:
    grid, titles = _in_rows(lines, delimiter, wanted)
    first = next(at for at, row in enumerate(grid.rows) if any(row))
    delimiter = "\t" if delimiter == delimited.SPACES else delimiter
    turned = reshaping.transposed(Grid(grid.rows[first:]), delimiter, origin.left)
    by_rows = Origin(lines.first + first - 1, by_rows=True)
    return locate(turned, wanted, (delimiter, delimited.ONE_COLUMN), by_rows)._replace(
        titles=titles
    )
