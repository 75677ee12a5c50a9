"""Operations that serve a float and an array alike.

Importing numpy takes longer than all the rest of `slotcalc error`, so floats never load it.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Array: TypeAlias = "NDArray[Any]"
FloatArray: TypeAlias = "NDArray[np.float64]"
BoolArray: TypeAlias = "NDArray[np.bool_]"
Real: TypeAlias = "float | FloatArray"


def where(condition: Any, if_true: Any, if_false: Any) -> Any:
    if getattr(condition, "ndim", 0) == 0:
        return if_true if condition else if_false
    import numpy as np

    return np.where(condition, if_true, if_false)


def larger(first: Real, second: Real) -> Any:
    return where(first >= second, first, second)


def clip_to_unit(value: Real) -> Any:
    return where(value > 1, 1.0, where(value <= 0, 0.0, value))


def divide(top: Real, bottom: Real) -> Any:
    """`top / bottom` for sizes: infinite where only the bottom is 0, and nan where both are."""
    # Below this, a quotient could overflow.
    usable = bottom > 1e-300
    return where(usable, top / where(usable, bottom, 1.0), where(top > 0, math.inf, math.nan))


def log10(value: Real) -> Any:
    if isinstance(value, int | float):
        return math.log10(value) if value > 0 else -math.inf
    import numpy as np

    with np.errstate(divide="ignore"):
        return np.log10(value)


def plain(value: Any) -> Any:
    """A Python number in place of a numpy scalar; an array as it is."""
    return value.item() if getattr(value, "ndim", None) == 0 else value
