"""Which length or backing would measure a material better, or tell its roots apart."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from slotcalc.core.material.holder import Holder

# Each search tries this many values, which finds a length to better than 1 % of its range.
_TRIES = 200


def odd_quarter_waves(holder: Holder, permittivity: float) -> Holder:
    """Three quarters of a wave, on the short. Its face is then at a maximum of the field."""
    return holder._replace(length=0.75 * holder.wavelength_in(permittivity), backing=0.0)


def best_backing(holder: Holder, permittivity: float) -> Holder:
    """The same sample, where the field in it is strongest."""
    backings = np.linspace(0, holder.wavelength / 2, _TRIES, endpoint=False)
    shares = holder._replace(backing=backings).share_per_degree(permittivity)
    return holder._replace(backing=float(backings[shares.argmin()]))


def telling_length(holder: Holder, permittivities: Sequence[float]) -> float:
    """A second length, from half to twice this one, at which the closest two of these
    permittivities give phases that lie farthest apart."""
    lengths = holder.length * np.geomspace(0.5, 2, _TRIES)
    reflections = holder._replace(length=lengths[:, None]).reflection(np.array(permittivities) + 0j)
    phases = np.sort(np.angle(reflections))
    closest = np.diff(phases, append=phases[:, :1] + 2 * math.pi).min(axis=1)
    return float(lengths[closest.argmax()])
