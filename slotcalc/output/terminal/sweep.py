"""The rows and the screen of `slotcalc sweep`."""

from __future__ import annotations

from collections.abc import Sequence
from string import ascii_uppercase
from typing import Any, NamedTuple

import numpy as np

from slotcalc.core import rounding
from slotcalc.core.conversions import Range
from slotcalc.core.instrument import Instrument
from slotcalc.core.results import Bounds
from slotcalc.core.rows import Rows, result_columns
from slotcalc.inputs.values.sweep_axis import SweepAxis, swept_quantity

LABELS = {
    "rho_l": "|ρ_L|", "vswr_l": "Load VSWR", "rho_g": "|ρ_G|", "vswr_g": "Source VSWR",
    "delta_tau": "|Δτ|", "delta_c": "|Δc|", "rho_p": "|ρ_P|", "rho_s": "|ρ_S|", "frequency": "GHz",
}  # fmt: skip


class Curve(NamedTuple):
    """One instrument under one model, at every point of the sweep."""

    line: Instrument
    model: str
    rho_g: Any
    bounds: Bounds[Any]

    @property
    def label(self) -> str:
        return f"{self.line.name}, model {self.model}"


def shown_values(axis: SweepAxis) -> list[float]:
    """In the unit of `LABELS`."""
    return [value / 1e9 for value in axis.values] if axis.over == "frequency" else axis.values


def held_fixed(axis: SweepAxis, curve: Curve) -> str:
    values = {"rho_g": curve.rho_g, "rho_l": curve.bounds.rho_l}
    values.pop(swept_quantity(axis.over), None)
    return ", ".join(f"{LABELS[key]} = {rounding.given(each[0])}" for key, each in values.items())


def sweep_rows(axis: SweepAxis, curve: Curve, signed: bool) -> Rows:
    count = len(axis.values)
    columns = {
        "instrument": [curve.line.id] * count,
        "model": [curve.model] * count,
        "frequency_hz" if axis.over == "frequency" else axis.over: np.array(axis.values),
        "rho_g": curve.rho_g,
        "rho_l": curve.bounds.rho_l,
        **result_columns(curve.bounds, signed),
    }
    return Rows(list(columns), list(columns.values()))


def show_sweep(axis: SweepAxis, curves: Sequence[Curve], notes: Sequence[str]) -> None:
    from slotcalc.output.terminal.chart import show_chart
    from slotcalc.output.terminal.screen import Screen

    screen, values = Screen(), shown_values(axis)
    against = "frequency" if axis.over == "frequency" else LABELS[axis.over]
    screen.say(f"Worst-case error |δρ_L| against {against}", "bold")
    errors = [curve.bounds.max_error.tolist() for curve in curves]
    columns = [[rounding.significant(value, 4) for value in values]]
    columns += ([rounding.bound(error, trim=False) for error in each] for each in errors)
    if len(curves) == 1:
        screen.say(f"{curves[0].label}, {held_fixed(axis, curves[0])}")
        marks, header = [""], ["|δρ_L|", "VSWR low", "VSWR high"]
        spans = map(Range, *(each.tolist() for each in vars(curves[0].bounds.vswr).values()))
        _, lows, highs = zip(*map(rounding.outward, spans), strict=True)
        columns += list(lows), list(highs)
    else:
        screen.say(held_fixed(axis, curves[0]))
        marks = header = [ascii_uppercase[at % 26] for at in range(len(curves))]
        screen.table(None, zip(marks, (curve.label for curve in curves), strict=True), "ll")
    screen.say()
    screen.table([LABELS[axis.over], *header], zip(*columns, strict=True), "r" * len(columns))
    screen.say()
    show_chart(screen, values, list(zip(marks, errors, strict=True)), LABELS[axis.over], axis.log)
    screen.notes(notes)
