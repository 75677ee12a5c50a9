"""How well a calibrated line will measure, and what limits it most."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from slotcalc.core.calibration.correct_scan import foretold
from slotcalc.core.calibration.corrected import statistical_sizes
from slotcalc.core.calibration.estimate import Estimate
from slotcalc.core.calibration.fitted_line import FittedLine
from slotcalc.core.calibration.line_model import COUPLING, EXPONENTS, places
from slotcalc.core.calibration.margins import Margins
from slotcalc.core.results.calibration import Cause, Forecast

# A good load and a middling one, each at three phases around the chart.
_SIZES, _TURNS = (0.1, 0.5), np.exp(2j * np.pi * np.arange(3) / 3)
# Limits of |ρ| that reach further than this from the value say next to nothing: for a load of
# 0.5, the VSWR could be anything from 1.9 to 5.7.
USELESS_REACH = 0.2

_CAUSES: dict[Cause, list[int]] = {
    "slot_end": places("end_real", "end_imag"),
    "detector": places("zero", "conductance", *EXPONENTS),
    "source": places("source_real", "source_imag", "susceptance"),
    "loss": places("loss", "lead_loss"),
    "position": places("stretch", "plane", *COUPLING),
}


def is_useless(estimate: Estimate, fitted: FittedLine) -> bool:
    """Judged without a known slot end, whose limit would widen a plain reading as much."""
    size = statistical_sizes(estimate, fitted)["calibration"]
    return max(size.high - size.value, size.value - size.low) > USELESS_REACH


def forecast(fitted: FittedLine, margins: Margins) -> tuple[tuple[Forecast, ...], Cause, bool]:
    """For a scan like a standard's: the limits, their largest cause, and whether they serve."""
    by_size = [[foretold(fitted, size * turn) for turn in _TURNS] for size in _SIZES]
    reaches = (max(_reach(each, fitted, margins) for each in row) for row in by_size)
    serves = not any(is_useless(each, fitted) for each in by_size[-1])
    return tuple(map(Forecast, _SIZES, reaches)), _largest_cause(by_size[-1], fitted), serves


def _reach(estimate: Estimate, fitted: FittedLine, margins: Margins) -> float:
    size = statistical_sizes(estimate, fitted)["repeatability"]
    size = [size, *(span for _, span in margins.around(size))][-1]
    return max(size.high - size.value, size.value - size.low)


def _largest_cause(estimates: Sequence[Estimate], fitted: FittedLine) -> Cause:
    """What would narrow the limits of |ρ| most, if it were known."""
    if not fitted.slot_end_is_known:
        return "slot_end"
    gains = dict.fromkeys(_CAUSES, 0.0)
    for each in estimates:
        outward = np.array([each.load.real, each.load.imag])
        readings, line, second_order, offsets = (outward @ each.slopes(s) for s in each.larger)
        for cause, known in _CAUSES.items():
            gains[cause] += np.square(line - fitted.once_known(line, known)).sum()
        gains["detector"] += np.square(readings).sum()
        gains["source"] += np.square(second_order).sum()
        gains["position"] += np.square(offsets).sum()
    return max(gains, key=gains.__getitem__)
