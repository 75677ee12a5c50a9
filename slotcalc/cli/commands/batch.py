"""`slotcalc batch`"""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from slotcalc.cli.command import Command, as_the_shell_says, shell_notes, used_by_shell
from slotcalc.cli.exits import VERDICT_EXITS, Exit, tell, tell_note
from slotcalc.cli.options import files, readings, row_output, shared
from slotcalc.cli.options.declare import choice, section
from slotcalc.cli.options.row_output import RowOutput
from slotcalc.cli.outputs import (
    keep_inputs,
    keep_what_a_pipe_may_hold,
    same_file,
    save_plot,
    save_text,
    would_be_lost,
)
from slotcalc.cli.progress import progress
from slotcalc.cli.spelling import spelt
from slotcalc.cli.standard_input import StandardInput, standard_input
from slotcalc.core.checks import InputError
from slotcalc.core.notes import as_typed
from slotcalc.inputs.values.quantities import LOAD_QUANTITIES

if TYPE_CHECKING:
    from slotcalc.api.batch import Batch
    from slotcalc.core.results.rows import Rows
    from slotcalc.output.points import Points


@click.command(
    cls=Command,
    short_help="Answer for every row of a file or a pipe.",
    examples=[
        "slotcalc batch loads.csv -i swm16-1 --rho-g 0.05 -o errors.csv",
        "slotcalc batch readings.csv -i swm16-1 --limit-vswr 1.5",
        "echo 1.5 | slotcalc batch -i swm16-1 --quantity vswr --format jsonl",
    ],
)
@click.argument("file", default="-", type=click.Path(readable=False))
@shared.line(shared.load("The load's reflection, for rows that give none."), shared.sheet_model)
@section(
    "The file",
    choice(
        "--quantity",
        LOAD_QUANTITIES,
        "What a column with no header contains, or which of several columns to use.",
    ),
    files.columns("Say which column has which quantity, as in vswr=S or max=2."),
    files.common,
)
@section(
    "Rows of readings",
    readings.law, readings.zero, readings.level_db, readings.short_minima, readings.scale,
    readings.unit, readings.correct,
)  # fmt: skip
@readings.wavelength
@readings.tolerances
@section("The verdict", shared.limit)
@row_output.declared
@files.touchstone
@shared.plot
def batch(
    file: str,
    form: str | None,
    output: str | None,
    as_json: bool,
    touchstone: Path | None,
    plot: Path | None,
    **arguments: Any,
) -> None:
    """Answer for each row of a table, a workbook, JSON Lines or a Touchstone file. The rows come
    from FILE, or from standard input.

    A row gives a load as rho_l, vswr or return_loss_db, or it gives readings such as max and min.
    It may also give instrument, rho_g and frequency. Other columns are copied to the output. With
    --limit, each row gets a verdict."""
    from slotcalc.api import batch as api
    from slotcalc.output.points import Points

    rows = RowOutput.of(form, output, as_json)
    keep_inputs([rows.path, touchstone, plot], [], [arguments["instrument"]])
    file = "-" if file == "/dev/stdin" else file
    keep_what_a_pipe_may_hold(touchstone, [file])
    piped = StandardInput(standard_input(), [rows.path, touchstone, plot]) if file == "-" else None

    def is_input(path: Path) -> bool:
        return piped.came_from(path) if piped else same_file(path, file)

    def keep_the_input() -> None:
        for path in filter(is_input, filter(None, [touchstone, plot])):
            raise would_be_lost(path)

    def tell_notes(*notes: str) -> None:
        for note in as_the_shell_says(notes):
            tell_note(note)

    keep_the_input()
    if touchstone:
        used_by_shell().add("z0")
    tell_notes(*shell_notes())
    source, name = (piped.stream, "standard input") if piped else (file, as_typed(file))
    points = Points() if touchstone or plot else None
    with progress("Rows", _count_lines(file), not rows.on_terminal) as advance:
        result = api.batch(
            source,
            on_note=tell_notes,
            on_bad_row=lambda number, problem: tell(f"{name}, line {number}: {problem[:300]}"),
            on_progress=advance,
            **arguments,
        )
        blocks = _as_written(result, points, rows.path, is_input)
        if rows.form == "table":
            from slotcalc.output.terminal.batch import show_batch

            show_batch(blocks)
        else:
            rows.write(blocks, result.keys_may_change, result.dialect)
    if points is not None:
        # A pipe's file can be known only once all of it has been read.
        keep_the_input()
        warnings = as_the_shell_says([*result.warnings, *shell_notes()])
        _save_points(points, touchstone, plot, arguments["z0"], arguments["limit"], warnings)
    raise click.exceptions.Exit(_exit_code(result))


def _count_lines(file: str) -> int | None:
    """For the progress bar, where the input is a file that can be read twice."""
    if not (
        sys.stderr and sys.stderr.isatty() and os.path.isfile(file) and os.access(file, os.R_OK)
    ):
        return None
    with open(file, "rb") as stream:
        return sum(chunk.count(b"\n") for chunk in iter(lambda: stream.read(1 << 20), b"")) or None


def _as_written(
    result: Batch, points: Points | None, output: Path | None, is_input: Callable[[Path], bool]
) -> Iterator[Rows]:
    """The rows, with their problems as the command line words them."""
    for rows in result.blocks():
        if result.bad_rows:
            rows.columns[-1] = [cell and spelt(str(cell)) for cell in rows.result("problem")]
        if points is not None:
            points.add(rows)
        yield rows
    if output and not result.keeps_the_input and is_input(output):
        raise InputError(
            f"{as_typed(output)} is the input, and has more than its rows, which would be lost; "
            "choose another name"
        )


def _save_points(
    points: Points,
    touchstone: Path | None,
    plot: Path | None,
    z0: float | None,
    limit: float | None,
    warnings: Sequence[str],
) -> None:
    if touchstone:
        from slotcalc.output.files.touchstone import as_touchstone

        save_text(touchstone, as_touchstone(points, z0, warnings, tell_note))
    if plot:
        from slotcalc.output.plots.batch import draw_batch

        save_plot(plot, lambda figure: draw_batch(figure, points, limit))


def _exit_code(result: Batch) -> Exit:
    met = {VERDICT_EXITS[verdict] for verdict in result.verdicts}
    if result.bad_rows:
        return Exit.BAD_INPUT
    return next((code for code in (Exit.FAIL, Exit.UNDECIDED) if code in met), Exit.DONE)
