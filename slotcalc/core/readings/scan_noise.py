"""The noise of a scan, learnt from its residuals (docs/methods.md).

It has three causes, which differ in where on the pattern they show: the detector's own noise is
the same everywhere, an unsteady source grows with the level, and a position's error with the slope.
"""

from __future__ import annotations

from typing import Literal, NamedTuple

import numpy as np

from slotcalc.core.elementwise import BoolArray, FloatArray

Cause = Literal["detector", "source", "position"]
CAUSES: tuple[Cause, ...] = ("detector", "source", "position")

# A point so many standard deviations out is wild, but at most one point in ten is.
_WILD = 4.5
_MOST_WILD = 0.1
# The median of the square of a standard normal variable.
_MEDIAN_SQUARE = 0.455
_LEAST_VARIANCE = 1e-17


class Noise(NamedTuple):
    """`strengths` has a factor for each of `CAUSES`; `parts` has their variances at each point."""

    strengths: FloatArray
    parts: FloatArray
    deviation: FloatArray
    wild: BoolArray

    @property
    def position_error(self) -> float:
        """The standard deviation of a position, in the unit that the slopes were given in."""
        return float(np.sqrt(self.strengths[2]))

    @property
    def main_cause(self) -> Cause:
        return CAUSES[int(self.parts.sum(axis=1).argmax())]


def noise_shapes(
    detector: FloatArray, level: FloatArray, slope: FloatArray, bend: FloatArray
) -> FloatArray:
    """Each cause's variance at each point, per unit of strength.

    `bend` is the curvature times the position's error, which is all that shows at an extreme.
    """
    return np.stack([detector**2, level**2, slope**2 + bend**2 / 2]) + 1e-30


def learn_noise(
    residuals: FloatArray, hidden: FloatArray, shapes: FloatArray, least_wild: float = 0.0
) -> Noise:
    """Variance components by maximum likelihood. `hidden` is each point's leverage.

    A residual under `least_wild` is never wild, however quiet the other points are.
    """
    count, unexplained = residuals.size, 1 - hidden
    squares = residuals**2 / unexplained
    typical = max(float(np.median(squares)) / _MEDIAN_SQUARE, _LEAST_VARIANCE)
    strengths = typical / 3 / shapes.mean(axis=1)
    # A few points cannot show that one part of the pattern is far quieter than the rest.
    evenness = min((8 / count) ** 2, 0.5)
    most_wild = int(_MOST_WILD * count)
    for _ in range(25):
        parts = strengths[:, None] * shapes
        variance = parts.sum(axis=0)
        variance = (1 - evenness) * variance + evenness * variance.mean() + _LEAST_VARIANCE
        excess = squares / variance
        wild = excess > max(_WILD**2, np.partition(excess, -most_wild - 1)[-most_wild - 1])
        wild &= abs(residuals) >= least_wild
        shares = parts / parts.sum(axis=0) * unexplained * ~wild
        strengths = np.maximum(strengths * (shares @ excess) / shares.sum(axis=1), 1e-40)
    return Noise(strengths, parts, np.sqrt(variance), wild)
