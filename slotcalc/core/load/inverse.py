"""The exact model run backwards: every size of load that could have given a reading."""

from __future__ import annotations

from typing import Any

import numpy as np

from slotcalc.core.elementwise import Array, clip_to_unit, divide
from slotcalc.core.instrument import Instrument
from slotcalc.core.limits.envelope import Flaws, extreme_reading
from slotcalc.core.limits.exact import flaws_of
from slotcalc.core.model import slope, slot_end
from slotcalc.core.numerics.search import solve
from slotcalc.core.results import Bounds

_TOLERANCE = 1e-9
# Limits move outward by this part of the error, which covers what the search may fall short by.
_MARGIN = 2e-5


def _flawless(flaws: Flaws) -> Any:
    return flaws.delta_tau + flaws.delta_c + flaws.rho_p == 0


def seen_limits(lowest: Any, highest: Any, flaws: Flaws) -> Array:
    """The least and the greatest |ρ'_L| inside the slot that can read between these two."""
    parts = np.broadcast_arrays(*slope.widened_reading(lowest, highest, flaws), *flaws)
    reading = np.concatenate([parts[0].ravel(), parts[1].ravel()])
    limits = Flaws(*(np.tile(part.ravel(), 2) for part in parts[2:]))
    # The least load is the one whose highest reading just gets there, and the other way about.
    side = np.repeat([1.0, -1.0], reading.size // 2)
    target = reading - 2 * side * _TOLERANCE

    def rising(seen: Array, which: Array) -> Any:
        return extreme_reading(side[which], seen, limits.take(which)).reading - target[which]

    low = np.where(side > 0, 0.0, reading)
    high = np.where(side > 0, np.minimum(reading, (1 + limits.delta_tau) ** -2), 1.0)
    # A guess beyond the answer leaves it in a short bracket.
    reach = limits.delta_tau + limits.delta_c + 1.5 * limits.rho_p * (limits.source + reading)
    seen = solve(rising, low, high, np.clip(reading - side * reach, low, high), _TOLERANCE)
    seen = clip_to_unit(seen + _MARGIN * (seen - reading))
    return np.where(_flawless(limits), reading, seen).reshape(2, *parts[0].shape)


def load_limits(seen: Array, line: Instrument, kept: Any = 1.0) -> tuple[Any, Any]:
    """`seen_limits` taken out through the slot end, and a loss that leaves `kept` of the echo."""
    highest = slot_end.largest_behind(seen[1], line.rho_s, line.lossless_ends)
    highest = np.where(highest > 0, clip_to_unit(divide(highest, kept)), 0.0)
    return slot_end.smallest_behind(seen[0], line.rho_s), highest


def load_bounds(line: Instrument, reading: Any, rho_g: Any) -> Bounds[Any]:
    """How far below and above each reading the true load may lie."""
    low, high = load_limits(seen_limits(reading, reading, flaws_of(line, rho_g)), line)
    return Bounds(reading, low - reading, high - reading)


def highest_passing(limit: float, line: Instrument, rho_g: float, kept: float) -> float:
    """The highest reading that no load above `limit` can give; negative if there is none."""
    if limit >= 1:
        return 1.0
    if slot_end.largest_behind(0.0, line.rho_s, line.lossless_ends) > limit * kept:
        return -1.0
    flaws = flaws_of(line, rho_g)
    seen = slot_end.smallest_seen(limit * kept, line.rho_s, line.lossless_ends)
    reading = float(extreme_reading(-1.0, seen, flaws).reading)
    reading -= 3 * _MARGIN * (seen - reading) + 10 * _TOLERANCE
    return float(slope.before_widening(reading, flaws))


def verdict(low: Any, high: Any, limit: float) -> Any:
    return np.select([high <= limit, low > limit], ["pass", "fail"], "undecided")
