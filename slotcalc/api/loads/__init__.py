"""A load with its region, from a measurement, a file, a scan or typed text.

`sources.py` finds the load, and `line.py` the line in front of it.
"""

from __future__ import annotations

from dataclasses import replace

from slotcalc.api.loads.line import Line, line_of
from slotcalc.api.loads.sources import AnyLoad, GivenLoadArguments, found_load
from slotcalc.core import rounding
from slotcalc.core.checks import InputError
from slotcalc.core.conversions import METRES, LengthUnit, Wavelengths
from slotcalc.core.readings.observations import Conditions
from slotcalc.core.records import record
from slotcalc.core.results.load import Load
from slotcalc.core.results.measurement import Measurement
from slotcalc.inputs.values.lengths import stated_length
from slotcalc.inputs.values.readings import MAX_METRES, checked_values

__all__ = [
    "GIVE_A_WAVELENGTH",
    "AnyLoad",
    "GivenLoad",
    "GivenLoadArguments",
    "checked_length",
    "given_load",
]

GIVE_A_WAVELENGTH = (
    "give `wavelength`, or `frequency` with `guide`, `broad_wall` or `velocity_factor`"
)


@record
class GivenLoad:
    """`measurement` is None for a typed load."""

    load: Load
    line: Line
    measurement: Measurement | None
    notes: list[str]

    def in_wavelengths(self, argument: str, length: float) -> float:
        if isinstance(length, Wavelengths) or length == 0:
            return float(length)
        if self.line.wavelength is None:
            raise InputError(f"`{argument}` needs the guide wavelength; {GIVE_A_WAVELENGTH}")
        return length / self.line.wavelength.value

    def as_words(self, wavelengths: float, unit: LengthUnit) -> str:
        """A length for a message: in the user's unit, if the wavelength is known."""
        if self.line.wavelength is None:
            return f"{rounding.fixed(wavelengths, 4, trim=True)} λ"
        return rounding.length(wavelengths * self.line.wavelength.value, unit)


def checked_length(argument: str, value: object) -> float:
    """Metres or `Wavelengths`, from 0. None stands for 0."""
    length = 0.0 if value is None else stated_length(f"`{argument}`", value)
    if not 0 <= length <= MAX_METRES:
        raise InputError(f"`{argument}` must be a length from 0 to 10 km")
    return length


def given_load(given: AnyLoad, arguments: GivenLoadArguments) -> GivenLoad:
    """`arguments` are watched."""
    if str(arguments.unwatched().unit) not in METRES:
        raise InputError(f"`unit` must be one of {', '.join(METRES)}")
    stated = checked_values(arguments.carried_into(Conditions))
    load, measurement, notes = found_load(given, arguments, stated)
    line = line_of(stated, measurement, notes.append)
    load = replace(load, guide_wavelength_range_m=line.wavelength, frequency_hz=line.frequency)
    return GivenLoad(load, line, measurement, notes)
