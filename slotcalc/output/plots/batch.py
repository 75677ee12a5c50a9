"""The figure of `slotcalc batch`: each row's size, and a Smith chart where there are phases."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from slotcalc.core.checks import InputError
from slotcalc.output.plots import smith_chart, smith_grid
from slotcalc.output.plots.figures import COLOURS
from slotcalc.output.points import Points

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_FEW = 60


def draw_batch(figure: Figure, points: Points, limit: float | None) -> None:
    if not points:
        raise InputError("there is no good row to plot")
    phased = [(each, each.load) for each in points if each.load is not None]
    figure.set_size_inches(11 if phased else 6.4, 5 if phased else 4.4)
    _draw_sizes(figure.add_subplot(1, 2 if phased else 1, 1), points, limit)
    if phased:
        chart = figure.add_subplot(1, 2, 2)
        smith_grid.draw_chart(chart)
        for at, (point, place) in enumerate(phased):
            smith_chart.draw_load(chart, point.rho, point.phase, None if at else "Load", place)
            if len(phased) <= 12:
                chart.annotate(
                    str(point.number), (place.real, place.imag), (5, 5), textcoords="offset points"
                )
        chart.set_title("The loads, by row")


def _draw_sizes(axes: Axes, points: Points, limit: float | None) -> None:
    frequencies = {each.frequency for each in points}
    by_frequency = None not in frequencies and len(frequencies) > 1
    rows = [
        ((each.frequency or 0) / 1e9 if by_frequency else each.number, *vars(each.rho).values())
        for each in points
    ]
    x, value, low, high = np.transpose(sorted(rows))
    if len(points) <= _FEW:
        axes.vlines(x, low, high, color=COLOURS[0], linewidth=4, alpha=0.5, label="Limits")
        axes.plot(x, value, "_", markersize=10, color=COLOURS[1], label="Value")
    else:
        axes.fill_between(x, low, high, color=COLOURS[0], alpha=0.35, linewidth=0, label="Limits")
        axes.plot(x, value, color=COLOURS[1], linewidth=1, label="Value")
    if limit is not None:
        axes.axhline(limit, color="0.2", linewidth=0.9, linestyle="--", label="Pass limit")
    if not by_frequency:
        axes.locator_params(axis="x", integer=True)
    axes.set(xlabel="Frequency, GHz" if by_frequency else "Row", ylabel="Reflection |ρ|")
    axes.set_ylim(bottom=0)
    axes.grid()
    axes.set_axisbelow(True)
    axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=3, frameon=False)
