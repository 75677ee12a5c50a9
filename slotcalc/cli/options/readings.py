"""The options of `slotcalc measure`, and the readings that they give."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import click

from slotcalc.cli.options.shared import choice, together, value
from slotcalc.core.checks import blame
from slotcalc.core.readings.noted import SCALES, Readings
from slotcalc.core.sheet import option_for
from slotcalc.inputs.values.lengths import UNITS, parse_length, parse_lengths
from slotcalc.inputs.values.numbers import parse_number, split_number, unreadable
from slotcalc.inputs.values.quantities import parse_vswr

_LENGTHS = "width", "wavelength", "broad_wall", "position_tolerance", "distance"

_decibels = partial(parse_number, wanted="a number of decibels", unit="db")
_level = partial(parse_number, wanted="a level as a plain number; for dB, use --swr-db")


def _ohms(text: str) -> float:
    ohms, unit = split_number(text, "ohms, such as 75")
    if unit not in ("", "ohm", "ohms", "ω"):
        raise unreadable(text, "ohms, such as 75")
    return ohms


def _share_of(whole: float, text: str) -> float:
    """A number as it is, or a percentage of `whole`."""
    number = parse_number(text, "a number such as 0.05, or a percentage", unit="%")
    return number * whole / 100 if "%" in text else number


def _text(flag: str, metavar: str, help: str) -> Any:
    """An option that can be read only once another, such as --unit, is known."""
    return click.option(flag, metavar=metavar, help=help)


readings = together(
    value("--vswr", parse_vswr, "VSWR", "The VSWR that was read."),
    value("--swr-db", _decibels, "DB", "Maximum over minimum, on an SWR meter or an attenuator."),
    value("--max", _level, "LEVEL", "The detector's level at a maximum.", "maximum"),
    value("--min", _level, "LEVEL", "The detector's level at a minimum.", "minimum"),
    value("--law", parse_number, "N", "The detector's law: 1 if linear, 2 if square."),
    value("--zero", _level, "LEVEL", "The detector's level with the source off."),
    _text("--width", "LENGTH", "The width of a minimum, at twice the least power."),
    value("--level-db", _decibels, "DB", "Another level for --width, above the least power."),
    _text("--scan", "FILE", "A table of position and detector level, with the load on."),
    _text("--short-scan", "FILE", "The same with a short, for the reference plane."),
    _text("--load-minima", "LIST", "Where the minima lie with the load: 7.2,27.2,47.2."),
    _text("--short-minima", "LIST", "Where they lie with a short."),
    choice("--scale", SCALES, "The way that the position scale rises."),
    choice("--unit", UNITS, "Of lengths that carry none.", default="mm", show_default=True),
    _text("--wavelength", "LENGTH", "The guide wavelength, if not from the minima."),
    _text("--broad-wall", "LENGTH", "Of a rectangular guide, to find the frequency."),
    value("--velocity-factor", partial(_share_of, 1), "N", "Of a TEM line, to find the frequency."),
    value("--z0", _ohms, "OHMS", "The line's impedance.", default="50", show_default=True),
    value("--meter-db", _decibels, "DB", "Tolerance of the meter, on the ratio of two levels."),
    _text("--law-tolerance", "N", "Tolerance of the law: 0.05 or 2.5%."),
    _text("--position-tolerance", "LENGTH", "Tolerance of each position."),
    _text("--distance", "LENGTH", "From the load to the probe, for the loss between them."),
)


def take_readings(given: dict[str, Any], unit: str, notes: list[str]) -> Readings:
    """Read the options that waited for --unit and --law. Remarks on files go to `notes`."""
    from slotcalc.inputs.tables.scans import read_scan

    zero = given["zero"] or 0.0

    def scan(text: str) -> Any:
        return read_scan(
            Path(text), unit, given["law"], lambda note: notes.append(f"{text}: {note}"), zero
        )

    parsers: dict[str, Callable[[str], Any]] = {
        **dict.fromkeys(_LENGTHS, partial(parse_length, unit=unit, doubtful_mark=",")),
        **dict.fromkeys(("load_minima", "short_minima"), partial(parse_lengths, unit=unit)),
        **dict.fromkeys(("scan", "short_scan"), scan),
        "law_tolerance": partial(_share_of, given["law"] or 1),
    }
    values = dict(given)
    for key, parse in parsers.items():
        if given[key] is not None:
            with blame(option_for(key)):
                values[key] = parse(given[key])
    if given["maximum"] is None and (given["scan"] or given["short_scan"]):
        # The reader has taken it off, in the file's own unit.
        values["zero"] = None
    return Readings(**values)
