"""Which rectangles of a grid are tables: those under a known header, or else blocks of numbers."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from slotcalc.core.results.rows import is_numeric
from slotcalc.inputs.files.grid import Grid, is_value, may_be_value
from slotcalc.inputs.files.layout import MAX_TITLE_LINES, is_setting
from slotcalc.inputs.files.units_row import is_units_row
from slotcalc.inputs.files.wanted import Wanted

# Fewer numbers than this, under no known heading, are as likely to be settings as a table.
_FEWEST_UNNAMED_ROWS = 3


class Found(NamedTuple):
    """The header is in row `top`, and the rows are in `rows`. With no header, `top` is the first.

    `names` has a heading, or "", for each of the `columns`. `roles` are the known ones among them.
    """

    top: int
    rows: range
    columns: range
    names: list[str]
    roles: Mapping[int, str]
    row_count: int

    @property
    def has_header(self) -> bool:
        return self.top < self.rows.start

    def shares_a_column(self, other: Found) -> bool:
        return self.columns.start < other.columns.stop and other.columns.start < self.columns.stop


def _runs(places: Sequence[int]) -> list[range]:
    """
    >>> _runs([0, 1, 3])
    [range(0, 2), range(3, 4)]
    """
    groups = ([at for _, at in run] for _, run in groupby(enumerate(places), lambda p: p[1] - p[0]))
    return [range(group[0], group[-1] + 1) for group in groups]


def _only(names: Sequence[str], columns: range) -> list[str]:
    return [name if at in columns else "" for at, name in enumerate(names)]


def _headings_in(row: Sequence[str]) -> list[str]:
    """Without the numbers, nor a label that stands apart with its number, as in `Max, 45`."""
    names = ["" if is_numeric(cell) else cell for cell in row]
    for run in _runs([at for at, name in enumerate(names) if name]):
        if len(run) == 1 and run.stop < len(row) and row[run.stop]:
            names[run.start] = ""
    return names


def _rows_under(grid: Grid, top: int, places: Sequence[int], wanted: Wanted) -> list[int]:
    """Those with a value in one of these columns, down to a header that is not the same again."""
    found, span = [], range(min(places), max(places) + 1)
    for at in range(top + 1, len(grid.rows)):
        row = grid.rows[at]
        if any(may_be_value(row[place]) for place in places):
            found.append(at)
        elif any(row) and not any(map(is_numeric, row[: span.stop])):
            is_repeat = found and _only(row, span) == _only(grid.rows[top], span)
            if not is_repeat and wanted.recognise(_headings_in(row)):
                break
    return found


def _parted_at_repeats(names: Sequence[str], run: range) -> list[range]:
    """Tables that touch are told apart by their first heading, which comes again."""
    starts = [at for at in run if names[at] == names[run.start]]
    pieces = [range(*ends) for ends in zip(starts, [*starts[1:], run.stop], strict=True)]
    return pieces if min(map(len, pieces)) > 1 else [run]


def _side_by_side(names: list[str], runs: list[range], wanted: Wanted) -> list[range]:
    """The runs of headings that are whole tables of one kind, if there are several."""
    pieces = [piece for run in runs for piece in _parted_at_repeats(names, run)]
    whole = [piece for piece in pieces if wanted.recognise(_only(names, piece))]
    kinds = {frozenset(wanted.roles_of(_only(names, piece)).values()) for piece in whole}
    return whole if len(whole) > 1 and len(kinds) == 1 else []


def _belongs(grid: Grid, run: range, top: int, rows: Sequence[int]) -> bool:
    """Whether these columns have cells only in the table's own rows, as further columns would."""
    others = set(range(top + 1, len(grid.rows))) - set(rows)
    return not any(
        any(grid.rows[at][run.start : run.stop]) and sum(map(bool, grid.rows[at])) <= len(run)
        for at in others
    )


def _has_a_lower_heading(grid: Grid, top: int, at: int) -> bool:
    """Whether this column and the one before it share a merged heading, each with its own below."""
    if at >= grid.width or top + 2 >= len(grid.rows) or grid.rows[top][at]:
        return False
    lower, first = (grid.rows[row][at - 1 : at + 1] for row in (top + 1, top + 2))
    return all(lower) and not any(map(may_be_value, lower)) and all(map(is_value, first))


def _span(grid: Grid, top: int, names: list[str], runs: list[range], wanted: Wanted) -> list[range]:
    """The known columns, and for rows that are passed through, any others that fit them."""
    roles = wanted.roles_of(names)
    filled = [at for at in roles if _rows_under(grid, top, [at], wanted)]
    core = [run for run in runs if any(at in run for at in filled)]
    if not core:
        return []
    if wanted.only_numbers:
        whole = [run for run in core if len(run) > 1 and wanted.recognise(_only(names, run))]
        named = [run for run in runs if any(names[at] in wanted.chosen for at in run)]
        kept = [*whole[:1], *named] if whole else runs
        stop = max(run.stop for run in kept)
        while _has_a_lower_heading(grid, top, stop):
            stop += 1
        return [range(min(run.start for run in kept), stop)]
    rows = _rows_under(grid, top, filled, wanted)
    kept = [run for run in runs if run in core or _belongs(grid, run, top, rows)]
    before = range(kept[0].start)
    # Columns with no heading, such as the rows' names or numbers, are kept on the left.
    keeps_margin = not any(grid.rows[top][: before.stop]) and _belongs(grid, before, top, rows)
    return [range(0 if keeps_margin else kept[0].start, kept[-1].stop)]


def _under_row(grid: Grid, top: int, wanted: Wanted) -> Iterator[Found]:
    names = _headings_in(grid.rows[top])
    if not (any(names) and wanted.recognise(names)) or is_setting(
        names, grid.rows[top + 1 :], wanted
    ):
        return
    if wanted.only_numbers and top and "position" not in wanted.roles_of(names).values():
        # A heading that was merged over two rows is saved in the upper one.
        upper = _headings_in(grid.rows[top - 1])
        names = [
            name or upper[at] * (at in wanted.roles_of(upper)) for at, name in enumerate(names)
        ]
    runs = _runs([at for at, name in enumerate(names) if name])
    for columns in _side_by_side(names, runs, wanted) or _span(grid, top, names, runs, wanted):
        columns = _without_last_label(grid, top, columns)
        own = _only(names, columns)
        if wanted.recognise(own) and (roles := wanted.roles_of(own)):
            rows = _rows_under(grid, top, list(roles), wanted)
            if rows:
                own = own[columns.start : columns.stop]
                yield Found(top, range(top + 1, rows[-1] + 1), columns, own, roles, len(rows))


def _without_last_label(grid: Grid, top: int, columns: range) -> range:
    """A last heading with a number beside it, and next to nothing below, labels that number."""
    has_number = columns.stop < grid.width and grid.rows[top][columns.stop]
    if not has_number or len(columns) < 2:
        return columns
    below = grid.column(columns[-1], top + 1)
    return columns if any(map(may_be_value, below)) else columns[:-1]


def under_known_headers(grid: Grid, wanted: Wanted) -> list[Found]:
    tops = range(min(len(grid.rows), MAX_TITLE_LINES))
    found = [each for top in tops for each in _under_row(grid, top, wanted)]
    return [each for each in found if not any(_is_title_of(each, other) for other in found)]


def _is_title_of(upper: Found, lower: Found) -> bool:
    """A lone word above a fuller header that has the same word."""
    is_lone = sum(map(bool, upper.names)) == 1 and upper.top < lower.top
    return is_lone and set(upper.roles.values()) < set(lower.roles.values())


def blocks_of_numbers(grid: Grid, wanted: Wanted) -> list[Found]:
    """Each is two or more columns of numbers, down to the next row of text."""
    fewest = max(wanted.fewest_rows, _FEWEST_UNNAMED_ROWS)
    columns = [grid.column(at) for at in range(grid.width)]
    numeric = {at for at, cells in enumerate(columns) if sum(map(is_value, cells)) >= fewest}
    filled = [at for at, cells in enumerate(columns) if sum(map(bool, cells)) >= fewest]
    groups = [[at for at in run if at in numeric] for run in _runs(filled)]
    wide = [group for group in groups if len(group) > 1]
    if not wide and len(numeric) > 1:
        # Empty columns may space out those of one table.
        wide = [sorted(numeric)]
    return [each for group in wide for each in _down_the_columns(grid, group, fewest)]


def _down_the_columns(grid: Grid, places: list[int], fewest: int) -> Iterator[Found]:
    columns, cells = range(places[0], places[-1] + 1), {}
    for at, row in enumerate(grid.rows):
        if any(own := [row[place] for place in places]):
            cells[at] = own

    def is_data(at: int) -> bool:
        # A row that starts with a word is a setting, or a summary.
        return is_value(next(filter(None, cells[at])))

    above: list[int] = []
    for has_values, run in groupby(cells, is_data):
        rows = list(run)
        if has_values and len(rows) >= fewest:
            # The last row of a header may have only units, or only some headings.
            headers = [at for at in above[-2:] if cells[at][-1] and not is_value(cells[at][-1])]
            lower = cells[headers[-1]] if len(headers) == 2 else None
            has_two = lower is not None and (is_units_row(lower) or not all(lower))
            has_header = bool(headers) and headers[-1] == above[-1]
            top = headers[0 if has_two else -1] if has_header else rows[0]
            names = grid.rows[top] if has_header else [""] * grid.width
            body = range(top + has_header, rows[-1] + 1)
            for part in _parted_at_repeats(names, columns):
                yield Found(top, body, part, names[part.start : part.stop], {}, len(rows))
        above = [] if has_values else rows


def side_by_side(found: Sequence[Found], fewest_rows: int) -> list[Found]:
    """The first table in each group of columns. Those with enough rows come before the others."""
    large = [each for each in found if each.row_count >= fewest_rows]
    kept: list[Found] = []
    for each in sorted(large or found, key=lambda each: each.top):
        if not any(map(each.shares_a_column, kept)):
            kept.append(each)
    return sorted(kept, key=lambda each: each.columns.start)
