"""The likely error of a reading."""

from __future__ import annotations

import math

from slotcalc.core.budget import Term
from slotcalc.core.instrument import Instrument
from slotcalc.core.notes import HasNotes
from slotcalc.core.records import record
from slotcalc.core.results.error import Model, Spread


@record
class Uncertainty(Spread[float], HasNotes):
    """The likely error of a line. `error_low` and `error_high` end the coverage interval.

    `sampling_error`, also named `numerical_tolerance`, is twice the largest standard error that
    the finite number of trials leaves in these figures.
    `histogram` holds (error, fraction of the trials).
    """

    instrument: Instrument
    rho_g: float
    mean_error: float
    standard_uncertainty: float
    coverage: float
    worst_error_low: float
    worst_error_high: float
    numerical_tolerance: float
    budget: tuple[Term[float], ...]
    histogram: tuple[tuple[float, float], ...]
    trials: int
    seed: int
    numpy_version: str
    model: Model = "exact"
    notes: tuple[str, ...] = ()

    @property
    def rms_error(self) -> float:
        """The error of a reading whose bias has not been corrected."""
        return math.hypot(self.mean_error, self.standard_uncertainty)

    @property
    def sampling_error(self) -> float:
        return self.numerical_tolerance
