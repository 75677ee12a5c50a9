"""A fitted line as the figures that people quote, each with its limits."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from slotcalc.core.calibration import assumptions as assumed
from slotcalc.core.calibration import priors
from slotcalc.core.calibration.fitted_line import COVERAGE, COVERAGE_FACTOR, FittedLine, size_range
from slotcalc.core.calibration.line_model import places
from slotcalc.core.conversions import Range
from slotcalc.core.elementwise import ComplexArray
from slotcalc.core.outlines import ellipse
from slotcalc.core.results.calibration import DetectorCurve
from slotcalc.core.results.measurement import FittedScan

# The coupling's change is tried from so many places, which is ample for a quartic.
_PLACES = 25
# A match's residuals are averaged in so many cells a wavelength, which leaves little of the noise.
_CELLS = 12
# A voltage that is well above any null of a short, with the incident wave as 1.
_CLEAR_OF_THE_NULL = 0.4
# The detector's curve is drawn at so many voltages, from its highest to 32 dB below that.
_CURVE_POINTS, _CURVE_RANGE = 60, 40


def _region(
    fitted: FittedLine, real: str, imaginary: str, more_in_real: float = 0.0
) -> tuple[complex, ComplexArray]:
    rows = fitted.directions[places(real, imaginary)]
    centre = complex(*fitted.parameters[places(real, imaginary)])
    return centre, ellipse(centre, rows @ rows.T + np.diag([more_in_real**2, 0]), COVERAGE)


def slot_end(fitted: FittedLine) -> Range[float]:
    return size_range(*_region(fitted, "end_real", "end_imag"))


def source(fitted: FittedLine) -> Range[float]:
    return size_range(*_region(fitted, "source_real", "source_imag"))


def probe(fitted: FittedLine) -> Range[float]:
    """The detector's compression looks like the probe's conductance, so this range is wide."""
    centre, edge = _region(fitted, "conductance", "susceptance", assumed.KINK)
    passive = np.maximum(edge.real, -1e-12) + 1j * edge.imag
    return size_range(centre / (2 + centre), np.asarray(passive / (2 + passive)))


def coupling(fitted: FittedLine, matches: Sequence[FittedScan]) -> Range[float]:
    """The steepest change over a quarter wavelength, with what ripple the matches leave."""
    frame = fitted.frame
    starts = frame.centre + np.linspace(
        -frame.half_travel, frame.half_travel - frame.wavelength / 4, _PLACES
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
    """From peak to peak, as a part of the voltage."""
    kept, line = ~scan.left_out, fitted.best
    voltages = (
        line.voltage_of(each[kept] / fitted.frame.level) for each in (scan.levels, scan.fitted)
    )
    cell = np.unique(
        (_CELLS * scan.positions[kept] / fitted.frame.wavelength).round(), return_inverse=True
    )[1]
    return float(np.ptp(np.bincount(cell, np.log(np.divide(*voltages))) / np.bincount(cell)))


def slot_loss(fitted: FittedLine) -> float:
    """The upper limit of the loss over a quarter wavelength, as a correction takes it."""
    return fitted.best["loss"].item() + COVERAGE_FACTOR * fitted.deviation("loss")


def steepest_slope(fitted: FittedLine) -> float:
    """The most that the coupling and the loss can change a voltage over a quarter wavelength."""
    return coupling(fitted, []).high + 2 * slot_loss(fitted)


def nulls_are_filled(fitted: FittedLine) -> bool:
    """Whether the fit put the detector's zero clearly above 0."""
    return fitted.best["zero"].item() > COVERAGE_FACTOR * fitted.deviation("zero")


def _fitted_echo_loss(fitted: FittedLine) -> float:
    return 1 - fitted.best.round_trip_gain(fitted.frame.centre).item()


def null_depth(fitted: FittedLine, stated_zero: float | None) -> float:
    """The most of a short's echo that the nulls allow to be lost. A zero not stated is taken as 0.

    A null's level is the detector's zero plus the level of the lost echo, and no scan parts them.
    So all that the fitted zero differs from the stated one may be loss.
    """
    line, deviation = fitted.best, fitted.deviation("zero")
    if stated_zero is not None:
        deviation = math.hypot(deviation, priors.of_a_stated_zero(fitted.noise[0]))
    unexplained = abs(line["zero"].item() - (stated_zero or 0.0) / fitted.frame.level)
    null = line.level(np.array([_fitted_echo_loss(fitted) + assumed.SHORT_LOSS]))
    highest = null + unexplained + COVERAGE_FACTOR * deviation
    # The curve near the null may itself have bent to hide a loss. So the slope that it has further
    # up is followed down as well.
    clear = np.array([_CLEAR_OF_THE_NULL])
    ratio = (highest - line["zero"]) / (line.level(clear) - line["zero"])
    followed = clear * ratio ** (1 / line.exponent(clear))
    return float(np.maximum(line.voltage_of(highest), followed).item())


def unseen_loss(fitted: FittedLine, stated_zero: float | None) -> float:
    """The loss of the echo, in nepers, that the nulls allow beyond the fitted one."""
    left = max(1 - null_depth(fitted, stated_zero), priors.HELD)
    return max(math.log((1 - _fitted_echo_loss(fitted)) / left), 0.0)


def most_loss(fitted: FittedLine, stated_zero: float | None, short: FittedScan) -> float:
    """Δτ if all that the nulls allow were lost between them and the load's end of the travel."""
    quarters = float(fitted.best.quarters_to_the_end(short.positions).mean())
    return max(null_depth(fitted, stated_zero) / (2 * max(quarters, 1)), slot_loss(fitted))


def detector_curve(fitted: FittedLine) -> DetectorCurve:
    highest = fitted.best.voltage_of(fitted.highest_level).item()
    voltages = np.geomspace(highest / _CURVE_RANGE, highest, _CURVE_POINTS)
    levels = (fitted.best.level(voltages) - fitted.best["zero"]) * abs(fitted.frame.level)
    exponents = np.transpose(
        [tuple(vars(each).values()) for each in fitted.limits(lambda line: line.exponent(voltages))]
    )
    return DetectorCurve(voltages, levels, Range(*exponents))
