"""Measurements of one load, corrected by a calibration."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from slotcalc.api.measure import calibration_choice as choice
from slotcalc.api.measure.allowances import Allowances, allowances, with_arguments
from slotcalc.api.measure.calibration_choice import NotCorrectable, OwnWavelength
from slotcalc.api.measure.corrected_notes import (
    POORLY_CORRECTED,
    UNCHECKED_FREQUENCY,
    about_correction,
)
from slotcalc.api.measure.fresh_short import with_fresh_short
from slotcalc.api.measure.notes import REPEATS_DISAGREE
from slotcalc.api.settings.bench import Settings
from slotcalc.api.settings.line import LineSettings
from slotcalc.core.calibration import findings, repeatability
from slotcalc.core.calibration.correct_levels import correct_levels
from slotcalc.core.calibration.correct_scan import correct_scan
from slotcalc.core.calibration.corrected import with_correction
from slotcalc.core.calibration.edits import unedited_line
from slotcalc.core.calibration.estimate import Estimate
from slotcalc.core.calibration.fitted_line import FittedLine
from slotcalc.core.calibration.forecast import is_useless, rules_out
from slotcalc.core.calibration.standards import is_a_table_of_the_law
from slotcalc.core.checks import InputError, error_context
from slotcalc.core.instrument import Instrument
from slotcalc.core.load.measurement import bound_load
from slotcalc.core.load.repeats import disagree
from slotcalc.core.notes import as_typed
from slotcalc.core.numerics.least_squares import THREE_SIGMA
from slotcalc.core.readings.observations import Readings
from slotcalc.core.readings.reduction import Reduction, reduce_readings
from slotcalc.core.readings.scan_fit import peak_of
from slotcalc.core.results.measurement import FittedScan, Measurement, PlainReading
from slotcalc.core.sheet import Sheet, StoredCalibration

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


class _Fitted(NamedTuple):
    """One reading of the load. `turn` is what a difference of frequency may do to its phase."""

    readings: Readings
    plain: Measurement
    estimates: list[Estimate]
    drawn: FittedScan | None
    turn: float
    frequency_is_checked: bool
    is_poor: bool


def line_as_fitted(stored: StoredCalibration, sheet: Sheet) -> FittedLine:
    with error_context(as_typed(sheet.path or "the calibration")):
        return unedited_line(stored)


def usual_law(stored: StoredCalibration, fitted: FittedLine) -> float:
    """The law for a plain reading: one that was stated or tabulated, or else 1 or 2."""
    exponent = fitted.best.exponent(1.0).item()
    if is_a_table_of_the_law(fitted.frame):
        return stored.stated.get("law", round(exponent, 2))
    return stored.stated.get("law", 1.0 if exponent < _NEARLY_LINEAR else 2.0)


def corrected(repeats: Sequence[Readings], settings: Settings) -> list[Measurement]:
    """Each of the `repeats` has a scan, or a maximum and a minimum. Raises `NotCorrectable`."""
    first = repeats[0]
    stored = choice.chosen(first, settings.sheet.calibrations)
    if not settings.is_given("frequency") and settings.sheet.reaches(stored.frequency):
        settings = settings.at(stored.frequency)
    settings = settings.beside(stored)
    as_fitted = line_as_fitted(stored, settings.sheet)
    if first.scale not in (None, scale := as_fitted.frame.scale):
        raise InputError(f"`scale` is {first.scale}, but the calibration's is {scale}")
    short = with_fresh_short(first, stored, with_arguments(settings, as_fitted))
    allowed = allowances(settings, stored, as_fitted, short)
    fitted, remarks = allowed.fitted, short.remarks
    found = [_fitted(each, stored, fitted, short.wavelength) for each in repeats]
    if not all(each.frequency_is_checked for each in found):
        if settings.among_other_frequencies:
            raise NotCorrectable(
                "the rows have several frequencies, and the calibration does not say which is its "
                "own; run 'slotcalc calibrate' on the sheet, with `refit` and `frequency`"
            )
        remarks.append(UNCHECKED_FREQUENCY)
    if any(each.is_poor for each in found):
        remarks.append(POORLY_CORRECTED)
    remarks += settings.assumptions(source_matters=False)
    instrument = _figures_in_force(settings)

    def results(worse: float) -> list[Measurement]:
        widened = allowed._replace(fitted=fitted.with_offset(worse * fitted.offset))
        return [_result(each, worse, stored, widened, instrument, remarks) for each in found]

    # Typed repeats share their minima, so only scans can show how the phase repeats.
    shown = repeatability.shown_by_repeats([each.estimates[0] for each in found if each.drawn])
    if shown > fitted.offset and disagree(results(1)):
        remarks.append(REPEATS_DISAGREE)
    return results(max(shown / fitted.offset, 1))


def _result(
    found: _Fitted,
    worse: float,
    stored: StoredCalibration,
    allowed: Allowances,
    instrument: Instrument | None,
    remarks: Sequence[str],
) -> Measurement:
    """The bench repeats so many times `worse` than the load's fit allowed for."""
    estimates = [each.with_offsets_times(worse) for each in found.estimates]
    base = _base(found, allowed.fitted, stored, instrument)
    margins = allowed.margins._replace(phase=found.turn)
    result = with_correction(base, estimates, allowed.fitted, margins, found.readings)
    notes = about_correction(found.readings.unwatched(), result, stored, allowed, _top(found))
    return replace(result, notes=(*notes, *remarks))


def _fitted(
    readings: Readings,
    stored: StoredCalibration,
    fitted: FittedLine,
    of_the_short: Sequence[OwnWavelength],
) -> _Fitted:
    top = peak_of(readings.scan) if readings.scan else readings.maximum or 0.0
    if not 1 / _MOST_LEVEL < top / fitted.frame.level < _MOST_LEVEL:
        raise NotCorrectable("its levels are far from the calibration's; check their unit and sign")
    given, law = readings.unwatched(), usual_law(stored, fitted)
    reduced = _as_read(given, fitted, law)
    own = [*choice.own_wavelength(reduced, fitted), *of_the_short]
    # A scan of another frequency would not fit, and this names the cause.
    choice.turn_of_the_phase(readings, stored, fitted, own)
    # A stated law serves only the plain reading, which is shown beside the corrected one.
    shown = reduced if given.law in (None, law) else _as_read(given, fitted, given.law)
    minima = reduced.fits["load"].positions_of_minima() if reduced.fits else None
    plain = replace(bound_load(shown, None, 0.0), load_minima_m=minima)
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
    return _Fitted(readings, plain, estimates, drawn, turn, is_checked, is_poor)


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
            "its levels are far from the calibration's; check their unit and the gain"
        )
    return estimates, drawn, finer


def _top(found: _Fitted) -> float:
    if found.drawn is None:
        return found.readings.maximum or 0.0
    return float(found.drawn.fitted[abs(found.drawn.fitted).argmax()])


def _figures_in_force(settings: Settings) -> Instrument | None:
    """Of the arguments that override the sheet, only those of the slot end have a part here."""
    line = LineSettings(
        sheet=settings.sheet, frequency=settings.frequency, rho_s=settings.rho_s,
        slot_ends=settings.slot_ends,
    )  # fmt: skip
    return line.instrument() if line.is_complete else None


def _as_read(readings: Readings, fitted: FittedLine, law: float) -> Reduction:
    """The plain reading, against the short that marks the plane."""
    frame, line = fitted.frame, fitted.best
    wavelength = line.wavelength.item()
    plane = frame.centre + frame.direction * line["plane"].item() * wavelength / (4 * np.pi)
    has_phase = readings.scan or readings.load_minima or readings.load_maxima
    plain = readings.with_values(
        law=law, short_scan=None,
        short_minima=(plane,) if has_phase else None, scale=frame.scale if has_phase else None,
        wavelength=wavelength, limit=None, distance=None,
    )  # fmt: skip
    if (plain.minimum or 0) * (plain.maximum or 0) < 0:
        plain = plain.with_values(minimum=0.0)
    return reduce_readings(plain)


def _base(
    found: _Fitted, fitted: FittedLine, stored: StoredCalibration, instrument: Instrument | None
) -> Measurement:
    (wavelength,) = fitted.limits(lambda each: each.wavelength)
    guide, plain = found.readings.waveguide(), found.plain
    frequency = guide.frequency_range(wavelength) if guide else None
    return Measurement(
        instrument=instrument,
        rho_g=findings.source(fitted).value,
        guide_wavelength_m=wavelength.value,
        guide_wavelength_range_m=wavelength,
        frequency_hz=frequency.value if frequency else stored.frequency,
        frequency_range_hz=frequency,
        load_minima_m=plain.load_minima_m,
        uncorrected=PlainReading(plain.rho, plain.phase_deg) if plain.rho else None,
        scans={"load": found.drawn} if found.drawn else {},
    )
