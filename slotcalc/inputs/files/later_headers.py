"""Whether a line among a table's rows is a header: the table's own again, or another's."""

from __future__ import annotations

from slotcalc.core.results.rows import is_numeric
from slotcalc.inputs.files import delimited
from slotcalc.inputs.files.grid import may_be_value
from slotcalc.inputs.files.layout import Layout
from slotcalc.inputs.files.wanted import Wanted
from slotcalc.inputs.values.suggest import loosely


def _as_names(cells: list[str]) -> list[str]:
    """It makes no difference whether a header is written as a comment."""
    names = [*map(delimited.uncommented, cells[:1]), *cells[1:]]
    return delimited.trimmed([*map(str.strip, names)])


class LaterHeaders:
    """`header_line` is the table's own header, as the file has it."""

    def __init__(self, layout: Layout, header_line: str, wanted: Wanted) -> None:
        self._wanted, self._roles = wanted, wanted.roles_of(layout.header)
        self._names = _as_names(layout.names)
        self._delimiter = layout.delimiter
        self._header_is_comment = delimited.is_comment(header_line)

    def is_the_same(self, cells: list[str]) -> bool:
        return _as_names(cells) == self._names

    def is_another(self, cells: list[str]) -> bool:
        """A row that has lost its reading has no number either, and may have a word such as S11."""
        if any(map(is_numeric, cells)):
            return False
        own = [cell.strip() for at, cell in enumerate(cells) if at in self._roles]
        if own and all(may_be_value(cell) or loosely(cell) in ("", "na") for cell in own):
            return False
        return self._wanted.is_heading(cells) or (bool(own) and self._starts_alike(cells))

    def names_in(self, comment: str) -> list[str]:
        return delimited.cells_of(delimited.uncommented(comment), self._delimiter)

    def comment_is_another(self, comment: str) -> bool:
        """Under an ordinary header, most comments are remarks. So one must rename a used column."""
        names = self.names_in(comment)
        if len(names) != len(self._names) and not self._starts_alike(names):
            return False
        if self._header_is_comment:
            return self._wanted.is_heading(names)
        changed = [
            name if at in self._roles and loosely(name) != loosely(before) else ""
            for at, (name, before) in enumerate(zip(names, self._names, strict=False))
        ]
        return self._wanted.is_heading(changed)

    def _starts_alike(self, cells: list[str]) -> bool:
        first, own = loosely("".join(cells[:1])), loosely("".join(self._names[:1]))
        return bool(first) and first == own
