"""A costly pair of errors as a function of one number, interpolated so that it is never narrower.

The range is halved again and again, where points are asked for. A cell is sampled at its ends and
its quarters. It is used once the quarters lie close to the line between its ends; what they miss it
by covers the error of the finer line through all five, at a bend or at a corner (docs/methods.md).
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable

import numpy as np

from slotcalc.core.elementwise import FloatArray, IntArray

# Takes points, and gives a row of low errors and a row of high ones.
Errors = Callable[[FloatArray], FloatArray]

_FIRST_CELLS = 8
# A cell costs as much as this many points do, so fewer are each calculated.
_WORTH_A_CELL = 6
# After this many points, more will come, and each call of the function costs more than its points.
_MANY_POINTS = 4000
_DEEPEST = 24
# As parts of the error: the most that the quarters may miss by, and what is always added.
_MOST_MISSED, _ALWAYS_ADDED = 4.5e-4, 1e-4
_QUARTERS = np.linspace(0, 1, 5)
_OUTWARD = np.array([[-1.0], [1.0]])


class ErrorTable:
    """`noise` is how far the function's own answers may be off."""

    def __init__(self, errors: Errors, low: float, high: float, noise: float) -> None:
        self._errors, self._low, self._span, self._noise = errors, low, high - low, noise
        self._known: dict[float, FloatArray] = {}
        # By depth and number: the widened errors at a cell's quarters, or None if it must be split.
        self._cells: dict[tuple[int, int], FloatArray | None] = {}
        self._asked: Counter[tuple[int, int]] = Counter()
        self._points = 0

    def at(self, points: FloatArray) -> FloatArray:
        found = np.full((2, points.size), np.nan)
        self._points += points.size
        along, pending = (points - self._low) / self._span, np.arange(points.size)
        for depth in range(_DEEPEST):
            if not pending.size:
                break
            pending = self._answer(depth, along, pending, found)
        left = np.isnan(found[0])
        if left.any():
            distinct, back = np.unique(points[left], return_inverse=True)
            found[:, left] = self._errors(distinct)[:, back]
        return found

    def _answer(
        self, depth: int, along: FloatArray, pending: IntArray, found: FloatArray
    ) -> IntArray:
        """Fill in the points whose cell can be used, and return those that need a smaller one."""
        count = _FIRST_CELLS * 2**depth
        place = along[pending] * count
        numbers, cell = np.unique(np.minimum(place.astype(int), count - 1), return_inverse=True)
        keys = [(depth, number) for number in numbers.tolist()]
        for key, asked in zip(keys, np.bincount(cell).tolist(), strict=True):
            if key not in self._cells:
                self._asked[key] += asked
        worth = 1 if self._points > _MANY_POINTS else _WORTH_A_CELL
        wanted = {key for key in keys if self._asked[key] >= worth}
        if worth == 1 and depth:
            wanted |= {(depth, number ^ 1) for _, number in wanted} - self._cells.keys()
        self._sample(sorted(wanted), count)
        cells = [self._cells.get(key) for key in keys]
        samples = np.array([np.full((2, 5), np.nan) if each is None else each for each in cells])
        within = 4 * (place - numbers[cell])
        quarter = np.minimum(within.astype(int), 3)
        before, after = samples[cell, :, quarter].T, samples[cell, :, quarter + 1].T
        found[:, pending] = before + (within - quarter) * (after - before)
        is_split = np.array([self._cells.get(key, 0) is None for key in keys])
        return np.asarray(pending[is_split[cell]])

    def _sample(self, keys: list[tuple[int, int]], count: int) -> None:
        places = {key: ((key[1] + _QUARTERS) / count).tolist() for key in keys}
        new = sorted({place for each in places.values() for place in each} - self._known.keys())
        if new:
            values = self._errors(self._low + self._span * np.array(new))
            self._known.update(zip(new, values.T, strict=True))
        for key in keys:
            self._cells[key] = self._widened(np.array([self._known[at] for at in places[key]]).T)
            del self._asked[key]

    def _widened(self, values: FloatArray) -> FloatArray | None:
        chord = values[:, :1] + _QUARTERS * (values[:, -1:] - values[:, :1])
        missed = abs(values - chord).max(axis=1, keepdims=True)
        missed += self._noise * values.any(axis=1, keepdims=True)
        if (missed > _MOST_MISSED * abs(values).max(axis=0).min()).any():
            return None
        return np.asarray(values + _OUTWARD * (missed + _ALWAYS_ADDED * abs(values)))
