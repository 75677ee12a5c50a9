"""The guide wavelength for lengths that are given in wavelengths, if the readings have one."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from slotcalc.api.measure.scans import Scans
from slotcalc.api.settings.bench import GUIDES, Settings
from slotcalc.api.settings.wavelengths import (
    NEEDS_WAVELENGTH,
    has_wavelengths,
    in_metres,
    lengths_in,
)
from slotcalc.core.checks import InputError, error_context
from slotcalc.core.conversions import Wavelengths
from slotcalc.core.readings.observations import Readings
from slotcalc.core.readings.reduction import reduce_readings
from slotcalc.core.results.measurement import Measurement


class InMetres(NamedTuple):
    """`is_nominal` says that every length was in wavelengths, and 1 m stands for one."""

    settings: Settings
    scans: Scans
    is_nominal: bool = False


def all_in_metres(settings: Settings, scans: Scans, corrects: bool) -> InMetres:
    if not (has_wavelengths(settings) or any(each.in_wavelengths for each in scans.every)):
        return InMetres(settings, scans)
    if wavelength := _known_wavelength(settings, scans, corrects):
        return InMetres(in_metres(settings, wavelength), scans.in_metres(wavelength))
    has_metres = any(each and not isinstance(each, Wavelengths) for each in lengths_in(settings))
    if has_metres or not all(each.in_wavelengths for each in scans.every):
        raise InputError(NEEDS_WAVELENGTH)
    nominal = in_metres(settings, 1.0).with_values(wavelength=1.0, **dict.fromkeys(GUIDES))
    return InMetres(nominal, scans.in_metres(1.0), is_nominal=True)


def _known_wavelength(settings: Settings, scans: Scans, corrects: bool) -> float | None:
    """From the source that the reduction will itself prefer."""
    given = settings.unwatched()
    if given.is_given("wavelength"):
        return settings.wavelength
    if corrects and len(given.sheet.calibrations) == 1:
        return given.sheet.calibrations[0].wavelength
    spaced = {
        key: positions
        for key in ("short_minima", "load_minima", "load_maxima")
        if len(positions := getattr(given, key) or ()) > 1
        and not any(isinstance(each, Wavelengths) for each in positions)
    }
    scanned = [each.scan for each in scans.every if not each.in_wavelengths]
    if scanned or spaced:
        own = Readings(law=given.law or 2).with_values(
            **({"scan": scanned[0]} if scanned else spaced)
        )
        if found := reduce_readings(own).wavelength:
            return found.value
    if given.frequency and given.waveguide() and (guide := settings.waveguide()):
        with error_context("`frequency`"):
            return guide.wavelength(settings.frequency or 0.0)
    return None


def without_metres(result: Measurement) -> Measurement:
    """For a nominal wavelength, whose lengths say nothing of the bench."""
    return replace(
        result,
        guide_wavelength_m=None,
        guide_wavelength_range_m=None,
        load_minima_m=None,
        short_minima_m=None,
        scans={name: replace(each, in_wavelengths=True) for name, each in result.scans.items()},
    )
