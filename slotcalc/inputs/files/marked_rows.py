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


def _is_reading(cell: str) -> bool:
    return is_numeric(cell) or delimited.is_error(cell) or bool(re.search(_BOUND_OR_COMPLEX, cell))


class MarkedRows(NamedTuple):
    """For a table that is so many columns wide, of which those in `roles` are read."""

    delimiter: str
    width: int
    roles: Collection[int]

    def is_like_a_row(self, text: str) -> bool:
        cells = delimited.all_cells_of(text, self.delimiter)
        return self._is_full(cells) or self._has_a_reading(cells)

    def has_a_marked_name(self, text: str) -> bool:
        """A name has no space after its mark. One such as #2 makes a row even with no reading."""
        if re.match(r"\W+\s", text.lstrip()):
            return False
        cells = delimited.all_cells_of(text, self.delimiter)
        if self._is_full(cells):
            return True
        if 0 in self.roles or len(cells) < 2:
            return False
        if not re.fullmatch(_NUMBERED, cells[0]):
            is_a_setting = re.match(labels.OF_A_NUMBER, delimited.uncommented(cells[0][:200]))
            return len(cells) >= self.width and self._has_a_reading(cells) and not is_a_setting
        own = self._own(cells) or cells[1:]
        if self.delimiter == delimited.SPACES:
            return len(cells) <= self.width and any(map(_is_reading, own))
        return self._has_a_reading(cells) or not _is_a_sentence(cells[0], own)

    def _own(self, cells: list[str]) -> list[str]:
        return [cell for at, cell in enumerate(cells) if at in self.roles]

    def _is_full(self, cells: list[str]) -> bool:
        return len(delimited.trimmed(cells)) == self.width and any(map(is_numeric, cells))

    def _has_a_reading(self, cells: list[str]) -> bool:
        """In a short line, a number after a comma and a space is more likely part of a sentence."""
        if 0 in self.roles or self.delimiter == delimited.SPACES:
            return False
        own = (c for c in self._own(cells) if len(cells) >= self.width or not c.startswith(" "))
        return any(_is_reading(cell.strip()) for cell in own)


def _is_a_sentence(name: str, cells: list[str]) -> bool:
    """Any one of these signs is common in a row too."""
    signs = (
        len(name.split()) > 1,
        any(len(cell.split()) > 1 for cell in cells),
        any(re.match(r" +\S", cell) for cell in cells),
    )
    return sum(signs) > 1
