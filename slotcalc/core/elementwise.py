"""Types and operations that serve a float and an array alike.

Importing numpy takes longer than all the rest of `slotcalc error`, so floats never load it.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, TypeAlias, TypeVar, cast

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

FloatArray: TypeAlias = "NDArray[np.float64]"
ComplexArray: TypeAlias = "NDArray[np.complex128]"
IntArray: TypeAlias = "NDArray[np.intp]"
BoolArray: TypeAlias = "NDArray[np.bool_]"

Real: TypeAlias = "float | FloatArray"
Condition: TypeAlias = "bool | np.bool_ | BoolArray"
# A complex reflection coefficient, and its size from 0 to 1.
Reflection: TypeAlias = "complex | ComplexArray"
Magnitude: TypeAlias = Real

# For a function that answers a float with a float, and an array with an array.
R = TypeVar("R", bound=Real)


def where(condition: Condition, if_true: Real, if_false: Real) -> Real:
    if getattr(condition, "ndim", 0) == 0:
        return if_true if condition else if_false
    import numpy as np

    return np.where(condition, if_true, if_false)


def ever(condition: Condition) -> bool:
    return condition if isinstance(condition, bool) else bool(condition.any())


def larger(first: Real, second: Real) -> Real:
    return where(first >= second, first, second)


def clip_to_unit(value: R) -> R:
    return cast(R, where(value > 1, 1.0, where(value <= 0, 0.0, value)))


def divide(top: Real, bottom: Real) -> Real:
    """`top / bottom` for sizes: infinite where only the bottom is 0, and nan where both are."""
    # Below this, a quotient could overflow.
    usable = bottom > 1e-300
    return where(usable, top / where(usable, bottom, 1.0), where(top > 0, math.inf, math.nan))


def log10(value: Real) -> Real:
    if isinstance(value, int | float):
        return math.log10(value) if value > 0 else -math.inf
    import numpy as np

    with np.errstate(divide="ignore"):
        return np.log10(value)


V = TypeVar("V")


def plain(value: V) -> V:
    """A Python number in place of a numpy scalar; anything else as it is."""
    if getattr(value, "ndim", None) != 0:
        return value
    return cast(V, cast("np.generic", value).item())
