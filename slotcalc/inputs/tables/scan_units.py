"""The units of a scan's two columns, from whatever the file and the options say."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from slotcalc.core.notes import Tell, WarningNote
from slotcalc.inputs.files.options import FileOptions
from slotcalc.inputs.files.remarks import Remark
from slotcalc.inputs.tables import unit_words
from slotcalc.inputs.tables.headings import level_unit_of_column, name_and_unit, unit_of
from slotcalc.inputs.tables.level_meaning import Said
from slotcalc.inputs.tables.scan_columns import HEADINGS
from slotcalc.inputs.tables.scan_rows import ScanColumn
from slotcalc.inputs.values.levels import kind_of_unit
from slotcalc.inputs.values.numbers import quoted


class _Written(NamedTuple):
    """`is_known` says that the heading is one of this role's names."""

    unit: str
    unknown_unit: str
    is_known: bool


def _in_heading(column: ScanColumn, role: str) -> _Written:
    heading = HEADINGS.meaning(column.heading)
    if heading and heading.quantity == role:
        return _Written(heading.unit, heading.unknown_unit, True)
    return _Written(*unit_of(column.heading, HEADINGS.units[role]), False)


def position_unit(
    column: ScanColumn, remarks: Sequence[Remark], options: FileOptions, tell: Tell
) -> str:
    """For positions that are bare numbers."""
    written = _in_heading(column, "position")
    if written.unit:
        return written.unit
    is_a_heading = unit_words.is_short(column.above) or unit_words.is_of_positions(column.above)
    if unit := unit_words.length_unit_in(f"{column.heading} {column.above * is_a_heading}"):
        tell(f"The positions were read in {unit}, as their heading says.")
        return unit
    remarked = unit_words.remarked_length_unit(remarks, name_and_unit(column.heading)[0])
    if remarked and not written.unknown_unit and options.unwatched().unit == FileOptions.unit:
        words = f"The positions were read in {remarked.unit}, because of {quoted(remarked.remark)}."
        tell(words if remarked.unit == FileOptions.unit else WarningNote(words))
        return remarked.unit
    # A position under a strange name may be a potentiometer's ohms or volts.
    if written.unknown_unit or (column.heading and not written.is_known):
        tell(
            WarningNote(
                f"The positions in {quoted(column.heading)} were taken as {options.unit}; "
                "if they are not, give `unit` or `position_scale`."
            )
        )
    return options.unit


def said_by_unit(unit: str, heading: str = "", where: str = "") -> Said:
    """Only decibels above a reference, such as dBm, are sure to run up."""
    either_way = unit == "db" or unit_words.says_attenuation(heading)
    kind = kind_of_unit(unit)
    return Said(kind, "unit", where, either_way and kind == "db")


def level_unit(
    column: ScanColumn, remarks: Sequence[Remark], options: FileOptions, tell: Tell
) -> tuple[str, Said]:
    """For levels that are bare numbers: their unit, which may be "", and what is said of them."""
    written = _in_heading(column, "level")
    unit = written.unit or unit_words.decibels_in(column.heading)
    if not (unit or written.unknown_unit):
        unit = unit_words.level_unit_in(column.heading)
    if options.is_given("levels"):
        unit = level_unit_of_column(column.heading, unit, options, tell)
        return unit, Said(kind_of_unit(unit), "option")
    if unit:
        where = "" if written.unit else f"the heading {quoted(column.heading)}"
        return unit, said_by_unit(unit, f"{column.above} {column.heading}", where)
    said = _said_in_words(column.heading)
    if unit_words.heads_levels(column.above):
        said = said or _said_in_words(column.above)
    said = said or _said_in_remarks(remarks, column.heading)
    return "", said._replace(unknown_unit=written.unknown_unit if said.kind == "linear" else "")


def _said_in_words(heading: str) -> Said | None:
    """Such words may as well be a title's, so the pattern's shape can overrule them."""
    where = f"the heading {quoted(heading)}"
    if unit := unit_words.decibels_in(heading):
        return said_by_unit(unit, heading, where)._replace(by="words")
    if unit_words.level_unit_in(heading):
        return Said(is_settled=True)
    if re.search(r"(?<![^\W\d])\d", heading):
        return None
    if unit_words.says_attenuation(heading):
        return Said("db", "words", where, either_way=True)
    return Said("swr", "words", where) if unit_words.says_swr(heading) else None


def _said_in_remarks(remarks: Sequence[Remark], heading: str) -> Said:
    remarked = unit_words.remarked_level_unit(remarks, name_and_unit(heading)[0])
    in_decibels = remarked is not None and kind_of_unit(remarked.unit) == "db"
    if remarked and remarked.is_sure and in_decibels:
        said = said_by_unit(remarked.unit, remarked.remark, f"the remark {quoted(remarked.remark)}")
        return said._replace(by="words")
    is_linear = remarked is not None and remarked.is_sure
    return Said(may_be_db=in_decibels, is_settled=is_linear)
