"""One reading of a load, fitted on a calibrated line and checked against it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from slotcalc.api.measure import calibration_choice as choice
from slotcalc.api.measure.calibration_choice import NotCorrectable, OwnWavelength
from slotcalc.core.calibration.correct_levels import correct_levels
from slotcalc.core.calibration.correct_scan import correct_scan
from slotcalc.core.calibration.estimate import Estimate
from slotcalc.core.calibration.fitted_line import FittedLine
from slotcalc.core.calibration.forecast import is_useless, rules_out
from slotcalc.core.calibration.standards import is_a_table_of_the_law
from slotcalc.core.load.measurement import PlainCase, bound_load
from slotcalc.core.numerics.least_squares import THREE_SIGMA
from slotcalc.core.readings.observations import Readings
from slotcalc.core.readings.reduction import Reduction, reduce_readings
from slotcalc.core.readings.scan_fit import peak_of
from slotcalc.core.results.measurement import FittedScan, Measurement
from slotcalc.core.sheet import StoredCalibration

# A drive this many times stronger or weaker is more likely another gain or unit.
_MOST_DRIVE = 3.0
# Levels so many times higher or lower than the incident one are not even fitted.
_MOST_LEVEL = 100
# A detector whose exponent is under this is nearer to linear than to square law, by ratio.
_NEARLY_LINEAR = 2**0.5
_OF_NO_USE = (
    "the calibration's scans cannot correct this load, because they are too noisy or show too "
    "little of the line; 'slotcalc calibrate' with `refit` says what would help"
)


class FittedReading(NamedTuple):
    """One reading of the load. `turn` is what a difference of frequency may do to its phase."""

    readings: Readings
    plain: Measurement
    estimates: list[Estimate]
    drawn: FittedScan | None
    turn: float
    frequency_is_checked: bool
    is_poor: bool


def usual_law(stored: StoredCalibration, fitted: FittedLine) -> float:
    """The law for a plain reading: one that was stated or tabulated, or else 1 or 2."""
    exponent = fitted.best.exponent(1.0).item()
    if is_a_table_of_the_law(fitted.frame):
        return stored.stated.get("law", round(exponent, 2))
    return stored.stated.get("law", 1.0 if exponent < _NEARLY_LINEAR else 2.0)


def fit_reading(
    readings: Readings,
    stored: StoredCalibration,
    fitted: FittedLine,
    of_the_short: Sequence[OwnWavelength],
) -> FittedReading:
    top = peak_of(readings.scan) if readings.scan else readings.maximum or 0.0
    if not 1 / _MOST_LEVEL < top / fitted.frame.level < _MOST_LEVEL:
        raise NotCorrectable(
            "the load's levels are far from the calibration's; check their unit and sign"
        )
    given, law = readings.unwatched(), usual_law(stored, fitted)
    reduced = _as_read(given, fitted, law)
    own = [*choice.own_wavelength(reduced, fitted), *of_the_short]
    # A scan of another frequency would not fit, and this names the cause.
    choice.turn_of_the_phase(readings, stored, fitted, own)
    # A stated law serves only the plain reading, which is shown beside the corrected one.
    shown = reduced if given.law in (None, law) else _as_read(given, fitted, given.law)
    minima = reduced.fits["load"].positions_of_minima() if reduced.fits else None
    plain = replace(bound_load(PlainCase(shown)), load_minima_m=minima)
    is_poor = not stored.model.get("can_correct", True)
    try:
        estimates, drawn, finer = _estimates(readings, fitted, reduced)
    except NotCorrectable as cause:
        raise NotCorrectable(_OF_NO_USE if is_poor else cause) from None
    is_poor = is_poor or is_useless(estimates[0], fitted)
    if is_poor and not rules_out(estimates[0], fitted, shown.rho or 0.0):
        raise NotCorrectable(_OF_NO_USE)
    own += finer
    turn = choice.turn_of_the_phase(readings, stored, fitted, own)
    is_checked = choice.is_known_to_apply(readings, stored, fitted, own)
    return FittedReading(readings, plain, estimates, drawn, turn, is_checked, is_poor)


def _estimates(
    readings: Readings, fitted: FittedLine, reduced: Reduction
) -> tuple[list[Estimate], FittedScan | None, list[OwnWavelength]]:
    """A scan also gives its wavelength, more finely than its plain fit does."""
    finer = []
    if readings.scan is None:
        levels = readings.maximum or 0.0, readings.minimum or 0.0
        extremes = sorted(readings.load_minima or readings.load_maxima or ())
        at_maximum, drawn = readings.is_given("load_maxima"), None
        estimates = correct_levels(fitted, *levels, extremes, at_maximum)
    else:
        estimate, drawn, fits, (stretch, deviation) = correct_scan(
            fitted, readings.scan, reduced.fits["load"]
        )
        if choice.own_wavelength(reduced, fitted):
            wavelength = fitted.best.wavelength.item() * (1 + stretch)
            finer = [OwnWavelength(wavelength, THREE_SIGMA * deviation)]
        estimates = [estimate]
        if not fits:
            raise NotCorrectable(
                "the scan does not fit the calibration; the probe, the source or the frequency "
                "may have been changed"
            )
    if not 1 / _MOST_DRIVE < estimates[0].drive < _MOST_DRIVE:
        raise NotCorrectable(
            "the load's levels are far from the calibration's; check their unit and the gain"
        )
    return estimates, drawn, finer


def _as_read(readings: Readings, fitted: FittedLine, law: float) -> Reduction:
    """The plain reading, against the short that marks the plane."""
    frame, line = fitted.frame, fitted.best
    wavelength = line.wavelength.item()
    plane = frame.centre + frame.direction * line["plane"].item() * wavelength / (4 * np.pi)
    has_phase = readings.scan or readings.load_minima or readings.load_maxima
    plain = readings.with_values(
        law=law, short_scan=None,
        short_minima=(plane,) if has_phase else None, scale=frame.scale if has_phase else None,
        wavelength=wavelength, frequency=None, limit=None, distance=None,
    )  # fmt: skip
    if (plain.minimum or 0) * (plain.maximum or 0) < 0:
        plain = plain.with_values(minimum=0.0)
    return reduce_readings(plain)
