"""`slotcalc permittivity`"""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from slotcalc.cli.command import Command, for_shell
from slotcalc.cli.exits import Exit
from slotcalc.cli.options import loads, readings, shared
from slotcalc.cli.options.declare import choice, section, text, value
from slotcalc.cli.outputs import keep_inputs, save_plot
from slotcalc.cli.spelling import spelt
from slotcalc.cli.standard_input import PipedScan
from slotcalc.core.checks import InputError, error_context
from slotcalc.core.results.permittivity import PLANES, Plane
from slotcalc.inputs.values.numbers import parse_number
from slotcalc.output.files.documents import dumps, permittivity_document

if TYPE_CHECKING:
    from typing_extensions import Unpack


def _with_lengths(
    ctx: click.Context, param: click.Parameter, given: tuple[tuple[str, str], ...]
) -> list[tuple[str, float]]:
    if ctx.resilient_parsing:
        return []
    if sum(load == "-" for load, _ in given) > 1:
        raise InputError("only one --sample can come from standard input; save the others to files")
    with error_context("--sample"):
        return [(load, readings.in_unit(length)) for load, length in given]


@click.command(
    cls=Command,
    short_help="Find a sample's permittivity and loss tangent.",
    epilog=loads.FORMS,
    examples=[
        "slotcalc permittivity --guide WR90 --frequency 10GHz --plane short \\",
        "    --sample 0.99947@35.177 10mm --near 2",
        "slotcalc permittivity --guide WR90 --frequency 10GHz --plane short \\",
        "    --sample 0.99947@35.177 10mm --sample 0.99916@22.876 15mm",
    ],
)
@section(
    "The samples",
    text(
        "--sample", "LOAD LENGTH", "A sample's load and its length. Repeat it for other lengths.",
        "samples", nargs=2, multiple=True, callback=_with_lengths,
    ),
    choice(
        "--plane", PLANES,
        "Give short if the short stayed at the load's plane. Give face if the sample's front "
        "face is at that plane.",
    ),
    readings.length("--backing", "The length of empty line between the sample and the short."),
    value("--near", parse_number, "EPS", "A rough value of the permittivity, to choose the root."),
    readings.length("--length-tolerance", "The largest error of each length."),
    readings.length("--wall-tolerance", "The largest error of the guide's broad wall."),
    readings.length("--gap", "The largest air gap above the sample, in a standard guide."),
)  # fmt: skip
@loads.of_a_load
@shared.plot
@shared.as_json
def permittivity(
    samples: list[tuple[str, float]],
    plane: Plane | None,
    backing: float | None,
    near: float | None,
    length_tolerance: float | None,
    wall_tolerance: float | None,
    gap: float | None,
    plot: Path | None,
    as_json: bool,
    **of_the_load: Unpack[loads.LoadKeywords],
) -> None:
    """Find the relative permittivity and the loss tangent of a sample in front of a short, with
    their limits. The exit code is 4 if the readings do not single out one value."""
    from slotcalc.api import permittivity as api

    keep_inputs([plot], [load for load, _ in samples], [of_the_load["instrument"]])
    piped = PipedScan([plot])
    result = api.permittivity(
        [(piped(load), length) for load, length in samples], plane=plane, backing=backing,
        near=near, length_tolerance=length_tolerance, wall_tolerance=wall_tolerance, gap=gap,
        **of_the_load,
    )  # fmt: skip
    loads.note_use_of_unit(result.samples[0].load, as_json and not plot)
    result, unit = replace(for_shell(result), advice=spelt(result.advice)), of_the_load["unit"]
    if plot:
        from slotcalc.output.plots.permittivity import draw_permittivity

        save_plot(plot, lambda figure: draw_permittivity(figure, result, unit))
    if as_json:
        click.echo(dumps(permittivity_document(result)))
    else:
        from slotcalc.output.terminal.permittivity import show_permittivity

        show_permittivity(result, unit)
    if result.permittivity is None:
        raise click.exceptions.Exit(Exit.UNDECIDED)
