"""Guide wavelength and frequency, in a TEM line or in a rectangular guide's TE10 mode."""

from __future__ import annotations

import math

from slotcalc.core.checks import InputError

SPEED_OF_LIGHT = 299_792_458.0


def frequency_of(wavelength: float, broad_wall: float | None, velocity_factor: float) -> float:
    """f = v √(1/λ_g² + 1/(2a)²); a line with no broad wall has no cut-off.

    >>> round(frequency_of(0.46, None, 0.95) / 1e6, 1)
    619.1
    """
    cut_off = 1 / (2 * broad_wall) if broad_wall else 0.0
    return velocity_factor * SPEED_OF_LIGHT * math.hypot(1 / wavelength, cut_off)


def wavelength_of(frequency: float, broad_wall: float | None, velocity_factor: float) -> float:
    cut_off = frequency_of(math.inf, broad_wall, velocity_factor)
    if frequency <= cut_off:
        raise InputError(
            f"{frequency / 1e9:.5g} GHz is below this guide's cut-off, {cut_off / 1e9:.5g} GHz"
        )
    return velocity_factor * SPEED_OF_LIGHT / math.sqrt(frequency**2 - cut_off**2)
