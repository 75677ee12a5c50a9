"""Normalised impedance, and its limits over a sector of the Smith chart."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from slotcalc.core.conversions import Range
from slotcalc.core.elementwise import divide


def impedance(size: Any, phase: Any) -> tuple[Any, Any]:
    """R/Z0 and X/Z0 from z = (1 + ρ) / (1 − ρ). At an open circuit both are nan."""
    gap = (1 - size) ** 2 + 4 * size * np.sin(phase / 2) ** 2
    # The sine of π is not quite 0 in floating point.
    reactive = 2 * size * np.round(np.sin(phase), 15)
    return divide(1 - size * size, gap), np.sign(reactive) * divide(abs(reactive), gap)


def _phases_within(candidates: Any, phase: Range[float]) -> Any:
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
