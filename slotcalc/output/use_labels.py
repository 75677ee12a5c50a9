"""Words that the screens and the plots of `match` and `permittivity` share."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable
from typing import TYPE_CHECKING

from slotcalc.core import rounding
from slotcalc.core.conversions import LengthUnit, Range

if TYPE_CHECKING:
    from slotcalc.core.results.load import Load
    from slotcalc.core.results.match import Design

KIND_NAMES = {
    "screw": "screw", "shorted-stub": "shorted stub", "open-stub": "open stub",
    "quarter-wave": "quarter wave",
}  # fmt: skip


def describe_load(load: Load) -> str:
    size, angle = abs(load.reflection), math.degrees(cmath.phase(load.reflection))
    # A load near a full reflection needs more digits, as far as its limits can support them.
    decimals = min(max(3, rounding.decimals_for(1 - load.rho.low, 2)), 6)
    limits = "its limits" if load.has_limits else "no limits"
    if load.coverage:
        limits = f"limits for {rounding.percent(load.coverage)}"
    return f"{rounding.fixed(size, decimals)} at {rounding.fixed(angle, 1)}°, with {limits}"


def describe_line(load: Load, unit: LengthUnit) -> str:
    """Empty if its wavelength is not known."""
    if not load.guide_wavelength_m:
        return ""
    frequency = f", at {rounding.frequency(load.frequency_hz, 4)}" if load.frequency_hz else ""
    return f"Guide wavelength {rounding.length(load.guide_wavelength_m, unit)}{frequency}"


def describe_design(design: Design, unit: LengthUnit) -> str:
    def shown(metres: float | None, wavelengths: float) -> str:
        return (
            f"{rounding.fixed(wavelengths, 4)} λ"
            if metres is None
            else rounding.length(metres, unit)
        )

    def both(texts: Iterable[str]) -> str:
        return " and ".join(texts)

    parts, name = design.elements, KIND_NAMES[design.kind]
    name = name.capitalize() + "s" * (len(parts) > 1)
    if impedance := parts[0].impedance:
        name += f" of z = {rounding.significant(impedance, 4)},"
    elif design.kind.endswith("stub"):
        name += f" of {both(shown(each.length_m, each.length_wavelengths or 0) for each in parts)},"
    places = both(shown(each.distance_m, each.distance_wavelengths) for each in parts)
    return f"{name} at {places} from the load"


def worst_vswr(design: Design) -> str:
    """An exact design leaves a rounding over 1, which must not be rounded up."""
    return rounding.fixed(
        round(design.worst_vswr, 9), rounding.decimals_for(design.worst_vswr, 4), rounding.UP
    )


def permittivity_cells(span: Range[float]) -> tuple[str, str, str]:
    """Limits that only the rounding of typed loads has made are not shown."""
    if span.high - span.low < 1e-4 * span.value:
        return rounding.fixed(span.value, rounding.decimals_for(span.value, 4)), "", ""
    return rounding.outward(span)


def highest_loss(loss: Range[float]) -> str:
    return rounding.significant(loss.high, 2, rounding.UP)


def describe_material(permittivity: Range[float], loss: Range[float]) -> tuple[str, str]:
    value, low, high = permittivity_cells(permittivity)
    real = f"ε′ {value}, from {low} to {high}" if low else f"ε′ {value}"
    if loss.low == 0:
        return real, f"tan δ at most {highest_loss(loss)}"
    return real, "tan δ {}, from {} to {}".format(*rounding.outward(loss))
