"""The two models of a spec sheet behind one door. Only `exact` loads numpy."""

from __future__ import annotations

from typing import cast

from slotcalc.core.budget import itemise
from slotcalc.core.checks import InputError
from slotcalc.core.elementwise import Magnitude, R, Real, clip_to_unit
from slotcalc.core.instrument import Instrument
from slotcalc.core.model.paper import paper_bound, paper_terms
from slotcalc.core.results.error import Bounds, ErrorLimit, Model

SHEET_MODELS: tuple[Model, ...] = ("paper", "exact")
# The last needs a calibration, and is in `api/corrected_model.py`.
MODELS: tuple[Model, ...] = (*SHEET_MODELS, "corrected")

# The exact search has been checked against an independent one up to these limits.
VERIFIED = {"delta_tau": 0.05, "delta_c": 0.1, "rho_p": 0.1, "rho_s": 0.05, "rho_g": 0.6}


def checked_model(model: Model | None, allowed: tuple[Model, ...] = MODELS) -> Model:
    if model is not None and model not in allowed:
        raise InputError(f"model must be {' or '.join(map(repr, allowed))}, not {model!r}")
    return model or "paper"


def error_bounds(model: Model, instrument: Instrument, rho_l: R, rho_g: Magnitude) -> Bounds[R]:
    """The worst case without its budget: the quick way through many loads."""
    if model == "exact":
        from slotcalc.core.limits.exact import exact_bounds

        return cast("Bounds[R]", exact_bounds(instrument, rho_l, rho_g))
    bound = paper_bound(instrument, rho_l, rho_g)
    return cast("Bounds[R]", Bounds(rho_l, -bound, bound))


def error_limit(model: Model, instrument: Instrument, rho_l: R, rho_g: R) -> ErrorLimit[R]:
    """The worst case with its budget. Floats give floats, unless the figures are arrays."""
    return cast("ErrorLimit[R]", _error_limit(model, instrument, rho_l, rho_g))


def _error_limit(
    model: Model, instrument: Instrument, rho_l: Real, rho_g: Real
) -> ErrorLimit[Real]:
    if model == "exact":
        from slotcalc.core.limits.exact import exact_limit

        return exact_limit(instrument, rho_l, rho_g)
    terms = paper_terms(instrument, rho_l, rho_g)
    bound = clip_to_unit(sum(terms.values()))
    return ErrorLimit(rho_l, -bound, bound, instrument, model, rho_g, bound, itemise(terms), None)
