"""A load's reflection from two typed levels and its minima, on a calibrated line."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from slotcalc.core.calibration import assumptions as assumed
from slotcalc.core.calibration import findings
from slotcalc.core.calibration.bench_noise import upper_noise
from slotcalc.core.calibration.estimate import (
    Estimate,
    estimate_of,
    levels_to_first_order,
    to_first_order,
)
from slotcalc.core.calibration.fitted_line import COVERAGE_FACTOR, FittedLine
from slotcalc.core.calibration.line_model import Line
from slotcalc.core.calibration.priors import deviation_of
from slotcalc.core.elementwise import ComplexArray, FloatArray
from slotcalc.core.model.flow_graph import StandingWave
from slotcalc.core.numerics.profile import minimise_within, profile

# The size that a linear detector would show, and the logarithm of the mean voltage.
_OWN = 2
# Each step leaves at most about a third of the difference, for the worst probe and source.
_MOST_STEPS = 12
# A step this small is a thousandth of the least error that a limit can show.
_SETTLED = 1e-7
# Where no position was read, the load is tried at so many phases. The limits of its size change
# as a cosine of the phase does, so this misses their extremes by 3 % of that change.
_PHASES = 12


def _apparent(line: Line, in_slot: ComplexArray, at_maximum: bool) -> ComplexArray:
    """What an operator with a linear detector would make of it, on a level coupling."""
    # A match has no phase, but the probe and the source still give it a pattern.
    size, turn = np.maximum(abs(in_slot), 1e-12), np.exp(1j * np.angle(in_slot))
    wave = StandingWave.of(size, np.asarray(line.source * turn), line.probe)
    return np.asarray(wave.signed_reading(0, 0) * turn * np.exp(-1j * wave.shift(at_maximum)))


def _in_slot(size: FloatArray, positions: FloatArray, at_maximum: bool, line: Line) -> FloatArray:
    """Its real and imaginary parts, by fixed-point iteration on the apparent reflection."""
    turns = np.exp(-1j * line.phase(positions)).sum(axis=-1, keepdims=True)
    found = wanted = np.asarray(size * turns / abs(turns) * (1 if at_maximum else -1))
    for _ in range(_MOST_STEPS):
        # Beyond a full reflection, the line's flaws act as they do at it.
        passive = found / np.maximum(abs(found), 1)
        found, before = wanted + passive - _apparent(line, passive, at_maximum), found
        # All stop together, so that their differences are slopes of one smooth function.
        if abs(found - before).max() < _SETTLED:
            break
    return np.concatenate([found.real, found.imag], axis=-1)


def correct_levels(
    fitted: FittedLine, maximum: float, minimum: float, extremes: Sequence[float], at_maximum: bool
) -> list[Estimate]:
    """`extremes` are the positions of the minima, or with `at_maximum`, of the maxima.

    With none, there is an estimate for each of several phases.
    """
    frame, levels = fitted.frame, np.array([maximum, minimum]) / fitted.frame.level
    detector, source, position = upper_noise(fitted)
    noise = np.hypot(np.hypot(detector, assumed.MODEL_ERROR), source * levels)

    def misfit(unknowns: FloatArray) -> FloatArray:
        voltages = np.exp(unknowns[..., 1:2]) * abs(1 + np.array([1, -1]) * unknowns[..., :1])
        shifts = unknowns[..., _OWN:]
        expected = levels_to_first_order(fitted, shifts, lambda line: voltages, typical=2)
        return np.concatenate([(expected - levels) / noise, shifts], axis=-1)

    top, bottom = fitted.best.voltage_of(levels)
    start = [(top - bottom) / (top + bottom), math.log((top + bottom) / 2)]
    with np.errstate(all="ignore"):
        best = minimise_within(misfit, np.pad(start, (0, fitted.directions.shape[1])), 1)
        found = profile(misfit, best, 1, COVERAGE_FACTOR)
    # Noise hides an extreme's place about as much as it hides the size.
    of_the_noise = float(np.linalg.norm(found.below[0, :2]))
    misplaced = math.hypot(of_the_noise, best[0] * 4 * np.pi * position)
    slope = findings.steepest_slope(fitted)

    def estimate(positions: FloatArray) -> Estimate:
        def in_slot(unknowns: FloatArray) -> FloatArray:
            on_the_line = partial(_in_slot, unknowns[..., :1], positions, at_maximum)
            return to_first_order(fitted, unknowns[..., _OWN:], on_the_line)

        unrecorded = _unrecorded(fitted, best[0], positions, at_maximum, slope, misplaced)
        return estimate_of(fitted, best, found, in_slot, math.exp(best[1]), unrecorded)

    if extremes:
        return [estimate(np.array(extremes))]
    everywhere = frame.centre + np.arange(_PHASES)[:, None] * frame.wavelength / 2 / _PHASES
    return list(map(estimate, everywhere))


def _unrecorded(
    fitted: FittedLine,
    size: float,
    positions: FloatArray,
    at_maximum: bool,
    slope: float,
    misplaced: float,
) -> FloatArray:
    """A column each for the error along the radius and across it, which typed levels do not show.

    Nobody notes on which side the maximum was read, so the `slope` of the voltage over a quarter
    wavelength stays as a limit. It also moves the extreme (docs/methods.md, "A steady slope").
    `misplaced` is the deviation across the radius that the bench's noise causes.
    """
    turns = np.exp(1j * fitted.best.phase(positions))
    scatter = float(abs(np.angle(turns / turns.sum())).max())
    bluntness = (1 + size) ** 2 if at_maximum else (1 - size) ** 2
    along = deviation_of(slope * (1 - size**2) / 2)
    across = math.hypot(
        deviation_of(slope * bluntness / np.pi),
        deviation_of(size * scatter),
        misplaced,
    )
    outward = np.conj(turns.sum()) / abs(turns.sum())
    return np.asarray(
        np.array([[outward.real, -outward.imag], [outward.imag, outward.real]]) * [along, across]
    )
