"""Where a delimited file's header is, and what parts its cells."""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import zip_longest
from typing import NamedTuple

from slotcalc.inputs.files.blocks import Lines
from slotcalc.inputs.files.delimited import ONE_COLUMN, SPACES, is_blank, record, trimmed

MAX_TITLE_LINES = 100

_NUMERIC = re.compile(
    r"'?(?:[-+\u2212]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:e[-+]?[0-9]+)?|nan|inf)"
    r"\s?(?:%|db|:1|[mc]?m|m?v)?",
    re.IGNORECASE,
)
# A row of units needs one that could not as well be a name or a missing value.
_PLAIN_UNIT = re.compile(
    r"[kmg]?hz|dbm?|%|[mc]m|[mu\u00b5][va]|[(\[](?:[mv]|in)[)\]]", re.IGNORECASE
)

Recognise = Callable[[list[str]], int]


class Layout(NamedTuple):
    """The header is at line `top`, and the rows begin at `start`. Unnamed columns are ""."""

    delimiter: str
    header: list[str]
    top: int
    start: int


def is_numeric(cell: str) -> bool:
    return len(cell) < 100 and bool(_NUMERIC.fullmatch(cell.strip()))


def find_layout(lines: Lines, recognise: Recognise, bare: int) -> Layout | None:
    """`recognise` scores a row of cells as a header; 0 says that it is none.

    With `bare` 1, a lone column of numbers needs no known header; with 2, several columns do not.
    """
    delimiters = ["\t", ";", ",", "|", SPACES if bare > 1 else ONE_COLUMN]
    found, above, at = None, None, 0
    # Once a header is found, a pipe is not kept waiting for a better one.
    while at < (min(len(lines.held), MAX_TITLE_LINES) if found else MAX_TITLE_LINES):
        line = lines.get(at)
        if line is None:
            break
        if declared := re.fullmatch(r'"?sep=([^\w"])"?\W*', line, re.IGNORECASE):
            delimiters = [declared[1]]
        elif not is_blank(line):
            ways = [_as_header(lines, at, delimiter) for delimiter in delimiters]
            best = max(ways, key=lambda way: recognise(way.header))
            numeric = any(is_numeric(cell) for cell in best.header)
            if recognise(best.header) and not numeric:
                found, at = best, best.start - 1
            elif found and any(is_numeric(cell) for way in ways[:-1] for cell in way.header):
                break
            elif not found and (plain := _unnamed(lines, at, above, ways, bare)):
                return plain
            elif not found and recognise(best.header):
                found = best
            above = at
        at += 1
    return found


def with_units(lines: Lines, layout: Layout, recognise: Recognise) -> Layout:
    """Join a row of units under the header, as instruments write it, to the header's names."""
    if lines.get(layout.start) is None:
        return layout
    cells, start, _ = record(lines, layout.start, layout.delimiter)
    cells = [cell.strip() for cell in trimmed(cells)]
    units = [cell.strip("()[]-") for cell in cells]
    plain = {
        at for at, cell in enumerate(cells) if any(map(_PLAIN_UNIT.fullmatch, (cell, units[at])))
    }
    if not plain or len(units) > len(layout.header) or re.search(r"\d", "".join(units)):
        return layout
    # A unit only in columns that pass through, such as one named "unit", is a row's own text.
    others = ["" if at in plain else name for at, name in enumerate(layout.header)]
    if 0 < recognise(layout.header) == recognise(others):
        return layout
    header = [
        name
        if unit.lower() in ("", *re.findall(r"[^\W_]+|%", name.lower()))
        else f"{name} [{unit}]"
        for name, unit in zip_longest(layout.header, units, fillvalue="")
    ]
    return layout._replace(header=header, start=start)


def _as_header(lines: Lines, at: int, delimiter: str) -> Layout:
    cells, start, _ = record(lines, at, delimiter)
    if delimiter == SPACES and cells[:1] in (["#"], ["%"]):
        cells = cells[1:]
    # A delimiter that the line does not hold says nothing of the rows below.
    used = len(cells) > 1 or delimiter == ONE_COLUMN
    return Layout(delimiter, trimmed(cells) if used else [], at, start)


def _unnamed(
    lines: Lines, at: int, above: int | None, ways: list[Layout], bare: int
) -> Layout | None:
    """The layout of a row of numbers. The line above is its header if it has as many cells."""
    for delimiter, cells, _, _ in [_as_header(lines, at, ONE_COLUMN)] if bare == 1 else ways:
        if bare and len(cells) >= bare and all(map(is_numeric, cells)):
            if above is not None:
                title = lines.held[above]
                named = trimmed(record(Lines.of(title.lstrip("#% ")), 0, delimiter)[0])
                if len(named) == len(cells):
                    return Layout(delimiter, named, above, at)
            return Layout(delimiter, [""] * len(cells), at, at)
    return None
