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
_MOST_STEPS = 8
# The root of the rise grows as the step on a parabola, and as its square where the slope vanishes.
# Steps are chosen by a power between these two.
_POWERS = 0.5, 3.0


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
    """With the first unknown at most `bound`."""
    best = least_squares.minimise(misfit, start)
    return best if best[0] <= bound else with_first_held(misfit, np.append(bound, start[1:]))


def profile(misfit: Function, best: FloatArray, bound: float, deviations: float) -> Profile:
    """Of the first unknown, which lies within ±`bound`, out to so many standard deviations."""
    slopes, at_best = least_squares.jacobian(misfit, best), misfit(best)
    of_the_others = least_squares.response(slopes[:, 1:])
    tangent = np.append(1.0, -of_the_others @ slopes[:, 0])
    first_step = deviations / max(float(np.linalg.norm(slopes @ tangent)), 1e-12)
    held = np.vstack([np.zeros(at_best.size), of_the_others])

    def on_the_side(sign: int) -> FloatArray:
        room = bound - sign * best[0]
        if room < 1e-9:
            return held
        step, along, power, before = min(first_step, room), sign * tangent, 1.0, None
        for _ in range(_MOST_STEPS):
            moved = with_first_held(misfit, best + step * along)
            along, missed = (moved - best) / step, misfit(moved)
            reached = math.sqrt(max(float(missed @ missed - at_best @ at_best), 1e-6))
            if abs(reached / deviations - 1) < _NEAR or (step == room and reached < deviations):
                break
            if before:
                power = math.log(reached / before[1]) / math.log(step / before[0])
            before, growth = (
                (step, reached),
                (deviations / reached) ** (1 / np.clip(power, *_POWERS)),
            )
            step = min(step * growth, room)
        change = missed - at_best
        # Where the bound comes first, the secant reaches beyond it, but by no more than as far again.
        secant = (moved - best) / max(reached, deviations / 2)
        return np.asarray(
            held + np.outer(secant, change / max(float(np.linalg.norm(change)), 1e-12))
        )

    return Profile(on_the_side(-1), on_the_side(1))
