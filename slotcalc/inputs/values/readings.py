"""Checks that a measurement's readings are possible, and make sense together."""

from __future__ import annotations

from collections.abc import Callable, Collection
from typing import TypeVar

import numpy as np

from slotcalc.core.checks import InputError, error_context, finite
from slotcalc.core.conversions import Wavelengths
from slotcalc.core.elementwise import FloatArray
from slotcalc.core.model.standard_guides import BROAD_WALLS
from slotcalc.core.readings.observations import SCALES, Conditions, Readings, Scan
from slotcalc.inputs.values.lengths import stated_length
from slotcalc.inputs.values.numbers import quoted
from slotcalc.inputs.values.quantities import checked_vswr
from slotcalc.inputs.values.suggest import loosely, suggestion

MAX_MINIMA = 1000
MAX_SCAN_POINTS = 100_000
MAX_METRES = 1e4
NEEDS_LAW = "detector levels need `law`: 1 for a linear detector, 2 for square law"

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
    "adapter_loss": (0.0, 10.0, "from 0 to 10 dB: the loss one way, as a positive number"),
    "limit": (0.0, 1.0, "a reflection from 0 to 1"),
}
# Single lengths and lists of them, which may be in metres or in wavelengths.
LENGTHS = ("width", "position_tolerance", "distance")
POSITIONS = ("load_minima", "load_maxima", "short_minima", "flanks")
_METHODS = {
    "vswr": "`vswr`", "swr_db": "`swr_db`", "maximum": "`maximum` with `minimum`",
    "width": "`width`", "scan": "`scan`",
}  # fmt: skip
# Each of these gives the size of the reflection.
SIZES = (*_METHODS, "flanks")
_EXCLUSIVE = (
    ("scan", "load_minima", "load_maxima"),
    ("short_scan", "short_minima"),
    ("guide", "broad_wall", "velocity_factor"),
    ("width", "flanks"),
)

AnyConditions = TypeVar("AnyConditions", bound=Conditions)


def checked_values(values: AnyConditions) -> AnyConditions:
    """Each value on its own. A tolerance that is text must wait until the law is known."""
    given = values.given()
    for rivals in _EXCLUSIVE:
        if len(clash := [key for key in rivals if key in given]) > 1:
            raise InputError(f"give `{clash[0]}` or `{clash[1]}`, not both")
    if isinstance(given.get("law_tolerance"), str):
        del given["law_tolerance"]
    changed: dict[str, object] = {
        key: checked_number(key, value) for key, value in given.items() if key in (*_LIMITS, "vswr")
    }
    changed |= {key: _positions(key, given[key]) for key in POSITIONS if key in given}
    if "guide" in given:
        changed["guide"] = _standard_name(given["guide"])
    if given.get("scale") not in (None, *SCALES):
        raise InputError(f"`scale` must be one of {', '.join(SCALES)}")
    return values.restated(**changed)


def checked(readings: Readings, calibrated: bool = False) -> Readings:
    """The values together. A calibration supplies the detector's law, the scale and the short."""
    readings = _with_flanks_as_width(readings)
    given = readings.unwatched()
    _check_size(given, set(given.given()), calibrated)
    if not calibrated:
        _check_positions(given.scale, set(given.given()))
    return readings


def _with_flanks_as_width(readings: Readings) -> Readings:
    """The minimum lies midway between its flanks, which serves if a phase is asked for."""
    if readings.flanks is None:
        return readings
    if len(readings.flanks) != 2:
        raise InputError("`flanks` takes two positions, one on each side of a minimum")
    first, second = readings.flanks
    if readings.is_given("scale") and not readings.is_given("load_minima", "load_maxima"):
        readings = readings.with_values(load_minima=((first + second) / 2,))
    return readings.with_values(flanks=None, width=abs(second - first))


def _standard_name(guide: object) -> str:
    by_loose_name = {loosely(name): name for name in BROAD_WALLS}
    name = loosely(str(guide)).replace("wr0", "wr")
    if name not in by_loose_name:
        advice = suggestion(name, BROAD_WALLS)
        advice = advice if advice.endswith("?") else "Give one such as WR90, WG16 or R100."
        raise InputError(f"`guide`: unknown guide {quoted(guide)}. {advice}")
    return by_loose_name[name]


def checked_number(key: str, value: object) -> float:
    if isinstance(value, Wavelengths) and key not in LENGTHS:
        raise InputError(f"`{key}` cannot be given in wavelengths")
    number = (stated_length if key in LENGTHS else finite)(f"`{key}`", value)
    if key == "vswr":
        with error_context("`vswr`"):
            return checked_vswr(number)
    lowest, highest, wanted = _LIMITS[key]
    if not lowest <= number <= highest:
        raise InputError(f"`{key}` must be {wanted}")
    return number


def _positions(key: str, values: object) -> tuple[float, ...]:
    positions = _numbers(f"`{key}`", values, MAX_MINIMA, MAX_METRES, stated_length)
    if len({round(position, 9) for position in positions}) < len(positions):
        raise InputError(f"`{key}` has the same position twice; give each once")
    return positions


def _numbers(
    argument: str,
    values: object,
    most: int,
    largest: float,
    as_number: Callable[[str, object], float] = finite,
) -> tuple[float, ...]:
    if (
        not isinstance(values, Collection)
        or isinstance(values, str)
        or getattr(values, "ndim", 1) == 0
    ):
        raise InputError(f"{argument} must be a sequence of numbers")
    if not 0 < len(values) <= most:
        raise InputError(f"{argument} must have from 1 to {most:,} numbers")
    numbers = tuple(as_number(argument, value) for value in values)
    if max(map(abs, numbers)) > largest:
        raise InputError(f"{argument} has a number too large to be a reading; check its unit")
    return numbers


def _column(argument: str, values: object, largest: float) -> FloatArray:
    """An array of floats that is plainly in range is not checked number by number."""
    is_floats = type(values) is np.ndarray and values.dtype == float
    array = np.array(values) if is_floats else np.empty(0)
    if array.ndim == 1 and 0 < array.size <= MAX_SCAN_POINTS and abs(array).max() <= largest:
        return array
    return np.array(_numbers(argument, values, MAX_SCAN_POINTS, largest), float)


def checked_scan(argument: str, pair: object) -> Scan:
    if not isinstance(pair, Collection) or getattr(pair, "ndim", 1) == 0 or len(pair) != 2:
        raise InputError(f"{argument} must be a file, or a pair: positions and levels")
    positions, levels = pair
    scan = Scan(_column(argument, positions, MAX_METRES), _column(argument, levels, 1e100))
    if scan.positions.size != scan.levels.size:
        raise InputError(f"{argument} must have as many levels as positions")
    return scan


def _check_size(readings: Readings, given: set[str], calibrated: bool) -> None:
    methods = [argument for key, argument in _METHODS.items() if key in given]
    choices = ", ".join(_METHODS.values())
    if len(methods) > 1:
        raise InputError(
            f"{methods[0]} and {methods[1]} are two ways to give the same reading; give only one"
        )
    if not methods and "limit" in given:
        raise InputError(f"a verdict needs the size of the reflection; give one of {choices}")
    has_guide = given & {"guide", "broad_wall", "velocity_factor"}
    gives_wavelength = has_guide and given & {"frequency", "wavelength"}
    if not (methods or gives_wavelength or given & {*POSITIONS, "short_scan"}):
        raise InputError(f"no readings were given; give one of {choices}, or `load_minima`")
    if "law" not in given and given & {"maximum", "scan", "short_scan"} and not calibrated:
        raise InputError(NEEDS_LAW)
    check_law_tolerance(readings)
    if readings.maximum is not None and readings.minimum is not None:
        # A calibration knows the detector's zero, which a null may cross.
        is_null = calibrated and abs(readings.minimum) < abs(readings.maximum) / 10
        _check_levels(readings.maximum, 0.0 if is_null else readings.minimum)


def check_law_tolerance(readings: Readings) -> None:
    given = readings.unwatched()
    if (given.law_tolerance or 0) >= (given.law or 1):
        raise InputError("`law_tolerance` must be less than the law")


def _check_levels(maximum: float, minimum: float) -> None:
    if min(maximum, minimum) < 0 < max(maximum, minimum):
        raise InputError(
            "`maximum` and `minimum` have opposite signs; check `zero`, or write dB after each"
        )
    if abs(minimum) > abs(maximum):
        hint = ", or for levels in dB write dB after each" if minimum < 0 else ""
        raise InputError(f"the minimum is above the maximum in size; swap the two{hint}")
    if maximum == 0:
        raise InputError("`maximum` is 0, so the detector shows no signal")


def _check_positions(scale: str | None, given: set[str]) -> None:
    if not given & set(_METHODS):
        return
    load = given & {"load_minima", "load_maxima", "scan"}
    short = given & {"short_minima", "short_scan"}
    if scale is None and load and short:
        raise InputError(
            "the phase needs `scale`, the way that the scale rises: toward-load or "
            "toward-source; the wrong choice reverses the sign of the phase"
        )
    if scale and scale != "from-load" and not short:
        raise InputError(f"`scale={scale!r}` needs a reference: `short_minima` or `short_scan`")
