"""The paper's two practical questions, asked backwards."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from slotcalc.core.budget import TermName
from slotcalc.core.conversions import return_loss_from_rho
from slotcalc.core.elementwise import FloatArray
from slotcalc.core.instrument import Instrument
from slotcalc.core.limits.models import error_bounds, error_limit
from slotcalc.core.model.slot_limits import MOST_REFLECTED
from slotcalc.core.numerics.search import solve
from slotcalc.core.records import record
from slotcalc.core.results.error import ErrorLimit, Model

_LOADS = np.concatenate([np.geomspace(1e-9, 0.05, 16), np.linspace(0.1, 1, 16)])
# Corrected limits have a narrow peak, which only so fine a search is sure to find.
_CORRECTED_LOADS = np.append(_LOADS[_LOADS < 0.1], np.linspace(0.1, 1, 901))
# How closely a target is met, and how far inside it the search aims to allow for that.
_PRECISION = {"paper": (2e-15, 0.0), "exact": (1e-8, 2e-8), "corrected": (1e-8, 2e-8)}


@record
class Solution:
    """`answer` is a |ρ|, or None if nothing meets the target.

    `there` is the error at the answer, or else at the nearest miss. For a load, `up_to` is where
    the target is next missed, or 1.
    """

    answer: float | None
    there: ErrorLimit[float]
    up_to: float | None = None

    @property
    def obstacle(self) -> TermName | None:
        largest = max(self.there.budget, key=lambda term: term.value)
        return largest.term if self.answer is None else None


def _crossing(
    model: Model, excess: Callable[[FloatArray], FloatArray], meets: float, misses: float
) -> float:
    """Where the relative `excess` over a target is 0, between a value that meets it and one not."""
    tolerance, margin = _PRECISION[model]
    sign = 1 if meets < misses else -1
    low, high = np.sort([[meets], [misses]], axis=0)
    root = solve(lambda x, _: sign * (excess(x) + margin), low, high, (low + high) / 2, tolerance)
    return float(root[0])


def smallest_load(
    model: Model, instrument: Instrument, rho_g: float, relative_error: float
) -> Solution:
    return smallest_load_of(
        model,
        lambda loads: error_bounds(model, instrument, loads, rho_g).max_error,
        lambda load: error_limit(model, instrument, load, rho_g),
        relative_error,
    )


def smallest_load_of(
    model: Model,
    max_error: Callable[[FloatArray], FloatArray],
    limit: Callable[[float], ErrorLimit[float]],
    relative_error: float,
) -> Solution:
    """For any model that gives the errors of many loads, and the whole answer for one."""

    def excess(load: FloatArray) -> FloatArray:
        return np.asarray(max_error(load) / (relative_error * load) - 1)

    loads = _CORRECTED_LOADS if model == "corrected" else _LOADS
    over = excess(loads)
    # The relative error need not fall all the way, so a narrow dip is looked for closely.
    for _ in range(3):
        if (over <= 0).any():
            break
        best = int(over.argmin())
        closer = np.linspace(loads[max(best - 1, 0)], loads[min(best + 1, loads.size - 1)], 17)
        loads, order = np.unique(np.append(loads, closer), return_index=True)
        over = np.append(over, excess(closer))[order]
    if not (over <= 0).any():
        return Solution(None, limit(float(loads[over.argmin()])))
    first = int((over <= 0).argmax())
    least = _crossing(model, excess, loads[first], loads[first - 1]) if first else 0.0
    again = first + int((over[first:] > 0).argmax())
    most = _crossing(model, excess, loads[again - 1], loads[again]) if again > first else 1.0
    return Solution(least, limit(least), most)


def worst_source(model: Model, instrument: Instrument, rho_l: float, max_error: float) -> Solution:
    def excess(source: FloatArray) -> FloatArray:
        return np.asarray(
            error_bounds(model, instrument, np.asarray(rho_l), source).max_error / max_error - 1
        )

    matched, unmatched = excess(np.array([0.0, MOST_REFLECTED]))
    if matched > 1e-12:
        return Solution(None, error_limit(model, instrument, rho_l, 0.0))
    worst = MOST_REFLECTED if unmatched <= 0 else _crossing(model, excess, 0.0, MOST_REFLECTED)
    return Solution(worst, error_limit(model, instrument, rho_l, worst))


def pad_db(rho_g: float, wanted: float) -> float:
    """The matched attenuator that brings `rho_g` down to `wanted`. The echo crosses it twice.

    >>> round(pad_db(0.2, 0.02), 9)
    10.0
    """
    if rho_g <= wanted:
        return 0.0
    return float(return_loss_from_rho(wanted / rho_g) / 2)
