"""What a column holds, and in which unit, from a heading such as `Freq [GHz]`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from slotcalc.inputs.values.suggest import loosely


class Heading(NamedTuple):
    quantity: str
    unit: str


def _key(text: str) -> str:
    return loosely(text.replace("%", "percent"))


class Headings:
    """Each quantity's names, parted by spaces, and the units that may follow them."""

    def __init__(self, known: Iterable[tuple[str, str, Iterable[str]]]) -> None:
        self._known: Mapping[str, Heading] = {
            _key(name + link + unit): Heading(quantity, unit)
            for quantity, names, units in known
            for unit in units
            for name in names.split()
            for link in (("", "in") if unit else ("",))
        }

    def find(self, header: Iterable[str]) -> dict[int, Heading]:
        """The headings that are known, by their column's place."""
        keys = enumerate(_key(text[:100]) for text in header)
        return {at: self._known[key] for at, key in keys if key in self._known}
