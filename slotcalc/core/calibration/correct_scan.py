"""A load's reflection from its scan, on a calibrated line."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from slotcalc.core.calibration import assumptions as assumed
from slotcalc.core.calibration import weights
from slotcalc.core.calibration.bench_noise import upper_noise
from slotcalc.core.calibration.estimate import Estimate, estimate_of, levels_to_first_order
from slotcalc.core.calibration.fitted_line import COVERAGE_FACTOR, FittedLine
from slotcalc.core.calibration.line_model import Line
from slotcalc.core.calibration.priors import deviation_of
from slotcalc.core.elementwise import FloatArray
from slotcalc.core.numerics import least_squares
from slotcalc.core.numerics.profile import minimise_within, profile
from slotcalc.core.readings.observations import Scan
from slotcalc.core.readings.scan_fit import ScanFit
from slotcalc.core.readings.scan_points import evenly_sampled
from slotcalc.core.readings.scan_stops import MIN_POSITIONS
from slotcalc.core.results.measurement import FittedScan

# The reflection in the slot, along its first estimate and across it; the drive, and its drift;
# and how much longer the scan's own wavelength is. The last two have priors.
OWN = 5
_PRIORS = np.array([assumed.DRIFT, deviation_of(assumed.WAVELENGTH_TOLERANCE)])
# In wavelengths from the middle of the travel: these places sample one whole standing wave.
_TYPICAL = np.arange(4) / 8
# The slope vanishes at a full reflection, so the search starts below it.
_HIGHEST_START = 0.95
# A scan does not fit if it pulls the line this far, in standard deviations, or if it leaves
# residuals this many times larger than the noise. Scans of the long check stay under half of each.
_MOST_PULL, _MOST_RESIDUALS = 6.5, 2.5
# Residuals under this part of the peak are no sign of a misfit, however quiet the bench is.
_LEAST_NOISE = 0.002


class ScanCorrection(NamedTuple):
    """`stretch` is how much longer the scan's wavelength is than the line's, with its deviation."""

    estimate: Estimate
    drawn: FittedScan
    fits: bool
    stretch: tuple[float, float]


class ScanProblem:
    """After the load's own unknowns comes the line's shift, in its standard deviations."""

    def __init__(self, fitted: FittedLine, scan: Scan, direction: complex) -> None:
        self.fitted, self.direction = fitted, direction
        self.scan = Scan(scan.positions, scan.levels / fitted.frame.level)
        self.weights = weights.Weights(self.scan.levels, np.ones(scan.levels.size))

    def in_slot(self, unknowns: FloatArray) -> FloatArray:
        along, across = self.direction, 1j * self.direction
        axes = np.array([[along.real, along.imag], [across.real, across.imag]])
        return np.asarray(unknowns[..., :2] @ axes)

    def level_at(self, unknowns: FloatArray, positions: FloatArray) -> FloatArray:
        along, across, drive, drift, stretch = np.split(unknowns[..., :OWN], OWN, axis=-1)
        in_slot = np.asarray((along + 1j * across) * self.direction)

        frame = self.fitted.frame
        places = np.append(positions, frame.centre + _TYPICAL * frame.wavelength)

        from_the_middle = frame.direction * (places - self.scan.positions.mean())
        stretched = in_slot * np.exp(-1j * stretch * frame.radians_per_metre * from_the_middle)

        def voltages(line: Line) -> FloatArray:
            return line.voltage(stretched, drive + drift * line.along(places), places)

        levels = levels_to_first_order(self.fitted, unknowns[..., OWN:], voltages, _TYPICAL.size)
        return levels[..., : positions.size]

    def misfit(self, unknowns: FloatArray) -> FloatArray:
        missed = self.weights.misfit(self.level_at(unknowns, self.scan.positions))
        pulls = unknowns[..., OWN - _PRIORS.size : OWN] / _PRIORS
        return np.concatenate([missed, pulls, unknowns[..., OWN:]], axis=-1)

    def reweigh(self, unknowns: FloatArray, bench_noise: FloatArray) -> None:
        leverage = least_squares.leverage(least_squares.jacobian(self.misfit, unknowns))
        self.weights = weights.weighed(
            [self.scan],
            lambda _, positions: self.level_at(unknowns, positions),
            self.fitted.frame.wavelength,
            leverage[: self.scan.levels.size],
            self.weights,
            bench_noise,
        )

    def solved(self, size: float, drive: float) -> FloatArray:
        """Γ and 1/Γ* give the same pattern, and only the first is passive: so the bound is 1."""
        unknowns = minimise_within(self.misfit, np.array([size, 0, np.log(drive), 0, 0]), 1)
        # Turn the axes, so that the first unknown is the size of the reflection.
        found = complex(*unknowns[:2])
        self.direction *= np.exp(1j * np.angle(found))
        unknowns[:2] = min(abs(found), _HIGHEST_START), 0
        unknowns = minimise_within(self.misfit, unknowns, 1)
        unknowns = np.pad(unknowns, (0, self.fitted.directions.shape[1]))
        # The line must move before any noise is learnt, or its error would pass for noise.
        unknowns = minimise_within(self.misfit, unknowns, 1)
        bench_noise = upper_noise(self.fitted)
        for _ in range(weights.ROUNDS):
            self.reweigh(unknowns, bench_noise)
            unknowns = minimise_within(self.misfit, unknowns, 1)
        return unknowns

    def stretch(self, unknowns: FloatArray) -> tuple[float, float]:
        response = least_squares.response(least_squares.jacobian(self.misfit, unknowns))
        return float(unknowns[OWN - 1]), float(np.linalg.norm(response[OWN - 1]))

    def estimate(self, unknowns: FloatArray) -> Estimate:
        found = profile(self.misfit, unknowns, 1, COVERAGE_FACTOR)
        return estimate_of(self.fitted, unknowns, found, self.in_slot, float(np.exp(unknowns[2])))


def correct_scan(fitted: FittedLine, scan: Scan, plain: ScanFit) -> ScanCorrection:
    """The scan may also move the line, as far as the calibration's covariance allows.

    The search starts from the plain curve, which wild points have not pulled.
    """
    scan, line, level = evenly_sampled(scan, weights.MOST_POINTS), fitted.best, fitted.frame.level
    voltages = line.voltage_of(plain.curve.levels / level)
    top, bottom = voltages.max(), voltages.min()
    direction = -np.exp(-1j * line.phase(plain.curve.positions[voltages.argmin()]).item())
    problem = ScanProblem(fitted, scan, direction)
    with np.errstate(all="ignore"):
        expected = np.interp(scan.positions, *plain.curve) / level
        problem.weights = weights.rough_weights(problem.scan.levels, expected)
        size = min((top - bottom) / (top + bottom), _HIGHEST_START)
        unknowns = problem.solved(size, (top + bottom) / 2)
        estimate, stretch = problem.estimate(unknowns), problem.stretch(unknowns)
        drawn = weights.as_drawn(
            scan, problem.weights.weights, partial(problem.level_at, unknowns), level
        )
    # The plain curve follows a few points so closely that they seem quieter than they are.
    scatter = plain.scatter * weights.student_widening(scan.levels.size - MIN_POSITIONS)
    noise = max(scatter, float(np.linalg.norm(fitted.noise[:2])), _LEAST_NOISE)
    fits = np.linalg.norm(unknowns[OWN:]) < _MOST_PULL and drawn.residual < _MOST_RESIDUALS * noise
    drawn = replace(drawn, minima=plain.positions_of_minima())
    return ScanCorrection(estimate, drawn, bool(fits), stretch)
