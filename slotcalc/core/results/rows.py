"""Results as flat rows, held column by column. The columns' names are promised to users."""

from __future__ import annotations

import json
import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from slotcalc.core.elementwise import FloatArray
from slotcalc.core.results.error import Bounds

if TYPE_CHECKING:
    from slotcalc.core.results.measurement import Measurement

# An array of floats, or a sequence of text or of JSON values.
Column: TypeAlias = "FloatArray | Sequence[object]"
# The cell of a JSON record that lacks the key.
ABSENT: object = type("Absent", (), {})()

_NUMERIC = re.compile(
    r"'?(?:[-+\u2212]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:e[-+]?[0-9]+)?|nan|inf)"
    r"\s?(?:%|db|:1|[mc]?m|m?v)?",
    re.IGNORECASE,
)
_as_json = json.JSONEncoder(ensure_ascii=False, default=str).encode


class Dialect(NamedTuple):
    delimiter: str = ","
    decimal_mark: str = "."


class Rows(NamedTuple):
    """The first `from_input` columns are the input's own. `frequencies` are in hertz, or nan."""

    header: list[str]
    columns: list[Column]
    from_input: int = 0
    frequencies: Sequence[float] = ()

    def result(self, name: str) -> Column:
        return self.columns[self.header.index(name, self.from_input)]

    def cells(self) -> Iterator[tuple[object, ...]]:
        """Row by row, as plain Python values."""
        listed = (each if isinstance(each, Sequence) else each.tolist() for each in self.columns)
        return zip(*listed, strict=True)

    def records(self) -> Iterator[dict[str, object]]:
        keys = unique(self.header)
        for row in self.cells():
            yield {key: cell for key, cell in zip(keys, row, strict=True) if cell is not ABSENT}


class MeasuredRows(Rows):
    """Rows of readings, with each one's whole result for a plot or a Touchstone file."""

    measurements: Sequence[Measurement | None]

    @classmethod
    def of(cls, rows: Rows, measurements: Sequence[Measurement | None]) -> MeasuredRows:
        measured = cls(*rows)
        measured.measurements = measurements
        return measured


def result_columns(bounds: Bounds[FloatArray], signed: bool) -> dict[str, FloatArray]:
    """`signed` adds the two ends of the error, which differ only under the exact model."""
    columns = {
        "max_error": bounds.max_error,
        "error_vswr": bounds.error_vswr,
        "relative_error": bounds.relative_error,
    }
    if signed:
        columns |= {"error_low": bounds.error_low, "error_high": bounds.error_high}
    rho, vswr = bounds.rho, bounds.vswr
    return columns | {
        "rho_low": rho.low, "rho_high": rho.high, "vswr_low": vswr.low, "vswr_high": vswr.high,
    }  # fmt: skip


def unique(header: Sequence[str]) -> list[str]:
    """Names that can serve as keys."""
    names: dict[str, None] = {}
    for place, name in enumerate(header, 1):
        while not name.strip() or name in names:
            name = f"{name.strip() or 'column'}_{place}"
        names[name] = None
    return list(names)


def as_text(cell: object) -> str:
    if cell is None or cell is ABSENT:
        return ""
    return cell if isinstance(cell, str) else _as_json(cell)


def is_numeric(cell: str) -> bool:
    if not 0 < len(cell) < 100:
        return False
    return bool(_NUMERIC.fullmatch(unicodedata.normalize("NFKC", cell).strip()))
