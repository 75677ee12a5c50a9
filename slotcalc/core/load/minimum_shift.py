"""How far the probe and the source can move a minimum.

The shift and the error of the reading come from the same two reflections, so both cannot be at
their worst at once. For any slope μ, no bench exceeds the greatest `shift + μ · reading`. The
reading is known, so each slope gives a limit on the shift, and the least of them holds.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from slotcalc.core.conversions import Range
from slotcalc.core.elementwise import Array
from slotcalc.core.limits.envelope import Flaws, probe_axes, source_and_probe
from slotcalc.core.model.flow_graph import StandingWave
from slotcalc.core.numerics.search import maximise

_SLICES = 7
_SLOPES = np.array([0.0, -1.7, -0.6, 0.6, 1.7])


def _greatest(seen: Array, slope: Array, flaws: Flaws) -> Array:
    """The greatest arc that the minimum moves through, plus `slope` times the reading's error."""
    drift = -np.sign(slope)

    def score(*point: Array) -> Any:
        wave = StandingWave.of(seen, *source_and_probe(flaws, *point))
        error = wave.signed_reading(drift * flaws.delta_tau, drift * flaws.delta_c) - seen
        return seen * np.minimum(wave.minimum_shift(), np.pi / 2) + slope * error

    depths = np.broadcast_to(np.reshape([1.0, 0.4], (2, 1, 1)), (2, 3, seen.size))
    return maximise(score, probe_axes(depths, leans=[-0.8, 0, 0.8]))[1]


def shift_limits(
    seen: Array, reading: Range[float], short: float, flaws: Flaws
) -> tuple[Callable[[Any], Any], float]:
    """The limit in radians for the load, as a function of |ρ'_L|, and the limit for the short.

    `seen` holds the two ends of |ρ'_L|, and `short` is the least size that the short can show.
    """
    # Near a full reflection the reading no longer falls steadily with Δτ, and the shift is tiny.
    slopes = _SLOPES if seen[1] * (1 + flaws.delta_tau) ** 2 < 1 else _SLOPES[:1]
    sizes = np.linspace(seen[0], seen[1], _SLICES)
    found = _greatest(
        np.append(np.tile(sizes, slopes.size), short),
        np.append(np.repeat(slopes, _SLICES), 0),
        flaws,
    )
    # Each slice takes its neighbours' values if they are larger, to cover the sizes between.
    padded = np.pad(found[:-1].reshape(-1, _SLICES), ((0, 0), (1, 1)), "edge")
    greatest = np.max([padded[:, :-2], padded[:, 1:-1], padded[:, 2:]], axis=0)

    def limit(size: Any) -> Any:
        arcs = [
            np.interp(size, sizes, row)
            + slope * (size - (reading.low if slope > 0 else reading.high))
            for slope, row in zip(slopes, greatest, strict=True)
        ]
        return np.maximum(np.min(arcs, axis=0), 0) / size

    return limit, float(found[-1] / short)
