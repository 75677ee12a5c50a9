"""Lines that start as a comment does, but are rows: `#2,1.5`, or one that was commented out."""

from __future__ import annotations

import re
from collections.abc import Collection

from slotcalc.core.results.rows import is_numeric
from slotcalc.inputs.files import delimited
from slotcalc.inputs.files.grid import is_value
from slotcalc.inputs.files.layout import Layout


def is_like_a_row(cells: list[str], layout: Layout, roles: Collection[int]) -> bool:
    """It fills the table's columns, or it has a name, and a value in a column that is read."""
    if len(delimited.trimmed(cells)) == len(layout.header) and any(map(is_numeric, cells)):
        return True
    has_value = any(is_value(cell.strip()) for at, cell in enumerate(cells) if at in roles)
    return has_value and 0 not in roles and layout.delimiter != delimited.SPACES


def has_a_marked_name(text: str, layout: Layout, roles: Collection[int]) -> bool:
    """A name has no space after its mark. One such as #2 makes a row even with no reading."""
    if re.match(r"\W+\s", text.lstrip()):
        return False
    cells = delimited.all_cells_of(text, layout.delimiter)
    has_cells = len(cells) > 1 and layout.delimiter != delimited.SPACES
    is_numbered = has_cells and 0 not in roles and re.fullmatch(r"#\d[\w.-]*", cells[0].strip())
    return bool(is_numbered) or is_like_a_row(cells, layout, roles)
