"""Results as strict JSON. The keys here are promised to users."""

from __future__ import annotations

import json
import math
from collections.abc import Mapping
from dataclasses import is_dataclass
from typing import TYPE_CHECKING

from slotcalc.core.instrument import FIGURES

if TYPE_CHECKING:
    from slotcalc.core.results.calibration import Calibration
    from slotcalc.core.results.error import ErrorLimit
    from slotcalc.core.results.load import Load
    from slotcalc.core.results.match import Match
    from slotcalc.core.results.measurement import Measurement
    from slotcalc.core.results.permittivity import Permittivity
    from slotcalc.core.results.plan import Plan
    from slotcalc.core.results.uncertainty import Uncertainty
    from slotcalc.core.sheet import Sheet

Document = dict[str, object]
SIZES = ("rho", "vswr", "return_loss_db")


def jsonable(value: object) -> object:
    """Plain data, with null for what is infinite or undefined, and [re, im] for a complex."""
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, complex):
        return [value.real, value.imag]
    if isinstance(value, Mapping):
        return {key: jsonable(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [jsonable(item) for item in value]
    return jsonable(vars(value)) if is_dataclass(value) else value


def dumps(document: object) -> str:
    return json.dumps(jsonable(document), indent=2, allow_nan=False)


def pick(result: object, *keys: str) -> Document:
    return {key: getattr(result, key) for key in keys}


def _calculation(
    result: ErrorLimit[float] | Uncertainty | Measurement | Plan, body: Document
) -> Document:
    instrument = result.instrument and pick(result.instrument, "id", "name", *FIGURES, "slot_ends")
    return {
        "instrument": instrument,
        **pick(result, "model", "rho_g"),
        **body,
        **pick(result, "warnings", "notes"),
    }


def error_document(result: ErrorLimit[float]) -> Document:
    body = pick(result, "rho_l", "max_error", "error_vswr", "relative_error", *SIZES, "budget")
    if result.model == "exact":
        body |= pick(result, "error_low", "error_high", "paper_bound", "worst_case")
    return _calculation(result, body)


def uncertainty_document(result: Uncertainty) -> Document:
    body = pick(
        result, "rho_l", "mean_error", "standard_uncertainty", "rms_error", "coverage", "error_low",
        "error_high", "worst_error_low", "worst_error_high", *SIZES, "budget",
        "sampling_error", "numerical_tolerance", "trials", "seed", "numpy_version",
    )  # fmt: skip
    return _calculation(result, body)


def plan_document(plan: Plan) -> Document:
    if plan.relative_error is not None:
        body = pick(
            plan, "relative_error", "min_rho_l", "min_vswr_l", "max_return_loss_db", "max_rho_l"
        )
    else:
        body = pick(
            plan, "rho_l", "max_error", "max_rho_g", "max_vswr_g", "min_return_loss_db", "pad_db"
        )
    return _calculation(plan, body | pick(plan, "limiting_term"))


def measurement_document(result: Measurement) -> Document:
    """A key is there only if the readings give it."""
    body = pick(result, *SIZES, "mismatch_loss_db") if result.rho else {}
    if result.z0_ohm:
        body |= pick(
            result, "phase_deg", "resistance_ohm", "reactance_ohm", "z0_ohm", "in_waveguide"
        )
    found = pick(
        result, "z_real", "z_imag", "y_real", "y_imag", "guide_wavelength_m",
        "guide_wavelength_range_m", "frequency_hz", "frequency_range_hz", "load_minima_m",
        "short_minima_m",
    )  # fmt: skip
    body |= {key: value for key, value in found.items() if value is not None}
    body |= pick(result, "corrected")
    if result.corrected:
        body |= pick(result, "uncorrected", "reflection", "covariance", "coverage")
    if result.limit is not None:
        body |= pick(result, "verdict", "limit", "highest_passing_rho", "highest_passing_vswr")
    return _calculation(
        result, body | pick(result, "budget", "readings", "decision_rule", "version")
    )


def _load(load: Load) -> Document:
    return pick(
        load, "reflection", "rho", "vswr", "coverage", "guide_wavelength_m",
        "guide_wavelength_range_m", "frequency_hz",
    )  # fmt: skip


def match_document(result: Match) -> Document:
    designs = [pick(each, "kind", "worst_vswr", "elements") for each in result.designs]
    return {
        "designs": designs,
        "load": _load(result.load),
        **pick(result, "z0_ohm", "warnings", "notes"),
    }


def permittivity_document(result: Permittivity) -> Document:
    samples = [
        {"load": _load(each.load), **pick(each, "length_m", "candidates")}
        for each in result.samples
    ]
    return {
        **pick(result, "permittivity", "loss_tangent", "candidates", "budget", "advice"),
        "samples": samples,
        **pick(result, "plane", "backing_m", "warnings", "notes"),
    }


def calibration_document(result: Calibration) -> Document:
    scans = [
        pick(each, "kind", "file", "offset_m", "rho")
        | {
            "points": each.fit.levels.size,
            "left_out": int(each.fit.left_out.sum()),
            "residual": each.fit.residual,
        }
        for each in result.scans
    ]
    found = pick(
        result, "instrument", "guide_wavelength_m", "guide_wavelength_range_m", "frequency_hz",
        "rho_p", "rho_s", "rho_g", "delta_c", "law", "zero", "coverage", "limited_by", "advice",
        "forecast", "can_correct",
    )  # fmt: skip
    return {"path": str(result.path), **found, "scans": scans, **pick(result, "warnings", "notes")}


def sheet_document(sheet: Sheet) -> Document:
    return {
        **pick(sheet, "id", "name", "maker"),
        "source": sheet.citation,
        "path": str(sheet.path),
        **dict.fromkeys(FIGURES),
        "slot_ends": "passive",
        **sheet.figures,
        "bands": [{"up_to_hz": band.up_to_hz, **band.figures} for band in sheet.bands],
        "calibrations": [
            {"guide_wavelength_m": each.wavelength, "frequency_hz": each.frequency, **each.figures}
            for each in sheet.calibrations
        ],
        **pick(sheet, "problem", "warnings", "notes"),
    }
