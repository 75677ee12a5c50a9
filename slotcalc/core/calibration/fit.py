"""A line fitted to its standards: which account of the nulls holds, and whether the scans agree."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from slotcalc.core.calibration import priors, weights
from slotcalc.core.calibration.fitted_line import FittedLine
from slotcalc.core.calibration.line_model import NAMES, Line, places
from slotcalc.core.calibration.priors import Assumption, Stated
from slotcalc.core.calibration.problem import Problem
from slotcalc.core.calibration.standards import Standard, can_show_the_slot_end, first_look
from slotcalc.core.checks import InputError
from slotcalc.core.elementwise import FloatArray
from slotcalc.core.readings.scan_points import thinned
from slotcalc.core.results.measurement import FittedScan

_ROUNDS = 4
# So many standard deviations out, a fit contradicts what it was told.
_CONTRADICTS = 4.0
# Loss counts as shown at so many standard deviations. To be wrong only widens the limits.
_SHOWS_LOSS = 2.5
# Residuals above this part of the peak leave nothing to calibrate by.
_MOST_RESIDUAL = 0.15


class LineFit(NamedTuple):
    """`null_depth` is the most of the short's echo that the nulls allow to be lost.

    `taken_as_good` says that the loss was neither stated nor seen, and so was assumed.
    `shorts_apart` is how far repeated scans of the short lie from each other, in wavelengths.
    """

    line: FittedLine
    scans: list[FittedScan]
    null_depth: float
    nulls_are_filled: bool
    taken_as_good: bool
    shorts_apart: float


class _Solution(NamedTuple):
    problem: Problem
    unknowns: FloatArray
    covariance: FloatArray
    converged: bool

    def shows_loss(self) -> bool:
        """More than a good line has."""
        at = NAMES.index("loss")
        beyond = self.unknowns[at] - priors.GOOD_LINES_LOSS
        return self.converged and bool(beyond > _SHOWS_LOSS * np.sqrt(self.covariance[at, at]))


def _solved(problem: Problem, advance: Callable[[int], None]) -> _Solution:
    """Fit the model and learn the noise in turn."""
    unknowns, converged = problem.start(), False
    for _ in range(_ROUNDS):
        problem.learn_noise(unknowns)
        unknowns, converged = problem.solve(unknowns)
        advance(1)
    return _Solution(problem, unknowns, problem.covariance(unknowns), converged)


def fit_line(
    standards: Sequence[Standard], direction: float, stated: Stated, advance: Callable[[int], None]
) -> LineFit:
    """The short comes first. `advance` is told of each finished step."""
    standards = [each._replace(scan=thinned(each.scan, weights.MOST_POINTS)) for each in standards]
    frame, plane = first_look(standards, direction, stated.zero or 0.0)

    def fitted(assumed: Assumption) -> _Solution:
        return _solved(Problem(standards, frame, plane, stated, assumed), advance)

    with np.errstate(all="ignore"):
        # A null's level is the zero and the loss together. At first, all of it is the zero.
        best = fitted(Assumption(lossy=False, zero_is_free=True))
        nulls_are_filled, most_depth = _null_depth(best, stated)
        lossy = fitted(Assumption(lossy=True, zero_is_free=stated.zero is None))
        if lossy.shows_loss() or (nulls_are_filled and stated.zero is not None):
            best, nulls_are_filled = lossy, False
        elif stated.zero is not None:
            best = fitted(Assumption(lossy=False, zero_is_free=False))
    if not best.converged:
        raise InputError(
            "the fit does not converge; check that the scans are of one bench, untouched"
        )
    problem, unknowns, covariance, _ = best
    scans = [_as_drawn(problem, unknowns, number) for number in range(len(standards))]
    _refuse_contradictions(problem, unknowns, scans, stated)
    line = _as_line(problem, unknowns, covariance, stated)
    taken_as_good = best is not lossy and stated.delta_tau is None
    apart = float(np.ptp(unknowns[_phases_of_shorts(problem)])) / (4 * np.pi)
    return LineFit(line, scans, most_depth, nulls_are_filled, taken_as_good, apart)


def _null_depth(solution: _Solution, stated: Stated) -> tuple[bool, float]:
    """Whether the nulls lie clearly above the zero, and the most voltage that they can hide."""
    problem, unknowns, covariance, _ = solution
    line, at = Line(problem.frame, unknowns), NAMES.index("zero")
    doubt = 3 * float(np.sqrt(covariance[at, at]))
    above_zero = unknowns[at] - (stated.zero or 0) / problem.frame.level
    most = line.voltage_of(unknowns[at] + abs(above_zero) + doubt).item()
    return bool(above_zero > doubt + 1e-4), most


def _as_drawn(problem: Problem, unknowns: FloatArray, number: int) -> FittedScan:
    scan, level = problem.standards[number].scan, problem.frame.level
    along = np.linspace(scan.positions.min(), scan.positions.max(), 1000)
    fitted, curve = (
        level * problem.level_at(unknowns, number, at) for at in (scan.positions, along)
    )
    return FittedScan(*scan, problem.weights[problem.rows[number]] == 0, fitted, along, curve)


def _refuse_contradictions(
    problem: Problem, unknowns: FloatArray, scans: Sequence[FittedScan], stated: Stated
) -> None:
    strain = (unknowns - problem.mean) / problem.deviation
    for standard, scan in zip(problem.standards, scans, strict=True):
        if not scan.residual < _MOST_RESIDUAL:
            raise InputError(
                f"{standard.label}: the model misses it by {scan.residual:.0%} of its peak"
            )
    # A contradiction strains several things at once, so all that could be at fault are named.
    suspects = {
        "the source" if stated.rho_g is None else "`rho_g`": strain[
            places("source_real", "source_imag")
        ]
    }
    if stated.rho_s is not None:
        suspects["`rho_s`"] = strain[places("end_real", "end_imag")]
    for number, each in enumerate(problem.standards[1:], 1):
        _, _, first, second = strain[problem.own(number)]
        if each.kind == "match":
            suspects[f"the limit of {each.label}"] = np.array([first, second])
        elif each.kind == "offset-short":
            suspects[f"the offset of {each.label}"] = np.array([second])
    sizes = {name: float(np.linalg.norm(parts)) for name, parts in suspects.items()}
    if np.linalg.norm(list(sizes.values())) > _CONTRADICTS + 0.15 * len(sizes):
        named = [name for name in sorted(sizes, key=lambda n: -sizes[n]) if sizes[name] > 1.2]
        raise InputError(f"the scans contradict what was said of them; check {', or '.join(named)}")


def _phases_of_shorts(problem: Problem) -> list[int]:
    """Their places among the unknowns."""
    shorts = [number for number, each in enumerate(problem.standards) if each.kind == "short"]
    return [problem.own(number).stop - 1 for number in shorts]


def _with_plane_of_every_short(
    problem: Problem, unknowns: FloatArray, covariance: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """Repeated shorts put the plane at their mean. A load's scan may lie off as each of them does.

    A further observation differs from the mean of n by a variance of s² (1 + 1/n).
    """
    phases, plane = _phases_of_shorts(problem), NAMES.index("plane")
    if len(phases) == 1:
        return unknowns, covariance
    to_mean = np.eye(unknowns.size)
    to_mean[plane, phases] = -1 / len(phases)
    covariance = to_mean @ covariance @ to_mean.T
    covariance[plane, plane] += unknowns[phases].var(ddof=1) * (1 + 1 / len(phases))
    return to_mean @ unknowns, covariance


def _as_line(
    problem: Problem, unknowns: FloatArray, covariance: FloatArray, stated: Stated
) -> FittedLine:
    highest_level = float(problem.model(unknowns).max())
    unknowns, covariance = _with_plane_of_every_short(problem, unknowns, covariance)
    count, end = len(NAMES), places("end_real", "end_imag")
    end_doubt = float(np.sqrt(np.linalg.eigvalsh(covariance[np.ix_(end, end)]).max()))
    shown = can_show_the_slot_end(problem.standards) and end_doubt < 0.05
    scale = np.sqrt(np.diag(covariance)[:count])
    correlation = covariance[:count, :count] / np.outer(scale, scale)
    return FittedLine(
        frame=problem.frame,
        parameters=unknowns[:count],
        spread=scale[:, None] * np.linalg.cholesky(correlation + 1e-10 * np.eye(count)),
        noise=np.sqrt(problem.noise.strengths) if problem.noise else np.zeros(3),
        highest_level=highest_level,
        slot_end_is_known=shown or stated.rho_s is not None,
        has_match=any(each.kind == "match" for each in problem.standards),
    )
