"""The edge of the region that a load lies in, as points on the Smith chart.

Each edge is closed, and runs anticlockwise. None leaves the chart, since a load is passive.
"""

from __future__ import annotations

import cmath
import math

import numpy as np

from slotcalc.core.conversions import Range, scaled
from slotcalc.core.elementwise import ComplexArray, FloatArray
from slotcalc.core.results.measurement import Measurement

# An edge has a point for each degree, which misses its extremes by 4 parts in 100,000.
EDGE_ANGLES = np.radians(np.arange(361))
_POINTS_A_SIDE = 90


def coverage_factor(coverage: float) -> float:
    """The ellipse of so many standard deviations has that coverage, for two parts at once."""
    return math.sqrt(-2 * math.log(1 - coverage))


def ellipse(centre: complex, covariance: FloatArray, coverage: float) -> ComplexArray:
    """It may leave the chart."""
    variances, axes = np.linalg.eigh(covariance)
    circle = [np.cos(EDGE_ANGLES), np.sin(EDGE_ANGLES)]
    root = axes * np.sqrt(np.maximum(variances, 0)) @ axes.T
    real, imaginary = root @ circle
    return np.asarray(centre + coverage_factor(coverage) * (real + 1j * imaginary))


def surrounds_zero(edge: ComplexArray) -> bool:
    """Whether its points lie on all sides of 0, with no gap of half a turn."""
    angles = np.sort(np.angle(edge))
    return bool(np.diff(angles, append=angles[0] + 2 * np.pi).max() < np.pi)


def disc(centre: complex, radius: float) -> ComplexArray:
    edge = centre + radius * np.exp(1j * EDGE_ANGLES)
    return np.asarray(edge / np.maximum(abs(edge), 1))


def sector(size: Range[float], phase: Range[float]) -> ComplexArray:
    """`phase` is in radians."""
    corners, steps = np.arange(5), np.linspace(0, 4, 4 * _POINTS_A_SIDE + 1)
    sizes = np.interp(steps, corners, [size.high, size.high, size.low, size.low, size.high])
    phases = np.interp(steps, corners, [phase.low, phase.high, phase.high, phase.low, phase.low])
    return np.asarray(sizes * np.exp(1j * phases))


def outline_of(result: Measurement) -> ComplexArray | None:
    """A plain load may lie anywhere within its ranges of size and phase. A corrected one lies in
    its ellipse. None stands for a load with no phase."""
    if result.rho is None or result.phase_deg is None:
        return None
    phase = scaled(result.phase_deg, math.pi / 180)
    if result.reflection and result.covariance and result.coverage:
        edge = ellipse(result.reflection, np.array(result.covariance), result.coverage)
        if not surrounds_zero(edge):
            return _stretched_to(edge, result.rho, phase)
    return sector(result.rho, phase)


def _stretched_to(edge: ComplexArray, size: Range[float], phase: Range[float]) -> ComplexArray:
    """An ellipse, moved outward until it touches these ranges, and cut off where it passes them.

    A corrected load's ranges add limits in full, such as an adapter's loss, that its covariance
    lacks. Each of those may move every point of the ellipse, so this is their Minkowski sum.
    """
    turn = cmath.rect(1, phase.value)
    sizes, phases = np.array([abs(edge[:-1]), phase.value + np.angle(edge[:-1] / turn)], float)

    def moved(values: FloatArray, outward: FloatArray, span: Range[float]) -> FloatArray:
        up, down = max(span.high - values.max(), 0), min(span.low - values.min(), 0)
        return np.clip(values + np.where(outward > 0, up, down), span.low, span.high)

    def along(values: FloatArray) -> FloatArray:
        return np.asarray(np.roll(values, -1) - np.roll(values, 1))

    sides = moved(sizes, along(phases), size), moved(phases, -along(sizes), phase)
    sizes, phases = (np.append(each, each[0]) for each in sides)
    # The four parts have moved apart, and the straight sides between them need points too.
    travelled = np.append(0, np.cumsum(np.hypot(np.diff(sizes), size.value * np.diff(phases))))
    steps = np.union1d(travelled, np.linspace(0, travelled[-1], _POINTS_A_SIDE))
    return np.asarray(
        np.interp(steps, travelled, sizes) * np.exp(1j * np.interp(steps, travelled, phases))
    )
