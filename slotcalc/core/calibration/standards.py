"""The scans of a calibration, checked against their labels before anything is fitted."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from slotcalc.core.calibration.line_model import Frame
from slotcalc.core.calibration.stated import Stated
from slotcalc.core.checks import InputError, error_context
from slotcalc.core.readings.observations import Scan
from slotcalc.core.readings.scan_fit import ScanFit, fit_scan, peak_level
from slotcalc.core.readings.scan_stops import MIN_POSITIONS
from slotcalc.core.readings.tolerances import rho_from_power_ratio

# A short's least level over its highest is below this, or its VSWR would read under 7.
# In much noise, its lower limit is below this and its estimate below the second.
SHALLOWEST_NULL, _SHALLOWEST_NOISY_NULL = 0.02, 0.08
# The most that a slot end, a probe and a source together make of a perfect match.
_MOST_RIPPLE = 0.25
# The most by which a slot end may move an offset short's minimum, in radians.
_MOST_SHIFT = 0.5
# A first look only catches a scan of another frequency. These are the differences of wavelength
# that it lets pass, beyond the scans' own tolerances: for any standard, and more for a match.
_STANDARDS_AGREE, _RIPPLE_AGREES = 0.005, 0.045
# A reflection below this may be a ripple of the coupling, and says nothing of the wavelength.
FAINT_RIPPLE = 0.02
# The travel lies between these quantiles of the positions, so that a slip does not set it.
_TRAVEL = 0.005, 0.995
# In wavelengths. A peak is a quarter from its null, but so round that it may be read nearer.
_NULL_TO_PEAK = 0.18
# In wavelengths. Over less, the coupling's polynomials would run wild on a load's longer scan.
_LEAST_HALF_TRAVEL = 0.24
# Below this part of the peak's voltage, a small error of the zero or the null spoils a logarithm.
_CLEAR_OF_THE_NULL = 0.15
_FOR_A_TABLE = "; with `wavelength`, a scan from a null to the next peak is enough"

Kind = Literal["short", "offset-short", "match"]
KINDS: tuple[Kind, ...] = ("short", "offset-short", "match")


class Standard(NamedTuple):
    """`offset` is a short's, behind the load's plane in metres. `rho` is a match's largest |ρ|."""

    kind: Kind
    label: str
    scan: Scan
    offset: float = 0.0
    rho: float = 0.0
    file: str | None = None


class _Wave(NamedTuple):
    """What a first look finds in one scan. `tolerance` is the wavelength's, as a part of it."""

    wavelength: float
    tolerance: float
    minimum: float
    peak: float
    travel: float = math.inf


def can_show_the_slot_end(standards: Sequence[Standard]) -> bool:
    """A short at the load's plane stays a short through any lossless end."""
    return any(each.kind != "short" for each in standards)


def is_a_table_of_the_law(frame: Frame) -> bool:
    """Whether the scans go only from a null to a peak, which cannot show the probe."""
    return frame.half_travel < _LEAST_HALF_TRAVEL * frame.wavelength * (1 + 1e-6)


def textbook_law(short: Scan, frame: Frame, plane: float, zero: float) -> float:
    """The slope of ln(level) against ln|sin βd|, where d is the distance from a null."""
    phase = frame.radians_per_metre * frame.direction * (short.positions - frame.centre) - plane
    voltages, levels = abs(np.sin(phase / 2)), (short.levels - zero) / frame.level
    clear = (voltages > _CLEAR_OF_THE_NULL) & (levels > 0)
    if np.unique(voltages[clear]).size < 2:
        raise InputError("too few levels lie between the short's null and its peak")
    return float(np.polyfit(np.log(voltages[clear]), np.log(levels[clear]), 1)[0])


def wavelength_of(fit: ScanFit) -> tuple[float, float]:
    """A scan's own guide wavelength, and its relative tolerance; infinite if it shows no wave."""
    if fit.minima is None:
        return 2 * fit.half_wave, math.inf
    return 2 * fit.half_wave, float(fit.minima.tolerances.sum() / np.ptp(fit.minima.positions))


def first_look(
    standards: Sequence[Standard], direction: float, stated: Stated
) -> tuple[Frame, float]:
    """The frame, and the phase of the short's minima in it. The short comes first."""
    zero, short = stated.zero or 0.0, None
    for standard in standards:
        scan = Scan(standard.scan.positions, standard.scan.levels - zero)
        with error_context(standard.label):
            known = short.wavelength if short else stated.wavelength
            if standard.kind == "short" and known and _is_null_to_peak(scan, known, stated):
                wave = _null_to_peak(scan, known)
            else:
                wave = _fitted_wave(standard, _plain_fit(scan, known), stated)
            short = short or wave
            _check_against_the_short(standard, wave, short, direction)
    assert short
    positions = np.concatenate([standard.scan.positions for standard in standards])
    low, high = np.quantile(positions, _TRAVEL).tolist()
    half_travel = max((high - low) / 2, _LEAST_HALF_TRAVEL * short.wavelength)
    # A short doubles the incident voltage.
    frame = Frame(short.wavelength, direction, (low + high) / 2, half_travel, short.peak / 4)
    return frame, frame.radians_per_metre * direction * (short.minimum - frame.centre)


def _is_null_to_peak(scan: Scan, wavelength: float, stated: Stated) -> bool:
    """Such a scan cannot show its own wavelength, so it needs a stated one."""
    return stated.wavelength is not None and float(np.ptp(scan.positions)) < wavelength / 2


def _null_to_peak(scan: Scan, wavelength: float) -> _Wave:
    """The table with which a teaching lab finds its detector's law."""
    if np.unique(scan.positions).size < MIN_POSITIONS:
        raise InputError(f"a fit needs levels at {MIN_POSITIONS} different positions or more")
    polarity = math.copysign(1, peak_level(scan.levels))
    levels = polarity * scan.levels
    null, peak = scan.positions[[levels.argmin(), levels.argmax()]]
    if abs(peak - null) < _NULL_TO_PEAK * wavelength:
        raise InputError("too little travel: scan from a null to the next peak, or further")
    _check_depth(levels.min() / levels.max(), levels.min() / levels.max())
    return _Wave(wavelength, math.inf, float(null), polarity * float(levels.max()))


def _plain_fit(scan: Scan, wavelength: float | None) -> ScanFit:
    try:
        return fit_scan(scan, 2, wavelength and wavelength / 2)
    except InputError as problem:
        raise InputError(f"{problem}{'' if wavelength else _FOR_A_TABLE}") from None


def _fitted_wave(standard: Standard, fit: ScanFit, stated: Stated) -> _Wave:
    wavelength, tolerance = wavelength_of(fit)
    peak = math.copysign(float(np.max(abs(fit.curve.levels))), peak_level(fit.scan.levels))
    if standard.kind == "match":
        shown = rho_from_power_ratio(fit.ratio.high)
        if shown > standard.rho + _MOST_RIPPLE:
            raise InputError(f"it shows a reflection of {shown:.2f}, so it cannot be of this match")
        # A match's faint ripple may be the coupling's own.
        tolerance += _RIPPLE_AGREES if shown > FAINT_RIPPLE else math.inf
        return _Wave(wavelength, tolerance, math.nan, peak, fit.travel)
    if fit.minima is None:
        hint = "" if stated.wavelength else _FOR_A_TABLE
        raise InputError(f"it shows no standing wave, so it cannot be of a short{hint}")
    _check_depth(fit.ratio.value, fit.ratio.low)
    if not (minima := fit.positions_of_minima()):
        raise InputError("too little travel: it contains no minimum")
    return _Wave(wavelength, tolerance, minima[len(minima) // 2], peak, fit.travel)


def _check_depth(ratio: float, least_ratio: float) -> None:
    if least_ratio > SHALLOWEST_NULL or ratio > _SHALLOWEST_NOISY_NULL:
        raise InputError(
            f"its lowest level is {ratio:.0%} of its highest, which is too much for a short; if "
            "the detector has an offset, give `zero`. If there is a lossy adapter, calibrate "
            "without it"
        )


def _check_against_the_short(
    standard: Standard, wave: _Wave, short: _Wave, direction: float
) -> None:
    half_wave = short.wavelength / 2
    if wave.travel < half_wave:
        hint = _FOR_A_TABLE * (wave is short)
        raise InputError(
            f"too little travel: it covers {wave.travel / short.wavelength:.2f} wavelengths, but "
            f"it must cover 0.5 or more{hint}"
        )
    if wave.peak * short.peak < 0:
        raise InputError("its levels and the short's have opposite signs")
    allowed = wave.tolerance + short.tolerance + _STANDARDS_AGREE
    if abs(wave.wavelength / short.wavelength - 1) > allowed:
        raise InputError(
            f"its guide wavelength is {wave.wavelength * 1e3:.4g} mm, but the short's is "
            f"{short.wavelength * 1e3:.4g} mm; it is of another frequency, or in another unit"
        )
    if standard.kind == "match":
        return
    moved = direction * (wave.minimum - short.minimum) / half_wave
    if abs(math.remainder(moved - standard.offset / half_wave, 1)) * 2 * math.pi > _MOST_SHIFT:
        advice = (
            "it is not at the first short's plane"
            if standard.kind == "short"
            else "check the offset and `scale`"
        )
        raise InputError(
            f"its minima show an offset of {moved % 1 * half_wave * 1e3:.3g} mm, apart from whole "
            f"half wavelengths, and not {standard.offset * 1e3:.4g} mm; {advice}"
        )
