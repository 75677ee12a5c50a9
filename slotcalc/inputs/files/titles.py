"""The lines above a table's header, and whether they may hold another table."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise

from slotcalc.core.notes import WarningNote
from slotcalc.core.results.rows import is_numeric
from slotcalc.inputs.files import delimited
from slotcalc.inputs.files.layout import Layout
from slotcalc.inputs.files.left_out import LeftOut, joined_text
from slotcalc.inputs.files.locating import Located
from slotcalc.inputs.files.stray_loads import StrayLoads
from slotcalc.inputs.files.wanted import Wanted
from slotcalc.inputs.values.numbers import quoted


def says_something(text: str) -> bool:
    return not (delimited.is_blank(text) or text.lstrip('"').lower().startswith("sep="))


def as_words(text: str, delimiter: str) -> str:
    """A merged title stands in each of its cells, and is given once."""
    if delimited.is_comment(text):
        return delimited.uncommented(text)
    return joined_text(dict.fromkeys(delimited.cells_of(text, delimiter)))


def tell_of_titles(
    titles: Sequence[str], layout: Layout, located: Located, wanted: Wanted, left_out: LeftOut
) -> None:
    left_out.anything = left_out.anything or bool(titles)
    for text in [each for each in located.titles if not delimited.is_comment(each)][:1]:
        words = quoted(as_words(text, layout.delimiter))
        left_out.tell(f"Lines with few cells were left out, such as {words}.")
    plain = [t for t in titles if not (delimited.is_comment(t) or delimited.begins_data(t))]
    if not plain:
        return
    line = located.lines.first + layout.top
    rows = [delimited.cells_of(text, layout.delimiter)[layout.left :] for text in plain]
    stray = StrayLoads(wanted)
    # Rows may have names such as #2.
    for text in (each for each in titles if each in plain or re.match(r"#\w?\d", each)):
        stray.look_at([cell.strip() for cell in delimited.cells_of(text, layout.delimiter)])
    left_out.doubts_rows |= stray.are_found
    has_rows = any(
        len(row) > 1 and all(map(is_numeric, row[: len(layout.names)])) for row in rows
    ) or any(_is_header_of(a, b, wanted) for a, b in pairwise(rows))
    words = f"What stands above line {line} was taken for a title"
    if not any(layout.names):
        last = quoted(as_words(plain[-1], layout.delimiter))
        left_out.tell(WarningNote(f"{words}, and {last} is not used as a header."))
    elif has_rows or left_out.doubts_rows:
        left_out.tell(WarningNote(f"{words}, though it has rows of numbers."))
    else:
        left_out.tell(f"{words}.")
    left_out.numbers = any(len(row) >= len(layout.names) and is_numeric(row[-1]) for row in rows)


def _is_header_of(names: list[str], row: Sequence[str], wanted: Wanted) -> bool:
    places = wanted.roles_of(names) if wanted.recognise(names) else ()
    return any(is_numeric(cell) for at, cell in enumerate(row) if at in places)
