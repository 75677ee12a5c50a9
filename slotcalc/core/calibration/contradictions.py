"""Whether the scans agree with what the user stated. A fit that does not is refused."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from slotcalc.core.calibration.line_model import EXPONENTS, places
from slotcalc.core.calibration.problem import Problem, Solution
from slotcalc.core.checks import InputError
from slotcalc.core.results.measurement import FittedScan

# Residuals above this part of the peak leave nothing to calibrate by.
_MOST_RESIDUAL = 0.15
# The chance that true statements are refused. It is that of four standard deviations.
_FALSE_ALARM = 6e-5
# A statement is named in a refusal if the fit has pulled it by this many standard deviations.
_SUSPECT = 1.2


def refuse_poor_fits(problem: Problem, scans: Sequence[FittedScan]) -> None:
    for standard, scan in zip(problem.standards, scans, strict=True):
        if not scan.residual < _MOST_RESIDUAL:
            raise InputError(
                f"{standard.label}: the fitted line does not agree with this scan, and misses it "
                f"by {scan.residual:.0%} of its peak"
            )


def _statements(problem: Problem, rows: int) -> dict[str, list[int]]:
    """Each one's name for the user, and its places among the `rows` of the priors' misfit."""
    stated = problem.stated
    found = {
        "the source" if stated.rho_g is None else "`rho_g`": places("source_real", "source_imag")
    }
    if stated.rho_s is not None:
        found["`rho_s`"] = places("end_real", "end_imag")
    if stated.wavelength is not None:
        found["`wavelength`"] = places("stretch")
    if stated.zero is not None:
        found["`zero`"] = places("zero")
    if stated.law is not None:
        found["`law`"] = list(range(rows - len(EXPONENTS) - 1, rows))
    is_assumed = stated.position_tolerance is None
    offsets = found["the scale's zero" if is_assumed else "`position_tolerance`"] = []
    for number, each in enumerate(problem.standards):
        if each.kind == "match":
            parts = [problem.own(number, name) for name in ("real", "imaginary")]
            found[f"the limit of {each.label}"] = parts
            continue
        offsets.append(problem.own(number, "offset"))
        if each.kind == "offset-short":
            found[f"the offset of {each.label}"] = [problem.own(number, "phase")]
    return found


def refuse_contradictions(problem: Problem, solution: Solution) -> None:
    """A χ² test of the pulls. A contradiction pulls several statements, so each is named."""
    from scipy.special import chdtri

    pulls = problem.misfit(solution.priors, solution.unknowns)[problem.weights.target.size :]
    sizes = {
        name: float(np.linalg.norm(pulls[rows]))
        for name, rows in _statements(problem, pulls.size).items()
    }
    if np.square(list(sizes.values())).sum() > chdtri(len(sizes), _FALSE_ALARM):
        named = [name for name in sorted(sizes, key=lambda n: -sizes[n]) if sizes[name] > _SUSPECT]
        # An end that absorbs moves a match and no short, so that the two disagree.
        may_absorb = {each.kind for each in problem.standards} >= {"match", "offset-short"}
        hint = "; if the slot end absorbs, give `slot_ends='passive'`"
        raise InputError(
            f"the scans do not agree with the values that you gave; check {', or '.join(named)}"
            + (hint if may_absorb and not problem.stated.passive_ends else "")
        )
