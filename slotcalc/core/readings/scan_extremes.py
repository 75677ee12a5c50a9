"""The depth and the places of a fitted curve's minima, with their limits (docs/methods.md).

The fit's covariance gives the limits that noise sets. The terms here add what it cannot show.
"""

from __future__ import annotations

import math

import numpy as np

from slotcalc.core.conversions import Range
from slotcalc.core.elementwise import FloatArray
from slotcalc.core.numerics.least_squares import THREE_SIGMA
from slotcalc.core.readings.curve_fit import CurveFit
from slotcalc.core.readings.minima import Minima
from slotcalc.core.readings.scan_curve import HARMONICS, TINY_POWER, Curve

# The correction for errors of position is of second order in σ, their deviation in radians of
# round-trip phase. Up to this σ, the next order is under a tenth of it.
_MOST_BLUR = 0.5
# That correction goes as σ², which the residuals cannot part cleanly from the other noise. So it
# is taken as uncertain by this part of itself.
_BLUR_UNCERTAINTY = 0.5
# Within so many radians of an extreme, a cosine moves by under a tenth of its swing.
_NEAR_AN_EXTREME = 0.6

# The series of harmonics ends, so the curve misses a little of a distorted pattern. These three
# limits on that are empirical. Without any one, more scans in verify_readings.py lie outside.
# On the ratio r, as a part of r (1 − r):
_TRUNCATION = 0.015
# On the floor of a deep null, where the misfit gathers, as a part of the peak:
_MOST_MISSED_AT_A_NULL = 4e-4
# On the place of a minimum, in radians of round-trip phase:
_MOST_MISPLACED = 1e-3

# In half wavelengths. A minimum at the very end of the travel must not be lost to rounding.
AT_THE_END = 1e-6


def power_ratio(fit: CurveFit) -> Range[float]:
    """Least over most power. Noise may take it below 0."""
    curve = Curve.of(fit.best)
    extremes = np.append(0.0, curve.angle_of_peak())

    def floor_over_peak(parameters: FloatArray) -> FloatArray:
        floor, peak = np.split(Curve.of(parameters).steady_power(extremes), 2, axis=-1)
        return floor / np.maximum(peak, TINY_POWER)

    fitted = fit.limits(floor_over_peak)[0]
    peak = max(float(curve.steady_power(extremes)[1]), TINY_POWER)
    correction = _blur_correction(fit, extremes)
    either_way = (
        _BLUR_UNCERTAINTY * abs(correction)
        + abs(fitted.value) * max(map(_change_by_drift, (curve, Curve.of(fit.distorted))))
        + _truncation_error(fit, fitted, peak)
    )
    # To first order, r = floor / peak moves by (δfloor − r δpeak) / peak.
    (floor_down, floor_up), (peak_down, peak_up) = (_unevenness(fit, at) for at in extremes)
    down = (floor_down + abs(fitted.value) * peak_up) / peak + either_way
    up = (floor_up + abs(fitted.value) * peak_down) / peak + either_way
    return Range(
        fitted.value + correction, fitted.low + correction - down, fitted.high + correction + up
    )


def _blur(fit: CurveFit) -> float:
    """The deviation σ of the errors of position, in radians of round-trip phase."""
    return min(
        2 * math.pi * Curve.of(fit.best).cycles.item() * fit.noise.position_error, _MOST_BLUR
    )


def _blur_correction(fit: CurveFit, extremes: FloatArray) -> float:
    """What to add to the ratio, since errors of position fill the nulls and wear down the peaks.

    Errors of deviation σ add σ² f″/2 to the mean level, and so does the mean of f at ±σ.
    """
    curve = Curve.of(fit.best)
    blur = _blur(fit)
    seen = curve.steady_power(extremes)
    added = (curve.steady_power(extremes + blur) + curve.steady_power(extremes - blur)) / 2 - seen
    before, after = (floor / max(peak, TINY_POWER) for floor, peak in (seen, seen - added))
    return float(after - before)


def _change_by_drift(curve: Curve) -> float:
    """The most that ln P = drift · x + bow · x² changes the ratio, as a part of it; |x| ≤ 1/2."""
    drift, bow = abs(curve.drift.item()), abs(curve.bow.item())
    # An operator's maximum lies a quarter wavelength from the minimum, on either side.
    steepest, quarter_wave = drift + bow, 1 / (2 * curve.cycles.item())
    # A bow need not be the source's drift, so any one extreme may be off by its whole depth.
    depth_of_bow = bow * (1 / 2) ** 2
    return float(steepest * quarter_wave + depth_of_bow)


def _truncation_error(fit: CurveFit, ratio: Range[float], peak: float) -> float:
    """How much further the ratio's limits reach for the harmonics that the curve lacks."""
    if not Curve.of(fit.best).harmonics.size:
        return 0.0
    # The residuals' RMS limits the misfit too, and is the better limit on a quiet scan.
    at_null = min(THREE_SIGMA * fit.rms / peak, _MOST_MISSED_AT_A_NULL) * abs(1 - ratio.value)
    # That misfit is independent of the noise, so the two add in quadrature.
    of_noise = min(ratio.high - ratio.value, ratio.value - ratio.low)
    beyond_noise = math.hypot(of_noise, at_null) - of_noise
    return _TRUNCATION * abs(ratio.value * (1 - ratio.value)) + beyond_noise


def _unevenness(fit: CurveFit, angle: float) -> tuple[float, float]:
    """How far single extremes at this phase lie below and above the curve, beyond their noise."""
    turns = (Curve.of(fit.best).angle(fit.x) - angle) / (2 * np.pi)
    near = (abs(turns - turns.round()) < _NEAR_AN_EXTREME / (2 * np.pi)) & ~fit.noise.wild
    extreme = np.unique(turns[near].round(), return_inverse=True)[1]
    weights, residuals = fit.weights[near] ** 2, fit.residuals[near]
    total = np.bincount(extreme, weights)
    offsets = np.bincount(extreme, weights * residuals) / total
    beyond = np.sign(offsets) * np.maximum(abs(offsets) - THREE_SIGMA / np.sqrt(total), 0)
    return float(-beyond.min(initial=0)), float(beyond.max(initial=0))


def physical(ratio: Range[float], stands_out: bool) -> Range[float]:
    """The ratio within 0 to 1. Where no wave stands out of the noise, the load may be a match."""
    value = 1 / ratio.value if ratio.value > 1 else max(ratio.value, 0.0)
    low = max(min(ratio.low, 1 / max(ratio.high, 1), value), 0.0)
    # A least power below zero shows a zero error, which could as well hide a real one.
    high = abs(ratio.value) + ratio.high - ratio.value
    return Range(value, low, min(max(high, value), 1.0) if stands_out else 1.0)


def outer_minima(fit: CurveFit, centre: float, travel: float) -> Minima:
    """The first and last minimum in the travel, or else the two nearest to its middle."""
    curve = Curve.of(fit.best)
    origin, cycles = curve.minimum_at.item(), curve.cycles.item()
    first = math.ceil((-0.5 - origin) * cycles - AT_THE_END)
    last = math.floor((0.5 - origin) * cycles + AT_THE_END)
    if last <= first:
        first = math.floor(-origin * cycles)
        last = first + 1

    def places(parameters: FloatArray) -> FloatArray:
        each = Curve.of(parameters)
        return np.asarray(each.minimum_at + np.array([first, last]) / each.cycles)

    found = fit.limits(places)
    of_noise = np.array([max(each.high - each.value, each.value - each.low) for each in found])
    of_the_curve = _MOST_MISPLACED if curve.harmonics.size else 0.0
    # Blur moves a lopsided minimum by σ² f‴/2f″, however many points there are. That ratio of
    # derivatives is taken as the order of the highest harmonic.
    of_blur = _blur(fit) ** 2 * HARMONICS / 2
    radians = 2 * np.pi * cycles
    return Minima(
        positions=centre + travel * np.array([each.value for each in found]),
        numbers=np.array([0.0, last - first]),
        tolerances=travel * (np.hypot(of_noise, of_the_curve / radians) + of_blur / radians),
    )
