"""The permittivity of a material."""

from __future__ import annotations

from typing import Literal

from slotcalc.core.budget import Term
from slotcalc.core.conversions import Range
from slotcalc.core.notes import HasNotes
from slotcalc.core.records import record
from slotcalc.core.results.load import Load

Plane = Literal["short", "face"]
PLANES: tuple[Plane, ...] = ("short", "face")


@record
class Candidate:
    """One root: an ε′ and a tan δ that would give the readings."""

    permittivity: Range[float]
    loss_tangent: Range[float]


@record
class Sample:
    """One piece of the material, with every root that it has alone."""

    load: Load
    length_m: float
    candidates: tuple[Candidate, ...]


@record
class Permittivity(HasNotes):
    """ε′ and tan δ, or None for both where the readings do not single out a root.

    `candidates` are the roots that all the samples share. The `budget` divides the half-width of
    ε′, and `advice` says which sample would do better.
    """

    permittivity: Range[float] | None
    loss_tangent: Range[float] | None
    candidates: tuple[Candidate, ...]
    samples: tuple[Sample, ...]
    plane: Plane
    backing_m: float
    budget: tuple[Term[float], ...] = ()
    advice: str = ""
    notes: tuple[str, ...] = ()
