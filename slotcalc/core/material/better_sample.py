"""Which length or backing would measure a material better, or tell its roots apart."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from slotcalc.core import outlines
from slotcalc.core.conversions import Range
from slotcalc.core.material.holder import Holder
from slotcalc.core.material.limits import MeasuredSample, span_around

# Each search tries this many values, which finds a length to better than 1 % of its range.
_TRIES = 200
# A length within this part of another has nearly the same roots.
_ANOTHER_LENGTH = 0.05
# In radians: a slotted line tells no phases apart that are closer.
_LEAST_BLUR = 0.05
# A load with no limits is taken to be read to a degree.
_USUAL_RADIUS = math.radians(1)


def odd_quarter_waves(holder: Holder, permittivity: float) -> Holder:
    """Three quarters of a wave, on the short. Its face is then at a maximum of the field."""
    return holder._replace(length=0.75 * holder.wavelength_in(permittivity), backing=0.0)


def best_backing(holder: Holder, permittivity: float) -> Holder:
    """The same sample, where the field in it is strongest."""
    backings = np.linspace(0, holder.wavelength / 2, _TRIES, endpoint=False)
    shares = holder._replace(backing=backings).share_per_degree(permittivity)
    return holder._replace(backing=float(backings[shares.argmin()]))


def width_in(
    holder: Holder, sample: MeasuredSample, permittivity: complex, highest: float
) -> float:
    """Between the limits of ε′, if the material were in this holder, and were measured as well."""
    load, reflection = sample.load, complex(holder.reflection(permittivity))
    edge = outlines.disc(reflection, _USUAL_RADIUS)
    if load.has_limits:
        turn = np.exp(1j * (np.angle(reflection) - np.angle(load.reflection)))
        edge = reflection + (load.outline - load.reflection) * turn
    load = replace(load, reflection=reflection, outline=edge / np.maximum(abs(edge), 1))
    backing_tolerance = sample.tolerance if holder.backing else 0.0
    imagined = sample._replace(load=load, holder=holder, backing_tolerance=backing_tolerance)
    span = span_around(imagined, permittivity, highest)
    return span.high - span.low


def telling_length(holder: Holder, roots: Sequence[Range[float]], tried: Sequence[float]) -> float:
    """Another length, from half to twice this one, at which the limits of the closest two of these
    roots give phases that lie farthest apart. It is none of the lengths that were `tried`."""
    lengths = holder.length * np.geomspace(0.5, 2, _TRIES)
    is_new = abs(np.log(lengths[:, None] / tried)).min(axis=1) > _ANOTHER_LENGTH
    holders = holder._replace(length=lengths[:, None])
    values, widths = np.transpose([(each.value, each.high - each.low) for each in roots])
    phases = np.angle(holders.reflection(values + 0j))
    # The new sample's own limits will be about as wide as these.
    blur = np.radians(np.minimum(widths / values, 1) / holders.share_per_degree(values))
    first, second = np.triu_indices(len(roots), 1)
    apart = abs(np.angle(np.exp(1j * (phases[:, first] - phases[:, second]))))
    closest = (apart / (blur[:, first] + blur[:, second] + _LEAST_BLUR)).min(axis=1)
    return float(lengths[(closest * is_new).argmax()])
