"""The exact model run backwards: every size of load that could have given a reading."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from slotcalc.core.elementwise import FloatArray, IntArray, Magnitude, Real, clip_to_unit, divide
from slotcalc.core.instrument import Instrument
from slotcalc.core.limits.envelope import HIGHEST, LOWEST, extreme_reading
from slotcalc.core.model import slope, slot_end
from slotcalc.core.model.slot_limits import SlotLimits, slot_limits
from slotcalc.core.numerics.search import solve

_TOLERANCE = 1e-9
# Limits move outward by this part of the error, which covers what the search may fall short by.
_MARGIN = 2e-5


class LoadLimits(NamedTuple):
    """The least and the greatest size of the true load, and of |ρ'_L| inside the slot."""

    low: FloatArray
    high: FloatArray
    low_in_slot: FloatArray
    high_in_slot: FloatArray


def round_trip_gain(instrument: Instrument, distance: Real, wavelength: Real) -> Real:
    """What the line's loss leaves of an echo, which crosses each quarter wavelength twice."""
    return np.asarray((1 - instrument.delta_tau) ** (8 * distance / wavelength))


def adapter_gain(loss_db: float | None) -> float:
    """What a matched loss leaves of an echo, which crosses it twice. `loss_db` is one way.

    >>> round(adapter_gain(3), 3), adapter_gain(None)
    (0.501, 1.0)
    """
    return float(10 ** (-2 * (loss_db or 0.0) / 20))


def in_slot(lowest: Magnitude, highest: Magnitude, limits: SlotLimits) -> FloatArray:
    """The least and the greatest |ρ'_L| that can read between these two, along the first axis."""
    lowest, highest, *each = np.broadcast_arrays(
        *slope.widened_reading(lowest, highest, limits), *limits
    )
    reading = np.concatenate([lowest.ravel(), highest.ravel()]).astype(float)
    limits = SlotLimits(*(np.tile(part.ravel(), 2) for part in each))
    # The least load is the one whose highest reading just gets there, and the other way about.
    side = np.repeat([HIGHEST, LOWEST], lowest.size)
    if (flawed := np.flatnonzero(limits.delta_tau + limits.delta_c + limits.rho_p)).size:
        reading[flawed] = _size_that_reads(reading[flawed], side[flawed], limits.take(flawed))
    return reading.reshape(2, *lowest.shape)


def _size_that_reads(reading: FloatArray, side: FloatArray, limits: SlotLimits) -> FloatArray:
    """The size whose `HIGHEST` or `LOWEST` reading is this one."""
    drift = limits.delta_tau + limits.delta_c
    target = reading - 2 * side * _TOLERANCE

    def excess(size: FloatArray, which: IntArray) -> FloatArray:
        found = extreme_reading(side[which], size, limits.take(which))
        return np.asarray(found.reading - target[which])

    low = np.where(side > 0, 0.0, reading)
    high = np.where(side > 0, np.minimum(reading, (1 + limits.delta_tau) ** -2), 1.0)
    # A guess beyond the answer leaves it in a short bracket.
    most_error = drift + 1.5 * limits.rho_p * (limits.rho_g_in_slot + reading)
    guess = np.clip(reading - side * most_error, low, high)
    # One end is the reading, so the margin covers a last step that is wholly wrong.
    size = solve(excess, low, high, guess, _TOLERANCE, untested=_MARGIN)
    return np.asarray(clip_to_unit(size + _MARGIN * (size - reading)))


def behind_the_slot(
    instrument: Instrument, sizes_in_slot: FloatArray, round_trip_gain: Real = 1.0
) -> LoadLimits:
    """Out through the slot's end, and back along the lossy line to the load."""
    least, most = sizes_in_slot
    low = slot_end.smallest_behind(least, instrument.rho_s)
    high = slot_end.largest_behind(most, instrument.rho_s, instrument.lossless_ends)
    return LoadLimits(np.asarray(low), before_the_loss(high, round_trip_gain), least, most)


def before_the_loss(rho: Magnitude, round_trip_gain: Real) -> FloatArray:
    return np.where(rho <= 0, 0.0, clip_to_unit(divide(rho, round_trip_gain)))


def highest_passing(
    limit: float, instrument: Instrument, rho_g: float, round_trip_gain: float
) -> float:
    """The highest reading that no load above `limit` can give; negative if there is none."""
    if limit >= 1:
        return 1.0
    ends, at_the_end = (instrument.rho_s, instrument.lossless_ends), limit * round_trip_gain
    if slot_end.largest_behind(0.0, *ends) > at_the_end:
        return -1.0
    limits = slot_limits(instrument, rho_g)
    in_slot = float(slot_end.smallest_seen(at_the_end, *ends))
    reading = float(extreme_reading(LOWEST, in_slot, limits).reading)
    reading -= 3 * _MARGIN * (in_slot - reading) + 10 * _TOLERANCE
    return float(slope.before_widening(reading, limits))
