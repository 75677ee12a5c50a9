"""Deterministic searches that work on many problems at once."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from slotcalc.core.elementwise import FloatArray, IntArray

_SHRINK = 0.6
_OFFSETS = np.array([0.0, -1.0, 1.0])[:, None, None]


class Effort(NamedTuple):
    """How many times the grid shrinks, and for how many of those every start is followed."""

    rounds: int
    with_every_start: int


# The last step is 2e-5 of the first, which is how far a score at a sharp peak may fall short.
FINE = Effort(rounds=22, with_every_start=22)
# The last step is 0.05 % of the first. After five rounds it is 8 %, which leaves a smooth score
# within 0.1 % of its peak. A start that is behind by then can gain no more than that.
COARSE = Effort(rounds=16, with_every_start=5)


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
        values.reshape((1,) * own + (len(values),) + (1,) * (count - 1 - own) + values.shape[1:])
        for own, values in enumerate(choices)
    ]
    scores = score(*crossed)
    flat = scores.reshape(math.prod(scores.shape[:count]), *scores.shape[count:])
    picks = np.unravel_index(flat.argmax(axis=0), scores.shape[:count])
    starts, problems = np.arange(flat.shape[1])[:, None], np.arange(flat.shape[2])
    best = [
        values[pick, starts % values.shape[1], problems % values.shape[2]]
        for values, pick in zip(choices, picks, strict=True)
    ]
    return best, flat.max(axis=0)


def _best_start(point: list[FloatArray], value: FloatArray) -> tuple[list[FloatArray], FloatArray]:
    start, problem = value.argmax(axis=0), np.arange(value.shape[1])
    return [centre[start, problem] for centre in point], value[start, problem]


def maximise(
    score: Callable[..., FloatArray], axes: Sequence[Axis], effort: Effort = FINE
) -> tuple[list[FloatArray], FloatArray]:
    """Each problem's best point and score: the best of the trials, refined on a shrinking grid.

    Trials broadcast to (choices, starts, problems), and each start is refined on its own.
    `score` takes one array an unknown, with the problems along the last axis.
    """
    point, value = _best_of(score, [np.asarray(axis.trials, float) for axis in axes])
    for done in range(effort.rounds):
        if done == effort.with_every_start:
            point = _best_start(point, value)[0]
        offsets = _OFFSETS * _SHRINK**done
        around = [
            np.minimum(np.maximum(centre + offsets * axis.step, axis.low), axis.high)
            for centre, axis in zip(point, axes, strict=True)
        ]
        point, value = _best_of(score, around)
    return _best_start(point, value)


def in_chunks(count: int, size: int) -> list[slice]:
    """Problems to search at once: enough to hide numpy's overhead, few enough for the cache."""
    return [slice(at, at + size) for at in range(0, max(count, 1), size)]


def _first_values(
    rising: Callable[[FloatArray, IntArray], FloatArray],
    low: FloatArray,
    high: FloatArray,
    guess: FloatArray,
    tolerance: float,
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """At the two ends and at the guess.

    Where the root lies toward the nearer end, only the sign at the other end matters. The guess's
    value then stands for it.
    """
    which, is_low = np.arange(low.size), guess - low < high - guess
    near, far = np.where(is_low, low, high), np.where(is_low, high, low)
    at_near, value = np.split(rising(np.concatenate([near, guess]), np.tile(which, 2)), 2)
    at_far, outward = value.copy(), np.where(is_low, 1, -1)
    if (needed := which[outward * value <= tolerance]).size:
        at_far[needed] = rising(far[needed], needed)
    return np.where(is_low, at_near, at_far), np.where(is_low, at_far, at_near), value


def solve(
    rising: Callable[[FloatArray, IntArray], FloatArray],
    low: FloatArray,
    high: FloatArray,
    guess: FloatArray,
    tolerance: float,
    untested: float = 0.0,
) -> FloatArray:
    """Where each rising function crosses 0, or the end of [low, high] that comes nearest.

    `rising(x, which)` evaluates the problems numbered `which`. Secant steps do the work, and
    bisection keeps them inside the bracket. A secant step is the last, and is not tested, if it is
    under the part `untested` of the way from the nearer of the two ends.
    """
    which = np.arange(low.size)
    at_low, at_high, value = _first_values(rising, low, high, guess, tolerance)
    root = np.where(at_low >= -tolerance, low, high)
    busy = (at_low < -tolerance) & (at_high > tolerance)
    x, last, last_value = (
        guess,
        np.where(value > 0, low, high),
        np.where(value > 0, at_low, at_high),
    )
    first_low, first_high = low, high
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
        way = np.minimum(x - first_low[which], first_high[which] - x)
        is_last = busy & usable & (abs(following - x) < untested * way)
        root[which[is_last]] = following[is_last]
        if not (busy := busy & ~is_last).any():
            break
        which, low, high = which[busy], low[busy], high[busy]
        last, last_value, x = x[busy], value[busy], following[busy]
        value, busy = rising(x, which), busy[busy]
    return root
