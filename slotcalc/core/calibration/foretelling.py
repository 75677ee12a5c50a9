"""The limits that a calibrated line will give, for a load of any size at its worst phase."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from slotcalc.core.budget import TermName
from slotcalc.core.calibration.fitted_line import COVERAGE_FACTOR, FittedLine
from slotcalc.core.calibration.forecast import is_useless, reaches, worst
from slotcalc.core.calibration.margins import Margins
from slotcalc.core.elementwise import FloatArray, Real
from slotcalc.core.limits.exact import growth

# The limits are worked out at these sizes, and interpolated between them. They change fastest
# near a full reflection, where the detector's zero takes over.
_SIZES = np.array([0.0, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.86, 0.9, 0.92, 0.94, 0.96, 0.98, 1.0])
# A match has no phase to fit, and a full reflection no slope, so loads just inside stand for them.
_INSIDE = 0.002, 0.998
# Below this size, the limits change too slowly for the scatter of a reading to matter.
_SCATTERS_FROM = 0.85
# The middles of nine equally likely parts of a normal distribution.
_QUANTILES = np.array([NormalDist().inv_cdf((part + 0.5) / 9) for part in range(9)])


class CalibratedLine(NamedTuple):
    fitted: FittedLine
    margins: Margins


class Foretelling:
    """The worst of some calibrations. Each size is worked out when it is first needed."""

    def __init__(self, lines: Sequence[CalibratedLine]) -> None:
        self._lines = lines
        self._found: dict[int, dict[TermName, float]] = {}
        self._too_wide: set[int] = set()

    def _at_size(self, number: int) -> dict[TermName, float]:
        if number not in self._found:
            size = float(np.clip(_SIZES[number], *_INSIDE))
            tried = []
            for fitted, margins in self._lines:
                estimate = worst(size, fitted, margins)
                tried.append(reaches(estimate, fitted, margins))
                if is_useless(estimate, fitted):
                    self._too_wide.add(number)
            widest = max(tried, key=lambda steps: steps[-1][1])
            terms = self._found[number] = dict.fromkeys((term for term, _ in widest), 0.0)
            added = growth(np.array([reach for _, reach in widest])).tolist()
            for (term, _), value in zip(widest, added, strict=True):
                terms[term] += value
        return self._found[number]

    def _likely_readings(self, size: float) -> tuple[FloatArray, FloatArray]:
        """Equally likely sizes that a scan of this load may read, and a factor on their limits.

        A null's level goes as (1 − |ρ|)², and its error is normal. The limits of a full reflection
        show how large that error is. A null that reads below zero gives 1, with narrower limits:
        χ² already climbs at that bound, so a smaller step takes it as high as the coverage asks.
        """
        if size < _SCATTERS_FROM:
            return np.array([size]), np.ones(1)
        at_full = self._at_size(_SIZES.size - 1)
        deviation = (at_full["fit"] + at_full["calibration"]) ** 2 / COVERAGE_FACTOR
        nulls = (1 - size) ** 2 + deviation * _QUANTILES
        below = np.maximum(-nulls, 0) / (COVERAGE_FACTOR * deviation)
        return 1 - np.sqrt(np.maximum(nulls, 0)), np.sqrt(np.hypot(1, below) - below)

    def terms(self, sizes: FloatArray) -> dict[TermName, FloatArray]:
        """What each cause adds to how far the limits of |ρ| reach from the value.

        A scan's limits are those of the size that it reads, so this is a mean over its readings.
        """
        terms: dict[TermName, FloatArray] = {}
        for number, weights in _interpolation(sizes):
            readings, factors = self._likely_readings(_SIZES[number])
            for read, shares in _interpolation(readings):
                share = (shares * factors).mean()
                for term, value in self._at_size(read).items():
                    terms[term] = terms.get(term, 0.0) + value * share * weights
        return terms

    def plain_from(self, sizes: Real) -> float | None:
        """The least size near these for which a correction may be too poor to be given."""
        for number, _ in _interpolation(np.asarray(sizes)):
            self._at_size(number)
            if number in self._too_wide:
                return float(_SIZES[number])
        return None

    def reach(self, sizes: FloatArray) -> FloatArray:
        return np.asarray(sum(self.terms(sizes).values(), np.zeros(sizes.shape)))


def _interpolation(sizes: FloatArray) -> Iterator[tuple[int, FloatArray]]:
    """The number of each of `_SIZES` that has a part in these, and its weights."""
    for number, shape in enumerate(np.eye(_SIZES.size)):
        if (weights := np.interp(sizes, _SIZES, shape)).any():
            yield number, weights
