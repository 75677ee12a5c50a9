"""What a sheet's calibration knows about the bench, where a result does not use it as it stands."""

from __future__ import annotations

from slotcalc.api.settings.bench import Settings
from slotcalc.core.notes import WarningNote

# As a part of the incident level. A calibration finds a zero to about this, so less may be noise.
_CLEAR_ZERO = 0.005
_OFFSET = "The sheet's calibration found that the detector has an offset"
_ZERO_NOT_USED = WarningNote(
    f"{_OFFSET}, but a plain reading does not use the calibration. Read the level with the source "
    "off, and give it as `zero`."
)
_ZERO_IN_A_RATIO = WarningNote(
    f"{_OFFSET}. If this reading comes from the levels of that detector, the limits leave out the "
    "offset's error. Give the levels themselves, or a scan."
)


def about_plain_reading(line: Settings, has_levels: bool) -> list[str]:
    line = line.unwatched()
    return _about_adapter(line) + _about_known_zero(line, has_levels)


def about_smaller_loss(given: float | None, of_the_sheet: float | None) -> list[str]:
    """A user who adds a second adapter may give the loss of that one alone. Both are in dB."""
    if given is None or of_the_sheet is None or given >= of_the_sheet:
        return []
    return [
        WarningNote(
            f"`adapter_loss` replaces the {of_the_sheet:g} dB that the sheet's calibration states, "
            "and it is smaller. It must be the total loss between the slot and the load."
        )
    ]


def _about_adapter(line: Settings) -> list[str]:
    """A loss that comes from the sheet would otherwise widen the limits unexplained."""
    of_the_sheet = line.with_values(adapter_loss=None).adapter_loss_in_force()
    if line.adapter_loss is not None or not of_the_sheet:
        return about_smaller_loss(line.adapter_loss, of_the_sheet)
    return [
        f"The limits allow for an adapter's loss of {of_the_sheet:g} dB, as the sheet's "
        "calibration states. Give `adapter_loss` to use another value."
    ]


def _about_known_zero(line: Settings, has_levels: bool) -> list[str]:
    """An offset fills the minima, so a load would look better than it is."""
    if all(abs(each.model.get("zero", 0.0)) <= _CLEAR_ZERO for each in line.sheet.calibrations):
        return []
    if not has_levels:
        return [_ZERO_IN_A_RATIO]
    return [] if line.is_given("zero") else [_ZERO_NOT_USED]
