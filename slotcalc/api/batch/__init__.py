"""An answer for every row of a file, a stream or a sequence of records."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack
from itertools import chain
from typing import BinaryIO, cast

from slotcalc.api.batch.arguments import BatchArguments
from slotcalc.api.batch.table import BatchJob, with_columns
from slotcalc.api.keywords import takes_fields_of
from slotcalc.core.checks import InputError, error_context
from slotcalc.core.notes import AboutArguments, HasNotes, WarningNote, as_typed
from slotcalc.core.results.measurement import Verdict
from slotcalc.core.results.rows import Dialect, Rows
from slotcalc.inputs.files.blocks import Block
from slotcalc.inputs.files.json_lines import record_blocks
from slotcalc.inputs.files.table import Table, dialect_of, read_table
from slotcalc.inputs.files.text import open_binary

_NO_ROWS = WarningNote("The input is empty: it has no rows.")
_NOT_ALL_JUDGED = WarningNote(
    "The file as a whole is undecided, because some of its loads may be unread or misread. Give "
    "each table's cells as `range`, one at a time."
)
_NUMBERS_IN_NO_ROW = (
    "it has numbers, but none are in rows under its header; give the table's cells as `range`"
)


class Batch(HasNotes):
    """Rows that are read and answered as they are asked for, once.

    Iterate for a dict a row, or call `blocks` for whole columns. `notes`, `warnings`, `bad_rows`
    and `verdicts` grow as the rows go by. An argument that no row used is named after the last.
    `dialect` is the input's separator and decimal mark.
    """

    def __init__(self, arguments: BatchArguments) -> None:
        self._arguments = arguments = arguments.watched()
        self._notes: dict[str, None] = {}
        self._job = BatchJob(arguments, self._note)
        self.bad_rows = 0
        self.verdicts: set[Verdict] = set()
        self._open = ExitStack()
        with ExitStack() as until_read:
            self._table = self._read(until_read)
            with error_context(self._name):
                first = next(self._table.blocks, None)
                self._job.begin(self._table, first)
                if first is None and self._table.left_out and self._table.left_out.numbers:
                    raise InputError(_NUMBERS_IN_NO_ROW)
            self._job.check_arguments(self._table, first)
            self._open = until_read.pop_all()
        self.dialect: Dialect = dialect_of(self._table, first)
        self._blocks = self._answers(first)

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(self._notes)

    @property
    def keys_may_change(self) -> bool:
        return self._table.header is None

    @property
    def keeps_the_input(self) -> bool:
        """Whether the rows so far have all that the input has."""
        return self._table.is_whole()

    def blocks(self) -> Iterator[Rows]:
        return self._blocks

    def __iter__(self) -> Iterator[dict[str, object]]:
        return (record for rows in self._blocks for record in rows.records())

    def close(self) -> None:
        """Let go of the file. Reading to the end does so too."""
        self._open.close()

    def _note(self, note: str) -> None:
        """Rows of different kinds may list different arguments, and each is listed once."""
        fresh = [with_columns(note)]
        if isinstance(note, AboutArguments):
            alike = (each for each in self._notes if isinstance(each, AboutArguments))
            told = [name for each in alike if each.template == note.template for name in each.names]
            fresh = [*note.without(told)]
        for each in fresh:
            if each not in self._notes:
                self._notes[each] = None
                self._arguments.on_note(each)

    def _read(self, stack: ExitStack) -> Table:
        given, source = self._arguments, self._arguments.source
        if isinstance(source, str | os.PathLike):
            self._name = as_typed(os.fspath(source))
            with error_context(self._name):
                stream = stack.enter_context(open_binary(source))
        elif hasattr(source, "read"):
            stream = cast(BinaryIO, source)
            self._name = str(getattr(stream, "name", "the input")).replace(
                "<stdin>", "standard input"
            )
        else:
            self._name = "the records"
            return Table("json", None, record_blocks(source))
        with error_context(self._name):
            wanted, file_name = self._job.roles.wanted(), str(getattr(stream, "name", ""))
            return read_table(stream, file_name, wanted, self._note, given)

    def _answers(self, first: Block | None) -> Iterator[Rows]:
        done, header = 0, self._table.header
        with self._open, error_context(self._name):
            if first is None and header:
                yield self._job.answer(Block(header, [()] * len(header), []))[0]
            for block in chain([first] if first else [], self._table.blocks):
                for part in self._job.in_lots(block):
                    rows, problems = self._job.answer(part)
                    self._record(part, rows, problems)
                    yield rows
                    self._arguments.on_progress(part.lines[-1] - done)
                    done = part.lines[-1]
        if first is None:
            self._note(_NO_ROWS)
        left_out = self._table.left_out
        if self.verdicts == {"pass"} and left_out and left_out.doubts_rows:
            self.verdicts.add("undecided")
            self._note(_NOT_ALL_JUDGED)
        for note in self._job.usage.notes():
            self._note(note)

    def _record(self, block: Block, rows: Rows, problems: Mapping[int, str]) -> None:
        self.bad_rows += len(problems)
        for row in sorted(problems):
            self._arguments.on_bad_row(block.lines[row], problems[row])
        if self._arguments.limit is not None:
            given = cast("Sequence[Verdict | None]", rows.result("verdict"))
            # A good row with no verdict must not let the whole batch pass.
            self.verdicts.update(
                each or "undecided" for at, each in enumerate(given) if at not in problems
            )


@takes_fields_of(BatchArguments)
def batch(arguments: BatchArguments) -> Batch:
    """The error for each row of loads, or the answer of `measure` for each row of readings.

    A bad row comes out in its place, with its cause in `problem`.

    >>> [row["verdict"] for row in batch([{"vswr": 1.2}, {"vswr": 2}], "swm16-1", limit=0.2)]
    ['pass', 'fail']
    """
    return Batch(arguments)
