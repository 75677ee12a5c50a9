"""Model `paper`: the worst case of Park's equation 17, in closed form."""

from __future__ import annotations

from slotcalc.core.budget import TermName
from slotcalc.core.elementwise import Magnitude, Real, clip_to_unit, divide, where
from slotcalc.core.instrument import Instrument


def paper_terms(instrument: Instrument, rho_l: Magnitude, rho_g: Magnitude) -> dict[TermName, Real]:
    """The five terms whose sum bounds equation 17, with K from equation 15."""
    # Δτ and Δc are real and each appears twice in (17), so only the larger grows with the load.
    tilt = where(instrument.delta_tau >= instrument.delta_c, 1.0, -1.0) * rho_l
    k_times_probe = divide(instrument.rho_p, 1 - rho_g * rho_l * (1 + 2 * instrument.rho_p))
    return {
        "loss": instrument.delta_tau * (1 + tilt) / 2,
        "coupling": instrument.delta_c * (1 - tilt) / 2,
        "slot_end": instrument.rho_s * (1 + rho_l**2),
        "source_probe": k_times_probe * rho_g,
        "load_probe": k_times_probe * rho_l,
    }


def paper_bound(instrument: Instrument, rho_l: Magnitude, rho_g: Magnitude) -> Magnitude:
    """The largest |δρ_L| that equation 17 allows, up to 1.

    >>> round(paper_bound(Instrument(0.0005, 0.0002, 0.01, 0.002), rho_l=1.0, rho_g=0.0), 9)
    0.0145
    """
    return clip_to_unit(sum(paper_terms(instrument, rho_l, rho_g).values()))
