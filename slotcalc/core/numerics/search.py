"""Deterministic searches that work on many problems at once."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from slotcalc.core.elementwise import FloatArray, IntArray

_ROUNDS = 22
_SHRINK = 0.6
_OFFSETS = np.array([0.0, -1.0, 1.0])


class Axis(NamedTuple):
    """One unknown: the values to try first, the first step away from them, and its bounds."""

    trials: FloatArray
    step: float
    low: float = -np.inf
    high: float = np.inf


def _best_of(
    score: Callable[..., FloatArray], choices: Sequence[FloatArray]
) -> tuple[list[FloatArray], FloatArray]:
    """Score every combination of the unknowns' choices, which lie along each one's first axis."""
    count = len(choices)
    crossed = [
        np.expand_dims(values, tuple(other for other in range(count) if other != own))
        for own, values in enumerate(choices)
    ]
    scores = score(*crossed)
    flat = scores.reshape(math.prod(scores.shape[:count]), *scores.shape[count:])
    picks = np.unravel_index(flat.argmax(axis=0), scores.shape[:count])
    best = [
        np.take_along_axis(values, pick[None], axis=0)[0]
        for values, pick in zip(choices, picks, strict=True)
    ]
    return best, flat.max(axis=0)


def maximise(
    score: Callable[..., FloatArray], axes: Sequence[Axis]
) -> tuple[list[FloatArray], FloatArray]:
    """Each problem's best point and score: the best of the trials, refined on a shrinking grid.

    Trials broadcast to (choices, starts, problems), and each start is refined on its own.
    `score` takes one array an unknown, with the problems along the last axis.
    """
    point, value = _best_of(score, [np.asarray(axis.trials, float) for axis in axes])
    for done in range(_ROUNDS):
        offsets = _OFFSETS[:, None, None] * _SHRINK**done
        around = [
            np.minimum(np.maximum(centre + offsets * axis.step, axis.low), axis.high)
            for centre, axis in zip(point, axes, strict=True)
        ]
        point, value = _best_of(score, around)
    start, problem = value.argmax(axis=0), np.arange(value.shape[1])
    return [centre[start, problem] for centre in point], value[start, problem]


def solve(
    rising: Callable[[FloatArray, IntArray], FloatArray],
    low: FloatArray,
    high: FloatArray,
    guess: FloatArray,
    tolerance: float,
) -> FloatArray:
    """Where each rising function crosses 0, or the end of [low, high] that comes nearest.

    `rising(x, which)` evaluates the problems numbered `which`. Secant steps do the work, and
    bisection keeps them inside the bracket.
    """
    which = np.arange(low.size)
    at_low, at_high, value = np.split(
        rising(np.concatenate([low, high, guess]), np.tile(which, 3)), 3
    )
    root = np.where(at_low >= -tolerance, low, high)
    busy = (at_low < -tolerance) & (at_high > tolerance)
    x, last, last_value = (
        guess,
        np.where(value > 0, low, high),
        np.where(value > 0, at_low, at_high),
    )
    for done in range(100):
        low, high = np.where(value < 0, x, low), np.where(value < 0, high, x)
        root[which[busy]] = x[busy]
        busy &= (abs(value) > tolerance) & (high - low > 1e-14)
        if not busy.any():
            break
        with np.errstate(all="ignore"):
            secant = x - value * (x - last) / (value - last_value)
        usable = (low < secant) & (secant < high) & (done < 6 or done % 2 == 1)
        following = np.where(usable, secant, (low + high) / 2)
        which, low, high = which[busy], low[busy], high[busy]
        last, last_value, x = x[busy], value[busy], following[busy]
        value, busy = rising(x, which), busy[busy]
    return root
