"""A closed form that the exact error never exceeds (docs/methods.md).

It tells where the paper's bound may be too small, without the search and without numpy.
"""

from __future__ import annotations

from slotcalc.core.elementwise import Real, clip_to_unit, divide, larger, where
from slotcalc.core.instrument import Instrument
from slotcalc.core.model import slot_end


def _level_factor(instrument: Instrument, load: Real, source: Real) -> Real:
    """The most by which equation 4's denominator can differ between the two extremes."""
    loop = load * source * (1 + 2 * instrument.rho_p)
    ripple = instrument.rho_p * (load + source)
    loss = instrument.delta_tau
    scaling = 2 * loop * loss**2 + ripple * loss * (2 + loss)
    least = 1 - loop - ripple - scaling
    return where(least > 1e-9, divide(1 - loop + ripple + scaling, least), 1e9)


def _reading(least_over_most: Real) -> Real:
    return clip_to_unit((1 - least_over_most) / (1 + least_over_most))


def exact_error_ceiling(instrument: Instrument, rho_l: Real, rho_g: Real) -> Real:
    loss, coupling = instrument.delta_tau, instrument.delta_c
    source = slot_end.largest_seen(rho_g, instrument.rho_s)

    load = slot_end.smallest_seen(rho_l, instrument.rho_s, instrument.lossless_ends)
    filled = larger(
        (1 + loss) * (1 - load * (1 - loss) ** 2),
        (1 - loss) * (1 + load * ((1 + loss) ** 2 - 2)),
    )
    lowest = _reading(
        (1 + coupling) * filled / (1 + load) * _level_factor(instrument, load, source)
    )

    load = slot_end.largest_seen(rho_l, instrument.rho_s)
    deepened = (1 - loss) * larger(1 - load * (1 + loss) ** 2, 0.0)
    highest = _reading(
        (1 - coupling) * deepened / (1 + load) / _level_factor(instrument, load, source)
    )
    return larger(rho_l - lowest, highest - rho_l)
