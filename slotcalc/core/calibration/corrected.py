"""From a corrected reflection and its covariance to the ranges of a measurement."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from slotcalc.core.budget import TermName, itemise
from slotcalc.core.calibration.fitted_line import COVERAGE, FittedLine, ellipse, size_range
from slotcalc.core.calibration.line_model import places
from slotcalc.core.conversions import Range
from slotcalc.core.elementwise import ComplexArray, FloatArray
from slotcalc.core.limits.exact import growth
from slotcalc.core.load.impedance import Region, impedance, sector
from slotcalc.core.load.measurement import with_region, with_verdict, without_phase
from slotcalc.core.readings.observations import Conditions
from slotcalc.core.readings.tolerances import Tolerances
from slotcalc.core.results.measurement import Measurement

# Nearer than this to a full echo, a pattern hardly changes with the load's size.
NEAREST_TO_A_NULL = 0.04


class Estimate(NamedTuple):
    """A corrected load. `own` is the covariance of its two parts from the readings alone.

    `by_line` is their sensitivity to the calibration, and `gain` what the loss leaves of the echo.
    `drive` is the incident voltage, which was 1 for the calibration's short. The covariance is that
    of a pattern whose null, over the incident wave, is `depth_of_slopes`.
    """

    load: complex
    own: FloatArray
    by_line: FloatArray
    gain: float
    drive: float
    depth_of_slopes: float
    second_order: float

    def covariance(self, by_line: FloatArray | None = None) -> FloatArray:
        slopes = self.by_line if by_line is None else by_line
        return np.asarray(self.own + slopes @ slopes.T + self.second_order**2 * np.eye(2))

    def edge(self, covariance: FloatArray) -> ComplexArray:
        """Of the load's region. Near |Γ| = 1, the null errs evenly in power, not in voltage."""
        edge, size = ellipse(self.load, covariance), abs(self.load)
        if size < 0.7:
            return edge
        depth = max(1 - self.gain * size, 0)
        along = (edge * np.conj(self.load)).real / size - size
        across = (edge * np.conj(self.load)).imag / size
        power = depth**2 - 2 * self.depth_of_slopes * self.gain * along
        radius = (1 - np.sqrt(np.maximum(power, 0))) / self.gain
        radius = np.where(power > 0, radius, 1)
        # The loss up to the probe errs evenly in the size, and is the larger doubt on a lossy line.
        if depth > 0.99 * self.depth_of_slopes:
            radius = np.where(along < 0, np.minimum(radius, size + along), radius)
        return np.asarray(
            np.minimum(radius, 1) * np.exp(1j * (np.angle(self.load) + across / size))
        )


def _widened(size: Range[float], meter: Tolerances) -> Range[float]:
    return Range(size.value, meter.around(size.low).low, meter.around(size.high).high)


def _sizes(
    estimate: Estimate, fitted: FittedLine, conditions: Conditions
) -> dict[TermName, Range[float]]:
    """The range of |ρ|, as one term of the budget after another is admitted."""
    without_end = fitted.once_known(estimate.by_line, places("end_real", "end_imag"))
    covariances: dict[TermName, FloatArray] = {
        "fit": estimate.own,
        "calibration": estimate.covariance(without_end),
    }
    if fitted.slot_end_is_known:
        covariances["slot_end"] = estimate.covariance()
    else:
        covariances["calibration"] = estimate.covariance()
    sizes = {
        term: size_range(estimate.load, estimate.edge(each)) for term, each in covariances.items()
    }
    if conditions.meter_db is not None:
        sizes["meter"] = _widened([*sizes.values()][-1], Tolerances(conditions.meter_db))
    return sizes


def _region(estimate: Estimate, size: Range[float], slack: float, is_ellipse: bool) -> Region:
    """`slack` is a further doubt of the phase, in radians."""
    value, edge = float(np.angle(estimate.load)), estimate.edge(estimate.covariance())
    if size.low <= 0:
        return without_phase(size, value)
    offsets = np.angle(edge * np.conj(estimate.load))
    low, high = max(offsets.min() - slack, -np.pi), min(offsets.max() + slack, np.pi)
    outer = sector(size, Range(value, value + float(low), value + float(high)))
    if not is_ellipse or size.high >= 1:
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
    conditions: Conditions,
) -> Measurement:
    """Several estimates are those of one load at phases all round, when its own is not known."""
    by_estimate = [_sizes(each, fitted, conditions) for each in estimates]
    value = float(np.mean([min(abs(each.load), 1) for each in estimates]))
    sizes = {
        term: Range(
            value, min(s[term].low for s in by_estimate), max(s[term].high for s in by_estimate)
        )
        for term in by_estimate[0]
    }
    rho = [*sizes.values()][-1]
    added = growth(np.array([(each.high - each.low) / 2 for each in sizes.values()])).tolist()
    budget = itemise(dict(zip(sizes, added, strict=True)))
    result = replace(base, rho=rho, budget=budget, corrected=True, coverage=COVERAGE)
    if len(estimates) == 1:
        (estimate,) = estimates
        slack = 4 * math.pi * (conditions.position_tolerance or 0) / fitted.frame.wavelength
        region = _region(estimate, rho, slack, is_ellipse=not (slack or conditions.meter_db))
        (real_variance, shared), (_, imaginary_variance) = estimate.covariance().tolist()
        result = replace(
            with_region(result, region, conditions.z0),
            reflection=estimate.load / max(abs(estimate.load), 1),
            covariance=((real_variance, shared), (shared, imaginary_variance)),
        )
    if conditions.limit is None:
        return result
    if not fitted.slot_end_is_known:
        return replace(result, limit=conditions.limit)
    return with_verdict(result, rho, conditions.limit)
