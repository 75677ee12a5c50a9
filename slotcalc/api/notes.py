"""The one-line notes that keep a figure from misleading."""

from __future__ import annotations

from slotcalc.core.elementwise import Magnitude, R, Real, ever
from slotcalc.core.instrument import Instrument
from slotcalc.core.limits.ceiling import exact_error_ceiling
from slotcalc.core.limits.models import VERIFIED
from slotcalc.core.notes import WarningNote
from slotcalc.core.results.error import Bounds, Model

MATCHED_SOURCE = WarningNote("The source is assumed matched. If it is not, give `rho_g`.")
WORST_BAND = "No frequency was given, so each figure is the worst of the sheet's bands."
LINE_LEFT_OUT = "The line's own error is not included"
FEW_POINTS = WarningNote(
    "The calibration's scans have few points near each minimum, so the limits vary widely from "
    "scan to scan, and can be several times as wide as foretold. Scan at least ten points in each "
    "half wavelength."
)
SECOND_MODE = WarningNote(
    "At this frequency the guide can carry a second mode, which the limits leave out. Check the "
    "guide and the wavelength."
)
ALWAYS_EXACT = WarningNote(
    "`model='paper'` was not used: this calculation always uses model exact."
)
IS_CALIBRATED = (
    "This is the error of a plain reading. The line is calibrated, so `model='corrected'` gives "
    "the limits of a corrected reading."
)
PAPER_IS_SHORT = WarningNote(
    "The true error may be over 5 % larger than this bound. Use `model='exact'`."
)


def unverified(instrument: Instrument, rho_g: Magnitude) -> list[str]:
    values = {**vars(instrument), "rho_g": rho_g}
    beyond = [f"{key} {limit}" for key, limit in VERIFIED.items() if ever(values[key] > limit)]
    if not beyond:
        return []
    return [
        WarningNote(
            f"The exact model is verified only up to {', '.join(beyond)}. Beyond that, the limits "
            "may be too narrow."
        )
    ]


def paper_may_be_short(instrument: Instrument, rho_g: Magnitude, bounds: Bounds[R]) -> bool:
    """True wherever the exact error is over 5 % larger than these bounds of the paper's."""
    bound: Real = bounds.max_error
    return ever(exact_error_ceiling(instrument, bounds.rho_l, rho_g) > 1.05 * bound + 1e-14)


def about_bounds(
    model: Model, instrument: Instrument, rho_g: Magnitude, bounds: Bounds[R]
) -> list[str]:
    """For one load, or for any among many."""
    notes = unverified(instrument, rho_g) if model == "exact" else []
    error: Real = bounds.max_error
    load: Real = bounds.rho_l
    if ever(error >= 1):
        notes.append("Where the bound is 1, the measurement means nothing.")
    if ever((error > load) & (load > 0) & (error < 1)):
        notes.append("Where the error exceeds the load, the line cannot tell it from a match.")
    if model == "paper" and paper_may_be_short(instrument, rho_g, bounds):
        notes.append(PAPER_IS_SHORT)
    return notes
