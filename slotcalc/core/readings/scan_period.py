"""A first look at a scan: how many cycles of a standing wave it has, if any.

Positions run from −0.5 to 0.5, so a frequency is a number of cycles over the whole travel.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from slotcalc.core.elementwise import FloatArray

# A quarter wavelength, from a minimum to a maximum, is the least that shows a VSWR.
LEAST_CYCLES = 0.5
MAX_CYCLES = 200
_FALSE_ALARM = 0.003
# Drift and a sloping coupling change the power by less than this factor over a scan.
_MOST_DRIFT = 1.6


class Period(NamedTuple):
    """`is_own` says that the scan itself shows the period, so that a fit may refine it."""

    cycles: float
    stands_out: bool
    is_own: bool


class Cosine(NamedTuple):
    mean: float
    amplitude: float
    minimum_at: float


def _regress(
    x: FloatArray, power: FloatArray, cycles: FloatArray, trend_terms: int
) -> tuple[FloatArray, FloatArray]:
    """For each number of cycles, a cosine on a polynomial: its coefficients, and its residuals."""
    angle = 2 * np.pi * cycles[:, None] * x
    trend = (np.broadcast_to(x**order, angle.shape) for order in range(trend_terms))
    basis = np.stack([np.cos(angle), np.sin(angle), *trend], axis=-1)
    across = basis.swapaxes(1, 2)
    normal = across @ basis + 1e-10 * np.eye(basis.shape[-1])
    coefficients = np.linalg.solve(normal, across @ power[:, None])
    return coefficients[..., 0], power - (basis @ coefficients)[..., 0]


def _misses(x: FloatArray, power: FloatArray, cycles: FloatArray, trend_terms: int) -> FloatArray:
    lots = np.array_split(cycles, 1 + cycles.size * x.size // 100_000)
    return np.concatenate(
        [np.square(_regress(x, power, lot, trend_terms)[1]).sum(axis=1) for lot in lots]
    )


def best_cosine(x: FloatArray, power: FloatArray, cycles: float) -> Cosine:
    even, odd, mean = _regress(x, power, np.array([cycles]), 1)[0][0]
    minimum_at = np.arctan2(-odd, -even) / (2 * np.pi * cycles)
    return Cosine(float(mean), float(np.hypot(even, odd)), float(minimum_at))


def representative(x: FloatArray, power: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The scan with wild levels clipped, and with at most two points in 1/500 of the travel."""
    low, high = np.quantile(power, [0.1, 0.9])
    power = np.clip(power, low - (high - low) / 2, high + (high - low) / 2)
    _, first, counts = np.unique(np.floor(500 * x), return_index=True, return_counts=True)
    kept = np.unique([first + counts // 3, first + 2 * counts // 3])
    return (x, power) if x.size < 40 or kept.size < 20 else (x[kept], power[kept])


def _stands_out(
    x: FloatArray, power: FloatArray, cycles: float, trend_terms: int, chances: float
) -> bool:
    """An F test of the cosine, allowing for the number of periods that were tried."""
    total = np.square(power - np.polyval(np.polyfit(x, power, trend_terms - 1), x)).sum()
    if total < 1e-20 * x.size:
        return False
    unexplained = min(_misses(x, power, np.array([cycles]), trend_terms)[0] / total, 1.0)
    return bool(unexplained ** ((x.size - 2 - trend_terms) / 2) * chances < _FALSE_ALARM)


def known_period(x: FloatArray, power: FloatArray, cycles: float) -> Period:
    """A period from another source, and whether the scan shows it on top of a steady drift."""
    return Period(cycles, _stands_out(x, power, cycles, trend_terms=2, chances=1), is_own=False)


def find_period(x: FloatArray, power: FloatArray, known: float | None) -> Period:
    """`known` is the number of cycles that another source of the wavelength gives."""
    # Above this, a wave fits evenly spaced points no better than its alias does.
    most = min(max(0.45 / np.quantile(np.diff(np.unique(x)), 0.75), 1.5), MAX_CYCLES)
    tried = np.arange(0.2, most, 0.1)
    misses = _misses(x, power, tried, trend_terms=1)
    best = float(tried[misses.argmin()])
    clear = _stands_out(x, power, best, 1, 2 * most)
    faint = 0 < power.max() < _MOST_DRIFT * power.min()
    if faint and best < 1.2:
        # A drift can outweigh the ripple of a good match, and pass for a long wave.
        short = tried[tried >= 1.2]
        on_trend = _misses(x, power, short, trend_terms=3)
        ripple = float(short[on_trend.argmin()])
        if on_trend.min() < misses.min() and _stands_out(x, power, ripple, 3, 2 * most):
            return Period(ripple, True, True)
        bow, slope, _ = np.polyfit(x, power, 2)
        if abs(bow) < 0.8 * abs(slope) and best < 0.5:
            return Period(known or ripple, False, False)
    if clear and (known is None or best >= 0.5):
        return Period(best, True, True)
    if known is not None:
        return known_period(x, power, known)
    return Period(float(tried[np.where(tried >= 1, misses, np.inf).argmin()]), False, False)
