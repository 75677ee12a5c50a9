"""Lengths that were given in guide wavelengths, brought to metres."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TypeVar, cast

from slotcalc.core.conversions import Wavelengths
from slotcalc.core.given import Watched
from slotcalc.inputs.values.readings import LENGTHS, POSITIONS

Given = TypeVar("Given", bound=Watched)

NEEDS_WAVELENGTH = "a length in wavelengths needs the guide wavelength; give `wavelength`"


def lengths_in(values: Watched) -> Iterator[float]:
    """Each one that may be in either unit. The values must have been checked."""
    given = values.given()
    yield from (cast(float, given[key]) for key in LENGTHS if key in given)
    for key in POSITIONS:
        yield from cast("Sequence[float]", given.get(key, ()))


def has_wavelengths(values: Watched) -> bool:
    return any(isinstance(each, Wavelengths) for each in lengths_in(values))


def metres(length: float, wavelength: float) -> float:
    return length * wavelength if isinstance(length, Wavelengths) else length


def in_metres(values: Given, wavelength: float) -> Given:
    given = values.given()
    single = {k: metres(cast(float, given[k]), wavelength) for k in LENGTHS if k in given}
    lists = {
        key: tuple(metres(each, wavelength) for each in cast("Sequence[float]", given[key]))
        for key in POSITIONS
        if key in given
    }
    return values.restated(**single, **lists)
