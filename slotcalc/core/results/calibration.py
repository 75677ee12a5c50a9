"""What a calibration found."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import field
from pathlib import Path
from typing import Literal

from slotcalc.core.conversions import Range
from slotcalc.core.elementwise import FloatArray
from slotcalc.core.notes import HasNotes
from slotcalc.core.records import record
from slotcalc.core.results.measurement import FittedScan
from slotcalc.core.sheet import StoredCalibration

Cause = Literal["slot_end", "detector", "source", "loss", "position"]


@record
class DetectorCurve:
    """The level above the zero, and the exponent, at voltages where the incident wave is 1."""

    voltages: FloatArray
    levels: FloatArray
    exponents: Range[FloatArray]


@record
class StandardScan:
    """One standard: a short with its offset in metres, or a match with its largest |ρ|."""

    kind: Literal["short", "offset-short", "match"]
    file: str | None
    offset_m: float | None
    rho: float | None
    fit: FittedScan = field(repr=False)


@record
class Forecast:
    """How far the corrected limits of |ρ| will reach from the value, for a scan of this load."""

    rho_l: float
    max_error: float


@record
class Calibration(HasNotes):
    """A line as its scans show it. Each range has the probability `coverage`.

    `instrument` has the four upper limits, with None where the scans cannot give one. `law` is the
    exponent at the incident wave's level, and `rho_g` the source as it is seen inside the slot.
    `limited_by` is what widens a corrected load's limits most, and `advice` what would help.
    `forecast` says how well the line will now measure. Without `can_correct`, a corrected load
    would be known so poorly that `measure` gives the plain reading.
    `path` is the sheet that was written, if any. `measure` takes this in place of an instrument.
    """

    path: Path | None
    instrument: Mapping[str, float | None]
    guide_wavelength_range_m: Range[float]
    frequency_hz: float | None
    rho_p: Range[float]
    rho_s: Range[float] | None
    rho_g: Range[float]
    delta_c: Range[float]
    law: Range[float]
    zero: Range[float]
    coverage: float
    limited_by: Cause
    advice: str
    scans: tuple[StandardScan, ...]
    detector: DetectorCurve = field(repr=False)
    stored: StoredCalibration = field(repr=False)
    notes: tuple[str, ...] = ()
    forecast: tuple[Forecast, ...] = ()
    can_correct: bool = True

    @property
    def guide_wavelength_m(self) -> float:
        return self.guide_wavelength_range_m.value
