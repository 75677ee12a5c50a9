"""What a steady slope of loss and coupling does, beyond scaling a minimum (docs/methods.md).

Equations 11 and 12 leave each extreme in its place. On a real line the slope moves it, which
turns the phase and changes the reading a little more.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from slotcalc.core.elementwise import Real
from slotcalc.core.model.slot_limits import SlotLimits

# A slope k adds at most this times k²/r to the swing of a wave of amplitude r ≥ k.
_EXTRA_SWING = np.pi / 2 - 1


class PhaseShift(NamedTuple):
    """How far below and above the phase that is read the true one may lie, in radians."""

    below: Real
    above: Real


def _per_radian(change: Real) -> Real:
    """A change over a quarter wavelength, as a logarithmic slope in round-trip phase."""
    return np.asarray(-np.log1p(-change) / np.pi)


def _steepest(limits: SlotLimits) -> Real:
    return _per_radian(limits.delta_c) + _per_radian(limits.delta_tau)


def _distortion(reading: Real, limits: SlotLimits) -> Real:
    """The most, in radians, by which the probe moves a maximum against the next minimum."""
    resonance = np.maximum(1 - reading * limits.rho_g_in_slot * (1 + 2 * limits.rho_p), 0.1)
    return np.asarray(4 * limits.rho_p * (reading + limits.rho_g_in_slot) / resonance)


def _least_amplitude(reading: Real, limits: SlotLimits) -> Real:
    """The smallest wave that the slope can raise to this reading."""
    slope = _steepest(limits)
    rest = np.maximum(reading - slope * np.pi / 2, 0)
    at_least = np.maximum(rest - _EXTRA_SWING * slope, slope) + 1e-300
    return np.maximum(rest - _EXTRA_SWING * slope**2 / at_least, 0)


def widened_reading(lowest: Real, highest: Real, limits: SlotLimits) -> tuple[Real, Real]:
    """The readings of the exact model that cover these two of a line with a steady slope."""
    slope = _steepest(limits)
    amplitude = np.maximum(_least_amplitude(lowest, limits), slope) + 1e-300
    moved = _EXTRA_SWING * slope**2 / amplitude * (1 + lowest**2)
    skewed = slope * _distortion(lowest, limits) / 2
    lowest = np.maximum(lowest - (moved + skewed) * (1 - lowest**2), 0)
    return lowest, highest + _rise(highest, limits)


def _rise(reading: Real, limits: SlotLimits) -> Real:
    """A fall by Δ toward the maximum lowers a reading more than a rise by Δ away from it."""
    uneven = -np.log1p(-(limits.delta_c**2)) - np.log1p(-(limits.delta_tau**2))
    return np.asarray(np.minimum(uneven * (1 - reading**2) / 2, 1 - reading))


def before_widening(highest: float, limits: SlotLimits) -> Real:
    """A reading that `widened_reading` raises to `highest` at most."""
    return highest - _rise(np.maximum(highest - _rise(0.0, limits), 0), limits)


def can_flatten(reading: float, limits: SlotLimits) -> bool:
    """Whether the slope can leave so small a reading with no minimum to speak of."""
    slope = _steepest(limits)
    return bool(
        slope > 0 and slope * _stretch(reading, limits) >= _least_amplitude(reading, limits)
    )


def _stretch(reading: Real, limits: SlotLimits) -> Real:
    """The probe can also blunt an extreme, which the slope then moves farther."""
    return 1 + _distortion(reading, limits) / 2


def phase_shift(
    rho_l_in_slot: Real, reading: Real, limits: SlotLimits, at_maximum: bool = False
) -> PhaseShift:
    """The coupling may slope either way. Loss always moves a minimum toward the load."""
    amplitude = _least_amplitude(reading, limits) + 1e-300
    if at_maximum:
        bluntness = (1 + np.maximum(rho_l_in_slot, reading)) ** 2
    else:
        bluntness = (1 - np.minimum(rho_l_in_slot, amplitude)) ** 2
    coupling = _per_radian(limits.delta_c) * bluntness
    loss = _per_radian(limits.delta_tau) * (1 - np.minimum(rho_l_in_slot, amplitude) ** 2)
    against, along = (
        np.arcsin(np.minimum(slope * _stretch(reading, limits), amplitude) / amplitude)
        for slope in (coupling, coupling + loss)
    )
    return PhaseShift(along, against) if at_maximum else PhaseShift(against, along)
