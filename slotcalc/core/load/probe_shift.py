"""How far the probe and the source can move a minimum or a maximum (docs/methods.md).

The shift and the error of the reading come from the same two reflections, so both cannot be at
their worst at once. For any Lagrange multiplier μ, no bench exceeds the greatest
`shift + μ · error`. The reading is known, so each μ gives a limit, and the least of them holds.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from slotcalc.core.elementwise import BoolArray, FloatArray, IntArray
from slotcalc.core.limits.envelope import probe_axes, source_and_probe
from slotcalc.core.model.flow_graph import StandingWave
from slotcalc.core.model.slot_limits import SlotLimits
from slotcalc.core.numerics.search import COARSE, in_chunks, maximise

_SIZES = 7
_MULTIPLIERS = np.array([0.0, -1.7, -0.6, 0.6, 1.7])
_CHUNK = 96
# Stands for the arc of a multiplier that was not tried, so that it gives no limit.
_NO_LIMIT = 1e9


class Ends(NamedTuple):
    """The two limits of one quantity, with an element for each load."""

    low: FloatArray
    high: FloatArray

    def take(self, which: IntArray) -> Ends:
        return Ends(self.low[which], self.high[which])

    def between(self, part: FloatArray) -> FloatArray:
        """`part` runs from 0 to 1."""
        return np.asarray(self.low + part * (self.high - self.low))


class ShiftLimits(NamedTuple):
    """`sizes` are of |ρ'_L|. `greatest` is by multiplier, by step across the sizes, and by load."""

    sizes: Ends
    reading: Ends
    greatest: FloatArray
    of_short: FloatArray

    def take(self, which: IntArray) -> ShiftLimits:
        ends = self.sizes.take(which), self.reading.take(which)
        return ShiftLimits(*ends, self.greatest[..., which], self.of_short[which])

    def of_load(self, outward: FloatArray) -> FloatArray:
        """In radians of round-trip phase. `outward` runs from 0 to 1 across the sizes."""
        size, place = self.sizes.between(outward), outward * (_SIZES - 1)
        step, loads = np.minimum(place.astype(int), _SIZES - 2), np.arange(self.of_short.size)
        before, after = self.greatest[:, step, loads], self.greatest[:, step + 1, loads]
        multiplier = _MULTIPLIERS.reshape(-1, *[1] * size.ndim)
        least_favourable = np.where(multiplier > 0, self.reading.low, self.reading.high)
        arcs = before + (place - step) * (after - before) - multiplier * (least_favourable - size)
        return np.asarray(np.maximum(arcs.min(axis=0), 0) / size)


def _greatest(
    rho_l_in_slot: FloatArray, multiplier: FloatArray, of_maximum: BoolArray, limits: SlotLimits
) -> FloatArray:
    """The greatest arc that the extreme moves through, plus μ times the reading's error."""
    drift = -np.sign(multiplier)

    def score(phase: FloatArray, reactive_part: FloatArray, depth: FloatArray) -> FloatArray:
        wave = StandingWave.of(
            rho_l_in_slot, *source_and_probe(limits, phase, reactive_part, depth)
        )
        reading = wave.signed_reading(drift * limits.delta_tau, drift * limits.delta_c)
        arc = rho_l_in_slot * np.minimum(wave.shift(of_maximum), np.pi / 2)
        return np.asarray(arc + multiplier * (reading - rho_l_in_slot))

    depths = np.broadcast_to(np.reshape([1.0, 0.4], (2, 1, 1)), (2, 3, rho_l_in_slot.size))
    return maximise(score, probe_axes(depths, reactive_parts=[-0.8, 0, 0.8]), COARSE)[1]


def _covering_the_gaps(greatest: FloatArray) -> FloatArray:
    """Each size takes its neighbours' values if they are larger, to cover the sizes between."""
    padded = np.concatenate([greatest[:, :1], greatest, greatest[:, -1:]], axis=1)
    return np.asarray(np.max([padded[:, :-2], padded[:, 1:-1], padded[:, 2:]], axis=0))


def shift_limits(
    sizes: Ends, reading: Ends, short_in_slot: FloatArray, limits: SlotLimits, of_maximum: bool
) -> ShiftLimits:
    """`short_in_slot` is the least size that the short can show. It is read at its minimum."""
    # Near a full reflection the reading no longer falls steadily with Δτ, and the shift is tiny.
    near_full = sizes.high * (1 + limits.delta_tau) ** 2 >= 1
    greatest = np.full((_MULTIPLIERS.size, _SIZES, near_full.size), _NO_LIMIT)
    is_tried = np.broadcast_to((_MULTIPLIERS[:, None, None] == 0) | ~near_full, greatest.shape)
    multiplier, step, load = np.nonzero(is_tried)
    # The loads' problems come first, and then one for each load's short.
    size = np.append(sizes.take(load).between(step / (_SIZES - 1)), short_in_slot)
    weight = np.append(_MULTIPLIERS[multiplier], np.zeros(short_in_slot.size))
    at_maximum = (np.arange(size.size) < load.size) & of_maximum
    own = limits.take(np.append(load, np.arange(short_in_slot.size)))
    found = np.concatenate([
        _greatest(size[some], weight[some], at_maximum[some], own.take(some))
        for some in in_chunks(size.size, _CHUNK)
    ])  # fmt: skip
    greatest[is_tried], of_short = np.split(found, [load.size])
    return ShiftLimits(sizes, reading, _covering_the_gaps(greatest), of_short / short_in_slot)
