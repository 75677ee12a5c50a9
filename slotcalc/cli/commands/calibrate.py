"""`slotcalc calibrate`"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from slotcalc.cli.command import Command, for_shell, used_by_shell
from slotcalc.cli.options import files, readings, shared
from slotcalc.cli.options.declare import Decorator, choice, option, section, text, value
from slotcalc.cli.outputs import keep_inputs, save_plot
from slotcalc.cli.progress import progress
from slotcalc.cli.spelling import spelt
from slotcalc.cli.standard_input import PipedScan
from slotcalc.core.checks import InputError, error_context
from slotcalc.core.conversions import LengthUnit
from slotcalc.core.notes import as_typed
from slotcalc.inputs.values.numbers import parse_number
from slotcalc.inputs.values.quantities import parse_partial_reflection
from slotcalc.output.files.documents import calibration_document, dumps


def _standards(
    flag: str, name: str, metavar: str, parse: Callable[[str], float], help: str
) -> Decorator:
    def convert(
        ctx: click.Context, param: click.Parameter, given: tuple[tuple[str, str], ...]
    ) -> list[tuple[str, float]]:
        with error_context(flag):
            return [(file, parse(size)) for file, size in given]

    return text(flag, metavar, help, name, nargs=2, multiple=True, callback=convert)


@click.command(
    cls=Command,
    short_help="Measure your line's own flaws, from scans of a short.",
    examples=[
        "slotcalc calibrate my-line --short short.csv --match match.csv 0.005 \\",
        "    --scale toward-load",
    ],
)
@click.argument("name")
@section(
    "The scans",
    text(
        "--short",
        "FILE",
        "A scan with a short at the load's plane. You can give several.",
        multiple=True,
    ),
    _standards(
        "--offset-short",
        "offset_shorts",
        "FILE LENGTH",
        readings.in_unit,
        "A scan with a short that is LENGTH behind the plane. You can give several.",
    ),
    _standards(
        "--match",
        "matches",
        "FILE RHO",
        parse_partial_reflection,
        "A scan with a matched load that reflects at most RHO. You can give several.",
    ),
    choice(
        "--scale",
        ("toward-load", "toward-source"),
        "The direction in which the positions increase.",
    ),
    readings.unit,
)
@section(
    "What you know",
    readings.zero,
    text("--rho-s", "RHO", "The slot end's largest reflection: 0.02 or 1.04:1."),
    shared.source("The source's largest reflection. If you leave it out, it is taken as unknown."),
    text("--delta-tau", "CHANGE", "The largest loss over a quarter wavelength."),
    readings.length("--offset-tolerance", "The largest error of each short's offset."),
    readings.length(
        "--position-tolerance",
        "How far all the positions of one scan may be shifted together, as by backlash.",
    ),
    readings.adapter_loss,
    text(
        "--slot-ends", "KIND", "Give passive if the slot end may absorb power.  [default: lossless]"
    ),
    value("--law", parse_number, "N", "The detector's exponent: 2 for square law."),
    text("--law-tolerance", "N", "The largest error of the law: 0.05 or 2.5%.  [default: 5%]"),
    readings.length(
        "--wavelength",
        "The guide wavelength. It is needed if a scan only reaches from a null to a peak.",
    ),
    readings.guide,
    shared.frequency("The frequency, which is stored with the calibration: 9.4GHz, 900MHz."),
)
@files.scans
@option("--force", is_flag=True, help="Replace the sheet's calibration at this wavelength.")
@option("--refit", is_flag=True, help="Fit the sheet's scans again, with any new scans or figures.")
@shared.plot
@shared.as_json
def calibrate(
    name: str, unit: LengthUnit, plot: Path | None, as_json: bool, **arguments: Any
) -> None:
    """Fit the line's flaws and its detector to scans of known loads, and write the spec sheet NAME.
    'slotcalc measure' then corrects its readings."""
    from slotcalc.api import calibrate as api

    others = [file for file, _ in (*arguments["offset_shorts"], *arguments["matches"])]
    keep_inputs([plot], [*arguments["short"], *others], [name])
    piped = PipedScan([plot])
    arguments["short"] = tuple(map(piped, arguments["short"])) or None
    for kind in ("offset_shorts", "matches"):
        arguments[kind] = [(piped(file), size) for file, size in arguments[kind]]
    if plot and not plot.parent.is_dir():
        raise InputError(f"{as_typed(plot)}: there is no folder {as_typed(plot.parent)}")
    if plot or not as_json:
        used_by_shell().add("unit")
    with progress("Fitting", None) as advance:
        result = for_shell(api.calibrate(name, unit=unit, on_progress=advance, **arguments))
    result = replace(result, advice=spelt(result.advice))
    if plot:
        from slotcalc.output.plots.calibration import draw_calibration

        save_plot(plot, lambda figure: draw_calibration(figure, result, unit))
    if as_json:
        click.echo(dumps(calibration_document(result)))
    else:
        from slotcalc.output.terminal.calibration import show_calibration

        show_calibration(result, unit)
