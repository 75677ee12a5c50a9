"""The misfit of one model to all the standards at once, and its least value.

The fit is a maximum of the posterior: each prior is one more misfit, in standard deviations.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from slotcalc.core.calibration import assumptions as assumed
from slotcalc.core.calibration import priors, weights
from slotcalc.core.calibration.line_model import EXPONENTS, NAMES, Frame, Line, places
from slotcalc.core.calibration.priors import Losses, OfAStandard
from slotcalc.core.calibration.standards import Standard
from slotcalc.core.calibration.stated import Stated
from slotcalc.core.elementwise import ComplexArray, FloatArray
from slotcalc.core.numerics import least_squares
from slotcalc.core.readings.observations import Scan
from slotcalc.core.readings.scan_fit import peak_level

_OWN = OfAStandard._fields
# A fit takes some ten steps. One that needs more than this is lost.
_MOST_STEPS = 150


class Priors(NamedTuple):
    """For each unknown."""

    mean: FloatArray
    deviation: FloatArray
    low: FloatArray
    high: FloatArray


class Solution(NamedTuple):
    unknowns: FloatArray
    priors: Priors
    chi_square: float
    converged: bool

    def __call__(self, name: str) -> float:
        return float(self.unknowns[NAMES.index(name)])


class Problem:
    """The unknowns are the line's parameters, and then each standard's own."""

    def __init__(
        self, standards: Sequence[Standard], frame: Frame, plane: float, stated: Stated
    ) -> None:
        self.standards, self.frame, self.plane, self.stated = standards, frame, plane, stated
        self.scans = [Scan(s.scan.positions, s.scan.levels / frame.level) for s in standards]
        levels = np.concatenate([scan.levels for scan in self.scans])
        self.weights = weights.Weights(levels, np.ones(levels.size))

    @property
    def noise(self) -> FloatArray:
        """The deviations of the detector, of the source and of a position, as far as known."""
        return np.sqrt(self.weights.noise.strengths) if self.weights.noise else np.zeros(3)

    def own(self, number: int, name: str) -> int:
        """The place of one standard's unknown."""
        return len(NAMES) + len(_OWN) * number + _OWN.index(name)

    def priors(self, losses: Losses, offset: float) -> Priors:
        """`offset` is the deviation of a whole scan, in radians."""
        given = self.standards, self.frame
        known = priors.of_the_line(*given, self.plane, self.stated, self.noise[0])
        known |= {"loss": losses.slot, "lead_loss": losses.lead}
        own = priors.of_the_standards(*given, self.stated, offset, losses.short)
        every = [*(known[name] for name in NAMES), *(prior for each in own for prior in each)]
        return Priors(*np.array(every, float).T)

    def _of_standard(self, unknowns: FloatArray, number: int) -> dict[str, FloatArray]:
        return {name: unknowns[..., self.own(number, name), None] for name in _OWN}

    def _in_slot(self, line: Line, number: int) -> ComplexArray:
        standard, own = self.standards[number], self._of_standard(line.parameters, number)
        if standard.kind == "match":
            load = own["real"] + 1j * own["imaginary"]
        else:
            phase = own["phase"] - 4 * np.pi * standard.offset / line.wavelength
            load = -np.exp(-own["loss"] + 1j * phase)
        return np.asarray(line.in_slot(load) * np.exp(1j * own["offset"]))

    def level_at(self, unknowns: FloatArray, number: int, positions: FloatArray) -> FloatArray:
        line, own = Line(self.frame, unknowns), self._of_standard(unknowns, number)
        drive = own["drive"] + own["drift"] * line.along(positions)
        return line.level(line.voltage(self._in_slot(line, number), drive, positions))

    def drives(self, unknowns: FloatArray) -> FloatArray:
        """Of the standards, with the echoes between each and the source taken out."""
        line = Line(self.frame, unknowns)
        return np.array([
            unknowns[self.own(number, "drive")] + np.log(line.echoes(self._in_slot(line, number)))
            for number in range(len(self.standards))
        ]).ravel()  # fmt: skip

    def model(self, unknowns: FloatArray) -> FloatArray:
        each = (self.level_at(unknowns, n, scan.positions) for n, scan in enumerate(self.scans))
        return np.concatenate(list(each), axis=-1)

    def misfit(self, known: Priors, unknowns: FloatArray) -> FloatArray:
        """The points, then a row for each unknown's prior, then the detector's restraints."""
        exponents = unknowns[..., places(*EXPONENTS)]
        restraints = [np.diff(exponents) / assumed.EXPONENT_STEP]
        if (law := self.stated.law) and (deviation := priors.of_a_stated_law(self.stated)):
            mean = exponents.mean(axis=-1, keepdims=True)
            restraints += [(mean - law) / deviation, (exponents - mean) / deviation]
        pulls = (unknowns - known.mean) / known.deviation
        return np.concatenate([self.weights.misfit(self.model(unknowns)), pulls, *restraints], -1)

    def slopes(self, solution: Solution) -> FloatArray:
        return least_squares.jacobian(partial(self.misfit, solution.priors), solution.unknowns)

    def start(self, known: Priors) -> FloatArray:
        """The priors' means, with each scan's drive. The points get their first weights."""
        unknowns, lead = known.mean.copy(), NAMES.index("lead_loss")
        # A null's level has no slope at a loss of 0, so a search that began there would stay.
        unknowns[lead] += known.deviation[lead] / 2
        for number, scan in enumerate(self.scans[1:], 1):
            at_unit_drive = self.level_at(unknowns, number, scan.positions)
            power = abs(peak_level(scan.levels) / peak_level(at_unit_drive))
            unknowns[self.own(number, "drive")] = np.log(power) / 2
        self.weights = weights.rough_weights(self.weights.target, self.model(unknowns))
        return unknowns

    def reweigh(self, solution: Solution) -> None:
        leverage = least_squares.leverage(self.slopes(solution))[: self.weights.target.size]
        model = partial(self.level_at, solution.unknowns)
        self.weights = weights.weighed(
            self.scans, model, self.frame.wavelength, leverage, self.weights
        )

    def solve(self, known: Priors, start: FloatArray) -> Solution:
        """By scipy's trust-region reflective method, which keeps within the bounds."""
        from scipy.optimize import least_squares as bounded_least_squares

        misfit = partial(self.misfit, known)
        found = bounded_least_squares(
            misfit, np.clip(start, known.low + 1e-9, known.high - 1e-9),
            partial(least_squares.jacobian, misfit), (known.low, known.high),
            x_scale="jac", ftol=1e-5, xtol=1e-10, max_nfev=_MOST_STEPS,
        )  # fmt: skip
        return Solution(found.x, known, 2 * float(found.cost), found.status > 0)
