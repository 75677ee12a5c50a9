"""The cells of a file that are in no row of its table, and the notes that say so."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from slotcalc.core.notes import Tell, WarningNote
from slotcalc.core.results.rows import is_numeric
from slotcalc.inputs.files.region import Origin
from slotcalc.inputs.files.stray_loads import StrayLoads
from slotcalc.inputs.files.wanted import Wanted
from slotcalc.inputs.values.numbers import quoted

_MOST_SHOWN = 3
# A few numbers are settings or a summary. So many may be another table.
_MANY_NUMBERS = 8


class LeftOut:
    """`anything` says that some text is in no row, and `numbers` that some of it may be data.

    `doubts_rows` says that some loads may be unread, or may have been read under a wrong header.
    """

    def __init__(self, origin: Origin, wanted: Wanted, tell: Tell) -> None:
        self.origin, self._wanted, self.tell = origin, wanted, tell
        self.anything = self.numbers = self.doubts_rows = self._has_told = False
        self._beside: list[tuple[str, str]] = []
        self._stray = StrayLoads(wanted)

    def beside(self, line: int, cells: Sequence[str], table: range) -> None:
        """Note the cells of a line that are not in the table's columns."""
        others = ["" if at in table else cell.strip() for at, cell in enumerate(cells)]
        if not any(others):
            return
        self._stray.look_at(others)
        self.anything, self.doubts_rows = True, self.doubts_rows or self._stray.are_found
        if not self._has_told:
            self._beside += [(self.origin.cell(line, at), c) for at, c in enumerate(others) if c]

    def tell_of_cells_beside(self) -> None:
        """Once, for those met so far. It is a warning if they could have changed the answer."""
        if not self._beside:
            return
        texts = [text for _, text in self._beside]
        words = f"Cells beside the table were left out: {_listed(self._beside)}."
        names_a_role = not self._wanted.only_numbers and self._wanted.roles_of(texts)
        matters = self._stray.are_found or names_a_role
        matters = matters or sum(map(is_numeric, texts)) >= _MANY_NUMBERS
        self.tell(WarningNote(words) if matters else words)
        self._beside, self._has_told = [], True

    def line(self, note: str) -> None:
        self.anything = True
        self.tell(note)


def _listed(cells: Sequence[tuple[str, str]]) -> str:
    shown = ", ".join(f"{name} {quoted(text)}" for name, text in cells[:_MOST_SHOWN])
    return shown + (" and more" if len(cells) > _MOST_SHOWN else "")


def joined_text(cells: Iterable[str]) -> str:
    """A line's cells as they would be read out."""
    return " ".join(filter(None, map(str.strip, cells)))
