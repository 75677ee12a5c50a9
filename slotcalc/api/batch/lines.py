"""The line of each row of a batch: its own sheet and band, or those of the arguments."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from slotcalc.api.settings.bench import Settings
from slotcalc.api.settings.line import sheet_of
from slotcalc.core.checks import InputError
from slotcalc.core.elementwise import FloatArray, IntArray
from slotcalc.core.sheet import Sheet
from slotcalc.inputs.tables.loads import Loads


class RowSheets:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings.unwatched()
        self._found = lru_cache(256)(self._find)

    def _find(self, name: str) -> Sheet | str:
        """A sheet, or why there is none: a misspelt name may come on every row."""
        try:
            return sheet_of(name)
        except InputError as problem:
            default = self._settings.sheet
            return default if name == default.id and self._settings.has_line else str(problem)

    def named(self, name: str) -> dict[str, object]:
        """The row's own sheet as a setting, or nothing for an empty cell."""
        if not name:
            return {}
        if isinstance(found := self._found(name), str):
            raise InputError(found)
        return {"sheet": found}


def by_name(loads: Loads) -> Iterator[tuple[str, IntArray]]:
    """The good rows, grouped by the instrument that they name."""
    good = np.setdiff1d(np.arange(loads.rho_l.size), list(loads.problems), assume_unique=True)
    if not loads.instrument:
        yield from [("", good)] if good.size else []
        return
    names = np.array(loads.instrument, object)[good]
    for name in dict.fromkeys(names):
        yield name, good[names == name]


def band_keys(sheet: Sheet, frequency: FloatArray) -> FloatArray:
    """For each row, a frequency that picks the same band as its own does; 0 for none."""
    edges = np.array([band.highest_hz for band in sheet.bands])
    band = np.searchsorted(edges, frequency)
    keys = np.where(band < edges.size, edges[np.minimum(band, edges.size - 1)], frequency)
    return np.asarray(np.nan_to_num(keys))
