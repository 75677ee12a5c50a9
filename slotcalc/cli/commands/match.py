"""`slotcalc match`"""

from __future__ import annotations

import re
from pathlib import Path
from typing import TYPE_CHECKING

import click

from slotcalc.cli.command import Command, for_shell
from slotcalc.cli.options import loads, readings, shared
from slotcalc.cli.options.declare import choice, section, value
from slotcalc.cli.outputs import keep_inputs, save_plot
from slotcalc.cli.standard_input import PipedScan
from slotcalc.core.checks import InputError
from slotcalc.core.results.match import KINDS, Kind
from slotcalc.output.files.documents import dumps, match_document

if TYPE_CHECKING:
    from typing_extensions import Unpack


class _TakesNegativeLoads(Command):
    """click would take a load such as -0.3+0.4j for an option, unless it starts with a space."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        return super().parse_args(ctx, [re.sub(r"^(?=-[0-9.])", " ", word) for word in args])


def _places(text: str) -> tuple[float, ...]:
    """In a list of minima, a pair such as 1/8 would stand for its middle."""
    if "/" in text:
        raise InputError('write each distance with decimals, as in "0 0.125λ"')
    return readings.several_in_unit(text)


@click.command(
    cls=_TakesNegativeLoads,
    short_help="Design a screw, a stub or a quarter wave for a load.",
    epilog=loads.FORMS,
    examples=[
        "slotcalc match 60-80johm --frequency 2GHz --velocity-factor 1",
        "slotcalc match 0.6@-125 --load-tolerance 0.02 --wavelength 48.6 --with screw",
        'slotcalc match z=1.2-1.6j --with open-stub --at "0 0.125λ"',
    ],
)
@click.argument("load")
@section(
    "The design",
    choice(
        "--with",
        KINDS,
        "The kind of element. The default is a screw in a waveguide, and otherwise a shorted stub.",
        "kind",
    ),
    value("--at", _places, '"A B"', "Use two stubs, at these distances from the load's plane."),
    readings.length("--nearest", "The least distance from the load at which anything can be put."),
    readings.length(
        "--build-tolerance", "The largest error of each distance and length, as you build it."
    ),
)
@loads.of_a_load
@shared.plot
@shared.as_json
def match(
    load: str,
    kind: Kind | None,
    at: tuple[float, ...] | None,
    nearest: float | None,
    build_tolerance: float | None,
    plot: Path | None,
    as_json: bool,
    **of_the_load: Unpack[loads.LoadKeywords],
) -> None:
    """Find where to put a screw, a stub or a quarter wave that matches LOAD. Each design comes
    with the worst VSWR that can be left, for any load within the limits of LOAD."""
    from slotcalc.api import match as api

    keep_inputs([plot], [load], [of_the_load["instrument"]])
    result = api.match(
        PipedScan([plot])(load), kind=kind, at=at, nearest=nearest,
        build_tolerance=build_tolerance, **of_the_load,
    )  # fmt: skip
    loads.note_use_of_unit(result.load, as_json and not plot)
    result, unit = for_shell(result), of_the_load["unit"]
    if plot:
        from slotcalc.output.plots.match import draw_match

        save_plot(plot, lambda figure: draw_match(figure, result, unit))
    if as_json:
        click.echo(dumps(match_document(result)))
    else:
        from slotcalc.output.terminal.match import show_match

        show_match(result, unit)
