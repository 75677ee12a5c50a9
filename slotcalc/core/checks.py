"""The one exception for bad input, and the checks that raise it.

Messages and notes name an argument in backticks, as `rho_g` or `law=2`. The command line shows
these as its options.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from slotcalc.core.elementwise import Magnitude, plain


class InputError(ValueError):
    """Input that cannot be used. The message names the cause."""


@contextmanager
def error_context(place: str) -> Iterator[None]:
    """Put an argument, or a file, line or key, in front of any complaint raised inside."""
    try:
        yield
    except InputError as problem:
        raise InputError(f"{place}: {problem}") from None


def fraction(name: str, value: object, *, may_be_one: bool = False) -> Magnitude:
    """The value as a float or an array of floats, each from 0 up to 1."""
    wanted = f"{name} must be " + ("from 0 to 1" if may_be_one else "at least 0 and below 1")
    checked: Magnitude
    if type(value) is int or type(value) is float:
        checked = lowest = highest = value
    else:
        import numpy as np

        try:
            array = np.asarray(value)
        except ValueError:
            raise InputError(f"{wanted}, in an array of regular shape") from None
        if array.dtype.kind not in "iuf":
            raise InputError(f"{wanted}, as a real number or an array of them")
        checked = array.astype(float)
        lowest, highest = checked.min(initial=0), checked.max(initial=0)
    if not lowest >= 0:
        raise InputError(f"{wanted}, not {lowest}")
    if not (highest < 1 or (may_be_one and highest == 1)):
        raise InputError(f"{wanted}, not {highest}")
    return plain(checked + 0.0)


def one_fraction(name: str, value: object, *, may_be_one: bool = False) -> float:
    return float(fraction(name, finite(name, value), may_be_one=may_be_one))


def finite(name: str, value: object) -> float:
    """The value as one finite float."""
    value = plain(value)
    if (type(value) is int or type(value) is float) and -1e308 <= value <= 1e308:
        return float(value)
    raise InputError(f"{name} must be a finite number, not {value!r}")
