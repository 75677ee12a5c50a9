"""The cells of one record of CSV and its relatives."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress

from slotcalc.core.results.rows import is_numeric
from slotcalc.inputs.files.blocks import MAX_LINE, Lines

# Three delimiters that are not one character: any run of spaces, none at all, and Markdown's bars.
SPACES, ONE_COLUMN, MARKDOWN = " ", "", "| "
COMMENT_MARKS = "!#%/"
_MOST_LINES_IN_A_RECORD = 200
# Spaces separate the cells, except before a unit in brackets.
_GAP = re.compile(r"\s+(?![\s(\[])")
# A spreadsheet's #DIV/0! or #### is a lost reading, not a comment.
_ERROR_CELL = r"\s*#(#{2,}|N/A|NV|[A-Z/0]+[!?]|ЗНАЧ!|ДЕЛ/0!)\s*([,;\t|]|$)"


def is_blank(text: str) -> bool:
    return not text.strip(' \t\f\x1a\xa0,;|"')


def is_comment(text: str) -> bool:
    return bool(re.match(r"\s*([!#]|//|%\s+\w)", text)) and not re.match(_ERROR_CELL, text)


def is_error(cell: str) -> bool:
    return cell.startswith("#") and bool(re.fullmatch(_ERROR_CELL, cell))


def uncommented(text: str) -> str:
    return text.lstrip(COMMENT_MARKS + " ") if is_comment(text) else text


def is_rule(text: str) -> bool:
    """The line under a header in Markdown or in a plain-text table, or a fence around it."""
    if text.startswith("```"):
        return True
    return bool(re.fullmatch(r"[\s|:+=-]*", text)) and bool(re.search(r"\|\s*:?-|---|===", text))


def begins_data(text: str) -> bool:
    return bool(re.fullmatch(r'[\s,;"]*BEGIN(\s[\w\s]*)?[\s,;"]*', text))


def ends_data(text: str) -> bool:
    return bool(re.fullmatch(r'[\s,;"]*END(\s+[A-Z]\w*)?[\s,;"]*', text))


def _split(text: str, delimiter: str) -> list[str]:
    if delimiter == ONE_COLUMN:
        return [text.rstrip(",;\t ")]
    if delimiter == MARKDOWN:
        cells = re.split(r"(?<!\\)\|", re.sub(r"^\||(?<!\\)\|$", "", text.strip()))
        return [cell.strip().replace("\\|", "|") for cell in cells]
    return _GAP.split(text.strip()) if delimiter == SPACES else text.split(delimiter)


def _is_padded(text: str, delimiter: str) -> bool:
    return delimiter == SPACES or (f'{delimiter} "' in text and delimiter != ONE_COLUMN)


def record(lines: Lines, at: int, delimiter: str) -> tuple[list[str], int, str | None]:
    """The cells of the record that starts at a line, the line after it, and any problem."""
    text = lines.held[at]
    if '"' not in text or delimiter == MARKDOWN:
        return _split(text, delimiter), at + 1, None

    def following() -> Iterator[str]:
        size = 0
        for ahead in range(at, at + _MOST_LINES_IN_A_RECORD):
            if size > MAX_LINE or (more := lines.get(ahead)) is None:
                return
            size += len(more)
            yield (more if delimiter else more.rstrip(",;\t ")) + "\n"

    padded = _is_padded(text, delimiter)
    reader = csv.reader(
        following(), delimiter=delimiter or "\t", skipinitialspace=padded, strict=True
    )
    with suppress(csv.Error):
        cells, after = next(reader), at + reader.line_num
        if after == at + 1 or not _joins_rows(cells, lines.held[at:after], delimiter):
            return cells, after, None
    # Tab-separated files seldom quote, so there an odd quotation mark is just text.
    problem = None if delimiter == "\t" else "a quotation mark is not closed where its cell ends"
    return _split(text, delimiter), at + 1, problem


def _lies_between_dittos(cell: str, delimiter: str) -> bool:
    """A ditto mark is alone in its cell, so the text from one to the next has no word at an end."""
    text = cell if delimiter == SPACES else cell.strip(" ")
    return "\n" in text and {text[0], text[-1]} in ({delimiter}, {delimiter, "\n"})


def _may_lie_between_marks(cell: str, delimiter: str) -> bool:
    """It starts as if after a ditto mark, and ends as if before another, or before an inch mark."""
    ends_so = cell.endswith(delimiter) or cell[-1:].isnumeric()
    return "\n" in cell and cell[0] in f"{delimiter} \n" and ends_so


def _joins_rows(cells: list[str], texts: list[str], delimiter: str) -> bool:
    """Whether the lines of one record are rows themselves, which stray quotation marks have joined.

    If both marks are dittos, that is enough. If they only may be stray, a later line must have as
    many cells as the first line. Otherwise its cells must also be of the same kinds.
    """
    if any(_lies_between_dittos(cell, delimiter) for cell in cells):
        return True
    first, *later = (
        [(is_numeric(cell), cell.startswith(" ")) for cell in _split(text, delimiter)]
        for text in texts
    )
    has_marks = any(_may_lie_between_marks(cell, delimiter) for cell in cells)
    if has_marks and len(first) > 1 and len(first) in map(len, later):
        return True
    return len(first) >= len(cells) and any(is_number for is_number, _ in first) and first in later


def one_record_each(texts: list[str], delimiter: str) -> list[list[str]]:
    """What `record` gives for each of many lines. It is empty if a line needs more care."""
    whole = "\n".join(texts)
    if '"' not in whole and delimiter not in (ONE_COLUMN, MARKDOWN, SPACES):
        return [text.split(delimiter) for text in texts]
    if '"' not in whole or delimiter == MARKDOWN:
        return [_split(text, delimiter) for text in texts]
    if delimiter == ONE_COLUMN or _is_padded(whole, delimiter):
        return []
    try:
        records = list(csv.reader(texts, delimiter=delimiter, strict=True))
    except csv.Error:
        return []
    return records if len(records) == len(texts) else []


def all_cells_of(text: str, delimiter: str) -> list[str]:
    return record(Lines.of(text), 0, delimiter)[0] or [""]


def cells_of(text: str, delimiter: str) -> list[str]:
    return trimmed(all_cells_of(text, delimiter))


def joined(cells: Iterable[str], delimiter: str) -> str:
    """The line that has these cells. A break within a cell becomes a space."""

    def written(cell: str) -> str:
        cell = " ".join(cell.splitlines())
        needs_quotes = '"' in cell or (delimiter and delimiter in cell)
        return '"' + cell.replace('"', '""') + '"' if needs_quotes else cell

    return delimiter.join(map(written, cells))


def trimmed(cells: list[str]) -> list[str]:
    """Without the empty cells that trailing separators leave."""
    count = len(cells)
    while count and not cells[count - 1].strip():
        count -= 1
    return cells[:count]
