"""The whole bench behind each extreme reading, so that anyone can check it."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from slotcalc.core.elementwise import FloatArray, IntArray, Magnitude, Real, Reflection, plain
from slotcalc.core.instrument import Instrument
from slotcalc.core.limits.envelope import Extreme
from slotcalc.core.model import slot_end
from slotcalc.core.model.flow_graph import StandingWave, seen_through_shunt, shunt, wave_on
from slotcalc.core.numerics.search import solve
from slotcalc.core.results.error import Bench

# A slot end, and the reflection behind it.
_End = tuple[Reflection, Reflection]


def enlarging_pair(rho: Magnitude, rho_s: Magnitude) -> _End:
    """The slot end and the reflection behind it that give `slot_end.largest_seen`."""
    return shunt(rho_s, 1.0), np.asarray(rho * np.exp(-1j * np.arccos(rho_s)))


def shrinking_pair(rho: Magnitude, rho_s: Magnitude, lossless: bool) -> _End:
    """The slot end and the reflection behind it that give `slot_end.smallest_seen`."""
    if lossless:
        element, opposite = enlarging_pair(rho, np.minimum(rho_s, rho))
        return element, -opposite
    return shunt(np.minimum(rho_s, rho / (1 + 2 * rho)), 0.0), np.asarray(rho, complex)


def worst_benches(
    instrument: Instrument, rho_l: Magnitude, rho_g: Magnitude, lowest: Extreme, highest: Extreme
) -> dict[str, Bench[Real, Reflection]]:
    rho_s, lossless = instrument.rho_s, instrument.lossless_ends
    source = enlarging_pair(rho_g, rho_s)
    lowest = _stop_at_zero(lowest, slot_end.smallest_seen(rho_l, rho_s, lossless))
    return {
        "low": _bench(lowest, shrinking_pair(rho_l, rho_s, lossless), source),
        "high": _bench(highest, enlarging_pair(rho_l, rho_s), source),
    }


def _stop_at_zero(found: Extreme, rho_l_in_slot: Magnitude) -> Extreme:
    """Ease a state whose minimum passes its maximum back to where the two are level.

    The probe goes first, because a flattened pattern has no clear minimum to check it by.
    """
    shape = np.shape(found.reading)
    load = np.broadcast_to(rho_l_in_slot, shape).ravel()
    state = Extreme._make(np.ravel(part).copy() for part in found)
    past = np.flatnonzero(state.reading < 0)
    if past.size == 0:
        return found

    def shortfall(which: IntArray, probe_scale: Real, drift_scale: Real) -> FloatArray:
        at = past[which]
        wave = StandingWave.of(load[at], state.rho_g_in_slot[at], state.probe[at] * probe_scale)
        drifts = drift_scale * state.delta_tau[at], drift_scale * state.delta_c[at]
        return -wave.signed_reading(*drifts)

    bracket = np.zeros(past.size), np.ones(past.size), np.full(past.size, 0.5)
    # Aiming just past zero leaves the second, continuous, solve something to close.
    state.probe[past] *= solve(lambda scale, at: shortfall(at, scale, 1) - 1e-11, *bracket, 1e-12)
    drift = solve(lambda scale, at: shortfall(at, 1, scale), *bracket, 1e-15)
    state.delta_tau[past] *= drift
    state.delta_c[past] *= drift
    state.reading[past] = 0
    return Extreme._make(np.reshape(part, shape) for part in state)


def _bench(found: Extreme, load: _End, source: _End) -> Bench[Real, Reflection]:
    (rho_s_load, rho_l), (rho_s_source, rho_g) = load, source
    at_the_ends = np.angle(seen_through_shunt(*load)) + np.angle(seen_through_shunt(*source))
    line_deg = np.degrees(np.angle(found.rho_g_in_slot) - at_the_ends) % 360
    parts = np.broadcast_arrays(
        rho_l, rho_g, found.probe, rho_s_load, rho_s_source,
        found.delta_c, found.delta_tau, line_deg, found.reading,
    )  # fmt: skip
    bench: Bench[Real, Reflection] = Bench(*(plain(part + 0.0) for part in parts))
    reading = wave_on(bench).signed_reading(bench.delta_tau, bench.delta_c)
    return replace(bench, reading=plain(abs(reading)))
