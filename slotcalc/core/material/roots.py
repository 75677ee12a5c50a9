"""Every permittivity that gives a reflection, and where each goes as the reflection moves.

The roots lie about half a wavelength of sample apart. Newton's method finds them from a grid of
starts, and continuation follows one of them across the load's region, so nothing is linearised.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from slotcalc.core.elementwise import ComplexArray, FloatArray, IntArray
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
# A way that needs steps this small a part of it runs into a double root. Its neighbours pass by.
_SHORTEST_STEP = 1e-6
# No material has ε′ under 1. A root there is followed, since it may come back, but not so far
# that the wave would fade by this many nepers in the sample.
_MOST_FADING = 2.0
# A reading near a short is also that of a metal. So a root is left out if its |ε| is so many times
# the highest ε′ that is sought, and one that grows so large has no upper limit.
_FAR_BEYOND = 5


class Trials(NamedTuple):
    """Reflections at the load's plane, each with its own holder. All arrays have one shape."""

    reflection: ComplexArray
    holder: Holder

    def chosen(self, which: IntArray | list[int]) -> Trials:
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
        is_sought = abs(found) < _FAR_BEYOND * highest
    is_root = (move < _CONVERGED) & (w.real >= -(deepest**2)) & is_sought
    return [_once_each(w[is_root[:, at], at], found[is_root[:, at], at]) for at in range(face.size)]


def _once_each(w: ComplexArray, permittivity: ComplexArray) -> ComplexArray:
    order = np.argsort(permittivity.real)
    is_new = np.append(True, _move(w[order][1:], np.diff(w[order])) > 10 * _CONVERGED)
    return np.asarray(permittivity[order][is_new[: order.size]])


def followed(root: complex, start: Trials, edge: Trials, highest: float) -> ComplexArray:
    """The permittivities that one root takes over a region: from `start` out to each point of its
    `edge`, and from there to the next point.

    The second move shows where two roots change places, as they can in a very lossy sample.
    One that goes far beyond `highest` takes an infinite value too.
    """
    count, largest = edge.reflection.size, _FAR_BEYOND * highest
    starts = start.chosen(np.zeros(count, int))
    outward, at_edge = _moved(np.full(count, root), starts, edge, largest)
    arrived = np.flatnonzero(np.isfinite(at_edge))
    nexts = edge.chosen((arrived + 1) % count)
    along, _ = _moved(at_edge[arrived], edge.chosen(arrived), nexts, largest)
    found = np.concatenate([[root], outward, along])
    is_unbounded = ((found.real >= 1) & (abs(found) > largest)).any()
    return np.append(found, np.inf) if is_unbounded else found


def at_each(root: complex, start: Trials, ends: Trials, highest: float) -> ComplexArray:
    """Where one root arrives for each of these trials, or nan if it was given up on the way."""
    count = ends.reflection.size
    starts = start.chosen(np.zeros(count, int))
    return _moved(np.full(count, root), starts, ends, _FAR_BEYOND * highest)[1]


def _part_way(starts: Trials, ends: Trials, share: FloatArray) -> Trials:
    """The way is straight in size and phase, so it stays within a sector or an ellipse."""
    first, last = abs(starts.reflection), abs(ends.reflection)
    phase = np.angle(np.where(first > 0, starts.reflection, ends.reflection))
    turn = np.angle(ends.reflection * np.exp(-1j * phase))
    pairs = zip(starts.holder.lengths, ends.holder.lengths, strict=True)
    return Trials(
        (first + share * (last - first)) * np.exp(1j * (phase + share * turn)),
        starts.holder.with_lengths(near + share * (far - near) for near, far in pairs),
    )


def _moved(
    roots: ComplexArray, starts: Trials, ends: Trials, largest: float
) -> tuple[ComplexArray, ComplexArray]:
    """Every permittivity on the way, and each root at its end, or nan if it was given up."""
    w, at_ends, passed = starts.holder.w_of(roots), np.full(roots.shape, np.nan, complex), [roots]
    done, stride = np.zeros(roots.shape), np.ones(roots.shape)
    while (going := np.flatnonzero(done < 1)).size:
        share = np.minimum(done[going] + stride[going], 1)
        reflection, holder = _part_way(starts.chosen(going), ends.chosen(going), share)
        tried = before = w[going]
        with np.errstate(all="ignore"):
            for _ in range(_FOLLOWING_STEPS):
                tried = tried + (step := holder.newton_step(tried, reflection))
            is_near = _move(before, tried - before) < _LONGEST_MOVE
            is_good = is_near & (_move(tried, step) < _CONVERGED)
        w[going] = np.where(is_good, tried, before)
        found = holder.permittivity_of(w[going])
        passed.append(found[is_good])
        has_faded = (found.real < 1) & (np.sqrt(w[going]).real > _MOST_FADING)
        has_left = has_faded | (abs(found) > largest)
        at_ends[going] = np.where(is_good & (share == 1) & ~has_left, found, np.nan)
        is_given_up = has_left | (stride[going] < _SHORTEST_STEP)
        done[going] = np.where(is_given_up, 1, np.where(is_good, share, done[going]))
        stride[going] *= np.where(is_good, 2, 0.25)
    return np.concatenate(passed), at_ends
