"""The guide wavelength and the phase of the reflection, from where the minima lie."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from slotcalc.core.checks import InputError
from slotcalc.core.conversions import Range
from slotcalc.core.elementwise import FloatArray

# A gap of more half wavelengths than this is more likely a slip than so many skipped minima.
_MOST_SKIPPED = 4.5
# Spacings within this part of half a wavelength agree, whatever tolerance was stated. It is half a
# millimetre at X band, which is as well as a broad minimum is found by eye.
SPACING_AGREES = 0.02
# Beyond this relative tolerance, a gap could as well be of another number of half wavelengths.
_MOST_UNCERTAIN = 0.5
# Each step of the search for a phase's limit multiplies its error by the relative tolerance or
# less, so these leave 2⁻⁵⁰ of it.
_STEPS = 50
# Differences under this part of half a wavelength are rounding, as are decimals beyond these.
_ROUNDING, _DECIMALS = 1e-12, 13


class Minima(NamedTuple):
    """One pattern's minima: where each is, its number in half wavelengths, and its tolerance."""

    positions: FloatArray
    numbers: FloatArray
    tolerances: FloatArray


def smallest_gap(*lists: Sequence[float]) -> float | None:
    gaps = [float(np.diff(np.sort(each)).min()) for each in lists if len(each) > 1]
    return min(gaps, default=None)


def numbered(positions: Sequence[float], half_wave: float | None, tolerance: float) -> Minima:
    """Number the minima in order, allowing for skipped ones. `half_wave` is a first estimate."""
    ordered = np.sort(positions)
    gaps = np.diff(ordered) / (half_wave or 1.0)
    if (gaps < 0.5).any():
        raise InputError(
            "two minima are less than a quarter wavelength apart; check them and the unit"
        )
    numbers = np.concatenate([[0], np.cumsum(np.round(gaps))])
    return Minima(ordered, numbers, np.full(ordered.size, tolerance))


def check_gaps(positions: Sequence[float], smallest: float) -> None:
    """With no wavelength known, the smallest gap is taken for half of one."""
    if (np.diff(np.sort(positions)) > _MOST_SKIPPED * smallest).any():
        raise InputError(
            f"one gap between minima is over {_MOST_SKIPPED} times another; "
            "check the positions, or give `wavelength`"
        )


def common_step(patterns: Iterable[Minima]) -> int:
    """Every gap between the minima is a multiple of so many half wavelengths."""
    return math.gcd(*(int(step) for each in patterns for step in np.diff(each.numbers))) or 1


def doubt_of(stated: float, other: float, slack: float = 0.0) -> float:
    """The relative tolerance of a stated wavelength that covers another, as far as one can."""
    return min((abs(other - stated) + slack) / stated, _MOST_UNCERTAIN)


def is_far_off(doubt: float) -> bool:
    return doubt >= _MOST_UNCERTAIN


class MinimaFit:
    """Evenly spaced minima, fitted to one or two patterns by least squares.

    The spacing is linear in the positions, so its worst case under their tolerances is exact.
    A stated wavelength is exact, unless it lies outside what the minima allow. Then `ruled_out_by`
    is their own wavelength, and the limits cover both, unless rounding may explain the difference.
    """

    def __init__(self, patterns: Sequence[Minima], wavelength: float | None) -> None:
        self._patterns = patterns
        self._positions, _, stated = map(np.concatenate, zip(*patterns, strict=True))
        weights = [np.ones_like(pattern.numbers) for pattern in patterns]
        if stated.all():
            weights = [(stated.min() / pattern.tolerances) ** 2 for pattern in patterns]
        self._means = [each / each.sum() for each in weights]
        offsets = np.concatenate(self._from_centre([each.numbers for each in patterns]))
        if wavelength is None:
            moments = np.concatenate(weights) * offsets
            self._slope = moments / (moments @ offsets)
            self.half_wave = float(self._slope @ self._positions)
        else:
            self._slope, self.half_wave = np.zeros_like(offsets), wavelength / 2
        misses = (
            np.concatenate(self._from_centre([each.positions for each in patterns]))
            - offsets * self.half_wave
        )
        # Positions are no better than their own scatter shows them to be.
        scatter = abs(misses).max()
        self._tolerances = np.maximum(
            stated, scatter if scatter > _ROUNDING * self.half_wave else 0
        )
        self.relative_tolerance = float(abs(self._slope) @ self._tolerances / self.half_wave)
        if self.relative_tolerance > _MOST_UNCERTAIN:
            raise InputError("the minima are too uncertain to give a wavelength; give `wavelength`")
        self.ruled_out_by: float | None = None
        self._doubt, self._others = 0.0, list[float]()
        self._own_half_wave, self._slack = self.half_wave, math.inf
        moments = np.concatenate(weights) * offsets
        if wavelength is not None and moments.any():
            self._hold_against_the_spacing(moments, offsets, stated)

    def _hold_against_the_spacing(
        self, moments: FloatArray, offsets: FloatArray, tolerances: FloatArray
    ) -> None:
        with_tolerance = moments * (tolerances > 0)
        deciding = with_tolerance if with_tolerance.any() else moments
        slope = deciding / (deciding @ offsets)
        own, slack = float(slope @ self._positions), float(abs(slope) @ tolerances)
        self._own_half_wave, self._slack = own, slack
        if abs(own - self.half_wave) > slack + _ROUNDING * self.half_wave:
            self.ruled_out_by = 2 * own
            if self.excludes(2 * self.half_wave):
                self.cover(2 * own, 2 * slack)

    def excludes(self, wavelength: float) -> bool:
        """Positions with no tolerance may be rounded, so they allow a small miss."""
        half = wavelength / 2
        return abs(self._own_half_wave - half) > (self._slack or SPACING_AGREES * half)

    def cover(self, wavelength: float, slack: float = 0.0) -> None:
        """Let the limits reach from the stated wavelength to this other one."""
        self._doubt = max(self._doubt, doubt_of(2 * self.half_wave, wavelength, slack))
        self.relative_tolerance = self._doubt
        self._others.append(wavelength)

    def wavelength(self) -> Range[float]:
        value = 2 * self.half_wave
        ends = [value * (1 + side * self.relative_tolerance) for side in (-1, 1)]
        return Range(value, min(ends + self._others), max(ends + self._others))

    def _from_centre(self, values: list[FloatArray]) -> list[FloatArray]:
        return [each - mean @ each for each, mean in zip(values, self._means, strict=True)]

    def disagreement(self) -> float:
        """The largest relative miss of a spacing, or 0 if the tolerances explain them all."""
        worst = 0.0
        for positions, numbers, tolerances in self._patterns:
            expected = np.diff(numbers) * self.half_wave
            miss = abs(np.diff(positions) - expected)
            allowed = np.maximum(SPACING_AGREES * self.half_wave, tolerances[1:] + tolerances[:-1])
            worst = max(
                worst,
                float((miss / np.maximum(expected, self.half_wave))[miss > allowed].max(initial=0)),
            )
        return worst

    def phase(self, signs: Sequence[int]) -> Range[float]:
        """π + 4π d / λ in radians, where d sums the patterns' positions with these signs.

        d is the distance of the load's minimum from the load's plane, toward the source.
        """
        means = [sign * mean for sign, mean in zip(signs, self._means, strict=True)]
        weights = np.concatenate(means)
        whole = weights @ np.concatenate([pattern.numbers for pattern in self._patterns])
        count = weights @ self._positions / self.half_wave
        # A shorter wavelength puts more waves into the same distance, with no bound.
        shorter = [2 * self.half_wave / other - 1 for other in self._others]
        more_waves = max([self._doubt / (1 - self._doubt), *shorter])
        # With the other wavelength, a gap might hold another number of minima.
        gaps = np.concatenate([np.diff(pattern.numbers) for pattern in self._patterns])
        least_turns = 0.5 if is_far_off(self._doubt * gaps.max(initial=0)) else 0.0
        ends = []
        for side in (-1, 1):
            # The extreme of d over the spacing is where no choice of errors can better it.
            end = count
            for _ in range(_STEPS):
                slack = abs(weights - end * self._slope) @ self._tolerances
                end = count + side * slack / self.half_wave
            ends.append(end - count + side * max(abs(end) * more_waves, least_turns))
        value = float(np.pi - 2 * np.pi * (np.round(whole - count, _DECIMALS) % 1))
        return Range(value, *(value + 2 * np.pi * float(end) for end in ends))
