"""The limits of a sample's load, where nobody has said what the detector's zero is.

A low loss is read from the depth of a null, and an offset of the detector changes that depth.
An offset that hardly moves a VSWR of 2 can pass for sixty times the loss of PTFE.
"""

from __future__ import annotations

from dataclasses import replace

from slotcalc.api.loads import GivenLoad
from slotcalc.core.conversions import Range
from slotcalc.core.notes import WarningNote
from slotcalc.core.readings.tolerances import rho_from_power_ratio

# As a part of the highest level. It is one division of a meter that has a hundred.
_USUAL_OFFSET = 0.01
_ZERO_ASSUMED = WarningNote(
    "The detector's zero was not given, so the limits assume that it is off by at most "
    f"{100 * _USUAL_OFFSET:g} % of the highest level. Read the level with the source off, and give "
    "it to 'slotcalc measure' as `zero`."
)
_ZERO_IN_THE_READING = WarningNote(
    "The limits assume that your width or ratio counts from the detector's true zero. An offset "
    "would add to the sample's loss, or hide it."
)


def _with_offset(rho: float, offset: float, law: float) -> float:
    """The size that is left when this part of the highest level is taken off both levels."""
    depth = ((1 - rho) / (1 + rho)) ** law
    return rho_from_power_ratio(max((depth - offset) / (1 - offset), 0.0) ** (2 / law))


def allowing_for_the_zero(given: GivenLoad) -> GivenLoad:
    """A calibration finds the zero itself. A width or a ratio has no levels to allow for it in."""
    measured, rho = given.measurement, given.load.rho
    if measured is None or measured.corrected:
        return given
    readings = measured.readings
    if "zero" in readings:
        return given
    if not {"scan", "minimum"} & readings.keys():
        low, high = (_with_offset(rho.value, side * _USUAL_OFFSET, 2) for side in (-1, 1))
        could_matter = low < rho.low or high > rho.high
        return replace(given, notes=[*given.notes, *[_ZERO_IN_THE_READING] * could_matter])
    # Levels with no law are in decibels, which stand for power.
    stated = readings.get("law")
    law = stated if isinstance(stated, int | float) and stated > 0 else 2.0
    low, high = (
        _with_offset(rho.low, -_USUAL_OFFSET, law),
        _with_offset(rho.high, _USUAL_OFFSET, law),
    )
    wider = given.with_limits_of(replace(measured, rho=Range(rho.value, low, high)))
    return replace(wider, notes=[*given.notes, _ZERO_ASSUMED])
