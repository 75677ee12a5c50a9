"""A detector's levels, in any unit that a meter shows."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from slotcalc.core.checks import InputError, error_context, finite
from slotcalc.core.readings.observations import LEAST_SWR, LEVEL_KINDS, LevelKind
from slotcalc.inputs.values.numbers import quoted, split_number, unreadable
from slotcalc.inputs.values.units import level_unit


@lru_cache
def kind_of_unit(unit: str) -> LevelKind:
    return next((k for k in LEVEL_KINDS if k == unit), "db" if unit[:2] == "db" else "linear")


@lru_cache
def _without_prefix(unit: str) -> str:
    return re.sub("^[munp](?=[vaw]$)", "", unit)


class Level(NamedTuple):
    """A number and its unit, which may be "", "db-down" or "swr".

    Any unit in dB stands for power. So does the SWR scale, which is marked for a square law.
    """

    number: float
    unit: str = ""

    @property
    def in_decibels(self) -> bool:
        """A meter's SWR scale is its scale of decibels, marked in another way."""
        return kind_of_unit(self.unit) != "linear"

    @property
    def kind(self) -> str:
        """The unit without its prefix. Only levels of one kind can be compared."""
        return _without_prefix(self.unit)

    @property
    def linear(self) -> float:
        if self.unit == "swr":
            if self.number < LEAST_SWR:
                raise InputError(f"a meter's SWR scale starts at 1, but {self.number:g} was read")
            return self.number**-2
        if self.in_decibels:
            decibels = -self.number if self.unit == "db-down" else self.number
            return float(10 ** (min(decibels, 300) / 10))
        prefix = self.unit.removesuffix(self.kind)
        return self.number * {"": 1, "m": 1e-3, "u": 1e-6, "n": 1e-9, "p": 1e-12}[prefix]

    def like(self, other: Level) -> Level:
        """This level in the other's unit if it has none. One of another kind is refused."""
        if not self.unit:
            return Level(self.number, other.unit)
        if self.kind != other.kind:
            others = f"are in {quoted(other.unit)}" if other.unit else "have no unit"
            raise InputError(f"it is in {quoted(self.unit)}, but the other levels {others}")
        return self


def parse_level(value: float | str) -> Level:
    """
    >>> parse_level("0,235 mV").linear, parse_level("-20dBm").linear
    (0.000235, 0.01)
    """
    if not isinstance(value, str):
        return Level(finite("a level", value))
    wanted = "a level such as 48, 0.235mV or -20dBm"
    number, written = split_number(value, wanted)
    unit = level_unit(written) if written else ""
    if unit is None:
        raise unreadable(value, wanted)
    return Level(number, unit)


def check_law_of_decibels(law: float | None, scan: str = "", was_inferred: bool = False) -> None:
    if law in (None, 2):
        return
    words = "levels in dB or on an SWR scale stand for power, so give `law=2`"
    if was_inferred:
        words = f"its pattern has the shape of decibels, and {words}, or else `levels='linear'`"
    raise InputError(f"{scan}: {words}" if scan else words)


def from_the_zero(levels: Sequence[Level], zero: Level | None) -> list[float]:
    """Levels of one kind, on a linear scale that starts at the detector's zero."""
    offset = 0.0
    if zero and (zero.number or zero.unit):
        with error_context("`zero`"):
            if not zero.unit and len({each.unit for each in levels}) > 1:
                raise InputError("the levels have several units, so give this one a unit too")
            if levels[0].unit == "db-down" and zero.in_decibels:
                zero = Level(zero.number)
            offset = zero.like(levels[0]).linear
    return [each.linear - offset for each in levels]
