"""`slotcalc uncertainty`"""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from slotcalc.api import uncertainty as api
from slotcalc.cli.command import Command, for_shell
from slotcalc.cli.options import shared
from slotcalc.cli.options.declare import section, value
from slotcalc.cli.progress import progress
from slotcalc.inputs.values import trials as run
from slotcalc.inputs.values.numbers import parse_whole
from slotcalc.output.files.documents import dumps, uncertainty_document

if TYPE_CHECKING:
    from typing_extensions import Unpack


@click.command(
    cls=Command,
    short_help="Find the error that a line is likely to make.",
    examples=[
        "slotcalc uncertainty -i swm16-1 --rho-g 0.05 --vswr-l 1.5",
        "slotcalc uncertainty -i swm16-2 --coverage 99% --seed 0 --json",
    ],
)
@shared.line(shared.load(), shared.exact_model)
@section(
    "The trials",
    value(
        "--coverage",
        run.parse_coverage,
        "PERCENT",
        "The share of all readings that the interval must contain.",
        default=f"{run.DEFAULT_COVERAGE:.0%}",
        show_default=True,
    ),
    value(
        "--trials",
        parse_whole,
        "N",
        f"The number of trials, from {run.MIN_TRIALS} to {run.MAX_TRIALS:,}.",
        default=str(run.DEFAULT_TRIALS),
        show_default=True,
    ),
    value(
        "--seed",
        parse_whole,
        "N",
        "The seed of the random numbers.",
        default=str(run.DEFAULT_SEED),
        show_default=True,
    ),
)
@shared.as_json
def uncertainty(
    instrument: str | None,
    rho_l: float | None,
    coverage: float,
    trials: int,
    seed: int,
    as_json: bool,
    **line: Unpack[shared.LineKeywords],
) -> None:
    """Find the bias, the standard uncertainty and the coverage interval of a reading. This tries
    many random lines that meet the spec sheet: the Monte Carlo method of JCGM 101."""
    with progress("Trials", trials) as advance:
        result = api.uncertainty(
            instrument, rho_l=rho_l, coverage=coverage, trials=trials, seed=seed,
            on_progress=advance, **line,
        )  # fmt: skip
    if as_json:
        click.echo(dumps(uncertainty_document(for_shell(result))))
    else:
        from slotcalc.output.terminal.uncertainty import show_uncertainty

        show_uncertainty(for_shell(result))
