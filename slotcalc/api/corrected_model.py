"""Model `corrected`: the limits that `measure` will give for a scan, on a calibrated line."""

from __future__ import annotations

from typing import cast

import numpy as np

from slotcalc.api.measure import calibration_choice as choice
from slotcalc.api.measure.allowances import allowances, in_words
from slotcalc.api.measure.corrected import line_as_fitted
from slotcalc.api.measure.corrected_notes import UNCHECKED_FREQUENCY, unknown_slot_end
from slotcalc.api.measure.fresh_short import FreshShort
from slotcalc.api.notes import FEW_POINTS
from slotcalc.api.settings.bench import Settings
from slotcalc.api.settings.line import LineSettings
from slotcalc.api.source_notes import about_the_source, fitted_for_a_better_source
from slotcalc.core.budget import itemise
from slotcalc.core.calibration import findings
from slotcalc.core.calibration.drive import as_a_sheet_keeps_it, hides_the_source
from slotcalc.core.calibration.fitted_line import FittedLine
from slotcalc.core.calibration.foretelling import CalibratedLine, Foretelling
from slotcalc.core.calibration.foretold_scan import has_few_points, has_shared_errors
from slotcalc.core.calibration.stored import MODEL_VERSION, version_of
from slotcalc.core.checks import InputError
from slotcalc.core.elementwise import FloatArray, R, Real, plain
from slotcalc.core.instrument import FIGURES
from slotcalc.core.model.paper import paper_bound
from slotcalc.core.notes import WarningNote, as_typed, once_each
from slotcalc.core.readings.observations import Readings
from slotcalc.core.results.error import Bounds, ErrorLimit
from slotcalc.core.sheet import StoredCalibration

_WORST_CALIBRATION = "No frequency was given, so this is the worst of the sheet's calibrations."
_TOO_POOR = WarningNote(
    "The calibration's scans are too poor to correct most loads, so 'slotcalc measure' will "
    "usually give the plain reading."
)
_OF_AN_EARLIER_RELEASE = WarningNote(
    "This calibration is from an earlier release, which did not store enough for an accurate "
    "forecast. Run 'slotcalc calibrate' on the sheet, with `refit`."
)
_SHARED_ERRORS = WarningNote(
    "Neighbouring points of the calibration's scans share their errors, as when the source "
    "wanders. So the limits vary widely from scan to scan, and their forecast is rough."
)
_LIKE_ITS_OWN = (
    "These limits are for a typical scan that has the same power, points and noise as the "
    "calibration's scans. Typed levels get wider limits. Above a |ρ| of 0.8, the limits vary "
    "widely from scan to scan, and can be two or three times as wide as foretold."
)


class CorrectedModel:
    """`rho_g` is the source that was fitted, and `instrument` has the sheet's figures in force."""

    def __init__(self, line: LineSettings) -> None:
        self._notes = line.assumptions(source_matters=False)
        lines = [self._allowed(line, each) for each in self._calibrations(line)]
        self._foretelling = Foretelling(lines)
        self.rho_g = max(findings.source(each.fitted).value for each in lines)
        # Of the arguments that override the sheet, only those of the slot end have a part here.
        shown = line.unwatched().with_values(**dict.fromkeys(set(FIGURES) - {"rho_s"}))
        if not shown.sheet.reaches(shown.frequency):
            shown = shown.at(None)
        self.instrument = shown.with_values(rho_s=shown.figure("rho_s") or 0.0).instrument()
        self._notes += [FEW_POINTS for each in lines if has_few_points(each.fitted)]
        self._notes += [_SHARED_ERRORS for each in lines if has_shared_errors(each.fitted)]

    def notes(self, rho_l: Real) -> list[str]:
        """For an answer about these loads."""
        notes, size = list(self._notes), self._foretelling.plain_from(rho_l)
        if size is not None and _TOO_POOR not in notes:
            words = f"For some loads, such as one with a |ρ| of {size:.2f}, the correction may be "
            words += "too poor to use. 'slotcalc measure' then gives the plain reading, whose "
            notes.append(WarningNote(f"{words}limits can be far wider."))
        return list(once_each([*notes, _LIKE_ITS_OWN]))

    def _calibrations(self, line: LineSettings) -> tuple[StoredCalibration, ...]:
        stored = line.sheet.calibrations
        if not stored:
            name = as_typed(line.sheet.name) if line.sheet.path else "this line"
            raise InputError(
                f"`model='corrected'` needs a calibrated `instrument`, and {name} has no "
                "calibration; run 'slotcalc calibrate' first"
            )
        if line.frequency is None:
            self._notes += [_WORST_CALIBRATION] * (len(stored) > 1)
            return stored
        readings = Readings(frequency=line.frequency)
        try:
            if len(stored) > 1 and not any(each.frequency for each in stored):
                raise choice.NotCorrectable("the sheet's calibrations do not give their frequency")
            chosen = choice.chosen(readings, stored)
            choice.turn_of_the_phase(readings, chosen, line_as_fitted(chosen, line.sheet), [])
        except choice.NotCorrectable as cause:
            raise InputError(f"`frequency`: {cause}") from None
        self._notes += [UNCHECKED_FREQUENCY] * (chosen.frequency is None)
        return (chosen,)

    def _allowed(self, line: LineSettings, stored: StoredCalibration) -> CalibratedLine:
        settings = line.carried_into(Settings)
        if not settings.is_given("frequency") and settings.sheet.reaches(stored.frequency):
            settings = settings.at(stored.frequency)
        fitted = line_as_fitted(stored, settings.sheet)
        if not fitted.independent_points:
            raise InputError(
                "the calibration no longer has the scans that a forecast needs; run "
                "'slotcalc calibrate' with new scans"
            )
        allowed = allowances(settings.beside(stored), stored, fitted, FreshShort(fitted, [], []))
        self._notes += [_TOO_POOR] * (not stored.model.get("can_correct", True))
        self._notes += [_OF_AN_EARLIER_RELEASE] * (version_of(stored) < MODEL_VERSION)
        self._notes += [*unknown_slot_end(allowed, has_limit=False), in_words(allowed)]
        fitted = self._with_source(line, as_a_sheet_keeps_it(allowed.fitted, stored))
        self._notes += about_the_source(fitted)
        return CalibratedLine(fitted, allowed.margins)

    def _with_source(self, line: LineSettings, fitted: FittedLine) -> FittedLine:
        given, stated = line.unwatched().rho_g, fitted.source_limit
        if given is None:
            return fitted
        if stated is not None and given > stated:
            self._notes.append(fitted_for_a_better_source(stated))
        return fitted._replace(source_limit=line.rho_g) if hides_the_source(fitted) else fitted

    def max_error(self, rho_l: FloatArray) -> FloatArray:
        return self._foretelling.reach(rho_l)

    def bounds(self, rho_l: R) -> Bounds[R]:
        sizes = np.asarray(rho_l)
        reach = self.max_error(sizes)
        below, above = plain(np.minimum(reach, sizes)), plain(np.minimum(reach, 1 - sizes))
        return cast("Bounds[R]", Bounds(rho_l, 0 - below, above))

    def limit(self, rho_l: R) -> ErrorLimit[R]:
        terms = self._foretelling.terms(np.asarray(rho_l))
        bounds = self.bounds(rho_l)
        by_paper = paper_bound(self.instrument, rho_l, self.rho_g)
        found: ErrorLimit[Real] = ErrorLimit(
            rho_l, bounds.error_low, bounds.error_high, self.instrument, "corrected", self.rho_g,
            by_paper, itemise({term: plain(value) for term, value in terms.items()}), None,
        )  # fmt: skip
        return cast("ErrorLimit[R]", found)
