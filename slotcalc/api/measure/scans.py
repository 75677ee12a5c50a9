"""The scans of one measurement, and what it takes from the way that their levels were read."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from slotcalc.api.settings.bench import Settings
from slotcalc.api.settings.scans import each_scan
from slotcalc.core.conversions import vswr_from_rho
from slotcalc.core.notes import Tell, WarningNote
from slotcalc.core.results.measurement import Measurement
from slotcalc.inputs.values.levels import check_law_of_decibels

if TYPE_CHECKING:
    from slotcalc.api.settings.scan_reader import ReadScan

MAY_FAIL = WarningNote(
    "There is no verdict, because the load would not pass if its levels were read the other way."
)


class Scans(NamedTuple):
    short: ReadScan | None
    loads: list[ReadScan]

    @property
    def every(self) -> list[ReadScan]:
        return [*([self.short] if self.short else []), *self.loads]

    def in_metres(self, wavelength: float) -> Scans:
        short = self.short and self.short.in_metres(wavelength)
        return Scans(short, [each.in_metres(wavelength) for each in self.loads])


def read_scans(settings: Settings, corrects: bool, tell: Tell) -> Scans:
    """The short is read first, since its deep pattern shows best what the levels are."""
    if not settings.is_given("scan", "short_scan"):
        return Scans(None, [])
    from slotcalc.api.settings.scan_reader import ScanReader

    given = settings.unwatched()
    # Only a linear detector can have calibrated a line with negative levels.
    is_negative = any(each.model.get("level", 0) < 0 for each in given.sheet.calibrations)
    reader = ScanReader(settings, given.law, tell, is_linear=corrects and is_negative)
    short = None if given.short_scan is None else reader.read("short_scan", given.short_scan)
    files = [] if given.scan is None else each_scan("scan", given.scan)
    return Scans(short, [reader.read("scan", each) for each in files])


def with_law_of(scans: Scans, settings: Settings) -> Settings:
    """Decibels stand for power, whatever the detector."""
    in_decibels = [each for each in scans.every if each.in_decibels]
    for each in in_decibels:
        check_law_of_decibels(settings.unwatched().law, each.label, each.meaning.was_inferred)
    has_only_decibels = 0 < len(in_decibels) == len(scans.every)
    needs_law = has_only_decibels and not settings.is_given("law")
    return settings.with_values(law=2.0) if needs_law else settings


def as_their_levels_allow(result: Measurement, scans: Scans) -> Measurement:
    """Each scan is marked with its scale, and a verdict that rests on a doubtful one is dropped."""
    loads = [name for name in result.scans if name != "short"]
    read = dict(zip(loads, scans.loads, strict=False), short=scans.short)
    drawn = {
        name: replace(fit, in_decibels=bool((own := read.get(name)) and own.in_decibels))
        for name, fit in result.scans.items()
    }
    result = replace(result, scans=drawn)
    if result.verdict is None or result.limit is None:
        return result
    undecided = replace(result, verdict=None, decision_rule=None, highest_passing_rho=None)
    if any(each.meaning.bars_a_verdict for each in scans.every):
        return undecided
    rival = max((each.meaning.rival_vswr for each in scans.loads), default=1.0)
    if result.verdict != "pass":
        return result
    if rival > vswr_from_rho(result.limit):
        return replace(undecided, notes=(*result.notes, MAY_FAIL))
    warnings = [
        WarningNote(f"{each.label}: {each.meaning.unlikely[1]}")
        for each in scans.loads
        if each.meaning.unlikely and each.meaning.unlikely[0] > vswr_from_rho(result.limit)
    ]
    return replace(result, notes=(*result.notes, *warnings))
