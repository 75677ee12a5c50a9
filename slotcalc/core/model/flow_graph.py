"""Park's signal flow graph with nothing dropped, and what an operator reads from it."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from slotcalc.core.elementwise import (
    BoolArray,
    ComplexArray,
    FloatArray,
    Magnitude,
    Real,
    Reflection,
)
from slotcalc.core.model.pattern import find_extremes
from slotcalc.core.results.error import Bench


def _phasor(angle: FloatArray) -> ComplexArray:
    return np.asarray(np.exp(1j * angle))


def shunt(
    size: Magnitude, reactive_part: Real, phasor: Callable[[FloatArray], ComplexArray] = _phasor
) -> ComplexArray:
    """Reflection of a passive shunt: a conductance at `reactive_part` 0, a susceptance at ±1."""
    return np.asarray(-size * phasor(np.asarray(reactive_part * np.arccos(size))))


def seen_through_shunt(element: Reflection, beyond: Reflection) -> ComplexArray:
    """Reflection of `beyond` with a shunt element in front of it (Park, eq. 1 and 3)."""
    return np.asarray((element + beyond + 2 * element * beyond) / (1 - element * beyond))


def behind_shunt(element: Reflection, in_slot: Reflection) -> ComplexArray:
    """Equation 1 solved for the reflection beyond the element."""
    return np.asarray((in_slot - element) / (1 + element * (2 + in_slot)))


def transfer(x: Reflection, y: Reflection, probe: Reflection) -> ComplexArray:
    """T_ED / (C T_i), with the load `x` and the source `y` seen from the probe (Park, eq. 4)."""
    return np.asarray((1 + x) / (1 - x * y * (1 + 2 * probe) - probe * (x + y)))


class StandingWave(NamedTuple):
    """A pattern's highest level, and the flow graph with the probe at its minimum.

    `at_maximum` and `at_minimum` are e^(jθ), where θ is the phase of the load seen from there.
    """

    highest: FloatArray
    at_maximum: ComplexArray
    at_minimum: ComplexArray
    x: Reflection
    y: Reflection
    probe: Reflection

    @classmethod
    def of(
        cls, rho_l_in_slot: Magnitude, rho_g_in_slot: Reflection, probe: Reflection
    ) -> StandingWave:
        """From |ρ'_L|, and ρ'_G with the phase of the whole round trip."""
        top, bottom = find_extremes(rho_l_in_slot, rho_g_in_slot, probe)
        highest = np.abs(transfer(top * rho_l_in_slot, rho_g_in_slot * top.conj(), probe))
        return cls(
            highest, top, bottom, bottom * rho_l_in_slot, rho_g_in_slot * bottom.conj(), probe
        )

    def signed_reading(self, delta_tau: Real, delta_c: Real) -> FloatArray:
        """(V_max − V_min) / (V_max + V_min), with V_min scaled by equations 11 and 12.

        It is negative where the scaling lifts the minimum above the maximum.
        """
        x, y = np.asarray(self.x * (1 - delta_tau) ** 2), np.asarray(self.y * (1 + delta_tau) ** 2)
        scaled = transfer(x, y, self.probe)
        lowest = (1 + delta_c) * (1 + delta_tau) * np.abs(scaled)
        return np.asarray((self.highest - lowest) / (self.highest + lowest))

    def shift(self, of_maximum: bool | BoolArray) -> FloatArray:
        """Round-trip phase by which the probe has moved an extreme, in radians."""
        return np.asarray(np.angle(np.where(of_maximum, self.at_maximum, -self.at_minimum)))


def wave_on(bench: Bench[Real, Reflection]) -> StandingWave:
    load = seen_through_shunt(bench.rho_s_load, bench.rho_l)
    source = seen_through_shunt(bench.rho_s_source, bench.rho_g)
    round_trip = np.exp(1j * (np.radians(bench.line_deg) + np.angle(load)))
    return StandingWave.of(np.abs(load), source * round_trip, bench.rho_p)
