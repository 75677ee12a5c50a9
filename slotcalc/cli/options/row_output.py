"""Where the rows of `batch` and `sweep` go, and in what form."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from slotcalc.cli.options import shared as options
from slotcalc.core.checks import InputError
from slotcalc.output.plain import for_console

if TYPE_CHECKING:
    from slotcalc.core.rows import Rows

_BY_ENDING = {".jsonl": "jsonl", ".ndjson": "jsonl", ".json": "json", ".tsv": "tsv"}
_WORKBOOKS = (".xlsx", ".xls", ".ods")

declared = options.together(
    options.choice(
        "--format", ("csv", "tsv", "jsonl", "table"),
        "By default a table on a terminal, else CSV, or what the file's ending names.", "form",
    ),
    click.option("-o", "--output", metavar="FILE", help="Write the rows here, all or nothing."),
    click.option("--json", "as_json", is_flag=True, help="Write the rows as one JSON array."),
)  # fmt: skip


@dataclass(frozen=True)
class RowOutput:
    form: str
    path: Path | None

    @classmethod
    def take(cls, given: dict[str, Any]) -> RowOutput:
        """Remove the options above from a command's keywords."""
        form, name = given.pop("form"), given.pop("output")
        path = None if name in (None, "-") else Path(name)
        if given.pop("as_json"):
            if form:
                raise InputError("give --json or --format, not both")
            form = "json"
        if path is None:
            return cls(form or ("table" if sys.stdout.isatty() else "csv"), None)
        if form == "table" or path.suffix.lower() in _WORKBOOKS:
            raise InputError("--output takes rows as CSV, TSV or JSON, not a table or a workbook")
        return cls(form or _BY_ENDING.get(path.suffix.lower(), "csv"), path)

    @property
    def on_terminal(self) -> bool:
        return self.path is None and sys.stdout.isatty()

    def _text(self, blocks: Iterable[Rows], keys_may_change: bool) -> Iterator[str]:
        from slotcalc.output.files import row_text

        if self.form in ("csv", "tsv"):
            return row_text.as_csv(blocks, "," if self.form == "csv" else "\t", keys_may_change)
        return (row_text.as_json_array if self.form == "json" else row_text.as_json_lines)(blocks)

    def write(self, blocks: Iterable[Rows], keys_may_change: bool = False) -> None:
        from slotcalc.cli.files import replacing, write_all

        with replacing(self.path) if self.path else nullcontext(sys.stdout.buffer) as stream:
            for text in self._text(blocks, keys_may_change):
                if self.on_terminal:
                    sys.stdout.write(for_console(text, sys.stdout.encoding, keep="\n\t"))
                    sys.stdout.flush()
                else:
                    write_all(stream, text.encode("utf-8", "backslashreplace"))
