"""A first look at a scan: how many cycles of a standing wave it has, if any.

The method is the generalised Lomb-Scargle periodogram (Zechmeister and Kürster 2009): at each
frequency, a cosine and a floating mean are fitted by least squares.

Positions run from −0.5 to 0.5, so a frequency is a number of cycles over the whole travel.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from slotcalc.core.elementwise import FloatArray
from slotcalc.core.readings.scan_stops import stops_of

# A quarter wavelength, from a minimum to a maximum, is the least that shows a VSWR.
LEAST_CYCLES = 0.5
# A hundred wavelengths is longer than any slot.
MAX_CYCLES = 200
# A peak of the periodogram is a cycle wide, so this step samples it ten times. The search starts
# under `LEAST_CYCLES`, so that too short a scan is seen to be one.
_FIRST_TRIED, _STEP = 0.2, 0.1
# Between two steps, a peak can lose (π · step / 2)² of its height if the points lie at the ends of
# the travel. So the search cannot tell peaks apart that differ by less.
_EQUALLY_DEEP = (np.pi * _STEP / 2) ** 2
# The search stops a tenth short of the Nyquist frequency, where a wave and its alias fit alike.
# That is taken at the upper quartile of the gaps, so that extra points near a null do not raise it.
_NYQUIST, _WIDE_GAP = 0.45, 0.75
# Over fewer cycles than this, a parabola can follow the wave, and so a drift can pass for one.
_CLEAR_OF_DRIFT = 1.2
# The search always goes a few steps beyond that.
_LEAST_SEARCHED = 1.5
# What the limits of 99.7 % leave out.
_FALSE_ALARM = 0.003
# Drift and a sloping coupling change the power by less than this factor over a scan.
_MOST_DRIFT = 1.6
# The parabola bow · x² + slope · x turns within the travel if |bow| > |slope|. Under this ratio it
# turns an eighth of the travel beyond the end or more, so the scan shows no extreme.
_ONE_WAY = 0.8
# Five bins to a cycle at `MAX_CYCLES`. A scan that fills under twenty is averaged by its stops.
_BINS, _FEWEST_BINS = 1000, 20
# Up to one point in ten may be wild. A cosine reaches 3 % of its swing beyond these quantiles, so
# half the swing beyond them clips nothing that is sound.
_SOUND = (0.1, 0.9)
# Distortion leaves a cosine to miss up to this part of a pattern's variance. A spike that could
# mislead the search leaves far more.
_DISTORTION = 0.1
# These only keep the arithmetic finite and the arrays small. The peak power is near 1.
_RIDGE, _FLAT_VARIANCE, _MOST_AT_ONCE = 1e-10, 1e-20, 100_000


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
    normal = across @ basis + _RIDGE * np.eye(basis.shape[-1])
    coefficients = np.linalg.solve(normal, across @ power[:, None])
    return coefficients[..., 0], power - (basis @ coefficients)[..., 0]


def _misses(x: FloatArray, power: FloatArray, cycles: FloatArray, trend_terms: int) -> FloatArray:
    lots = np.array_split(cycles, 1 + cycles.size * x.size // _MOST_AT_ONCE)
    return np.concatenate(
        [np.square(_regress(x, power, lot, trend_terms)[1]).sum(axis=1) for lot in lots]
    )


def best_cosine(x: FloatArray, power: FloatArray, cycles: float) -> Cosine:
    even, odd, mean = _regress(x, power, np.array([cycles]), 1)[0][0]
    minimum_at = np.arctan2(-odd, -even) / (2 * np.pi * cycles)
    return Cosine(float(mean), float(np.hypot(even, odd)), float(minimum_at))


def _tried(x: FloatArray) -> FloatArray:
    """The numbers of cycles that a search tries."""
    nyquist = _NYQUIST / np.quantile(np.diff(np.unique(x)), _WIDE_GAP)
    return np.arange(_FIRST_TRIED, min(max(nyquist, _LEAST_SEARCHED), MAX_CYCLES), _STEP)


def representative(x: FloatArray, power: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The scan with wild levels clipped, and averaged in bins, since near rows share errors.

    Rare levels are not wild if a wave fits them well, or better than the rest alone. A table that
    is dense at its nulls may have only one or two at its maxima.
    """
    low, high = np.quantile(power, _SOUND)
    clipped = np.clip(power, low - (high - low) / 2, high + (high - low) / 2)
    bins = np.unique(np.round(_BINS * x), return_inverse=True)[1]
    if bins.max() < _FEWEST_BINS:
        bins = stops_of(x, power)
    x, power, clipped = (
        np.bincount(bins, each) / np.bincount(bins) for each in (x, power, clipped)
    )
    if (power == clipped).all():
        return x, power
    tried = _tried(x)
    with_them, without = (
        _misses(x, each, tried, trend_terms=1) / (x.size * max(each.var(), _FLAT_VARIANCE))
        for each in (power, clipped)
    )
    fits = with_them.min() <= max(without.min(), _DISTORTION)
    is_wave = _stands_out(x, power, tried[with_them.argmin()], 1, _chances(tried))
    return x, power if fits and is_wave else clipped


def _chances(tried: FloatArray) -> float:
    """Independent periods lie a cycle apart. The search between them about doubles the chances."""
    return 2 * float(tried[-1] + _STEP)


def _stands_out(
    x: FloatArray, power: FloatArray, cycles: float, trend_terms: int, chances: float
) -> bool:
    """An F test of the cosine, with Bonferroni's correction for so many independent periods.

    For two terms and ν degrees of freedom, noise leaves so little unexplained with a chance of
    unexplained^(ν/2).
    """
    total = np.square(power - np.polyval(np.polyfit(x, power, trend_terms - 1), x)).sum()
    if total < _FLAT_VARIANCE * x.size:
        return False
    unexplained = min(_misses(x, power, np.array([cycles]), trend_terms)[0] / total, 1.0)
    return bool(unexplained ** ((x.size - 2 - trend_terms) / 2) * chances < _FALSE_ALARM)


def _first_of_the_best(misses: FloatArray) -> int:
    """Of the dips that are equally deep, the first. Those of more cycles are its aliases."""
    beside = np.pad(misses, 1, constant_values=np.inf)
    is_dip = (misses <= beside[:-2]) & (misses <= beside[2:])
    return int(np.argmax(is_dip & (misses <= misses.min() + _EQUALLY_DEEP * np.ptp(misses))))


def known_period(x: FloatArray, power: FloatArray, cycles: float) -> Period:
    """A period from another source, and whether the scan shows it on top of a steady drift."""
    return Period(cycles, _stands_out(x, power, cycles, trend_terms=2, chances=1), is_own=False)


def is_faint(power: FloatArray) -> bool:
    """Whether a drift alone could change the power so much."""
    return bool(0 < power.max() < _MOST_DRIFT * power.min())


def find_period(x: FloatArray, power: FloatArray, known: float | None) -> Period:
    """`known` is the number of cycles that another source of the wavelength gives."""
    tried = _tried(x)
    chances = _chances(tried)
    misses = _misses(x, power, tried, trend_terms=1)
    best = float(tried[_first_of_the_best(misses)])
    clear = _stands_out(x, power, best, 1, chances)
    if is_faint(power) and best < _CLEAR_OF_DRIFT:
        # A drift can outweigh the ripple of a good match, and pass for a long wave.
        short = tried[tried >= _CLEAR_OF_DRIFT]
        on_trend = _misses(x, power, short, trend_terms=3)
        ripple = float(short[on_trend.argmin()])
        if on_trend.min() < misses.min() and _stands_out(x, power, ripple, 3, chances):
            return Period(ripple, True, True)
        bow, slope, _ = np.polyfit(x, power, 2)
        if abs(bow) < _ONE_WAY * abs(slope) and best < LEAST_CYCLES:
            return Period(known or ripple, False, False)
    if clear and (known is None or best >= LEAST_CYCLES):
        return Period(best, True, True)
    if known is not None:
        return known_period(x, power, known)
    # With no wave to see, the limit is that of the strongest one of a whole cycle or more.
    return Period(float(tried[np.where(tried >= 1, misses, np.inf).argmin()]), False, False)
