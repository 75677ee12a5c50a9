"""Where a delimited file's header is, and what separates its cells."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from slotcalc.core.results.rows import is_numeric
from slotcalc.inputs.files import delimited, labels
from slotcalc.inputs.files.blocks import Lines
from slotcalc.inputs.files.delimited import MARKDOWN, ONE_COLUMN, SPACES, cells_of, is_comment
from slotcalc.inputs.files.grid import is_value, may_be_value
from slotcalc.inputs.files.marked_rows import MarkedRows
from slotcalc.inputs.files.units_row import is_units_row
from slotcalc.inputs.files.wanted import Wanted

MAX_TITLE_LINES = 100
DELIMITERS = ("\t", ";", ",", "|", ONE_COLUMN, SPACES)

# The bars of |Γ|, which are no separators.
_MODULUS = re.compile(r"(?<![\w)\]])\|\w{1,6}\|(?![^\W²])")


class Layout(NamedTuple):
    """The header is at line `top`, and the rows begin at `start`. Unnamed columns are "".

    `header` is `names` with any row of units. `framed` data lie between BEGIN and END. `left`
    is the number of cells that stand before the table in each line.
    """

    delimiter: str
    names: list[str]
    header: list[str]
    top: int
    start: int
    framed: bool = False
    left: int = 0

    @property
    def columns(self) -> range:
        return range(self.left, self.left + len(self.names))


def find_layout(lines: Lines, wanted: Wanted, delimiters: Sequence[str]) -> Layout | None:
    """The last known header above the rows, or else the likeliest table with an unknown one."""
    found = all_numbers = some_numbers = None
    at = 0
    # Once a header is found, a pipe is not kept waiting for a better one.
    while at < (min(len(lines.held), MAX_TITLE_LINES) if found else MAX_TITLE_LINES):
        text = lines.get(at)
        if text is None:
            break
        if declared := re.fullmatch(r'"?sep=([^\w"])"?\W*', text, re.IGNORECASE):
            delimiters = [declared[1]]
        elif _has_content(text):
            ways = _as_headers(lines, at, delimiters)
            best = max(ways, key=lambda way: wanted.recognise(way.names))
            below = lines.held[best.start : MAX_TITLE_LINES]
            rows = (cells_of(each, best.delimiter) for each in below)
            known = wanted.recognise(best.names) and not is_setting(best.names, rows, wanted)
            if found and _is_row_under(found, text, wanted):
                break
            if known and not any(map(is_numeric, best.names)):
                if not (found and is_comment(text) and not is_comment(lines.held[found.top])):
                    found, at = best, best.start - 1
            elif not is_comment(text) and _has_number(text, delimiters):
                if found:
                    break
                table = _over_numbers(lines, at, delimiters, wanted)
                if table and some_numbers and _continues(table, some_numbers):
                    table = some_numbers
                if table and len(table.names) in wanted.unnamed:
                    return table
                all_numbers = all_numbers or table
                some_numbers = some_numbers or _over_a_named_row(lines, at, delimiters)
                found = best if known else None
        at += 1
    return found or all_numbers or some_numbers


def _is_row_under(header: Layout, text: str, wanted: Wanted) -> bool:
    """A row of complex cells has no plain number, and may have a word such as S11."""
    cells, roles = cells_of(text, header.delimiter), wanted.roles_of(header.names)
    if is_comment(text):
        marked = MarkedRows(header.delimiter, len(header.names), roles)
        is_a_comment_too = wanted.only_numbers or is_comment(header.names[0]) or 0 in roles
        return not is_a_comment_too and marked.has_a_marked_name(text)
    used = [cell.strip() for at, cell in enumerate(cells) if at in roles]
    return bool(used) and len(cells) == len(header.names) and all(map(may_be_value, used))


def _continues(table: Layout, earlier: Layout) -> bool:
    """Whether the line above these numbers is no header, but a row with a bad cell."""
    alike = (table.delimiter, len(table.names)) == (earlier.delimiter, len(earlier.names))
    return alike and (any(map(is_numeric, table.names)) or not any(table.names))


def _has_content(text: str) -> bool:
    return not (delimited.is_blank(text) or delimited.is_rule(text) or delimited.begins_data(text))


def _has_number(text: str, delimiters: Sequence[str]) -> bool:
    ways = [each for each in delimiters if each != SPACES]
    if any(is_numeric(cell) for each in ways for cell in cells_of(text, each)):
        return True
    # Words with a number among them are more often a title than a row.
    words = cells_of(text, SPACES)
    return SPACES in delimiters and 2 * sum(map(is_numeric, words)) >= len(words)


def _next_row(lines: Lines, at: int) -> str:
    """The first line from here on that has a number, and is no comment."""
    for ahead in range(at, at + 10):
        text = lines.get(ahead)
        if text is None or (re.search(r"\d", text) and not is_comment(text)):
            return text or ""
    return ""


def _as_headers(lines: Lines, at: int, delimiters: Sequence[str]) -> list[Layout]:
    """The line as a header, in each way that it can be split."""
    text, ways = lines.held[at], [Layout(ONE_COLUMN, [], [], at, at + 1)]
    for delimiter in delimiters:
        start = at + 1
        if delimiter == "|":
            if "|" in text and delimited.is_rule(lines.get(start) or ""):
                delimiter = MARKDOWN
            elif "|" not in _MODULUS.sub("", text):
                continue
        if delimiter == SPACES and (len(text.split()) < 2 or _has_number(text, delimiters)):
            continue
        if delimiter == SPACES or (is_comment(text) and _next_row(lines, start)):
            # Only the rows can show how such a line is to be split.
            count = len(cells_of(_next_row(lines, start), delimiter))
            names = names_for(text, delimiter, count) if count > 1 or not delimiter else []
        else:
            cells, start, _ = delimited.record(lines, at, delimiter)
            # A delimiter that the line does not contain says nothing of the rows below.
            names = delimited.trimmed(cells) if len(cells) > 1 or not delimiter else []
        if delimiter != SPACES or len(names) > 1:
            ways.append(Layout(delimiter, names, names, at, start))
    return ways


def names_for(text: str, delimiter: str, count: int) -> list[str]:
    """A line as the names of so many columns, or none. A comment may separate them its own way."""
    bare = delimited.uncommented(text).strip()
    loose_ways = [re.split(r"\s{2,}|\t", bare), re.split(r"\s*[,;]\s*", bare)]
    if delimiter == SPACES:
        ways = [*loose_ways, cells_of(bare, SPACES)]
    else:
        ways = [cells_of(text, delimiter), *(loose_ways if is_comment(text) else [])]
    return next((names for names in ways if len(names) == count), [])


def is_setting(names: Sequence[str], below: Iterable[list[str]], wanted: Wanted) -> bool:
    """Whether this is a pair such as `Format,SWR`, with the real table further down."""
    names = delimited.trimmed(list(names))
    if len(names) != 2:
        return False
    is_bare_s11 = wanted.roles_of(list(names)) == {1: "s11"}
    if not (is_bare_s11 or re.fullmatch(labels.OF_A_FORMAT, names[0])):
        return False
    rows = [row for row in map(delimited.trimmed, below) if len(row) > 1]
    if is_bare_s11:
        fits = not any(map(_is_row_of_a_trace, rows[:1]))
    else:
        fits = any(all(map(is_numeric, row)) for row in rows)
    return fits and any(wanted.is_heading(row) and not any(map(is_numeric, row)) for row in rows)


def _is_row_of_a_trace(row: list[str]) -> bool:
    """Another setting has a word for its name, and no complex number for its value."""
    return all(map(is_numeric, row)) or (may_be_value(row[1]) and not is_value(row[1]))


def _lines_above(lines: Lines, at: int) -> list[int]:
    return [above for above in reversed(range(at)) if _has_content(lines.held[above])]


def _over_numbers(
    lines: Lines, at: int, delimiters: Sequence[str], wanted: Wanted
) -> Layout | None:
    """The layout of a row of nothing but numbers. The line above names them if it has as many."""
    ways = [
        MARKDOWN if each == "|" and lines.held[at].startswith("|") else each for each in delimiters
    ]
    # For one column, 1,5 is a number with a decimal comma.
    for delimiter in [ONE_COLUMN, *ways] if wanted.unnamed == range(1, 2) else ways:
        cells = cells_of(lines.held[at], delimiter)
        if not cells or not all(map(is_numeric, cells)) or (len(cells) == 1 and delimiter):
            continue
        nearest = _lines_above(lines, at)[:2]
        if len(nearest) == 2 and is_units_row(cells_of(lines.held[nearest[0]], delimiter)):
            names = cells_of(lines.held[nearest[1]], delimiter)
            if len(names) >= len(cells):
                return Layout(delimiter, names, names, nearest[1], nearest[0])
        if nearest and (names := names_for(lines.held[nearest[0]], delimiter, len(cells))):
            return Layout(delimiter, names, names, nearest[0], at)
        return Layout(delimiter, [""] * len(cells), [""] * len(cells), at, at)
    return None


def _over_a_named_row(lines: Lines, at: int, delimiters: Sequence[str]) -> Layout | None:
    for above in _lines_above(lines, at)[:1]:
        for delimiter in filter(None, delimiters):
            cells = delimited.record(lines, at, delimiter)[0]
            names = names_for(lines.held[above], delimiter, len(cells))
            if len(names) > 1 and any(map(is_numeric, cells)) and not any(map(is_numeric, names)):
                return Layout(delimiter, names, names, above, at)
    return None
