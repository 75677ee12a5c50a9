"""Exact limits for many rows. For one line and source they depend on one number, the size."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from slotcalc.core.elementwise import FloatArray, Magnitude
from slotcalc.core.instrument import Instrument
from slotcalc.core.limits.exact import exact_bounds
from slotcalc.core.load.inverse import behind_the_slot, in_slot
from slotcalc.core.model.slot_limits import slot_limits
from slotcalc.core.numerics.interpolation import ErrorTable

# Up to this many rows, each gets the very figures of `error` or `measure`.
SEARCHED_ROWS = 500
# Fewer rows of one source in a block than this do not repay a table.
_ROWS_FOR_A_TABLE = 16
# The searches' own error.
SEARCH_NOISE = 3e-9


class ManyLimits:
    """The errors of loads' readings, or with `of_readings`, how far the loads lie from readings."""

    def __init__(self, of_readings: bool) -> None:
        self._of_readings, self._rows = of_readings, 0
        self._table = lru_cache(64)(self._new_table)
        self.searches_each_row = True

    def errors(self, instrument: Instrument, sizes: FloatArray, rho_g: FloatArray) -> FloatArray:
        """A row of low errors and a row of high ones."""
        self._rows += sizes.size
        found = np.full((2, sizes.size), np.nan)
        if self._rows > SEARCHED_ROWS:
            sources, counts = np.unique(rho_g, return_counts=True)
            for source in sources[(counts >= _ROWS_FOR_A_TABLE) | (sources.size == 1)].tolist():
                rows = rho_g == source
                found[:, rows] = self._table(instrument, source).at(sizes[rows])
        left = np.isnan(found[0])
        self.searches_each_row = 2 * int(left.sum()) > sizes.size
        if left.any():
            pairs, back = np.unique(sizes[left] + 1j * rho_g[left], return_inverse=True)
            found[:, left] = self._search(instrument, pairs.real, pairs.imag)[:, back]
        return within_the_chart(found, sizes)

    def _new_table(self, instrument: Instrument, rho_g: float) -> ErrorTable:
        return ErrorTable(lambda sizes: self._search(instrument, sizes, rho_g), 0, 1, SEARCH_NOISE)

    def _search(self, instrument: Instrument, sizes: FloatArray, rho_g: Magnitude) -> FloatArray:
        if self._of_readings:
            found = behind_the_slot(
                instrument, in_slot(sizes, sizes, slot_limits(instrument, rho_g))
            )
            return np.array([found.low - sizes, found.high - sizes])
        bounds = exact_bounds(instrument, sizes, rho_g)
        return np.array([bounds.error_low, bounds.error_high])


def within_the_chart(errors: FloatArray, sizes: FloatArray) -> FloatArray:
    """No widening may take a size below 0 or above 1."""
    return np.asarray(np.clip(errors, -sizes, 1 - sizes) + 0.0)
