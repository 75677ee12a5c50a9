"""A worst-case error, and the benches that reach it."""

from __future__ import annotations

from typing import Generic, Literal, TypeVar, cast

from slotcalc.core.budget import Term
from slotcalc.core.conversions import (
    Range,
    return_loss_range,
    vswr_from_rho,
    vswr_range,
)
from slotcalc.core.elementwise import (
    R,
    Real,
    Reflection,
    clip_to_unit,
    divide,
    larger,
)
from slotcalc.core.instrument import Instrument
from slotcalc.core.notes import HasNotes
from slotcalc.core.records import record

Model = Literal["paper", "exact", "corrected"]
C = TypeVar("C", bound=Reflection)


@record
class Bench(Generic[R, C]):
    """One fully known state of the line. Reflections are complex; `line_deg` is ψ."""

    rho_l: C
    rho_g: C
    rho_p: C
    rho_s_load: C
    rho_s_source: C
    delta_c: R
    delta_tau: R
    line_deg: R
    reading: R


@record
class Spread(Generic[R]):
    """A load, and how far below and above it the reading may lie."""

    rho_l: R
    error_low: R
    error_high: R

    @property
    def rho(self) -> Range[R]:
        load: Real = self.rho_l
        ends = (clip_to_unit(load + error) for error in (self.error_low, self.error_high))
        return Range(self.rho_l, *(cast(R, end) for end in ends))

    @property
    def vswr(self) -> Range[R]:
        return vswr_range(self.rho)

    @property
    def return_loss_db(self) -> Range[R]:
        return return_loss_range(self.rho)


@record
class Bounds(Spread[R]):
    """A spread that no reading leaves."""

    @property
    def max_error(self) -> R:
        return cast(R, larger(self.error_high, -self.error_low))

    @property
    def error_vswr(self) -> R:
        return vswr_from_rho(self.max_error)

    @property
    def relative_error(self) -> R:
        return cast(R, divide(self.max_error, self.rho_l))


@record
class ErrorLimit(Bounds[R], HasNotes):
    """A line's worst-case error. Under `exact`, `worst_case` has a "low" and a "high" bench.

    Under `corrected`, it is how far the limits of a corrected scan will reach.
    `typical` has the error at typical loads, if that was asked for.
    """

    instrument: Instrument
    model: Model
    rho_g: R
    paper_bound: R
    budget: tuple[Term[R], ...]
    worst_case: dict[str, Bench[R, Reflection]] | None
    typical: tuple[Bounds[float], ...] = ()
    notes: tuple[str, ...] = ()
