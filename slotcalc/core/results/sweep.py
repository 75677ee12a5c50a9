"""The error as one quantity varies."""

from __future__ import annotations

from collections.abc import Iterator

from slotcalc.core.elementwise import (
    FloatArray,
)
from slotcalc.core.instrument import Instrument
from slotcalc.core.notes import HasNotes
from slotcalc.core.records import record
from slotcalc.core.results.error import Bounds, Model
from slotcalc.core.results.rows import Column, Rows, result_columns


def swept_quantity(over: str) -> str:
    """A sweep over a VSWR varies the reflection that it stands for."""
    return over.replace("vswr", "rho")


@record
class Curve(Bounds["FloatArray"]):
    """One instrument under one model, at every point of a sweep."""

    instrument: Instrument
    model: Model
    rho_g: FloatArray


@record
class Sweep(HasNotes):
    """The error as `over` takes each of `values`. `smooth` has more points, for a plot."""

    over: str
    values: FloatArray
    log: bool
    curves: tuple[Curve, ...]
    smooth: Sweep | None = None
    notes: tuple[str, ...] = ()

    def rows(self) -> Iterator[Rows]:
        """A block for each curve."""
        signed, count = any(curve.model == "exact" for curve in self.curves), len(self.values)
        for curve in self.curves:
            columns: dict[str, Column] = {
                "instrument": [curve.instrument.id] * count,
                "model": [curve.model] * count,
                "frequency_hz" if self.over == "frequency" else self.over: self.values,
                "rho_g": curve.rho_g,
                "rho_l": curve.rho_l,
                **result_columns(curve, signed),
            }
            yield Rows(list(columns), list(columns.values()))
