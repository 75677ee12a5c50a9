"""A short that is given beside a calibration."""

from __future__ import annotations

import math
from typing import NamedTuple

from slotcalc.api.measure import calibration_choice as choice
from slotcalc.api.measure.calibration_choice import NotCorrectable, OwnWavelength
from slotcalc.core import rounding
from slotcalc.core.calibration.fitted_line import COVERAGE_FACTOR, FittedLine
from slotcalc.core.calibration.plane import marked_by_minima, marked_by_scan
from slotcalc.core.calibration.standards import wavelength_of
from slotcalc.core.checks import InputError, error_context
from slotcalc.core.notes import WarningNote
from slotcalc.core.readings.minima import numbered
from slotcalc.core.readings.observations import Readings
from slotcalc.core.readings.scan_fit import fit_scan
from slotcalc.core.sheet import StoredCalibration


class FreshShort(NamedTuple):
    """The line with its plane marked anew, and the wavelength that the short shows.

    `loss` is that of its echo, in nepers, as far as its scan suggests one.
    """

    fitted: FittedLine
    wavelength: list[OwnWavelength]
    remarks: list[str]
    loss: float = 0.0
    has_moved: bool = False


def with_fresh_short(
    readings: Readings, stored: StoredCalibration, fitted: FittedLine
) -> FreshShort:
    size = 1.0
    half_wave = fitted.best.wavelength.item() / 2
    if readings.short_scan is not None:
        with error_context("`short_scan`"):
            plain = fit_scan(readings.short_scan, 2, half_wave)
            if plain.minima is None:
                raise InputError("it shows no standing wave, so it cannot be of a short")
        own = [OwnWavelength(*wavelength_of(plain))]
        choice.turn_of_the_phase(readings, stored, fitted, own)
        if (found := marked_by_scan(fitted, readings.short_scan, plain)) is None:
            raise NotCorrectable(
                "after correction, `short_scan` does not look like a short; the probe, the "
                "source, the gain or the adapter may have been changed"
            )
        marked, size = found
    elif readings.short_minima is not None:
        with error_context("`short_minima`"):
            typed = tuple(readings.short_minima)
            own = choice.of_typed_minima(
                numbered(typed, half_wave, readings.position_tolerance or 0), fitted
            )
        marked = marked_by_minima(fitted, typed)
    else:
        return FreshShort(fitted, [], [])
    moved = abs(marked.frame.centre - fitted.frame.centre)
    note = (
        f"The short marks the load's plane, {rounding.significant(moved * 1e3, 2)} mm from where "
        "the calibration has it, apart from whole half wavelengths."
    )
    by_chance = COVERAGE_FACTOR * math.hypot(fitted.deviation("plane"), marked.deviation("plane"))
    if has_moved := fitted.frame.radians_per_metre * moved > by_chance:
        note = WarningNote(f"{note} Check that the same short was used, at the load's plane.")
    return FreshShort(marked, own, [note], -math.log(size), has_moved)
