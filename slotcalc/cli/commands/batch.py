"""`slotcalc batch`"""

from __future__ import annotations

import os
import stat
import sys
from collections.abc import Iterator
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO

import click

from slotcalc.api.notes import ALWAYS_EXACT
from slotcalc.cli.exits import notes_once, tell
from slotcalc.cli.options import row_output
from slotcalc.cli.options import shared as options
from slotcalc.cli.options.row_output import RowOutput
from slotcalc.cli.progress import progress
from slotcalc.cli.setup import Setup, either
from slotcalc.core.checks import InputError, blame
from slotcalc.core.sheet import Sheet
from slotcalc.inputs.files.text import open_binary, parse_encoding
from slotcalc.inputs.values.quantities import LOAD_QUANTITIES

if TYPE_CHECKING:
    from slotcalc.inputs.files.blocks import Block
    from slotcalc.inputs.files.table import Table

# The exact model takes milliseconds a row, so its answers go out in smaller lots.
_EXACT_ROWS = 128


@click.command(
    cls=options.Command,
    short_help="The same, for every row of a file or a pipe.",
    examples=[
        "slotcalc batch loads.csv -i swm16-1 --rho-g 0.05 -o errors.csv",
        "slotcalc batch readings.csv -i swm16-1 --limit-vswr 1.5",
        "echo 1.5 | slotcalc batch -i swm16-1 --quantity vswr --format jsonl",
    ],
)
@click.argument("file", default="-", type=click.Path(readable=False))
@options.line()
@options.load
@options.model
@options.choice("--quantity", LOAD_QUANTITIES, "What a bare column holds, or which column to use.")
@options.value("--encoding", parse_encoding, "NAME", "The code page, if not UTF-8 or Windows-1252.")
@options.limit
@row_output.declared
def batch(
    file: str, model: str | None, quantity: str | None, encoding: str | None, **given: Any
) -> None:
    """The error for each row of CSV, TSV, JSON Lines or a one-port Touchstone file, read from FILE
    or standard input.

    A row gives rho_l, vswr or return_loss_db, and may give instrument, rho_g, vswr_g and
    frequency. Other columns pass through. With a limit, rows are readings and get a verdict."""
    from slotcalc.cli.batch_job import BatchJob
    from slotcalc.inputs.files.table import read_table
    from slotcalc.inputs.tables import loads

    setup, output, warn = Setup.take(given), RowOutput.take(given), notes_once()
    limit = either(given, "limit", "limit_vswr")
    if limit is not None and model == "paper":
        warn(ALWAYS_EXACT)
    model = "exact" if limit is not None else model or "paper"
    source = "standard input" if file == "-" else file
    job = BatchJob(setup, model, limit, source, warn)
    with blame(source):
        opened = nullcontext(_standard_input()) if file == "-" else open_binary(Path(file))
    with opened as stream:
        total = _count_lines(stream) if sys.stderr and sys.stderr.isatty() else None
        with blame(source):
            wanted = loads.wanted(quantity, load_is_optional=setup.rho_l is not None)
            table = read_table(stream, file, wanted, warn, encoding)
        if table.header is not None:
            if quantity and not loads.load_columns(table.header, quantity):
                raise InputError(f"{source} has no column {quantity}, which --quantity names")
            table.header[:] = [quantity] if quantity and table.header == [""] else table.header
            if "instrument" not in (columns := loads.quantities_in(table.header)):
                _check_line(setup, job.sheet, "frequency" in columns)
        blocks = _blocks(table, source, model, total, wanted_bar=not output.on_terminal)
        answers = ((len(b.header), job.answer(b, quantity, table.delimiter)) for b in blocks)
        if output.form == "table":
            from slotcalc.output.terminal.batch import show_batch

            show_batch(answers)
        else:
            output.write((rows for _, rows in answers), keys_may_change=table.header is None)
    raise click.exceptions.Exit(job.exit)


def _standard_input() -> BinaryIO:
    if sys.stdin is None:
        raise InputError("it is closed; give a file")
    if sys.stdin.isatty():
        tell("Reading rows from the keyboard; Ctrl-D ends them. Give a FILE to read that instead.")
    return sys.stdin.buffer


def _check_line(setup: Setup, sheet: Sheet, rows_give_frequency: bool) -> None:
    """A fault in the options gets one message, not one a row."""
    if not (sheet.bands and rows_give_frequency):
        setup.line(sheet)


def _count_lines(stream: BinaryIO) -> int | None:
    """For the progress bar, where the input is a file that can be read twice."""
    if not stat.S_ISREG(os.fstat(stream.fileno()).st_mode):
        return None
    start = stream.tell()
    count = sum(chunk.count(b"\n") for chunk in iter(lambda: stream.read(1 << 20), b""))
    stream.seek(start)
    return count or None


def _blocks(
    table: Table, source: str, model: str, total: int | None, wanted_bar: bool
) -> Iterator[Block]:
    from slotcalc.inputs.files.blocks import Block

    done = 0
    with progress("Rows", total, wanted_bar) as advance, blame(source):
        for block in table.blocks:
            for part in block.split(_EXACT_ROWS) if model == "exact" else [block]:
                yield part
                advance(part.lines[-1] - done)
                done = part.lines[-1]
    if not done and table.header:
        yield Block(table.header, [()] * len(table.header), [])
