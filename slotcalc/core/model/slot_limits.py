"""A line's flaws as they act inside the slot, between its two ends."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from slotcalc.core.budget import TermName
from slotcalc.core.checks import InputError
from slotcalc.core.elementwise import IntArray, Magnitude
from slotcalc.core.instrument import Instrument
from slotcalc.core.model import slot_end

# Past this, the slot is a resonator too sharp for floating point.
MOST_REFLECTED = 0.999


class SlotLimits(NamedTuple):
    """Upper limits, with one element a problem. `rho_g_in_slot` is the limit of |ρ'_G|."""

    delta_tau: Magnitude
    delta_c: Magnitude
    rho_p: Magnitude
    rho_g_in_slot: Magnitude

    def take(self, which: slice | IntArray) -> SlotLimits:
        return SlotLimits(*(np.asarray(part)[which] for part in self))

    def admitting(self, terms: Collection[TermName]) -> SlotLimits:
        """With every flaw at 0 whose term of the budget is not among these."""
        return SlotLimits(
            delta_tau=self.delta_tau * ("loss" in terms),
            delta_c=self.delta_c * ("coupling" in terms),
            rho_p=self.rho_p * ("load_probe" in terms),
            rho_g_in_slot=self.rho_g_in_slot * ("source_probe" in terms),
        )


def stacked(steps: Collection[SlotLimits]) -> SlotLimits:
    """Several sets of limits along a new first axis, so that one search serves them all."""
    return SlotLimits(*(np.stack(parts) for parts in zip(*steps, strict=True)))


def too_reflective(name: str) -> str:
    return f"model exact takes {name} up to {MOST_REFLECTED}; past that, the slot is a resonator"


def slot_limits(instrument: Instrument, rho_g: Magnitude) -> SlotLimits:
    for name, size in (("rho_g", rho_g), ("rho_p", instrument.rho_p), ("rho_s", instrument.rho_s)):
        if np.any(size > MOST_REFLECTED):
            raise InputError(too_reflective(name))
    rho_g_in_slot = slot_end.largest_seen(rho_g, instrument.rho_s)
    return SlotLimits(instrument.delta_tau, instrument.delta_c, instrument.rho_p, rho_g_in_slot)
