"""The figure of `slotcalc measure`: a Smith chart, and each scan with its fit."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from slotcalc.core.readings.scan_fit import ScanFit
from slotcalc.core.results import Measurement
from slotcalc.inputs.values.lengths import METRES
from slotcalc.output.plain import visible
from slotcalc.output.plots.figures import COLOURS
from slotcalc.output.plots.smith_chart import draw_smith_chart
from slotcalc.output.terminal.measure import describe_impedance, describe_vswr

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def draw_measurement(
    figure: Figure, result: Measurement, fits: Mapping[str, ScanFit], unit: str
) -> None:
    panels = bool(result.rho) + bool(fits)
    figure.set_size_inches(5.8 * panels, 6.2)
    grid = figure.add_gridspec(max(len(fits), 1), panels)
    if result.rho and result.vswr:
        axes = figure.add_subplot(grid[:, 0])
        draw_smith_chart(axes, result, result.rho)
        title = describe_vswr(result.vswr)
        if result.phase_deg and result.resistance_ohm and result.reactance_ohm:
            title += f"; {describe_impedance(result.resistance_ohm, result.reactance_ohm)}"
        line = (
            visible(result.instrument.name)[:50] if result.instrument else "Line's error left out"
        )
        axes.set_title(
            f"{title}\n{line}" + (f": {result.verdict}" if result.verdict else ""), parse_math=False
        )
    for row, name in enumerate(sorted(fits)):
        _draw_scan(figure.add_subplot(grid[row, -1]), name, fits[name], unit)


def _draw_scan(axes: Axes, name: str, fit: ScanFit, unit: str) -> None:
    positions, levels = np.divide(fit.scan.positions, METRES[unit]), fit.scan.levels
    crowded = len(levels) > 200
    axes.plot(
        positions, levels, ".", color=COLOURS[0], alpha=0.3 if crowded else 1, label="Readings",
        rasterized=len(levels) > 5000,
    )  # fmt: skip
    if fit.wild.any():
        axes.plot(positions[fit.wild], np.asarray(levels)[fit.wild], "kx", label="Left out")
    axes.plot(np.asarray(fit.curve[0]) / METRES[unit], fit.curve[1], color=COLOURS[1], label="Fit")
    for at, minimum in enumerate(fit.positions_of_minima()):
        label = None if at else "Minima"
        axes.axvline(minimum / METRES[unit], color="0.4", linewidth=0.8, linestyle=":", label=label)
    axes.set(xlabel=f"Position, {unit}", ylabel="Detector level")
    axes.set_title(f"Scan of the {name}", loc="left")
    axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=4, frameon=False, fontsize=8)
    axes.grid()
