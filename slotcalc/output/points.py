"""The loads of a batch, or one measured load, gathered for a plot or a Touchstone file."""

from __future__ import annotations

import math
from typing import NamedTuple

from slotcalc.core.checks import InputError
from slotcalc.core.conversions import Range
from slotcalc.core.results.measurement import Measurement
from slotcalc.core.results.rows import Rows

MAX_POINTS = 100_000


class Point(NamedTuple):
    """`frequency` is in hertz, and `phase` in degrees. None stands for what is not known."""

    number: int
    frequency: float | None
    rho: Range[float]
    phase: Range[float] | None


class Points(list[Point]):
    """Bad rows are left out, but keep their numbers."""

    rows_seen = 0

    @classmethod
    def of(cls, result: Measurement) -> Points:
        stated = result.readings.get("frequency")
        frequency = float(stated) if isinstance(stated, float | int) else result.frequency_hz
        return cls([Point(1, frequency, result.rho, result.phase_deg)] if result.rho else [])

    def add(self, rows: Rows) -> None:
        for record, hertz in zip(rows.records(), rows.frequencies, strict=True):
            self.rows_seen += 1
            if rho := _range(record, "rho_l", "rho_low", "rho_high"):
                phase = None
                if "phase_low" in rows.header[rows.from_input :]:
                    phase = _range(record, "phase_deg", "phase_low", "phase_high")
                self.append(Point(self.rows_seen, None if math.isnan(hertz) else hertz, rho, phase))
        if len(self) > MAX_POINTS:
            raise InputError(f"a plot or a Touchstone file takes at most {MAX_POINTS:,} rows")


def _range(record: dict[str, object], *keys: str) -> Range[float] | None:
    ends = [
        end for key in keys if isinstance(end := record.get(key), float) and not math.isnan(end)
    ]
    return Range(*ends) if len(ends) == 3 else None
