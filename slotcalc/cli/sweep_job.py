"""The work of `slotcalc sweep`: one curve for each sheet and model."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from slotcalc.cli.setup import Setup
from slotcalc.core.conversions import rho_from_vswr
from slotcalc.core.instrument import FIGURES
from slotcalc.core.limits.models import error_bounds
from slotcalc.core.results import Bounds
from slotcalc.core.sheet import Sheet
from slotcalc.inputs.values.sweep_axis import SweepAxis, swept_quantity
from slotcalc.output.terminal.sweep import Curve


def on_sheets(swept: str, sheets: Sequence[Sheet]) -> list[float]:
    if swept == "frequency":
        return [sheet.bands[-1].up_to_hz for sheet in sheets if sheet.bands]
    layers = [each for s in sheets for each in (s.figures, *(band.figures for band in s.bands))]
    return [figures[swept] for figures in layers if swept in figures]


def curve_of(axis: SweepAxis, setup: Setup, sheet: Sheet, model: str) -> Curve:
    values: Any = np.array(axis.values)
    line = setup.line(sheet)
    sizes = {"rho_l": setup.rho_l or 0.0, "rho_g": setup.rho_g or 0.0}
    if axis.over in FIGURES:
        line = replace(line, **{axis.over: values})
    elif axis.over != "frequency":
        rho = rho_from_vswr(values) if axis.over.startswith("vswr") else values
        sizes[swept_quantity(axis.over)] = rho
    rho_l, rho_g = (np.full(values.shape, sizes[key]) for key in ("rho_l", "rho_g"))
    if axis.over != "frequency":
        return Curve(line, model, rho_g, error_bounds(model, line, rho_l, rho_g))
    lines = [sheet.instrument(hertz, setup.overrides) for hertz in axis.values]
    found = {each: error_bounds(model, each, sizes["rho_l"], sizes["rho_g"]) for each in set(lines)}
    low, high = np.transpose([(found[each].error_low, found[each].error_high) for each in lines])
    worst = replace(line, **{key: max(getattr(each, key) for each in found) for key in FIGURES})
    return Curve(worst, model, rho_g, Bounds(rho_l, low, high))
