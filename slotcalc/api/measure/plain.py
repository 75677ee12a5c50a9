"""A reading as it stands, with limits from the line's spec sheet."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from slotcalc.api.measure.notes import about_measurement
from slotcalc.api.measure.sheet_notes import about_plain_reading
from slotcalc.api.settings.bench import Settings
from slotcalc.core.checks import InputError
from slotcalc.core.load.measurement import PlainCase, bound_loads
from slotcalc.core.model.slot_limits import slot_limits
from slotcalc.core.readings.observations import Readings
from slotcalc.core.readings.reduction import reduce_readings
from slotcalc.core.results.measurement import Measurement


class PlainJob(NamedTuple):
    """A reading that only waits for its search, with the notes that do not depend on that."""

    case: PlainCase
    notes: list[str]


def plain_job(readings: Readings, line: Settings, has_figures: bool) -> PlainJob:
    """Whatever is wrong with the readings or the line is raised here."""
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
    case = PlainCase(reduced, instrument, line.rho_g or 0.0, adapter_loss)
    if reduced.rho is not None:
        # This refuses a line that the search cannot take.
        slot_limits(case.line, case.rho_g)
    assumptions = line.assumptions() if line_is_used else []
    has_levels = line.is_given("scan", "minimum")
    notes = [] if reduced.rho is None else about_plain_reading(line, has_levels)
    return PlainJob(case, notes + assumptions)


def plain_results(jobs: Sequence[PlainJob], briefly: bool = False) -> list[Measurement]:
    results = bound_loads([job.case for job in jobs], briefly)
    return [
        replace(result, notes=(*about_measurement(job.case.reduced, result), *job.notes))
        for job, result in zip(jobs, results, strict=True)
    ]
