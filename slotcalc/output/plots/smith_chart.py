"""A load and its region on a Smith chart."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from slotcalc.core.conversions import Range
from slotcalc.core.elementwise import ComplexArray
from slotcalc.core.results.measurement import Measurement
from slotcalc.output.plots.figures import COLOURS

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from numpy.typing import ArrayLike

_GRID = (0.2, 0.5, 1, 2, 5)
# A region narrower than this, in |ρ|, gets an inset.
_SMALL = 0.15


def _reflection(z: ArrayLike) -> ComplexArray:
    return np.asarray(np.subtract(z, 1) / np.add(z, 1), complex)


def _trace(axes: Axes, points: ComplexArray, **style: Any) -> None:
    axes.plot(points.real, points.imag, **style)


def _draw_grid(axes: Axes) -> None:
    every = np.tan(np.linspace(-np.pi / 2, np.pi / 2, 1441))
    lines = [r + 1j * every * (1 + r) for r in _GRID]
    lines += [abs(every) + 1j * sign * x for x in _GRID for sign in (-1, 1)] + [abs(every) + 0j]
    for line in lines:
        _trace(axes, _reflection(line), color="0.82", linewidth=0.6, zorder=1)
    _trace(axes, _reflection(1j * every), color="0.3", linewidth=1, zorder=1)
    axes.set_aspect("equal")


def _label_grid(axes: Axes) -> None:
    small: dict[str, Any] = {"fontsize": 7, "color": "0.4", "ha": "center"}
    for value in _GRID:
        axes.text((value - 1) / (value + 1), -0.02, f"{value:g}", va="top", **small)
        for sign in (-1, 1):
            rim = 1.07 * complex(_reflection(1j * sign * value))
            axes.text(
                rim.real, rim.imag, f"{'+' if sign > 0 else '−'}j{value:g}", va="center", **small
            )


def _outline(size: Range[float], phase: Range[float] | None) -> ComplexArray:
    first, last = (phase.low, phase.high) if phase else (-180, 180)
    arc = np.exp(1j * np.radians(np.linspace(first, last, 361)))
    return np.concatenate([size.high * arc, size.low * arc[::-1]])


def draw_load(
    axes: Axes,
    size: Range[float],
    phase: Range[float] | None,
    label: str | None,
    place: complex | None = None,
) -> None:
    """With no phase the load is a circle, unless it has a `place` where it was read."""
    outline = _outline(size, phase)
    if size.low < size.high or (phase and phase.low < phase.high):
        axes.fill(
            outline.real,
            outline.imag,
            color=COLOURS[0],
            alpha=0.35,
            linewidth=0,
            label=label and "Limits",
        )
    if place is not None and phase is None:
        phase = Range(float(np.angle(place, deg=True)), -180, 180)
    _mark(axes, size, phase, label, "+", COLOURS[1])


def _mark(
    axes: Axes,
    size: Range[float],
    phase: Range[float] | None,
    label: str | None,
    marker: str,
    colour: str,
) -> None:
    if phase:
        point = np.array([size.value * np.exp(1j * np.radians(phase.value))])
        _trace(axes, point, marker=marker, markersize=9, linestyle="", color=colour, label=label)
    else:
        circle = size.value * np.exp(1j * np.linspace(0, 2 * np.pi, 361))
        _trace(axes, circle, color=colour, linewidth=1, label=f"{label}, at any phase")


def _draw_result(axes: Axes, result: Measurement, size: Range[float]) -> None:
    draw_load(axes, size, result.phase_deg, "Corrected" if result.corrected else "Reading")
    if plain := result.uncorrected:
        _mark(axes, plain.rho, plain.phase_deg, "Plain reading", "x", "0.35")
    if result.limit is not None:
        circle = result.limit * np.exp(1j * np.linspace(0, 2 * np.pi, 1441))
        _trace(axes, circle, color="0.2", linewidth=0.9, linestyle="--", label="Pass limit")


def _draw_inset(axes: Axes, result: Measurement, size: Range[float]) -> None:
    phase = result.phase_deg
    if phase is None and size.high > _SMALL / 2:
        # A thin ring looks the same all the way round, so one piece of it serves.
        centre, extent = complex(0, (size.low + size.high) / 2), size.high - size.low
    else:
        outline = _outline(size, phase)
        low, high = (complex(pick(outline.real), pick(outline.imag)) for pick in (np.min, np.max))
        centre, extent = (low + high) / 2, max((high - low).real, (high - low).imag)
    if not 1e-7 < extent < _SMALL:
        return
    corner = 0.0 if centre.real > 0 else 0.68, 0.04 if centre.imag > 0 else 0.68
    inset = axes.inset_axes((*corner, 0.3, 0.3))
    _draw_grid(inset)
    _draw_result(inset, result, size)
    inset.set_xlim(centre.real - 0.8 * extent, centre.real + 0.8 * extent)
    inset.set_ylim(centre.imag - 0.8 * extent, centre.imag + 0.8 * extent)
    inset.locator_params(nbins=3)
    inset.tick_params(labelsize=7)
    inset.text(
        0.5, 0.98, "Enlarged, in ρ", fontsize=7, ha="center", va="top", transform=inset.transAxes
    )
    axes.indicate_inset_zoom(inset, edgecolor="0.4")


def draw_chart(axes: Axes) -> None:
    _draw_grid(axes)
    _label_grid(axes)
    axes.set(xlim=(-1.15, 1.15), ylim=(-1.15, 1.15))
    axes.set_axis_off()


def draw_smith_chart(axes: Axes, result: Measurement, size: Range[float]) -> None:
    draw_chart(axes)
    _draw_result(axes, result, size)
    axes.legend(
        loc="upper center",
        bbox_to_anchor=(0.5, -0.01),
        ncols=4,
        columnspacing=1,
        handletextpad=0.4,
        frameon=False,
    )
    _draw_inset(axes, result, size)
