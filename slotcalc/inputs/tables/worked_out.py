"""Whether a column beside a scan's levels was worked out from them, and so is no other scan."""

from __future__ import annotations

import re

import numpy as np

from slotcalc.core.elementwise import FloatArray
from slotcalc.inputs.tables.unit_words import decibels_in

# Only rounding keeps the correlation of a rescaled column from 1. An offset takes a null past zero
# by less than this part of the swing.
_IN_STEP, _PAST_AN_OFFSET = 0.999, 0.1
# A wave of the same period correlates at least this well with the levels or with their slope.
_OF_ONE_PERIOD = 0.5
# A probe pulls the source's power by less than this part as it moves.
_DEEPER_THAN_A_MONITOR = 0.15
_RESIDUAL = re.compile(r"\b(resid|diff|deviation|error|delta)|Δ", re.IGNORECASE)
_EXTREME = re.compile(r"(min|max|мин|макс)(imum)?(?![^\W\d_])", re.IGNORECASE)


def has_two_signs(column: FloatArray) -> bool:
    """As no detector's linear output has."""
    known = column[~np.isnan(column)]
    return bool(known.size and min(-known.min(), known.max()) > _PAST_AN_OFFSET * np.ptp(known))


def _correlation(one: FloatArray, other: FloatArray) -> float:
    with np.errstate(all="ignore"):
        return float(np.nan_to_num(abs(np.corrcoef(one, other)[0, 1])))


def is_worked_out(heading: str, columns: FloatArray, depth: float, is_named_a_level: bool) -> bool:
    """Of the first of two columns, where the second has the levels, whose wave has this `depth`.

    It may be the levels less their mean or a named extreme, or stretched to 1 or to 100. It may be
    their slope, or what a fit left of them. Another offset may be the detector's zero, which
    changes the answer.
    """
    column, levels = columns
    # A column in dB that follows the levels shows that they are in dB too.
    if column.size < 4 or not np.ptp(column) or decibels_in(heading):
        return False
    with_levels = _correlation(column, levels)
    if with_levels > _IN_STEP and 0 in (column.min(), column.max()) and _EXTREME.search(heading):
        return True
    # Levels that hardly move may be a monitor's, and the other column may be the probe's.
    is_a_wave = depth > _DEEPER_THAN_A_MONITOR
    if is_a_wave and has_two_signs(column) and _RESIDUAL.search(heading):
        return True
    if is_named_a_level:
        return False
    if not has_two_signs(column):
        return bool(with_levels > _IN_STEP and column.min() == 0 and column.max() in (1, 100))
    steps = np.diff(levels)
    slopes = steps[1:], steps[:-1], steps[1:] + steps[:-1]
    best = max(with_levels, *(_correlation(column[1:-1], each) for each in slopes))
    is_left_over = is_a_wave and best < _OF_ONE_PERIOD
    return bool(best > _IN_STEP or is_left_over)
