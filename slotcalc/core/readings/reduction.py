"""Bench readings reduced as if the line were perfect: a size, a phase and a wavelength."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from slotcalc.core.checks import InputError, error_context
from slotcalc.core.conversions import Range, rho_from_vswr, vswr_from_rho
from slotcalc.core.readings import minima
from slotcalc.core.readings.minima import Minima, MinimaFit
from slotcalc.core.readings.observations import Readings
from slotcalc.core.readings.tolerances import (
    TWICE_THE_POWER_DB,
    RatioTolerance,
    Tolerances,
    WidthTolerance,
    rho_from_power_ratio,
    rho_from_swr_db,
    rho_from_width,
)
from slotcalc.core.records import record

if TYPE_CHECKING:
    from slotcalc.core.readings.scan_fit import ScanFit

_SIZES = ("vswr", "swr_db", "maximum", "width", "scan")
# A width of exactly half a wavelength must not be refused for a rounding of its units.
_ROUNDING = 1e-12
# A wavelength that misses a scan's own by this part would miscount the minima in a gap of three.
_MISCOUNTS = 1 / 6


@record
class Reduction:
    """None stands for what the readings do not give. `phase` is in radians.

    `fits` and `patterns` are keyed by "load" and "short". `disagreement` and `ruled_out_by` are
    those of `MinimaFit`. `by_frequency` is the wavelength that the frequency gives, if one was
    stated too.
    """

    readings: Readings
    rho: float | None
    tolerances: Tolerances
    phase: Range[float] | None
    wavelength: Range[float] | None
    frequency: Range[float] | None
    fits: dict[str, ScanFit]
    patterns: dict[str, Minima]
    disagreement: float
    ruled_out_by: float | None
    by_frequency: float | None

    @property
    def may_be_longer_by(self) -> int:
        """If a stated wavelength skips minima evenly, the true one may be so many times longer."""
        return _step(self.patterns, self.fits) if self.readings.is_given("wavelength") else 1

    def may_be_as_high_as(self, rho: float) -> float:
        """A wavelength that is n times longer raises the VSWR from a width by at most n times."""
        if self.may_be_longer_by == 1 or not self.readings.is_given("width") or rho >= 1:
            return rho
        return rho_from_vswr(self.may_be_longer_by * vswr_from_rho(rho))


def reduce_readings(readings: Readings) -> Reduction:
    """`readings` must have been checked."""
    expected = readings.wavelength
    if expected is None and readings.frequency and (guide := readings.waveguide()):
        with error_context("`frequency`"):
            expected = guide.wavelength(readings.frequency)
    fits, patterns = _patterns(readings, expected and expected / 2)
    spaced = any(pattern.numbers[-1] > 0 for pattern in patterns.values())
    fixed = readings.wavelength if spaced else expected
    minima_fit = (
        MinimaFit(list(patterns.values()), fixed) if patterns and (spaced or fixed) else None
    )
    by_frequency = _by_frequency(readings)
    miss = abs(by_frequency / expected - 1) if by_frequency and expected else 0.0
    rival = by_frequency if miss > minima.SPACING_AGREES else None
    if rival and any(fit.minima and fit.would_be_too_short(rival) for fit in fits.values()):
        raise InputError(
            "`frequency` does not agree with `wavelength`, and a scan is too short to decide; "
            "check them, or scan half a wavelength or more"
        )
    if rival and minima_fit and _step(patterns, fits) == 1 and minima_fit.excludes(rival):
        rival = None
    ends = [each for each in (expected, rival) if each]
    wavelength = Range(expected, min(ends), max(ends)) if expected else None
    if minima_fit:
        if rival:
            minima_fit.cover(rival)
        wavelength = minima_fit.wavelength()
    rho, tolerances = _size(readings, fits, wavelength, minima_fit, rival)
    if wavelength is None and (rho is None or readings.distance):
        raise _no_wavelength("`distance`" if readings.distance else "one minimum alone")
    guide = readings.waveguide() if wavelength else None
    return Reduction(
        readings=readings,
        rho=rho,
        tolerances=tolerances,
        phase=None if rho is None else _phase(readings, patterns, minima_fit),
        wavelength=wavelength,
        frequency=guide.frequency_range(wavelength) if wavelength and guide else None,
        fits=fits,
        patterns=patterns,
        disagreement=minima_fit.disagreement() if minima_fit else 0.0,
        ruled_out_by=minima_fit.ruled_out_by if minima_fit else None,
        by_frequency=by_frequency,
    )


def _step(patterns: dict[str, Minima], fits: dict[str, ScanFit]) -> int:
    """The half wavelengths from one minimum to the next that was seen. A scan shows every one."""
    return 1 if patterns.keys() & fits.keys() else minima.common_step(patterns.values())


def _by_frequency(readings: Readings) -> float | None:
    if readings.wavelength and readings.frequency and (guide := readings.waveguide()):
        # A frequency below the cut-off has no wavelength, and only gets the warning.
        with suppress(InputError):
            return guide.wavelength(readings.frequency)
    return None


def _no_wavelength(needing: str) -> InputError:
    return InputError(f"{needing} needs the guide wavelength; give `wavelength`, or two minima")


def _patterns(
    readings: Readings, known: float | None
) -> tuple[dict[str, ScanFit], dict[str, Minima]]:
    """Each scan's fit, and the minima of the load and the short. `known` is half a wavelength."""
    arguments = {"short_minima": "short", "load_minima": "load", "load_maxima": "load"}
    # One position alone has no spacing, and serves only the phase.
    least = 1 if readings.is_given("scale") and readings.is_given(*_SIZES) else 2
    counts = {key: len(getattr(readings.unwatched(), key) or ()) for key in arguments}
    typed = {key: getattr(readings, key) for key in arguments if counts[key] >= least}
    gap = minima.smallest_gap(*typed.values())
    fits, patterns = {}, {}
    for name, argument, scan in (
        ("short", "`short_scan`", readings.short_scan),
        ("load", "`scan`", readings.scan),
    ):
        if scan and readings.law:
            from slotcalc.core.readings.scan_fit import fit_scan

            with error_context(argument):
                fits[name] = fit = fit_scan(scan, readings.law, known or gap)
                if fit.minima is None and name == "short":
                    raise InputError("it shows no standing wave, so it cannot be of a short")
            if fit.minima:
                tolerances = fit.minima.tolerances + (readings.position_tolerance or 0.0)
                patterns[name] = fit.minima._replace(tolerances=tolerances)
                if not known or abs(fit.half_wave / known - 1) > _MISCOUNTS:
                    known = fit.half_wave
    for argument, positions in typed.items():
        with error_context(f"`{argument}`"):
            if gap and not known:
                minima.check_gaps(positions, gap)
            tolerance = readings.position_tolerance or 0.0
            patterns[arguments[argument]] = minima.numbered(positions, known or gap, tolerance)
    return fits, patterns


def _size(
    readings: Readings,
    fits: dict[str, ScanFit],
    wavelength: Range[float] | None,
    minima_fit: MinimaFit | None,
    rival: float | None,
) -> tuple[float | None, Tolerances]:
    """The indicated |ρ|. `rival` is a wavelength that the frequency gives."""
    if not readings.is_given(*_SIZES):
        return None, Tolerances()
    tolerances = Tolerances.of_meter(readings)
    if readings.vswr is not None:
        return rho_from_vswr(readings.vswr), tolerances
    if readings.swr_db is not None:
        return rho_from_swr_db(readings.swr_db), tolerances
    if readings.maximum is not None and readings.minimum is not None:
        depth = abs(readings.minimum / readings.maximum)
        return rho_from_power_ratio(depth ** (2 / (readings.law or 1.0))), tolerances
    if readings.width is not None:
        if wavelength is None:
            raise _no_wavelength("`width`")
        level, length = readings.level_db or TWICE_THE_POWER_DB, wavelength.value
        doubt = minima.doubt_of(length, rival or length)
        doubt = minima_fit.relative_tolerance if minima_fit else doubt
        other = rival or (minima_fit and minima_fit.ruled_out_by)
        if other and minima.is_far_off(doubt):
            raise InputError(
                f"{'`frequency` gives' if rival else 'the minima give'} {other / length:.2g} times "
                "`wavelength`, and `width` needs the right one; check it and the units, or leave "
                "it out"
            )
        if readings.width > length / 2 * (1 + _ROUNDING):
            raise InputError(
                f"`width` is {readings.width / length:.3g} wavelengths, but a minimum is "
                "at most half a wavelength wide; check the units"
            )
        ends = wavelength.low / length, wavelength.high / length
        position = WidthTolerance(2 * (readings.position_tolerance or 0.0) / length, *ends)
        rho = rho_from_width(readings.width / length, level)
        return rho, replace(tolerances, position=position, level_db=level)
    ratio = fits["load"].ratio
    fall = ratio.value - ratio.low if ratio.low else math.inf
    fit = RatioTolerance(ratio.high - ratio.value, fall)
    return rho_from_power_ratio(ratio.value), replace(tolerances, fit=fit)


def _phase(
    readings: Readings, patterns: dict[str, Minima], minima_fit: MinimaFit | None
) -> Range[float] | None:
    if readings.scale is None:
        return None
    if "load" not in patterns:
        return Range(math.nan, -math.pi, math.pi)
    if minima_fit is None:
        raise _no_wavelength("the phase")
    toward_source = -1 if readings.scale == "toward-load" else 1
    signs = [toward_source if name == "load" else -toward_source for name in patterns]
    phase = minima_fit.phase(signs)
    if readings.load_maxima is None:
        return phase
    # A maximum lies half a turn of round-trip phase from a minimum.
    half_turn = math.pi if phase.value <= 0 else -math.pi
    return Range(phase.value + half_turn, phase.low + half_turn, phase.high + half_turn)
