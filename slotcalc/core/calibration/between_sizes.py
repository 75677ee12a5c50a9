"""How far the limits of |ρ| reach, between two sizes for which they were worked out.

The reach has a sharp peak at the size whose upper limit just touches 1, so a straight line between
two sizes can be off by a half. But a scan measures the level of its null, which goes as
(1 − |ρ|)², and the limits of that level change smoothly.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from slotcalc.core.conversions import Range
from slotcalc.core.elementwise import FloatArray


class NullLimits(NamedTuple):
    """How far the null of a load of this size may be filled, or deepened."""

    size: float
    filled: float
    deepened: float
    touches_zero: bool


def null_limits(size: float, ranges: Sequence[Range[float]]) -> NullLimits:
    """The widest on each side, of these ranges of |ρ|. One that 0 cuts short is taken as even."""
    gap = 1 - size
    below = max(each.value - each.low for each in ranges)
    above = min(max(each.high - each.value for each in ranges), gap)
    if any(each.low <= 0 for each in ranges):
        below = max(below, above)
    touches_zero = any(each.high >= 1 for each in ranges)
    return NullLimits(size, (gap + below) ** 2 - gap**2, gap**2 - (gap - above) ** 2, touches_zero)


def reach_between(first: NullLimits, second: NullLimits, sizes: FloatArray) -> FloatArray:
    """A limit that touches zero is cut short, so it is taken to grow as the other side does."""
    if second.touches_zero and first.filled:
        uncut = first.deepened * second.filled / first.filled
        second = second._replace(deepened=max(second.deepened, uncut))
    ends = first.size, second.size
    filled = np.interp(sizes, ends, (first.filled, second.filled))
    deepened = np.interp(sizes, ends, (first.deepened, second.deepened))
    gap = 1 - np.clip(sizes, *ends)
    below = np.sqrt(gap**2 + filled) - gap
    return np.asarray(np.maximum(below, gap - np.sqrt(np.maximum(gap**2 - deepened, 0))))
