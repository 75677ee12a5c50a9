"""The ways to state the size of a reflection, ranges in each, and units of length."""

from __future__ import annotations

from typing import Generic, Literal, cast

from slotcalc.core.elementwise import R, Real, divide, larger, log10
from slotcalc.core.records import record

LengthUnit = Literal["mm", "cm", "m", "in"]
METRES: dict[LengthUnit, float] = {"mm": 1e-3, "cm": 1e-2, "m": 1.0, "in": 0.0254}


class Wavelengths(float):
    """A length in guide wavelengths, for an argument that is otherwise in metres."""

    def __str__(self) -> str:
        return f"{float(self):g}λ"


def vswr_from_rho(rho: R) -> R:
    """VSWR = (1 + |ρ|) / (1 − |ρ|).

    >>> vswr_from_rho(0.5), vswr_from_rho(1.0)
    (3.0, inf)
    """
    return cast(R, divide(1 + rho, 1 - rho))


def rho_from_vswr(vswr: R) -> R:
    """|ρ| = (VSWR − 1) / (VSWR + 1), for a finite VSWR."""
    return cast(R, (vswr - 1) / (vswr + 1))


def return_loss_from_rho(rho: R) -> R:
    """Return loss = −20 log10 |ρ|, in positive decibels."""
    return cast(R, abs(20 * log10(rho)))


def rho_from_return_loss(decibels: R) -> R:
    """Analysers show S11 as a negative level, so either sign means a loss."""
    level: Real = decibels
    return cast(R, 10 ** (-larger(level, -level) / 20))


def mismatch_loss_from_rho(rho: R) -> R:
    """The power that the load does not take: −10 log10 (1 − |ρ|²), in positive decibels."""
    return cast(R, abs(10 * log10(1 - rho**2)))


@record
class Range(Generic[R]):
    """A value with the limits that go with it; `low` ≤ `high`."""

    value: R
    low: R
    high: R


def scaled(span: Range[float], factor: float) -> Range[float]:
    return Range(*(factor * end + 0.0 for end in (span.value, span.low, span.high)))


def vswr_range(rho: Range[R]) -> Range[R]:
    return Range(*(vswr_from_rho(end) for end in (rho.value, rho.low, rho.high)))


def return_loss_range(rho: Range[R]) -> Range[R]:
    return Range(*(return_loss_from_rho(end) for end in (rho.value, rho.high, rho.low)))


def mismatch_loss_range(rho: Range[R]) -> Range[R]:
    return Range(*(mismatch_loss_from_rho(end) for end in (rho.value, rho.low, rho.high)))
