"""How far a slot end can change the size of the reflection behind it.

Equation 1 maps a circle of loads to a circle. That circle reaches farthest out for a pure
susceptance, and farthest in for a pure conductance, so every limit has a closed form.
"""

from __future__ import annotations

from slotcalc.core.elementwise import Magnitude, clip_to_unit, divide


def largest_seen(rho: Magnitude, rho_s: Magnitude) -> Magnitude:
    return clip_to_unit((rho + rho_s) / (1 + rho * rho_s))


def smallest_seen(rho: Magnitude, rho_s: Magnitude, lossless: bool) -> Magnitude:
    if lossless:
        return clip_to_unit((rho - rho_s) / (1 - rho * rho_s))
    return clip_to_unit((rho * (1 - 2 * rho_s) - rho_s) / (1 + rho * rho_s))


def smallest_behind(rho_in_slot: Magnitude, rho_s: Magnitude) -> Magnitude:
    """The inverse of `largest_seen`."""
    return smallest_seen(rho_in_slot, rho_s, lossless=True)


def largest_behind(rho_in_slot: Magnitude, rho_s: Magnitude, lossless: bool) -> Magnitude:
    """The inverse of `smallest_seen`."""
    if lossless:
        return largest_seen(rho_in_slot, rho_s)
    return clip_to_unit(divide(rho_in_slot + rho_s, 1 - rho_s * (2 + rho_in_slot)))
