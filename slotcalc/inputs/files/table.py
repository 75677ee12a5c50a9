"""Any data file as blocks of rows, its kind told from its content."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import takewhile
from typing import BinaryIO, Literal, NamedTuple

from slotcalc.core.checks import InputError
from slotcalc.core.notes import Tell
from slotcalc.core.results.rows import Dialect, is_numeric
from slotcalc.inputs.files import delimited, touchstone, workbook
from slotcalc.inputs.files.blocks import MAX_LINE, Block, Lines, check_width
from slotcalc.inputs.files.body import Body
from slotcalc.inputs.files.delimited import is_blank
from slotcalc.inputs.files.json_lines import json_blocks
from slotcalc.inputs.files.layout import DELIMITERS, MAX_TITLE_LINES, Wanted, find_layout
from slotcalc.inputs.files.options import FileOptions
from slotcalc.inputs.files.text import read_lines
from slotcalc.inputs.files.units_row import with_units
from slotcalc.inputs.values.numbers import quoted


class Table(NamedTuple):
    """`header` is None for JSON Lines, where each record names its own keys.

    `is_whole` says whether the rows read so far have all that the file has up to there.
    """

    kind: Literal["text", "json", "touchstone", "workbook"]
    header: list[str] | None
    blocks: Iterator[Block]
    delimiter: str = ","
    is_whole: Callable[[], bool] = lambda: True


def read_table(
    stream: BinaryIO,
    file_name: str,
    wanted: Wanted,
    tell: Tell,
    options: FileOptions,
) -> Table:
    """Rows are read as they are asked for, so a pipe is answered as it goes."""
    if workbook.is_workbook(stream):
        lines = Lines(workbook.worksheet_lines(stream, options.worksheet, tell))
        table = _delimited(lines, _first_text(lines, wanted), wanted, tell, ("\t", ""))
        return table._replace(kind="workbook", delimiter=",", is_whole=lambda: False)
    lines = Lines(read_lines(stream, MAX_LINE, lambda: options.encoding, tell))
    first = _first_text(lines, wanted)
    if re.match(r"\s*(\[\s*($|[{\]])|\{\s*$)", first):
        raise InputError("this is JSON, but not one object a line; pass it through jq -c '.[]'")
    if first.lstrip().startswith("{"):
        return Table("json", None, json_blocks(lines))
    if touchstone.is_touchstone(lines, file_name):
        blocks = touchstone.touchstone_blocks(lines, tell)
        return Table("touchstone", list(touchstone.HEADER), blocks, is_whole=lambda: False)
    return _delimited(lines, first, wanted, tell, DELIMITERS)


def _first_text(lines: Lines, wanted: Wanted) -> str:
    while (first := lines.get(0)) is not None and is_blank(first):
        lines.drop(len(list(takewhile(is_blank, lines.held))))
    if first is None:
        raise InputError(f"it is empty; {wanted.advice}")
    return first


def _delimited(
    lines: Lines, first: str, wanted: Wanted, tell: Tell, delimiters: Sequence[str]
) -> Table:
    layout = find_layout(lines, wanted, delimiters)
    if layout is None:
        searched = f" in {MAX_TITLE_LINES} lines" if len(lines.held) > MAX_TITLE_LINES else ""
        raise InputError(f"no header found{searched}, from {quoted(first)} on; {wanted.advice}")
    check_width(len(layout.names), lines.first + layout.top)
    above = [text for text in lines.held[: layout.top] if not is_blank(text)]
    above = [text for text in above if not text.lstrip('"').lower().startswith("sep=")]
    if not all(delimited.is_comment(text) or delimited.begins_data(text) for text in above):
        tell(f"What stands above line {lines.first + layout.top} was taken for a title.")
    if lines.get(layout.start) is not None:
        below, after, _ = delimited.record(lines, layout.start, layout.delimiter)
        if header := with_units(layout.names, delimited.trimmed(below), wanted.recognise):
            tell(f"Line {lines.first + layout.start} was taken for the columns' units.")
            layout = layout._replace(header=header, start=after)
    framed = any(map(delimited.begins_data, lines.held[: layout.start]))
    if delimited.begins_data(lines.get(layout.start) or ""):
        framed, layout = True, layout._replace(start=layout.start + 1)
    lines.drop(layout.start)
    header = list(layout.header)
    body = Body(lines, layout._replace(header=header, framed=framed), wanted, tell)
    return Table(
        "text", header, body.blocks(), layout.delimiter, lambda: not (above or body.left_out)
    )


def dialect_of(table: Table, first: Block | None) -> Dialect:
    """The separator and the decimal mark of the spreadsheet that saved the table."""
    columns = map(first.texts, range(len(first.header))) if first else ()
    numbers = "".join(cell for column in columns for cell in column[:100] if is_numeric(cell))
    has_commas = "," in numbers or table.delimiter == ";"
    mark = "," if has_commas and numbers.count(",") >= numbers.count(".") else "."
    usual = ";" if mark == "," else ","
    return Dialect(table.delimiter if table.delimiter in (",", ";", "\t") else usual, mark)
