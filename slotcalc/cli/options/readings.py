"""The options for readings, which `measure`, `calibrate` and `batch` share."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TypeVar

import click

from slotcalc.cli.command import used_by_shell
from slotcalc.cli.options.declare import Decorator, choice, option, section, text, together, value
from slotcalc.core.conversions import METRES
from slotcalc.core.readings.observations import SCALES
from slotcalc.inputs.values.lengths import parse_length, parse_lengths
from slotcalc.inputs.values.numbers import parse_number
from slotcalc.inputs.values.quantities import parse_ohms, parse_share_of, parse_vswr

Parsed = TypeVar("Parsed")
_decibels = partial(parse_number, wanted="a number of decibels", unit="db")


def _with_unit(parse: Callable[[str, str], Parsed], given: str) -> Parsed:
    """--unit is read before the options that depend on it. It serves only a bare number."""
    metres = parse(given, click.get_current_context().params["unit"])
    if parse(given, "m") != parse(given, "cm"):
        used_by_shell().add("unit")
    return metres


def in_unit(given: str) -> float:
    """Metres."""
    return _with_unit(partial(parse_length, doubtful_mark=","), given)


def length(flag: str, help: str) -> Decorator:
    return value(flag, in_unit, "LENGTH", help)


def several_in_unit(given: str) -> tuple[float, ...]:
    return _with_unit(parse_lengths, given)


def positions(flag: str, help: str, metavar: str = "LIST") -> Decorator:
    return value(flag, several_in_unit, metavar, help)


law = value("--law", parse_number, "N", "The detector's law: 1 if linear, 2 if square.")
zero = text("--zero", "LEVEL", "The detector's level with the source off.")
level_db = value(
    "--level-db",
    _decibels,
    "DB",
    "How far above the minimum the width was read, if not at twice the power.",
)
unit = choice(
    "--unit",
    list(METRES),
    "The unit of lengths that are written without one.",
    default="mm",
    show_default=True,
    is_eager=True,
)
scale = choice(
    "--scale",
    SCALES,
    "The direction in which the positions increase. With from-load, they count from the "
    "load's plane.",
)
correct = option(
    "--correct/--no-correct",
    default=None,
    help="A calibrated sheet corrects the readings, unless you give --no-correct. In "
    "'slotcalc measure' with --short-scan, --correct calibrates from that scan instead.",
)
short_minima = positions("--short-minima", "The positions of the minima with a short.")
adapter_loss = value(
    "--adapter-loss", _decibels, "DB", "The largest loss, one way, between the slot and the load."
)

size = section(
    "The size of the reflection",
    value("--vswr", parse_vswr, "VSWR", "The VSWR that was read."),
    value(
        "--swr-db",
        _decibels,
        "DB",
        "The ratio of the maximum to the minimum in dB, from an SWR meter or an attenuator.",
    ),
    text(
        "--max",
        "LEVEL",
        'The level at a maximum: 48, 0.235mV, -20dBm. For repeats, give a list: "48; 47; 49".',
        "maximum",
    ),
    text("--min", "LEVEL", "The level at a minimum, or a list of repeats.", "minimum"),
    length("--width", "The width of a minimum, between the two points that have twice its power."),
    positions("--flanks", "The two positions that the width lies between.", '"A B"'),
    level_db,
    text(
        "--scan",
        "FILE",
        "A table of position and level, recorded with the load. You can give several, or "
        "- for standard input.",
        multiple=True,
        callback=lambda ctx, param, files: files or None,
    ),
    law,
    zero,
)
phase = section(
    "The phase",
    positions(
        "--load-minima",
        "The positions of the minima with the load: 7.2,27.2. A pair such as 7.1/7.3 stands "
        "for its middle.",
    ),
    positions("--load-maxima", "The positions of the maxima, in place of the minima."),
    short_minima,
    text("--short-scan", "FILE", "A scan with a short, in place of its minima."),
    scale,
    unit,
)
guide = together(
    text("--guide", "NAME", "A standard guide: WR90, WG16 or R100."),
    length("--broad-wall", "The inner width of a rectangular guide that is not a standard one."),
    value(
        "--velocity-factor",
        partial(parse_share_of, 1),
        "N",
        "The velocity factor of a coaxial or other TEM line: 1 for air.",
    ),
)
wavelength = section(
    "The guide",
    length("--wavelength", "The guide wavelength, if it should not come from the minima."),
    guide,
    value("--z0", parse_ohms, "OHMS", "The line's impedance.  [default: 50]"),
)
tolerances = section(
    "Tolerances",
    value("--meter-db", _decibels, "DB", "The meter's largest error in the ratio of two levels."),
    text("--law-tolerance", "N", "The largest error of the law: 0.05 or 2.5%."),
    length("--position-tolerance", "The largest error of each position."),
    length(
        "--distance",
        "The distance from the load to the probe. The limits then allow for the line's loss "
        "between them.",
    ),
    adapter_loss,
)
