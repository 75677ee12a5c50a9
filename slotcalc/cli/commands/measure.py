"""`slotcalc measure`"""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from slotcalc.api.notes import ALWAYS_EXACT
from slotcalc.cli.exits import VERDICT_EXITS
from slotcalc.cli.options import readings as measure_options
from slotcalc.cli.options import shared as options
from slotcalc.cli.setup import Setup, either
from slotcalc.core.checks import InputError
from slotcalc.output.files.documents import dumps, measurement_document


@click.command(
    cls=options.Command,
    short_help="What load do these readings show, and does it pass?",
    examples=[
        "slotcalc measure -i swm16-1 --max 48 --min 21 --law 2",
        "slotcalc measure -i swm16-1 --vswr 1.5 --limit-vswr 1.6",
        "slotcalc measure --vswr 1.5 --scale toward-load \\",
        "    --load-minima 7.2,27.2,47.2 --short-minima 2,22,42",
    ],
)
@measure_options.readings
@options.limit
@options.line()
@options.exact_model
@options.plot
@options.as_json
def measure(unit: str, model: str | None, plot: Path | None, as_json: bool, **given: Any) -> None:
    """VSWR, phase and impedance from bench readings, with limits that hold every load that could
    have given them. With a limit, the exit code is 0 for pass, 3 for fail and 4 for undecided."""
    from slotcalc.api.measure_notes import about_measurement
    from slotcalc.core.load.measurement import bound_load
    from slotcalc.core.readings.reduction import reduce_readings
    from slotcalc.inputs.values.readings import checked

    setup, notes = Setup.take(given), [ALWAYS_EXACT] * (model == "paper")
    given |= {"limit": either(given, "limit", "limit_vswr"), "frequency": setup.frequency}
    sheet = setup.sheets()[0] if setup.names or setup.overrides else None
    readings = measure_options.take_readings(given, unit, notes)
    reduced = reduce_readings(checked(readings, has_instrument=sheet is not None))
    setup = replace(setup, frequency=setup.frequency or reduced.frequency)
    result = bound_load(reduced, setup.line(sheet) if sheet else None, setup.rho_g or 0.0)
    notes = about_measurement(reduced, result) + notes
    notes += setup.assumptions(sheet) if sheet and result.rho else []
    result = replace(result, notes=tuple(dict.fromkeys(notes)))
    if plot:
        from slotcalc.cli.files import save_plot
        from slotcalc.output.plots.measure import draw_measurement

        if not result.rho and not reduced.fits:
            raise InputError("--plot needs the size of the reflection, or a scan")
        save_plot(plot, lambda figure: draw_measurement(figure, result, reduced.fits, unit))
    if as_json:
        click.echo(dumps(measurement_document(result)))
    else:
        from slotcalc.output.terminal.measure import show_measurement

        show_measurement(result, unit)
    if result.verdict:
        raise click.exceptions.Exit(VERDICT_EXITS[result.verdict])
