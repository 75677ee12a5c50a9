"""The lines above a table's header, and whether they may hold another table."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise

from slotcalc.core.notes import WarningNote
from slotcalc.core.results.rows import is_numeric
from slotcalc.inputs.files import delimited
from slotcalc.inputs.files.grid import may_be_value
from slotcalc.inputs.files.layout import SETTING, Layout
from slotcalc.inputs.files.left_out import LeftOut, joined_text
from slotcalc.inputs.files.locating import Located
from slotcalc.inputs.files.units_row import has_only_units
from slotcalc.inputs.files.wanted import Wanted
from slotcalc.inputs.values.numbers import quoted

# No load has such a name.
_LABEL_OF_A_NUMBER = r"(?i)[:=]$|\b(freq\w*|points|power|start|stop|span|cent[er]+|temp\w*|date)\b"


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
    left_out.doubts_rows |= not wanted.only_numbers and _has_loads(plain, layout, wanted)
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


def _has_loads(titles: Sequence[str], layout: Layout, wanted: Wanted) -> bool:
    """Whether they hold a table with a heading of loads, or one that starts as this one does."""
    cells = (delimited.cells_of(text, layout.delimiter) for text in titles)
    rows = [[*map(str.strip, row)] for row in cells if not has_only_units(row)]
    first = [name.strip().casefold() for name in layout.names[:1] if name.strip()]
    for names, row in pairwise(rows):
        if any(map(may_be_value, names)) or _are_settings(names, row, layout):
            continue
        filled = [name for name, cell in zip(names, row, strict=False) if is_numeric(cell)]
        if any(map(wanted.may_head_loads, filled)) or wanted.gives_a_load(filled):
            return True
        if filled and [names[0].casefold()] == first and not wanted.rules_out_loads(names):
            return True
    return False


def _are_settings(upper: Sequence[str], lower: Sequence[str], layout: Layout) -> bool:
    """As `Trace,S11` over `Points,201` are, or a title over a year."""
    if len(upper) < min(len(layout.names), 2):
        return True
    is_a_pair = len(upper) == 2 and re.fullmatch(SETTING, upper[0])
    return bool(is_a_pair or re.search(_LABEL_OF_A_NUMBER, lower[0][:200]))
