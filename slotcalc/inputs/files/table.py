"""Any data file as blocks of rows, its kind told from its content."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import takewhile
from typing import BinaryIO, NamedTuple

from slotcalc.core.checks import InputError
from slotcalc.inputs.files import touchstone
from slotcalc.inputs.files.blocks import MAX_LINE, Block, Lines, check_width
from slotcalc.inputs.files.delimited import delimited_blocks, is_blank
from slotcalc.inputs.files.json_lines import json_blocks
from slotcalc.inputs.files.layout import MAX_TITLE_LINES, Recognise, find_layout, with_units
from slotcalc.inputs.files.text import Warn, read_lines
from slotcalc.inputs.values.numbers import quoted


class Wanted(NamedTuple):
    """What to look for, as `find_layout` takes it, and what to advise if it is not there."""

    recognise: Recognise
    bare: int
    advice: str


class Table(NamedTuple):
    """`header` is None for JSON Lines, where each record names its own keys."""

    header: list[str] | None
    blocks: Iterator[Block]
    delimiter: str = ","


def read_table(
    stream: BinaryIO, name: str, wanted: Wanted, warn: Warn, encoding: str | None = None
) -> Table:
    """Rows are read as they are asked for, so a pipe is answered as it goes."""
    lines = Lines(read_lines(stream, MAX_LINE, encoding, warn))
    while (first := lines.get(0)) is not None and is_blank(first):
        lines.drop(len(list(takewhile(is_blank, lines.held))))
    if first is None:
        raise InputError(f"it is empty; {wanted.advice}")
    if re.match(r"\s*(\[\s*($|[{\]])|\{\s*$)", first):
        raise InputError("this is JSON, but not one object a line; pass it through jq -c '.[]'")
    if first.lstrip().startswith("{"):
        return Table(None, json_blocks(lines))
    if touchstone.is_touchstone(lines, name):
        return Table(list(touchstone.HEADER), touchstone.touchstone_blocks(lines, warn))
    layout = find_layout(lines, wanted.recognise, wanted.bare)
    if layout is None:
        searched = f" in {MAX_TITLE_LINES} lines" if len(lines.held) > MAX_TITLE_LINES else ""
        raise InputError(f"no header found{searched}, from {quoted(first)} on; {wanted.advice}")
    check_width(len(layout.header), lines.first + layout.top)
    titles = [line for line in lines.held[: layout.top] if not is_blank(line)]
    if any(not line.lstrip('"').lower().startswith("sep=") for line in titles):
        warn(f"What stands above line {lines.first + layout.top} was taken for a title.")
    if (joined := with_units(lines, layout, wanted.recognise)) != layout:
        warn(f"Line {lines.first + layout.start} was taken for the columns' units.")
        layout = joined
    lines.drop(layout.start)
    blocks = delimited_blocks(lines, layout.delimiter, layout.header)
    return Table(layout.header, blocks, layout.delimiter)
