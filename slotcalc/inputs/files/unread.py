"""The lines below a table that are not read, and whether some of them may be loads."""

from __future__ import annotations

from slotcalc.core.notes import WarningNote
from slotcalc.core.results.rows import is_numeric
from slotcalc.inputs.files import footers
from slotcalc.inputs.files.grid import may_be_value
from slotcalc.inputs.files.layout import Layout
from slotcalc.inputs.files.left_out import LeftOut
from slotcalc.inputs.files.units_row import has_only_units
from slotcalc.inputs.files.wanted import Wanted


class Unread:
    """`may_have_loads` is false only while the latest header rules them out."""

    def __init__(self, layout: Layout, wanted: Wanted, left_out: LeftOut) -> None:
        self._wanted, self._left_out = wanted, left_out
        self._roles = wanted.roles_of(layout.header)
        self._has_told = False
        self.may_have_loads = True

    @property
    def is_known(self) -> bool:
        """One row of a block tells all, so the rest need no close look."""
        left_out = self._left_out
        return left_out.numbers and (left_out.doubts_rows or not self.may_have_loads)

    def block(self, line: int, header: list[str] | None = None) -> None:
        if not self._has_told:
            words = f"Another block of data starts at line {line}, and was not read."
            self._left_out.tell(WarningNote(words))
        self._left_out.anything = self._has_told = True
        if header is not None:
            self.may_have_loads = not self._wanted.rules_out_loads(header)

    def line(self, cells: list[str]) -> None:
        """One with no value may be the title or the header of yet another block."""
        self._left_out.numbers |= any(map(is_numeric, cells))
        if self.may_have_loads and footers.may_be_a_load(cells, self._roles):
            self._left_out.doubts_rows = True
        if not (any(map(may_be_value, cells)) or has_only_units(cells)):
            self.may_have_loads |= not self._wanted.rules_out_loads(cells)

    def comment(self, names: list[str]) -> None:
        self.may_have_loads |= bool(self._wanted.recognise(names))
        self.may_have_loads |= any(map(self._wanted.speaks_of_a_load, names))

    def remark(self, cells: list[str]) -> None:
        """Numbers outside the load's columns are a part of the remark."""
        roles = self._roles
        own = ["" if at not in roles and may_be_value(c) else c for at, c in enumerate(cells)]
        if not footers.has_summarys_label(cells) and footers.may_be_a_load(own, roles):
            self._left_out.doubts_rows = True
