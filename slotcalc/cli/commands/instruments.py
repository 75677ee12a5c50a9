"""`slotcalc instruments`"""

from __future__ import annotations

from pathlib import Path

import click

from slotcalc.cli.exits import tell
from slotcalc.cli.options import shared as options
from slotcalc.core.checks import InputError
from slotcalc.core.sheet import Sheet
from slotcalc.inputs.sheets import catalog
from slotcalc.inputs.sheets.sheet_file import TEMPLATE, read_sheet
from slotcalc.output.files.documents import dumps, sheet_document


class _Group(options.Command, click.Group):
    command_class = options.Command


@click.group(
    cls=_Group,
    invoke_without_command=True,
    short_help="Which spec sheets are there?",
    examples=[
        "slotcalc instruments",
        "slotcalc instruments show swm16-1",
        "slotcalc instruments new my-line",
    ],
)
@options.as_json
@click.pass_context
def instruments(ctx: click.Context, as_json: bool) -> None:
    """Spec sheets are looked up in ./instruments, the folders in SLOTCALC_PATH, your config
    folder, and then among those shipped."""
    if ctx.invoked_subcommand is None:
        ctx.invoke(list_sheets, as_json=as_json)
    elif as_json:
        raise InputError(f"put --json after '{ctx.invoked_subcommand}', not before it")


def _entry(path: Path) -> tuple[Sheet, str | None]:
    try:
        return read_sheet(path), None
    except InputError as problem:
        tell(f"Warning: {problem}")
        return Sheet(path.stem, path.stem, path=path), str(problem)


@instruments.command("list", examples=["slotcalc instruments list --json"])
@options.as_json
def list_sheets(as_json: bool) -> None:
    """List every sheet that a name can reach."""
    entries = [_entry(path) for path in catalog.known_paths()]
    if as_json:
        click.echo(dumps([sheet_document(*entry) for entry in entries]))
        return
    from slotcalc.output.terminal.instruments import show_list

    show_list(entries)


@instruments.command(examples=['slotcalc instruments show "SWM 16/1"'])
@click.argument("name", type=options.INSTRUMENT_NAME)
@options.as_json
def show(name: str, as_json: bool) -> None:
    """Print one sheet, and where it came from."""
    sheet = catalog.find_sheet(name)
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
    path = catalog.path_for_new(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        file = path.open("x", encoding="utf-8")
    except FileExistsError:
        raise InputError(f"{path} exists already; edit it, or choose another name") from None
    try:
        with file:
            file.write(TEMPLATE)
    except OSError:
        path.unlink()
        raise
    tell(f"Wrote {path}. Fill in its figures, then give it as --instrument.")
