"""The two models behind one door. Only `exact` loads numpy."""

from __future__ import annotations

from typing import Any

from slotcalc.core.budget import itemise
from slotcalc.core.checks import InputError
from slotcalc.core.elementwise import Real, clip_to_unit
from slotcalc.core.instrument import Instrument
from slotcalc.core.model.paper import paper_bound, paper_terms
from slotcalc.core.results import Bounds, ErrorLimit

MODELS = ("paper", "exact")

# The exact search has been checked against an independent one up to these limits.
VERIFIED = {"delta_tau": 0.05, "delta_c": 0.1, "rho_p": 0.1, "rho_s": 0.05, "rho_g": 0.6}


def error_bounds(model: str, line: Instrument, rho_l: Real, rho_g: Real) -> Bounds[Any]:
    """The worst case without its budget: the quick way through many loads."""
    if model == "exact":
        from slotcalc.core.limits.exact import exact_bounds

        return exact_bounds(line, rho_l, rho_g)
    bound = paper_bound(line, rho_l, rho_g)
    return Bounds(rho_l, -bound, bound)


def error_limit(model: str, line: Instrument, rho_l: Real, rho_g: Real) -> ErrorLimit[Any]:
    if model not in MODELS:
        raise InputError(f"model must be 'paper' or 'exact', not {model!r}")
    if model == "exact":
        from slotcalc.core.limits.exact import exact_limit

        return exact_limit(line, rho_l, rho_g)
    terms = paper_terms(line, rho_l, rho_g)
    bound = clip_to_unit(sum(terms.values()))
    return ErrorLimit(rho_l, -bound, bound, line, model, rho_g, bound, itemise(terms), None)
