"""An answer for every row of a file, a stream or a sequence of records."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import KW_ONLY, dataclass
from itertools import chain
from pathlib import Path
from typing import BinaryIO, cast

from slotcalc.api.batch.arguments import BatchSettings
from slotcalc.api.batch.table import BatchJob
from slotcalc.api.keywords import takes_fields_of
from slotcalc.api.settings.line import AnyInstrument
from slotcalc.core.checks import error_context
from slotcalc.core.notes import HasNotes, as_typed
from slotcalc.core.results.measurement import Verdict
from slotcalc.core.results.rows import Dialect, Rows
from slotcalc.inputs.files.blocks import Block
from slotcalc.inputs.files.json_lines import record_blocks
from slotcalc.inputs.files.table import Table, dialect_of, read_table
from slotcalc.inputs.files.text import open_binary


@dataclass(frozen=True)
class BatchArguments(BatchSettings):
    """The rows, and who is told of them as they go.

    source: a file's path, a binary stream, or records such as `{"vswr": 1.5}`.
    instrument: an `Instrument`, or a spec sheet's name or path, for rows that name none.
    on_note: is told each note once.
    on_bad_row: is told each bad row's line number and problem.
    on_progress: is told the number of lines in each finished step.
    """

    source: str | os.PathLike[str] | BinaryIO | Iterable[Mapping[str, object]]
    instrument: AnyInstrument | None = None
    _: KW_ONLY
    on_note: Callable[[str], None] = lambda note: None
    on_bad_row: Callable[[int, str], None] = lambda line_number, problem: None
    on_progress: Callable[[int], None] = lambda lines: None


class Batch(HasNotes):
    """Rows that are read and answered as they are asked for, once.

    Iterate for a dict a row, or call `blocks` for whole columns. `notes`, `bad_rows` and `verdicts`
    grow as the rows go by. `dialect` is the input's separator and decimal mark.
    """

    def __init__(self, arguments: BatchArguments) -> None:
        self._arguments = arguments
        self._notes: dict[str, None] = {}
        self._job = BatchJob(arguments, arguments.instrument, self._note)
        self.bad_rows = 0
        self.verdicts: set[Verdict] = set()
        self._open = ExitStack()
        with ExitStack() as until_read:
            self._table = self._read(until_read)
            with error_context(self._name):
                first = next(self._table.blocks, None)
                self._job.begin(self._table, first)
            self._job.check_line(self._table)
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
        if note not in self._notes:
            self._notes[note] = None
            self._arguments.on_note(note)

    def _read(self, stack: ExitStack) -> Table:
        given, source = self._arguments, self._arguments.source
        if isinstance(source, str | os.PathLike):
            self._name = as_typed(os.fspath(source))
            with error_context(self._name):
                stream = stack.enter_context(open_binary(Path(source)))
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
            return read_table(
                stream, file_name, wanted, self._note, given.encoding, given.worksheet
            )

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
