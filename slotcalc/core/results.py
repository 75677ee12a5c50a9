"""What the calculations return. None of it needs numpy."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Generic, TypeVar, cast

from slotcalc.core.budget import Term
from slotcalc.core.conversions import Range, T, return_loss_range, vswr_from_rho, vswr_range
from slotcalc.core.elementwise import clip_to_unit, divide, larger
from slotcalc.core.instrument import Instrument

C = TypeVar("C")


@dataclass(frozen=True)
class Bench(Generic[T, C]):
    """One fully known state of the line. Reflections are complex; `line_deg` is ψ."""

    rho_l: C
    rho_g: C
    rho_p: C
    rho_s_load: C
    rho_s_source: C
    delta_c: T
    delta_tau: T
    line_deg: T
    reading: T


@dataclass(frozen=True)
class Spread(Generic[T]):
    """A load, and how far below and above it the reading may lie."""

    rho_l: T
    error_low: T
    error_high: T

    @property
    def rho(self) -> Range[T]:
        load: Any = self.rho_l
        low, high = (clip_to_unit(load + error) for error in (self.error_low, self.error_high))
        return Range(load, low, high)

    @property
    def vswr(self) -> Range[T]:
        return vswr_range(self.rho)

    @property
    def return_loss_db(self) -> Range[T]:
        return return_loss_range(self.rho)


@dataclass(frozen=True)
class Bounds(Spread[T]):
    """A spread that no reading leaves."""

    @property
    def max_error(self: Bounds[Any]) -> T:
        return cast(T, larger(self.error_high, -self.error_low))

    @property
    def error_vswr(self: Bounds[Any]) -> T:
        return cast(T, vswr_from_rho(self.max_error))

    @property
    def relative_error(self: Bounds[Any]) -> T:
        return cast(T, divide(self.max_error, self.rho_l))


@dataclass(frozen=True)
class ErrorLimit(Bounds[T]):
    """A line's worst-case error. Under `exact`, `worst_case` has a "low" and a "high" bench."""

    instrument: Instrument
    model: str
    rho_g: T
    paper_bound: T
    budget: tuple[Term[T], ...]
    worst_case: dict[str, Bench[T, Any]] | None


@dataclass(frozen=True)
class Uncertainty(Spread[float]):
    """The likely error of a line. `error_low` and `error_high` end the coverage interval.

    `numerical_tolerance` is twice the largest standard error that the finite number of trials
    leaves in these figures. `histogram` holds (error, fraction of the trials).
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


@dataclass(frozen=True)
class Measurement:
    """A load as the readings show it. None stands for what they do not give.

    Each range holds every true load that could have given the readings. Where there is an
    impedance but no `phase_deg`, the phase is undetermined. The minima are those found in scans.
    """

    instrument: Instrument | None
    rho_g: float
    rho: Range[float] | None = None
    budget: tuple[Term[float], ...] = ()
    phase_deg: Range[float] | None = None
    resistance_ohm: Range[float] | None = None
    reactance_ohm: Range[float] | None = None
    z0_ohm: float | None = None
    guide_wavelength_m: float | None = None
    frequency_hz: float | None = None
    load_minima_m: tuple[float, ...] | None = None
    short_minima_m: tuple[float, ...] | None = None
    limit: float | None = None
    verdict: str | None = None
    highest_passing_rho: float | None = None
    notes: tuple[str, ...] = ()

    @property
    def vswr(self) -> Range[float] | None:
        return self.rho and vswr_range(self.rho)

    @property
    def return_loss_db(self) -> Range[float] | None:
        return self.rho and return_loss_range(self.rho)

    @property
    def highest_passing_vswr(self) -> float | None:
        highest = self.highest_passing_rho
        return None if highest is None else float(vswr_from_rho(highest))
