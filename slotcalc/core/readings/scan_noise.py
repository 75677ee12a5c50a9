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

# A point so many standard deviations out is wild. Normal noise goes that far in one scan of 1,000
# points in 150. More than one point in ten would be a poor fit, and not a few slips.
_WILD = 4.5
_MOST_WILD = 0.1
# The median of the square of a standard normal variable.
_MEDIAN_SQUARE = 0.455
# A few points cannot show that one part of the pattern is far quieter than the rest. So each
# variance is shrunk toward their mean by (8 / n)², and by half at most. This is empirical.
_FEW_POINTS, _MOST_SHRINKAGE = 8, 0.5
# The iteration converges linearly, and its caller repeats it with each new fit.
_ITERATIONS = 25
# A scan with no noise at all is given that of 3 parts in 10⁹ of its peak, well above rounding.
_LEAST_VARIANCE = 1e-17
# No cause's share may reach 0, from which the iteration could not raise it.
_NOT_ZERO = 1e-30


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
    A normal error e adds f′ e + f″ e²/2 to the level, whose variance is σ² (f′² + (f″ σ)²/2).
    """
    return np.stack([detector**2, level**2, slope**2 + bend**2 / 2]) + _NOT_ZERO


def shrunk(variance: FloatArray, stops: int) -> FloatArray:
    """The variance at each point, drawn toward the mean of a scan that has so many stops."""
    shrinkage = min((_FEW_POINTS / stops) ** 2, _MOST_SHRINKAGE)
    return np.asarray((1 - shrinkage) * variance + shrinkage * variance.mean())


def learn_noise(
    residuals: FloatArray,
    leverage: FloatArray,
    shapes: FloatArray,
    least_wild: float = 0.0,
    stops: int | None = None,
) -> Noise:
    """Variance components, by a fixed-point iteration on the equations of maximum likelihood.

    A residual's variance is 1 − `leverage` of its point's. One under `least_wild` is never wild,
    however quiet the others are. `stops` counts the independent points, if some rows share one.
    """
    count, unexplained = residuals.size, 1 - leverage
    squares = residuals**2 / unexplained
    typical = max(float(np.median(squares)) / _MEDIAN_SQUARE, _LEAST_VARIANCE)
    strengths = typical / len(CAUSES) / shapes.mean(axis=1)
    most_wild = int(_MOST_WILD * count)
    for _ in range(_ITERATIONS):
        parts = strengths[:, None] * shapes
        variance = shrunk(parts.sum(axis=0), stops or count) + _LEAST_VARIANCE
        excess = squares / variance
        wild = excess > max(_WILD**2, np.partition(excess, -most_wild - 1)[-most_wild - 1])
        wild &= abs(residuals) >= least_wild
        shares = parts / parts.sum(axis=0) * unexplained * ~wild
        strengths = np.maximum(strengths * (shares @ excess) / shares.sum(axis=1), _NOT_ZERO)
    return Noise(strengths, parts, np.sqrt(variance), wild)
