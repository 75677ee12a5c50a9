"""A fitted line as the figures that people quote, each with its limits."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from slotcalc.core.calibration.fitted_line import FittedLine, ellipse, size_range
from slotcalc.core.calibration.line_model import COUPLING, EXPONENTS, Line, places
from slotcalc.core.conversions import Range
from slotcalc.core.elementwise import ComplexArray, FloatArray
from slotcalc.core.numerics import least_squares
from slotcalc.core.results.calibration import Cause, DetectorCurve
from slotcalc.core.results.measurement import FittedScan

# What a detector with a kink, which the model lacks, can hide: as a standard deviation.
_HIDDEN_CONDUCTANCE = 0.025
_CAUSES: dict[Cause, list[int]] = {
    "slot_end": places("end_real", "end_imag"),
    "detector": places("zero", "conductance", *EXPONENTS),
    "source": places("source_real", "source_imag", "susceptance"),
    "loss": places("loss", "lead_loss"),
    "position": places("stretch", "plane", *COUPLING),
}


def _region(
    fitted: FittedLine, real: str, imaginary: str, more_in_real: float = 0.0
) -> tuple[complex, ComplexArray]:
    rows = fitted.spread[places(real, imaginary)]
    centre = complex(*fitted.parameters[places(real, imaginary)])
    return centre, ellipse(centre, rows @ rows.T + np.diag([more_in_real**2, 0]))


def slot_end(fitted: FittedLine) -> Range[float]:
    return size_range(*_region(fitted, "end_real", "end_imag"))


def source(fitted: FittedLine) -> Range[float]:
    return size_range(*_region(fitted, "source_real", "source_imag"))


def probe(fitted: FittedLine) -> Range[float]:
    """The detector's compression looks like the probe's conductance, so this range is wide."""
    centre, edge = _region(fitted, "conductance", "susceptance", _HIDDEN_CONDUCTANCE)
    passive = np.maximum(edge.real, -1e-12) + 1j * edge.imag
    return size_range(centre / (2 + centre), np.asarray(passive / (2 + passive)))


def coupling(fitted: FittedLine, matches: Sequence[FittedScan]) -> Range[float]:
    """The steepest change over a quarter wavelength, with what ripple the matches leave."""
    frame = fitted.frame
    starts = frame.centre + np.linspace(
        -frame.half_travel, frame.half_travel - frame.wavelength / 4, 25
    )
    changes = fitted.limits(
        lambda line: line.log_coupling(starts + frame.wavelength / 4) - line.log_coupling(starts)
    )
    ripple = max((_irregularity(fitted, scan) for scan in matches), default=0.0)
    ends = (
        max(abs(each.value) for each in changes),
        max(max(each.low, -each.high, 0) for each in changes),
        max(max(each.high, -each.low) for each in changes) + ripple,
    )
    return Range(*np.expm1(ends).tolist())


def _irregularity(fitted: FittedLine, scan: FittedScan) -> float:
    """From peak to peak, as a part of the voltage, in cells of a twelfth of a wavelength."""
    kept, line = ~scan.left_out, fitted.best
    voltages = (
        line.voltage_of(each[kept] / fitted.frame.level) for each in (scan.levels, scan.fitted)
    )
    cell = np.unique(
        (12 * scan.positions[kept] / fitted.frame.wavelength).round(), return_inverse=True
    )[1]
    return float(np.ptp(np.bincount(cell, np.log(np.divide(*voltages))) / np.bincount(cell)))


def most_loss(fitted: FittedLine, null_depth: float, short: FittedScan) -> float:
    """Δτ if all that the nulls allow were lost between them and the load's end of the travel."""
    quarters = float(fitted.best.quarters_to_the_end(short.positions).mean())
    (loss,) = fitted.limits(lambda line: line["loss"])
    return max(null_depth / (2 * max(quarters, 1)), loss.high)


def detector_curve(fitted: FittedLine) -> DetectorCurve:
    highest = fitted.best.voltage_of(fitted.highest_level).item()
    voltages = np.geomspace(highest / 40, highest, 60)
    levels = (fitted.best.level(voltages) - fitted.best["zero"]) * abs(fitted.frame.level)
    exponents = np.transpose(
        [tuple(vars(each).values()) for each in fitted.limits(lambda line: line.exponent(voltages))]
    )
    return DetectorCurve(voltages, levels, Range(*exponents))


def largest_doubt(fitted: FittedLine) -> Cause:
    """What would narrow most, if it were known, the limits of loads of 0.5 all round the chart."""
    if not fitted.slot_end_is_known:
        return "slot_end"
    slopes = np.concatenate([_load_sensitivity(fitted, load) for load in (0.5, 0.5j, -0.5, -0.5j)])
    return min(
        _CAUSES, key=lambda cause: np.square(fitted.once_known(slopes, _CAUSES[cause])).sum()
    )


def _load_sensitivity(fitted: FittedLine, load: complex) -> FloatArray:
    positions = fitted.frame.centre + np.linspace(-1, 1, 80) * fitted.frame.half_travel

    def voltages(line: Line, unknowns: FloatArray) -> FloatArray:
        real, imaginary, drive = np.split(unknowns, 3, axis=-1)
        level = line.level(line.voltage(np.asarray(real + 1j * imaginary), drive, positions))
        return np.sqrt(abs(level))

    unknowns = np.array([load.real, load.imag, 0.0])
    by_load = least_squares.jacobian(lambda each: voltages(fitted.best, each), unknowns)
    by_line = fitted.sensitivity(lambda line: voltages(line, unknowns))[1]
    return np.asarray(least_squares.response(by_load)[:2] @ by_line)
