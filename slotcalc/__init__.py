"""Error limits for microwave slotted lines. The names in `__all__` are the whole public API."""

from importlib import import_module
from typing import TYPE_CHECKING

from slotcalc.core.version import __version__ as __version__

if TYPE_CHECKING:
    from slotcalc.api.batch import Batch, batch
    from slotcalc.api.calibrate import calibrate
    from slotcalc.api.error import error
    from slotcalc.api.instruments import load_instrument
    from slotcalc.api.match import match
    from slotcalc.api.measure import measure
    from slotcalc.api.permittivity import permittivity
    from slotcalc.api.plan import plan
    from slotcalc.api.sweep import sweep
    from slotcalc.api.uncertainty import uncertainty
    from slotcalc.core.budget import Term
    from slotcalc.core.checks import InputError
    from slotcalc.core.conversions import Range, Wavelengths
    from slotcalc.core.instrument import Instrument
    from slotcalc.core.results.calibration import Calibration, DetectorCurve, Forecast, StandardScan
    from slotcalc.core.results.error import Bench, Bounds, ErrorLimit
    from slotcalc.core.results.load import Load
    from slotcalc.core.results.match import Design, Element, Match
    from slotcalc.core.results.measurement import FittedScan, Measurement, PlainReading
    from slotcalc.core.results.permittivity import Candidate, Permittivity, Sample
    from slotcalc.core.results.plan import Plan, Plans
    from slotcalc.core.results.rows import Rows
    from slotcalc.core.results.sweep import Curve, Sweep
    from slotcalc.core.results.uncertainty import Uncertainty

__all__ = [
    "Batch", "Bench", "Bounds", "Calibration", "Candidate", "Curve", "Design", "DetectorCurve",
    "Element", "ErrorLimit", "FittedScan", "Forecast", "InputError", "Instrument", "Load", "Match",
    "Measurement", "Permittivity", "PlainReading", "Plan", "Plans", "Range", "Rows", "Sample",
    "StandardScan", "Sweep", "Term", "Uncertainty", "Wavelengths",
    "batch", "calibrate", "error", "load_instrument", "match", "measure", "permittivity", "plan",
    "sweep", "uncertainty",
]  # fmt: skip

# Each module is loaded when a name of its is first used, so that a command starts quickly.
_NAMES_BY_MODULE = {
    "api.batch": "Batch batch",
    "api.calibrate": "calibrate",
    "api.error": "error",
    "api.instruments": "load_instrument",
    "api.match": "match",
    "api.measure": "measure",
    "api.permittivity": "permittivity",
    "api.plan": "plan",
    "api.sweep": "sweep",
    "api.uncertainty": "uncertainty",
    "core.budget": "Term",
    "core.checks": "InputError",
    "core.conversions": "Range Wavelengths",
    "core.instrument": "Instrument",
    "core.results.calibration": "Calibration DetectorCurve Forecast StandardScan",
    "core.results.error": "Bench Bounds ErrorLimit",
    "core.results.load": "Load",
    "core.results.match": "Design Element Match",
    "core.results.measurement": "FittedScan Measurement PlainReading",
    "core.results.permittivity": "Candidate Permittivity Sample",
    "core.results.plan": "Plan Plans",
    "core.results.rows": "Rows",
    "core.results.sweep": "Curve Sweep",
    "core.results.uncertainty": "Uncertainty",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _NAMES_BY_MODULE.items():
            if name in names.split():
                return getattr(import_module(f"slotcalc.{module}"), name)
        raise AttributeError(f"module 'slotcalc' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
