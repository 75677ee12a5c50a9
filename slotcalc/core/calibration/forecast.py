"""How well a calibrated line will measure, and what limits it most."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from slotcalc.core.budget import TermName
from slotcalc.core.calibration.bench_noise import noise_of_a_scan, upper_noise
from slotcalc.core.calibration.corrected import size_up_to, statistical_sizes, terms_of
from slotcalc.core.calibration.drive import with_each_source
from slotcalc.core.calibration.estimate import Estimate
from slotcalc.core.calibration.fitted_line import FittedLine
from slotcalc.core.calibration.foretold_scan import (
    foretold,
    has_few_points,
    loads_between_the_points,
    steps_on,
)
from slotcalc.core.calibration.line_model import COUPLING, EXPONENTS, places
from slotcalc.core.calibration.margins import Margins
from slotcalc.core.calibration.weights import ForetoldNoise
from slotcalc.core.conversions import Range
from slotcalc.core.results.calibration import Cause, Forecast

# A good load and a middling one. Three phases around the chart show what limits the latter.
_SIZES, _TURNS = (0.1, 0.5), np.exp(2j * np.pi * np.arange(3) / 3)
# Limits of |ρ| that reach further than this from the value say next to nothing: for a load of
# 0.5, the VSWR could be anything from 2.1 to 4.7.
USELESS_REACH = 0.15
# In steps. With few points, a peak of the limits has lost about a tenth this far from its top.
_BESIDE = 1 / 14

_CAUSES: dict[Cause, list[int]] = {
    "slot_end": places("end_real", "end_imag"),
    "detector": places("zero", "conductance", *EXPONENTS),
    "source": places("source_real", "source_imag", "susceptance"),
    "loss": places("loss", "lead_loss"),
    "position": places("stretch", "plane", *COUPLING),
}


class Foretold(NamedTuple):
    """`steps` has the range of |ρ|, as one term after another is admitted."""

    load: complex
    before_the_end: Range[float]
    steps: list[tuple[TermName, Range[float]]]

    @property
    def size(self) -> Range[float]:
        return self.steps[-1][1]

    def reach(self) -> float:
        """How far the limits lie from the value, on their wider side."""
        return _reach_of(self.size)

    def terms(self) -> dict[TermName, float]:
        return terms_of(self.steps, _reach_of)


def _reach_of(size: Range[float]) -> float:
    return max(size.high - size.value, size.value - size.low)


def _before_the_end(estimate: Estimate, fitted: FittedLine) -> Range[float]:
    """Without a known slot end, whose limit would widen a plain reading as much."""
    return size_up_to("calibration", estimate, fitted)


def is_useless(estimate: Estimate, fitted: FittedLine) -> bool:
    return _reach_of(_before_the_end(estimate, fitted)) > USELESS_REACH


def rules_out(estimate: Estimate, fitted: FittedLine, plain_rho: float) -> bool:
    """Even a poor correction is of use where it shows that the plain reading is wrong."""
    size = _before_the_end(estimate, fitted)
    return not size.low <= plain_rho <= size.high


def forecast(fitted: FittedLine, margins: Margins) -> tuple[tuple[Forecast, ...], Cause, bool]:
    """For a scan like a standard's: the limits, their largest cause, and whether they serve."""
    widest = (max(map(Foretold.reach, at_the_worst_phases(s, fitted, margins))) for s in _SIZES)
    # A calibration that does not serve corrects no load, so it is judged by its quietest scans.
    quiet = ForetoldNoise(upper_noise(fitted), shown=np.zeros_like(fitted.noise))
    likely = with_each_source(fitted)[0]
    middling = [foretold(likely, _SIZES[-1] * turn, quiet) for turn in _TURNS]
    serves = not any(is_useless(each, fitted) for each in middling)
    return tuple(map(Forecast, _SIZES, widest)), _largest_cause(middling, fitted), serves


def at_the_worst_phases(size: float, fitted: FittedLine, margins: Margins) -> list[Foretold]:
    """For each source that the forecast allows for."""
    lines = with_each_source(fitted)
    return [each for line in lines for each in _all_round(size, line, margins)]


def _all_round(size: float, fitted: FittedLine, margins: Margins) -> list[Foretold]:
    """The limits also depend on where the minima fall among the points.

    They are mostly widest with the minima between two points, since no point then shows their
    depth. But if the standards did not show the detector's zero, a point on a minimum is worse.
    With few points, each such place has a sharp peak of its own, so all of them are tried.
    """
    noise = ForetoldNoise(noise_of_a_scan(fitted), shown=fitted.noise)

    def tried(load: complex) -> Foretold:
        steps = list(statistical_sizes(foretold(fitted, load, noise), fitted).items())
        return Foretold(load, dict(steps)["calibration"], steps + margins.around(steps[-1][1]))

    def widest() -> complex:
        return max(found, key=Foretold.reach).load

    between = loads_between_the_points(fitted, size)
    found = list(map(tried, between))
    if not has_few_points(fitted):
        return [*found, tried(steps_on(fitted, widest(), 0.5))]
    found += [tried(steps_on(fitted, each, 0.5)) for each in between]
    return found + [tried(steps_on(fitted, widest(), side * _BESIDE)) for side in (-1, 1)]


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
