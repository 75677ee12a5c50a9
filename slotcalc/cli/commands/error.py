"""`slotcalc error`"""

from __future__ import annotations

from typing import Any

import click

from slotcalc.api.notes import TYPICAL_NEEDS_EXACT, about_bounds, paper_may_be_short
from slotcalc.cli.options import shared as options
from slotcalc.cli.setup import Setup
from slotcalc.core.conversions import rho_from_vswr
from slotcalc.core.limits.models import error_bounds, error_limit
from slotcalc.output.files.documents import dumps, error_document

_TYPICAL_LOADS = (*map(rho_from_vswr, (1.1, 1.5, 3, 10)), 1.0)


@click.command(
    cls=options.Command,
    short_help="How wrong can this line be, at worst?",
    examples=[
        "slotcalc error --instrument swm16-1 --rho-g 0.05",
        "slotcalc error -i swm16-1 --rho-g 26dB --vswr-l 1.5 --model exact",
        "slotcalc error -i swm16-2 --rho-s 1.01:1 --rho-l 20% --json",
    ],
)
@options.line()
@options.load
@options.model
@options.as_json
def error(model: str | None, as_json: bool, **shared: Any) -> None:
    """The worst-case error of a reading, and what causes it."""
    setup, model = Setup.take(shared), model or "paper"
    (sheet,) = setup.sheets()
    line, rho_g = setup.line(sheet), setup.rho_g or 0.0
    result = error_limit(model, line, setup.rho_l or 0.0, rho_g)
    notes = setup.assumptions(sheet) + about_bounds(model, line, rho_g, result)
    if as_json:
        click.echo(dumps(error_document(result, notes)))
        return
    from slotcalc.output.terminal.error import show_error

    loads = _TYPICAL_LOADS if setup.rho_l is None else ()
    typical = [error_bounds(model, line, load, rho_g) for load in loads]
    if model == "paper" and any(paper_may_be_short(line, rho_g, each) for each in typical):
        notes.append(TYPICAL_NEEDS_EXACT)
    show_error(result, typical, notes)
