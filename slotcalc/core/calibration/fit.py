"""A line fitted to its standards: the noise first, then the repeatability, then the loss."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from slotcalc.core.calibration import assumptions as assumed
from slotcalc.core.calibration import repeatability, weights
from slotcalc.core.calibration.contradictions import refuse_contradictions, refuse_poor_fits
from slotcalc.core.calibration.drive import with_usual_drive
from slotcalc.core.calibration.fitted_line import FittedLine, triangle_of
from slotcalc.core.calibration.line_model import NAMES, places
from slotcalc.core.calibration.loss import fit_losses, free_losses
from slotcalc.core.calibration.problem import Problem, Solution
from slotcalc.core.calibration.standards import Standard, can_show_the_slot_end, first_look
from slotcalc.core.calibration.stated import Stated
from slotcalc.core.calibration.weights import usual_stops
from slotcalc.core.checks import InputError
from slotcalc.core.elementwise import FloatArray
from slotcalc.core.numerics import least_squares
from slotcalc.core.readings.scan_points import evenly_sampled
from slotcalc.core.results.measurement import FittedScan


class LineFit(NamedTuple):
    """`shorts_apart` is how far repeated scans of the short lie from each other, in metres."""

    line: FittedLine
    scans: list[FittedScan]
    shorts_apart: float


def fit_line(
    standards: Sequence[Standard], direction: float, stated: Stated, advance: Callable[[int], None]
) -> LineFit:
    """The short comes first. `advance` is told of each finished step."""
    standards = [s._replace(scan=evenly_sampled(s.scan, weights.MOST_POINTS)) for s in standards]
    problem = Problem(standards, *first_look(standards, direction, stated), stated)
    shorts = [number for number, each in enumerate(standards) if each.kind == "short"]
    with np.errstate(all="ignore"):
        free = _with_noise_learnt(problem, len(shorts), advance)
        phases = free.unknowns[[problem.own(number, "offset") for number in shorts]].tolist()
        between, further = _offsets_of(problem, phases)
        found = fit_losses(problem, between, free.unknowns, advance)
    if not found.converged:
        raise InputError(
            "the fit does not converge; check that nothing on the bench was changed between the "
            "scans"
        )
    scans = [_as_drawn(problem, found.unknowns, n) for n in range(len(standards))]
    refuse_poor_fits(problem, scans)
    refuse_contradictions(problem, found)
    apart = float(np.ptp(phases)) / problem.frame.radians_per_metre
    line = _as_line(problem, found, further, repeatability.measured_offset(phases))
    return LineFit(line, scans, apart)


def _with_noise_learnt(problem: Problem, shorts: int, advance: Callable[[int], None]) -> Solution:
    """The losses and the repeats of the short are free here, so that neither passes for noise."""
    offset = assumed.FREE_PHASE if shorts > 1 else repeatability.assumed_offset(problem.frame, 0)
    losses = free_losses(problem.stated)
    known = problem.priors(losses, offset)
    solution = problem.solve(known, problem.start(known))
    for _ in range(weights.ROUNDS):
        problem.reweigh(solution)
        solution = problem.solve(problem.priors(losses, offset), solution.unknowns)
        advance(1)
    return solution


def _offsets_of(problem: Problem, phases: Sequence[float]) -> tuple[float, float]:
    """The deviation from one standard's scan to the next, and that of any further scan.

    Each is as stated or assumed, or as the repeats of the short measure it, whichever is more.
    Repeats that agree lessen only the first, in which the assumption counts as one of them. They
    show nothing of a load that is scanned later, or the other way.
    """
    tolerance, frame = problem.stated.position_tolerance, problem.frame
    measured = repeatability.measured_offset(phases)
    if tolerance is None:
        usual = repeatability.assumed_offset(frame, problem.noise[2])
        return max(usual / math.sqrt(len(phases)), measured), max(usual, measured)
    apart = float(np.ptp(phases)) / frame.radians_per_metre
    # A scan's mean position is no worse than one point's, and two scans may err opposite ways.
    if apart > 2 * (assumed.STATED_LIMIT * tolerance + problem.noise[2] * frame.wavelength):
        raise InputError(
            f"the scans of the short lie {apart * 1e3:.2g} mm apart, which contradicts "
            f"`position_tolerance`, {tolerance * 1e3:.3g} mm; raise it, or leave it out"
        )
    offset = max(repeatability.stated_offset(frame, tolerance), measured)
    return offset, offset


def _as_drawn(problem: Problem, unknowns: FloatArray, number: int) -> FittedScan:
    own = problem.weights.weights[weights.rows_of(problem.scans)[number]]
    level_at = partial(problem.level_at, unknowns, number)
    return weights.as_drawn(problem.standards[number].scan, own, level_at, problem.frame.level)


def _as_line(problem: Problem, found: Solution, offset: float, measured: float) -> FittedLine:
    """The covariance is Laplace's approximation. What the scans' offsets add is kept apart."""
    count, standards = len(NAMES), problem.standards
    response = least_squares.response(problem.slopes(found))[:count]
    offsets = [
        problem.weights.target.size + problem.own(number, "offset")
        for number, each in enumerate(standards)
        if each.kind != "match"
    ]
    rest = np.delete(response, offsets, axis=1)
    end = np.linalg.norm(response[places("end_real", "end_imag")], 2)
    has_match = any(each.kind == "match" for each in standards)
    # The scans show the end once they have halved its prior. Only a match shows one that absorbs.
    shown = can_show_the_slot_end(standards) and float(end) < assumed.SLOT_END / 2
    shown = shown and (has_match or not problem.stated.passive_ends)
    line = FittedLine(
        frame=problem.frame,
        parameters=found.unknowns[:count],
        spread=triangle_of(rest),
        by_offsets=response[:, offsets],
        offset=offset,
        measured_offset=measured,
        noise=problem.noise,
        independent_points=float(np.median(problem.weights.independent)),
        highest_level=float(problem.model(found.unknowns).max()),
        slot_end_is_known=shown or problem.stated.rho_s is not None,
        standards=tuple(each.kind for each in standards),
        usual_stops=usual_stops(each.scan for each in standards),
        source_limit=problem.stated.rho_g,
    )
    line = with_usual_drive(line, problem.drives(found.unknowns))
    # The standards may all lie off to one side, so the plane is known no better than one scan.
    shared = offset**2 - np.square(line.by_offsets[NAMES.index("plane")]).sum()
    return line.with_offset_error(math.sqrt(max(shared, 0)), "plane")
