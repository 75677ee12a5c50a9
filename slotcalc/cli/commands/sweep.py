"""`slotcalc sweep`"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from slotcalc.api.notes import NO_BANDS, about_bounds
from slotcalc.cli.exits import notes_once
from slotcalc.cli.options import row_output
from slotcalc.cli.options import shared as options
from slotcalc.cli.options.row_output import RowOutput
from slotcalc.cli.setup import Setup
from slotcalc.core.checks import InputError
from slotcalc.core.instrument import FIGURES
from slotcalc.core.limits.models import MODELS
from slotcalc.core.sheet import option_for
from slotcalc.inputs.values.numbers import parse_whole
from slotcalc.inputs.values.sweep_axis import (
    MAX_POINTS,
    NAMES,
    parse_over,
    sweep_axis,
    swept_quantity,
)

# Straight lines between a table's few points would draw the limits too narrow.
_PLOT_POINTS = 401


@click.command(
    cls=options.Command,
    short_help="How does the error vary, and how do lines compare?",
    examples=[
        "slotcalc sweep -i swm16-1 -i swm16-2 --rho-g 0.05",
        "slotcalc sweep -i swm16-1 --model paper --model exact --plot error.png",
        "slotcalc sweep -i swm16-1 --over rho-g --to 0.3 --format csv",
    ],
)
@options.value(
    "--over", parse_over, "WHAT", f"What to vary: {', '.join(NAMES)}.",
    default="rho-l", show_default=True,
)  # fmt: skip
@click.option("--from", "first", metavar="VALUE", help="The first value.")
@click.option("--to", "last", metavar="VALUE", help="The last value.")
@options.value(
    "--points", parse_whole, "N", f"From 2 to {MAX_POINTS:,}.", default="21", show_default=True
)
@click.option("--log", is_flag=True, help="Space the points by ratio.")
@options.line(several=True)
@options.load
@options.choice("--model", MODELS, "Repeat to compare.  [default: paper]", "models", multiple=True)
@options.plot
@row_output.declared
def sweep(
    over: str, points: int, log: bool, models: Sequence[str], plot: Path | None, **given: Any
) -> None:
    """The worst-case error as the load, the source, a figure or the frequency varies."""
    from slotcalc.cli.sweep_job import curve_of, on_sheets
    from slotcalc.output.terminal.sweep import show_sweep, sweep_rows

    setup, output = Setup.take(given), RowOutput.take(given)
    swept, sheets = swept_quantity(over), setup.sheets()
    if {**vars(setup), **setup.overrides}.get(swept) is not None:
        raise InputError(
            f"{option_for(swept)} is what is swept; give --from and --to, or another --over"
        )
    ends, known = (given["first"], given["last"]), on_sheets(swept, sheets)
    axis = sweep_axis(over, ends, points, log, known)
    # The swept quantity counts as given, for the sheet and for the notes.
    start: dict[str, Any] = {swept: 0.0 if swept in FIGURES else axis.values[0]}
    setup = replace(
        setup, **({"overrides": {**setup.overrides, **start}} if swept in FIGURES else start)
    )
    pairs = [(sheet, model) for sheet in sheets for model in dict.fromkeys(models or ["paper"])]
    curves = [curve_of(axis, setup, *pair) for pair in pairs]
    notes = [note for sheet in sheets for note in setup.assumptions(sheet)]
    notes += [NO_BANDS for sheet in sheets if over == "frequency" and not sheet.bands]
    notes += [n for c in curves for n in about_bounds(c.model, c.line, c.rho_g, c.bounds)]
    if plot:
        from slotcalc.cli.files import save_plot
        from slotcalc.output.plots.sweep import draw_sweep

        fine = sweep_axis(over, ends, max(points, _PLOT_POINTS), log, known)
        drawn = curves if fine == axis else [curve_of(fine, setup, *pair) for pair in pairs]
        save_plot(plot, lambda figure: draw_sweep(figure, fine, drawn))
    if output.form == "table":
        show_sweep(axis, curves, list(dict.fromkeys(notes)))
        return
    output.write(sweep_rows(axis, curve, "exact" in models) for curve in curves)
    warn = notes_once()
    for note in notes:
        warn(note)
