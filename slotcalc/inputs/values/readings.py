"""Checks that a measurement's readings are possible, and make sense together."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from slotcalc.core.checks import InputError, blame, finite
from slotcalc.core.readings.noted import SCALES, Readings, Scan
from slotcalc.core.sheet import option_for
from slotcalc.inputs.values.quantities import checked_vswr

MAX_MINIMA = 1000
MAX_SCAN_POINTS = 100_000
MAX_METRES = 1e4

_LENGTH = (1e-9, MAX_METRES, "a length above 0, up to 10 km")
_SLACK = (0.0, MAX_METRES, "a length from 0 to 10 km")
_LIMITS = {
    "swr_db": (0.0, 300.0, "from 0 to 300; give the maximum's level less the minimum's"),
    "law": (0.25, 8.0, "from 0.25 to 8: 1 for a linear detector, 2 for square law"),
    "width": _LENGTH,
    "level_db": (0.001, 100.0, "a level above the minimum, up to 100 dB"),
    "wavelength": _LENGTH,
    "broad_wall": _LENGTH,
    "velocity_factor": (0.001, 1.0, "above 0 and at most 1"),
    "frequency": (1e-3, 1e15, "a positive frequency"),
    "z0": (1e-6, 1e9, "a positive number of ohms"),
    "meter_db": (0.0, 100.0, "from 0 to 100"),
    "law_tolerance": (0.0, 8.0, "0 or more, and less than the law"),
    "position_tolerance": _SLACK,
    "distance": _SLACK,
    "limit": (0.0, 1.0, "a reflection from 0 to 1"),
}
_METHODS = {
    "vswr": "--vswr", "swr_db": "--swr-db", "maximum": "--max with --min", "width": "--width",
    "scan": "--scan",
}  # fmt: skip
_EXCLUSIVE = (
    ("scan", "load_minima"),
    ("short_scan", "short_minima"),
    ("broad_wall", "velocity_factor"),
)


def checked(readings: Readings, has_instrument: bool) -> Readings:
    given = {key: _value(key, value) for key, value in vars(readings).items() if value is not None}
    readings = replace(Readings(), **given)
    _check_size(readings, set(given))
    _check_positions(readings.scale, set(given))
    for key in ("limit", "distance"):
        if key in given and not has_instrument:
            what = "a verdict" if key == "limit" else "--distance"
            raise InputError(f"{what} needs the line's figures; give --instrument")
    return readings


def _value(key: str, value: Any) -> Any:
    option = option_for(key)
    if key == "scale":
        if value not in SCALES:
            raise InputError(f"--scale must be one of {', '.join(SCALES)}")
        return value
    if key.endswith("minima"):
        positions = _numbers(option, value, MAX_MINIMA, MAX_METRES)
        if len({round(position, 9) for position in positions}) < len(positions):
            raise InputError(f"{option} has the same position twice; give each minimum once")
        return positions
    if key.endswith("scan"):
        return _scan(option, value)
    value = finite(option, value)
    if key == "vswr":
        with blame(option):
            return checked_vswr(value)
    if key in _LIMITS and not _LIMITS[key][0] <= value <= _LIMITS[key][1]:
        raise InputError(f"{option} must be {_LIMITS[key][2]}")
    return value


def _numbers(option: str, values: Any, most: int, largest: float) -> tuple[float, ...]:
    try:
        count = len(values)
    except TypeError:
        raise InputError(f"{option} must be a sequence of numbers") from None
    if not 0 < count <= most:
        raise InputError(f"{option} must have from 1 to {most:,} numbers")
    numbers = tuple(finite(option, value) for value in values)
    if max(map(abs, numbers)) > largest:
        raise InputError(f"{option} has a number too large to be a reading; check it and its unit")
    return numbers


def _scan(option: str, value: Any) -> Scan:
    try:
        positions, levels = value
    except (TypeError, ValueError):
        raise InputError(f"{option} must be a pair: positions and levels") from None
    positions = _numbers(option, positions, MAX_SCAN_POINTS, MAX_METRES)
    levels = _numbers(option, levels, MAX_SCAN_POINTS, 1e100)
    if len(positions) != len(levels):
        raise InputError(f"{option} must have as many levels as positions")
    return Scan(positions, levels)


def _check_size(readings: Readings, given: set[str]) -> None:
    if ("maximum" in given) != ("minimum" in given):
        raise InputError("give --max and --min together")
    methods = [option for key, option in _METHODS.items() if key in given]
    choices = ", ".join(_METHODS.values())
    if len(methods) > 1:
        raise InputError(f"{methods[0]} and {methods[1]} are two methods at once; give one")
    if not methods and "limit" in given:
        raise InputError(f"a verdict needs the size of the reflection; give one of {choices}")
    if not methods and not given & {"load_minima", "short_minima", "short_scan"}:
        raise InputError(f"there is nothing to reduce; give one of {choices}, or --load-minima")
    if "law" not in given and given & {"maximum", "scan", "short_scan"}:
        raise InputError("detector levels need --law: 1 for a linear detector, 2 for square law")
    if "zero" in given and not given & {"maximum", "scan", "short_scan"}:
        raise InputError("--zero belongs to detector levels: a scan, or --max with --min")
    if "level_db" in given and "width" not in given:
        raise InputError("--level-db belongs to --width; for a ratio in dB, give --swr-db")
    if (readings.law_tolerance or 0) >= (readings.law or 1):
        raise InputError("--law-tolerance must be less than the law")
    if readings.maximum is not None and readings.minimum is not None:
        zero = readings.zero or 0.0
        _check_levels(readings.maximum - zero, readings.minimum - zero)


def _check_levels(maximum: float, minimum: float) -> None:
    if min(maximum, minimum) < 0 < max(maximum, minimum):
        raise InputError(
            "--max and --min have opposite signs; zero the meter, or for levels in dB give --swr-db"
        )
    if abs(minimum) > abs(maximum):
        hint = ", or for levels in dB give their difference as --swr-db" if minimum < 0 else ""
        raise InputError(f"the minimum is above the maximum in size; swap --min and --max{hint}")
    if maximum == 0:
        raise InputError("--max is 0, so the detector shows no signal")


def _check_positions(scale: str | None, given: set[str]) -> None:
    for first, second in _EXCLUSIVE:
        if first in given and second in given:
            raise InputError(f"give {option_for(first)} or {option_for(second)}, not both")
    if not given & set(_METHODS):
        return
    load, short = given & {"load_minima", "scan"}, given & {"short_minima", "short_scan"}
    if scale is None and load and short:
        raise InputError(
            "the phase needs --scale toward-load or toward-source, the way that the scale rises; "
            "the wrong one gives the conjugate"
        )
    if scale and not load:
        raise InputError("--scale is for the phase, which needs --load-minima or --scan")
    if scale and scale != "from-load" and not short:
        raise InputError(f"--scale {scale} needs a reference: --short-minima or --short-scan")
