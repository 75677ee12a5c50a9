"""Which of a scan's points are used, so that neither their order nor a parked carriage matters."""

from __future__ import annotations

import math

import numpy as np

from slotcalc.core.elementwise import BoolArray, FloatArray
from slotcalc.core.readings.observations import Scan

# Points are counted in so many cells of the travel. Over a few wavelengths, that is fine enough to
# keep the extra points that an operator takes around a null.
_CELLS = 200
# So many cells make a stretch. A parked carriage whose position jitters fills only a few stretches.
_STRETCH = 10
# Evenly spaced points fill no cell to more than twice the usual count.
_CROWDED = 2
_GOLDEN_RATIO = (1 + math.sqrt(5)) / 2


def evenly_sampled(scan: Scan, most: int) -> Scan:
    """At most so many points, by rising position, and nowhere much denser than is usual.

    The result is the same for any order of the rows. An evenly spaced scan loses no point, unless
    it has more than `most`.
    """
    order = np.lexsort((scan.levels, scan.positions))
    kept = order[_uncrowded(scan.positions[order])]
    return thinned(Scan(scan.positions[kept], scan.levels[kept]), most)


def thinned(scan: Scan, most: int) -> Scan:
    """At most so many points, evenly picked, in the order that they have."""
    kept = _picked(scan.positions.size, most)
    return Scan(scan.positions[kept], scan.levels[kept])


def _picked(count: int, most: int) -> BoolArray:
    """A stratified sample: one from each of `most` equal runs.

    The place in the run steps by the golden ratio. A fixed place could pick only one of two passes.
    """
    if count <= most:
        return np.ones(count, bool)
    edges = np.arange(most + 1) * count // most
    places = (0.5 + _GOLDEN_RATIO * np.arange(most)) % 1
    kept = np.zeros(count, bool)
    kept[edges[:-1] + (places * np.diff(edges)).astype(int)] = True
    return kept


def _uncrowded(positions: FloatArray) -> BoolArray:
    """Of rising positions, those left when nowhere has over `_CROWDED` times the usual count."""
    if not positions.size or not 0 < (travel := positions[-1] - positions[0]) < math.inf:
        return np.ones(positions.size, bool)
    cell_of_each = np.round((positions - positions[0]) / travel * _CELLS)
    cells, counts = np.unique(cell_of_each, return_counts=True)
    # Each stretch has one vote, since jitter can occupy more cells than a sparse scan does.
    stretches = cells // _STRETCH
    usual = np.median([np.median(counts[stretches == each]) for each in np.unique(stretches)])
    kept = np.concatenate([_picked(count, int(_CROWDED * usual)) for count in counts.tolist()])
    # Most cells of a sparse scan are empty, so those that jitter fills would still outweigh it.
    by_stretch = np.split(kept, np.flatnonzero(np.diff(cell_of_each // _STRETCH)) + 1)
    most = int(_CROWDED * np.median([each.sum() for each in by_stretch]))
    for each in by_stretch:
        if each.size > _CROWDED * each.sum():
            each[each.copy()] = _picked(int(each.sum()), most)
    return np.concatenate(by_stretch)
