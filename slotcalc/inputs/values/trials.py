"""The settings of a Monte Carlo run."""

from __future__ import annotations

import math

from slotcalc.core.checks import InputError, finite
from slotcalc.core.elementwise import plain
from slotcalc.inputs.values.numbers import split_number, unreadable

DEFAULT_TRIALS, MIN_TRIALS, MAX_TRIALS = 1_000_000, 100, 10_000_000
DEFAULT_SEED = 1969
DEFAULT_COVERAGE = 0.95


def parse_coverage(text: str) -> float:
    """A fraction from 95%, 95 or 0.95."""
    wanted = "a coverage probability below 100%, such as 95% or 0.95"
    value, unit = split_number(text, wanted)
    coverage = float(f"{value / 100:.15g}") if unit or value > 1 else value
    if unit not in ("", "%") or not 0 < coverage < 1:
        raise unreadable(text, wanted)
    return coverage


def checked_run(trials: int, seed: int, coverage: float) -> tuple[int, int, float]:
    trials, seed, coverage = plain(trials), plain(seed), finite("coverage", coverage)
    if type(trials) is not int or not MIN_TRIALS <= trials <= MAX_TRIALS:
        raise InputError(f"`trials` must be a whole number from {MIN_TRIALS} to {MAX_TRIALS:,}")
    if type(seed) is not int or seed < 0:
        raise InputError("`seed` must be a whole number, 0 or more")
    if not 0 < coverage < 1:
        raise InputError(f"`coverage` must lie between 0 and 1, not {coverage}")
    needed = math.ceil(round(2 / (1 - coverage), 6))
    if trials < needed:
        raise InputError(f"this `coverage` needs `trials` of {needed:,} at the very least")
    return trials, seed, coverage
