"""What is this line really like?"""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Literal

from slotcalc.api.calibrate.result import calibration_of
from slotcalc.api.calibrate.standards import GivenScans, stated_limits
from slotcalc.api.calibrate.writing import SheetFile, write
from slotcalc.api.keywords import takes_fields_of
from slotcalc.api.settings.bench import settings_of
from slotcalc.api.settings.line import Override
from slotcalc.api.settings.scans import AnyScan, ScanArguments, SeveralScans, each_scan
from slotcalc.api.settings.unused import not_used
from slotcalc.core.checks import InputError, finite
from slotcalc.core.notes import once_each
from slotcalc.core.results.calibration import Calibration


@dataclass(frozen=True)
class CalibrateArguments(ScanArguments):
    """The standards, and what is known of the bench. Each scan is given as for `measure`.

    name: the sheet to write, by name or as a `.toml` path. With None, nothing is written.
    short: the scan with a short at the load's plane, or a list of such scans.
    offset_shorts: pairs of a scan and how far behind that plane its short is, in metres.
    matches: pairs of a scan and the largest |ρ| that its load can have.
    scale: the way that the position scale rises.
    rho_g, rho_s, delta_tau: limits that are known. Left out here, the source is unknown.
    offset_tolerance: of each offset, in metres; 1/2000 of the guide wavelength by default.
    guide, broad_wall, velocity_factor, frequency: as for `measure`, in metres and hertz.
    force: replace the sheet's calibration at this wavelength.
    on_progress: is told of each finished step of the fit.
    """

    name: str | os.PathLike[str] | None = None
    _: KW_ONLY
    short: SeveralScans
    scale: Literal["toward-load", "toward-source"]
    offset_shorts: Sequence[tuple[AnyScan, float]] = ()
    matches: Sequence[tuple[AnyScan, float]] = ()
    rho_g: float | None = None
    rho_s: Override = None
    delta_tau: Override = None
    offset_tolerance: float | None = None
    guide: str | None = None
    broad_wall: float | None = None
    velocity_factor: float | None = None
    frequency: float | None = None
    force: bool = False
    on_progress: Callable[[int], None] = lambda steps: None


@takes_fields_of(CalibrateArguments)
def calibrate(arguments: CalibrateArguments) -> Calibration:
    """Fit one model of the line to scans of a short, and of any matches and offset shorts.

    Nothing is written unless the scans agree with what was said of them. It needs scipy.
    """
    arguments = arguments.watched()
    name = None if arguments.name is None else os.fspath(arguments.name)
    file = None if name is None else SheetFile.named(name)
    settings = settings_of(arguments, None)
    if file:
        settings = settings.with_values(sheet=file.sheet).in_its_guide()
    remarks: list[str] = []
    stated = stated_limits(settings, remarks.append)._replace(
        offset_tolerance=_tolerance(arguments)
    )
    scans = GivenScans(
        each_scan("short", arguments.short), arguments.offset_shorts, arguments.matches
    )
    result = calibration_of(scans, settings, stated, arguments.on_progress)
    if name is not None and file:
        write(result, name, file.path, arguments.force)
    remarks += not_used(arguments.usage.unread(), "in this calibration")
    return replace(result, path=file and file.path, notes=once_each([*result.notes, *remarks]))


def _tolerance(arguments: CalibrateArguments) -> float | None:
    tolerance = arguments.unwatched().offset_tolerance
    if tolerance is not None and not 0 <= finite("`offset_tolerance`", tolerance) <= 1:
        raise InputError("`offset_tolerance` must be a length from 0 to 1 m")
    return arguments.offset_tolerance if arguments.offset_shorts else None
