"""Nonlinear least squares, with limits that allow for noise that is uneven or correlated."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from slotcalc.core.elementwise import FloatArray, IntArray

# Limits cover as much as three standard deviations of a normal distribution do.
THREE_SIGMA = 3.0
# A forward difference is best near the square root of the function's rounding, for parameters of
# order 1.
_STEP = 1e-7
# Marquardt's damping starts near a Gauss-Newton step, since the callers start near the answer. It
# falls after a good step and rises after a bad one, until a step is a millionth of the full one.
_FIRST_DAMPING, _EASING, _STIFFENING, _MOST_DAMPING = 1e-5, 30, 10, 1e6
_MOST_STEPS = 30
# A step that gains 0.02 in χ² moves no parameter by over √0.02 = 0.14 of its standard deviation.
# Where χ² is large, a thousandth of it is far less than chance changes it by.
_LEAST_GAIN, _LEAST_RELATIVE_GAIN = 0.02, 1e-3
# Residuals are divided by √(1 − leverage). This keeps that from magnifying one over sevenfold.
_MOST_LEVERAGE = 0.98
# Student's t has no finite variance below 3 degrees of freedom, and `student_factor` is not exact.
_LEAST_FREEDOM = 3
# These keep an inverse finite where a parameter has no effect, as on a flat scan, or where two have
# the same effect. The ridge is some fifty roundings of a unit diagonal.
_LEAST_DIAGONAL, _RIDGE = 1e-200, 1e-14

# Takes parameters along the last axis, and answers for each row at once.
Function = Callable[[FloatArray], FloatArray]


class Covariance(NamedTuple):
    """Two estimates, of which the larger is used.

    `assumed` is from the noise that the weights stand for. `observed` is from the residuals point
    by point: the sandwich estimator HC2 (MacKinnon and White 1985).
    """

    assumed: FloatArray
    observed: FloatArray

    def expanded_uncertainty(self, quantity: Function, parameters: FloatArray) -> FloatArray:
        slopes = jacobian(quantity, parameters)
        variances = [((slopes @ each) * slopes).sum(axis=1) for each in self]
        return np.asarray(THREE_SIGMA * np.sqrt(np.max(variances, axis=0, initial=0)))


def student_factor(freedom: float) -> float:
    """Student's t for the coverage of `THREE_SIGMA`, in a closed form that needs no scipy.

    It is within 1 % from 3 degrees of freedom.
    """
    exponent = THREE_SIGMA**2 * (freedom - 1.5) / (freedom - 1) ** 2
    return math.sqrt(freedom * math.expm1(exponent))


def jacobian(function: Function, parameters: FloatArray) -> FloatArray:
    """Forward differences: a row for each output, and a column for each parameter."""
    values = function(parameters + _STEP * np.eye(parameters.size + 1, parameters.size))
    return np.asarray((values[:-1] - values[-1]).T / _STEP)


def _inverse(normal: FloatArray) -> FloatArray:
    """Of a normal matrix whose parameters may differ widely in scale."""
    scale = 1 / np.sqrt(np.maximum(np.diag(normal), _LEAST_DIAGONAL))
    balance = np.outer(scale, scale)
    return np.linalg.inv(normal * balance + _RIDGE * np.eye(scale.size)) * balance


def minimise(misfit: Function, start: FloatArray) -> FloatArray:
    """Levenberg-Marquardt (Marquardt 1963), for misfits that are in standard deviations."""
    parameters, residuals, damping = start, misfit(start), _FIRST_DAMPING
    for _ in range(_MOST_STEPS):
        slopes, cost = jacobian(misfit, parameters), residuals @ residuals
        normal, gradient = slopes.T @ slopes, slopes.T @ residuals
        while damping < _MOST_DAMPING:
            tried = parameters - _inverse(normal + damping * np.diag(np.diag(normal))) @ gradient
            missed = misfit(tried)
            if missed @ missed < cost:
                parameters, residuals, damping = tried, missed, damping / _EASING
                break
            damping *= _STIFFENING
        if cost - residuals @ residuals < max(_LEAST_RELATIVE_GAIN * float(cost), _LEAST_GAIN):
            break
    return parameters


def response(slopes: FloatArray) -> FloatArray:
    """How each parameter (a row) moves with each misfit (a column)."""
    return _inverse(slopes.T @ slopes) @ slopes.T


def leverage(slopes: FloatArray) -> FloatArray:
    """The diagonal of the hat matrix: how much of its own error each point takes out of sight."""
    return np.asarray(np.clip((slopes * response(slopes).T).sum(axis=1), 0, _MOST_LEVERAGE))


def leverage_of_groups(of_rows: FloatArray, groups: IntArray) -> FloatArray:
    """The first of these leverages fall into numbered groups, each of which shares one error."""
    return np.minimum(np.bincount(groups, of_rows[: groups.size]), _MOST_LEVERAGE)


def correlation_length(residuals: FloatArray) -> float:
    """How many neighbouring points count as one: the integrated autocorrelation time.

    It is the sum of the autocorrelation over all lags of both signs, within a window (Sokal 1997).
    """
    lags = np.fft.irfft(abs(np.fft.rfft(residuals, 2 * residuals.size)) ** 2)[: residuals.size]
    # The window ends where the autocorrelation falls to 1/√n, which n points show by chance alone.
    window = lags[: np.argmax(lags <= lags[0] / math.sqrt(residuals.size))]
    total = residuals @ residuals
    if not (window.size and total):
        return 1.0
    return max(float((2 * window.sum() - lags[0]) / total), 1.0)


def correlation_of_groups(residuals: FloatArray, shares: FloatArray, groups: IntArray) -> float:
    """How many neighbouring groups count as one. The `shares` of a group's rows add up to 1."""
    means, total = np.bincount(groups, shares * residuals).astype(float), shares @ residuals**2
    # Only the part of the noise that is left in the groups' means can be shared between them.
    shared = float(means @ means / total) if total else 0.0
    return max(shared * correlation_length(means), 1.0)


def covariance(
    slopes: FloatArray, residuals: FloatArray, groups: IntArray, correlation: float
) -> Covariance:
    """The first rows of `slopes` belong to the data's `residuals`, and any more to priors.

    The residuals are in standard deviations. The rows of a group share the weight of one point.
    """
    from_data, from_priors = np.split(response(slopes), [residuals.size], axis=1)
    unexplained = 1 - leverage_of_groups(leverage(slopes), groups)
    of_priors = from_priors @ from_priors.T
    spread = from_data * residuals / np.sqrt(unexplained[groups])
    # The noise is itself estimated, from as many independent points as there are.
    freedom = max(unexplained[np.unique(groups)].sum() / correlation, _LEAST_FREEDOM)
    widening = correlation * (student_factor(freedom) / THREE_SIGMA) ** 2
    return Covariance(*(widening * each @ each.T + of_priors for each in (from_data, spread)))
