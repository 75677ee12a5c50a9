"""The one look of every table, and the one place where text is handed to rich."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from slotcalc.report.plain import for_console

_GAP = 2
_NARROWEST_WORDS = 12
_RULE = box.Box("    \n    \n ── \n    \n    \n    \n    \n    \n")
_ASCII_RULE = box.Box("    \n    \n -- \n    \n    \n    \n    \n    \n", ascii=True)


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
        """Print a table, and return its widths for any table that continues it.

        `align` has a letter a column: `l` for words, which may wrap, and `r` for numbers, which
        never do. If the numbers need more than the screen's width, the table runs over it.
        """
        heads = [self.text(head) for head in header or [""] * len(align)]
        cells = [[self.text(cell) for cell in row] for row in rows]
        columns = zip(heads, *cells, strict=True)
        sizes = [max(cell_len(cell.plain) for cell in column) for column in columns]
        sizes = [max(pair) for pair in zip(sizes, widths or sizes, strict=True)]
        gaps = _GAP * (len(align) - 1)
        wordy = [at for at, kind in enumerate(align) if kind == "l"]
        while wordy and sum(sizes) + gaps > self.console.width:
            widest = max(wordy, key=sizes.__getitem__)
            if sizes[widest] <= _NARROWEST_WORDS:
                break
            sizes[widest] = min(sizes[widest] - 1, self.console.width)
        table = Table(
            box=_ASCII_RULE if self.console.options.ascii_only else _RULE,
            show_header=header is not None,
            show_edge=False,
            pad_edge=False,
            padding=(0, 1, 0, 0),
            width=sum(sizes) + gaps,
        )
        for head, kind, size in zip(heads, align, sizes, strict=True):
            justify = "left" if kind == "l" else "right"
            table.add_column(head, justify=justify, width=size, overflow="fold")  # type: ignore[arg-type]
        for at, row in enumerate(cells):
            table.add_row(*row, style="bold" if at == marked else None)
        self.console.print(table, crop=False)
        return sizes

    def notes(self, notes: Sequence[str]) -> None:
        if notes:
            self.say()
        for note in notes:
            self.console.print(Text.assemble(("Note: ", "yellow"), self.text(note)))
