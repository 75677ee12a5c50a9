"""Which of a scan's rows were read at one stop of the carriage, and so count as one point.

A logger may take many rows at each stop, at positions that jitter. Taken singly, they would show
a pattern that is flat around each stop, and so a null that is shallower than it is.
"""

from __future__ import annotations

import math

import numpy as np

from slotcalc.core.elementwise import BoolArray, FloatArray, IntArray

Stops = IntArray

# A drifting cosine has five parameters, and Student's factor needs three degrees of freedom.
MIN_POSITIONS = 8
# Gaps between stops are over so many times those within them. A skipped reading only doubles a gap.
_BETWEEN_STOPS = 2.1
# The positions' density is counted in so many bins. Steps are sought down to ten bins long.
_BINS, _MOST_STEPS = 2000, 200
# Fewer steps than this cannot be told from a hand that slows at each end and in the middle.
_FEWEST_STEPS = 3
# The transform is padded to so many travels, so that it samples each of its peaks four times.
_PADDING = 4
# What the limits of 99.7 % leave out.
_FALSE_ALARM = 0.003
# The mean resultant length of steps that jitter by 0.3 of their length. A weaker beat is only an
# uneven speed.
_WEAKEST_BEAT = math.exp(-2 * (math.pi * 0.3) ** 2)
# In steps. A kernel this wide joins a stop's stray rows to it, and still parts two stops.
_KERNEL = 0.25
# Under jitter, rows half a stop apart differ in level as much as neighbours do. If the probe moves,
# they differ twice as much or more. This lies between.
_FOLLOWS = 1.5
# A stop's outer positions have fewer rows, and so more noise. Under this part of the level's change
# over the scan, a difference may be that. Points over a fifth of the pattern differ by more.
_SLIGHT = 0.05
# The level strays within a stop by under this part of what it does over the scan. If it strays
# more, the probe has moved, or the wave is too faint for the stops to flatten it.
_STEADY = 0.5


def stops_of(positions: FloatArray, levels: FloatArray) -> Stops:
    """For rising positions, the number of the stop at which each row was read.

    Rows at one position share a stop. So do rows that only jitter parts, if the whole scan moves
    in steps, so that most stops have several rows.
    """
    gaps = np.diff(positions, prepend=positions[0])
    exact: Stops = np.cumsum(gaps > 0)
    if exact[-1] < MIN_POSITIONS:
        return exact
    in_steps = [
        stops
        for stops in (_parted_by_gaps(gaps), _parted_by_density(positions, levels))
        if stops is not None and np.median(np.bincount(stops)) > 1
    ]
    return min([exact, *in_steps], key=lambda stops: int(stops[-1]))


def shares_of(stops: Stops, sound: BoolArray) -> FloatArray:
    """Rows at one stop may share all their error, so together the `sound` ones count as one."""
    return np.asarray(sound / np.maximum(np.bincount(stops, sound), 1)[stops])


def _parted_by_gaps(gaps: FloatArray) -> Stops | None:
    """For slight jitter: the gaps fall into two sizes, and the large ones make up most travel."""
    # There must be enough large gaps to leave `MIN_POSITIONS` stops.
    falling = np.sort(gaps)[::-1][MIN_POSITIONS - 2 :]
    jitter = falling[1:][falling[:-1] > _BETWEEN_STOPS * falling[1:]].max(initial=0)
    return np.cumsum(gaps > jitter) if gaps[gaps > jitter].sum() > gaps.sum() / 2 else None


def _parted_by_density(positions: FloatArray, levels: FloatArray) -> Stops | None:
    """For jitter that closes the gaps: the positions' density still beats once for each step.

    Rayleigh's test finds the beat, and the valleys of a kernel density estimate part the stops.
    """
    bins = np.round((positions - positions[0]) / np.ptp(positions) * _BINS).astype(int)
    spectrum = np.fft.rfft(np.bincount(bins), _PADDING * _BINS)
    steps = np.arange(spectrum.size) / _PADDING
    # A scale that reads coarsely has a beat of its own, with one position to a step.
    most = min(np.unique(positions).size / 2, _MOST_STEPS)
    strength = abs(spectrum) / positions.size * ((steps >= _FEWEST_STEPS) & (steps <= most))
    beat = strength.argmax()
    chance = most * math.exp(-positions.size * strength[beat] ** 2)
    if chance > _FALSE_ALARM or strength[beat] < _WEAKEST_BEAT:
        return None
    density = np.fft.irfft(spectrum * np.exp(-2 * (np.pi * _KERNEL * steps / steps[beat]) ** 2))
    is_valley = (density < np.roll(density, 1)) & (density <= np.roll(density, -1))
    stops = np.unique(np.cumsum(is_valley)[bins], return_inverse=True)[1]
    return stops if _holds_still(positions, levels, stops) else None


def _holds_still(positions: FloatArray, levels: FloatArray, stops: Stops) -> bool:
    """Whether the level changes between these stops, and does not follow the position within them.

    Where an operator takes extra points, it does follow. Medians keep spikes from deciding.
    """
    _, first, counts = np.unique(positions, return_index=True, return_counts=True)
    at_each_position = levels[np.lexsort((levels, positions))][first + counts // 2]
    by_stop = np.split(at_each_position, np.flatnonzero(np.diff(stops[first])) + 1)
    by_stop = [each for each in by_stop if each.size > 1]
    halves = [(each[: each.size // 2], each[-(each.size // 2) :]) for each in by_stop]
    near = _typical([np.diff(each) for each in by_stop])
    far = _typical([early - late for early, late in halves])
    within = _typical([each - np.median(each) for each in by_stop])
    overall = _typical([at_each_position - np.median(at_each_position)])
    follows = far > max(_FOLLOWS * near, _SLIGHT * overall)
    return not follows and within < _STEADY * overall


def _typical(differences: list[FloatArray]) -> float:
    return float(np.median(abs(np.concatenate(differences))))
