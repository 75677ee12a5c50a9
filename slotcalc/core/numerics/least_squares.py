"""Nonlinear least squares, with limits that allow for noise that is uneven or correlated."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from slotcalc.core.elementwise import FloatArray

# Limits cover as much as three standard deviations of a normal distribution do.
COVERAGE_FACTOR = 3.0
_STEP = 1e-7

# Takes parameters along the last axis, and answers for each row at once.
Function = Callable[[FloatArray], FloatArray]


class Covariance(NamedTuple):
    """Two estimates: from the noise that was assumed, and from the residuals point by point."""

    assumed: FloatArray
    observed: FloatArray

    def expanded_uncertainty(self, quantity: Function, parameters: FloatArray) -> FloatArray:
        slopes = jacobian(quantity, parameters)
        variances = [((slopes @ each) * slopes).sum(axis=1) for each in self]
        return np.asarray(COVERAGE_FACTOR * np.sqrt(np.max(variances, axis=0, initial=0)))


def student_factor(freedom: float) -> float:
    """Student's t for the coverage of `COVERAGE_FACTOR`; within 1 % from 3 degrees of freedom."""
    exponent = COVERAGE_FACTOR**2 * (freedom - 1.5) / (freedom - 1) ** 2
    return math.sqrt(freedom * math.expm1(exponent))


def jacobian(function: Function, parameters: FloatArray) -> FloatArray:
    """Forward differences: a row for each output, and a column for each parameter."""
    values = function(parameters + _STEP * np.eye(parameters.size + 1, parameters.size))
    return np.asarray((values[:-1] - values[-1]).T / _STEP)


def _inverse(normal: FloatArray) -> FloatArray:
    """Of a normal matrix whose parameters may differ widely in scale."""
    # A parameter may have no effect at all, as on a flat scan. The floor keeps its inverse finite.
    scale = 1 / np.sqrt(np.maximum(np.diag(normal), 1e-200))
    balance = np.outer(scale, scale)
    return np.linalg.inv(normal * balance + 1e-14 * np.eye(scale.size)) * balance


def minimise(misfit: Function, start: FloatArray) -> FloatArray:
    """Levenberg-Marquardt, for misfits that are in standard deviations."""
    parameters, residuals, damping = start, misfit(start), 1e-5
    for _ in range(30):
        slopes, cost = jacobian(misfit, parameters), residuals @ residuals
        normal, pull = slopes.T @ slopes, slopes.T @ residuals
        while damping < 1e6:
            tried = parameters - _inverse(normal + damping * np.diag(np.diag(normal))) @ pull
            missed = misfit(tried)
            if missed @ missed < cost:
                parameters, residuals, damping = tried, missed, damping / 30
                break
            damping *= 10
        # So small a gain in χ² moves each parameter by far less than its uncertainty.
        if cost - residuals @ residuals < max(1e-3 * float(cost), 0.02):
            break
    return parameters


def response(slopes: FloatArray) -> FloatArray:
    """How each parameter (a row) moves with each misfit (a column)."""
    return _inverse(slopes.T @ slopes) @ slopes.T


def leverage(slopes: FloatArray) -> FloatArray:
    """How much of its own error each misfit hides, by pulling the fit toward itself."""
    return np.asarray(np.clip((slopes * response(slopes).T).sum(axis=1), 0, 0.98))


def correlation_length(residuals: FloatArray, places: FloatArray) -> float:
    """How many neighbouring points count as one: the integrated autocorrelation.

    `places` rise. Points at one place have no order, so their mean serves.
    """
    group = np.unique(places, return_inverse=True)[1]
    means = (np.bincount(group, residuals) / np.bincount(group))[group]
    lags = np.fft.irfft(abs(np.fft.rfft(means, 2 * means.size)) ** 2)[: means.size]
    # A few points show some correlation by chance alone.
    positive = lags[: np.argmax(lags <= lags[0] / math.sqrt(means.size))]
    if not positive.size:
        return 1.0
    return max(float((2 * positive.sum() - lags[0]) / (residuals @ residuals)), 1.0)


def covariance(slopes: FloatArray, residuals: FloatArray, correlation: float) -> Covariance:
    """The first rows of `slopes` belong to the data's `residuals`, and any more to restraints."""
    count = residuals.size
    from_data, from_restraints = np.split(response(slopes), [count], axis=1)
    unexplained = 1 - leverage(slopes)[:count]
    restrained = from_restraints @ from_restraints.T
    spread = from_data * residuals / np.sqrt(np.maximum(unexplained, 0.05))
    # The noise is itself estimated, from as many independent points as there are.
    freedom = max(unexplained.sum() / correlation, 3)
    # So few residuals say little point by point, and Student's factor already allows for them.
    spread *= min(math.sqrt(freedom / 10), 1)
    widening = correlation * (student_factor(freedom) / COVERAGE_FACTOR) ** 2
    return Covariance(*(widening * each @ each.T + restrained for each in (from_data, spread)))
