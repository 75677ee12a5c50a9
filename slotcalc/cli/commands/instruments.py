"""`slotcalc instruments`"""

from __future__ import annotations

import click

from slotcalc.api import instruments as api
from slotcalc.cli.command import Command, for_shell
from slotcalc.cli.exits import tell
from slotcalc.cli.options import shared
from slotcalc.core.checks import InputError
from slotcalc.core.notes import as_typed
from slotcalc.output.files.documents import dumps, sheet_document


class _Group(Command, click.Group):
    command_class = Command


@click.group(
    cls=_Group,
    invoke_without_command=True,
    short_help="List, show or create spec sheets.",
    examples=[
        "slotcalc instruments",
        "slotcalc instruments show swm16-1",
        "slotcalc instruments new my-line",
    ],
)
@shared.as_json
@click.pass_context
def instruments(ctx: click.Context, as_json: bool) -> None:
    """List, show or create spec sheets. slotcalc looks for a sheet in ./instruments, then in the
    folders of SLOTCALC_PATH, then in your config folder, and last among its own sheets."""
    if ctx.invoked_subcommand is None:
        ctx.invoke(list_sheets, as_json=as_json)
    elif as_json:
        raise InputError(f"put --json after '{ctx.invoked_subcommand}', not before it")


@instruments.command("list", examples=["slotcalc instruments list --json"])
@shared.as_json
def list_sheets(as_json: bool) -> None:
    """List the sheets that you can give by name."""
    sheets = api.list_sheets()
    for problem in filter(None, (sheet.problem for sheet in sheets)):
        tell(f"Warning: {problem}")
    if as_json:
        click.echo(dumps(list(map(sheet_document, sheets))))
        return
    from slotcalc.output.terminal.instruments import show_list

    show_list(sheets)


@instruments.command(examples=['slotcalc instruments show "SWM 16/1"'])
@click.argument("name", type=shared.INSTRUMENT_NAME)
@shared.as_json
def show(name: str, as_json: bool) -> None:
    """Print one sheet, and where it came from."""
    sheet = for_shell(api.show_sheet(name))
    if as_json:
        click.echo(dumps(sheet_document(sheet)))
        return
    from slotcalc.output.terminal.instruments import show_sheet

    show_sheet(sheet)


@instruments.command(examples=["slotcalc instruments new my-line"])
@click.argument("name")
def new(name: str) -> None:
    """Write a template to fill in.

    It goes to instruments/NAME.toml, or to NAME itself if that ends in .toml. An existing file is
    never overwritten."""
    path = api.new_sheet(name)
    tell(f"Wrote {as_typed(path)}. Fill in its figures, then give it as --instrument.")
