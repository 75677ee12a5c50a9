"""A load with its region, from a measurement, a file, a scan or typed text.

`sources.py` finds the load, and `line.py` the line in front of it. `stated_wavelength.py` says what
an error of that line's wavelength does to the load's phase.
"""

from __future__ import annotations

from dataclasses import replace

from slotcalc.api.loads.line import Line, line_of
from slotcalc.api.loads.sources import AnyLoad, GivenLoadArguments, found_load
from slotcalc.api.loads.stated_wavelength import with_wider_phase
from slotcalc.core import outlines, rounding
from slotcalc.core.checks import InputError, finite
from slotcalc.core.conversions import METRES, LengthUnit, Range, Wavelengths
from slotcalc.core.readings.observations import Conditions
from slotcalc.core.records import record
from slotcalc.core.results.load import Load
from slotcalc.core.results.measurement import Measurement
from slotcalc.inputs.values.lengths import stated_length
from slotcalc.inputs.values.readings import MAX_METRES, checked_values

__all__ = [
    "GIVE_A_WAVELENGTH",
    "MOST_WAVELENGTH_TOLERANCE",
    "AnyLoad",
    "GivenLoad",
    "GivenLoadArguments",
    "checked_length",
    "given_load",
]

GIVE_A_WAVELENGTH = (
    "give `wavelength`, or `frequency` with `guide`, `broad_wall` or `velocity_factor`"
)
# A wavelength that is known no better matches nothing, and is more likely a length in millimetres.
MOST_WAVELENGTH_TOLERANCE = 0.05


@record
class GivenLoad:
    """`measurement` is None for a typed load."""

    load: Load
    line: Line
    measurement: Measurement | None
    notes: list[str]

    def with_wavelength_off_by(self, share: float) -> GivenLoad:
        """With limits that allow for this relative error too."""
        if not (share and (span := self.line.wavelength)):
            return self
        wider = Range(span.value, span.low * (1 - share), span.high * (1 + share))
        load = replace(self.load, guide_wavelength_range_m=wider)
        given = replace(self, load=load, line=self.line._replace(wavelength=wider))
        measured = self.measurement
        return given.with_limits_of(with_wider_phase(measured, share)) if measured else given

    def with_limits_of(self, measured: Measurement) -> GivenLoad:
        """This is the load's own measurement, with wider limits."""
        load = replace(self.load, rho=measured.rho or self.load.rho)
        if (outline := outlines.outline_of(measured)) is not None:
            load = replace(load, outline=outline)
        return replace(self, load=load, measurement=measured)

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
    found = GivenLoad(load, line, measurement, notes)
    if line.wavelength is None or (share := arguments.wavelength_tolerance) is None:
        return found
    if not 0 <= finite("`wavelength_tolerance`", share) <= MOST_WAVELENGTH_TOLERANCE:
        most = rounding.percent(MOST_WAVELENGTH_TOLERANCE)
        raise InputError(f"`wavelength_tolerance` is a part of the wavelength, from 0 to {most}")
    return found.with_wavelength_off_by(float(share))
