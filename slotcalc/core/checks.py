"""The one exception for bad input, and the checks that raise it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from slotcalc.core.elementwise import plain


class InputError(ValueError):
    """Input that cannot be used. The message names the cause."""


@contextmanager
def blame(place: str) -> Iterator[None]:
    """Put an option, or a file, line or key, in front of any complaint raised inside."""
    try:
        yield
    except InputError as problem:
        raise InputError(f"{place}: {problem}") from None


def fraction(name: str, value: Any, *, may_be_one: bool = False) -> Any:
    """`value` as a float or an array of floats, each from 0 up to 1."""
    wanted = f"{name} must be " + ("from 0 to 1" if may_be_one else "at least 0 and below 1")
    if type(value) in (int, float):
        lowest = highest = value
    else:
        import numpy as np

        try:
            value = np.asarray(value)
        except ValueError:
            raise InputError(f"{wanted}, in an array of regular shape") from None
        if value.dtype.kind not in "iuf":
            raise InputError(f"{wanted}, as a real number or an array of them")
        value = value.astype(float)
        lowest, highest = value.min(initial=0), value.max(initial=0)
    if not lowest >= 0:
        raise InputError(f"{wanted}, not {lowest}")
    if not (highest < 1 or (may_be_one and highest == 1)):
        raise InputError(f"{wanted}, not {highest}")
    return plain(value + 0.0)


def finite(name: str, value: Any) -> float:
    """`value` as one finite float."""
    value = plain(value)
    if type(value) not in (int, float) or not -math.inf < value < math.inf:
        raise InputError(f"{name} must be a finite number, not {value!r}")
    return float(value)
