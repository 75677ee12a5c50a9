"""Many rows at once, where none needs the checks that a single row gets.

Nearly all lines of a long file are like this. Whatever is in doubt is left to those checks.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from operator import itemgetter

from slotcalc.inputs.files import delimited
from slotcalc.inputs.files.layout import Layout

_IS_A_NUMBER = re.compile(r" ?-?[0-9]{1,40}(?:[.,][0-9]{0,40})?(?:[eE][-+]?[0-9]{1,3})?").fullmatch
_DIGITS_TO_ZERO = str.maketrans("123456789", "000000000")
_ANY_COMMENT = re.compile(rf"\n[^\S\n]*[{delimited.COMMENT_MARKS}]").search


def plain_rows(texts: list[str], layout: Layout) -> list[list[str]]:
    """A row for each line, as wide as the header, or else no rows at all.

    Empty cells at a line's end do not matter.
    """
    rows, width = _records(texts, layout), len(layout.header)
    lengths = set(map(len, rows))
    # Spaces cannot show which cell is empty.
    if not rows or (layout.delimiter == delimited.SPACES and min(lengths) < width):
        return []
    if max(lengths) > width and any(map(any, map(itemgetter(slice(width, None)), rows))):
        return []
    if lengths != {width}:
        rows = [(row + [""] * width)[:width] for row in rows]
    return rows if _have_numbers(rows, layout.names[:width]) else []


def are_plain(texts: list[str], layout: Layout) -> bool:
    """Whether each line is a row of some table, which may have another width than this one."""
    rows = _records(texts, layout)
    return _have_numbers(rows, layout.names[: min(map(len, rows), default=0)])


def _records(texts: list[str], layout: Layout) -> list[list[str]]:
    has_comment = _ANY_COMMENT("\n".join(["", *texts]))
    return [] if has_comment else delimited.one_record_each(texts, layout.delimiter)


def _have_numbers(rows: list[list[str]], names: list[str]) -> bool:
    """A line with a number under one of these names is no heading, rule or remark."""
    places = (at for at in range(len(names)) if _IS_A_NUMBER(rows[0][at]))
    return any(
        _are_numbers(map(itemgetter(at), rows)) and not _IS_A_NUMBER(names[at].strip())
        for at in places
    )


def _are_numbers(cells: Iterable[str]) -> bool:
    """With every digit made a 0, a column has only a few different cells to try."""
    shapes = set("\n".join(cells).translate(_DIGITS_TO_ZERO).split("\n"))
    return all(map(_IS_A_NUMBER, shapes))
