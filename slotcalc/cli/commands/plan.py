"""`slotcalc plan`"""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from slotcalc.cli.command import Command, for_shell
from slotcalc.cli.exits import tell
from slotcalc.cli.options import shared
from slotcalc.cli.options.declare import section, value
from slotcalc.core.results.error import Model
from slotcalc.core.results.plan import Plan
from slotcalc.inputs.values.quantities import parse_partial_reflection, parse_proportion
from slotcalc.output.files.documents import dumps, plan_document

if TYPE_CHECKING:
    from typing_extensions import Unpack


@click.command(
    cls=Command,
    short_help="Find the smallest load, or the worst source, for a target.",
    examples=[
        "slotcalc plan -i swm16-1 --rho-g 0.02 --relative-error 20%",
        "slotcalc plan -i swm16-1 --rho-g 0.2 --max-error 0.0015",
        "slotcalc plan --relative-error 10% --model exact",
    ],
)
@section(
    "The target",
    value(
        "--relative-error",
        parse_proportion,
        "PERCENT",
        "Find the smallest load whose error is at most this part of its size.",
    ),
    value(
        "--max-error",
        parse_partial_reflection,
        "RHO",
        "Find the worst source that keeps the error within this.",
    ),
)
@shared.line(shared.load(), shared.model)
@shared.as_json
def plan(
    instrument: str | None,
    relative_error: float | None,
    max_error: float | None,
    rho_l: float | None,
    model: Model | None,
    as_json: bool,
    **line: Unpack[shared.LineKeywords],
) -> None:
    """Find the smallest load, or the worst source, that meets a target. If you give no
    instrument, there is an answer for each known spec sheet."""
    from slotcalc.api import plan as api

    result = api.plan(
        instrument, relative_error=relative_error, max_error=max_error, rho_l=rho_l, model=model,
        **line,
    )  # fmt: skip
    if isinstance(result, Plan):
        plans = [for_shell(result)]
    else:
        plans = [for_shell(each) for each in result.plans]
        for problem in result.notes:
            tell(f"Warning: {problem}")
    if as_json:
        documents = list(map(plan_document, plans))
        click.echo(dumps(documents[0] if isinstance(result, Plan) else documents))
    else:
        from slotcalc.output.terminal.plan import show_plans

        show_plans(plans)
