"""Measurements of one load, corrected by a calibration."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from slotcalc.api.measure import calibration_choice as choice
from slotcalc.api.measure.allowances import Allowances, allowances, with_arguments
from slotcalc.api.measure.calibration_choice import NotCorrectable
from slotcalc.api.measure.corrected_notes import (
    POORLY_CORRECTED,
    UNCHECKED_FREQUENCY,
    about_correction,
)
from slotcalc.api.measure.fitted_reading import FittedReading, fit_reading
from slotcalc.api.measure.fresh_short import with_fresh_short
from slotcalc.api.measure.notes import REPEATS_DISAGREE
from slotcalc.api.measure.sheet_notes import about_smaller_loss
from slotcalc.api.settings.bench import Settings
from slotcalc.api.settings.line import LineSettings
from slotcalc.core.calibration import findings, repeatability
from slotcalc.core.calibration.corrected import with_correction
from slotcalc.core.calibration.edits import unedited_line
from slotcalc.core.calibration.fitted_line import FittedLine
from slotcalc.core.calibration.stored import stated_of
from slotcalc.core.checks import InputError, error_context
from slotcalc.core.instrument import Instrument
from slotcalc.core.load.repeats import disagree
from slotcalc.core.notes import as_typed
from slotcalc.core.readings.observations import Readings
from slotcalc.core.results.measurement import Measurement, PlainReading
from slotcalc.core.sheet import Sheet, StoredCalibration


def line_as_fitted(stored: StoredCalibration, sheet: Sheet) -> FittedLine:
    with error_context(as_typed(sheet.path or "the calibration")):
        return unedited_line(stored)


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
    found = [fit_reading(each, stored, fitted, short.wavelength) for each in repeats]
    if not all(each.frequency_is_checked for each in found):
        if settings.among_other_frequencies:
            raise NotCorrectable(
                "the rows have several frequencies, and the calibration does not say at which "
                "one it was made; run 'slotcalc calibrate' on the sheet, with `refit` and "
                "`frequency`"
            )
        remarks.append(UNCHECKED_FREQUENCY)
    if any(each.is_poor for each in found):
        remarks.append(POORLY_CORRECTED)
    remarks += about_smaller_loss(allowed.adapter_loss, stated_of(stored).adapter_loss)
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
    found: FittedReading,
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


def _top(found: FittedReading) -> float:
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


def _base(
    found: FittedReading,
    fitted: FittedLine,
    stored: StoredCalibration,
    instrument: Instrument | None,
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
