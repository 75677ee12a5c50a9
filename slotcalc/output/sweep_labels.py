"""The words of a sweep, which its screen and its plot share."""

from __future__ import annotations

from slotcalc.core import rounding
from slotcalc.core.results.sweep import Curve, Sweep, swept_quantity

SWEPT = {
    "rho_l": "|ρ_L|", "vswr_l": "Load VSWR", "rho_g": "|ρ_G|", "vswr_g": "Source VSWR",
    "delta_tau": "|Δτ|", "delta_c": "|Δc|", "rho_p": "|ρ_P|", "rho_s": "|ρ_S|", "frequency": "GHz",
}  # fmt: skip


def curve_label(curve: Curve) -> str:
    return f"{curve.instrument.name}, model {curve.model}"


def error_label(sweep: Sweep) -> str:
    """The limits of a corrected load are statistical, and no worst case."""
    is_corrected = any(curve.model == "corrected" for curve in sweep.curves)
    return "Limit of the error |δρ_L|" if is_corrected else "Worst-case error |δρ_L|"


def shown_values(sweep: Sweep) -> list[float]:
    """In the unit of `SWEPT`."""
    return [value / 1e9 if sweep.over == "frequency" else value for value in sweep.values.tolist()]


def held_fixed(sweep: Sweep) -> str:
    """A corrected curve has the source that was fitted, so a stated one is shown before that."""
    first = min(sweep.curves, key=lambda curve: curve.model == "corrected")
    values = {"rho_g": first.rho_g, "rho_l": first.rho_l}
    values.pop(swept_quantity(sweep.over), None)
    if first.model == "corrected":
        return "the calibration's source"
    return ", ".join(f"{SWEPT[key]} = {rounding.given(each[0])}" for key, each in values.items())
