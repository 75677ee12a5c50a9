"""The one look of every table, and the one place where text is handed to rich.

The columns' widths are chosen here, so that no number is cut. rich's `Table` would then only join
the cells, and it takes a tenth of a short command's time.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from slotcalc.core.notes import WarningNote, warnings_among
from slotcalc.output.plain import for_console

_GAP = 2
_NARROWEST_WORDS = 12
_Justify = Literal["left", "right"]
_JUSTIFY: dict[str, _Justify] = {"l": "left", "r": "right"}


class _Column(NamedTuple):
    at: int
    width: int
    justify: _Justify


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
            if part is not parts[0] or (widths and len(parts) > 1):
                self.say()
            shown = [_Column(at, sizes[at], _JUSTIFY[align[at]]) for at in part]
            lines = []
            if header is not None and (len(parts) > 1 or not widths):
                rule = "-" if self.console.options.ascii_only else "─"
                lines += self._lines_of(heads, shown, is_header=True, is_bold=True)
                lines.append(Text(rule * _width([sizes[at] for at in part])))
            for number, row in enumerate(cells):
                lines += self._lines_of(row, shown, is_header=False, is_bold=number == marked)
            if lines:
                self.console.print(Text("\n").join(lines), soft_wrap=True)
        return sizes

    def _lines_of(
        self, row: Sequence[Text], shown: Sequence[_Column], is_header: bool, is_bold: bool
    ) -> list[Text]:
        """A cell that wraps takes several lines. Short headings stand at the foot of theirs."""
        wrapped = [
            [row[at]] if row[at].cell_len <= width else list(row[at].wrap(self.console, width))
            for at, width, _ in shown
        ]
        height = max(map(len, wrapped))
        for lines, column in zip(wrapped, shown, strict=True):
            blanks = [Text() for _ in range(height - len(lines))]
            lines[:] = [line.copy() for line in (blanks + lines if is_header else lines + blanks)]
            for line in lines:
                line.rstrip()
                line.align(column.justify, column.width)
        gap = Text(" " * _GAP, "bold" if is_bold else "")
        return [gap.join(cells) for cells in zip(*wrapped, strict=True)]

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
