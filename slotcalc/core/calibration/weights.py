"""How much each point of a scan counts, once its noise has been learnt from the residuals."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from slotcalc.core.elementwise import FloatArray
from slotcalc.core.numerics.least_squares import correlation_length
from slotcalc.core.readings.scan_noise import Noise, crowding, noise_shapes

# More points than this are thinned evenly. Their errors are seldom independent.
MOST_POINTS = 1000
# No bench is described better than this by the model, as a part of the incident level.
MODEL_ERROR = 2e-4


def shapes_of(
    level_at: Callable[[FloatArray], FloatArray],
    positions: FloatArray,
    wavelength: float,
    earlier: Noise | None,
) -> tuple[FloatArray, FloatArray]:
    """The model's levels, and the shapes of their noise. Positions count in wavelengths."""
    step = 0.01
    before, level, after = (level_at(positions + shift * wavelength) for shift in (-step, 0, step))
    position_error = min(earlier.position_error, 4 * step) if earlier else 0.0
    bend = (after - 2 * level + before) / step**2
    shapes = noise_shapes(
        np.ones_like(level), level, (after - before) / (2 * step), bend * position_error
    )
    # On average, errors of position fill the nulls and wear down the peaks.
    return level + bend * position_error**2 / 2, shapes


def weights_of(
    noise: Noise, rows: slice, residuals: FloatArray, positions: FloatArray, wavelength: float
) -> FloatArray:
    """For one scan's `rows` of the noise. Neighbours whose residuals agree count as one point."""
    deviation = np.hypot(noise.deviation[rows], MODEL_ERROR)
    weights = ~noise.wild[rows] / (deviation * np.sqrt(crowding(positions, wavelength / 2)))
    scaled, order = weights * residuals, np.argsort(positions, kind="stable")
    with np.errstate(all="ignore"):
        in_time = correlation_length(scaled, np.arange(float(scaled.size)))
        in_place = correlation_length(scaled[order], positions[order])
    return np.asarray(weights / np.sqrt(max(in_time, in_place)))


def wander(noise: Noise, weights: FloatArray) -> float:
    """How far a whole scan's positions may lie off, in wavelengths, as a standard deviation.

    Errors of position that agree over neighbouring points have slower parts too, which move every
    minimum of a scan alike and leave no residual.
    """
    counted = np.square(weights * np.hypot(noise.deviation, MODEL_ERROR))[~noise.wild]
    return noise.position_error * 0.5 * float(np.sqrt(max(1 - 1.5 * np.median(counted), 0)))
