"""A reading as it stands, with limits from the line's spec sheet."""

from __future__ import annotations

from dataclasses import replace

from slotcalc.api.measure.notes import about_measurement
from slotcalc.api.settings.line import LineSettings
from slotcalc.core.checks import InputError
from slotcalc.core.load.measurement import bound_load
from slotcalc.core.readings.observations import Readings
from slotcalc.core.readings.reduction import reduce_readings
from slotcalc.core.results.measurement import Measurement


def plain(readings: Readings, line: LineSettings, has_figures: bool) -> Measurement:
    if not has_figures and readings.is_given("limit", "distance"):
        what = "a verdict" if readings.is_given("limit") else "`distance`"
        raise InputError(f"{what} needs the line's figures; give `instrument`")
    reduced = reduce_readings(readings)
    if reduced.frequency and not line.is_given("frequency"):
        line = line.at(reduced.frequency.value)
    line_is_used = has_figures and reduced.rho is not None
    if not line_is_used:
        # The result still records what was said of the line.
        line = line.unwatched()
    result = bound_load(reduced, line.instrument() if has_figures else None, line.rho_g or 0.0)
    remarks = about_measurement(reduced, result)
    return replace(result, notes=(*remarks, *(line.assumptions() if line_is_used else ())))
