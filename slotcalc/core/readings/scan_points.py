"""Which of a scan's points are used, so that neither their order nor a parked carriage matters."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from slotcalc.core.elementwise import BoolArray, FloatArray
from slotcalc.core.readings.observations import Scan

# Points are counted in so many cells of the travel. Over a few wavelengths, that is fine enough to
# keep the extra points that an operator takes around a null.
_CELLS = 200
# So many cells make a stretch. A parked carriage whose position jitters fills only a few stretches.
_STRETCH = 10
# Evenly spaced points fill no cell to more than twice the usual count.
_CROWDED = 2
# A drifting cosine has five parameters, and Student's factor needs three degrees of freedom.
MIN_POSITIONS = 8
# Gaps between stops are over so many times those within them. A skipped reading only doubles a gap.
_BETWEEN_STOPS = 2.1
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


def stops_of(positions: FloatArray) -> NDArray[np.intp]:
    """For rising positions, the number of the stop at which each row was read.

    Rows at one position share a stop. So do rows that only jitter parts, if the whole scan moves
    in steps: its gaps fall into two sizes, the large ones make up most of the travel, and most
    stops have several rows.
    """
    gaps = np.diff(positions, prepend=positions[0])
    # There must be enough large gaps to leave `MIN_POSITIONS` stops.
    falling = np.sort(gaps)[::-1][MIN_POSITIONS - 2 :]
    jitter = falling[1:][falling[:-1] > _BETWEEN_STOPS * falling[1:]].max(initial=0)
    stops = np.cumsum(gaps > jitter)
    if gaps[gaps > jitter].sum() > gaps.sum() / 2 and np.median(np.bincount(stops)) > 1:
        return stops
    return np.cumsum(gaps > 0)


def shares_of(stops: NDArray[np.intp], sound: BoolArray) -> FloatArray:
    """Rows at one stop may share all their error, so together the `sound` ones count as one."""
    return np.asarray(sound / np.maximum(np.bincount(stops, sound), 1)[stops])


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
