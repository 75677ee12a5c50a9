"""A table's header, and what stands around it: titles, comments, group headings and units."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise, takewhile
from typing import NamedTuple

from slotcalc.inputs.files import delimited
from slotcalc.inputs.files.blocks import Lines, check_width
from slotcalc.inputs.files.grid import may_be_value
from slotcalc.inputs.files.layout import MAX_TITLE_LINES, Layout
from slotcalc.inputs.files.left_out import LeftOut, joined_text
from slotcalc.inputs.files.locating import Located
from slotcalc.inputs.files.remarks import Remark, is_a_unit
from slotcalc.inputs.files.titles import as_words, says_something, tell_of_titles
from slotcalc.inputs.files.units_row import declared_header, with_units
from slotcalc.inputs.files.wanted import Wanted


class Context(NamedTuple):
    """What may say more of the columns than their headings do.

    `above` has the cell over each heading, and `titles` each whole line that is above them.
    The `remarks` are sought only when they are asked for, since most tables need none.
    """

    above: Sequence[str] = ()
    remarks: Callable[[], Sequence[Remark]] = tuple
    titles: Sequence[str] = ()


def read_head(
    located: Located, layout: Layout, wanted: Wanted, left_out: LeftOut
) -> tuple[Layout, Context]:
    """The layout with its whole header, and with `start` at the first line of the rows."""
    lines = located.lines
    check_width(len(layout.names), lines.first + layout.top)
    if located.origin.by_rows:
        left_out.tell("The table lies in rows, so each line number in a message counts columns.")
    titles = [text for text in lines.held[: layout.top] if says_something(text)]
    tell_of_titles(titles, layout, located, wanted, left_out)
    if layout.top < layout.start:
        cells = delimited.record(lines, layout.top, layout.delimiter)[0]
        if not delimited.is_comment(lines.held[layout.top]):
            left_out.beside(lines.first + layout.top, cells, layout.columns)
    above = _row_above(lines, layout)
    layout = layout._replace(header=_with_names_above(layout.names, above, wanted))
    comments = list(takewhile(delimited.is_comment, lines.held[:MAX_TITLE_LINES]))
    if len(declared := declared_header(comments)) == len(layout.names) and (
        layout.top < len(comments) or not any(layout.names)
    ):
        layout = layout._replace(header=declared, start=max(layout.start, len(comments)))
    layout = _with_units_row(lines, layout, wanted, left_out)
    if wanted.only_numbers and (lower := _subheadings(lines, layout, wanted)):
        left_out.tell(f"Line {lines.first + layout.start} was taken for a part of the header.")
        above, header = layout.header, [*map(_lower_or_upper, lower, layout.header)]
        layout = layout._replace(header=header, start=layout.start + 1)
    elif header := _under_merged_headings(lines, layout, wanted):
        left_out.tell(f"Line {lines.first + layout.start} was taken for a part of the header.")
        layout = layout._replace(header=header, start=layout.start + 1)
    framed = any(map(delimited.begins_data, lines.held[: layout.start]))
    if delimited.begins_data(lines.get(layout.start) or ""):
        framed, layout = True, layout._replace(start=layout.start + 1)
    context = Context(above, located.remarks, [as_words(each, layout.delimiter) for each in titles])
    return layout._replace(header=list(layout.header), framed=framed), context


def _row_above(lines: Lines, layout: Layout) -> list[str]:
    """The cells directly over the headings, if they are all words."""
    text = lines.held[layout.top - 1] if layout.top and any(layout.names) else ""
    if delimited.is_comment(text) or layout.delimiter == delimited.SPACES:
        return []
    cells = _own_cells(text, layout)
    if any(map(may_be_value, cells)):
        return []
    # A unit to the right of a label is that label's, as in "Generator, dBm".
    for at in range(1, len(cells)):
        is_label = cells[at - 1] not in ("", layout.names[at - 1]) and not is_a_unit(cells[at - 1])
        if is_label and is_a_unit(cells[at]):
            return []
    return cells


def _subheadings(lines: Lines, layout: Layout, wanted: Wanted) -> list[str]:
    """The cells directly under the headings, if they are all words."""
    text = lines.get(layout.start) or ""
    if not any(layout.names) or delimited.is_comment(text) or delimited.begins_data(text):
        return []
    cells = _own_cells(text, layout)
    own = [cells[at] for at in wanted.roles_of(layout.header)] or cells
    return cells if any(own) and not any(map(may_be_value, own[:2] + cells[:2])) else []


def _under_merged_headings(lines: Lines, layout: Layout, wanted: Wanted) -> list[str]:
    """Each heading with the one below it, if a merged one has another over each of its columns."""
    upper = [name.strip() for name in layout.header]
    merged = [at for at, pair in enumerate(pairwise(upper)) if pair[0] and pair[0] == pair[1]]
    lower = _subheadings(lines, layout, wanted) if merged else []
    if not lower or any(map(may_be_value, lower)) or lower[0] not in ("", upper[0]):
        return []
    if not all(lower[at] and lower[at + 1] not in ("", lower[at]) for at in merged):
        return []
    return [joined_text(dict.fromkeys(pair)) for pair in zip(upper, lower, strict=True)]


def _own_cells(text: str, layout: Layout) -> list[str]:
    cells = [cell.strip() for cell in delimited.cells_of(text, layout.delimiter)]
    return (cells + [""] * layout.columns.stop)[layout.left : layout.columns.stop]


def _lower_or_upper(lower: str, upper: str) -> str:
    return lower if lower.strip() else upper


def _with_names_above(names: list[str], above: Sequence[str], wanted: Wanted) -> list[str]:
    """A heading that was merged over two rows is saved in the upper one."""
    if sum(map(bool, above)) < 2 or all(map(str.strip, names)):
        return names
    filled = [*map(_lower_or_upper, names, above)]
    return filled if len(wanted.roles_of(filled)) > len(wanted.roles_of(names)) else names


def _with_units_row(lines: Lines, layout: Layout, wanted: Wanted, left_out: LeftOut) -> Layout:
    if lines.get(layout.start) is None or not any(layout.names):
        return layout
    cells, after, _ = delimited.record(lines, layout.start, layout.delimiter)
    is_apart = not "".join(cells[layout.columns.stop :][:1]).strip()
    below = cells[layout.left : layout.columns.stop if is_apart else None]
    header = with_units(layout.header, delimited.trimmed(below), wanted.recognise)
    if not header:
        return layout
    left_out.tell(f"Line {lines.first + layout.start} was taken for the columns' units.")
    left_out.beside(lines.first + layout.start, cells, layout.columns)
    return layout._replace(header=header, start=after)
