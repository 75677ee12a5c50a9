"""Park's signal flow graph with nothing dropped, and what an operator reads from it."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from slotcalc.core.elementwise import Array
from slotcalc.core.model.pattern import find_extremes
from slotcalc.core.results import Bench


def shunt(size: Any, lean: Any) -> Any:
    """Reflection of a passive shunt: a conductance at `lean` 0, a susceptance at ±1."""
    return -size * np.exp(1j * lean * np.arccos(size))


def seen_through_shunt(element: Any, beyond: Any) -> Any:
    """Reflection of `beyond` with a shunt element in front of it (Park, eq. 1 and 3)."""
    return (element + beyond + 2 * element * beyond) / (1 - element * beyond)


def behind_shunt(element: Any, seen: Any) -> Any:
    """Equation 1 solved for the reflection beyond the element."""
    return (seen - element) / (1 + element * (2 + seen))


def transfer(x: Any, y: Any, probe: Any) -> Any:
    """T_ED / (C T_i), with the load `x` and the source `y` seen from the probe (Park, eq. 4)."""
    return (1 + x) / (1 - x * y * (1 + 2 * probe) - probe * (x + y))


class StandingWave(NamedTuple):
    """A pattern's highest level, and the flow graph with the probe at its minimum."""

    highest: Array
    turn: Array
    x: Array
    y: Array
    probe: Array

    @classmethod
    def of(cls, seen: Any, source: Any, probe: Any) -> StandingWave:
        """`seen` is |ρ'_L|; `source` is ρ'_G with the phase of the whole round trip."""
        top, turn = find_extremes(seen, source, probe)
        highest = abs(transfer(seen * top, source * top.conj(), probe))
        return cls(highest, turn, seen * turn, source * turn.conj(), probe)

    def signed_reading(self, delta_tau: Any, delta_c: Any) -> Any:
        """(V_max − V_min) / (V_max + V_min), with V_min scaled by equations 11 and 12.

        It is negative where the scaling lifts the minimum above the maximum.
        """
        scaled = transfer(self.x * (1 - delta_tau) ** 2, self.y * (1 + delta_tau) ** 2, self.probe)
        lowest = (1 + delta_c) * (1 + delta_tau) * abs(scaled)
        return (self.highest - lowest) / (self.highest + lowest)

    def minimum_shift(self) -> Any:
        """Round-trip phase by which the probe has moved the minimum, in radians."""
        return np.angle(-self.turn)


def wave_on(bench: Bench[Any, Any]) -> StandingWave:
    load = seen_through_shunt(bench.rho_s_load, bench.rho_l)
    source = seen_through_shunt(bench.rho_s_source, bench.rho_g)
    round_trip = np.exp(1j * (np.radians(bench.line_deg) + np.angle(load)))
    return StandingWave.of(abs(load), source * round_trip, bench.rho_p)
