"""A load's reflection from its scan, on a calibrated line."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

import numpy as np

from slotcalc.core.calibration import priors, weights
from slotcalc.core.calibration.corrected import NEAREST_TO_A_NULL, Estimate
from slotcalc.core.calibration.fitted_line import FittedLine
from slotcalc.core.calibration.line_model import NAMES, Line, places
from slotcalc.core.elementwise import FloatArray
from slotcalc.core.numerics import least_squares
from slotcalc.core.readings.observations import Scan
from slotcalc.core.readings.scan_fit import ScanFit
from slotcalc.core.readings.scan_noise import Noise, learn_noise
from slotcalc.core.readings.scan_points import thinned
from slotcalc.core.results.measurement import FittedScan

# The load's real and imaginary parts, the drive and its drift.
_OWN = 4
_SMALL = 0.01
# The calibration's many points stand behind the bench's noise, as so many degrees of freedom. They
# say nothing of a scan that is far noisier, whose own points must then serve alone.
_FREEDOM_OF_THE_BENCH = 14
# A standard deviation of the slot end.
_LARGE_END = 0.03
# A scan does not fit if it pulls the line this far, in standard deviations, or if it leaves
# residuals this many times larger than those of a free curve.
_MOST_PULL, _MOST_RESIDUALS = 6.5, 2.5


class ScanCorrection(NamedTuple):
    estimate: Estimate
    drawn: FittedScan
    fits: bool


class _Problem:
    """After the load's own unknowns comes the line's shift, in its standard deviations."""

    def __init__(self, fitted: FittedLine, scan: Scan) -> None:
        self.fitted, self.positions = fitted, scan.positions
        self.target = self.levels = scan.levels / fitted.frame.level
        self.weights = np.ones(self.levels.size)
        self.noise: Noise | None = None
        # The part of the noise's variance that the calibration vouches for.
        self.known_share = 1.0

    def level_at(self, unknowns: FloatArray, positions: FloatArray) -> FloatArray:
        real, imaginary, drive, drift = np.split(unknowns[..., :_OWN], _OWN, axis=-1)
        load, shift = np.asarray(real + 1j * imaginary), unknowns[..., _OWN:]

        def on(line: Line) -> FloatArray:
            return line.level(line.voltage(load, drive + drift * line.along(positions), positions))

        level = on(self.fitted.best)
        if not shift.shape[-1]:
            return level
        # The covariance describes the line to first order only. Products of two shifts, such as
        # the probe's and the source's, would undo what the standards showed.
        return level + (on(self.fitted.shifted(_SMALL * shift)) - level) / _SMALL

    def misfit(self, unknowns: FloatArray) -> FloatArray:
        missed = self.weights * (self.level_at(unknowns, self.positions) - self.target)
        # Γ and 1/Γ* give the same pattern, and only the first is passive.
        active = np.maximum(np.hypot(unknowns[..., :1], unknowns[..., 1:2]) - 1, 0) / 1e-3
        drift = unknowns[..., 3:4] / priors.DRIFT
        return np.concatenate([missed, active, drift, unknowns[..., _OWN:]], axis=-1)

    def learn_noise(self, unknowns: FloatArray) -> None:
        wavelength, count = self.fitted.frame.wavelength, self.levels.size
        level_at = partial(self.level_at, unknowns)
        blurred, shapes = weights.shapes_of(level_at, self.positions, wavelength, self.noise)
        hidden = least_squares.leverage(least_squares.jacobian(self.misfit, unknowns))[:count]
        noise = learn_noise(self.levels - blurred, hidden, shapes)
        # One scan, and a short one above all, can look quieter than the bench is.
        of_the_bench = np.sqrt(np.square(self.fitted.noise) @ shapes)
        self.noise = noise._replace(deviation=np.maximum(noise.deviation, 0.9 * of_the_bench))
        self.known_share = float(np.minimum(of_the_bench / self.noise.deviation, 1).mean() ** 2)
        self.target = self.levels - (blurred - level_at(self.positions))
        self.weights = weights.weights_of(
            self.noise, slice(None), self.levels - blurred, self.positions, wavelength
        )

    def start(self, plain: ScanFit) -> FloatArray:
        """From the plain curve, which wild points have not pulled."""
        line, (positions, levels) = self.fitted.best, plain.curve
        voltages = line.voltage_of(levels / self.fitted.frame.level)
        top, bottom = voltages.max(), voltages.min()
        size = min((top - bottom) / (top + bottom), 0.95)
        load = -size * np.exp(-1j * line.phase(positions[voltages.argmin()]).item())
        smooth = np.interp(self.positions, positions, levels) / self.fitted.frame.level
        is_near = abs(self.levels - smooth) <= 5 * plain.scatter * smooth.max() + 1e-3
        self.weights = is_near / (0.01 + 0.02 * abs(smooth))
        return np.array([load.real, load.imag, np.log((top + bottom) / 2), 0.0])


def correct_scan(fitted: FittedLine, scan: Scan, plain: ScanFit) -> ScanCorrection:
    """The scan may also move the line, as far as the calibration's covariance allows."""
    scan = thinned(scan, weights.MOST_POINTS)
    problem = _Problem(fitted, scan)
    with np.errstate(all="ignore"):
        unknowns = least_squares.minimise(problem.misfit, problem.start(plain))
        unknowns = np.pad(unknowns, (0, len(NAMES)))
        for _ in range(3):
            problem.learn_noise(unknowns)
            unknowns = least_squares.minimise(problem.misfit, unknowns)
        along = np.linspace(scan.positions.min(), scan.positions.max(), 1000)
        levels, curve = (
            fitted.frame.level * problem.level_at(unknowns, at) for at in (scan.positions, along)
        )
        drawn = FittedScan(
            *scan, problem.weights == 0, levels, along, curve, plain.positions_of_minima()
        )
        estimate = _estimate(problem, unknowns)
    usual = max(plain.scatter, float(np.linalg.norm(fitted.noise[:2])), 0.002)
    fits = np.linalg.norm(unknowns[_OWN:]) < _MOST_PULL and drawn.residual < _MOST_RESIDUALS * usual
    return ScanCorrection(estimate, drawn, bool(fits))


def _estimate(problem: _Problem, unknowns: FloatArray) -> Estimate:
    """Where a deep null is in much doubt, the slopes are taken again, midway to the lower limit."""
    estimate = _linearised(problem, unknowns, NEAREST_TO_A_NULL)
    for _ in range(4):
        least = float(abs(estimate.edge(estimate.covariance())).min())
        midway = 1 - estimate.gain * (min(abs(estimate.load), 1) + least) / 2
        if abs(estimate.load) < 0.7 or midway < 1.25 * estimate.depth_of_slopes:
            break
        estimate = _linearised(problem, unknowns, min(midway, 0.5))
    return estimate


def _linearised(problem: _Problem, unknowns: FloatArray, least_depth: float) -> Estimate:
    load, fitted, count = complex(*unknowns[:2]), problem.fitted, problem.levels.size
    gain = fitted.best.round_trip_gain(fitted.frame.centre).item()
    shrink = min(min(1 - least_depth, 0.999 * gain) / max(gain * abs(load), 1e-9), 1)
    backed_off = unknowns.copy()
    backed_off[:2] *= shrink
    # The swing of the pattern stays as it was.
    backed_off[2] -= np.log(shrink) / 2
    if np.linalg.norm(fitted.spread[places("end_real", "end_imag")], axis=1).max() > _LARGE_END:
        # No scan can tell the slot end from the load, but slopes at a shifted line seem to.
        backed_off[_OWN:] = 0
    slopes = least_squares.jacobian(problem.misfit, backed_off)
    response = least_squares.response(slopes)[:2]
    own, by_line = response[:, : -len(NAMES)], response[:, -len(NAMES) :]
    independent = (
        np.square(problem.weights * problem.noise.deviation).sum() if problem.noise else count
    )
    freedom = max(independent - _OWN + _FREEDOM_OF_THE_BENCH * problem.known_share, 3)
    widening = least_squares.student_factor(freedom) / least_squares.COVERAGE_FACTOR
    wander = 4 * np.pi * weights.wander(problem.noise, problem.weights) if problem.noise else 0.0
    own = np.column_stack([widening * own, wander * np.array([-load.imag, load.real])])
    return Estimate(
        load,
        own @ own.T,
        by_line,
        gain,
        float(np.exp(unknowns[2])),
        1 - gain * shrink * abs(load),
        fitted.second_order(load),
    )
