"""A reading as it stands, with limits from the line's spec sheet."""

from __future__ import annotations

from dataclasses import replace

from slotcalc.api.measure.notes import about_adapter, about_measurement
from slotcalc.api.settings.bench import Settings
from slotcalc.core.checks import InputError
from slotcalc.core.load.measurement import bound_load
from slotcalc.core.readings.observations import Readings
from slotcalc.core.readings.reduction import reduce_readings
from slotcalc.core.results.measurement import Measurement


def plain(readings: Readings, line: Settings, has_figures: bool) -> Measurement:
    if not has_figures and readings.is_given("limit", "distance"):
        what = "a verdict" if readings.is_given("limit") else "`distance`"
        raise InputError(f"{what} needs the line's figures; give `instrument`")
    reduced = reduce_readings(readings)
    if reduced.frequency and not line.is_given("frequency"):
        line = line.at(reduced.frequency.value)
    adapter_loss = None if reduced.rho is None else line.adapter_loss_in_force()
    line_is_used = has_figures and reduced.rho is not None
    if not line_is_used:
        # The result still records what was said of the line.
        line = line.unwatched()
    instrument = line.instrument() if has_figures else None
    result = bound_load(reduced, instrument, line.rho_g or 0.0, adapter_loss)
    remarks = about_measurement(reduced, result) + about_adapter(readings, adapter_loss)
    return replace(result, notes=(*remarks, *(line.assumptions() if line_is_used else ())))
