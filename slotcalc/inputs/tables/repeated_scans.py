"""Blocks of one file that cover the same positions: passes over one load, or two loads."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from slotcalc.core.checks import InputError
from slotcalc.core.elementwise import FloatArray
from slotcalc.core.notes import Tell, WarningNote
from slotcalc.core.readings.observations import Scan
from slotcalc.core.readings.scan_stops import MIN_POSITIONS
from slotcalc.inputs.values.levels import Level

# As parts of the swing. Backlash of 0.1 mm at X band makes two passes over one load differ by the
# first. No backlash or drift makes them differ by the second.
_ALIKE, _UNLIKE = 0.02, 0.1
# Noise alone makes them differ by 1.4 times its deviation, and this leaves room for chance.
_TIMES_THE_NOISE = 2.5
# The median size of the fourth differences of noise, in its deviations: 0.6745 √70.
_FOURTH_DIFFERENCE = 5.64
_MOST_NAMED = 4


def blocks_agree(
    positions: FloatArray, levels: Sequence[Level], lines: Sequence[int], by_rows: bool, tell: Tell
) -> bool:
    """Anything that stands between two rows, such as a second header, starts a block."""
    starts = np.flatnonzero(np.diff(lines) > 1) + 1
    blocks = [b for b in np.split(np.arange(len(lines)), starts) if b.size >= MIN_POSITIONS]
    ranges = [f"`range='{lines[b[0]]}:{lines[b[-1]]}'`" for b in blocks[:_MOST_NAMED]]
    advice, agree = f"choose one with {'`range`' if by_rows else ' or '.join(ranges)}", True
    for block in blocks[1:]:
        first, later = (
            Scan(positions[rows], np.array([levels[row].linear for row in rows]))
            for rows in (blocks[0], block)
        )
        if (difference := _difference(first, later)) is None:
            continue
        words = f"from line {lines[block[0]]} on"
        if difference > _UNLIKE:
            raise InputError(f"it has another scan {words}, which differs from the first; {advice}")
        words = f"The rows {words} were taken as another pass over the same load"
        if difference > _ALIKE:
            words, agree = f"{words}, but they differ from the first, so there is no verdict", False
        tell(WarningNote(f"{words}. If they are of another load, {advice}."))
    return agree


def _difference(first: Scan, second: Scan) -> float | None:
    """As a part of the swing, or 0 if noise explains it. None if they cover other positions."""
    order = np.argsort(first.positions)
    positions, levels = first.positions[order], first.levels[order]
    shared = (second.positions >= positions[0]) & (second.positions <= positions[-1])
    if 2 * shared.sum() < min(shared.size, positions.size):
        return None
    expected, found = np.interp(second.positions[shared], positions, levels), second.levels[shared]
    # The source's power may have changed between them.
    gain = expected.mean() / found.mean() if found.mean() else 1.0
    difference = float(np.std(gain * found - expected))
    noise = np.median(abs(np.diff(levels, 4))) / _FOURTH_DIFFERENCE
    if difference <= _TIMES_THE_NOISE * noise:
        return 0.0
    return difference / float(max(np.ptp(levels), np.ptp(gain * found)) or 1)
