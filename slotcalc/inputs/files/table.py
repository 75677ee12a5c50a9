"""Any data file as blocks of rows, its kind told from its content."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import takewhile
from typing import BinaryIO, Literal, NamedTuple

from slotcalc.core.checks import InputError
from slotcalc.core.notes import Tell, WarningNote
from slotcalc.core.results.rows import Dialect, is_numeric
from slotcalc.inputs.files import delimited, reshaping, touchstone, workbook
from slotcalc.inputs.files.blocks import MAX_LINE, Block, Lines
from slotcalc.inputs.files.body import Body
from slotcalc.inputs.files.delimited import is_blank
from slotcalc.inputs.files.grid import HEAD_LINES, likeliest_delimiter
from slotcalc.inputs.files.head import Context, read_head
from slotcalc.inputs.files.json_lines import json_blocks
from slotcalc.inputs.files.layout import DELIMITERS, MAX_TITLE_LINES
from slotcalc.inputs.files.left_out import LeftOut
from slotcalc.inputs.files.locating import Located, SeveralTables, locate
from slotcalc.inputs.files.options import FileOptions
from slotcalc.inputs.files.region import Origin, parse_range
from slotcalc.inputs.files.remarks import remarks_in
from slotcalc.inputs.files.text import read_lines
from slotcalc.inputs.files.wanted import Wanted
from slotcalc.inputs.values.numbers import quoted

_OF_WORKSHEETS = ("\t", delimited.ONE_COLUMN)
# What a worksheet may be found to have, from the least to the most.
_NOTHING, _SOME_NUMBERS, _A_FEW_VALUES, _A_TABLE = range(4)


class Table(NamedTuple):
    """`header` is None for JSON Lines, where each record names its own keys."""

    kind: Literal["text", "json", "touchstone", "workbook"]
    header: list[str] | None
    blocks: Iterator[Block]
    delimiter: str = ","
    context: Context = Context()
    left_out: LeftOut | None = None
    may_show_percentages: Callable[[], bool] = lambda: False

    def is_whole(self) -> bool:
        """Whether the rows read so far have all that the file has up to there."""
        return self.kind in ("text", "json") and not (self.left_out and self.left_out.anything)


def read_table(
    stream: BinaryIO,
    file_name: str,
    wanted: Wanted,
    tell: Tell,
    options: FileOptions,
) -> Table:
    """Rows are read as they are asked for, so a pipe is answered as it goes."""
    if workbook.is_workbook(stream):
        book = workbook.Workbook(stream, tell)
        return _table(_in_workbook(book, wanted, tell, options), wanted, tell, options)._replace(
            kind="workbook", delimiter=",", may_show_percentages=cache(book.may_show_percentages)
        )
    lines = Lines(read_lines(stream, MAX_LINE, lambda: options.encoding, tell))
    first = _first_text(lines, wanted)
    if re.match(r"\s*(\[\s*($|[{\]])|\{\s*$)", first):
        raise InputError("this is JSON, but not one object a line; pass it through jq -c '.[]'")
    if first.lstrip().startswith("{"):
        return Table("json", None, json_blocks(lines))
    if touchstone.is_touchstone(lines, file_name):
        blocks = touchstone.touchstone_blocks(lines, tell)
        return Table("touchstone", list(touchstone.HEADER), blocks)
    return _table(_located(lines, wanted, DELIMITERS, Origin(), options), wanted, tell, options)


def _first_text(lines: Lines, wanted: Wanted) -> str:
    while (first := lines.get(0)) is not None and is_blank(first):
        lines.drop(len(list(takewhile(is_blank, lines.held))))
    if first is None:
        raise InputError(f"it is empty; {wanted.advice}")
    return first


def _located(
    lines: Lines, wanted: Wanted, delimiters: Sequence[str], origin: Origin, options: FileOptions
) -> Located:
    _first_text(lines, wanted)
    if wanted.only_numbers:
        # A scan is read to its end, so no pipe is kept waiting by this.
        lines.get(HEAD_LINES)
    first, head = lines.first, lines.held
    if options.range is not None:
        region = parse_range(options.range)
        lines.get(min(region.top, HEAD_LINES))
        head = lines.held[:HEAD_LINES]
        if (delimiter := likeliest_delimiter(head, delimiters)) is None:
            # A range that starts further down must show the delimiter itself.
            lines.get(region.top)
            own = lines.held[max(region.top - first, 0) :][:HEAD_LINES]
            delimiter = likeliest_delimiter(own, delimiters) or delimiters[0]
        lines, origin = reshaping.cropped(lines, delimiter, region, origin)
        delimiters = (delimiter, delimited.ONE_COLUMN)
        lines.get(HEAD_LINES if wanted.only_numbers else 0)
    found = locate(lines, wanted, delimiters, origin)
    if found.layout is None:
        return found
    top = found.origin.left + 1 if found.origin.by_rows else found.lines.first + found.layout.top
    remarks = partial(remarks_in, head[:HEAD_LINES], found.layout.delimiter, top - first)
    return found._replace(remarks=cache(remarks))


def _in_workbook(
    book: workbook.Workbook, wanted: Wanted, tell: Tell, options: FileOptions
) -> Located:
    """With no worksheet named, the first that has the table."""

    def in_worksheet(name: str) -> Located:
        lines, margin = book.lines(name)
        return _located(lines, wanted, _OF_WORKSHEETS, Origin(margin), options)

    if options.worksheet is not None or len(book.names) == 1:
        chosen = options.worksheet
        return in_worksheet(book.names[0] if chosen is None else book.named(chosen))
    tried: dict[str, Located] = {}
    for name in filter(book.has_numbers, book.names):
        try:
            tried[name] = in_worksheet(name)
        except SeveralTables as problem:
            raise InputError(f"in worksheet {quoted(name)}, {problem}") from None
        except reshaping.EmptyRange:
            continue
        if _promise(tried[name], wanted) == _A_TABLE:
            break
    if not tried:
        where = "" if options.range is None else " in `range`"
        names = ", ".join(map(quoted, book.names))
        raise InputError(f"none of its worksheets has numbers{where}: {names}")
    name = max(tried, key=lambda each: _promise(tried[each], wanted))
    later = book.names[book.names.index(name) + 1 :]
    words = f"Worksheet {quoted(name)} was read. To read another, give `worksheet`."
    tell(WarningNote(words) if any(map(book.has_cells, later)) else words)
    return tried[name]


def _promise(located: Located, wanted: Wanted) -> int:
    """How sure it is that this has the table. A cover's settings look like a table in rows."""
    if located.layout is None:
        return _NOTHING
    if located.rows >= wanted.fewest_rows + located.origin.by_rows:
        return _A_TABLE
    is_named = wanted.recognise(located.layout.names) and not located.origin.by_rows
    if not wanted.only_numbers and (is_named or len(located.layout.names) in wanted.unnamed):
        is_column = located.layout.delimiter == delimited.ONE_COLUMN
        return _A_TABLE if located.rows or wanted.unnamed or is_column else _SOME_NUMBERS
    return _A_FEW_VALUES if located.rows else _SOME_NUMBERS


def _table(located: Located, wanted: Wanted, tell: Tell, options: FileOptions) -> Table:
    lines, layout = located.lines, located.layout
    if layout is None:
        is_long = len(lines.held) > MAX_TITLE_LINES
        searched = f" in {MAX_TITLE_LINES} lines" if is_long else ""
        first = quoted(_first_text(lines, wanted))
        advice = wanted.advice + (". If the table starts further down, give `range`" * is_long)
        raise InputError(f"no header found{searched}, from {first} on; {advice}")
    left_out = LeftOut(located.origin, wanted, tell)
    left_out.anything = options.is_given("range") or located.origin.by_rows
    header_line = lines.held[layout.top]
    layout, context = read_head(located, layout, wanted, left_out)
    lines.drop(layout.start)
    body = Body(lines, layout, header_line, wanted, left_out)
    return Table("text", layout.header, body.blocks(), layout.delimiter, context, left_out)


def dialect_of(table: Table, first: Block | None) -> Dialect:
    """The separator and the decimal mark of the spreadsheet that saved the table."""
    columns = map(first.texts, range(len(first.header))) if first else ()
    numbers = "".join(cell for column in columns for cell in column[:100] if is_numeric(cell))
    has_commas = "," in numbers or table.delimiter == ";"
    mark = "," if has_commas and numbers.count(",") >= numbers.count(".") else "."
    usual = ";" if mark == "," else ","
    return Dialect(table.delimiter if table.delimiter in (",", ";", "\t") else usual, mark)
