"""The words of a measurement, which its screen and its plot share."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from slotcalc.core import rounding
from slotcalc.core.conversions import METRES, LengthUnit, Range
from slotcalc.core.results.measurement import Measurement, has_impedance
from slotcalc.core.rounding import has_limits

if TYPE_CHECKING:
    from slotcalc.core.results.calibration import StandardScan


def describe_vswr(vswr: Range[float]) -> str:
    value, low, high = rounding.outward(vswr)
    if not has_limits(vswr):
        return f"VSWR {value}"
    if math.isinf(vswr.value):
        return f"VSWR at least {low}"
    limits = f"at least {low}" if math.isinf(vswr.high) else f"from {low} to {high}"
    return f"VSWR {value}, {limits}"


def shows_ohms(result: Measurement) -> bool:
    """A hollow guide has no one impedance in ohms, unless the user names one."""
    return "z0" in result.readings or not result.in_waveguide


def describe_impedance(result: Measurement) -> str | None:
    if not result.phase_deg:
        return None
    in_ohms = shows_ohms(result)
    real, imaginary = (
        (result.resistance_ohm, result.reactance_ohm) if in_ohms else (result.z_real, result.z_imag)
    )
    if real is None or imaginary is None or not has_impedance(result):
        is_exact = not any(span and has_limits(span) for span in (result.rho, result.phase_deg))
        return "an open circuit" if is_exact else "undetermined, near an open circuit"
    first, second = rounding.outward(real)[0], rounding.outward(imaginary)[0]
    number = f"{first} {'-' if second[0] == '-' else '+'} j{second.lstrip('-')}"
    return f"{number} Ω" if in_ohms else f"z = {number}"


def standard_label(standard: StandardScan, unit: LengthUnit) -> str:
    if standard.rho is not None:
        return f"Match, within {rounding.given(standard.rho)}"
    offset = rounding.given((standard.offset_m or 0) / METRES[unit])
    return "Short" if standard.kind == "short" else f"Short, {offset} {unit} behind"
