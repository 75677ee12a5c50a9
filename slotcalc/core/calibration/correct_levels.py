"""A load's reflection from two typed levels and its minima, on a calibrated line."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from slotcalc.core.calibration import findings
from slotcalc.core.calibration.corrected import NEAREST_TO_A_NULL, Estimate
from slotcalc.core.calibration.fitted_line import FittedLine
from slotcalc.core.calibration.line_model import Line
from slotcalc.core.elementwise import ComplexArray, FloatArray
from slotcalc.core.model.flow_graph import StandingWave


def _apparent(line: Line, load: ComplexArray, at_maximum: bool) -> ComplexArray:
    """What an operator with a linear detector would make of this load, on a level coupling."""
    in_slot = line.round_trip_gain(line.frame.centre) * line.through_the_end(load)
    size = np.maximum(abs(in_slot), 1e-12)
    wave = StandingWave.of(size, np.asarray(line.source * in_slot / size), line.probe)
    return np.asarray(
        wave.signed_reading(0, 0) * in_slot / size * np.exp(-1j * wave.shift(at_maximum))
    )


def _true_load(line: Line, size: FloatArray, turn: ComplexArray, at_maximum: bool) -> FloatArray:
    """Its real and imaginary parts. The flaws are small, so the difference shrinks at each step."""
    wanted = np.asarray(size * turn)
    load = wanted
    for _ in range(25):
        load = load + wanted - _apparent(line, load, at_maximum)
        load = load / np.maximum(abs(load), 1)
    return np.concatenate([load.real, load.imag], axis=-1)


def correct_levels(
    fitted: FittedLine, maximum: float, minimum: float, extremes: Sequence[float], at_maximum: bool
) -> Estimate:
    """`extremes` are the positions of the minima, or with `at_maximum`, of the maxima."""
    levels, positions = np.array([maximum, minimum]) / fitted.frame.level, np.array(extremes)
    top, bottom = fitted.best.voltage_of(levels)
    # A null's level says little of its voltage, so slopes are taken a little way up from it.
    lifted = fitted.best.level(np.array([top, max(bottom, top * NEAREST_TO_A_NULL / 2)]))

    def load(line: Line, levels: FloatArray) -> FloatArray:
        high, low = np.split(line.voltage_of(levels), 2, axis=-1)
        turns = np.exp(-1j * line.phase(positions)).sum(axis=-1, keepdims=True)
        turn = turns / abs(turns) * (1 if at_maximum else -1)
        return _true_load(line, (high - low) / (high + low), turn, at_maximum)

    best = complex(*load(fitted.best, levels))
    centre, by_line = fitted.sensitivity(lambda line: load(line, lifted))
    noise = 1e-3 * np.hypot(fitted.noise[0], fitted.noise[1] * lifted)
    by_levels = (
        np.array([load(fitted.best, lifted + step) - centre for step in np.diag(noise)]).T / 1e-3
    )
    doubts = np.hstack([by_levels, _unrecorded(fitted, best, positions, at_maximum)])
    gain = fitted.best.round_trip_gain(fitted.frame.centre).item()
    return Estimate(
        best,
        doubts @ doubts.T,
        by_line,
        gain,
        float(top + bottom) / 2,
        1 - gain * abs(complex(*centre)),
        fitted.second_order(best),
    )


def _unrecorded(
    fitted: FittedLine, load: complex, positions: FloatArray, at_maximum: bool
) -> FloatArray:
    """A column each for the doubt along the radius and across it. A limit is two deviations.

    Nobody notes on which side the maximum was read, so the coupling's slope stays as a limit.
    """
    size, slope = abs(load), findings.coupling(fitted, ()).high
    slope += 2 * fitted.limits(lambda line: line["loss"])[0].high
    turns = np.exp(1j * fitted.best.phase(positions))
    scatter = float(abs(np.angle(turns / turns.sum())).max())
    bluntness = (1 + size) ** 2 if at_maximum else (1 - size) ** 2
    along = slope * (1 - size**2) / 2 / 2
    across = math.hypot(
        *[slope * bluntness / np.pi / 2, size * scatter / 2, size * 4 * np.pi * fitted.noise[2]]
    )
    # Near a match, no direction is the radius more than another.
    across = max(across, along) if size < 2 * slope else across
    outward = load / size if size else 1
    return np.asarray(
        np.array([[outward.real, -outward.imag], [outward.imag, outward.real]]) * [along, across]
    )
