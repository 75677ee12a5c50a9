"""Nonlinear least squares, with limits that allow for noise that is uneven or correlated."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from slotcalc.core.elementwise import Array

# Limits cover as much as three standard deviations of a normal distribution do.
COVERAGE_FACTOR = 3.0


class Fit(NamedTuple):
    """`correlation` is how many neighbouring points count as one."""

    parameters: Array
    residuals: Array
    correlation: float
    covariances: tuple[Array, Array]
    factor: float

    def reach(self, quantity: Callable[[Array], Any]) -> Any:
        """The expanded uncertainty of a function of the parameters."""
        slope = np.atleast_2d(_jacobian(quantity, self.parameters))
        variances = [((slope @ each) * slope).sum(axis=1) for each in self.covariances]
        return self.factor * np.sqrt(np.maximum(np.max(variances, axis=0), 0))


def student_factor(freedom: float) -> float:
    """Student's t for the coverage of `COVERAGE_FACTOR`; within 1 % from 3 degrees of freedom."""
    exponent = COVERAGE_FACTOR**2 * (freedom - 1.5) / (freedom - 1) ** 2
    return math.sqrt(freedom * math.expm1(exponent))


def _jacobian(function: Callable[[Array], Any], at: Array) -> Array:
    steps = 1e-6 * np.eye(at.size)
    return np.stack([(function(at + step) - function(at - step)) / 2e-6 for step in steps], axis=-1)


def _correlation_length(residuals: Array, places: Array) -> float:
    """The integrated autocorrelation. Points at one place have no order, so their mean serves."""
    group = np.unique(places, return_inverse=True)[1]
    means = (np.bincount(group, residuals) / np.bincount(group))[group]
    lags = np.fft.irfft(abs(np.fft.rfft(means, 2 * means.size)) ** 2)[: means.size]
    positive = lags[: np.argmax(lags <= 0)]
    if not positive.size:
        return 1.0
    return max(float((2 * positive.sum() - lags[0]) / (residuals @ residuals)), 1.0)


def fit(misfit: Callable[[Array], Array], start: Array, places: Array) -> Fit:
    """Levenberg-Marquardt. The first misfits are the data at rising `places`; any more restrain."""
    points = places.size
    at, residuals, damping = start, misfit(start), 1e-4
    for _ in range(100):
        slopes = _jacobian(misfit, at)
        normal, pull, cost = slopes.T @ slopes, slopes.T @ residuals, residuals @ residuals
        while damping < 1e8:
            tried = at - np.linalg.pinv(normal + damping * np.diag(np.diag(normal))) @ pull
            with np.errstate(all="ignore"):
                missed = misfit(tried)
                if missed @ missed < cost:
                    at, residuals, damping = tried, missed, damping / 10
                    break
            damping *= 10
        if residuals @ residuals >= cost * (1 - 1e-10):
            break
    slopes, residuals = _jacobian(misfit, at), residuals[:points]
    response = np.linalg.pinv(slopes, 1e-9)
    leverage = (slopes * response.T).sum(axis=1)[:points]
    freedom, correlation = points - leverage.sum(), _correlation_length(residuals, places)
    even = response @ response.T * (residuals @ residuals / max(freedom, 1))
    scaled = response[:, :points] * residuals / np.sqrt(np.maximum(1 - leverage, 0.05))
    covariances = correlation * even, correlation * scaled @ scaled.T
    return Fit(
        at, residuals, correlation, covariances, student_factor(max(freedom / correlation, 3))
    )
