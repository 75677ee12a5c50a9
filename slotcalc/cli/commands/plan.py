"""`slotcalc plan`"""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import click

from slotcalc.api.notes import LOAD_IS_SOUGHT
from slotcalc.cli.exits import tell
from slotcalc.cli.options import shared as options
from slotcalc.cli.setup import Setup
from slotcalc.core.checks import InputError
from slotcalc.core.instrument import FIGURES
from slotcalc.core.sheet import Sheet
from slotcalc.inputs.sheets.catalog import known_paths
from slotcalc.inputs.sheets.sheet_file import read_sheet
from slotcalc.inputs.values.quantities import parse_partial_reflection, parse_proportion
from slotcalc.output.files.documents import dumps

_LEAST_TARGET = 1e-12


@click.command(
    cls=options.Command,
    short_help="What can it measure, and how good must my source be?",
    examples=[
        "slotcalc plan -i swm16-1 --rho-g 0.02 --relative-error 20%",
        "slotcalc plan -i swm16-1 --rho-g 0.2 --max-error 0.0015",
        "slotcalc plan --relative-error 10% --model exact",
    ],
)
@options.value(
    "--relative-error", parse_proportion, "PERCENT", "Find the smallest load measurable this well."
)
@options.value(
    "--max-error", parse_partial_reflection, "RHO", "Find the worst source that keeps within this."
)
@options.line()
@options.load
@options.model
@options.as_json
def plan(
    relative_error: float | None,
    max_error: float | None,
    model: str | None,
    as_json: bool,
    **shared: Any,
) -> None:
    """The smallest load, or the worst source, that meets a target. With no instrument, it answers
    for each known one."""
    from slotcalc.core.limits.planning import smallest_load, worst_source
    from slotcalc.output.terminal import plan as report

    setup, model = Setup.take(shared), model or "paper"
    if (relative_error is None) == (max_error is None):
        raise InputError("give one target: --relative-error or --max-error")
    if (target := relative_error or max_error or 0) < _LEAST_TARGET:
        raise InputError(f"the target must be at least {_LEAST_TARGET:g}")
    for_one = setup.names or set(FIGURES) <= set(setup.overrides)
    documents, rho_g = [], setup.rho_g or 0.0
    for sheet in setup.sheets() if for_one else _usable_sheets(setup):
        if relative_error:
            found = smallest_load(model, setup.line(sheet), rho_g, target)
            answer = report.load_answer(found, target)
            assumed = setup.assumptions(sheet) + [LOAD_IS_SOUGHT] * (setup.rho_l is not None)
        else:
            found = worst_source(model, setup.line(sheet), setup.rho_l or 0.0, target)
            answer = report.source_answer(found, target, setup.rho_g)
            assumed = replace(setup, rho_g=rho_g).assumptions(sheet)
        notes = report.about_plan(found, answer) + assumed
        documents.append(report.plan_document(found, answer, rho_g, notes))
    if as_json:
        click.echo(dumps(documents[0] if for_one else documents))
    else:
        report.show_plans(documents)


def _usable_sheets(setup: Setup) -> list[Sheet]:
    """One sheet that is broken, or incomplete, does not hide the others."""
    sheets = []
    for path in known_paths():
        try:
            setup.line(sheet := read_sheet(path))
        except InputError as problem:
            tell(f"Warning: {problem}")
        else:
            sheets.append(sheet)
    if not sheets:
        raise InputError("no known sheet can be used; give --instrument")
    return sheets
