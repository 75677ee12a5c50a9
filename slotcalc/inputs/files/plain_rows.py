"""Many rows at once, where none needs the checks that a single row gets.

Nearly all lines of a long file are like this. Whatever is in doubt is left to those checks.
"""

from __future__ import annotations

import re
from itertools import zip_longest

from slotcalc.inputs.files import delimited
from slotcalc.inputs.files.layout import Layout

_NUMBER = r" ?-?[0-9]{1,40}(?:[.,][0-9]{0,40})?(?:[eE][-+]?[0-9]{1,3})?"
_ALL_NUMBERS = re.compile(rf"{_NUMBER}(?:\n{_NUMBER})*").fullmatch
_ANY_COMMENT = re.compile(rf"\n[^\S\n]*[{delimited.COMMENT_MARKS}]").search


def plain_rows(texts: list[str], layout: Layout) -> list[tuple[str, ...]]:
    """A row for each line, as wide as the header, or else no rows at all.

    A line with a number in it is no heading, rule or remark. Empty cells at its end do not matter.
    """
    width = len(layout.header)
    if _ANY_COMMENT("\n".join(["", *texts])):
        return []
    rows = delimited.one_record_each(texts, layout.delimiter)
    # Spaces cannot show which cell is empty.
    if not rows or (layout.delimiter == delimited.SPACES and min(map(len, rows)) < width):
        return []
    columns = list(zip_longest(*rows, fillvalue=""))
    has_numbers = any(
        _ALL_NUMBERS("\n".join(column)) and not _ALL_NUMBERS(name.strip())
        for name, column in zip(layout.names, columns, strict=False)
    )
    if not has_numbers or any(map(any, columns[width:])):
        return []
    columns += [("",) * len(rows)] * (width - len(columns))
    return list(zip(*columns[:width], strict=True))
