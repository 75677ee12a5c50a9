"""The options that `match` and `permittivity` share, for a load and the line in front of it."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, TypedDict

from slotcalc.cli.command import used_by_shell
from slotcalc.cli.options import readings, shared
from slotcalc.cli.options.declare import section, value
from slotcalc.core.conversions import LengthUnit
from slotcalc.inputs.values.quantities import parse_ohms, parse_partial_reflection, parse_share_of

if TYPE_CHECKING:
    from slotcalc.core.results.load import Load

FORMS = (
    "A load is a file from 'slotcalc measure --json', or - for standard input. It may be a scan, "
    "with a calibrated --instrument. Or type it: 0.6@-125, z=0.31-0.47j or 60-80johm."
)


class LoadKeywords(TypedDict):
    """What `of_a_load` gives a command."""

    load_tolerance: float | None
    wavelength_tolerance: float | None
    instrument: str | None
    wavelength: float | None
    guide: str | None
    broad_wall: float | None
    velocity_factor: float | None
    frequency: float | None
    z0: float | None
    unit: LengthUnit


of_a_load = section(
    "The load and its line",
    value(
        "--load-tolerance", parse_partial_reflection, "RHO",
        "The largest error of a load that you type, as a radius on the Smith chart.",
    ),
    shared.instrument("A calibrated sheet, which corrects a load that is given as a scan."),
    readings.length("--wavelength", "The guide wavelength, if it was not measured with the load."),
    value(
        "--wavelength-tolerance", partial(parse_share_of, 1.0), "SHARE",
        "The largest error of that wavelength, such as 1%. In a guide, it is about twice "
        "the frequency's error.",
    ),
    readings.guide,
    shared.frequency("The frequency. With a guide, it gives the wavelength: 9.4GHz, 900MHz."),
    value("--z0", parse_ohms, "OHMS", "The line's impedance.  [default: 50]"),
    readings.unit,
)  # fmt: skip


def note_use_of_unit(load: Load, as_json: bool) -> None:
    """Lengths on the screen are in it."""
    if load.guide_wavelength_m and not as_json:
        used_by_shell().add("unit")
