"""An empty Smith chart: its grid, its scale of wavelengths, and a circle of constant VSWR."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from slotcalc.core import rounding
from slotcalc.core.conversions import vswr_from_rho
from slotcalc.core.elementwise import ComplexArray

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from numpy.typing import ArrayLike

CIRCLE = np.exp(1j * np.linspace(0, 2 * np.pi, 1441))
# The scale of wavelengths lies on a ring of this radius, outside the grid's labels.
SCALE_RADIUS = 1.16
_GRID = (0.2, 0.5, 1, 2, 5)


def _reflection(z: ArrayLike) -> ComplexArray:
    return np.asarray(np.subtract(z, 1) / np.add(z, 1), complex)


def trace(axes: Axes, points: ComplexArray, **style: object) -> None:
    (line,) = axes.plot(points.real, points.imag)
    line.update(style)


def _write(axes: Axes, place: complex, words: str, rotation: float = 0.0) -> None:
    axes.text(
        place.real, place.imag, words, fontsize=7, color="0.4", ha="center", va="center",
        rotation=rotation,
    )  # fmt: skip


def draw_grid(axes: Axes, admittance: bool = False) -> None:
    """The grid of admittance is that of impedance, turned by half a turn."""
    every, side = np.tan(np.linspace(-np.pi / 2, np.pi / 2, 1441)), -1 if admittance else 1
    lines = [r + 1j * every * (1 + r) for r in _GRID]
    lines += [abs(every) + 1j * sign * x for x in _GRID for sign in (-1, 1)] + [abs(every) + 0j]
    for line in lines:
        trace(axes, side * _reflection(line), color="0.82", linewidth=0.6, zorder=1)
    trace(axes, CIRCLE, color="0.3", linewidth=1, zorder=1)
    axes.set_aspect("equal")


def draw_chart(axes: Axes, admittance: bool = False) -> None:
    draw_grid(axes, admittance)
    side = -1 if admittance else 1
    for value in _GRID:
        _write(axes, side * (value - 1) / (value + 1) - 0.045j, f"{value:g}")
        for sign, mark in ((1, "+"), (-1, "−")):
            _write(
                axes, side * 1.075 * complex(_reflection(1j * sign * value)), f"{mark}j{value:g}"
            )
    axes.set(xlim=(-1.15, 1.15), ylim=(-1.15, 1.15))
    axes.set_axis_off()


def draw_wavelength_scale(axes: Axes) -> None:
    """As on a printed chart, it starts at the short circuit, and runs clockwise."""
    trace(axes, SCALE_RADIUS * CIRCLE, color="0.5", linewidth=0.6)
    for hundredths in range(50):
        direction, is_numbered = -np.exp(-4j * np.pi * hundredths / 100), hundredths % 5 == 0
        ends = SCALE_RADIUS + np.array([0, 0.04 if is_numbered else 0.02])
        trace(axes, ends * direction, color="0.5", linewidth=0.6)
        if is_numbered:
            # At the sides, a number's width must clear a reading that is boxed on the ring.
            clear = 0.1 + 0.06 * abs(direction.real)
            _write(axes, (SCALE_RADIUS + clear) * direction, f"{hundredths / 100:.2f}")
    _write(axes, 1.36j, "Wavelengths toward the source →")
    axes.set(xlim=(-1.4, 1.4), ylim=(-1.32, 1.42))


def draw_vswr_circle(axes: Axes, size: float) -> None:
    label = f"Circle of VSWR {rounding.significant(vswr_from_rho(size), 3)}"
    trace(axes, size * CIRCLE, color="0.35", linewidth=0.8, linestyle=":", label=label)
