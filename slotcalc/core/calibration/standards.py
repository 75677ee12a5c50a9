"""The scans of a calibration, checked against their labels before anything is fitted."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from slotcalc.core.calibration.line_model import Frame
from slotcalc.core.checks import InputError, error_context
from slotcalc.core.readings.observations import Scan
from slotcalc.core.readings.scan_fit import ScanFit, fit_scan, peak_level
from slotcalc.core.readings.tolerances import rho_from_power_ratio

# A short's least level over its highest is below this, or its VSWR would read under 7.
_SHALLOWEST_NULL = 0.02
# The most that a slot end, a probe and a source together make of a perfect match.
_MOST_RIPPLE = 0.25
# The most by which a slot end may move an offset short's minimum, in radians.
MOST_SHIFT = 0.5
_WAVELENGTHS_AGREE = 0.005


class Standard(NamedTuple):
    """`size` is a short's offset behind the load's plane in metres, or a match's largest |ρ|."""

    kind: Literal["short", "offset-short", "match"]
    label: str
    size: float
    scan: Scan
    file: str | None = None


def can_show_the_slot_end(standards: Sequence[Standard]) -> bool:
    """A short at the load's plane stays a short through any lossless end."""
    return any(each.kind != "short" for each in standards)


def wavelength_of(fit: ScanFit) -> tuple[float, float]:
    """A scan's own guide wavelength, and its relative tolerance; infinite if it shows no wave."""
    if fit.minima is None:
        return 2 * fit.half_wave, math.inf
    return 2 * fit.half_wave, float(fit.minima.tolerances.sum() / np.ptp(fit.minima.positions))


def first_look(standards: Sequence[Standard], direction: float, zero: float) -> tuple[Frame, float]:
    """The frame, and the phase of the short's minima in it. The short comes first."""
    fits: list[ScanFit] = []
    standards = [s._replace(scan=Scan(s.scan.positions, s.scan.levels - zero)) for s in standards]
    for standard in standards:
        with error_context(standard.label):
            fit = fit_scan(standard.scan, 2, fits[0].half_wave if fits else None)
            _check_kind(standard, fit)
            fits.append(fit)
            _check_against_the_short(standard, fit, fits[0], direction)
    positions = np.concatenate([standard.scan.positions for standard in standards])
    low, high = np.quantile(positions, [0.005, 0.995]).tolist()
    level = (
        float(np.max(abs(fits[0].curve.levels))) / 4 * np.sign(peak_level(standards[0].scan.levels))
    )
    frame = Frame(
        2 * fits[0].half_wave, direction, (low + high) / 2, (high - low) / 2, float(level)
    )
    plane = 4 * np.pi * direction * (_middle_minimum(fits[0]) - frame.centre) / frame.wavelength
    return frame, plane


def _middle_minimum(fit: ScanFit) -> float:
    minima = fit.positions_of_minima()
    if not minima:
        raise InputError("too little travel: it contains no minimum")
    return minima[len(minima) // 2]


def _check_kind(standard: Standard, fit: ScanFit) -> None:
    if standard.kind == "match":
        shown = rho_from_power_ratio(fit.ratio.high)
        if shown > standard.size + _MOST_RIPPLE:
            raise InputError(f"it shows a reflection of {shown:.2f}, so it cannot be of this match")
    elif fit.minima is None:
        raise InputError("it shows no standing wave, so it cannot be of a short")
    elif fit.ratio.low > _SHALLOWEST_NULL or fit.ratio.value > 4 * _SHALLOWEST_NULL:
        raise InputError(
            f"its least level is {fit.ratio.value:.0%} of its highest, too much for a short; "
            "if the detector has an offset, give `zero`"
        )


def _check_against_the_short(
    standard: Standard, fit: ScanFit, short: ScanFit, direction: float
) -> None:
    (wavelength, tolerance), (expected, its_tolerance) = wavelength_of(fit), wavelength_of(short)
    if fit.travel < expected / 2:
        raise InputError(
            f"too little travel: it covers {fit.travel / expected:.2f} wavelengths, "
            "not the 0.5 needed"
        )
    if peak_level(fit.scan.levels) * peak_level(short.scan.levels) < 0:
        raise InputError("its levels and the short's have opposite signs")
    # A match's faint ripple may be the coupling's own.
    allowed = 0.05 if standard.kind == "match" else _WAVELENGTHS_AGREE
    is_clear = standard.kind != "match" or fit.ratio.high < 0.95
    if is_clear and abs(wavelength / expected - 1) > tolerance + its_tolerance + allowed:
        raise InputError(
            f"its guide wavelength is {wavelength * 1e3:.4g} mm, but the short's is "
            f"{expected * 1e3:.4g} mm; it is of another frequency, or in another unit"
        )
    if standard.kind != "match" and fit is not short:
        moved = direction * (_middle_minimum(fit) - _middle_minimum(short)) / (expected / 2)
        if (
            abs(math.remainder(moved - standard.size / (expected / 2), 1)) * 2 * math.pi
            > MOST_SHIFT
        ):
            advice = (
                "it is not at the first short's plane"
                if standard.kind == "short"
                else "check the offset and `scale`"
            )
            raise InputError(
                f"its minima show an offset of {moved % 1 * expected * 500:.3g} mm, give or take "
                f"half wavelengths, not {standard.size * 1e3:.4g} mm; {advice}"
            )
