"""The size of reflection that a reading indicates, and how far the tolerances can move it."""

from __future__ import annotations

import math
from collections.abc import Collection
from typing import NamedTuple

from slotcalc.core.budget import TermName
from slotcalc.core.conversions import Range
from slotcalc.core.readings.observations import Readings
from slotcalc.core.records import record

TWICE_THE_POWER_DB = 10 * math.log10(2)
# What a round trip through decibels may leave in a number near 1.
_ROUNDING = 1e-14
# So many halvings reach the last digit of a float.
_BISECTIONS = 50
# No meter spans this, and a higher level could overflow.
_MOST_DB = 1000


class WidthTolerance(NamedTuple):
    """The width's tolerance in wavelengths, and the wavelength's limits as parts of its value."""

    of_width: float = 0.0
    shortest: float = 1.0
    longest: float = 1.0


class RatioTolerance(NamedTuple):
    """How far a scan's ratio of least to most power may rise and fall."""

    rise: float = 0.0
    fall: float = 0.0


def rho_from_power_ratio(least_over_most: float) -> float:
    depth = math.sqrt(min(max(least_over_most, 0.0), 1.0))
    return (1 - depth) / (1 + depth)


def rho_from_swr_db(decibels: float) -> float:
    """From the ratio of maximum to minimum, 20 log10 VSWR."""
    return rho_from_power_ratio(10 ** (-decibels / 10))


def rho_from_width(wavelengths: float, level_db: float) -> float:
    """From the width of the minimum at L times its power: VSWR² = 1 + (L − 1) / sin²(π w / λ)."""
    sine = math.sin(math.pi * min(max(wavelengths, 0.0), 0.5)) ** 2
    rise = 10 ** (min(level_db, _MOST_DB) / 10) - 1
    return rho_from_power_ratio(sine / (sine + rise) if rise else 1.0)


@record
class Tolerances:
    """How far the indicated |ρ| may lie from what a perfect meter and scale would show.

    `law` is relative to the exponent. `level_db` marks the width method, which `position` is for.
    """

    meter: float = 0.0
    law: float = 0.0
    position: WidthTolerance = WidthTolerance()
    fit: RatioTolerance = RatioTolerance()
    level_db: float | None = None

    @classmethod
    def of_meter(cls, readings: Readings) -> Tolerances:
        # With no law stated, a linear detector is the one that a tolerance hurts most.
        law = readings.law_tolerance / (readings.law or 1.0) if readings.law_tolerance else 0.0
        return cls(readings.meter_db or 0.0, law)

    def admitting(self, terms: Collection[TermName]) -> Tolerances:
        """With every tolerance at 0 whose term of the budget is not among these."""
        return Tolerances(
            meter=self.meter if "meter" in terms else 0.0,
            law=self.law if "law" in terms else 0.0,
            position=self.position if "position" in terms else WidthTolerance(),
            fit=self.fit if "fit" in terms else RatioTolerance(),
            level_db=self.level_db,
        )

    def around(self, rho: float) -> Range[float]:
        low, high = (self._end(rho, side) for side in (-1, 1))
        # With nothing to allow for, the round trip through decibels must not leave a trace.
        return Range(
            rho, low if low < rho - _ROUNDING else rho, high if high > rho + _ROUNDING else rho
        )

    def _end(self, rho: float, side: int) -> float:
        def true_db(indicated: float) -> float:
            return max(indicated + side * self.meter, 0.0) / (1 - side * self.law)

        ratio = ((1 - rho) / (1 + rho)) ** 2
        if self.level_db is None:
            ratio += -self.fit.fall if side > 0 else self.fit.rise
            # A scan that allows a flat pattern, or a true null, must not miss it by a rounding.
            if ratio > 1 - _ROUNDING:
                ratio = 1.0
            return rho_from_swr_db(true_db(-10 * math.log10(ratio))) if ratio > 0 else 1.0
        rise = (10 ** (self.level_db / 10) - 1) * ratio
        width = math.asin(math.sqrt(rise / (1 - ratio))) / math.pi if rise < 1 - ratio else 0.5
        stretch = self.position.longest if side > 0 else self.position.shortest
        width = (width - side * self.position.of_width) / stretch
        return rho_from_width(width, true_db(self.level_db))

    def highest_within(self, ceiling: float) -> float | None:
        """The highest indication whose whole range stays at or below `ceiling`."""
        if self.around(0.0).high > ceiling:
            return None
        low, high = 0.0, ceiling
        if self.around(high).high <= ceiling:
            return high
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            low, high = (middle, high) if self.around(middle).high <= ceiling else (low, middle)
        return low
