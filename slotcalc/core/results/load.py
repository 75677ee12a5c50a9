"""A load with its region, as `match` and `permittivity` take it."""

from __future__ import annotations

from dataclasses import field

from slotcalc.core.conversions import Range, vswr_range
from slotcalc.core.elementwise import ComplexArray
from slotcalc.core.records import record


@record
class Load:
    """A reflection, the region that it lies in, and the line in front of it.

    `outline` has points on the region's edge, and `rho` its range of sizes. `coverage` is the
    probability that the load is inside, or None for a worst case.
    """

    reflection: complex
    rho: Range[float]
    coverage: float | None
    outline: ComplexArray = field(compare=False, repr=False)
    guide_wavelength_range_m: Range[float] | None = None
    frequency_hz: float | None = None

    @property
    def vswr(self) -> Range[float]:
        return vswr_range(self.rho)

    @property
    def guide_wavelength_m(self) -> float | None:
        span = self.guide_wavelength_range_m
        return span.value if span else None

    @property
    def has_limits(self) -> bool:
        """A region that is no larger than a float's rounding is none."""
        return bool(abs(self.outline - self.reflection).max() > 1e-12)
