"""Normalised impedance and admittance, and their limits over a sector of the Smith chart."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from slotcalc.core.conversions import Range
from slotcalc.core.elementwise import FloatArray, Magnitude, Real, divide


class Region(NamedTuple):
    """Where a load lies: its phase in radians, Z/Z0 and Y/Y0."""

    phase: Range[float]
    z_real: Range[float]
    z_imag: Range[float]
    y_real: Range[float]
    y_imag: Range[float]


def impedance(size: Magnitude, phase: Real) -> tuple[Real, Real]:
    """R/Z0 and X/Z0 from z = (1 + ρ) / (1 − ρ). At an open circuit both are nan."""
    gap = (1 - size) ** 2 + 4 * size * np.sin(phase / 2) ** 2
    # The sine of π is not quite 0 in floating point.
    reactive = 2 * size * np.round(np.sin(phase), 15)
    return divide(1 - size * size, gap), np.sign(reactive) * divide(np.asarray(abs(reactive)), gap)


def _phases_within(candidates: Sequence[float], phase: Range[float]) -> FloatArray:
    above = phase.low + (np.asarray(candidates) - phase.low) % (2 * np.pi)
    return np.concatenate([[phase.low, phase.high], above[above <= phase.high]])


def reaches_open_circuit(size: Range[float], phase: Range[float]) -> bool:
    return size.high >= 1 and _phases_within([0.0], phase).size > 2


def sector_limits(size: Range[float], phase: Range[float]) -> tuple[Range[float], Range[float]]:
    """Resistance and reactance over every size and phase in these ranges.

    Both are harmonic, so their extremes lie on the sector's edge: at a corner, on the real axis,
    or where a circle of constant resistance or reactance touches it.
    """
    touch = math.pi / 2 - 2 * math.atan(size.high), math.pi / 2 - 2 * math.atan(size.low)
    phases = _phases_within([0, np.pi, *touch, *np.negative(touch)], phase)
    rays = np.cos(phases[:2]) / (1 + abs(np.sin(phases[:2])))
    sizes = np.clip([size.low, size.high, *rays], size.low, size.high)
    values = map(float, impedance(size.value, phase.value))
    resistance, reactance = (
        Range(value, float(np.fmin.reduce(part, None)), float(np.fmax.reduce(part, None)))
        for value, part in zip(values, impedance(sizes[:, None], phases), strict=True)
    )
    if reaches_open_circuit(size, phase):
        value = math.inf if math.isnan(resistance.value) else resistance.value
        least = 0.0 if phase.low < phase.high else resistance.low
        return Range(value, least, math.inf), Range(reactance.value, -math.inf, math.inf)
    return resistance, reactance


def sector(size: Range[float], phase: Range[float]) -> Region:
    """A load's admittance is the impedance of the load opposite it on the chart."""
    opposite = Range(phase.value - np.pi, phase.low - np.pi, phase.high - np.pi)
    return Region(phase, *sector_limits(size, phase), *sector_limits(size, opposite))


def ring(size: Range[float], phase: float) -> Region:
    """For a load whose phase could be anything."""
    return sector(size, Range(phase, phase - np.pi, phase + np.pi))
