"""What the rows of a batch made no use of. That is known only once they have all gone by."""

from __future__ import annotations

from collections.abc import Iterable

from slotcalc.api.settings.unused import argument_of, not_used
from slotcalc.core.given import Origin, Usage
from slotcalc.core.notes import WarningNote


class RowUsage:
    """`shared` is the record of the arguments, with what the reading of the file has used."""

    def __init__(self, shared: Usage) -> None:
        self._shared = shared
        self._by_path: dict[bool, Usage] = {}

    def add(self, usage: Usage, corrected: bool = False) -> None:
        """The record of rows that have been answered."""
        self._by_path.setdefault(corrected, Usage()).add(usage)

    def add_unread(self, columns: Iterable[str]) -> None:
        """Columns that no row can give, though they have the name of a setting."""
        self._shared.given |= {Origin(name, "column"): None for name in columns}

    def _with_shared(self, *records: Usage) -> Usage:
        total = Usage()
        for each in (self._shared, *records):
            total.add(each)
        return total

    def notes(self) -> list[str]:
        if not self._by_path:
            return []
        every_row = self._with_shared(*self._by_path.values())
        remarks: list[str] = []
        for origin in filter(every_row.overridden.__contains__, every_row.given):
            words = f"Rows that give their own value use it in place of `{argument_of(origin)}`."
            remarks.append(words if origin in every_row.read else WarningNote(words))
        unread = [each for each in every_row.unread() if each not in every_row.overridden]
        if False in self._by_path:
            remarks += not_used(unread, "for any row")
        if True in self._by_path:
            # Other rows may have used what a user also expects of the corrected ones.
            named = {*every_row.overridden, *(unread if False in self._by_path else ())}
            passed_over = self._with_shared(self._by_path[True]).unread()
            remarks += not_used(
                [o for o in passed_over if o not in named], "for the corrected rows"
            )
        return remarks
