"""The limits that a calibrated line will give, for a load of any size at its worst phase."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from slotcalc.core.budget import TermName
from slotcalc.core.calibration.between_sizes import NullLimits, null_limits, reach_between
from slotcalc.core.calibration.fitted_line import COVERAGE_FACTOR, FittedLine
from slotcalc.core.calibration.forecast import USELESS_REACH, Foretold, at_the_worst_phases
from slotcalc.core.calibration.margins import Margins
from slotcalc.core.elementwise import FloatArray, Real

# The limits are worked out at these sizes, and interpolated between them. They change fastest
# near a full reflection, where the detector's zero takes over. A match has no phase to fit, and a
# full reflection no slope, so loads just inside stand for them.
_SIZES = np.array([
    0.002, 0.1, 0.2, 0.35, 0.5, 0.58, 0.65, 0.7, 0.75, 0.8, 0.86, 0.9, 0.92, 0.94, 0.96, 0.98, 0.998
])  # fmt: skip
# Below the first size, the limits change too slowly for the scatter of a reading to matter. It is
# let in gradually up to the second, so that the forecast has no step.
_SCATTERS_FROM = 0.75, 0.86
# The middles of nine equally likely parts of a normal distribution.
_LIKELY = np.array([NormalDist().inv_cdf((part + 0.5) / 9) for part in range(9)])
# In standard deviations: 99 of 100 readings lie within these.
_POSSIBLE = np.linspace(-2.6, 2.6, 27)
# In the long check, a forecast for a usual source is seldom under this part of the real limits.
# It must still warn of limits that are of no use. An unseen poor source has its own warning.
_NEARLY_USELESS = 0.6 * USELESS_REACH


class CalibratedLine(NamedTuple):
    fitted: FittedLine
    margins: Margins


class _AtSize(NamedTuple):
    """`terms` are those of the widest limits."""

    whole: NullLimits
    before_the_end: NullLimits
    terms: dict[TermName, float]


class Foretelling:
    """The worst of some calibrations. Each size is worked out when it is first needed."""

    def __init__(self, lines: Sequence[CalibratedLine]) -> None:
        self._lines = lines
        self._found: dict[int, _AtSize] = {}

    def _at_size(self, number: int) -> _AtSize:
        if number not in self._found:
            size = float(_SIZES[number])
            tried = [each for line in self._lines for each in at_the_worst_phases(size, *line)]
            self._found[number] = _AtSize(
                null_limits(size, [each.size for each in tried]),
                null_limits(size, [each.before_the_end for each in tried]),
                max(tried, key=Foretold.reach).terms(),
            )
        return self._found[number]

    def _readings(self, sizes: FloatArray, errors: FloatArray) -> tuple[FloatArray, FloatArray]:
        """What a scan of each load reads with each of these errors, and factors on their limits.

        A null's level goes as (1 − |ρ|)², and its error is normal. The limits of a full reflection
        show how large that error is. A null that reads below zero gives 1, with narrower limits:
        χ² already climbs at that bound, so a smaller step takes it as high as the coverage asks.
        """
        sizes = sizes[..., None]
        if not (let_in := np.interp(sizes, _SCATTERS_FROM, (0, 1))).any():
            return sizes, np.ones(sizes.shape)
        at_full = self._at_size(_SIZES.size - 1).terms
        deviation = (at_full["fit"] + at_full["calibration"]) ** 2 / COVERAGE_FACTOR
        nulls = (1 - sizes) ** 2 + let_in * deviation * errors
        below = np.maximum(-nulls, 0) / (COVERAGE_FACTOR * deviation)
        return 1 - np.sqrt(np.maximum(nulls, 0)), np.sqrt(np.hypot(1, below) - below)

    def _reaches(self, readings: FloatArray, limits: Callable[[_AtSize], NullLimits]) -> FloatArray:
        steps = np.searchsorted(_SIZES[1:-1], readings)
        reaches = np.zeros(readings.shape)
        for step in np.flatnonzero(np.bincount(steps.ravel())).tolist():
            first, second = (limits(self._at_size(number)) for number in (step, step + 1))
            reaches[steps == step] = reach_between(first, second, readings[steps == step])
        return reaches

    def reach(self, sizes: FloatArray) -> FloatArray:
        """A mean over the sizes that a scan is likely to read. No limit leaves the chart."""
        readings, factors = self._readings(sizes, _LIKELY)
        mean = (factors * self._reaches(readings, lambda each: each.whole)).mean(axis=-1)
        return np.asarray(np.minimum(mean, np.maximum(sizes, 1 - sizes)))

    def terms(self, sizes: FloatArray) -> dict[TermName, FloatArray]:
        """What each cause adds to how far the limits of |ρ| reach from the value."""
        terms: dict[TermName, FloatArray] = {}
        for number, weights in _interpolation(self._readings(sizes, _LIKELY)[0]):
            for term, value in self._at_size(number).terms.items():
                terms[term] = terms.get(term, 0.0) + value * weights.mean(axis=-1)
        scale = self.reach(sizes) / sum(terms.values())
        return {term: value * scale for term, value in terms.items()}

    def plain_from(self, sizes: Real) -> float | None:
        """The least of these sizes for which a correction may be too poor to be given."""
        loads = np.ravel(sizes)
        readings, factors = self._readings(loads, _POSSIBLE)
        reaches = factors * self._reaches(readings, lambda each: each.before_the_end)
        at_risk = np.any(reaches > _NEARLY_USELESS, axis=-1)
        return float(loads[at_risk].min()) if at_risk.any() else None


def _interpolation(sizes: FloatArray) -> Iterator[tuple[int, FloatArray]]:
    """The number of each of `_SIZES` that has a part in these, and its weights."""
    for number, shape in enumerate(np.eye(_SIZES.size)):
        if (weights := np.interp(sizes, _SIZES, shape)).any():
            yield number, weights
