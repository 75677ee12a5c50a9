"""Where a load comes from: a measurement or its JSON, a scan, or typed text."""

from __future__ import annotations

import cmath
import math
import os
from collections.abc import Mapping
from numbers import Number
from typing import TYPE_CHECKING, BinaryIO, NamedTuple, TypeAlias, cast

from slotcalc.api.notes import LINE_LEFT_OUT
from slotcalc.api.settings.unused import Unused
from slotcalc.core import outlines, rounding
from slotcalc.core.checks import InputError, error_context, one_fraction
from slotcalc.core.conversions import LengthUnit, Range, vswr_from_rho
from slotcalc.core.notes import WarningNote, as_typed
from slotcalc.core.readings.observations import USUAL_Z0, Conditions, Propagation
from slotcalc.core.records import keyword_record
from slotcalc.core.results.load import Load
from slotcalc.core.results.measurement import Measurement
from slotcalc.inputs.values.typed_load import FORMS, TypedLoad, parse_load

if TYPE_CHECKING:
    from slotcalc.api.settings.line import AnyInstrument
    from slotcalc.api.settings.scans import AnyScan

# A result of `measure` or its JSON, a reflection, typed text, or a file or a scan.
AnyLoad: TypeAlias = "Measurement | Mapping[str, object] | complex | AnyScan"

# The two parts of a full reflection, typed to four places, can make a size this far over 1.
_ROUNDED_OVER_ONE = 1e-4
# A normalised impedance this large has a VSWR of 10 or more, and is more likely in ohms.
_LIKELY_OHMS = 10
# An impedance beyond this is an open circuit, and could overflow.
_LARGEST = 1e30
# Any usable line finds the minimum of a larger reflection, whose VSWR is over 1.2.
_FAINT = 0.1
_TAKEN_AS_EXACT = WarningNote(
    "The load was taken as exact, so its error is not in the limits. Give `load_tolerance` to "
    "include it."
)


@keyword_record
class GivenLoadArguments(Propagation):
    """A measured load brings its own limits and its own line.

    load_tolerance: for a typed load, the radius of its limits, as a reflection.
    wavelength_tolerance: the largest error of the guide wavelength, as a part of it, up to 0.05.
    instrument: a calibrated sheet or a `Calibration`, to correct a load that is given as a scan.
    unit: of the lengths in messages, and of a scan's positions if its file names none.
    """

    load_tolerance: float | None = None
    wavelength_tolerance: float | None = None
    instrument: AnyInstrument | None = None
    unit: LengthUnit = "mm"


class FoundLoad(NamedTuple):
    load: Load
    measurement: Measurement | None
    notes: list[str]


def found_load(given: AnyLoad, arguments: GivenLoadArguments, stated: Conditions) -> FoundLoad:
    """A file's name wins over a typed load that is spelt the same."""
    if isinstance(given, Number) and not isinstance(given, bool):
        return _typed(TypedLoad("rho", cast(complex, given)), arguments, stated)
    if isinstance(given, str) and not os.path.exists(given):
        if typed := parse_load(given):
            return _typed(typed, arguments, stated)
        raise InputError(
            f"{as_typed(given)}: there is no such file; to type a load, write it like {FORMS}"
        )
    if isinstance(given, Measurement):
        return _measured(given)
    from slotcalc.inputs.files.measurement_json import measurement_of

    if isinstance(given, Mapping):
        return _measured(measurement_of(given))
    if isinstance(given, str | os.PathLike) or hasattr(given, "read"):
        return _from_file(cast("str | BinaryIO", given), arguments)
    if not isinstance(given, tuple | list):
        raise InputError(f"a load must be a measurement, a file, a scan or text such as {FORMS}")
    return _measured(_corrected(cast("AnyScan", given), arguments))


def _typed(typed: TypedLoad, arguments: GivenLoadArguments, stated: Conditions) -> FoundLoad:
    quantity, number, notes = *typed, []
    if not (abs(number.real) < _LARGEST and abs(number.imag) < _LARGEST):
        raise InputError(f"the load must be a finite number, under {_LARGEST:g}")
    number = complex(number)
    if quantity != "rho" and number.real < 0:
        raise InputError("the load's real part is negative, which is impossible for a passive load")
    if quantity == "z" and abs(number) >= _LIKELY_OHMS:
        notes.append("The impedance after z= was taken as normalised. For ohms, add ohm after it.")
    if quantity == "y" and abs(number) <= 1 / _LIKELY_OHMS:
        notes.append("The admittance after y= was taken as normalised, not as siemens.")
    if quantity == "ohms":
        number /= stated.z0 or USUAL_Z0
        if not stated.is_given("z0") and stated.is_given("guide", "broad_wall"):
            notes.append(f"The guide's impedance was taken as {USUAL_Z0:g} Ω; give `z0`.")
    if quantity != "rho":
        number = (number - 1) / (number + 1) * (-1 if quantity == "y" else 1)
    if abs(number) > 1 + _ROUNDED_OVER_ONE:
        raise InputError(f"the load's reflection is {abs(number):.5g} in size, which is over 1")
    number /= max(abs(number), 1)
    tolerance = arguments.load_tolerance
    radius = 0.0 if tolerance is None else one_fraction("`load_tolerance`", tolerance)
    size = min(abs(number), 1.0)
    rho = Range(size, max(size - radius, 0.0), min(size + radius, 1.0))
    warnings: list[str] = list(map(WarningNote, notes))
    if not arguments.is_given("load_tolerance"):
        warnings.append(_TAKEN_AS_EXACT)
    return FoundLoad(Load(number, rho, None, outlines.disc(number, radius)), None, warnings)


def _from_file(given: str | BinaryIO, arguments: GivenLoadArguments) -> FoundLoad:
    from slotcalc.inputs.files.measurement_json import read_measurement
    from slotcalc.inputs.files.text import open_binary
    from slotcalc.inputs.held_stream import held_whole

    is_stream = hasattr(given, "read")
    name = str(getattr(given, "name", "the stream")) if is_stream else os.fspath(cast(str, given))
    with error_context(as_typed(name)):
        if is_stream:
            held = held_whole(cast(BinaryIO, given), name)
        else:
            with open_binary(name) as file:
                held = held_whole(file, name)
        if measurement := read_measurement(held):
            return _measured(measurement)
        _check_calibrated(arguments)
    held.seek(0)
    measurement = _corrected(held, arguments)
    with error_context(as_typed(name)):
        return _measured(measurement)


def _check_calibrated(arguments: GivenLoadArguments) -> None:
    from slotcalc.api.settings.line import sheet_of

    if not sheet_of(arguments.instrument).calibrations:
        raise InputError(
            "this is not the JSON that 'slotcalc measure' writes with `as_json`. If it is a scan, "
            "it needs a calibrated `instrument`"
        )


def _corrected(scan: AnyScan, arguments: GivenLoadArguments) -> Measurement:
    """A stated guide is not passed on: it must be held against the calibration's own."""
    from slotcalc.api.measure import measure

    _check_calibrated(arguments)
    result = measure(
        arguments.instrument, scan=scan, unit=arguments.unit, frequency=arguments.frequency,
        wavelength=arguments.wavelength,
    )  # fmt: skip
    if not result.corrected:
        raise InputError(f"the scan cannot serve as a load. {result.warnings[0].rstrip('.')}")
    return result


def _measured(result: Measurement) -> FoundLoad:
    outline = outlines.outline_of(result)
    if outline is None or result.rho is None or result.phase_deg is None:
        raise _without_a_phase(result)
    reflection = cmath.rect(result.rho.value, math.radians(result.phase_deg.value))
    notes: list[str] = []
    for note in result.notes:
        is_warning = isinstance(note, WarningNote) or note.startswith(LINE_LEFT_OUT)
        if not (isinstance(note, Unused) and "unit" in note.names):
            notes.append((WarningNote if is_warning else str)(f"From measure: {note}"))
    return FoundLoad(Load(reflection, result.rho, result.coverage, outline), result, notes)


def _without_a_phase(result: Measurement) -> InputError:
    if result.rho and result.z0_ohm and result.rho.value > _FAINT:
        problem = "the load has no phase, because its limits are too wide; check the readings"
        warnings = (f"From measure: {each.rstrip('.')}" for each in result.warnings)
        return InputError(". ".join([problem, *warnings]))
    if result.rho and result.z0_ohm:
        most = rounding.vswr(vswr_from_rho(result.rho.high), rounding.UP)
        better = "scan with less noise" if result.corrected else "calibrate the line"
        return InputError(
            "the load has no phase, because its standing wave is too faint for this line to find "
            f"a minimum. Its VSWR is at most {most}. To see more, {better}"
        )
    lacks, size = ("phase", "") if result.rho else ("size and no phase", "the VSWR, and ")
    return InputError(
        f"the load has no {lacks}. Measure {size}the place of a minimum with the load and with a "
        "short. Give those to 'slotcalc measure' as `load_minima` and `short_minima`, with `scale`"
    )
