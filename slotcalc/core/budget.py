"""An error divided among its causes."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Generic, Literal, cast

from slotcalc.core.elementwise import R, Real, divide, plain, where
from slotcalc.core.records import record

TermName = Literal[
    "loss", "coupling", "slot_end", "source_probe", "load_probe",
    "meter", "law", "position", "distance", "fit", "calibration", "repeatability",
    "reading", "length", "wavelength", "gap",
]  # fmt: skip
LINE_TERMS: tuple[TermName, ...] = ("loss", "coupling", "slot_end", "source_probe", "load_probe")
# The exact model's terms are not a sum. Its budgets admit the flaws one after another, in this
# order, and credit each with what it adds.
ADMISSION_ORDER: tuple[TermName, ...] = (
    "slot_end", "load_probe", "source_probe", "loss", "coupling",
)  # fmt: skip
TERM_LABELS: dict[TermName, str] = {
    "loss": "Line loss",
    "coupling": "Probe coupling",
    "slot_end": "Slot ends",
    "source_probe": "Source and probe",
    "load_probe": "Load and probe",
    "meter": "Meter",
    "law": "Detector law",
    "position": "Position",
    "distance": "Loss to the load",
    "fit": "Fit of the scan",
    "calibration": "Calibration",
    "repeatability": "Repeatability",
    "reading": "Reading",
    "length": "Length",
    "wavelength": "Wavelength",
    "gap": "Air gap",
}


@record
class Term(Generic[R]):
    """One cause of error: its size, and its share of the whole as a fraction.

    The size is a |δρ|, or for a permittivity a change of ε′.
    """

    term: TermName
    value: R
    share: R


def itemise(values: Mapping[TermName, R], power: int = 1) -> tuple[Term[R], ...]:
    """The line's five terms, then any others. With `power` 2, shares are of the variance."""
    names = [name for name in LINE_TERMS if name in values]
    names += [name for name in values if name not in LINE_TERMS]
    total: Real = sum(value**power for value in values.values())
    bounded = total < math.inf

    def share(value: R) -> R:
        part = divide(where(bounded, value**power, 0.0), total)
        return cast(R, where(bounded, where(total > 0, part, 0.0), math.nan))

    return tuple(Term(name, plain(values[name]), plain(share(values[name]))) for name in names)
