"""The notes and warnings of a corrected measurement."""

from __future__ import annotations

import math

from slotcalc.api.measure.allowances import Allowances, in_words
from slotcalc.api.measure.notes import left_out
from slotcalc.core import rounding
from slotcalc.core.calibration.stated import NEPERS_PER_DECIBEL
from slotcalc.core.calibration.stored import MODEL_VERSION, version_of
from slotcalc.core.notes import AboutOneLoad, WarningNote
from slotcalc.core.readings.observations import Readings
from slotcalc.core.results.measurement import Measurement
from slotcalc.core.sheet import StoredCalibration

UNCHECKED_FREQUENCY = WarningNote(
    "The calibration does not say at which frequency it was made, so it was taken to be this one. "
    "To record it, run 'slotcalc calibrate' on the sheet, with `refit` and `frequency`."
)
POORLY_CORRECTED = WarningNote(
    "The calibration's scans are too poor to correct this load well. It was still corrected, "
    "because the plain reading lies outside even these wide limits."
)
_OF_AN_EARLIER_RELEASE = (
    "This calibration is from an earlier release, so its limits are wider than necessary, and a "
    "change to its numbers might not be noticed. Run 'slotcalc calibrate' on the sheet, with "
    "`refit`."
)
_BEYOND_THE_LEVELS = WarningNote(
    "The levels lie beyond those of the calibration's scans, so the detector's curve is "
    "extrapolated."
)
_BEYOND_THE_TRAVEL = WarningNote(
    "The positions lie beyond those of the calibration's scans, so the coupling is extrapolated."
)
# The model is trusted this far beyond its scans: in level as a part of it, and in wavelengths.
_LEVEL_MARGIN, _TRAVEL_MARGIN = 0.05, 1 / 8


def about_correction(
    readings: Readings,
    result: Measurement,
    stored: StoredCalibration,
    allowed: Allowances,
    top: float,
) -> list[str]:
    """`top` is the highest level."""
    notes = unknown_slot_end(allowed, has_limit=readings.limit is not None)
    fitted, frame = allowed.fitted, allowed.fitted.frame
    if top / frame.level > (1 + _LEVEL_MARGIN) * fitted.highest_level:
        notes.append(_BEYOND_THE_LEVELS)
    typed = readings.load_minima or readings.load_maxima or ()
    positions = readings.scan.positions if readings.scan else typed
    reach = frame.half_travel + _TRAVEL_MARGIN * frame.wavelength
    # A fresh short may have moved the frame, though only the plane moved.
    centres = frame.centre, stored.model["centre"]
    if all(any(abs(each - centre) > reach for each in positions) for centre in centres):
        notes.append(_BEYOND_THE_TRAVEL)
    if result.z0_ohm and result.phase_deg is None:
        notes.append("The load may be a match, so its phase is undetermined.")
    if readings.scan is None:
        if not len(positions):
            notes.append(
                "With `load_minima`, the correction also gives the phase, and narrower limits."
            )
        notes += left_out(readings, ["meter_db"])
    if version_of(stored) < MODEL_VERSION:
        notes.append(_OF_AN_EARLIER_RELEASE)
    return [*notes, *_about_unseen_loss(result, allowed), in_words(allowed)]


def unknown_slot_end(allowed: Allowances, has_limit: bool) -> list[str]:
    if allowed.fitted.slot_end_is_known:
        return []
    verdict = ", and there is no verdict" if has_limit else ""
    return [
        WarningNote(
            f"The slot end is unknown, so its error is not in the limits{verdict}. "
            "Calibrate with a match, or give `rho_s`."
        )
    ]


def _about_unseen_loss(result: Measurement, allowed: Allowances) -> list[str]:
    """Loss makes a load read low, so it can overturn a pass alone."""
    if not (result.verdict == "pass" and result.rho and result.limit):
        return []
    enough = math.log(result.limit / result.rho.high)
    if enough >= allowed.unseen_loss:
        return []
    decibels = rounding.significant(enough / NEPERS_PER_DECIBEL, 2, rounding.DOWN)
    advice = "Give the largest possible total loss as `adapter_loss`, even if it is 0."
    return [
        AboutOneLoad.of(
            "This pass assumes that there is no unknown loss between the slot and the load. With "
            f"{decibels} dB more loss, the load would not pass, and the calibration cannot "
            f"exclude that much. {advice}",
            "Some rows pass only if there is no unknown loss between the slot and the load, and "
            f"the calibration cannot exclude such a loss. {advice}",
        )
    ]
