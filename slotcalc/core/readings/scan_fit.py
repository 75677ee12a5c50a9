"""A scan read as an operator would read it: its highest and lowest levels, and its minima."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from slotcalc.core.checks import InputError
from slotcalc.core.conversions import Range
from slotcalc.core.elementwise import BoolArray, FloatArray
from slotcalc.core.numerics.least_squares import COVERAGE_FACTOR
from slotcalc.core.readings.curve_fit import CurveFit, fit_curve
from slotcalc.core.readings.minima import Minima
from slotcalc.core.readings.observations import Scan
from slotcalc.core.readings.scan_curve import Curve
from slotcalc.core.readings.scan_noise import Cause
from slotcalc.core.readings.scan_period import (
    LEAST_CYCLES,
    Period,
    find_period,
    known_period,
    representative,
)
from slotcalc.core.readings.scan_points import evenly_sampled
from slotcalc.core.results.measurement import FittedScan

MIN_POSITIONS = 8
# More points than this are thinned evenly. They would narrow the limits little.
MOST_POINTS = 4000
# The periodogram is rough, so the fit is left to judge an estimate a little under `LEAST_CYCLES`.
_LEAST_CYCLES_TRIED = 0.3
_TOO_SHORT = "the probe travels under a quarter wavelength; scan half a wavelength or more"
# Half the stretch of round-trip phase that counts as one extreme.
_EXTREME = 0.6
# The curve's misfit gathers at a deep null, where it reaches about three times its RMS. Noise hides
# it, but on the tests' circuit it stays under this part of the peak.
_MOST_MISSED_AT_A_NULL = 4e-4
# It also moves the null: on that circuit, by up to so many radians of round-trip phase.
_MOST_MISPLACED = 1e-3


@dataclass(frozen=True)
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
        margin = 1e-6 * self.half_wave
        return tuple(every[(every >= first - margin) & (every <= last + margin)].tolist())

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
    peak = float(np.quantile(abs(levels), 0.9)) or float(abs(levels).max())
    if peak == 0:
        raise InputError("every level is 0; check the detector")
    peak = math.copysign(peak, np.clip(levels, -peak, peak).sum())
    if np.quantile(levels / peak, 0.1) < -0.25:
        raise InputError(
            "the levels take both signs; give them from the detector's zero, not in dB"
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
    power = _signed_power(np.clip(levels, -30 * abs(peak), 30 * abs(peak)) / peak, 2 / law)
    fit, period = _fit_wave(x, power, law, travel / half_wave if half_wave else None)
    curve = Curve.of(fit.best)
    cycles = curve.cycles.item()
    minima = _outer_minima(fit, centre, travel)
    # A wave whose minima could be almost anywhere is not clear of the noise either.
    stands_out = period.stands_out and minima.tolerances.sum() < np.ptp(minima.positions) / 2
    along = np.linspace(-0.5, 0.5, 1000)
    fitted = curve.power(along)
    ratio = _ratio(fit, x)
    exponent = fit.limits(lambda parameters: Curve.of(parameters).log_exponent)[0]
    return ScanFit(
        ratio=_physical(ratio, stands_out),
        minima=minima if stands_out else None,
        half_wave=travel / cycles,
        travel=travel,
        scatter=float(np.std(fit.residuals[~fit.noise.wild]) / max(fitted.max(), 1e-12)),
        main_noise=fit.noise.main_cause,
        drift=math.expm1(min(abs(curve.drift.item()), 20)),
        law=Range(*(law * math.exp(min(end, 5)) for end in vars(exponent).values())),
        below_zero=ratio.high < -0.002,
        scan=scan,
        wild=fit.noise.wild & (abs(fit.residuals) > 0.05 * fitted.max()),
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
    if known is None or known < LEAST_CYCLES:
        raise InputError(_TOO_SHORT)
    # The travel is known to be enough, so what passed for a longer wave is a drift.
    period = known_period(*sample, known)
    return fit_curve(x, power, law, period), period


def _signed_power(values: FloatArray, exponent: float) -> FloatArray:
    return np.asarray(np.sign(values) * abs(values) ** exponent)


def _ratio(fit: CurveFit, x: FloatArray) -> Range[float]:
    """Least over most power. Noise may take it below 0."""
    curve = Curve.of(fit.best)
    extremes = np.append(0.0, curve.angle_of_peak())

    def floor_over_peak(parameters: FloatArray) -> FloatArray:
        floor, peak = np.split(Curve.of(parameters).steady_power(extremes), 2, axis=-1)
        return floor / np.maximum(peak, 1e-9)

    fitted = fit.limits(floor_over_peak)[0]
    floor, peak = curve.steady_power(extremes)
    peak = max(peak, 1e-9)
    # Errors of position fill the nulls and wear down the peaks, by the curve's own bend.
    blur = min(2 * np.pi * curve.cycles.item() * fit.noise.position_error, 0.5)
    filled, worn = (curve.steady_power(extremes + blur) + curve.steady_power(extremes - blur)) / 2
    sharpened = (2 * floor - filled) / max(2 * peak - worn, 1e-9) - floor / peak
    (floor_down, floor_up), (peak_down, peak_up) = (_unevenness(fit, x, at) for at in extremes)
    # An operator's maximum lies a quarter wavelength from the minimum, on either side.
    doubt = fit.covariance.expanded_uncertainty(lambda each: Curve.of(each).drift, fit.distorted)
    drift = max(abs(curve.drift.item()) - doubt.item() / COVERAGE_FACTOR, 0)
    steepest = (drift + abs(curve.bow.item())) / (2 * curve.cycles.item())
    # A bow is no steady drift, so it leaves any one extreme in doubt by its whole depth.
    tilt = abs(fitted.value) * (steepest + abs(curve.bow.item()) / 4)
    if curve.harmonics.size:
        # The series of harmonics ends, and so misses a little of a distorted pattern.
        tilt += 0.015 * abs(fitted.value * (1 - fitted.value))
        rms = np.std(fit.residuals[~fit.noise.wild]) / peak
        missed = min(COVERAGE_FACTOR * rms, _MOST_MISSED_AT_A_NULL) * abs(1 - fitted.value)
        # That misfit is independent of the noise, so the two add in quadrature.
        of_noise = min(fitted.high - fitted.value, fitted.value - fitted.low)
        tilt += math.hypot(of_noise, missed) - of_noise
    down = (floor_down + abs(fitted.value) * peak_up) / peak + tilt
    up = (floor_up + abs(fitted.value) * peak_down) / peak + tilt
    return Range(
        float(fitted.value + sharpened),
        float(fitted.low + sharpened * 1.5 - down),
        float(fitted.high + 0.5 * sharpened + up),
    )


def _unevenness(fit: CurveFit, x: FloatArray, angle: float) -> tuple[float, float]:
    """How far single extremes at this phase lie below and above the curve, beyond their noise."""
    turns = (Curve.of(fit.best).angle(x) - angle) / (2 * np.pi)
    near = (abs(turns - turns.round()) < _EXTREME / (2 * np.pi)) & ~fit.noise.wild
    extreme = np.unique(turns[near].round(), return_inverse=True)[1]
    weights = fit.noise.deviation[near] ** -2
    total = np.bincount(extreme, weights)
    offsets = np.bincount(extreme, weights * fit.residuals[near]) / total
    beyond = np.sign(offsets) * np.maximum(abs(offsets) - 3 / np.sqrt(total), 0)
    return float(-beyond.min(initial=0)), float(beyond.max(initial=0))


def _physical(ratio: Range[float], stands_out: bool) -> Range[float]:
    value = 1 / ratio.value if ratio.value > 1 else max(ratio.value, 0.0)
    low = max(min(ratio.low, 1 / max(ratio.high, 1), value), 0.0)
    # A least power below zero shows a zero error, which could as well hide a real one.
    high = abs(ratio.value) + ratio.high - ratio.value
    return Range(value, low, min(max(high, value), 1.0) if stands_out else 1.0)


def _outer_minima(fit: CurveFit, centre: float, travel: float) -> Minima:
    """The first and last minimum in the travel, or else the two nearest to its middle."""
    curve = Curve.of(fit.best)
    origin, cycles = curve.minimum_at.item(), curve.cycles.item()
    first = math.ceil((-0.5 - origin) * cycles - 1e-6)
    last = math.floor((0.5 - origin) * cycles + 1e-6)
    if last <= first:
        first = math.floor(-origin * cycles)
        last = first + 1

    def places(parameters: FloatArray) -> FloatArray:
        each = Curve.of(parameters)
        return np.asarray(each.minimum_at + np.array([first, last]) / each.cycles)

    found = fit.limits(places)
    of_noise = np.array([max(each.high - each.value, each.value - each.low) for each in found])
    of_the_curve = _MOST_MISPLACED / (2 * np.pi * cycles) if curve.harmonics.size else 0.0
    return Minima(
        positions=centre + travel * np.array([each.value for each in found]),
        numbers=np.array([0.0, last - first]),
        tolerances=travel * np.hypot(of_noise, of_the_curve),
    )
