"""Guide wavelength and frequency, in a TEM line or in a rectangular guide's TE10 mode."""

from __future__ import annotations

import math
from typing import NamedTuple

from slotcalc.core.checks import InputError
from slotcalc.core.conversions import Range

SPEED_OF_LIGHT = 299_792_458.0
# A frequency from a wavelength agrees with a stated one to within this part.
FREQUENCY_AGREES = 0.02
# Two values of the wavelength that differ by this part get a warning. Minima that are read to
# 0.1 mm give an X-band wavelength about so well.
WAVELENGTH_AGREES = 0.005


class Guide(NamedTuple):
    """A line with no broad wall has no cut-off. Lengths are in metres."""

    broad_wall: float | None
    velocity_factor: float

    def in_words(self) -> str:
        from slotcalc.core import rounding

        if self.broad_wall:
            return f"a guide with a broad wall of {rounding.length(self.broad_wall, 'mm')}"
        return f"a line with a velocity factor of {rounding.significant(self.velocity_factor, 3)}"

    def frequency(self, wavelength: float) -> float:
        """f = v √(1/λ_g² + 1/(2a)²).

        >>> round(Guide(None, 0.95).frequency(0.46) / 1e6, 1)
        619.1
        """
        cut_off = 1 / (2 * self.broad_wall) if self.broad_wall else 0.0
        return self.velocity_factor * SPEED_OF_LIGHT * math.hypot(1 / wavelength, cut_off)

    def frequency_range(self, wavelength: Range[float]) -> Range[float]:
        return Range(*map(self.frequency, (wavelength.value, wavelength.high, wavelength.low)))

    def has_a_second_mode(self, wavelength: float) -> bool:
        """TE20 travels from twice the cut-off, where this wavelength is 2a/√3."""
        return wavelength < 2 * (self.broad_wall or 0) / math.sqrt(3)

    def wavelength(self, frequency: float) -> float:
        cut_off = self.frequency(math.inf)
        if frequency <= cut_off:
            raise InputError(
                f"{frequency / 1e9:.5g} GHz is below this guide's cut-off, {cut_off / 1e9:.5g} GHz"
            )
        return self.velocity_factor * SPEED_OF_LIGHT / math.sqrt(frequency**2 - cut_off**2)


def guide_that_has(wavelength: float, frequency: float, tolerance: float) -> Guide:
    """Only in a hollow guide is the wavelength longer than in free space, by over `tolerance`.

    >>> round(guide_that_has(0.039707, 10e9, 0.02).broad_wall, 5)
    0.02286
    """
    in_free_space = SPEED_OF_LIGHT / frequency
    if wavelength <= in_free_space * (1 + tolerance):
        return Guide(None, wavelength / in_free_space)
    return Guide(0.5 / math.sqrt(in_free_space**-2 - wavelength**-2), 1.0)
