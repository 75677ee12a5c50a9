"""Bench readings reduced as if the line were perfect: a size, a phase and a wavelength."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from slotcalc.core.checks import InputError, blame
from slotcalc.core.conversions import Range, rho_from_vswr
from slotcalc.core.model import waveguide
from slotcalc.core.readings import minima
from slotcalc.core.readings.minima import Minima, Ruler
from slotcalc.core.readings.noted import (
    TWICE_THE_POWER_DB,
    Readings,
    Tolerances,
    rho_from_power_ratio,
    rho_from_swr_db,
    rho_from_width,
)
from slotcalc.core.readings.scan_fit import ScanFit, fit_scan


@dataclass(frozen=True)
class Reduction:
    """None stands for what the readings do not give. `phase` is in radians.

    `fits` and `patterns` are keyed by "load" and "short". `disagreement` is that of `Ruler`.
    """

    readings: Readings
    rho: float | None
    tolerances: Tolerances
    phase: Range[float] | None
    wavelength: float | None
    frequency: float | None
    fits: dict[str, ScanFit]
    patterns: dict[str, Minima]
    disagreement: float


def reduce_readings(readings: Readings) -> Reduction:
    """`readings` must have been checked."""
    guide = readings.broad_wall, readings.velocity_factor or 1.0
    has_guide = bool(readings.broad_wall or readings.velocity_factor)
    expected = readings.wavelength
    if expected is None and has_guide and readings.frequency:
        with blame("--frequency"):
            expected = waveguide.wavelength_of(readings.frequency, *guide)
    fits, patterns = _patterns(readings, expected and expected / 2)
    spaced = any(pattern.numbers[-1] > 0 for pattern in patterns.values())
    fixed = readings.wavelength if spaced else expected
    ruler = Ruler(list(patterns.values()), fixed) if patterns and (spaced or fixed) else None
    wavelength = 2 * ruler.half_wave if ruler else expected
    rho, tolerances = _size(readings, fits, wavelength, ruler.relative_tolerance if ruler else 0.0)
    if wavelength is None and (rho is None or readings.distance):
        raise _no_wavelength("--distance" if readings.distance else "one minimum alone")
    return Reduction(
        readings=readings,
        rho=rho,
        tolerances=tolerances,
        phase=None if rho is None else _phase(readings.scale, patterns, ruler),
        wavelength=wavelength,
        frequency=waveguide.frequency_of(wavelength, *guide) if wavelength and has_guide else None,
        fits=fits,
        patterns=patterns,
        disagreement=ruler.disagreement() if ruler else 0.0,
    )


def _no_wavelength(needing: str) -> InputError:
    return InputError(f"{needing} needs the guide wavelength; give --wavelength, or two minima")


def _patterns(
    readings: Readings, known: float | None
) -> tuple[dict[str, ScanFit], dict[str, Minima]]:
    """Each scan's fit, and the minima of the load and the short. `known` is half a wavelength."""
    typed = {"short": readings.short_minima, "load": readings.load_minima}
    gap = minima.smallest_gap(*(each for each in typed.values() if each))
    tolerance = readings.position_tolerance or 0.0
    fits, patterns = {}, {}
    for name, option, scan in (
        ("short", "--short-scan", readings.short_scan),
        ("load", "--scan", readings.scan),
    ):
        if scan and readings.law:
            with blame(option):
                fits[name] = fit = fit_scan(
                    scan.less(readings.zero or 0.0), readings.law, known or gap
                )
                if fit.minima is None and name == "short":
                    raise InputError("it shows no standing wave, so it cannot be of a short")
            if fit.minima:
                patterns[name] = fit.minima._replace(tolerances=fit.minima.tolerances + tolerance)
                known = known or fit.half_wave
    for name, positions in typed.items():
        if positions:
            with blame(f"--{name}-minima"):
                if gap and not known:
                    minima.check_gaps(positions, gap)
                patterns[name] = minima.numbered(positions, known or gap, tolerance)
    return fits, patterns


def _size(
    readings: Readings, fits: dict[str, ScanFit], wavelength: float | None, stretch: float
) -> tuple[float | None, Tolerances]:
    """The indicated |ρ|. `stretch` is the wavelength's relative tolerance."""
    # With no law stated, a linear detector is the one that a tolerance hurts most.
    law = readings.law or 1.0
    tolerances = Tolerances(readings.meter_db or 0.0, (readings.law_tolerance or 0.0) / law)
    if readings.vswr is not None:
        return rho_from_vswr(readings.vswr), tolerances
    if readings.swr_db is not None:
        return rho_from_swr_db(readings.swr_db), tolerances
    if readings.maximum is not None and readings.minimum is not None:
        zero = readings.zero or 0.0
        depth = abs((readings.minimum - zero) / (readings.maximum - zero))
        return rho_from_power_ratio(depth ** (2 / law)), tolerances
    if readings.width is not None:
        if wavelength is None:
            raise _no_wavelength("--width")
        level = readings.level_db or TWICE_THE_POWER_DB
        if readings.width > wavelength / 2 * (1 + 1e-12):
            raise InputError(
                f"--width is {readings.width / wavelength:.3g} wavelengths, but a minimum is "
                "at most half a wavelength wide; check the units"
            )
        position = 2 * (readings.position_tolerance or 0.0) / wavelength, stretch
        rho = rho_from_width(readings.width / wavelength, level)
        return rho, replace(tolerances, position=position, level_db=level)
    if "load" in fits:
        ratio = fits["load"].ratio
        fit = ratio.high - ratio.value, ratio.value - ratio.low if ratio.low else math.inf
        return rho_from_power_ratio(ratio.value), replace(tolerances, fit=fit)
    return None, tolerances


def _phase(
    scale: str | None, patterns: dict[str, Minima], ruler: Ruler | None
) -> Range[float] | None:
    if scale is None:
        return None
    if "load" not in patterns:
        return Range(math.nan, -math.pi, math.pi)
    if ruler is None:
        raise _no_wavelength("the phase")
    toward_source = -1 if scale == "toward-load" else 1
    return ruler.phase([toward_source if name == "load" else -toward_source for name in patterns])
