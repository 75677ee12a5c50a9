"""The misfit of one model to all the standards at once, and its least value."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import accumulate, pairwise

import numpy as np

from slotcalc.core.calibration import priors, weights
from slotcalc.core.calibration.line_model import EXPONENTS, NAMES, Frame, Line, places
from slotcalc.core.calibration.priors import Assumption, Stated
from slotcalc.core.calibration.standards import Standard, can_show_the_slot_end
from slotcalc.core.elementwise import FloatArray
from slotcalc.core.numerics import least_squares
from slotcalc.core.readings.scan_noise import Noise, learn_noise

_OWN = 4


class Problem:
    """The unknowns are the line's parameters, and then four for each standard."""

    def __init__(
        self,
        standards: Sequence[Standard],
        frame: Frame,
        plane: float,
        stated: Stated,
        assumed: Assumption,
    ) -> None:
        self.standards, self.frame = standards, frame
        known = priors.of_the_line(frame, plane, stated, can_show_the_slot_end(standards), assumed)
        every = [known[name] for name in NAMES]
        for number, standard in enumerate(standards):
            every += priors.of_a_standard(standard, number == 0, frame, stated, assumed.lossy)
        self.mean, self.deviation, self.low, self.high = np.array(every, float).T
        self.stated_deviation = self.deviation.copy()
        self.levels = np.concatenate([each.scan.levels for each in standards]) / frame.level
        ends = accumulate((each.scan.levels.size for each in standards), initial=0)
        self.rows = [slice(*pair) for pair in pairwise(ends)]
        # What the model's levels are compared with, and how much each counts.
        self.target, self.weights = self.levels, np.ones(self.levels.size)
        self.noise: Noise | None = None

    def own(self, number: int) -> slice:
        return slice(len(NAMES) + _OWN * number, len(NAMES) + _OWN * (number + 1))

    def level_at(self, unknowns: FloatArray, number: int, positions: FloatArray) -> FloatArray:
        line, standard = Line(self.frame, unknowns), self.standards[number]
        drive, drift, first, second = np.split(unknowns[..., self.own(number)], _OWN, axis=-1)
        if standard.kind == "match":
            load = first + 1j * second
        else:
            load = -np.exp(-first + 1j * (second - 4 * np.pi * standard.size / line.wavelength))
        return line.level(line.voltage(load, drive + drift * line.along(positions), positions))

    def model(self, unknowns: FloatArray) -> FloatArray:
        each = (self.level_at(unknowns, n, s.scan.positions) for n, s in enumerate(self.standards))
        return np.concatenate(list(each), axis=-1)

    def misfit(self, unknowns: FloatArray) -> FloatArray:
        """In standard deviations: the data, the priors, and the steps of the exponent."""
        steps = np.diff(unknowns[..., places(*EXPONENTS)]) / priors.EXPONENT_STEP
        missed = self.weights * (self.model(unknowns) - self.target)
        return np.concatenate([missed, (unknowns - self.mean) / self.deviation, steps], axis=-1)

    def slopes(self, unknowns: FloatArray) -> FloatArray:
        return least_squares.jacobian(self.misfit, unknowns)

    def learn_noise(self, unknowns: FloatArray) -> None:
        """One bench has one noise, so the scans teach it together."""
        wavelength, count = self.frame.wavelength, self.levels.size
        by_scan = [
            weights.shapes_of(
                partial(self.level_at, unknowns, n), s.scan.positions, wavelength, self.noise
            )
            for n, s in enumerate(self.standards)
        ]
        blurred, shapes = (np.concatenate(part, axis=-1) for part in zip(*by_scan, strict=True))
        hidden = (
            least_squares.leverage(self.slopes(unknowns))[:count] if self.noise else np.zeros(count)
        )
        residuals, is_first = self.levels - blurred, self.noise is None
        self.noise = noise = learn_noise(residuals, hidden, shapes)
        self.target = self.levels - (blurred - self.model(unknowns))
        self.weights = np.concatenate(
            [
                weights.weights_of(noise, rows, residuals[rows], each.scan.positions, wavelength)
                for rows, each in zip(self.rows, self.standards, strict=True)
            ]
        )
        wander = 0.0 if is_first else 4 * np.pi * weights.wander(noise, self.weights)
        for number, standard in enumerate(self.standards):
            if standard.kind != "match":
                at = self.own(number).stop - 1
                self.deviation[at] = np.hypot(self.stated_deviation[at], wander)
        if is_first:
            # These residuals are the start's own misfit, and say little of the noise.
            self.weights = ~noise.wild / (0.01 + 0.02 * abs(blurred))
            self.noise = noise._replace(strengths=0 * noise.strengths)

    def solve(self, start: FloatArray) -> tuple[FloatArray, bool]:
        """The best unknowns, and whether the search converged."""
        from scipy.optimize import least_squares as bounded_least_squares

        found = bounded_least_squares(
            self.misfit, np.clip(start, self.low + 1e-9, self.high - 1e-9), self.slopes,
            (self.low, self.high), x_scale="jac", ftol=1e-5, xtol=1e-10, max_nfev=150,
        )  # fmt: skip
        return found.x, found.status > 0

    def covariance(self, unknowns: FloatArray) -> FloatArray:
        """The noise is itself estimated, from as many independent points as there are."""
        slopes, count = self.slopes(unknowns), self.levels.size
        response = least_squares.response(slopes)
        independent = np.square(self.weights * self.noise.deviation).sum() if self.noise else count
        freedom = max(independent - least_squares.leverage(slopes)[:count].sum(), 4)
        response[:, :count] *= least_squares.student_factor(freedom) / least_squares.COVERAGE_FACTOR
        return np.asarray(response @ response.T)

    def start(self) -> FloatArray:
        unknowns = self.mean.copy()
        for number, standard in enumerate(self.standards[1:], 1):
            typical = np.quantile(self.levels[self.rows[number]], 0.9) / (
                1 if standard.kind == "match" else 3.9
            )
            unknowns[self.own(number).start] = np.log(max(typical, 1e-6)) / 2
        return np.asarray(unknowns)
