"""The designs that match a load."""

from __future__ import annotations

from dataclasses import field
from typing import Literal

from slotcalc.core.elementwise import ComplexArray
from slotcalc.core.notes import HasNotes
from slotcalc.core.records import record
from slotcalc.core.results.load import Load

Kind = Literal["screw", "shorted-stub", "open-stub", "quarter-wave"]
KINDS: tuple[Kind, ...] = ("screw", "shorted-stub", "open-stub", "quarter-wave")


@record
class Element:
    """One part of a design. None stands for what does not apply, or needs the guide wavelength.

    Its distance is from the load's plane; for a quarter wave, that is to its nearer end. Its
    `susceptance` and `impedance` are normalised.
    """

    distance_wavelengths: float
    susceptance: float | None
    length_wavelengths: float | None = None
    impedance: float | None = None
    distance_m: float | None = None
    length_m: float | None = None


@record
class Design:
    """`elements` run from the load outward. `worst_vswr` is the most that they can leave.

    `path` has the reflections from the load to the centre of the chart, as an arc for each piece
    of line and for each element.
    """

    kind: Kind
    worst_vswr: float
    elements: tuple[Element, ...]
    path: tuple[ComplexArray, ...] = field(default=(), compare=False, repr=False)


@record
class Match(HasNotes):
    """Every design of one kind, the best first.

    `z0_ohm` is the line's impedance, for a quarter wave. In a guide it is None unless it was given.
    """

    load: Load
    designs: tuple[Design, ...]
    z0_ohm: float | None = None
    notes: tuple[str, ...] = ()
