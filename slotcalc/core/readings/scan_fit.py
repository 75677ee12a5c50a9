"""A scan read as an operator would read it: its highest and lowest levels, and its minima."""

from __future__ import annotations

import math
from dataclasses import astuple

import numpy as np

from slotcalc.core.checks import InputError
from slotcalc.core.conversions import Range
from slotcalc.core.elementwise import BoolArray, FloatArray
from slotcalc.core.readings.curve_fit import CurveFit, fit_curve
from slotcalc.core.readings.minima import Minima
from slotcalc.core.readings.observations import Scan
from slotcalc.core.readings.scan_curve import TINY_POWER, Curve, bounded_exp
from slotcalc.core.readings.scan_extremes import AT_THE_END, outer_minima, physical, power_ratio
from slotcalc.core.readings.scan_noise import Cause
from slotcalc.core.readings.scan_period import (
    LEAST_CYCLES,
    Period,
    find_period,
    is_faint,
    known_period,
    representative,
)
from slotcalc.core.readings.scan_points import evenly_sampled
from slotcalc.core.readings.scan_stops import MIN_POSITIONS
from slotcalc.core.records import record
from slotcalc.core.results.measurement import FittedScan

# More points than this are thinned evenly. They would narrow the limits little.
MOST_POINTS = 4000
# The periodogram is rough, so the fit is left to judge an estimate a little under `LEAST_CYCLES`.
_LEAST_CYCLES_TRIED = 0.3
_TOO_SHORT = "the probe travels under a quarter wavelength; scan half a wavelength or more"
_TOO_FLAT = (
    "the levels are nearly flat, so they do not show the wavelength. If the scan covers half a "
    "wavelength or more, give `wavelength`; if not, scan farther"
)
# Up to one point in ten may be wild, so the peak is the level that this part of them exceed.
_SPIKES = 0.1
# An error of the zero takes a null a little below 0. A quarter of the peak is no such error.
OTHER_SIGN = 0.25
# Levels are clipped at so many peaks, so that their squares stay finite. In a table that is dense
# at its nulls, `peak_level` is that of their flanks, and a maximum can be hundreds of times it.
_HIGHEST = 1e4
# A floor that is surely this far below 0, as a part of the peak, is five times what the curve may
# miss at a null. It shows an error of the zero.
_BELOW_ZERO = 0.002
# A wild point is reported only if it is off by this part of the peak, which shows on a plot.
_VISIBLY_WILD = 0.05
_POINTS_DRAWN = 1000


@record
class ScanFit:
    """What a scan shows, as if the line were perfect. Lengths are in metres.

    `ratio` is of least to most power, and `minima` is None where no wave stands out of the noise.
    `scatter` is the residuals' RMS over the peak, and `drift` the change of power along the scan.
    `law` is the exponent that the pattern's shape suggests. `scan` has the points that were used,
    in order of position, `wild` marks those left out, and `curve` is the fitted level.
    """

    ratio: Range[float]
    minima: Minima | None
    half_wave: float
    travel: float
    scatter: float
    main_noise: Cause
    drift: float
    law: Range[float]
    below_zero: bool
    scan: Scan
    wild: BoolArray
    curve: Scan

    def positions_of_minima(self) -> tuple[float, ...]:
        if self.minima is None:
            return ()
        every = self.minima.positions[0] + self.half_wave * np.arange(self.minima.numbers[1] + 1)
        first, last = self.curve.positions[0], self.curve.positions[-1]
        margin = AT_THE_END * self.half_wave
        return tuple(every[(every >= first - margin) & (every <= last + margin)].tolist())

    def would_be_too_short(self, wavelength: float) -> bool:
        return self.travel < LEAST_CYCLES * wavelength / 2

    def as_drawn(self) -> FittedScan:
        fitted = np.interp(self.scan.positions, *self.curve)
        return FittedScan(*self.scan, self.wild, fitted, *self.curve, self.positions_of_minima())


def peak_of(scan: Scan) -> float:
    """The `peak_level` of a scan as it was recorded, wherever the carriage was parked."""
    return peak_level(evenly_sampled(scan, MOST_POINTS).levels)


def peak_level(levels: FloatArray) -> float:
    """A high level that no spike sets, with the sign of the detector's polarity.

    It is a quantile, so the levels must be evenly sampled.
    """
    peak = float(np.quantile(abs(levels), 1 - _SPIKES)) or float(abs(levels).max())
    if peak == 0:
        raise InputError("every level is 0; check the detector")
    peak = math.copysign(peak, np.clip(levels, -peak, peak).sum())
    if np.quantile(levels / peak, _SPIKES) < -OTHER_SIGN:
        raise InputError(
            "some levels are positive and some are negative; give the detector's `zero`, or "
            "`levels='db'` if they are in dB"
        )
    return peak


def fit_scan(scan: Scan, law: float, half_wave: float | None) -> ScanFit:
    """`half_wave`, if it is known, serves where the scan cannot show its own."""
    scan = evenly_sampled(scan, MOST_POINTS)
    positions, levels = scan
    centre, travel = float(positions[0] + positions[-1]) / 2, float(np.ptp(positions))
    if travel <= 0 or np.unique(x := (positions - centre) / travel).size < MIN_POSITIONS:
        raise InputError(f"a fit needs levels at {MIN_POSITIONS} different positions or more")
    peak = peak_level(levels)
    highest = _HIGHEST * abs(peak)
    power = _signed_power(np.clip(levels, -highest, highest) / peak, 2 / law)
    fit, period = _fit_wave(x, power, law, travel / half_wave if half_wave else None)
    curve = Curve.of(fit.best)
    cycles = curve.cycles.item()
    minima = outer_minima(fit, centre, travel)
    # A wave whose minima could be almost anywhere is not clear of the noise either.
    stands_out = period.stands_out and minima.tolerances.sum() < np.ptp(minima.positions) / 2
    along = np.linspace(-0.5, 0.5, _POINTS_DRAWN)
    fitted = curve.power(along)
    ratio = power_ratio(fit)
    exponent = fit.limits(lambda parameters: Curve.of(parameters).log_exponent)[0]
    return ScanFit(
        ratio=physical(ratio, stands_out),
        minima=minima if stands_out else None,
        half_wave=travel / cycles,
        travel=travel,
        scatter=fit.rms / max(float(fitted.max()), TINY_POWER),
        main_noise=fit.noise.main_cause,
        drift=float(bounded_exp(abs(curve.drift)).item() - 1),
        law=Range(*(law * bounded_exp(np.array(astuple(exponent)))).tolist()),
        below_zero=ratio.high < -_BELOW_ZERO,
        scan=scan,
        wild=fit.noise.wild & (abs(fit.residuals) > _VISIBLY_WILD * fitted.max()),
        curve=Scan(centre + travel * along, peak * _signed_power(fitted, law / 2)),
    )


def _fit_wave(
    x: FloatArray, power: FloatArray, law: float, known: float | None
) -> tuple[CurveFit, Period]:
    """At the scan's own period if it shows one, or else at the `known` number of cycles."""
    sample = representative(x, power)
    period = find_period(*sample, known)
    if period.cycles >= _LEAST_CYCLES_TRIED:
        fit = fit_curve(x, power, law, period)
        if Curve.of(fit.best).cycles.item() >= LEAST_CYCLES:
            return fit, period
    if known is None and is_faint(sample[1]):
        raise InputError(_TOO_FLAT)
    if known is None or known < LEAST_CYCLES:
        raise InputError(_TOO_SHORT)
    # The travel is known to be enough, so what passed for a longer wave is a drift.
    period = known_period(*sample, known)
    return fit_curve(x, power, law, period), period


def _signed_power(values: FloatArray, exponent: float) -> FloatArray:
    return np.asarray(np.sign(values) * abs(values) ** exponent)
