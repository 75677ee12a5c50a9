"""The one look of every table, and the one place where text is handed to rich."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from rich import box
from rich.cells import cell_len
from rich.console import Console, JustifyMethod
from rich.table import Table
from rich.text import Text

from slotcalc.core.notes import WarningNote, warnings_among
from slotcalc.output.plain import for_console

_GAP = 2
_NARROWEST_WORDS = 12
_RULE = box.Box("    \n    \n ── \n    \n    \n    \n    \n    \n")
_ASCII_RULE = box.Box("    \n    \n -- \n    \n    \n    \n    \n    \n", ascii=True)
_JUSTIFY: dict[str, JustifyMethod] = {"l": "left", "r": "right"}


def _width(sizes: Sequence[int]) -> int:
    return sum(sizes) + _GAP * (len(sizes) - 1)


def _wrapped(sizes: Sequence[int], align: str, room: int) -> list[int]:
    """Narrow the widest columns of words until the table fits, or they can give no more."""
    sizes, wordy = list(sizes), [at for at, kind in enumerate(align) if kind == "l"]
    while wordy and _width(sizes) > room:
        widest = max(wordy, key=sizes.__getitem__)
        if sizes[widest] <= _NARROWEST_WORDS:
            break
        sizes[widest] = min(sizes[widest] - 1, room)
    return sizes


def _parts(sizes: Sequence[int], room: int) -> list[list[int]]:
    """Runs of columns that fit side by side, each led by the first. Empty ones are left out."""
    parts = [[0]]
    for at in filter(sizes.__getitem__, range(1, len(sizes))):
        if len(parts[-1]) > 1 and _width([sizes[each] for each in (*parts[-1], at)]) > room:
            parts.append([0])
        parts[-1].append(at)
    return parts


class Screen:
    """Standard output. Every string is shown as it is, never read as markup."""

    def __init__(self) -> None:
        self.console = Console(markup=False, emoji=False, highlight=False)

    def text(self, words: str, style: str = "") -> Text:
        return Text(for_console(words, self.console.encoding), style, overflow="fold")

    def say(self, words: str = "", style: str = "") -> None:
        self.console.print(self.text(words, style))

    def table(
        self,
        header: Sequence[str] | None,
        rows: Iterable[Sequence[str]],
        align: str,
        *,
        marked: int | None = None,
        widths: Sequence[int] = (),
    ) -> list[int]:
        """Print a table, and return its widths, which a table that continues it is given.

        `align` has a letter a column: `l` for words, which may wrap, and `r` for numbers, which
        never do. Columns that still do not fit go below, with the first column again.
        """
        heads = [self.text(head) for head in header or [""] * len(align)]
        cells = [[self.text(cell) for cell in row] for row in rows]
        columns = zip(heads, *cells, strict=True)
        sizes = [max(cell_len(cell.plain) for cell in column) for column in columns]
        sizes = [max(pair) for pair in zip(sizes, widths or sizes, strict=True)]
        sizes = _wrapped(sizes, align, self.console.width)
        parts = _parts(sizes, self.console.width)
        for part in parts:
            table = Table(
                box=_ASCII_RULE if self.console.options.ascii_only else _RULE,
                show_header=header is not None and (len(parts) > 1 or not widths),
                show_edge=False,
                pad_edge=False,
                padding=(0, 1, 0, 0),
                width=_width([sizes[at] for at in part]),
            )
            for at in part:
                justify = _JUSTIFY[align[at]]
                table.add_column(heads[at], justify=justify, width=sizes[at], overflow="fold")
            for number, row in enumerate(cells):
                table.add_row(*(row[at] for at in part), style="bold" if number == marked else None)
            if part is not parts[0] or (widths and len(parts) > 1):
                self.say()
            self.console.print(table, crop=False)
        return sizes

    def warnings(self, notes: Sequence[str]) -> None:
        """Those of the notes that belong directly under the headline."""
        for warning in warnings_among(notes):
            self.console.print(Text.assemble(("Warning: ", "bold yellow"), self.text(warning)))

    def notes(self, notes: Sequence[str]) -> None:
        """The rest, which come last."""
        advice = [note for note in notes if not isinstance(note, WarningNote)]
        if advice:
            self.say()
        for note in advice:
            self.console.print(Text.assemble(("Note: ", "yellow"), self.text(note)))
