"""What applies to every row of a batch."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

from slotcalc.api.settings.line import LineArguments
from slotcalc.core.checks import InputError, one_fraction
from slotcalc.core.limits.models import checked_model
from slotcalc.core.readings.noted import Conditions
from slotcalc.core.results.error import Model
from slotcalc.inputs.tables.headings import Heading
from slotcalc.inputs.tables.scans import FileOptions
from slotcalc.inputs.values.quantities import LOAD_QUANTITIES
from slotcalc.inputs.values.readings import NEEDS_LAW, check_law_tolerance, checked_values

NEEDS_WAVELENGTH = "`distance` needs `wavelength`, or a frequency and `guide`"


@dataclass(frozen=True, kw_only=True)
class BatchSettings(Conditions, FileOptions, LineArguments):
    """What fills a row's empty cells, and how rows are answered.

    rho_l: the load's |ρ|, for rows that give none.
    model: "paper" by default, or "exact". Readings and verdicts always use "exact".
    quantity: what a bare column contains, or which of several columns gives the load.
    zero, correct: for rows of readings, as for `measure`.
    """

    rho_l: float | None = None
    model: Model | None = None
    quantity: Literal["rho_l", "vswr", "return_loss_db"] | None = None
    zero: float | str | None = None
    correct: bool | None = None

    @property
    def sizes_are_readings(self) -> bool:
        """With a limit or a tolerance, a row's range contains the true load, not the reading."""
        stated = (
            self.limit,
            self.meter_db,
            self.law_tolerance,
            self.position_tolerance,
            self.distance,
        )
        return any(each is not None for each in stated)

    def checked(self) -> BatchSettings:
        self.check_file_options()
        checked_model(self.model)
        if self.quantity not in (None, *LOAD_QUANTITIES):
            raise InputError(f"`quantity` must be one of {', '.join(LOAD_QUANTITIES)}")
        settings = checked_values(self)
        check_law_tolerance(settings)
        if self.rho_l is None:
            return settings
        return replace(settings, rho_l=one_fraction("rho_l", self.rho_l, may_be_one=True))

    def check_for_loads(self, quantities: set[str]) -> None:
        has_guide = self.broad_wall or self.velocity_factor
        has_frequency = self.frequency or "frequency" in quantities
        if self.distance and not (self.wavelength or (has_guide and has_frequency)):
            raise InputError(NEEDS_WAVELENGTH)

    def check_for_readings(self, headings: Iterable[Heading], may_correct: bool) -> None:
        linear = any(each.quantity == "max" and not each.unit.startswith("db") for each in headings)
        if linear and self.law is None and self.levels != "db" and not may_correct:
            raise InputError(NEEDS_LAW)
