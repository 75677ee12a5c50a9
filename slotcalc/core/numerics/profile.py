"""The profile likelihood of one unknown of a least-squares fit.

Slopes at the best fit can mislead, as where a misfit depends on a square. So the unknown is moved,
and the others are fitted again, until χ² has risen as far as the coverage asks. That is the profile
t function of Bates and Watts, Nonlinear Regression Analysis and Its Applications, chapter 6.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from slotcalc.core.elementwise import FloatArray
from slotcalc.core.numerics import least_squares
from slotcalc.core.numerics.least_squares import Function

# The search stops this near to the wanted rise, and a straight line does the rest.
_NEAR = 0.03
_MOST_STEPS = 12
# A fit that starts far from its answer gets lost. So the first step is at most this part of the
# bound, and each further one is at most so many times longer or shorter.
_LONGEST_FIRST_STEP, _MOST_GROWTH = 0.04, 3.0
# The root of the rise grows as the step on a parabola, and as its square where the slope vanishes.
# Steps are chosen by a power between these two.
_POWERS = 0.5, 3.0
# Far below any step or rise that matters, and far above rounding.
_TINY = 1e-9


class Profile(NamedTuple):
    """How each unknown (a row) moves with each misfit (a column), on each side of the best fit."""

    below: FloatArray
    above: FloatArray


def with_first_held(misfit: Function, start: FloatArray) -> FloatArray:
    """The best fit of the other unknowns."""

    def of_the_others(others: FloatArray) -> FloatArray:
        first = np.full((*others.shape[:-1], 1), start[0])
        return misfit(np.concatenate([first, others], axis=-1))

    return np.append(start[0], least_squares.minimise(of_the_others, start[1:]))


def minimise_within(misfit: Function, start: FloatArray, bound: float) -> FloatArray:
    """With the first unknown at most `bound`, about which the misfit is nearly symmetric."""
    best = least_squares.minimise(misfit, start)
    if best[0] > bound:
        best = least_squares.minimise(misfit, np.append(bound**2 / best[0], start[1:]))
    return best if best[0] <= bound else with_first_held(misfit, np.append(bound, start[1:]))


class _Point(NamedTuple):
    """On the profile: a step of the first unknown, and the root of the rise of χ² there."""

    step: float
    reached: float


def _next_step(points: list[_Point], wanted: float) -> float:
    """By a power law through the last two points, or by bisection if that leaves the bracket."""
    last, power = points[-1], 1.0
    if len(points) > 1:
        before = points[-2]
        power = math.log(last.reached / before.reached) / math.log(last.step / before.step)
    growth = (wanted / last.reached) ** (1 / np.clip(power, *_POWERS))
    step = last.step * float(np.clip(growth, 1 / _MOST_GROWTH, _MOST_GROWTH))
    inner = max((each.step for each in points if each.reached < wanted), default=0.0)
    outer = min((each.step for each in points if each.reached > wanted), default=math.inf)
    return step if inner < step < outer else (inner + outer) / 2


def profile(misfit: Function, best: FloatArray, bound: float, deviations: float) -> Profile:
    """Of the first unknown, which lies within ±`bound`, out to so many standard deviations."""
    slopes, at_best = least_squares.jacobian(misfit, best), misfit(best)
    of_the_others = least_squares.response(slopes[:, 1:])
    tangent = np.append(1.0, -of_the_others @ slopes[:, 0])
    steepness = float(np.linalg.norm(slopes @ tangent))
    first_step = deviations / max(steepness, deviations / (_LONGEST_FIRST_STEP * bound))
    held = np.vstack([np.zeros(at_best.size), of_the_others])

    def on_the_side(sign: int) -> FloatArray:
        room = bound - sign * best[0]
        if room < _TINY:
            return held
        step, along = min(first_step, room), sign * tangent
        points: list[_Point] = []
        while len(points) < _MOST_STEPS:
            moved = with_first_held(misfit, best + step * along)
            along, missed = (moved - best) / step, misfit(moved)
            reached = math.sqrt(max(float(missed @ missed - at_best @ at_best), _TINY))
            if abs(reached / deviations - 1) < _NEAR or (step == room and reached < deviations):
                break
            points.append(_Point(step, reached))
            step = min(_next_step(points, deviations), room)
        change = missed - at_best
        # Where the bound comes first, the secant reaches beyond it, but only as far again.
        secant = (moved - best) / np.clip(reached, deviations / 2, deviations * (1 + _NEAR))
        return np.asarray(
            held + np.outer(secant, change / max(float(np.linalg.norm(change)), _TINY))
        )

    return Profile(on_the_side(-1), on_the_side(1))
