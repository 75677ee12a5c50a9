"""The one-line notes that keep a figure from misleading."""

from __future__ import annotations

from typing import Any

from slotcalc.core.instrument import Instrument
from slotcalc.core.limits.ceiling import exact_error_ceiling
from slotcalc.core.limits.models import VERIFIED
from slotcalc.core.results import Bounds, Uncertainty

TERM_LABELS = {
    "loss": "Line loss",
    "coupling": "Probe coupling",
    "slot_end": "Slot ends",
    "source_probe": "Source and probe",
    "load_probe": "Load and probe",
    "meter": "Meter",
    "law": "Detector law",
    "position": "Position",
    "distance": "Loss to the load",
    "fit": "Fit of the scan",
}

MATCHED_SOURCE = "The source is assumed matched; give --rho-g or --vswr-g if it is not."
WORST_BAND = "No frequency was given, so each figure is the worst of the sheet's bands."
TYPICAL_NEEDS_EXACT = "For the loads in the last table, check the bound with the exact model."
NO_BANDS = "A sheet without bands gives the same error at every frequency."
LOAD_IS_SOUGHT = "The load is what this question seeks, so the one given is not used."
ALWAYS_EXACT = "This calculation always uses model exact."


def _ever(condition: Any) -> bool:
    return bool(condition.any() if hasattr(condition, "any") else condition)


def unverified(line: Instrument, rho_g: Any) -> list[str]:
    values = {**vars(line), "rho_g": rho_g}
    beyond = [f"{key} {limit}" for key, limit in VERIFIED.items() if _ever(values[key] > limit)]
    if not beyond:
        return []
    return [f"The exact model is verified only up to {', '.join(beyond)}; limits may be narrow."]


def paper_may_be_short(line: Instrument, rho_g: Any, bounds: Bounds[Any]) -> bool:
    """True wherever the exact error is over 5 % larger than these bounds of the paper's."""
    return _ever(exact_error_ceiling(line, bounds.rho_l, rho_g) > 1.05 * bounds.max_error + 1e-14)


def about_bounds(model: str, line: Instrument, rho_g: Any, bounds: Bounds[Any]) -> list[str]:
    """For one load, or for any among many."""
    notes = unverified(line, rho_g) if model == "exact" else []
    error, load = bounds.max_error, bounds.rho_l
    if _ever(error >= 1):
        notes.append("Where the bound is 1, the measurement means nothing.")
    if _ever((error > load) & (load > 0) & (error < 1)):
        notes.append("Where the error exceeds the load, the line cannot tell it from a match.")
    if model == "paper" and paper_may_be_short(line, rho_g, bounds):
        notes.append("The true error may be over 5 % larger than this bound; use --model exact.")
    return notes


def about_trials(result: Uncertainty) -> list[str]:
    notes = unverified(result.instrument, result.rho_g)
    # JCGM 101, 7.2.2.
    advised = round(1e4 / (1 - result.coverage))
    if result.trials < advised:
        notes.append(f"For this coverage, JCGM 101 advises {advised:,} trials or more.")
    return notes
