"""`slotcalc sweep`"""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from slotcalc.cli.command import Command, for_shell
from slotcalc.cli.exits import tell_note
from slotcalc.cli.options import row_output, shared
from slotcalc.cli.options.declare import choice, option, section, text, value
from slotcalc.cli.options.row_output import RowOutput
from slotcalc.cli.outputs import keep_inputs, save_plot
from slotcalc.core.limits.models import MODELS
from slotcalc.core.results.error import Model
from slotcalc.inputs.values.numbers import parse_whole
from slotcalc.inputs.values.sweep_axis import MAX_POINTS, NAMES

if TYPE_CHECKING:
    from typing_extensions import Unpack


@click.command(
    cls=Command,
    short_help="Show how the error varies, and compare lines.",
    examples=[
        "slotcalc sweep -i swm16-1 -i swm16-2 --rho-g 0.05",
        "slotcalc sweep -i swm16-1 --model paper --model exact --plot error.png",
        "slotcalc sweep -i swm16-1 --over rho-g --to 0.3 --format csv",
    ],
)
@section(
    "What varies",
    text(
        "--over",
        "WHAT",
        f"The quantity that varies: {', '.join(NAMES)}.",
        default="rho-l",
        show_default=True,
    ),
    text("--from", "VALUE", "The first value.", "first"),
    text("--to", "VALUE", "The last value.", "last"),
    value(
        "--points",
        parse_whole,
        "N",
        f"The number of points, from 2 to {MAX_POINTS:,}.",
        default="21",
        show_default=True,
    ),
    option("--log", is_flag=True, help="Space the points on a logarithmic scale."),
)
@shared.line(
    shared.load(),
    choice(
        "--model",
        MODELS,
        "The model, as for 'slotcalc error'. Give several to compare them.  [default: paper]",
        multiple=True,
    ),
    several=True,
)
@shared.plot
@row_output.declared
def sweep(
    instrument: Sequence[str],
    over: str,
    first: str | None,
    last: str | None,
    points: int,
    log: bool,
    rho_l: float | None,
    model: Sequence[Model],
    plot: Path | None,
    form: str | None,
    output: str | None,
    as_json: bool,
    **line: Unpack[shared.LineKeywords],
) -> None:
    """Show the error as the load, the source, a figure of the sheet or the frequency varies."""
    from slotcalc.api import sweep as api

    rows = RowOutput.of(form, output, as_json)
    keep_inputs([rows.path, plot], [], instrument)
    result = api.sweep(
        instrument, over=over, first=first, last=last, points=points, log=log, model=model,
        rho_l=rho_l, smooth=plot is not None, **line,
    )  # fmt: skip
    result = for_shell(result)
    if plot and (smooth := result.smooth):
        from slotcalc.output.plots.sweep import draw_sweep

        save_plot(plot, lambda figure: draw_sweep(figure, smooth))
    if rows.form == "table":
        from slotcalc.output.terminal.sweep import show_sweep

        show_sweep(result)
        return
    rows.write(result.rows())
    for note in result.notes:
        tell_note(note)
