"""A standing wave fitted to a scan of the slot.

The values come from a plain cosine in power. Their limits also cover a second fit, which lets the
pattern slope, and lean as a loading probe makes it: as a ratio of two cosines (Park, eq. 4).
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from slotcalc.core.checks import InputError
from slotcalc.core.conversions import Range
from slotcalc.core.elementwise import Array
from slotcalc.core.least_squares import Fit, fit
from slotcalc.core.minima import Minima
from slotcalc.core.readings import Scan

MIN_POSITIONS = 8
MAX_CYCLES = 200
_FALSE_ALARM = 0.003
# Standard deviations that restrain sharpness, lean and slope where the data say little of them.
_PLAUSIBLE = np.array([0.2, 0.2, 0.05])
_TOO_SHORT = "the probe travels under a quarter wavelength; scan half a wavelength or more"


@dataclass(frozen=True)
class ScanFit:
    """`ratio` is of least to most power. `minima` is None where no wave stands out of the noise.

    `scatter` is the residuals' RMS over the pattern's swing, and `patterned` says that they are
    not just noise. `curve` is the fitted detector level along the scan.
    """

    ratio: Range[float]
    minima: Minima | None
    half_wave: float
    travel: float
    scatter: float
    patterned: bool
    scan: Scan
    curve: tuple[Array, Array]

    def positions_of_minima(self) -> tuple[float, ...]:
        if self.minima is None:
            return ()
        every = self.minima.positions[0] + self.half_wave * np.arange(self.minima.numbers[1] + 1)
        return tuple(every[(every >= self.curve[0][0]) & (every <= self.curve[0][-1])].tolist())


def _pattern(x: Array, parameters: Array) -> Any:
    least, swing, origin, cycles, sharpness, lean, slope = np.append(parameters, [0, 0, 0])[:7]
    sine, cosine = np.sin(np.pi * cycles * (x - origin)), np.cos(np.pi * cycles * (x - origin))
    shape = sine**2 / (sine**2 + (np.exp(sharpness) * cosine + lean * sine) ** 2)
    return (least + swing * shape) * np.exp(slope * cycles * x)


def _cosine(x: Array, power: Array, cycles: float) -> tuple[Array, float]:
    """The best cosine of so many cycles over the travel, and its sum of squared residuals."""
    angle = 2 * np.pi * cycles * x
    basis = np.stack([np.ones_like(x), np.cos(angle), np.sin(angle)], axis=1)
    mean, even, odd = weights = np.linalg.lstsq(basis, power, rcond=1e-6)[0]
    size, origin = np.hypot(even, odd), np.arctan2(-odd, -even) / (2 * np.pi * cycles)
    missed = np.square(basis @ weights - power).sum()
    return np.array([mean - size, 2 * size, origin, cycles]), missed


def _choose_wave(x: Array, power: Array, known: float | None) -> tuple[float, bool, bool]:
    """Cycles over the travel; whether that wave stands out; and whether its length may vary."""
    # Above this, a wave fits evenly spaced points no better than its alias does.
    most = min(max(0.45 / np.quantile(np.diff(np.unique(x)), 0.75), 1.5), MAX_CYCLES)
    tried = np.arange(0.2, most, 0.1)
    some = np.random.default_rng(0).permutation(x.size)[:2000]
    misses = np.array([_cosine(x[some], power[some], cycles)[1] for cycles in tried])
    total = np.square(power - power.mean()).sum()

    def stands_out(cycles: float, chances: float) -> bool:
        if total < 1e-24 * x.size:
            return False
        unexplained = min(_cosine(x, power, cycles)[1] / total, 1.0)
        return bool(unexplained ** ((x.size - 3) / 2) * chances < _FALSE_ALARM)

    best = float(tried[misses.argmin()])
    if stands_out(best, 2 * most) and (known is None or best >= 0.5):
        return best, True, True
    if known is not None:
        return known, stands_out(known, 1), False
    return float(tried[np.where(tried >= 1, misses, np.inf).argmin()]), False, False


def _fit_both(x: Array, power: Array, law: float, cycles: float, free: bool) -> tuple[Fit, Fit]:
    start = _cosine(x, power, cycles)[0]
    # The noise is in the detector's level, which is not power unless the law is 2.
    weights = (abs(_pattern(x, start)) + 0.01) ** (law / 2 - 1)

    def misfit(parameters: Array) -> Any:
        held = parameters if free else np.concatenate([parameters[:3], [cycles], parameters[4:]])
        return weights * (_pattern(x, held) - power)

    plain = fit(misfit, start, x)
    restraint = np.std(plain.residuals) / _PLAUSIBLE
    shaped = fit(
        lambda parameters: np.concatenate([misfit(parameters), restraint * parameters[4:]]),
        np.append(plain.parameters, [0, 0, 0]),
        x,
    )
    return plain, shaped


def _ratio(parameters: Array) -> Any:
    ends = parameters[0], parameters[0] + parameters[1]
    return min(ends) / max(*ends, 1e-9)


def _ratio_range(plain: Fit, shaped: Fit, stands_out: bool) -> Range[float]:
    value, other = float(_ratio(plain.parameters)), float(_ratio(shaped.parameters))
    reach = float(shaped.reach(_ratio)[0])
    # A least power below zero shows a zero error, which could as well hide a real one.
    high = min(max(abs(value), abs(other) + reach), 1.0) if stands_out else 1.0
    return Range(max(value, 0.0), max(min(value, other - reach), 0.0), high)


def _outer_minima(plain: Fit, shaped: Fit, centre: float, travel: float) -> Minima:
    """The first and last minimum in the travel, or else the two nearest to its middle."""
    origin, cycles = plain.parameters[2:4]
    first, last = np.ceil((-0.5 - origin) * cycles), np.floor((0.5 - origin) * cycles)
    if last <= first:
        first = np.floor(-origin * cycles)
        last = first + 1

    def places(parameters: Array) -> Any:
        return parameters[2] + np.array([first, last]) / parameters[3]

    value = places(plain.parameters)
    reach = abs(places(shaped.parameters) - value) + shaped.reach(places)
    return Minima(centre + travel * value, np.array([0, last - first]), travel * reach)


def fit_scan(scan: Scan, law: float, half_wave: float | None) -> ScanFit:
    """`half_wave`, if it is known, serves where the scan cannot show its own."""
    order = np.lexsort((np.abs(scan.levels), np.asarray(scan.positions)))
    positions, levels = np.asarray(scan.positions)[order], np.asarray(scan.levels)[order]
    centre, travel = (positions[0] + positions[-1]) / 2, float(positions[-1] - positions[0])
    if travel <= 0 or np.unique(x := (positions - centre) / travel).size < MIN_POSITIONS:
        raise InputError(f"a fit needs levels at {MIN_POSITIONS} different positions or more")
    peak = levels[abs(levels).argmax()]
    if peak == 0:
        raise InputError("every level is 0; check the detector")
    levels = levels / peak
    if np.quantile(levels, 0.05) < -0.25:
        raise InputError(
            "the levels take both signs; give them from the detector's zero, not in dB"
        )
    power = np.sign(levels) * abs(levels) ** (2 / law)
    cycles, stands_out, free = _choose_wave(x, power, half_wave and travel / half_wave)
    if cycles < 0.3:
        raise InputError(_TOO_SHORT)
    plain, shaped = _fit_both(x, power, law, cycles, free)
    cycles = float(plain.parameters[3])
    if cycles < 0.5:
        raise InputError(_TOO_SHORT)
    minima = _outer_minima(plain, shaped, centre, travel)
    # A wave whose minima could be almost anywhere is not clear of the noise either.
    stands_out = stands_out and minima.tolerances.sum() < np.ptp(minima.positions) / 2
    along = np.linspace(-0.5, 0.5, 1000)
    fitted = _pattern(along, plain.parameters)
    misfit = np.std(_pattern(x, plain.parameters) - power)
    return ScanFit(
        ratio=_ratio_range(plain, shaped, stands_out),
        minima=minima if stands_out else None,
        half_wave=travel / cycles,
        travel=travel,
        scatter=float(misfit / max(abs(plain.parameters[1]), 1e-12)),
        patterned=plain.correlation > 3,
        scan=scan,
        curve=(centre + travel * along, peak * np.sign(fitted) * abs(fitted) ** (law / 2)),
    )
