"""Lines that start as a comment does, but are rows: `#2,1.5`, or one that was commented out."""

from __future__ import annotations

import re
from collections.abc import Collection
from typing import NamedTuple

from slotcalc.core.results.rows import is_numeric
from slotcalc.inputs.files import delimited
from slotcalc.inputs.files.grid import is_value

# Such as #2, #A2 or "#2 horn".
_NUMBERED = r"\s*#[A-Z]?\d{1,6}[a-zA-Z]?( \w+)?"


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
        if self._is_full(cells) or (len(cells) >= self.width and self._has_a_reading(cells)):
            return True
        if not (self._has_names and len(cells) > 1 and re.fullmatch(_NUMBERED, cells[0])):
            return False
        return not cells[1].startswith(" ") or is_value(cells[1].strip())

    @property
    def _has_names(self) -> bool:
        return 0 not in self.roles and self.delimiter != delimited.SPACES

    def _is_full(self, cells: list[str]) -> bool:
        return len(delimited.trimmed(cells)) == self.width and any(map(is_numeric, cells))

    def _has_a_reading(self, cells: list[str]) -> bool:
        """After a comma and a space, a number is more likely a part of a sentence."""
        own = (cell for at, cell in enumerate(cells) if at in self.roles)
        return self._has_names and any(is_value(c) and not c.startswith(" ") for c in own)
