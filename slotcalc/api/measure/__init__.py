"""What load do these readings show, and does it pass?

The way there: arguments, `settings/`, `readings.py`, and then `path.py`, which chooses between
`plain.py` and `corrected.py`. A row of `batch` joins it at the settings.
"""

from __future__ import annotations

from dataclasses import replace

from slotcalc.api.keywords import takes_fields_of
from slotcalc.api.measure.path import measured
from slotcalc.api.measure.readings import refuse_strays
from slotcalc.api.settings.bench import LoadArguments, Settings, settings_of
from slotcalc.api.settings.line import AnyInstrument
from slotcalc.api.settings.scans import AnyScan, each_scan, file_of
from slotcalc.api.settings.unused import not_used
from slotcalc.core.conversions import Wavelengths
from slotcalc.core.records import record
from slotcalc.core.results.measurement import Measurement
from slotcalc.inputs.values.readings import checked_scan


@record
class MeasureArguments(LoadArguments):
    """The line.

    instrument: an `Instrument`, a `Calibration`, or a spec sheet's name or path. With none, the
        line's own error is left out.
    """

    instrument: AnyInstrument | None = None


@takes_fields_of(MeasureArguments)
def measure(arguments: MeasureArguments) -> Measurement:
    """The load that bench readings show, with its limits.

    For typed readings, the limits contain every load that fits them. For a scan, or for a
    corrected reading, they are statistical, for 99.7 %.

    >>> measure("swm16-1", maximum=48, minimum=21, law=2, limit=0.25).verdict
    'pass'
    """
    arguments = arguments.watched()
    settings = settings_of(arguments, arguments.instrument)
    refuse_strays(settings)
    result = measured(settings)
    purpose = "for the corrected result" if result.corrected else "in this measurement"
    record = _as_given(arguments, settings, result)
    unused = not_used(settings.usage.unread(), purpose)
    return replace(result, notes=(*result.notes, *unused), readings=record)


def _as_given(
    arguments: MeasureArguments, settings: Settings, result: Measurement
) -> dict[str, object]:
    """What was given, for the record."""
    record = {
        key: _for_the_record(value)
        for key, value in arguments.given().items()
        if key != "instrument"
    }
    if settings.scan is not None:
        scans = list(map(_described, each_scan("scan", settings.scan)))
        record["scan"] = scans[0] if len(scans) == 1 else scans
    if settings.short_scan is not None:
        record["short_scan"] = _described(settings.short_scan)
    if "law_tolerance" in record:
        record["law_tolerance"] = result.readings["law_tolerance"]
    return record


def _for_the_record(value: object) -> object:
    """A length in wavelengths is kept as text, since a number would stand for metres."""
    if isinstance(value, tuple | list) and any(isinstance(each, Wavelengths) for each in value):
        return list(map(_for_the_record, value))
    if isinstance(value, Wavelengths):
        return str(value)
    return value.tolist() if hasattr(value, "tolist") else value


def _described(scan: AnyScan) -> str:
    """A scan in memory is noted by its length."""
    return file_of(scan) or f"{checked_scan('a scan', scan).levels.size} points"
