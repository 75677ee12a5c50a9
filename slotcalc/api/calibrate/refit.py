"""A sheet's calibration as the start of a new one: its scans, and what was stated for it."""

from __future__ import annotations

import math
from collections.abc import Sequence

from slotcalc.api.settings.bench import GUIDES, Settings
from slotcalc.core import rounding
from slotcalc.core.calibration import stored as storage
from slotcalc.core.calibration.standards import KINDS, Standard
from slotcalc.core.checks import InputError, error_context
from slotcalc.core.model.waveguide import FREQUENCY_AGREES
from slotcalc.core.notes import WarningNote, as_typed
from slotcalc.core.sheet import StoredCalibration
from slotcalc.inputs.values.readings import checked_scan


def to_refit(settings: Settings) -> StoredCalibration:
    """The sheet's only calibration, or the one at the stated wavelength or frequency."""
    sheet, given = settings.sheet, settings.unwatched()
    if not sheet.calibrations:
        raise InputError(f"{as_typed(sheet.path)} has no calibration for `refit` to start from")
    if len(sheet.calibrations) == 1:
        return sheet.calibrations[0]

    def gap(each: StoredCalibration) -> float:
        if given.wavelength:
            return abs(each.wavelength / given.wavelength - 1)
        return (
            abs(each.frequency / given.frequency - 1) if each.frequency and given.frequency else 1
        )

    nearest = min(sheet.calibrations, key=gap)
    if gap(nearest) > FREQUENCY_AGREES:
        choices = ", ".join(f"{each.wavelength * 1e3:.5g}" for each in sheet.calibrations)
        raise InputError(
            f"{as_typed(sheet.path)} has calibrations at {choices} mm; "
            "give the `wavelength` of the one to refit"
        )
    return nearest


def with_its_bench(settings: Settings, earlier: StoredCalibration) -> Settings:
    """The scale, the frequency and the guide, where no argument gives them."""
    kept: dict[str, object] = {"scale": earlier.scale, "frequency": earlier.stated.get("frequency")}
    if not settings.is_given(*GUIDES):
        kept |= {key: earlier.stated.get(key) for key in GUIDES[1:]}
    with error_context("the sheet's calibration"):
        return settings.with_values(
            **{key: value for key, value in kept.items() if not settings.is_given(key)}
        ).checked()


def about_the_frequency(settings: Settings, earlier: StoredCalibration) -> list[str]:
    """The stored scans have not changed, so one of two frequencies is wrong."""
    now, before = settings.frequency, earlier.stated.get("frequency")
    if not (now and before) or math.isclose(now, before):
        return []
    return [
        WarningNote(
            f"These scans were said to be of {rounding.frequency(before)}, and are now taken to be "
            f"of {rounding.frequency(now)}. For another frequency, calibrate from new scans."
        )
    ]


def stored_standards(earlier: StoredCalibration) -> Sequence[Standard]:
    standards = []
    for number, each in enumerate(earlier.scans, 1):
        label, scan = f"the sheet's scan {number}", storage.scan_of(each)
        kind = next((known for known in KINDS if known == each.kind), None)
        if scan is None or kind is None:
            raise InputError(f"{label} cannot be read; repair it, or calibrate again with `force`")
        standards.append(
            Standard(kind, label, checked_scan(label, scan), each.offset, each.rho, each.file)
        )
    return standards
