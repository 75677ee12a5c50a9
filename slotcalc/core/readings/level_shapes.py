"""How well each way of reading a scan's numbers agrees with their shape (docs/methods.md).

A deep pattern has sharp nulls and round peaks, and a shallow one is a cosine. So each reading's
VSWR foretells a sharpness, which can be held against the one that was found.
"""

from __future__ import annotations

import math
from dataclasses import astuple
from enum import IntEnum

import numpy as np

from slotcalc.core.conversions import Range
from slotcalc.core.readings.observations import LEAST_SWR, LevelKind, Scan
from slotcalc.core.readings.scan_fit import OTHER_SIGN
from slotcalc.core.readings.scan_shape import Shape, shape_of, sharpness_of

# The exponents of linear levels: what a diode does with a strong probe, and the most that an
# amplifier's compression or a meter's dead band adds to that. A stated law widens them.
_USUAL_EXPONENTS, _POSSIBLE_EXPONENTS = (0.9, 3.0), (0.6, 3.5)
_AROUND_THE_LAW = 1.5
# A true sharpness over the one that decibels foretell. Errors of position fill a null in, and a
# meter for a square law shows half the decibels of a linear detector.
_USUAL_RATIOS, _POSSIBLE_RATIOS = (0.75, 1.35), (0.6, 2.3)
# Uneven coupling and a source's harmonics bend any pattern by about this much sharpness.
_IRREGULAR = 0.05
# From this sharpness on, the shape is plain to the eye. Decibels have it at a VSWR of 1.7.
_MARKED = 0.25
# In a faint pattern, a ripple of the coupling can take any shape. It is under this part of a level.
_RIPPLE = 0.01
# As a part of the swing: ten points to a cycle miss an extreme at a VSWR of 3 by up to this.
_BETWEEN_POINTS = 0.1
# No detector spans more decibels than this, and no meter shows a larger number of them.
_MOST_DECIBELS = 150


class Fit(IntEnum):
    NONE = 0
    POSSIBLE = 1
    USUAL = 2


def _shape(scan: Scan) -> Shape | None:
    """The peaks of a deep pattern on an SWR scale are too sharp to fit. Their logarithm is not."""
    shape = shape_of(scan)
    is_unsure = shape is None or shape.sharpness.value < min(shape.sharpness.high, 0) - _MARKED
    if not is_unsure or scan.levels.min() < LEAST_SWR:
        return shape
    logged = shape_of(Scan(scan.positions, np.log(scan.levels)))
    if logged is None or logged.sharpness.high > -_MARKED:
        return shape
    sharpness = Range(*(sharpness_of(-each, -1) for each in astuple(logged.sharpness)))
    return Shape(sharpness, math.exp(logged.lowest), math.exp(logged.highest))


class Evidence:
    """Of a scan's numbers as they were written. `zero` is the detector's, for linear levels."""

    def __init__(self, scan: Scan, law: float | None, zero: float) -> None:
        self.scan, self.shape, self.law, self.zero = scan, _shape(scan), law or 2.0, zero
        self.lowest, self.highest = float(scan.levels.min()), float(scan.levels.max())
        if self.shape:
            # An extreme may lie between two points, but the curve overshoots a sharp one.
            beyond = _BETWEEN_POINTS * (self.highest - self.lowest)
            self.lowest = max(self.lowest - beyond, self.shape.lowest)
            self.highest = min(self.highest + beyond, self.shape.highest)

    @property
    def has_sharp_nulls(self) -> bool:
        return self.shape is not None and self.shape.sharpness.low > 0

    @property
    def has_sharp_peaks(self) -> bool:
        return self.shape is not None and self.shape.sharpness.high < 0

    @property
    def is_marked(self) -> bool:
        is_sure = self.has_sharp_nulls or self.has_sharp_peaks
        return is_sure and self.shape is not None and abs(self.shape.sharpness.value) >= _MARKED

    def _can_be(self, kind: LevelKind) -> bool:
        if kind == "swr":
            return bool(self.scan.levels.min() >= LEAST_SWR)
        return kind == "linear" or max(-self.lowest, self.highest) <= _MOST_DECIBELS

    def _log_vswr(self, kind: LevelKind, exponent: float) -> float:
        low, high = self.lowest, self.highest
        if kind == "swr":
            return math.log(high / max(low, LEAST_SWR))
        if kind != "linear":
            return (high - low) * math.log(10) / 20
        low, high = low - self.zero, high - self.zero
        return abs(math.log(high / low)) / exponent if low * high > 0 else math.inf

    def vswr(self, kind: LevelKind) -> float:
        return math.exp(min(self._log_vswr(kind, self.law), math.inf if kind == "linear" else 100))

    def _foretold(self, kind: LevelKind, exponent: float = 2) -> float:
        """The sharpness of the numbers. `exponent` is the detector's, if they are linear."""
        rho = math.tanh(self._log_vswr(kind, exponent) / 2)
        if kind == "linear":
            is_negative = self.lowest + self.highest < 2 * self.zero
            return sharpness_of(rho, exponent) * (-1 if is_negative else 1)
        return sharpness_of(rho, -1 if kind == "swr" else 0) * (-1 if kind == "db-down" else 1)

    def _span(self, kind: LevelKind, fit: Fit) -> list[float]:
        if kind != "linear":
            ratios = _USUAL_RATIOS if fit == Fit.USUAL else _POSSIBLE_RATIOS
            return sorted(self._foretold(kind) * ratio for ratio in ratios)
        least, most = _USUAL_EXPONENTS if fit == Fit.USUAL else _POSSIBLE_EXPONENTS
        ends = min(least, self.law / _AROUND_THE_LAW), max(most, self.law * _AROUND_THE_LAW)
        return sorted(self._foretold(kind, exponent) for exponent in ends)

    def _gap(self, kind: LevelKind, fit: Fit) -> float:
        """Between the sharpness that was found and the span of this fit. Negative if they meet."""
        if self.shape is None:
            return -math.inf
        (least, most), found = self._span(kind, fit), self.shape.sharpness
        return max(least - found.high, found.low - most)

    def fit(self, kind: LevelKind) -> Fit:
        if not self._can_be(kind) or (kind == "linear" and self._takes_both_signs()):
            return Fit.NONE
        if self._gap(kind, Fit.USUAL) <= 0:
            return Fit.USUAL
        return Fit.POSSIBLE if self._gap(kind, Fit.POSSIBLE) <= _IRREGULAR else Fit.NONE

    def _takes_both_signs(self) -> bool:
        """By more than an error of the zero would make them."""
        below, above = self.zero - self.lowest, self.highest - self.zero
        return min(below, above) > OTHER_SIGN * max(below, above)

    def distance(self, kind: LevelKind) -> float:
        """Of the foretold sharpness from the one that was found."""
        return abs(self._foretold(kind, self.law) - self.shape.sharpness.value) if self.shape else 0

    def is_plausible(self, kind: LevelKind) -> bool:
        """Whether the shape fits it, or fits it nearly as well as it fits a cosine."""
        if self.shape is None or not self.fit(kind):
            return bool(self.fit(kind))
        is_near = self.distance(kind) <= abs(self.shape.sharpness.value)
        return is_near or self._gap(kind, Fit.USUAL) <= 0

    def is_against(self, kind: LevelKind) -> bool:
        """Whether the shape rules it out by a wide margin, and is more than a ripple."""
        if self.shape is None or not self._can_be(kind):
            return False
        if self._gap(kind, Fit.POSSIBLE) <= 2 * _IRREGULAR:
            return False
        if kind != "linear":
            return True
        level = max(abs(self.lowest - self.zero), abs(self.highest - self.zero))
        # The second harmonic's amplitude is half the sharpness times that of the first.
        harmonic = abs(self.shape.sharpness.value) * (self.highest - self.lowest) / 4
        fits_decibels = max(self.fit("db"), self.fit("db-down")) == Fit.USUAL
        return harmonic > _RIPPLE * level or (self.is_marked and fits_decibels)
