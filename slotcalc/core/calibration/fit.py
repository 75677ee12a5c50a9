"""One model fitted to all the standards at once, by scipy's bounded least squares."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from slotcalc.core.calibration import priors, weights
from slotcalc.core.calibration.fitted_line import FittedLine
from slotcalc.core.calibration.line_model import EXPONENTS, NAMES, Frame, Line, places
from slotcalc.core.calibration.priors import Stated
from slotcalc.core.calibration.standards import Standard, first_look
from slotcalc.core.checks import InputError
from slotcalc.core.elementwise import FloatArray
from slotcalc.core.numerics import least_squares
from slotcalc.core.readings.scan_noise import Noise, learn_noise
from slotcalc.core.results.measurement import FittedScan

ROUNDS = 4
_OWN = 4
# So many standard deviations out, a fit contradicts what it was told.
_CONTRADICTS = 4.0
# The nulls count as showing loss where that lowers χ² by this much.
_EVIDENCE = 12.0
# Residuals above this part of the peak leave nothing to calibrate by.
_MOST_RESIDUAL = 0.15


class LineFit(NamedTuple):
    """`null_depth` is the most of the short's echo that the nulls allow to be lost."""

    line: FittedLine
    scans: list[FittedScan]
    null_depth: float
    nulls_are_filled: bool


class _Problem:
    """The unknowns are the line's parameters, and then four for each standard."""

    def __init__(
        self,
        standards: Sequence[Standard],
        frame: Frame,
        plane: float,
        stated: Stated,
        null_depth: float,
        zero_is_free: bool = False,
    ) -> None:
        self.standards, self.frame = standards, frame
        known = priors.of_the_line(frame, plane, stated, len(standards) > 1, null_depth)
        if zero_is_free:
            known["zero"] = known["zero"]._replace(deviation=priors.UNKNOWN_ZERO)
        every = [known[name] for name in NAMES]
        for standard in standards:
            every += priors.of_a_standard(standard, frame, stated, null_depth)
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

    def cost(self, unknowns: FloatArray) -> float:
        return float(np.square(self.misfit(unknowns)).sum())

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


def _fitted(problem: _Problem, unknowns: FloatArray, advance: Callable[[int], None]) -> FloatArray:
    converged = False
    for _ in range(ROUNDS):
        problem.learn_noise(unknowns)
        unknowns, converged = problem.solve(unknowns)
        advance(1)
    if not converged:
        raise InputError(
            "the fit does not converge; check that the scans are of one bench, untouched"
        )
    return unknowns


def fit_line(
    standards: Sequence[Standard], direction: float, stated: Stated, advance: Callable[[int], None]
) -> LineFit:
    """The short comes first. `advance` is told of each of twice `ROUNDS` steps."""
    standards = [each._replace(scan=weights.thinned(each.scan)) for each in standards]
    frame, plane = first_look(standards, direction, stated.zero or 0.0)
    with np.errstate(all="ignore"):
        # At first the line is taken as nearly lossless, and the nulls' level as the detector's zero.
        problem = _Problem(standards, frame, plane, stated, null_depth=0, zero_is_free=True)
        unknowns = _fitted(problem, problem.start(), advance)
        depth, most_depth = _null_depth(problem, unknowns, stated)
        if depth or stated.zero is not None:
            lossy = _Problem(standards, frame, plane, stated, depth)
            lossy.noise, start = problem.noise, unknowns.copy()
            lossy.target, lossy.weights = problem.target, problem.weights
            shifted = lossy.mean != problem.mean
            start[shifted] = lossy.mean[shifted]
            start[NAMES.index("zero")] = (
                (stated.zero or 0) / frame.level if depth else start[NAMES.index("zero")]
            )
            start, _ = lossy.solve(start)
            if stated.zero is not None or lossy.cost(start) < problem.cost(unknowns) - _EVIDENCE:
                problem, unknowns, depth = lossy, _fitted(lossy, start, advance), 0.0
        covariance = problem.covariance(unknowns)
    scans = [_as_drawn(problem, unknowns, number) for number in range(len(standards))]
    _refuse_contradictions(problem, unknowns, scans, stated)
    return LineFit(_as_line(problem, unknowns, covariance, stated), scans, most_depth, depth > 0)


def _null_depth(problem: _Problem, unknowns: FloatArray, stated: Stated) -> tuple[float, float]:
    """The voltage at the nulls if their level is no offset: where it is clear, and at the most."""
    line, at = Line(problem.frame, unknowns), NAMES.index("zero")
    doubt = 3 * float(np.sqrt(problem.covariance(unknowns)[at, at]))
    above_zero = unknowns[at] - (stated.zero or 0) / problem.frame.level
    depth, most = (
        line.voltage_of(unknowns[at] + each).item()
        for each in (above_zero, abs(above_zero) + doubt)
    )
    return (min(depth, 0.4) if above_zero > doubt + 1e-4 else 0.0), most


def _as_drawn(problem: _Problem, unknowns: FloatArray, number: int) -> FittedScan:
    scan, level = problem.standards[number].scan, problem.frame.level
    along = np.linspace(scan.positions.min(), scan.positions.max(), 1000)
    fitted, curve = (
        level * problem.level_at(unknowns, number, at) for at in (scan.positions, along)
    )
    return FittedScan(*scan, problem.weights[problem.rows[number]] == 0, fitted, along, curve)


def _refuse_contradictions(
    problem: _Problem, unknowns: FloatArray, scans: Sequence[FittedScan], stated: Stated
) -> None:
    strain = (unknowns - problem.mean) / problem.deviation
    for standard, scan in zip(problem.standards, scans, strict=True):
        if not scan.residual < _MOST_RESIDUAL:
            raise InputError(
                f"{standard.label}: the model misses it by {scan.residual:.0%} of its peak"
            )
    # A contradiction strains several things at once, so all that could be at fault are named.
    suspects = {
        f"{each.label}: its " + ("limit" if each.kind == "match" else "offset"): float(
            np.hypot(*strain[problem.own(number)][2:])
            if each.kind == "match"
            else abs(strain[problem.own(number)][3])
        )
        for number, each in enumerate(problem.standards[1:], 1)
    }
    for name, limit, parts in (("rho_s", stated.rho_s, "end"), ("rho_g", stated.rho_g, "source")):
        if limit is not None:
            suspects[f"`{name}`"] = float(
                np.hypot(*strain[places(f"{parts}_real", f"{parts}_imag")])
            )
    if np.linalg.norm(list(suspects.values())) > _CONTRADICTS + 0.3 * len(suspects):
        named = sorted(
            (name for name in suspects if suspects[name] > 1.5), key=suspects.__getitem__
        )
        raise InputError(
            f"the scans contradict what was said of them; check {', or '.join(named[::-1])}"
        )


def _as_line(
    problem: _Problem, unknowns: FloatArray, covariance: FloatArray, stated: Stated
) -> FittedLine:
    count, end = len(NAMES), places("end_real", "end_imag")
    end_doubt = float(np.sqrt(np.linalg.eigvalsh(covariance[np.ix_(end, end)]).max()))
    shown = len(problem.standards) > 1 and end_doubt < 0.05
    scale = np.sqrt(np.diag(covariance)[:count])
    correlation = covariance[:count, :count] / np.outer(scale, scale)
    return FittedLine(
        frame=problem.frame,
        parameters=unknowns[:count],
        spread=scale[:, None] * np.linalg.cholesky(correlation + 1e-10 * np.eye(count)),
        noise=np.sqrt(problem.noise.strengths) if problem.noise else np.zeros(3),
        highest_level=float(problem.model(unknowns).max()),
        slot_end_is_known=shown or stated.rho_s is not None,
    )
