"""The figure of `slotcalc match`: the construction of each design on a Smith chart."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from slotcalc.core import rounding
from slotcalc.core.conversions import LengthUnit
from slotcalc.core.elementwise import ComplexArray
from slotcalc.core.results.load import Load
from slotcalc.core.results.match import Design, Element, Match
from slotcalc.output import use_labels
from slotcalc.output.plots import smith_grid
from slotcalc.output.plots.figures import COLOURS
from slotcalc.output.plots.smith_chart import draw_region
from slotcalc.output.plots.smith_grid import CIRCLE, SCALE_RADIUS, trace

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# An arc shorter than this, in |ρ|, has no room for an arrow.
_LEAST_FOR_AN_ARROW = 0.08
# In |ρ|, the room that the box of one reading of the scale takes.
_BOX_WIDTH, _BOX_HEIGHT = 0.2, 0.1
_UNIT_CONDUCTANCE = (CIRCLE - 1) / 2


def draw_match(figure: Figure, result: Match, unit: LengthUnit) -> None:
    count = len(result.designs)
    figure.set_size_inches(6.2 * count, 7.4)
    for number, design in enumerate(result.designs, 1):
        axes = figure.add_subplot(1, count, number)
        _draw_design(axes, design, result.load)
        what, worst = use_labels.describe_design(design, unit), use_labels.worst_vswr(design)
        size = 9 if len(design.elements) > 1 else 11
        axes.set_title(f"{what}\nVSWR at most {worst}", fontsize=size)


def _draw_design(axes: Axes, design: Design, load: Load) -> None:
    """A shunt is drawn on the grid of admittance, and a quarter wave on that of impedance."""
    is_shunt = design.kind != "quarter-wave"
    smith_grid.draw_chart(axes, admittance=is_shunt)
    smith_grid.draw_wavelength_scale(axes)
    if load.has_limits:
        draw_region(axes, load.outline, "Limits of the load")
    point = np.array([load.reflection])
    name = "y" if is_shunt else "z"
    label = f"Load, {name} = {_normalised(-load.reflection if is_shunt else load.reflection)}"
    trace(axes, point, marker="+", markersize=11, linestyle="", color="k", zorder=5, label=label)
    smith_grid.draw_vswr_circle(axes, abs(load.reflection))
    if is_shunt:
        _draw_targets(axes, design.elements)
    place, ends = 0.0, list[complex]()
    for at, element in enumerate(design.elements):
        line, step = design.path[2 * at : 2 * at + 2]
        distance, place = element.distance_wavelengths - place, element.distance_wavelengths
        if distance > 1e-9:
            _draw_arc(axes, line, COLOURS[5 * at], f"Line of {rounding.fixed(distance, 4)} λ")
            ends += line[[0, -1]].tolist()
        _draw_arc(axes, step, COLOURS[1 + 2 * at], _describe(element, design))
    _read_the_scale(axes, ends)
    axes.legend(
        loc="upper center", bbox_to_anchor=(0.5, 0), ncols=2, frameon=False, fontsize=9,
        title=f"The grid shows normalised {'admittance' if is_shunt else 'impedance'}",
        title_fontsize=9,
    )  # fmt: skip


def _normalised(reflection: complex) -> str:
    z = (1 + reflection) / (1 - reflection)
    real, imaginary = (rounding.fixed(part, 3) for part in (z.real, abs(z.imag)))
    return f"{real} {'−' if round(z.imag, 3) < 0 else '+'} j{imaginary}"


def _describe(element: Element, design: Design) -> str:
    if element.impedance:
        return f"Quarter wave of z = {rounding.significant(element.impedance, 4)}"
    susceptance = rounding.signed(rounding.fixed(element.susceptance or 0.0, 3))
    return f"{use_labels.KIND_NAMES[design.kind].capitalize()}, b = {susceptance}"


def _draw_targets(axes: Axes, elements: tuple[Element, ...]) -> None:
    """The last shunt must start from g = 1. So the first of two must reach that circle, as it is
    seen from their spacing nearer to the load."""
    style = {"color": COLOURS[2], "linewidth": 0.9}
    trace(axes, _UNIT_CONDUCTANCE, label="Circle of g = 1", **style)
    if spacing := elements[-1].distance_wavelengths - elements[0].distance_wavelengths:
        turned = _UNIT_CONDUCTANCE * np.exp(4j * np.pi * spacing)
        trace(axes, turned, linestyle="--", label="The same, turned to the first", **style)


def _draw_arc(axes: Axes, arc: ComplexArray, colour: str, label: str) -> None:
    trace(axes, arc, color=colour, linewidth=2.2, label=label, zorder=4)
    trace(axes, arc[-1:], color=colour, marker="o", markersize=4, zorder=4)
    if abs(np.diff(arc)).sum() > _LEAST_FOR_AN_ARROW:
        tail, head = arc[arc.size // 2 :][:2].tolist()
        arrow = {"arrowstyle": "-|>", "color": colour, "mutation_scale": 18, "shrinkB": 0}
        axes.annotate("", (head.real, head.imag), (tail.real, tail.imag), arrowprops=arrow)


def _read_the_scale(axes: Axes, points: list[complex]) -> None:
    """A ray through each point, with its reading on the scale of wavelengths.

    A box that would cover another moves inward along its ray.
    """
    taken: list[complex] = []
    for angle in np.angle(points).tolist():
        direction = complex(math.cos(angle), math.sin(angle))
        trace(axes, np.array([0, SCALE_RADIUS * direction]), color="0.45", linewidth=0.6)
        reading, place = (math.pi - angle) / (4 * math.pi) % 0.5, SCALE_RADIUS * direction
        while any(_boxes_overlap(place, other) for other in taken):
            place -= _BOX_HEIGHT * direction
        taken.append(place)
        axes.text(
            place.real, place.imag, f"{reading:.3f}", fontsize=8, ha="center", va="center",
            bbox={"facecolor": "white", "edgecolor": "0.45", "pad": 1.5, "linewidth": 0.6},
            zorder=6,
        )  # fmt: skip


def _boxes_overlap(one: complex, other: complex) -> bool:
    return abs((one - other).real) < _BOX_WIDTH and abs((one - other).imag) < _BOX_HEIGHT
