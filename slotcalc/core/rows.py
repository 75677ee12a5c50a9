"""Results as flat rows, held column by column. The columns' names are promised to users."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from slotcalc.core.results import Bounds

ERROR_COLUMNS = ("max_error", "error_vswr", "relative_error")
SIGNED_COLUMNS = ("error_low", "error_high")
RANGE_COLUMNS = ("rho_low", "rho_high", "vswr_low", "vswr_high")


class Rows(NamedTuple):
    """A column is an array of floats, or a sequence of text or of JSON values."""

    header: list[str]
    columns: list[Any]


def result_columns(bounds: Bounds[Any], signed: bool) -> dict[str, Any]:
    """`signed` adds the two ends of the error, which differ only under the exact model."""
    rho, vswr = bounds.rho, bounds.vswr
    names = ERROR_COLUMNS + SIGNED_COLUMNS * signed
    ranges = zip(RANGE_COLUMNS, (rho.low, rho.high, vswr.low, vswr.high), strict=True)
    return {name: getattr(bounds, name) for name in names} | dict(ranges)


def unique(header: Sequence[str]) -> list[str]:
    """Names that can serve as keys."""
    names: dict[str, None] = {}
    for place, name in enumerate(header, 1):
        while not name.strip() or name in names:
            name = f"{name.strip() or 'column'}_{place}"
        names[name] = None
    return list(names)
