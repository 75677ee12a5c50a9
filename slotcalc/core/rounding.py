"""Every printed number is rounded here. Limits round outward, so print never narrows them."""

from __future__ import annotations

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal

from slotcalc.core.conversions import METRES, LengthUnit, Range

UP, DOWN, NEAREST = ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN
_MAX_DECIMALS = 12


def decimals_for(size: float, digits: int) -> int:
    """Decimal places that show `size` to so many significant digits."""
    if size == 0 or not math.isfinite(size):
        return digits
    return min(digits - 1 - Decimal(f"{size:.9e}").adjusted(), _MAX_DECIMALS)


def supported_decimals(size: float, noise: float) -> int:
    """Places down to the last whose unit exceeds `noise`, but at least one digit of `size`."""
    return max(decimals_for(noise, 1) - 1, decimals_for(size, 1)) if noise else _MAX_DECIMALS


def fixed(value: float, decimals: int, way: str = NEAREST, *, trim: bool = False) -> str:
    """`value` to so many places. Digits past the thirteenth are float noise, and never count.

    >>> fixed(0.1 + 0.2, 2, UP), fixed(0.30001, 2, UP), fixed(-0.001, 2, DOWN)
    ('0.30', '0.31', '-0.01')
    """
    if not math.isfinite(value):
        return "n/a" if math.isnan(value) else "∞" if value > 0 else "-∞"
    number = Decimal(f"{value:.12e}")
    if abs(value) >= 1e9:
        return f"{Context(prec=3, rounding=way).create_decimal(number):e}"
    rounded = number.quantize(Decimal(1).scaleb(-decimals), way)
    if rounded == 0:
        return "0" if trim or value == 0 else f"{abs(rounded):f}"
    return f"{rounded.normalize() if trim else rounded:f}"


def significant(value: float, digits: int, way: str = NEAREST) -> str:
    return fixed(value, decimals_for(value, digits), way, trim=True)


def given(value: float) -> str:
    """An input, shown back."""
    return significant(value, 6)


def bound(error: float, *, trim: bool = True) -> str:
    """An error limit, rounded away from 0. In a column it keeps its last zeros."""
    return fixed(error, decimals_for(error, 4), UP if error > 0 else DOWN, trim=trim)


def signed(number: str) -> str:
    return number if number.startswith("-") or number == "0" else "+" + number


def vswr(value: float, way: str = NEAREST) -> str:
    """A VSWR with two digits or more of its excess over 1."""
    decimals = max(decimals_for(value - 1, 2), decimals_for(value, 4))
    return fixed(value, decimals, way, trim=True)


def percent(fraction: float, way: str = NEAREST) -> str:
    return significant(100 * fraction, 3, way) + " %"


def share(fraction: float) -> str:
    return "n/a" if math.isnan(fraction) else fixed(100 * fraction, 0) + " %"


def has_limits(span: Range[float]) -> bool:
    """Ends that differ from the value only by a float's rounding are no limits."""
    return not math.isclose(span.low, span.high, rel_tol=1e-9, abs_tol=1e-12)


def outward(span: Range[float], noise: float = 0.0) -> tuple[str, str, str]:
    """(value, low, high), with the places that show the limits' distance to two digits.

    `noise` is how uncertain the limits themselves are, as a part of that distance.

    >>> outward(Range(1.5, 1.48812, 1.51197))
    ('1.500', '1.488', '1.512')
    """
    sides = [abs(end - span.value) for end in (span.low, span.high)]
    sides = [side for side in sides if max(1e-12, 1e-6 * abs(span.value)) < side < math.inf]
    if not sides:
        near = [end for end in (span.value, span.low, span.high) if math.isfinite(end)]
        decimals = decimals_for(near[0] if near else 1, 4 if math.isfinite(span.value) else 3)
    else:
        # A limit that sits almost on the value must not stretch the others' digits.
        floor = min(max(sides), abs(span.value) or math.inf) / 10
        decimals = decimals_for(max(min(sides), floor), 2)
        decimals = min(decimals, supported_decimals(sum(sides), noise * sum(sides)))
    decimals = max(decimals, 0)
    return (
        fixed(span.value, decimals),
        fixed(span.low, decimals, DOWN),
        fixed(span.high, decimals, UP),
    )


def frequency(hertz: float, digits: int = 6) -> str:
    scale, unit = (1e9, "GHz") if hertz >= 1e9 else (1e6, "MHz")
    return f"{significant(hertz / scale, digits)} {unit}"


def length(metres: float, unit: LengthUnit, digits: int = 4) -> str:
    return f"{significant(metres / METRES[unit], digits)} {unit}"
