"""`slotcalc sweep`"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from slotcalc.cli import options, row_output
from slotcalc.cli.exits import notes_once
from slotcalc.cli.row_output import RowOutput
from slotcalc.cli.setup import Setup
from slotcalc.core.checks import InputError
from slotcalc.core.conversions import rho_from_vswr
from slotcalc.core.instrument import FIGURES
from slotcalc.core.models import MODELS, error_bounds
from slotcalc.core.results import Bounds
from slotcalc.inputs.numbers import parse_whole
from slotcalc.inputs.sheet import Sheet, option_for
from slotcalc.inputs.sweep_axis import MAX_POINTS, NAMES, SweepAxis, parse_over, sweep_axis
from slotcalc.report.notes import NO_BANDS, about_bounds

if TYPE_CHECKING:
    from slotcalc.report.sweep import Curve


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
    from slotcalc.report.sweep import show_sweep, sweep_rows

    setup, output = Setup.take(given), RowOutput.take(given)
    swept, sheets = over.replace("vswr", "rho"), setup.sheets()
    if {**vars(setup), **setup.overrides}.get(swept) is not None:
        raise InputError(
            f"{option_for(swept)} is what is swept; give --from and --to, or another --over"
        )
    ends = given["first"], given["last"]
    axis = sweep_axis(over, ends, points, log, _on_sheets(swept, sheets))
    # The swept quantity counts as given, for the sheet and for the notes.
    start: dict[str, Any] = {swept: 0.0 if swept in FIGURES else axis.values[0]}
    setup = replace(
        setup, **({"overrides": {**setup.overrides, **start}} if swept in FIGURES else start)
    )
    curves = [_curve(axis, setup, s, m) for s in sheets for m in dict.fromkeys(models or ["paper"])]
    notes = [note for sheet in sheets for note in setup.assumptions(sheet)]
    notes += [NO_BANDS for sheet in sheets if over == "frequency" and not sheet.bands]
    notes += [n for c in curves for n in about_bounds(c.model, c.line, c.rho_g, c.bounds)]
    if plot:
        from slotcalc.cli.files import save_plot
        from slotcalc.report.sweep_plot import draw_sweep

        save_plot(plot, lambda figure: draw_sweep(figure, axis, curves))
    if output.form == "table":
        show_sweep(axis, curves, list(dict.fromkeys(notes)))
        return
    output.write(sweep_rows(axis, curve, "exact" in models) for curve in curves)
    warn = notes_once()
    for note in notes:
        warn(note)


def _on_sheets(swept: str, sheets: Sequence[Sheet]) -> list[float]:
    if swept == "frequency":
        return [sheet.bands[-1].up_to_hz for sheet in sheets if sheet.bands]
    layers = [each for s in sheets for each in (s.figures, *(band.figures for band in s.bands))]
    return [figures[swept] for figures in layers if swept in figures]


def _curve(axis: SweepAxis, setup: Setup, sheet: Sheet, model: str) -> Curve:
    import numpy as np

    from slotcalc.report.sweep import Curve

    values: Any = np.array(axis.values)
    line = setup.line(sheet)
    sizes = {"rho_l": setup.rho_l or 0.0, "rho_g": setup.rho_g or 0.0}
    if axis.over in FIGURES:
        line = replace(line, **{axis.over: values})
    elif axis.over != "frequency":
        rho = rho_from_vswr(values) if axis.over.startswith("vswr") else values
        sizes[axis.over.replace("vswr", "rho")] = rho
    rho_l, rho_g = (np.full(values.shape, sizes[key]) for key in ("rho_l", "rho_g"))
    if axis.over != "frequency":
        return Curve(line, model, rho_g, error_bounds(model, line, rho_l, rho_g))
    lines = [sheet.instrument(hertz, setup.overrides) for hertz in axis.values]
    found = {each: error_bounds(model, each, sizes["rho_l"], sizes["rho_g"]) for each in set(lines)}
    low, high = np.transpose([(found[each].error_low, found[each].error_high) for each in lines])
    worst = replace(line, **{key: max(getattr(each, key) for each in found) for key in FIGURES})
    return Curve(worst, model, rho_g, Bounds(rho_l, low, high))
