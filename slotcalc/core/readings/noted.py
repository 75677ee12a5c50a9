"""What an operator writes down, and the size of reflection that it indicates."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from slotcalc.core.conversions import Range
from slotcalc.core.elementwise import FloatArray

SCALES = ("toward-load", "toward-source", "from-load")
TWICE_THE_POWER_DB = 10 * math.log10(2)


class Scan(NamedTuple):
    """Detector levels along the slot. Positions are in metres."""

    positions: Sequence[float] | FloatArray
    levels: Sequence[float] | FloatArray

    def less(self, zero: float) -> Scan:
        return Scan(self.positions, [level - zero for level in self.levels])


@dataclass(frozen=True)
class Readings:
    """One measurement, named as the options of `slotcalc measure` are. Lengths are in metres."""

    vswr: float | None = None
    swr_db: float | None = None
    maximum: float | None = None
    minimum: float | None = None
    law: float | None = None
    zero: float | None = None
    width: float | None = None
    level_db: float | None = None
    scan: Scan | None = None
    short_scan: Scan | None = None
    load_minima: Sequence[float] | None = None
    short_minima: Sequence[float] | None = None
    scale: str | None = None
    wavelength: float | None = None
    broad_wall: float | None = None
    velocity_factor: float | None = None
    frequency: float | None = None
    z0: float = 50.0
    meter_db: float | None = None
    law_tolerance: float | None = None
    position_tolerance: float | None = None
    distance: float | None = None
    limit: float | None = None


def rho_from_power_ratio(least_over_most: float) -> float:
    depth = math.sqrt(min(max(least_over_most, 0.0), 1.0))
    return (1 - depth) / (1 + depth)


def rho_from_swr_db(decibels: float) -> float:
    """From the ratio of maximum to minimum, 20 log10 VSWR."""
    return rho_from_power_ratio(10 ** (-decibels / 10))


def rho_from_width(wavelengths: float, level_db: float) -> float:
    """From the width of the minimum at L times its power: VSWR² = 1 + (L − 1) / sin²(π w / λ)."""
    sine = math.sin(math.pi * min(max(wavelengths, 0.0), 0.5)) ** 2
    rise = 10 ** (min(level_db, 1000) / 10) - 1
    return rho_from_power_ratio(sine / (sine + rise) if rise else 1.0)


@dataclass(frozen=True)
class Tolerances:
    """How far the indicated |ρ| may lie from what a perfect meter and scale would show.

    `law` is relative to the exponent. `fit` is how far a scan's ratio of least to most power may
    rise and fall. `position` is for the width method, which `level_db` marks: the width's
    tolerance in wavelengths, and the wavelength's own relative tolerance.
    """

    meter: float = 0.0
    law: float = 0.0
    position: tuple[float, float] = (0.0, 0.0)
    fit: tuple[float, float] = (0.0, 0.0)
    level_db: float | None = None

    def around(self, rho: float) -> Range[float]:
        low, high = (self._end(rho, side) for side in (-1, 1))
        # With nothing to allow for, the round trip through decibels must not leave a trace.
        return Range(rho, low if low < rho - 1e-14 else rho, high if high > rho + 1e-14 else rho)

    def _end(self, rho: float, side: int) -> float:
        def true_db(indicated: float) -> float:
            return max(indicated + side * self.meter, 0.0) / (1 - side * self.law)

        ratio = ((1 - rho) / (1 + rho)) ** 2
        if self.level_db is None:
            ratio -= side * self.fit[side > 0]
            # A scan that allows a flat pattern, or a true null, must not miss it by a rounding.
            if ratio > 1 - 1e-14:
                ratio = 1.0
            return rho_from_swr_db(true_db(-10 * math.log10(ratio))) if ratio > 0 else 1.0
        rise = (10 ** (self.level_db / 10) - 1) * ratio
        width = math.asin(math.sqrt(rise / (1 - ratio))) / math.pi if rise < 1 - ratio else 0.5
        width = (width - side * self.position[0]) / (1 + side * self.position[1])
        return rho_from_width(width, true_db(self.level_db))

    def highest_within(self, ceiling: float) -> float | None:
        """The highest indication whose whole range stays at or below `ceiling`."""
        if self.around(0.0).high > ceiling:
            return None
        low, high = 0.0, ceiling
        if self.around(high).high <= ceiling:
            return high
        for _ in range(50):
            middle = (low + high) / 2
            low, high = (middle, high) if self.around(middle).high <= ceiling else (low, middle)
        return low
