"""The shape of a recorded pattern, whatever its numbers stand for (docs/methods.md).

The logarithm of a standing wave's power is ln(1 + q² − 2q cos θ), with q = |ρ|. That curve is
fitted to the numbers as they are, at any offset and scale, and q is their *sharpness*. It is 0 for
a cosine, positive where the troughs are sharper than the peaks, and negative the other way round.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from slotcalc.core.conversions import Range
from slotcalc.core.elementwise import FloatArray
from slotcalc.core.numerics import least_squares
from slotcalc.core.numerics.least_squares import Function
from slotcalc.core.readings.observations import Scan
from slotcalc.core.readings.scan_period import (
    LEAST_CYCLES,
    best_cosine,
    find_period,
    representative,
)
from slotcalc.core.readings.scan_points import evenly_sampled
from slotcalc.core.readings.scan_stops import MIN_POSITIONS, stops_of

# More points would not change which reading fits.
_MOST_POINTS = 1000
# This is a null 46 dB deep. A sharper one has the same shape at any spacing of points.
_SHARPEST = 0.99
# Near that, the curve hardly changes with the sharpness. So the limits are found no further out
# than this value of its parameter, which is a sharpness of 0.75.
_STILL_TELLS = 1.0
# A curve that leaves more of the variance unexplained has not found the pattern.
_MOST_UNEXPLAINED = 0.25
# Cauchy's weights keep 95 % of the efficiency with this width, in standard deviations, and the
# median deviation of normal noise is 0.6745 of its standard deviation.
_CAUCHY_WIDTH, _MEDIAN_DEVIATION = 2.385, 0.6745
_ROUNDS = 3
# In parts of the swing. The curve misses a real detector's pattern by this much without any noise.
_LEAST_MISFIT = 0.01
# The priors' deviations over the whole travel, in swings: a drift, and a change of the swing.
_DRIFT, _SWELL = 0.5, 0.1


class Shape(NamedTuple):
    """`lowest` and `highest` are the fitted pattern's extremes, in the scan's own numbers."""

    sharpness: Range[float]
    lowest: float
    highest: float


def _sharpness(parameters: FloatArray) -> FloatArray:
    return np.asarray(_SHARPEST * np.tanh(parameters[..., 4:5]))


def _curve(parameters: FloatArray, x: FloatArray) -> FloatArray:
    """The parameters are those unpacked here. The fifth stands for the sharpness."""
    mean, amplitude, minimum_at, cycles, _, drift, swell = np.moveaxis(parameters, -1, 0)[..., None]
    q = _sharpness(parameters)
    q = np.where(q == 0, np.finfo(float).eps, q)
    wave = np.log1p(q * (q - 2 * np.cos(2 * np.pi * cycles * (x - minimum_at)))) / (2 * q)
    return np.asarray(mean + drift * x + amplitude * (1 + swell * x) * wave)


def _misfit(x: FloatArray, levels: FloatArray, weights: FloatArray) -> Function:
    def misfit(parameters: FloatArray) -> FloatArray:
        priors = parameters[..., 5:] / (_DRIFT, _SWELL)
        return np.concatenate([weights * (_curve(parameters, x) - levels), priors], axis=-1)

    return misfit


def _weights(residuals: FloatArray) -> FloatArray:
    """One over the noise, and less for a point that looks wild."""
    noise = max(float(np.median(abs(residuals))) / _MEDIAN_DEVIATION, _LEAST_MISFIT)
    return np.asarray(1 / np.hypot(noise, residuals / _CAUCHY_WIDTH))


def _with_limits(parameters: FloatArray, misfit: Function, missed: FloatArray) -> Range[float]:
    milder = parameters.copy()
    milder[4] = np.clip(milder[4], -_STILL_TELLS, _STILL_TELLS)
    slopes, points = least_squares.jacobian(misfit, milder), np.arange(missed.size)
    correlation = least_squares.correlation_length(missed)
    spread = least_squares.covariance(slopes, missed, points, correlation)
    margin = spread.expanded_uncertainty(_sharpness, milder).item()
    # The same curve upside down has the opposite sharpness.
    value = float(_sharpness(parameters).item() * np.sign(parameters[1]))
    return Range(value, max(value - margin, -_SHARPEST), min(value + margin, _SHARPEST))


def shape_of(scan: Scan) -> Shape | None:
    """None where the numbers show no standing wave of a quarter wavelength or more."""
    positions, levels = evenly_sampled(scan, _MOST_POINTS)
    middle, swing = float(np.median(levels)), float(np.ptp(levels))
    if not (0 < swing < np.inf and 0 < np.ptp(positions) < np.inf):
        return None
    x, y = (positions - positions[0]) / np.ptp(positions) - 0.5, (levels - middle) / swing
    stops = stops_of(x, y)
    if stops[-1] + 1 < MIN_POSITIONS:
        return None
    x, y = (np.bincount(stops, each) / np.bincount(stops) for each in (x, y))
    sample = representative(x, y)
    cycles = find_period(*sample, None).cycles
    parameters = np.array([*best_cosine(*sample, cycles), cycles, 0.0, 0.0, 0.0])
    for _ in range(_ROUNDS):
        weights = _weights(_curve(parameters, x) - y)
        parameters = least_squares.minimise(_misfit(x, y, weights), parameters)
    fitted = _curve(parameters, x)
    unexplained = np.average((fitted - y) ** 2, weights=weights**2) / max(fitted.var(), 1e-300)
    if unexplained > _MOST_UNEXPLAINED or abs(parameters[3]) < LEAST_CYCLES:
        return None
    sharpness = _with_limits(parameters, _misfit(x, y, weights), weights * (fitted - y))
    extremes = parameters[2] + np.array([0, 0.5]) / parameters[3]
    steady = middle + swing * _curve(parameters * (1, 1, 1, 1, 1, 0, 0), extremes)
    return Shape(sharpness, float(steady.min()), float(steady.max()))


def sharpness_of(rho: float, exponent: float) -> float:
    """Of an ideal pattern whose levels go as |V|^exponent. The exponent 0 stands for decibels.

    It is twice the second harmonic over the first, as it is for the fitted curve.

    >>> [round(sharpness_of(0.5, exponent), 2) + 0 for exponent in (0, 2)]
    [0.5, 0.0]
    """
    if not rho:
        return 0.0
    # Half a step keeps the samples off a null of no width. Harmonics past the 128th are negligible.
    angle = (np.arange(256) + 0.5) * np.pi / 256
    log_voltage = np.log1p(rho * (rho - 2 * np.cos(angle))) / 2
    levels = np.expm1(exponent * log_voltage) if exponent else log_voltage
    first, second = (levels @ np.cos(order * angle) for order in (1, 2))
    sharpness = 2 * second / first * (-1 if exponent < 0 else 1)
    return float(np.clip(sharpness, -_SHARPEST, _SHARPEST))
