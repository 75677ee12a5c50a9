"""What the user may say of a data file."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from slotcalc.core.checks import InputError, error_context
from slotcalc.core.conversions import METRES, LengthUnit
from slotcalc.core.given import Watched
from slotcalc.inputs.files.text import parse_encoding

# A role, and the name or the number of the column that has it.
Columns = Mapping[str, "str | int"]


@dataclass(frozen=True, kw_only=True)
class FileOptions(Watched):
    """How to read a data file.

    columns: the column of each role, by name or by number from 1.
    unit: of lengths in a file that names none: "mm", "cm", "m" or "in".
    levels: "linear" or "db", for levels that have no unit of their own, in a file or not.
    worksheet: of a workbook, by name or by number from 1.
    encoding: the code page of text that is neither Unicode nor Windows-1252.
    """

    columns: Columns | None = None
    unit: LengthUnit = "mm"
    levels: Literal["linear", "db"] | None = None
    worksheet: str | int | None = None
    encoding: str | None = None

    def check_file_options(self) -> None:
        given = self.unwatched()
        if given.unit not in METRES:
            raise InputError(f"`unit` must be one of {', '.join(METRES)}")
        with error_context("`encoding`"):
            parse_encoding(given.encoding or "utf-8")

    def level_unit(self, in_header: str = "") -> str:
        """For a level that is a bare number. `levels` wins over a header's unit."""
        if self.levels not in (None, "linear", "db"):
            raise InputError("`levels` must be linear or db")
        if self.levels is None or in_header.startswith("db") == (self.levels == "db"):
            return in_header
        return "db" if self.levels == "db" else ""
