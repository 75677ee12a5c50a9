"""How far the probe and the source can move a minimum or a maximum (docs/methods.md).

The shift and the error of the reading come from the same two reflections, so both cannot be at
their worst at once. For any Lagrange multiplier μ, no bench exceeds the greatest
`shift + μ · error`. The reading is known, so each μ gives a limit, and the least of them holds.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from slotcalc.core.conversions import Range
from slotcalc.core.elementwise import FloatArray, Magnitude
from slotcalc.core.limits.envelope import probe_axes, source_and_probe
from slotcalc.core.model.flow_graph import StandingWave
from slotcalc.core.model.slot_limits import SlotLimits
from slotcalc.core.numerics.search import maximise

_SIZES = 7
_MULTIPLIERS = np.array([0.0, -1.7, -0.6, 0.6, 1.7])


class ShiftLimits(NamedTuple):
    """`greatest` has a row for each multiplier, and a column for each of `sizes` of |ρ'_L|."""

    sizes: FloatArray
    multipliers: FloatArray
    greatest: FloatArray
    reading: Range[float]
    of_short: float

    def of_load(self, rho_l_in_slot: Magnitude) -> FloatArray:
        """In radians of round-trip phase."""
        arcs = []
        for multiplier, greatest in zip(self.multipliers, self.greatest, strict=True):
            least_favourable = self.reading.low if multiplier > 0 else self.reading.high
            error = least_favourable - rho_l_in_slot
            arcs.append(np.interp(rho_l_in_slot, self.sizes, greatest) - multiplier * error)
        return np.asarray(np.maximum(np.min(arcs, axis=0), 0) / rho_l_in_slot)


def _greatest(
    rho_l_in_slot: FloatArray, multiplier: FloatArray, limits: SlotLimits, of_maximum: bool
) -> FloatArray:
    """The greatest arc that the extreme moves through, plus μ times the reading's error.

    The last problem is the short's, which is always read at its minimum.
    """
    drift = -np.sign(multiplier)

    def score(phase: FloatArray, reactive_part: FloatArray, depth: FloatArray) -> FloatArray:
        wave = StandingWave.of(
            rho_l_in_slot, *source_and_probe(limits, phase, reactive_part, depth)
        )
        reading = wave.signed_reading(drift * limits.delta_tau, drift * limits.delta_c)
        shift = wave.shift(of_maximum)
        if of_maximum:
            shift[..., -1] = wave.shift(of_maximum=False)[..., -1]
        arc = rho_l_in_slot * np.minimum(shift, np.pi / 2)
        return np.asarray(arc + multiplier * (reading - rho_l_in_slot))

    depths = np.broadcast_to(np.reshape([1.0, 0.4], (2, 1, 1)), (2, 3, rho_l_in_slot.size))
    return maximise(score, probe_axes(depths, reactive_parts=[-0.8, 0, 0.8]))[1]


def _covering_the_gaps(greatest: FloatArray) -> FloatArray:
    """Each size takes its neighbours' values if they are larger, to cover the sizes between."""
    padded = np.pad(greatest, ((0, 0), (1, 1)), "edge")
    return np.asarray(np.max([padded[:, :-2], padded[:, 1:-1], padded[:, 2:]], axis=0))


def shift_limits(
    rho_l_in_slot: Range[float],
    reading: Range[float],
    short_in_slot: float,
    limits: SlotLimits,
    of_maximum: bool,
) -> ShiftLimits:
    """`short_in_slot` is the least size that the short can show."""
    # Near a full reflection the reading no longer falls steadily with Δτ, and the shift is tiny.
    near_full = rho_l_in_slot.high * (1 + limits.delta_tau) ** 2 >= 1
    multipliers = _MULTIPLIERS[:1] if near_full else _MULTIPLIERS
    sizes = np.linspace(rho_l_in_slot.low, rho_l_in_slot.high, _SIZES)
    *of_load, of_short = _greatest(
        np.append(np.tile(sizes, multipliers.size), short_in_slot),
        np.append(np.repeat(multipliers, _SIZES), 0),
        limits,
        of_maximum,
    )
    greatest = _covering_the_gaps(np.reshape(of_load, (-1, _SIZES)))
    return ShiftLimits(sizes, multipliers, greatest, reading, float(of_short / short_in_slot))
