"""`slotcalc uncertainty`"""

from __future__ import annotations

from typing import Any

import click

from slotcalc.api.notes import ALWAYS_EXACT, about_trials
from slotcalc.cli.options import shared as options
from slotcalc.cli.progress import progress
from slotcalc.cli.setup import Setup
from slotcalc.inputs.values import trials as run
from slotcalc.inputs.values.numbers import parse_whole
from slotcalc.output.files.documents import dumps, uncertainty_document


@click.command(
    cls=options.Command,
    short_help="How wrong is it likely to be?",
    examples=[
        "slotcalc uncertainty -i swm16-1 --rho-g 0.05 --vswr-l 1.5",
        "slotcalc uncertainty -i swm16-2 --coverage 99% --seed 0 --json",
    ],
)
@options.line()
@options.load
@options.value(
    "--coverage", run.parse_coverage, "PERCENT", "Coverage probability of the interval.",
    default=f"{run.DEFAULT_COVERAGE:.0%}", show_default=True,
)  # fmt: skip
@options.value(
    "--trials", parse_whole, "N", f"Random benches, from {run.MIN_TRIALS} to {run.MAX_TRIALS:,}.",
    default=str(run.DEFAULT_TRIALS), show_default=True,
)  # fmt: skip
@options.value(
    "--seed", parse_whole, "N", "Seed of the random numbers.",
    default=str(run.DEFAULT_SEED), show_default=True,
)  # fmt: skip
@options.exact_model
@options.as_json
def uncertainty(
    coverage: float, trials: int, seed: int, model: str | None, as_json: bool, **shared: Any
) -> None:
    """The bias, standard uncertainty and coverage interval of a reading, by Monte Carlo on the
    exact model (JCGM 101)."""
    setup, settings = Setup.take(shared), run.checked_run(trials, seed, coverage)
    (sheet,) = setup.sheets()
    line = setup.line(sheet)
    from slotcalc.core.limits.monte_carlo import simulate

    with progress("Trials", trials) as advance:
        result = simulate(line, setup.rho_l or 0.0, setup.rho_g or 0.0, *settings, advance)
    notes = setup.assumptions(sheet) + about_trials(result) + [ALWAYS_EXACT] * (model == "paper")
    if as_json:
        click.echo(dumps(uncertainty_document(result, notes)))
        return
    from slotcalc.output.terminal.uncertainty import show_uncertainty

    show_uncertainty(result, notes)
