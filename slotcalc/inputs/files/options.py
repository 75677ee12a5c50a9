"""What the user may say of a data file."""

from __future__ import annotations

from collections.abc import Mapping

from slotcalc.core.checks import InputError, error_context
from slotcalc.core.conversions import METRES, LengthUnit
from slotcalc.core.given import Watched
from slotcalc.core.readings.observations import LEVEL_KINDS, LevelKind
from slotcalc.core.records import keyword_record
from slotcalc.inputs.files.region import parse_range
from slotcalc.inputs.files.text import parse_encoding
from slotcalc.inputs.values.levels import kind_of_unit

# A role, and the name or the number of the column that has it.
Columns = Mapping[str, "str | int"]


@keyword_record
class FileOptions(Watched):
    """How to read a data file.

    columns: the column of each role, by name or by number from 1.
    unit: of lengths in a file that names none: "mm", "cm", "m" or "in".
    levels: what levels are that have no unit of their own, in a file or not: "linear", "db",
        "db-down" if a larger number is a lower level, or "swr" for a meter's SWR scale.
    range: the cells to read, such as "A3:B40".
    worksheet: of a workbook, by name or by number from 1.
    encoding: the code page of text that is neither Unicode nor Windows-1252.
    """

    columns: Columns | None = None
    unit: LengthUnit = "mm"
    levels: LevelKind | None = None
    range: str | None = None
    worksheet: str | int | None = None
    encoding: str | None = None

    def check_file_options(self) -> None:
        given = self.unwatched()
        if given.unit not in METRES:
            raise InputError(f"`unit` must be one of {', '.join(METRES)}")
        with error_context("`encoding`"):
            parse_encoding(given.encoding or "utf-8")
        with error_context("`range`"):
            parse_range("A:A" if given.range is None else given.range)

    def level_unit(self, in_header: str = "") -> str:
        """For a level that is a bare number. `levels` wins over a header's unit."""
        if self.levels not in (None, *LEVEL_KINDS):
            raise InputError(f"`levels` must be one of {', '.join(LEVEL_KINDS)}")
        if self.levels in (None, kind_of_unit(in_header)):
            return in_header
        return "" if self.levels == "linear" else str(self.levels)

    def unit_in_force(self, own: str, in_header: str = "") -> str:
        """A level's own unit wins, except that `levels` can say that its decibels run down."""
        runs_down = kind_of_unit(own) == "db" and self.unwatched().levels == "db-down"
        return own if own and not runs_down else self.level_unit(in_header)
