"""What a forecast assumes of a source that the calibration's scans do not show."""

from __future__ import annotations

from slotcalc.core.calibration import drive
from slotcalc.core.calibration.fitted_line import FittedLine
from slotcalc.core.notes import WarningNote

_PARTLY_SHOWN = (
    "The calibration shows only part of the source's reflection. If the source's VSWR is over "
    "1.35, the limits can be wider than foretold. Give `rho_g` to allow for that."
)
_SAME_POWER = "The forecast assumes that the match was scanned at the short's power."
_TAKEN_AS_GOOD = (
    "the forecast takes the source to be a good one. A poor one can make the limits several times "
    "wider. Give `rho_g` to allow for that"
)
_NO_MATCH = WarningNote(
    f"The calibration does not show the source, so {_TAKEN_AS_GOOD}, or calibrate with a match too."
)
_AT_OTHER_POWER = WarningNote(
    "The match's scan is much stronger or weaker than the short's, as if the power was changed. So "
    f"it does not show the source, and {_TAKEN_AS_GOOD}."
)


class AboutTheForecast(str):
    """A calibration's note that has no bearing on a measurement."""


def fitted_for_a_better_source(stated: float) -> WarningNote:
    return WarningNote(
        f"The calibration assumed a source with a |ρ| of at most {stated:.3g}, which is less than "
        "`rho_g`. Its limits and their forecast may be too narrow. Run 'slotcalc calibrate' on the "
        "sheet, with `refit` and the larger `rho_g`."
    )


def about_the_source(fitted: FittedLine) -> list[str]:
    if not drive.hides_the_source(fitted):
        return []
    notes = [_assumption(fitted)]
    if (weaker := drive.doubtful_echo_db(fitted)) is not None:
        words = f"The match's scan is about {weaker:.0f} dB weaker than the short's, and the "
        words += "forecast puts that down to a poor source. If the power was lower for the match "
        notes.append(WarningNote(f"{words}alone, the limits may be much narrower."))
    return notes


def _assumption(fitted: FittedLine) -> str:
    has_match = drive.has_a_usual_match(fitted)
    if fitted.source_limit is not None:
        words = "The calibration does not show the source well, so the forecast allows for one "
        words += f"with a |ρ| of up to {fitted.source_limit:.3g}."
        return f"{words} {_SAME_POWER if has_match else 'The limits may be much narrower.'}"
    if has_match:
        return f"{_PARTLY_SHOWN} {_SAME_POWER}"
    return _AT_OTHER_POWER if fitted.has_match else _NO_MATCH
