"""A load and its region on a Smith chart."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from slotcalc.core.conversions import Range, scaled
from slotcalc.core.elementwise import ComplexArray
from slotcalc.core.outlines import outline_of, sector
from slotcalc.core.results.measurement import Measurement
from slotcalc.output.plots.figures import COLOURS
from slotcalc.output.plots.smith_grid import (
    CIRCLE,
    draw_chart,
    draw_grid,
    draw_vswr_circle,
    draw_wavelength_scale,
    trace,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# A region narrower than this, in |ρ|, gets an inset.
_SMALL = 0.15
# In ρ. With its nearest corner here, the inset's numbers stay outside the scale of wavelengths.
_INSET_CORNER, _INSET_SIDE, _INSET_TITLE = 1.0, 0.7, 0.12


def _outline(size: Range[float], phase: Range[float] | None) -> ComplexArray:
    if phase:
        return sector(size, scaled(phase, np.pi / 180))
    return np.concatenate([size.high * CIRCLE, size.low * CIRCLE[::-1]])


def _outline_of(result: Measurement, size: Range[float]) -> ComplexArray:
    outline = outline_of(result)
    return _outline(size, None) if outline is None else outline


def draw_region(axes: Axes, outline: ComplexArray, label: str | None) -> None:
    axes.fill(outline.real, outline.imag, color=COLOURS[0], alpha=0.35, linewidth=0, label=label)


def draw_load(
    axes: Axes,
    size: Range[float],
    phase: Range[float] | None,
    label: str | None,
    place: complex | None = None,
    outline: ComplexArray | None = None,
) -> None:
    """With no phase the load is a circle, unless it has a `place` where it was read.

    Its region is the sector of these ranges, unless it has an `outline` of its own.
    """
    if size.low < size.high or (phase and phase.low < phase.high):
        draw_region(axes, _outline(size, phase) if outline is None else outline, label and "Limits")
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
        trace(axes, point, marker=marker, markersize=9, linestyle="", color=colour, label=label)
    else:
        trace(axes, size.value * CIRCLE, color=colour, linewidth=1, label=f"{label}, at any phase")


def _draw_result(axes: Axes, result: Measurement, size: Range[float]) -> None:
    label = "Corrected" if result.corrected else "Reading"
    draw_load(axes, size, result.phase_deg, label, outline=_outline_of(result, size))
    if result.phase_deg:
        draw_vswr_circle(axes, size.value)
    if plain := result.uncorrected:
        _mark(axes, plain.rho, plain.phase_deg, "Plain reading", "x", "0.35")
    if result.limit is not None:
        circle = result.limit * CIRCLE
        trace(axes, circle, color="0.2", linewidth=0.9, linestyle="--", label="Pass limit")


def _room_for_inset(axes: Axes, on_the_right: bool) -> Axes:
    """In an upper corner, clear of the scale of wavelengths, with its numbers on the outside."""
    far = _INSET_CORNER + _INSET_SIDE
    left, right = axes.get_xlim()
    axes.set_xlim((left, far) if on_the_right else (-far, right))
    axes.set_ylim(top=far + _INSET_TITLE)
    corner = _INSET_CORNER if on_the_right else -far, _INSET_CORNER
    inset = axes.inset_axes((*corner, _INSET_SIDE, _INSET_SIDE), transform=axes.transData)
    inset.yaxis.set_ticks_position("right" if on_the_right else "left")
    return inset


def _draw_inset(axes: Axes, result: Measurement, size: Range[float]) -> None:
    phase = result.phase_deg
    if phase is None and size.high > _SMALL / 2:
        # A thin ring looks the same all the way round, so one piece of it serves.
        centre, extent = complex(0, (size.low + size.high) / 2), size.high - size.low
    else:
        outline = _outline_of(result, size)
        low, high = (complex(pick(outline.real), pick(outline.imag)) for pick in (np.min, np.max))
        centre, extent = (low + high) / 2, max((high - low).real, (high - low).imag)
    if not 1e-7 < extent < _SMALL:
        return
    inset = _room_for_inset(axes, on_the_right=centre.real > 0)
    draw_grid(inset)
    _draw_result(inset, result, size)
    inset.set_xlim(centre.real - 0.8 * extent, centre.real + 0.8 * extent)
    inset.set_ylim(centre.imag - 0.8 * extent, centre.imag + 0.8 * extent)
    inset.locator_params(nbins=3, steps=[1, 2, 5, 10])
    # Side by side, more numbers would touch.
    left, right = inset.get_xlim()
    shown = [each for each in inset.get_xticks() if left <= each <= right]
    inset.set_xticks(shown[:1] + shown[1:][-1:])
    inset.tick_params(labelsize=7)
    inset.set_title("Enlarged, in ρ", fontsize=7, pad=3, loc="center")
    axes.indicate_inset_zoom(inset, edgecolor="0.4")


def draw_smith_chart(axes: Axes, result: Measurement, size: Range[float]) -> None:
    draw_chart(axes)
    draw_wavelength_scale(axes)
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
