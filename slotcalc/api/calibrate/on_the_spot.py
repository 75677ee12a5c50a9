"""A calibration from the short's scan that is given with a measurement."""

from __future__ import annotations

from slotcalc.api.calibrate.known import stated_limits
from slotcalc.api.calibrate.notes import NO_SLOT_END
from slotcalc.api.calibrate.result import calibration_of
from slotcalc.api.calibrate.standards import GivenScans
from slotcalc.api.settings.bench import GUIDES, Settings
from slotcalc.api.settings.line import sheet_of
from slotcalc.api.source_notes import AboutTheForecast
from slotcalc.core.checks import InputError
from slotcalc.core.given import Origin
from slotcalc.core.notes import Tell
from slotcalc.core.stated_figures import STATED_FIGURES, not_allowed_for


def calibrated_on_the_spot(settings: Settings, tell: Tell) -> Settings:
    """The settings, with the new calibration for their sheet."""
    if settings.short_scan is None or settings.scale not in ("toward-load", "toward-source"):
        raise InputError(
            "calibrating from `short_scan` needs `scale`: toward-load or toward-source"
        )
    for earlier in settings.unwatched().sheet.calibrations[:1]:
        # A figure of the probe that was raised on the sheet has no part here either.
        beyond = not_allowed_for(settings.unwatched().sheet, earlier, None).keys() - set(
            STATED_FIGURES
        )
        settings.usage.given |= {Origin(key, "sheet"): None for key in sorted(beyond)}
    # A short cannot show the slot end, so here a limit that was measured earlier serves too.
    with_end = settings.with_values(rho_s=settings.figure("rho_s"))
    # The load's correction checks the frequency, and only declines if it is another.
    unchecked = settings.with_values(frequency=None, **dict.fromkeys(GUIDES))
    calibration = calibration_of(
        GivenScans([settings.short_scan]), unchecked, stated_limits(with_end, tell)
    )
    for note in (*calibration.notes, *settings.assumptions(source_matters=False)):
        if note != NO_SLOT_END and not isinstance(note, AboutTheForecast):
            tell(note)
    return settings.with_values(sheet=sheet_of(calibration), rho_s=None, delta_tau=None)
