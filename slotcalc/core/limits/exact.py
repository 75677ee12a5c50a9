"""Model `exact`: the lowest and highest error of the reading, and the benches that give them."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from slotcalc.core.budget import ADMISSION_ORDER, itemise
from slotcalc.core.checks import InputError
from slotcalc.core.elementwise import Array, Real, plain
from slotcalc.core.instrument import Instrument
from slotcalc.core.limits.envelope import Extreme, Flaws, extreme_reading
from slotcalc.core.model import slot_end
from slotcalc.core.model.flow_graph import StandingWave, seen_through_shunt, wave_on
from slotcalc.core.model.paper import paper_bound
from slotcalc.core.numerics.search import solve
from slotcalc.core.results import Bench, Bounds, ErrorLimit

# Errors this small are the arithmetic's own, not the line's.
_NOISE = 1e-14
# Past this, the slot is a resonator too sharp for floating point.
MOST_REFLECTED = 0.999


def too_reflective(name: str) -> str:
    return f"model exact takes {name} up to {MOST_REFLECTED}; past that, the slot is a resonator"


def flaws_of(line: Instrument, rho_g: Real) -> Flaws:
    for name, size in (("rho_g", rho_g), ("rho_p", line.rho_p), ("rho_s", line.rho_s)):
        if np.any(size > MOST_REFLECTED):
            raise InputError(too_reflective(name))
    source = slot_end.largest_seen(rho_g, line.rho_s)
    return Flaws(line.delta_tau, line.delta_c, line.rho_p, source)


def admitted_in_turn(flaws: Flaws) -> Flaws:
    """The flaws along a new last axis, one more admitted at each step of `ADMISSION_ORDER`."""
    steps = np.arange(len(ADMISSION_ORDER))
    terms = Flaws("loss", "coupling", "load_probe", "source_probe")
    return Flaws(
        *(
            np.multiply.outer(limit, steps >= ADMISSION_ORDER.index(term))
            for limit, term in zip(flaws, terms, strict=True)
        )
    )


def _extremes(line: Instrument, rho_l: Real, flaws: Flaws) -> tuple[Array, Extreme]:
    """Errors and their extremes, shaped (side, ..., step): low first. `flaws` has the steps."""
    shape = np.broadcast(rho_l, line.rho_s, *(limit[..., 0] for limit in flaws)).shape
    load = np.broadcast_to(rho_l, shape)
    smallest = slot_end.smallest_seen(load, line.rho_s, line.lossless_ends)
    seen = np.stack([smallest, slot_end.largest_seen(load, line.rho_s)])[..., None]
    side = np.reshape([-1.0, 1.0], (2,) + (1,) * (seen.ndim - 1))
    found = extreme_reading(side, seen, flaws)
    error = np.maximum(found.reading, 0) - load[..., None]
    return np.where(side * error > _NOISE, error, 0.0), found


def exact_bounds(line: Instrument, rho_l: Real, rho_g: Real) -> Bounds[Any]:
    """The two extreme errors alone, at a fifth of the work of `exact_limit`."""
    flaws = Flaws(*(np.expand_dims(limit, -1) for limit in flaws_of(line, rho_g)))
    low, high = _extremes(line, rho_l, flaws)[0][..., 0]
    return Bounds(rho_l, plain(low), plain(high))


def exact_limit(line: Instrument, rho_l: Real, rho_g: Real) -> ErrorLimit[Any]:
    """The two extreme errors with their benches, and the budget of the larger."""
    (low, high), found = _extremes(line, rho_l, admitted_in_turn(flaws_of(line, rho_g)))
    reached = np.where(-low[..., -1:] > high[..., -1:], -low, high)
    growing = np.minimum(np.maximum.accumulate(reached, axis=-1), reached[..., -1:])
    added = np.moveaxis(np.diff(growing, axis=-1, prepend=0), -1, 0)
    lowest, highest = (Extreme(*(part[side, ..., -1] for part in found)) for side in (0, 1))
    shrunk = slot_end.shrinking_pair(rho_l, line.rho_s, line.lossless_ends)
    enlarged = slot_end.enlarging_pair(rho_l, line.rho_s)
    source = slot_end.enlarging_pair(rho_g, line.rho_s)
    return ErrorLimit(
        rho_l=rho_l,
        error_low=plain(low[..., -1]),
        error_high=plain(high[..., -1]),
        instrument=line,
        model="exact",
        rho_g=rho_g,
        paper_bound=paper_bound(line, rho_l, rho_g),
        budget=itemise(dict(zip(ADMISSION_ORDER, added, strict=True))),
        worst_case={
            "low": _bench(_stop_at_zero(lowest, abs(seen_through_shunt(*shrunk))), shrunk, source),
            "high": _bench(highest, enlarged, source),
        },
    )


def _stop_at_zero(found: Extreme, seen: Any) -> Extreme:
    """Ease a state whose minimum passes its maximum back to where the two are level.

    The probe goes first, because a flattened pattern has no clear minimum to check it by.
    """
    shape = np.shape(found.reading)
    size = np.broadcast_to(seen, shape).ravel()
    reading, source, probe, delta_tau, delta_c = (np.ravel(part).copy() for part in found)
    past = np.flatnonzero(reading < 0)
    if past.size == 0:
        return found

    def shortfall(which: Array, probe_scale: Any, drift_scale: Any) -> Any:
        at = past[which]
        wave = StandingWave.of(size[at], source[at], probe_scale * probe[at])
        return -wave.signed_reading(drift_scale * delta_tau[at], drift_scale * delta_c[at])

    bracket = np.zeros(past.size), np.ones(past.size), np.full(past.size, 0.5)
    # Aiming just past zero leaves the second, continuous, solve something to close.
    probe[past] *= solve(lambda scale, at: shortfall(at, scale, 1) - 1e-11, *bracket, 1e-12)
    drift = solve(lambda scale, at: shortfall(at, 1, scale), *bracket, 1e-15)
    delta_tau[past] *= drift
    delta_c[past] *= drift
    eased = np.maximum(reading, 0), source, probe, delta_tau, delta_c
    return Extreme(*(part.reshape(shape) for part in eased))


def _bench(found: Extreme, load: tuple[Any, Any], source: tuple[Any, Any]) -> Bench[Any, Any]:
    """The bench for a state of the slot, given each end's (slot end, reflection behind it)."""
    ends = np.angle(seen_through_shunt(*load)) + np.angle(seen_through_shunt(*source))
    line_deg = np.degrees(np.angle(found.source) - ends) % 360
    parts = np.broadcast_arrays(
        load[1], source[1], found.probe, load[0], source[0],
        found.delta_c, found.delta_tau, line_deg, found.reading,
    )  # fmt: skip
    bench: Bench[Any, Any] = Bench(*(plain(part + 0.0) for part in parts))
    reading = wave_on(bench).signed_reading(bench.delta_tau, bench.delta_c)
    return replace(bench, reading=plain(abs(reading)))
