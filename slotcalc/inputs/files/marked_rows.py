"""Lines that start as a comment does, but are rows: `#2,1.5`, or one that was commented out."""

from __future__ import annotations

import re
from collections.abc import Collection
from typing import NamedTuple

from slotcalc.core.results.rows import is_numeric
from slotcalc.inputs.files import delimited, labels

# The first word has a digit, and is no date: #2, #SN104 or "#A-1 horn".
_NUMBERED = r"\s*#(?!\d+-\w+-\d|20\d{6}\b)[A-Za-z_-]{0,8}\d[\w-]*( .*)?"
_BOUND_OR_COMPLEX = r"^[<>≤≥]\s?-?\d|\d[ij]\b|[-+]\s?[ij]\s?\d|∠"
# Among rows with marked names, these are numbered too: "#DUT 2" or #1.2.
_ENDS_IN_A_NUMBER = r"\s*#(\w+ )?\d+(\.\d+)?"
# The comma of "May 3, 2024" or "3 May, 2024" separates no cells.
_DATE = (
    r"(?i)\b((?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sept?|"
    r"oct(?:ober)?|(?:sept|nov|dec)ember|nov|dec)\.?(?: \d\d?(?:st|nd|rd|th)?)?)"
    r",(?= (?:19|20)\d\d\b)"
)


def _is_reading(cell: str) -> bool:
    return is_numeric(cell) or delimited.is_error(cell) or bool(re.search(_BOUND_OR_COMPLEX, cell))


def _is_set_off(text: str) -> bool:
    return bool(re.match(r"\W+\s", text.lstrip()))


class MarkedRows(NamedTuple):
    """For a table that is so many columns wide, of which those in `roles` are read."""

    delimiter: str
    width: int
    roles: Collection[int]

    def is_like_a_row(self, text: str, is_usual: bool) -> bool:
        cells = self._cells_of(text)
        is_likely = is_usual or any(map(_is_reading, self._own(cells)))
        is_named = self._is_numbered(cells, is_usual) or (is_likely and not _is_set_off(text))
        return self._is_full(cells) or self._has_a_reading(cells) or (is_named and len(cells) > 1)

    def has_a_marked_name(self, text: str, is_usual: bool = False) -> bool:
        """A name has no space after its mark. One such as #2 makes a row even with no reading.

        A marked name `is_usual` if an earlier row has one, and then it takes more to be a comment.
        """
        if _is_set_off(text):
            return False
        cells = self._cells_of(text)
        if self._is_full(cells):
            return True
        if not self._is_numbered(cells, is_usual):
            is_a_setting = re.match(labels.OF_A_NUMBER, delimited.uncommented(cells[0][:200]))
            fits = len(delimited.trimmed(cells[: self.width + 1])) <= self.width <= len(cells)
            return (fits or is_usual) and self._has_a_reading(cells) and not is_a_setting
        if len(cells) < 2:
            return is_usual and len(cells[0].split()) == 1
        own = self._own(cells) or cells[1:]
        if self.delimiter == delimited.SPACES:
            return (is_usual or len(cells) <= self.width) and any(map(_is_reading, own))
        is_a_sentence = _signs_of_a_sentence(cells[0], own) >= (3 if is_usual else 2)
        return self._has_a_reading(cells) or not is_a_sentence

    def _cells_of(self, text: str) -> list[str]:
        return delimited.all_cells_of(re.sub(_DATE, r"\1", text), self.delimiter)

    def _own(self, cells: list[str]) -> list[str]:
        return [cell for at, cell in enumerate(cells) if at in self.roles]

    def _is_full(self, cells: list[str]) -> bool:
        return len(delimited.trimmed(cells)) == self.width and any(map(is_numeric, cells))

    def _is_numbered(self, cells: list[str], is_usual: bool) -> bool:
        form = f"{_NUMBERED}|{_ENDS_IN_A_NUMBER}" if is_usual else _NUMBERED
        return 0 not in self.roles and bool(re.fullmatch(form, cells[0]))

    def _has_a_reading(self, cells: list[str]) -> bool:
        if 0 in self.roles or self.delimiter == delimited.SPACES:
            return False
        return any(_is_reading(cell.strip()) for cell in self._own(cells))


def _signs_of_a_sentence(name: str, cells: list[str]) -> int:
    """Up to three. Any one of them is common in a row too."""
    signs = (
        len(name.split()) > 1,
        any(len(cell.split()) > 1 for cell in cells),
        any(re.match(r" +\S", cell) for cell in cells),
    )
    return sum(signs)
