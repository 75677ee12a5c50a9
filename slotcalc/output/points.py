"""The loads of a batch, or one measured load, gathered for a plot or a Touchstone file."""

from __future__ import annotations

import math
from typing import NamedTuple

from slotcalc.core.checks import InputError
from slotcalc.core.conversions import Range
from slotcalc.core.results.measurement import Measurement, nominal_load
from slotcalc.core.results.rows import MeasuredRows, Rows

MAX_POINTS = 100_000


class Point(NamedTuple):
    """`frequency` is in hertz, and `phase` in degrees. None stands for what is not known.

    A load near a match is known to lie near `load`, though its `phase` is undetermined.
    """

    number: int
    frequency: float | None
    rho: Range[float]
    phase: Range[float] | None = None
    load: complex | None = None
    coverage: float | None = None
    has_lines_error: bool = True
    in_waveguide: bool = False

    @classmethod
    def of(cls, number: int, hertz: float | None, rho: Range[float], result: Measurement) -> Point:
        has_lines_error = result.corrected or result.instrument is not None
        return cls(
            number, hertz, rho, result.phase_deg, nominal_load(result), result.coverage,
            has_lines_error, result.in_waveguide,
        )  # fmt: skip


class Points(list[Point]):
    """Bad rows are left out, but keep their numbers."""

    rows_seen = 0

    @classmethod
    def of(cls, result: Measurement) -> Points:
        stated = result.readings.get("frequency")
        frequency = float(stated) if isinstance(stated, float | int) else result.frequency_hz
        return cls([Point.of(1, frequency, result.rho, result)] if result.rho else [])

    def add(self, rows: Rows) -> None:
        for at, (record, hertz) in enumerate(zip(rows.records(), rows.frequencies, strict=True)):
            self.rows_seen += 1
            frequency = None if math.isnan(hertz) else hertz
            result = rows.measurements[at] if isinstance(rows, MeasuredRows) else None
            if result and result.rho:
                self.append(
                    Point.of(self.rows_seen, frequency or result.frequency_hz, result.rho, result)
                )
            elif rho := _range(record, "rho_l", "rho_low", "rho_high"):
                self.append(Point(self.rows_seen, frequency, rho))
        if len(self) > MAX_POINTS:
            raise InputError(f"a plot or a Touchstone file takes at most {MAX_POINTS:,} rows")


def _range(record: dict[str, object], *keys: str) -> Range[float] | None:
    ends = [
        end for key in keys if isinstance(end := record.get(key), float) and not math.isnan(end)
    ]
    return Range(*ends) if len(ends) == 3 else None
