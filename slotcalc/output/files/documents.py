"""Results as strict JSON. The keys here are promised to users."""

from __future__ import annotations

import json
import math
from collections.abc import Sequence
from dataclasses import is_dataclass
from typing import Any

from slotcalc.core.instrument import FIGURES, Instrument
from slotcalc.core.results import ErrorLimit, Measurement, Uncertainty
from slotcalc.core.sheet import Sheet

SIZES = ("rho", "vswr", "return_loss_db")
_LINE_KEYS = (*FIGURES, "slot_ends")


def jsonable(value: Any) -> Any:
    """Plain data, with null for what is infinite or undefined, and [re, im] for a complex."""
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, complex):
        return [value.real, value.imag]
    if isinstance(value, dict):
        return {key: jsonable(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [jsonable(item) for item in value]
    return jsonable(vars(value)) if is_dataclass(value) else value


def dumps(document: Any) -> str:
    return json.dumps(jsonable(document), indent=2, allow_nan=False)


def pick(result: object, *keys: str) -> dict[str, Any]:
    return {key: getattr(result, key) for key in keys}


def calculation(
    line: Instrument | None, model: str, rho_g: float, notes: Sequence[str], body: dict[str, Any]
) -> dict[str, Any]:
    instrument = line and pick(line, "id", "name", *_LINE_KEYS)
    return {"instrument": instrument, "model": model, "rho_g": rho_g, **body, "notes": notes}


def error_document(result: ErrorLimit[float], notes: Sequence[str]) -> dict[str, Any]:
    body = pick(result, "rho_l", "max_error", "error_vswr", "relative_error", *SIZES, "budget")
    if result.model == "exact":
        body |= pick(result, "error_low", "error_high", "paper_bound", "worst_case")
    return calculation(result.instrument, result.model, result.rho_g, notes, body)


def uncertainty_document(result: Uncertainty, notes: Sequence[str]) -> dict[str, Any]:
    body = pick(
        result, "rho_l", "mean_error", "standard_uncertainty", "coverage", "error_low",
        "error_high", "worst_error_low", "worst_error_high", *SIZES, "budget",
        "numerical_tolerance", "trials", "seed", "numpy_version",
    )  # fmt: skip
    return calculation(result.instrument, "exact", result.rho_g, notes, body)


def measurement_document(result: Measurement) -> dict[str, Any]:
    """A key is there only if the readings give it."""
    body = pick(result, *SIZES) if result.rho else {}
    if result.z0_ohm:
        body |= pick(result, "phase_deg", "resistance_ohm", "reactance_ohm", "z0_ohm")
    found = pick(result, "guide_wavelength_m", "frequency_hz", "load_minima_m", "short_minima_m")
    body |= {key: value for key, value in found.items() if value is not None}
    if result.verdict:
        body |= pick(result, "verdict", "limit", "highest_passing_rho", "highest_passing_vswr")
    body |= pick(result, "budget")
    return calculation(result.instrument, "exact", result.rho_g, result.notes, body)


def sheet_document(sheet: Sheet, problem: str | None = None) -> dict[str, Any]:
    figures = {**dict.fromkeys(FIGURES), "slot_ends": "passive", **sheet.figures}
    return {
        **pick(sheet, "id", "name", "maker", "source"),
        "path": str(sheet.path),
        **figures,
        "bands": [{"up_to_hz": band.up_to_hz, **band.figures} for band in sheet.bands],
        "problem": problem,
    }
