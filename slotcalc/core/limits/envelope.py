"""The highest or lowest reading that any probe, source, loss and coupling can give.

The slot's round-trip phase is free, so the load and the source enter only by their sizes as seen
inside the slot. The reading falls as Δc or Δτ rises. That leaves three unknowns to search: the
round-trip phase, and the size and reactive part of the probe's shunt.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from slotcalc.core.elementwise import ComplexArray, FloatArray, Magnitude, Real
from slotcalc.core.model.flow_graph import StandingWave, shunt
from slotcalc.core.model.slot_limits import SlotLimits
from slotcalc.core.numerics.search import Axis, in_chunks, maximise

_CHUNK = 64
# A vanished probe would leave the search nothing to steer its other two unknowns by.
_LEAST_DEPTH = 1e-5
# The two sides of a search.
LOWEST, HIGHEST = -1.0, 1.0


class Extreme(NamedTuple):
    """A signed reading, and the state of the slot that gives it."""

    reading: FloatArray
    rho_g_in_slot: ComplexArray
    probe: ComplexArray
    delta_tau: FloatArray
    delta_c: FloatArray

    def take(self, index: int) -> Extreme:
        """Along the first axis."""
        return Extreme._make(np.asarray(part)[index] for part in self)


def source_and_probe(
    limits: SlotLimits, phase: FloatArray, reactive_part: FloatArray, depth: FloatArray
) -> tuple[ComplexArray, ComplexArray]:
    """The search's three unknowns as two reflections.

    `depth` is the root of the probe's size, since the best probe is sometimes a very light one.
    The pattern feels the source's phase through the probe, and also through Δτ². Turning the source
    with the probe, as far as the first outweighs the second, keeps the unknowns independent.
    """
    size = limits.rho_p * depth * depth
    angle = reactive_part * np.arccos(size)
    follows = limits.rho_p / (limits.rho_p + limits.delta_tau**2 + 1e-300)
    return limits.rho_g_in_slot * np.exp(1j * (phase - follows * angle)), shunt(size, reactive_part)


def probe_axes(depths: FloatArray, reactive_parts: Sequence[float]) -> list[Axis]:
    """The unknowns of `source_and_probe`, with one start for each of `reactive_parts`."""
    return [
        Axis(np.linspace(0, 2 * np.pi, 12, endpoint=False)[:, None, None], step=0.4),
        Axis(np.reshape(reactive_parts, (1, -1, 1)), step=0.25, low=-1, high=1),
        Axis(depths, step=0.25, low=_LEAST_DEPTH, high=1),
    ]


def extreme_reading(side: Real, rho_l_in_slot: Magnitude, limits: SlotLimits) -> Extreme:
    """The `LOWEST` or `HIGHEST` reading of a load that has this size inside the slot."""
    parts = np.broadcast_arrays(side, rho_l_in_slot, *limits)
    sides, sizes, *each = (part.ravel() for part in parts)
    chunks = in_chunks(sizes.size, _CHUNK)
    found = [_search(sides[some], sizes[some], SlotLimits(*each).take(some)) for some in chunks]
    return Extreme(*(np.concatenate(f).reshape(parts[0].shape) for f in zip(*found, strict=True)))


def _search(side: FloatArray, rho_l_in_slot: FloatArray, limits: SlotLimits) -> Extreme:
    delta_c, usual = -side * limits.delta_c, -side * limits.delta_tau
    # Within Δτ² of a full reflection, the other sign can fill the null by a little more.
    signs = (1, -1) if (rho_l_in_slot * (1 + limits.delta_tau) ** 2 > 1).any() else (1,)

    def scores(*point: FloatArray) -> FloatArray:
        wave = StandingWave.of(rho_l_in_slot, *source_and_probe(limits, *point))
        return np.array([side * wave.signed_reading(s * usual, delta_c) for s in signs])

    depths = np.stack(np.broadcast_arrays(1.0, 0.6, 0.2, _flattening_depth(rho_l_in_slot, limits)))
    # A bench and its mirror image read the same, so a negative reactive part needs no start. One
    # start keeps the full probe, which the coarse phases can undersell against a light one.
    axes = probe_axes(
        np.stack([depths, np.ones_like(depths), depths], axis=1), reactive_parts=[0, 0.75, 1]
    )
    point, score = maximise(lambda *point: scores(*point).max(axis=0), axes)
    rho_g_in_slot, probe = source_and_probe(limits, *point)
    delta_tau = np.array(signs)[scores(*point).argmax(axis=0)] * usual

    # Where Δτ can close the gap to a full reflection, the minimum can be a true null.
    null = (side > 0) & (rho_l_in_slot * (1 + limits.delta_tau) ** 2 >= 1)
    closing = 1 - 1 / np.sqrt(np.where(null, rho_l_in_slot, 1))
    # With no standing wave at all, the lowest reading needs no probe, and the search keeps a trace.
    level = (side < 0) & (rho_l_in_slot == 0)
    drift = (1 + delta_c) * (1 + delta_tau)
    return Extreme(
        reading=np.select([null, level], [1, (1 - drift) / (1 + drift)], side * score),
        rho_g_in_slot=rho_g_in_slot,
        probe=np.where(null | level, 0, probe),
        delta_tau=np.where(null, closing, delta_tau),
        delta_c=delta_c,
    )


def _flattening_depth(rho_l_in_slot: FloatArray, limits: SlotLimits) -> FloatArray:
    """The resistive probe at which the source's ripple cancels the load's first harmonic.

    The lowest reading then sits at the tip of a narrow cone, which a grid would miss.
    """
    a, b = rho_l_in_slot, np.asarray(limits.rho_g_in_slot)
    with np.errstate(all="ignore"):
        linear = (a + b) * (1 + a * a)
        scaled = 2 * a / (linear + np.sqrt(linear**2 - 4 * a * a * (a * a + b * b)))
        size = scaled * (1 - a * b) / (1 - 2 * a * b * scaled)
        depth = np.sqrt(size / limits.rho_p)
    return np.asarray(np.where(depth < 1, np.maximum(depth, _LEAST_DEPTH), 1.0))
