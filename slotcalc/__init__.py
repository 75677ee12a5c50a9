"""Error limits for microwave slotted lines. The names in `__all__` are the whole public API."""

from slotcalc.api import error, load_instrument, measure, uncertainty
from slotcalc.core.checks import InputError
from slotcalc.core.conversions import Range
from slotcalc.core.instrument import Instrument
from slotcalc.core.results import ErrorLimit, Measurement, Uncertainty

__version__ = "0.1.0"
__all__ = [
    "ErrorLimit",
    "InputError",
    "Instrument",
    "Measurement",
    "Range",
    "Uncertainty",
    "error",
    "load_instrument",
    "measure",
    "uncertainty",
]
