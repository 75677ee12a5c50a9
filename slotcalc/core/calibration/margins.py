"""Limits that have no distribution. They are added in full, and never move the value."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

from slotcalc.core.budget import TermName
from slotcalc.core.calibration.fitted_line import FittedLine
from slotcalc.core.calibration.stated import NEPERS_PER_DECIBEL
from slotcalc.core.conversions import Range
from slotcalc.core.readings.tolerances import Tolerances


class Margins(NamedTuple):
    """absorbing_end: the largest reflection of a slot end that may absorb.
    unseen_end: the part of that which no match has shown.
    loss: the most that an adapter may take of the echo beyond the fitted loss, in nepers.
    meter_db: the meter's tolerance.
    phase: what a difference of frequency may do, in radians.
    """

    absorbing_end: float = 0.0
    unseen_end: float = 0.0
    loss: float = 0.0
    meter_db: float | None = None
    phase: float = 0.0

    def with_absorbing_end(self, rho_s: float, is_shown: bool) -> Margins:
        unseen = self.unseen_end + (0.0 if is_shown else rho_s)
        return self._replace(absorbing_end=self.absorbing_end + rho_s, unseen_end=unseen)

    def with_adapter(self, fitted: FittedLine, loss_db: float | None) -> Margins:
        beyond = NEPERS_PER_DECIBEL * (loss_db or 0.0) - fitted.best["lead_loss"].item()
        return self._replace(loss=max(beyond, 0.0))

    def of_the_end(self, size: float) -> float:
        """How far an end that absorbs can move a load of this size (docs/methods.md)."""
        return 2 * self.absorbing_end * size * (1 + size) + self.unseen_end * (1 - size**2)

    def around(self, size: Range[float]) -> list[tuple[TermName, Range[float]]]:
        """The range of |ρ| after each further term."""
        steps: list[tuple[TermName, Range[float]]] = []
        if self.meter_db is not None:
            meter = Tolerances(self.meter_db)
            size = Range(size.value, meter.around(size.low).low, meter.around(size.high).high)
            steps.append(("meter", size))
        if self.absorbing_end:
            # The margin is that of the true load, which may be the larger by the margin itself.
            most = min(size.high + self.of_the_end(min(size.high + self.of_the_end(1), 1)), 1)
            low, high = size.low - self.of_the_end(size.low), size.high + self.of_the_end(most)
            size = Range(size.value, max(low, 0), min(high, 1))
            steps.append(("slot_end", size))
        if self.loss:
            steps.append(("distance", replace(size, high=min(size.high * math.exp(self.loss), 1))))
        return steps
