"""What is this line really like?"""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, replace
from typing import Literal

from slotcalc.api.calibrate import known, refit
from slotcalc.api.calibrate.result import calibration_of
from slotcalc.api.calibrate.standards import GivenScans
from slotcalc.api.calibrate.writing import SheetFile, write
from slotcalc.api.keywords import takes_fields_of
from slotcalc.api.measure.readings import law_tolerance_of
from slotcalc.api.settings.bench import Settings, settings_of
from slotcalc.api.settings.line import Override
from slotcalc.api.settings.scans import AnyScan, ScanArguments, SeveralScans, each_scan
from slotcalc.api.settings.unused import not_used
from slotcalc.api.settings.wavelengths import metres
from slotcalc.core.calibration.stated import Stated
from slotcalc.core.calibration.stored import stated_of
from slotcalc.core.checks import InputError
from slotcalc.core.conversions import Wavelengths
from slotcalc.core.notes import Tell, once_each
from slotcalc.core.records import record
from slotcalc.core.results.calibration import Calibration
from slotcalc.core.sheet import StoredCalibration
from slotcalc.inputs.values.lengths import stated_length


@record
class CalibrateArguments(ScanArguments):
    """The standards, and what is known of the bench. Each scan is given as for `measure`.

    name: the sheet to write, by name or as a `.toml` path. With None, nothing is written.
    short: the scan with a short at the load's plane, or a list of such scans.
    offset_shorts: pairs of a scan and how far behind that plane its short is, in metres.
    matches: pairs of a scan and the largest |ρ| that its load can have.
    scale: the way that the position scale rises.
    rho_g, rho_s, delta_tau: limits that are known. Left out here, the source is unknown.
    offset_tolerance: of each offset, in metres; 1/2000 of the guide wavelength by default.
    position_tolerance: how far a whole scan may lie off, in metres. It serves later scans too.
    adapter_loss: the most loss, one way, between the slot and the load's plane, in dB.
    slot_ends: "lossless", the default here, or "passive" if the slot end may absorb.
    law, law_tolerance: the detector's exponent, and its tolerance; 5 % of it by default.
    wavelength: the guide wavelength in metres, to 1 %. A scan from a null to a peak needs it.
    guide, broad_wall, velocity_factor, frequency: as for `measure`, in metres and hertz.
    force: replace the sheet's calibration at this wavelength.
    refit: fit the sheet's calibration again, from its scans and any new ones. What was stated for
        it still holds, unless it is given anew. `short` and `scale` are needed only without this.
    on_progress: is told of each finished step of the fit.
    """

    name: str | os.PathLike[str] | None = None
    _: KW_ONLY
    short: SeveralScans | None = None
    scale: Literal["toward-load", "toward-source"] | None = None
    offset_shorts: Sequence[tuple[AnyScan, float]] = ()
    matches: Sequence[tuple[AnyScan, float]] = ()
    rho_g: float | None = None
    rho_s: Override = None
    delta_tau: Override = None
    offset_tolerance: float | None = None
    position_tolerance: float | None = None
    adapter_loss: float | None = None
    slot_ends: str | None = None
    law: float | None = None
    law_tolerance: float | str | None = None
    wavelength: float | None = None
    guide: str | None = None
    broad_wall: float | None = None
    velocity_factor: float | None = None
    frequency: float | None = None
    force: bool = False
    refit: bool = False
    on_progress: Callable[[int], None] = lambda steps: None


@takes_fields_of(CalibrateArguments)
def calibrate(arguments: CalibrateArguments) -> Calibration:
    """Fit one model of the line to scans of a short, and of any matches and offset shorts.

    Nothing is written unless the scans agree with what was said of them. It needs scipy.
    """
    return _calibrated(_in_metres(arguments).watched(), writes=True)


def _in_metres(arguments: CalibrateArguments) -> CalibrateArguments:
    """Lengths in wavelengths take theirs from a first fit, which does without them."""
    offsets = [(scan, stated_length("an offset", own)) for scan, own in arguments.offset_shorts]
    tolerances = {
        key: stated_length(f"`{key}`", value)
        for key in ("offset_tolerance", "position_tolerance")
        if (value := getattr(arguments, key)) is not None
    }
    lengths = [*tolerances.values(), *(offset for _, offset in offsets)]
    if not any(isinstance(each, Wavelengths) for each in lengths):
        return arguments
    without = arguments.restated(offset_shorts=(), **dict.fromkeys(tolerances))
    wavelength = _calibrated(without.watched(), writes=False).guide_wavelength_range_m.value
    return arguments.restated(
        offset_shorts=[(scan, metres(offset, wavelength)) for scan, offset in offsets],
        **{key: metres(value, wavelength) for key, value in tolerances.items()},
    )


def _calibrated(arguments: CalibrateArguments, writes: bool) -> Calibration:
    name = None if arguments.name is None else os.fspath(arguments.name)
    file = None if name is None else SheetFile.named(name)
    settings = settings_of(arguments, None)
    if file:
        settings = settings.with_values(sheet=file.sheet)
    elif arguments.refit:
        raise InputError("`refit` needs `name`: the sheet that has the calibration")
    earlier = refit.to_refit(settings) if arguments.refit else None
    settings = (refit.with_its_bench(settings, earlier) if earlier else settings).in_its_guide()
    scans = GivenScans(
        [] if arguments.short is None else each_scan("short", arguments.short),
        arguments.offset_shorts,
        arguments.matches,
        refit.stored_standards(earlier) if earlier else (),
    )
    remarks = refit.about_the_frequency(settings, earlier) if earlier else []
    stated = _stated(arguments, settings, scans, earlier, remarks.append)
    result = calibration_of(scans, settings, stated, arguments.on_progress)
    if writes and name is not None and file:
        write(result, name, file.path, arguments.force, earlier)
    remarks += not_used(arguments.usage.unread(), "in this calibration")
    return replace(result, path=file and file.path, notes=once_each([*result.notes, *remarks]))


def _stated(
    arguments: CalibrateArguments,
    settings: Settings,
    scans: GivenScans,
    earlier: StoredCalibration | None,
    tell: Tell,
) -> Stated:
    before = stated_of(earlier) if earlier else Stated()
    law = settings.law or before.law
    has_offsets = scans.offset_shorts or any(each.kind == "offset-short" for each in scans.stored)
    stated = known.stated_limits(settings, tell)._replace(
        offset_tolerance=(arguments if has_offsets else arguments.unwatched()).offset_tolerance,
        law=law,
        wavelength=settings.wavelength,
    )
    if settings.law_tolerance is not None:
        stated = stated._replace(law_tolerance=law_tolerance_of(settings.with_values(law=law)))
    stated = known.checked_stated(known.over(before, stated, settings))
    return stated if has_offsets else stated._replace(offset_tolerance=None)
