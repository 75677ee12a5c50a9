"""Where the rows of `batch` and `sweep` go, and in what form."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from pathlib import Path

import click

from slotcalc.cli.options.declare import choice, together
from slotcalc.core.checks import InputError
from slotcalc.core.notes import as_typed
from slotcalc.core.records import record
from slotcalc.core.results.rows import Dialect, Rows
from slotcalc.output.plain import for_console

_BY_ENDING = {".jsonl": "jsonl", ".ndjson": "jsonl", ".json": "json", ".tsv": "tsv"}
_WORKBOOKS = (".xlsx", ".xls", ".ods")

declared = together(
    choice(
        "--format",
        ("csv", "tsv", "jsonl", "excel", "table"),
        "The default is a table on a terminal, and CSV in a pipe. With --output, the file's "
        "ending decides.",
        "form",
    ),
    click.option(
        "-o",
        "--output",
        metavar="FILE",
        help="Write the rows to this file. If the run stops early, the file is not changed.",
    ),
    click.option("--json", "as_json", is_flag=True, help="Write the rows as one JSON array."),
)


@record
class RowOutput:
    form: str
    path: Path | None

    @classmethod
    def of(cls, form: str | None, output: str | None, as_json: bool) -> RowOutput:
        """From the options above."""
        path = None if output in (None, "-") else Path(str(output))
        if as_json:
            if form:
                raise InputError("give --json or --format, not both")
            form = "json"
        if path is None:
            return cls(form or ("table" if sys.stdout.isatty() else "csv"), None)
        if form == "table" or path.suffix.lower() in _WORKBOOKS:
            raise InputError("--output takes rows as CSV, TSV or JSON, not a table or a workbook")
        if re.fullmatch(r"\.s[0-9]+p", path.suffix.lower()) and path.is_file():
            raise InputError(
                f"{as_typed(path)} is a measurement, and would be lost; choose another name"
            )
        return cls(form or _BY_ENDING.get(path.suffix.lower(), "csv"), path)

    @property
    def on_terminal(self) -> bool:
        return self.path is None and sys.stdout.isatty()

    def _text(
        self, blocks: Iterable[Rows], keys_may_change: bool, dialect: Dialect
    ) -> Iterator[str]:
        from slotcalc.output.files import row_text

        if self.form == "excel":
            return row_text.for_spreadsheet(blocks, dialect, keys_may_change)
        if self.form in ("csv", "tsv"):
            dialect = Dialect("," if self.form == "csv" else "\t")
            return row_text.as_csv(blocks, dialect, keys_may_change)
        return (row_text.as_json_array if self.form == "json" else row_text.as_json_lines)(blocks)

    def write(
        self, blocks: Iterable[Rows], keys_may_change: bool = False, dialect: Dialect | None = None
    ) -> None:
        from slotcalc.saving import replacing, write_all

        with replacing(self.path) if self.path else nullcontext(sys.stdout.buffer) as stream:
            for text in self._text(blocks, keys_may_change, dialect or Dialect()):
                if self.on_terminal:
                    sys.stdout.write(for_console(text, sys.stdout.encoding, keep="\n\t"))
                    sys.stdout.flush()
                else:
                    write_all(stream, text.encode("utf-8", "backslashreplace"))
