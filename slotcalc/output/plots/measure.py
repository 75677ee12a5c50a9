"""The figure of `slotcalc measure`: a Smith chart, and each scan with its fit."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from slotcalc.core.conversions import METRES, LengthUnit
from slotcalc.core.elementwise import FloatArray
from slotcalc.core.results.measurement import FittedScan, Measurement
from slotcalc.output.labels import describe_impedance, describe_vswr
from slotcalc.output.plain import visible
from slotcalc.output.plots.figures import COLOURS
from slotcalc.output.plots.smith_chart import draw_smith_chart

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# Three decibels.
_BELOW_THE_LOWEST = 0.5


def draw_measurement(figure: Figure, result: Measurement, unit: LengthUnit) -> None:
    panels = bool(result.rho) + bool(result.scans)
    figure.set_size_inches(5.8 * panels, max(6.2, 2.2 * len(result.scans)))
    grid = figure.add_gridspec(max(len(result.scans), 1), panels)
    if result.rho and result.vswr:
        axes = figure.add_subplot(grid[:, 0])
        draw_smith_chart(axes, result, result.rho)
        title = "; ".join(filter(None, [describe_vswr(result.vswr), describe_impedance(result)]))
        name = visible(result.instrument.name)[:50] if result.instrument else ""
        if result.coverage:
            name = f"{name or 'Corrected'}, limits for {100 * result.coverage:g} %"
        name = name or "Line's error left out"
        verdict = f": {result.verdict}" if result.verdict else ""
        axes.set_title(f"{title}\n{name}{verdict}", parse_math=False)
    for row, name in enumerate(sorted(result.scans)):
        axes = figure.add_subplot(grid[row, -1])
        draw_scan(axes, result.scans[name], unit)
        axes.set_title(f"Scan of the {name}", loc="left")
        axes.legend(
            loc="lower right", bbox_to_anchor=(1, 1), ncols=4, frameon=False, fontsize=8,
            columnspacing=1, handletextpad=0.3,
        )  # fmt: skip


def draw_scan(axes: Axes, scan: FittedScan, unit: LengthUnit) -> None:
    per_unit, crowded = 1 if scan.in_wavelengths else METRES[unit], scan.levels.size > 200
    positions, levels, curve = scan.positions / per_unit, scan.levels, scan.curve_levels
    if scan.in_decibels:
        levels, curve = _in_decibels(levels, scan.levels), _in_decibels(curve, scan.levels)
    axes.plot(
        positions, levels, ".", color=COLOURS[0], alpha=0.3 if crowded else 1, label="Readings"
    )
    axes.plot(scan.curve_positions / per_unit, curve, color=COLOURS[1], label="Fit")
    if scan.left_out.any():
        axes.plot(positions[scan.left_out], levels[scan.left_out], "kx", label="Left out")
    for at, minimum in enumerate(scan.minima):
        label = None if at else "Minima"
        axes.axvline(minimum / per_unit, color="0.4", linewidth=0.8, linestyle=":", label=label)
    axes.set_xlabel(f"Position, {'wavelengths' if scan.in_wavelengths else unit}")
    axes.set_ylabel("Level, dB" if scan.in_decibels else "Detector level")
    axes.grid()


def _in_decibels(levels: FloatArray, readings: FloatArray) -> FloatArray:
    """A null may have no bottom, so it is drawn to a little below the lowest reading."""
    floor = readings[readings > 0].min(initial=abs(readings).max()) * _BELOW_THE_LOWEST
    return np.asarray(10 * np.log10(np.maximum(levels, floor)))
