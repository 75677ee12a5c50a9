"""The holders that a sample is tried in, within the tolerances of its lengths and wavelength.

ε′ and tan δ mostly have their extremes at the limits of those. But the phase goes round as they
change, so an extreme can also lie between.
"""

from __future__ import annotations

import math
from itertools import product
from typing import NamedTuple

import numpy as np

from slotcalc.core.elementwise import FloatArray
from slotcalc.core.material.roots import Trials, at_each

# In degrees of round-trip phase. With steps this short, an extreme is missed by far less than any
# reading's error.
_STEP = 0.1
# Of the length, the backing and the wavelength. Where more would be needed, the limits are so wide
# that longer steps miss under a part in 200 of them.
_MOST_VALUES = 15, 15, 81


class HolderLimits(NamedTuple):
    """The least and the most of each, in metres."""

    length: tuple[float, float]
    backing: tuple[float, float]
    wavelength: tuple[float, float]

    def corners(self) -> FloatArray:
        """A row for each holder. The middle length is among them."""
        lengths = (*self.length, sum(self.length) / 2)
        return np.array(sorted(set(product(lengths, self.backing, self.wavelength))))

    def grid(self) -> FloatArray:
        length, backing, wavelength = (most - least for least, most in self)
        shortest = self.wavelength[0]
        stretch = (self.length[1] + self.backing[1]) * wavelength / shortest
        turns = (720 * each / shortest for each in (length, backing, stretch))
        values = (
            np.linspace(*ends, min(math.ceil(turn / _STEP) + 1, most))
            for ends, turn, most in zip(self, turns, _MOST_VALUES, strict=True)
        )
        return np.stack(np.meshgrid(*values), axis=-1).reshape(-1, len(self))


def holders_for(root: complex, start: Trials, limits: HolderLimits, highest: float) -> FloatArray:
    """The corners, and the holders in which the reading of `start` gives this root's extremes."""
    grid = limits.grid()
    trials = Trials(np.repeat(start.reflection, len(grid)), start.holder.with_lengths(grid.T))
    found = at_each(root, start, trials, highest)
    grid, found = grid[np.isfinite(found)], found[np.isfinite(found)]
    parts = (found.real, np.angle(found)) if found.size else ()
    extremes = [at for each in parts for at in (each.argmin(), each.argmax())]
    return np.unique(np.vstack([limits.corners(), grid[extremes]]), axis=0)
