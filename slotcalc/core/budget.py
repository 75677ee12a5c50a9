"""An error divided among its causes."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Generic

from slotcalc.core.conversions import T
from slotcalc.core.elementwise import divide, plain, where

LINE_TERMS = ("loss", "coupling", "slot_end", "source_probe", "load_probe")

# The exact model's terms are not a sum. Its budgets admit the flaws one after another, in this
# order, and credit each with what it adds.
ADMISSION_ORDER = ("slot_end", "load_probe", "source_probe", "loss", "coupling")


@dataclass(frozen=True)
class Term(Generic[T]):
    """One cause of error: its size as |δρ|, and its share of the whole as a fraction."""

    term: str
    value: T
    share: T


def itemise(values: Mapping[str, Any], power: int = 1) -> tuple[Term[Any], ...]:
    """The line's five terms, then any others. With `power` 2, shares are of the variance."""
    names = [name for name in LINE_TERMS if name in values]
    names += [name for name in values if name not in LINE_TERMS]
    total = sum(value**power for value in values.values())
    bounded = total < float("inf")

    def share(value: Any) -> Any:
        part = divide(where(bounded, value**power, 0.0), total)
        return where(bounded, where(total > 0, part, 0.0), float("nan"))

    return tuple(Term(name, plain(values[name]), plain(share(values[name]))) for name in names)
