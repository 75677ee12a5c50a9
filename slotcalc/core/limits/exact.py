"""Model `exact`: the lowest and highest error of the reading, and its budget."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from slotcalc.core.budget import ADMISSION_ORDER, Term, itemise
from slotcalc.core.elementwise import FloatArray, Magnitude, Real, plain
from slotcalc.core.instrument import Instrument
from slotcalc.core.limits.envelope import HIGHEST, LOWEST, Extreme, extreme_reading
from slotcalc.core.limits.worst_bench import worst_benches
from slotcalc.core.model import slot_end
from slotcalc.core.model.paper import paper_bound
from slotcalc.core.model.slot_limits import SlotLimits, slot_limits, stacked
from slotcalc.core.results.error import Bounds, ErrorLimit

# Errors this small are the arithmetic's own, not the line's.
_NOISE = 1e-14


class _Side(NamedTuple):
    """One end of the error, and the state of the slot that gives it."""

    error: FloatArray
    state: Extreme


def _both_sides(instrument: Instrument, rho_l: Real, limits: SlotLimits) -> tuple[_Side, _Side]:
    """The low side and the high side, from one search."""
    load = np.broadcast_to(rho_l, np.broadcast(rho_l, instrument.rho_s, *limits).shape)
    smallest = slot_end.smallest_seen(load, instrument.rho_s, instrument.lossless_ends)
    largest = slot_end.largest_seen(load, instrument.rho_s)
    sides = np.reshape([LOWEST, HIGHEST], (2,) + (1,) * load.ndim)
    found = extreme_reading(sides, np.stack([smallest, largest]), limits)
    errors = np.maximum(found.reading, 0) - load
    low, high = np.where(sides * errors > _NOISE, errors, 0.0)
    return _Side(low, found.take(0)), _Side(high, found.take(1))


def exact_bounds(instrument: Instrument, rho_l: Magnitude, rho_g: Magnitude) -> Bounds[Real]:
    """The two extreme errors alone, at a fifth of the work of `exact_limit`."""
    low, high = _both_sides(instrument, rho_l, slot_limits(instrument, rho_g))
    return Bounds(rho_l, plain(low.error), plain(high.error))


def exact_limit(instrument: Instrument, rho_l: Magnitude, rho_g: Magnitude) -> ErrorLimit[Real]:
    """The two extreme errors with their benches, and the budget of the larger."""
    limits = SlotLimits(*np.broadcast_arrays(*slot_limits(instrument, rho_g), rho_l)[:-1])
    steps = [limits.admitting(ADMISSION_ORDER[: at + 1]) for at in range(len(ADMISSION_ORDER))]
    low, high = _both_sides(instrument, rho_l, stacked(steps))
    # The last step has admitted every flaw.
    lowest, highest = low.state.take(-1), high.state.take(-1)
    return ErrorLimit(
        rho_l=rho_l,
        error_low=plain(low.error[-1]),
        error_high=plain(high.error[-1]),
        instrument=instrument,
        model="exact",
        rho_g=rho_g,
        paper_bound=paper_bound(instrument, rho_l, rho_g),
        budget=_budget(low.error, high.error),
        worst_case=worst_benches(instrument, rho_l, rho_g, lowest, highest),
    )


def _budget(low_by_step: FloatArray, high_by_step: FloatArray) -> tuple[Term[Real], ...]:
    """What each flaw adds on the side that ends up larger."""
    size_by_step = np.where(-low_by_step[-1] > high_by_step[-1], -low_by_step, high_by_step)
    return itemise(dict(zip(ADMISSION_ORDER, growth(size_by_step), strict=True)))


def growth(size_by_step: FloatArray) -> FloatArray:
    """What each step adds to an error. None is negative, and together they make the last."""
    growing = np.minimum(np.maximum.accumulate(size_by_step), size_by_step[-1])
    return np.asarray(np.diff(growing, axis=0, prepend=0))
