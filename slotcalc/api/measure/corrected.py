"""A measurement corrected by a calibration, with its notes."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from slotcalc.api.measure.calibration_choice import (
    SAME_TYPED_WAVELENGTH,
    SAME_WAVELENGTH,
    NotCorrectable,
    check_wavelength,
    chosen,
)
from slotcalc.api.measure.notes import left_out
from slotcalc.api.settings.bench import Settings
from slotcalc.api.settings.line import LineSettings
from slotcalc.core.calibration import findings
from slotcalc.core.calibration.correct_levels import correct_levels
from slotcalc.core.calibration.correct_scan import correct_scan
from slotcalc.core.calibration.corrected import Estimate, with_correction
from slotcalc.core.calibration.edits import unedited_line
from slotcalc.core.calibration.fitted_line import FittedLine
from slotcalc.core.calibration.standards import wavelength_of
from slotcalc.core.checks import InputError, error_context
from slotcalc.core.instrument import Instrument
from slotcalc.core.load.measurement import bound_load
from slotcalc.core.notes import WarningNote, as_typed
from slotcalc.core.readings.observations import Readings
from slotcalc.core.readings.reduction import Reduction, reduce_readings
from slotcalc.core.readings.scan_fit import peak_level
from slotcalc.core.results.measurement import Measurement, PlainReading
from slotcalc.core.sheet import Sheet, StoredCalibration

# A drive this many times stronger or weaker is more likely another gain or unit.
_MOST_DRIVE = 3.0
_NO_CHECKSUM = (
    "This calibration has no checksum, so an edit of it might go unseen. "
    "Calibrate again to add one."
)


def line_as_fitted(stored: StoredCalibration, sheet: Sheet) -> FittedLine:
    with error_context(as_typed(sheet.path or "the calibration")):
        return unedited_line(stored)


def usual_law(fitted: FittedLine) -> float:
    """The law that a plain reading of this detector would be taken with."""
    return 1.0 if fitted.best.exponent(1.0).item() < 1.4 else 2.0


def corrected(readings: Readings, settings: Settings) -> Measurement:
    """`readings` have a scan, or a maximum and a minimum. Raises `NotCorrectable`."""
    stored = chosen(readings, settings.sheet.calibrations)
    fitted = line_as_fitted(stored, settings.sheet)
    if not settings.is_given("frequency") and settings.sheet.reaches(stored.frequency):
        settings = settings.at(stored.frequency)
    settings = settings.beside(stored)
    if settings.rho_s is not None:
        fitted = fitted.with_slot_end(float(settings.rho_s))
    if settings.is_given("zero"):
        fitted = fitted.without_zero()
    scale = fitted.frame.scale
    if readings.scale not in (None, scale):
        raise InputError(f"`scale` is {readings.scale}, but the calibration's is {scale}")
    top = peak_level(readings.scan.levels) if readings.scan else readings.maximum or 0.0
    if not 0.01 < top / fitted.frame.level < 100:
        raise NotCorrectable("its levels are far from the calibration's; check their unit and sign")
    given = readings.unwatched()
    reduced = _as_read(given, fitted, usual_law(fitted))
    # A stated law serves only the plain reading, which is shown beside the corrected one.
    shown = (
        reduced if given.law in (None, usual_law(fitted)) else _as_read(given, fitted, given.law)
    )
    minima = reduced.fits["load"].positions_of_minima() if reduced.fits else None
    plain = replace(bound_load(shown, None, 0.0), load_minima_m=minima)
    base = _base(plain, readings, fitted, stored, _figures_in_force(settings))
    if readings.scan:
        check_wavelength(*wavelength_of(reduced.fits["load"]), fitted, SAME_WAVELENGTH, reduced)
        found = correct_scan(fitted, readings.scan, reduced.fits["load"])
        if not found.fits:
            raise NotCorrectable(
                "the scan does not fit the calibration; the probe, the source or the frequency "
                "may have been changed"
            )
        estimates, base = [found.estimate], replace(base, scans={"load": found.drawn})
        top = float(np.max(found.drawn.fitted / fitted.frame.level)) * fitted.frame.level
    else:
        estimates = _from_levels(readings, fitted, reduced)
    if not 1 / _MOST_DRIVE < estimates[0].drive < _MOST_DRIVE:
        raise NotCorrectable(
            "its levels are far from the calibration's; check their unit and the gain"
        )
    result = with_correction(base, estimates, fitted, readings)
    remarks = _notes(given, result, fitted, top)
    if "checksum" not in stored.model:
        remarks.append(_NO_CHECKSUM)
    return replace(result, notes=(*remarks, *settings.assumptions(source_matters=False)))


def _figures_in_force(settings: Settings) -> Instrument | None:
    """Of the arguments that override the sheet, only `rho_s` has a part in a corrected result."""
    line = LineSettings(sheet=settings.sheet, frequency=settings.frequency, rho_s=settings.rho_s)
    return line.instrument() if line.is_complete else None


def _as_read(readings: Readings, fitted: FittedLine, law: float) -> Reduction:
    """The plain reading, against the calibration's short."""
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


def _from_levels(readings: Readings, fitted: FittedLine, reduced: Reduction) -> list[Estimate]:
    levels = readings.maximum or 0.0, readings.minimum or 0.0
    extremes = readings.load_minima or readings.load_maxima
    if extremes is None:
        everywhere = fitted.frame.centre + np.arange(12) * fitted.frame.wavelength / 24
        return [correct_levels(fitted, *levels, [each], False) for each in everywhere.tolist()]
    pattern = reduced.patterns["load"]
    if span := float(np.ptp(pattern.positions)):
        tolerance = 2 * (readings.position_tolerance or 0) / span
        check_wavelength(
            2 * span / pattern.numbers[-1], tolerance, fitted, SAME_TYPED_WAVELENGTH, reduced
        )
    return [correct_levels(fitted, *levels, sorted(extremes), readings.is_given("load_maxima"))]


def _base(
    plain: Measurement,
    readings: Readings,
    fitted: FittedLine,
    stored: StoredCalibration,
    instrument: Instrument | None,
) -> Measurement:
    (wavelength,) = fitted.limits(lambda each: each.wavelength)
    guide = readings.waveguide()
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
    )


def _notes(readings: Readings, result: Measurement, fitted: FittedLine, top: float) -> list[str]:
    notes: list[str] = []
    frame = fitted.frame
    if not fitted.slot_end_is_known:
        verdict = "" if readings.limit is None else ", and there is no verdict"
        notes.append(
            WarningNote(
                f"The slot end is unknown, so its error is not in the limits{verdict}. "
                "Calibrate with a match, or give `rho_s`."
            )
        )
    if top / frame.level > 1.05 * fitted.highest_level:
        notes.append(
            WarningNote(
                "The levels lie beyond those calibrated, so the detector's curve is extrapolated."
            )
        )
    positions = (
        readings.scan.positions
        if readings.scan
        else readings.load_minima or readings.load_maxima or ()
    )
    if any(
        abs(each - frame.centre) > frame.half_travel + frame.wavelength / 8 for each in positions
    ):
        notes.append(
            WarningNote(
                "The positions lie beyond those calibrated, where the coupling is extrapolated."
            )
        )
    if result.z0_ohm and result.phase_deg is None:
        notes.append("The load may be a match, so its phase is undetermined.")
    if readings.scan is None:
        if not len(positions):
            notes.append(
                "With `load_minima`, the correction also gives the phase, and narrower limits."
            )
        matters = ["meter_db", "position_tolerance"] if len(positions) else ["meter_db"]
        notes += left_out(readings, matters)
    return notes
