"""Rows as CSV or JSON text, a whole column at a time for speed."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import cast

import numpy as np

from slotcalc.core.elementwise import FloatArray
from slotcalc.core.results.rows import ABSENT, Column, Dialect, Rows, as_text, unique
from slotcalc.output.files.documents import jsonable

# The column for keys that first appear after a CSV header has been written.
LATE_KEYS = "other"

_FORMULA = (
    r"(?:[\t\r]|[^\S\n]*(?![-+]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][-+]?[0-9]+)? *{end})[-+=@])"
)
_IS_FORMULA = re.compile(r"\n*" + _FORMULA.format(end=r"\Z"))
_ANY_FORMULA = re.compile("\n" + _FORMULA.format(end="\n"))
_encode = json.JSONEncoder(allow_nan=False).encode


def _numbers(column: FloatArray, undefined: str, infinite: str) -> list[str]:
    if column.size > 1 and (column == column[0]).all():
        return _numbers(column[:1], undefined, infinite) * int(column.size)
    texts = list(map(repr, column.tolist()))
    for row in np.flatnonzero(~np.isfinite(column)).tolist():
        texts[row] = undefined if math.isnan(column[row]) else infinite
    return texts


def _csv_cell(text: str, delimiter: str) -> str:
    # A spreadsheet takes a leading apostrophe to mean text.
    if _IS_FORMULA.match(text) and text != "-":
        text = "'" + text
    if delimiter in text or '"' in text or "\n" in text or "\r" in text:
        return '"' + text.replace('"', '""') + '"'
    return text


def _csv_column(column: Column, dialect: Dialect) -> Sequence[str]:
    delimiter, mark = dialect
    if isinstance(column, np.ndarray):
        numbers = _numbers(column, "", "inf")
        return (
            numbers
            if mark == "."
            else [_csv_cell(n.replace(".", mark), delimiter) for n in numbers]
        )
    # The instrument, the model and the problem are mostly the same in every row.
    first = column[0] if column else ABSENT
    if isinstance(first, str | None) and column[-1] is first and column.count(first) == len(column):
        return [_csv_cell(first or "", delimiter)] * len(column)
    texts = cast("Sequence[str]", column)
    try:
        joined = "\n".join(texts)
    except TypeError:
        texts = [repr(c).replace(".", mark) if type(c) is float else as_text(c) for c in column]
        joined = "\n".join(texts)
    awkward = joined.count("\n") >= len(texts) or any(c in joined for c in delimiter + '"\r')
    if awkward or (any(c in joined for c in "=+-@\t") and _ANY_FORMULA.search(f"\n{joined}\n")):
        return [_csv_cell(text, delimiter) for text in texts]
    return list(texts)


def _under(header: list[str], rows: Rows) -> list[Column]:
    """The columns of rows whose keys differ from the header's, put where the header has them."""
    count, by_name = len(rows.columns[0]), dict(zip(rows.header, rows.columns, strict=True))
    late = {name: by_name[name] for name in by_name if name not in header[:-1]}
    records = [
        {k: cells[row] for k, cells in late.items() if cells[row] is not ABSENT}
        for row in range(count)
    ]
    return [*(by_name.get(name, [""] * count) for name in header[:-1]), [r or "" for r in records]]


def as_csv(blocks: Iterable[Rows], dialect: Dialect, keys_may_change: bool) -> Iterator[str]:
    header, delimiter = None, dialect.delimiter
    for rows in blocks:
        lines = []
        if header is None:
            header = unique([*rows.header, LATE_KEYS]) if keys_may_change else rows.header
            lines.append(delimiter.join(_csv_cell(name, delimiter) for name in header))
        if keys_may_change:
            rows = Rows(header, _under(header, Rows(unique(rows.header), rows.columns)))
        cells = [_csv_column(column, dialect) for column in rows.columns]
        lines += map(delimiter.join, zip(*cells, strict=True))
        yield "\n".join([*lines, ""])


def for_spreadsheet(
    blocks: Iterable[Rows], dialect: Dialect, keys_may_change: bool
) -> Iterator[str]:
    """Without a byte-order mark, a spreadsheet takes the text to be in the local code page."""
    mark = "\ufeff"
    for text in as_csv(blocks, dialect, keys_may_change):
        yield mark + text
        mark = ""


def _json_column(name: str, column: Column) -> list[str]:
    key = _encode(name) + ": "
    if isinstance(column, np.ndarray):
        return [key + text for text in _numbers(column, "null", "null")]
    return ["" if cell is ABSENT else key + _encode(jsonable(cell)) for cell in column]


def _objects(rows: Rows) -> list[str]:
    cells = map(_json_column, unique(rows.header), rows.columns)
    return ["{" + ", ".join(filter(None, row)) + "}" for row in zip(*cells, strict=True)]


def as_json_lines(blocks: Iterable[Rows]) -> Iterator[str]:
    for rows in blocks:
        yield "\n".join([*_objects(rows), ""])


def as_json_array(blocks: Iterable[Rows]) -> Iterator[str]:
    before = "[\n"
    for objects in filter(None, map(_objects, blocks)):
        yield before + ",\n".join(objects)
        before = ",\n"
    yield "[]\n" if before == "[\n" else "\n]\n"
