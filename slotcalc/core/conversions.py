"""The three ways to state the size of a reflection, and ranges in each."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from slotcalc.core.elementwise import Real, divide, log10

T = TypeVar("T")


def vswr_from_rho(rho: Real) -> Any:
    """VSWR = (1 + |ρ|) / (1 − |ρ|).

    >>> vswr_from_rho(0.5), vswr_from_rho(1.0)
    (3.0, inf)
    """
    return divide(1 + rho, 1 - rho)


def rho_from_vswr(vswr: Real) -> Any:
    """|ρ| = (VSWR − 1) / (VSWR + 1), for a finite VSWR."""
    return (vswr - 1) / (vswr + 1)


def return_loss_from_rho(rho: Real) -> Any:
    """Return loss = −20 log10 |ρ|, in positive decibels."""
    return abs(20 * log10(rho))


def rho_from_return_loss(decibels: Any) -> Any:
    """Analysers show S11 as a negative level, so either sign means a loss."""
    return 10 ** (-abs(decibels) / 20)


@dataclass(frozen=True)
class Range(Generic[T]):
    """A value with the limits that go with it; `low` ≤ `high`."""

    value: T
    low: T
    high: T


def scaled(span: Range[float], factor: float) -> Range[float]:
    return Range(*(factor * end + 0.0 for end in (span.value, span.low, span.high)))


def vswr_range(rho: Range[Any]) -> Range[Any]:
    return Range(*map(vswr_from_rho, (rho.value, rho.low, rho.high)))


def return_loss_range(rho: Range[Any]) -> Range[Any]:
    return Range(*map(return_loss_from_rho, (rho.value, rho.high, rho.low)))
