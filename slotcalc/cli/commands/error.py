"""`slotcalc error`"""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from slotcalc.api import error as api
from slotcalc.cli.command import Command, for_shell
from slotcalc.cli.options import shared
from slotcalc.core.results.error import Model
from slotcalc.output.files.documents import dumps, error_document

if TYPE_CHECKING:
    from typing_extensions import Unpack


@click.command(
    cls=Command,
    short_help="Find the largest error that a line can make.",
    examples=[
        "slotcalc error --instrument swm16-1 --rho-g 0.05",
        "slotcalc error -i swm16-1 --rho-g 26dB --vswr-l 1.5 --model exact",
        "slotcalc error -i swm16-2 --rho-s 1.01:1 --rho-l 20% --json",
    ],
)
@shared.line(shared.load(), shared.model)
@shared.as_json
def error(
    instrument: str | None,
    rho_l: float | None,
    model: Model | None,
    as_json: bool,
    **line: Unpack[shared.LineKeywords],
) -> None:
    """Find the worst-case error of a reading from a line's spec sheet, and what causes it."""
    typical = rho_l is None and not as_json
    result = for_shell(api.error(instrument, rho_l=rho_l, model=model, typical=typical, **line))
    if as_json:
        click.echo(dumps(error_document(result)))
    else:
        from slotcalc.output.terminal.error import show_error

        show_error(result)
