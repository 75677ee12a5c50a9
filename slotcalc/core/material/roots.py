"""Every permittivity that gives a reflection, and where each goes as the reflection moves.

The roots lie about half a wavelength of sample apart. Newton's method finds them from a grid of
starts, and continuation follows one of them across the load's region, so nothing is linearised.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from slotcalc.core.elementwise import BoolArray, ComplexArray, FloatArray
from slotcalc.core.material.holder import Holder

# The starts, as parts of γL. Four lie between neighbouring roots, each at several losses.
_START_SPACING, _START_LOSSES = math.pi / 4, (0.05, 0.8, 2.5)
# A start needs about eight steps, and twice as many beside a double root.
_SEARCH_STEPS = 30
# In radians of γL. A longer move could land on the next root.
_LONGEST_MOVE = 0.4
# In radians of γL: a step this short has converged, and roots ten times closer are the same.
_CONVERGED = 1e-7
# From so near a start, Newton's method doubles its digits this often.
_FOLLOWING_STEPS = 4
# A path that passes through a double root is let through once its steps are this small a part.
_SHORTEST_STEP = 1e-6
# No material has ε′ under 1, so a root is not followed far below that.
_LOWEST_FOLLOWED = 0.5


class Trials(NamedTuple):
    """Reflections at the load's plane, each with its own holder. All arrays have one shape."""

    reflection: ComplexArray
    holder: Holder

    def chosen(self, which: BoolArray | list[int] | int) -> Trials:
        lengths = (np.asarray(each)[which] for each in self.holder.lengths)
        return Trials(np.asarray(self.reflection[which]), self.holder.with_lengths(lengths))


def _move(w: ComplexArray, step: ComplexArray) -> FloatArray:
    """About how far a step of w moves γL."""
    return np.asarray(abs(step) / (1 + 2 * np.sqrt(abs(w))))


def roots_of(trials: Trials, highest: float) -> list[ComplexArray]:
    """For each trial, its permittivities in rising order of ε′, to a little beyond `highest`."""
    holder = trials.holder
    deepest = math.sqrt(abs(holder.w_of(highest)).max()) + math.pi
    turns = np.arange(0, deepest + _START_SPACING, _START_SPACING)
    grid = (np.array(_START_LOSSES)[:, None] + 1j * turns).reshape(-1, 1)
    with np.errstate(all="ignore"):
        # A sample so lossy that the short is hidden has the impedance of its own face.
        face = trials.reflection * holder.to_the_face()
        endless = 1j * holder.phase_constant * holder.length * (1 - face) / (1 + face)
        w = np.vstack([np.broadcast_to(grid, (grid.size, face.size)), endless]) ** 2
        for _ in range(_SEARCH_STEPS):
            step = holder.newton_step(w, trials.reflection)
            move = _move(w, step)
            w = w + step * np.minimum(1, 2 * _LONGEST_MOVE / move)
        found = holder.permittivity_of(w)
    is_root = (move < _CONVERGED) & (w.real >= -(deepest**2))
    return [_once_each(w[is_root[:, at], at], found[is_root[:, at], at]) for at in range(face.size)]


def _once_each(w: ComplexArray, permittivity: ComplexArray) -> ComplexArray:
    order = np.argsort(permittivity.real)
    is_new = np.append(True, _move(w[order][1:], np.diff(w[order])) > 10 * _CONVERGED)
    return np.asarray(permittivity[order][is_new[: order.size]])


def followed(root: complex, start: Trials, ends: Trials) -> ComplexArray:
    """The permittivities that one root passes through, on the way from `start` to each of `ends`.

    The way is straight in size and phase, so it stays within a sector or an ellipse.
    """
    first, last = abs(start.reflection), abs(ends.reflection)
    phase, turn = np.angle(start.reflection), np.angle(ends.reflection * start.reflection.conj())
    turn = np.where(first > 0, turn, np.angle(ends.reflection))

    def part_way(share: FloatArray, which: BoolArray) -> Trials:
        size = first + share * (last[which] - first)
        pairs = zip(start.holder.lengths, ends.chosen(which).holder.lengths, strict=True)
        lengths = (near + share * (far - near) for near, far in pairs)
        reflection = size * np.exp(1j * (phase + share * turn[which]))
        return Trials(reflection, start.holder.with_lengths(lengths))

    w = np.full(last.shape, start.holder.w_of(root))
    done, stride, passed = np.zeros(last.shape), np.ones(last.shape), [np.array([root])]
    while (going := done < 1).any():
        share = np.minimum(done[going] + stride[going], 1)
        reflection, holder = part_way(share, going)
        tried = before = w[going]
        with np.errstate(all="ignore"):
            for _ in range(_FOLLOWING_STEPS):
                tried = tried + (step := holder.newton_step(tried, reflection))
            is_good = (_move(tried, step) < _CONVERGED) & (
                _move(before, tried - before) < _LONGEST_MOVE
            )
        is_taken = is_good | (stride[going] < _SHORTEST_STEP)
        found = holder.permittivity_of(np.where(is_good, tried, before))
        passed.append(found[is_good])
        w[going] = np.where(is_taken & np.isfinite(tried), tried, before)
        has_left = is_taken & (found.real < _LOWEST_FOLLOWED)
        done[going] = np.where(has_left, 1, np.where(is_taken, share, done[going]))
        stride[going] *= np.where(is_taken, 2, 0.25)
    return np.concatenate(passed)
