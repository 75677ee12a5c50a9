"""From a corrected reflection and its region to the ranges, budget and verdict of a measurement."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from slotcalc.core.budget import TermName, itemise
from slotcalc.core.calibration.estimate import Estimate, Sources
from slotcalc.core.calibration.fitted_line import COVERAGE, FittedLine, size_range
from slotcalc.core.calibration.line_model import places
from slotcalc.core.calibration.margins import Margins
from slotcalc.core.conversions import Range
from slotcalc.core.elementwise import FloatArray
from slotcalc.core.limits.exact import growth
from slotcalc.core.load.impedance import Region, impedance, sector
from slotcalc.core.load.measurement import with_region, with_verdict, without_phase
from slotcalc.core.readings.observations import Conditions
from slotcalc.core.results.measurement import Measurement


def _admissions(fitted: FittedLine) -> dict[TermName, Callable[[Sources], FloatArray]]:
    """The errors that count, as one term of the budget after another is admitted."""

    def without_end(sources: Sources) -> FloatArray:
        line = fitted.once_known(sources.line, places("end_real", "end_imag"))
        return np.hstack([sources.readings, line, sources.second_order])

    steps: dict[TermName, Callable[[Sources], FloatArray]] = {
        "fit": lambda sources: sources.readings,
        "calibration": without_end,
    }
    steps["slot_end" if fitted.slot_end_is_known else "calibration"] = lambda sources: np.hstack(
        [sources.readings, sources.line, sources.second_order]
    )
    steps["repeatability"] = Sources.together
    return steps


def size_up_to(term: TermName, estimate: Estimate, fitted: FittedLine) -> Range[float]:
    """The range of |ρ|, with this term of the budget and those before it."""
    return size_range(estimate.load, estimate.edge(_admissions(fitted)[term]))


def statistical_sizes(estimate: Estimate, fitted: FittedLine) -> dict[TermName, Range[float]]:
    return {term: size_up_to(term, estimate, fitted) for term in _admissions(fitted)}


def terms_of(
    steps: Sequence[tuple[TermName, Range[float]]], extent: Callable[[Range[float]], float]
) -> dict[TermName, float]:
    """What each term adds to the extent of the range of |ρ|."""
    terms = dict.fromkeys((term for term, _ in steps), 0.0)
    added = growth(np.array([extent(size) for _, size in steps])).tolist()
    for (term, _), value in zip(steps, added, strict=True):
        terms[term] += value
    return terms


def _region(estimate: Estimate, size: Range[float], margins: Margins) -> Region:
    value, edge = float(np.angle(estimate.load)), estimate.edge()
    if size.low <= 0:
        return without_phase(size, value)
    turns = (margins.of_the_end(end) / end for end in (size.low, size.high))
    slack = margins.phase + math.asin(min(max(turns), 1))
    offsets = np.angle(edge * np.conj(estimate.load))
    low, high = max(offsets.min() - slack, -np.pi), min(offsets.max() + slack, np.pi)
    outer = sector(size, Range(value, value + float(low), value + float(high)))
    if any(margins) or size.high >= 1:
        return outer
    parts = (*impedance(np.abs(edge), np.angle(edge)), *impedance(np.abs(edge), np.angle(-edge)))
    spans = (
        Range(
            span.value, min(float(np.min(part)), span.value), max(float(np.max(part)), span.value)
        )
        for span, part in zip(outer[1:], parts, strict=True)
    )
    return Region(outer.phase, *spans)


def with_correction(
    base: Measurement,
    estimates: Sequence[Estimate],
    fitted: FittedLine,
    margins: Margins,
    conditions: Conditions,
) -> Measurement:
    """Several estimates are those of one load at phases all round, when its own is not known."""
    by_estimate = [statistical_sizes(each, fitted) for each in estimates]
    value = float(np.mean([min(abs(each.load), 1) for each in estimates]))
    steps = [
        (t, Range(value, min(s[t].low for s in by_estimate), max(s[t].high for s in by_estimate)))
        for t in by_estimate[0]
    ]
    steps += margins.around(steps[-1][1])
    rho, terms = steps[-1][1], terms_of(steps, lambda size: (size.high - size.low) / 2)
    result = replace(base, rho=rho, budget=itemise(terms), corrected=True, coverage=COVERAGE)
    if len(estimates) == 1:
        (estimate,) = estimates
        (real_variance, shared), (_, imaginary_variance) = estimate.covariance().tolist()
        result = replace(
            with_region(result, _region(estimate, rho, margins), conditions.z0),
            reflection=estimate.load / max(abs(estimate.load), 1),
            covariance=((real_variance, shared), (shared, imaginary_variance)),
        )
    if conditions.limit is None:
        return result
    if not fitted.slot_end_is_known:
        return replace(result, limit=conditions.limit)
    return with_verdict(result, rho, conditions.limit)
