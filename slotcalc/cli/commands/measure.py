"""`slotcalc measure`"""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

from slotcalc.cli.command import Command, for_shell, used_by_shell
from slotcalc.cli.exits import VERDICT_EXITS, tell_note
from slotcalc.cli.options import files, readings, shared
from slotcalc.cli.options.declare import section
from slotcalc.cli.outputs import keep_inputs, keep_what_a_pipe_may_hold, save_plot, save_text
from slotcalc.cli.standard_input import PipedScan
from slotcalc.core.checks import InputError
from slotcalc.core.conversions import LengthUnit


@click.command(
    cls=Command,
    short_help="Find a load from its readings, and say whether it passes.",
    examples=[
        "slotcalc measure -i swm16-1 --max 48 --min 21 --law 2",
        "slotcalc measure -i swm16-1 --vswr 1.5 --limit-vswr 1.6",
        "slotcalc measure --vswr 1.5 --scale toward-load \\",
        "    --load-minima 7.2,27.2,47.2 --short-minima 2,22,42",
    ],
)
@readings.size
@readings.phase
@readings.wavelength
@shared.line(shared.exact_model, readings.correct)
@readings.tolerances
@section("The verdict", shared.limit)
@files.scans
@files.touchstone
@shared.plot
@shared.as_json
def measure(
    unit: LengthUnit, plot: Path | None, touchstone: Path | None, as_json: bool, **arguments: Any
) -> None:
    """Find the VSWR, phase and impedance of a load from bench readings, with their limits.

    The limits of typed readings are a worst case. Those of a scan, or of a corrected reading, are
    statistical, for 99.7 %. With --limit, the exit code is 0 for pass, 3 for fail and 4 for
    undecided."""
    from slotcalc.api import measure as api

    scans = [*(arguments["scan"] or ()), arguments["short_scan"]]
    keep_inputs([plot, touchstone], scans, [arguments["instrument"]])
    keep_what_a_pipe_may_hold(touchstone, scans)
    piped = PipedScan([plot, touchstone])
    arguments["scan"] = arguments["scan"] and tuple(map(piped, arguments["scan"]))
    arguments["short_scan"] = arguments["short_scan"] and piped(arguments["short_scan"])
    result = api.measure(unit=unit, **arguments)
    if (result.guide_wavelength_m and not as_json) or (result.scans and plot):
        used_by_shell().add("unit")
    if touchstone:
        used_by_shell().add("z0")
    result = for_shell(result)
    if touchstone:
        from slotcalc.output.files.touchstone import as_touchstone
        from slotcalc.output.points import Points

        text = as_touchstone(Points.of(result), arguments["z0"], result.warnings, tell_note)
        save_text(touchstone, text)
    if plot:
        from slotcalc.output.plots.measure import draw_measurement

        if not result.rho and not result.scans:
            raise InputError("--plot needs the size of the reflection, or a scan")
        save_plot(plot, lambda figure: draw_measurement(figure, result, unit))
    if as_json:
        from slotcalc.output.files.documents import dumps, measurement_document

        click.echo(dumps(measurement_document(result)))
    else:
        from slotcalc.output.terminal.measure import show_measurement

        show_measurement(result, unit)
    if result.limit is not None:
        raise click.exceptions.Exit(VERDICT_EXITS[result.verdict or "undecided"])
