"""Which of a calibrated sheet's figures a person gave, and which `calibrate` only measured.

A person's figure is a limit that a fit can rely on, and that a correction must allow for. A
measured one already follows from the calibration, and is far too loose to be told to another.
"""

from __future__ import annotations

from slotcalc.core.instrument import FIGURES
from slotcalc.core.sheet import Sheet, StoredCalibration, worst_of

# The figures that scans show poorly, so that a calibration takes any limit that is known.
STATED_FIGURES = ("delta_tau", "rho_s")


def at_the_top(sheet: Sheet, key: str) -> float | None:
    """The figure at the top, if it is a person's. `calibrate` puts the worst of its own there.

    A calibration may only repeat a limit that it was told. That is a person's still, though one
    that came from a band is of that band alone.
    """
    if key not in sheet.figures:
        return None
    figure = float(sheet.figures[key])
    was_told = any(each.stated.get(key) == figure for each in sheet.calibrations)
    is_of_a_band = any(band.figures.get(key) == figure for band in sheet.bands)
    is_measured = figure == worst_of(sheet.calibrations).get(key)
    return figure if not is_measured or (was_told and not is_of_a_band) else None


def for_a_new_calibration(sheet: Sheet, key: str, frequency: float | None) -> float | None:
    """A limit that a person gave, on the sheet or to an earlier calibration."""
    top = at_the_top(sheet, key)
    if top is None and key in sheet.figures:
        top = max((c.stated[key] for c in sheet.calibrations if key in c.stated), default=None)
    return sheet.worst_of_bands(key, frequency, top)


def not_allowed_for(
    sheet: Sheet, calibration: StoredCalibration, frequency: float | None
) -> dict[str, float]:
    """The figures that a person gave, and that reach beyond what the calibration has."""
    found = {}
    for key in FIGURES:
        limit, covered = at_the_top(sheet, key), calibration.figures.get(key)
        told = calibration.stated.get(key, 0.0)
        if key in STATED_FIGURES:
            if covered is not None and limit in (None, told):
                limit = covered = max(covered, told)
            limit = sheet.worst_of_bands(key, frequency, limit)
        if limit is not None and (covered is None or limit > covered):
            found[key] = limit
    return found
