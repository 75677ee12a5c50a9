"""A rectangle of cells, named as a spreadsheet names it: A3:B40."""

from __future__ import annotations

import re
from typing import NamedTuple

from slotcalc.core.checks import InputError
from slotcalc.inputs.values.numbers import unreadable

_CORNER = r"\$?([A-Z]{0,3})\$?([1-9][0-9]{0,8})?"
_RANGE = re.compile(rf"{_CORNER}:{_CORNER}")


class Region(NamedTuple):
    """Rows count from 1 and columns from 0. Both ends belong to it, and None leaves one open."""

    top: int
    left: int
    bottom: int | None
    right: int | None

    def __str__(self) -> str:
        right = "" if self.right is None else column_letters(self.right)
        return f"{column_letters(self.left)}{self.top}:{right}{self.bottom or ''}"


class Origin(NamedTuple):
    """How the lines that are read lie in the file. `left` is the column of their first cell.

    `by_rows` says that each line is one of the file's columns. `left` is then a row, from 0.
    """

    left: int = 0
    by_rows: bool = False

    def cell(self, line: int, column: int) -> str:
        """
        >>> Origin(1).cell(3, 0), Origin(0, by_rows=True).cell(3, 0)
        ('B3', 'C1')
        """
        if self.by_rows:
            return f"{column_letters(line - 1)}{self.left + column + 1}"
        return f"{column_letters(self.left + column)}{line}"

    def region(self, top: int, left: int, bottom: int | None, right: int) -> Region:
        left, right = self.left + left, self.left + right
        if self.by_rows:
            return Region(left + 1, top - 1, right + 1, bottom and bottom - 1)
        return Region(top, left, bottom, right)


def column_letters(column: int) -> str:
    """
    >>> [column_letters(each) for each in (0, 25, 26, 702)]
    ['A', 'Z', 'AA', 'AAA']
    """
    higher, last = divmod(column, 26)
    return (column_letters(higher - 1) if higher else "") + chr(ord("A") + last)


def column_number(letters: str) -> int:
    return sum((ord(each) - ord("A") + 1) * 26**at for at, each in enumerate(letters[::-1])) - 1


def parse_range(text: str) -> Region:
    """
    >>> [str(parse_range(text)) for text in ("a3:$B$40", "D:E", "3:40")]
    ['A3:B40', 'D1:E', 'A3:40']
    """
    found = _RANGE.fullmatch("".join(str(text).upper().split()))
    if not (found and (found[1] or found[2]) and (found[3] or found[4])):
        raise unreadable(text, "cells such as A3:B40, columns such as D:E, or rows such as 3:40")
    left, top, right, bottom = found.groups()
    region = Region(
        int(top or 1),
        max(column_number(left), 0),
        int(bottom) if bottom else None,
        column_number(right) if right else None,
    )
    ends_above = region.bottom is not None and region.bottom < region.top
    if ends_above or (region.right is not None and region.right < region.left):
        raise InputError("give the top left corner first, and then the bottom right one")
    return region
