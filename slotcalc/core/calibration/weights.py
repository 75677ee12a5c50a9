"""How much each point of a scan counts. A calibration and a correction share this one way.

The noise has three variance components, which are learnt from the residuals. Rows at one stop
count as one point, and so do neighbours whose residuals agree.
Student's factor allows for a noise that few points show.
The points are in order of position, so the order in which they were recorded has no part.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from slotcalc.core.calibration import assumptions as assumed
from slotcalc.core.elementwise import FloatArray
from slotcalc.core.numerics import least_squares
from slotcalc.core.readings.observations import Scan
from slotcalc.core.readings.scan_noise import Noise, learn_noise, noise_shapes, shrunk
from slotcalc.core.readings.scan_stops import shares_of, stops_of
from slotcalc.core.results.measurement import FittedScan

# More points than this are thinned evenly. Their errors are seldom independent.
MOST_POINTS = 1000
# The weights have settled after so many rounds of fitting and weighing.
ROUNDS = 3
_CURVE_POINTS = 1000
# Student's factor grows without bound below this. The priors then carry the limits.
LEAST_FREEDOM = 4
# A calibration's many points vouch for a load's noise as far as it is the bench's usual noise. They
# count as only so many degrees of freedom, since the noise can change from one scan to the next.
_FREEDOM_OF_THE_BENCH = 14
# Before any noise is known, a level is taken as good to 1 % of the incident one and 2 % of itself.
_ROUGH_NOISE = 0.01, 0.02
# In wavelengths: the step for slopes, and the largest error of position that a bend describes.
_STEP, _MOST_BLUR = 0.01, 0.04

# The model's levels for the scan of this number, at these positions.
Model = Callable[[int, FloatArray], FloatArray]


class Weights(NamedTuple):
    """For the points of all scans in turn. A wild point has a weight of 0.

    The model is compared with `target`: the levels, less what errors of position do on average.
    `independent` is how many independent points each scan is worth.
    """

    target: FloatArray
    weights: FloatArray
    noise: Noise | None = None
    independent: Sequence[float] = ()

    def misfit(self, levels: FloatArray) -> FloatArray:
        return self.weights * (levels - self.target)


def rows_of(scans: Sequence[Scan]) -> list[slice]:
    ends = accumulate((scan.levels.size for scan in scans), initial=0)
    return [slice(*pair) for pair in pairwise(ends)]


def rough_weights(levels: FloatArray, expected: FloatArray) -> Weights:
    """For a first fit. A point that is wild about the `expected` levels is left out of it."""
    constant, proportional = _ROUGH_NOISE
    deviation = constant + proportional * abs(expected)
    wild = learn_noise(levels - expected, np.zeros(levels.size), deviation[None] ** 2).wild
    return Weights(levels, ~wild / deviation)


def blurred_levels(
    level_at: Callable[[FloatArray], FloatArray],
    positions: FloatArray,
    wavelength: float,
    position_error: float = 0.0,
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """The model's levels, the blur on them, and the shapes of their noise.

    An error of position, which is in wavelengths, fills the nulls and wears down the peaks: on
    average by half its variance times the pattern's bend.
    """
    before, level, after = (level_at(positions + s * wavelength) for s in (-_STEP, 0, _STEP))
    error = min(position_error, _MOST_BLUR)
    slope, bend = (after - before) / (2 * _STEP), (after - 2 * level + before) / _STEP**2
    return level, bend * error**2 / 2, noise_shapes(np.ones_like(level), level, slope, bend * error)


def weighed(
    scans: Sequence[Scan],
    model: Model,
    wavelength: float,
    leverage: FloatArray,
    earlier: Weights,
    bench_noise: FloatArray | None = None,
) -> Weights:
    """One bench has one noise, so its scans teach it together. Levels are in the frame's unit.

    No scan is taken to be quieter than `bench_noise`, which a calibration found.
    """
    position_error = earlier.noise.position_error if earlier.noise else 0.0
    by_scan = (
        blurred_levels(partial(model, n), scan.positions, wavelength, position_error)
        for n, scan in enumerate(scans)
    )
    fitted, blur, shapes = (np.concatenate(part, axis=-1) for part in zip(*by_scan, strict=True))
    target = np.concatenate([scan.levels for scan in scans]) - blur
    stops = [stops_of(*scan) for scan in scans]
    of_stops = [
        least_squares.leverage_of_groups(leverage[rows], own)[own]
        for rows, own in zip(rows_of(scans), stops, strict=True)
    ]
    count = sum(int(own[-1]) + 1 for own in stops)
    noise = learn_noise(target - fitted, np.concatenate(of_stops), shapes, stops=count)
    deviation, freedom = noise.deviation, -leverage.sum()
    if bench_noise is not None:
        usual = np.sqrt(np.square(bench_noise) @ shapes)
        deviation = np.maximum(deviation, usual)
        freedom += _FREEDOM_OF_THE_BENCH * (usual / deviation).mean() ** 2
    weights, independent = 1 / np.hypot(deviation, assumed.MODEL_ERROR), []
    for rows, own in zip(rows_of(scans), stops, strict=True):
        shares, missed = shares_of(own, ~noise.wild[rows]), (weights * (target - fitted))[rows]
        length = least_squares.correlation_of_groups(missed, shares, own)
        weights[rows] *= np.sqrt(shares / length)
        independent.append(float(shares.sum()) / length)
    widening = student_widening(freedom + sum(independent))
    return Weights(target, weights / widening, noise, independent)


def usual_stops(scans: Iterable[Scan]) -> int:
    counts = [int(stops_of(*scan)[-1]) + 1 for scan in scans]
    return min(round(np.median(counts)), MOST_POINTS)


class ForetoldNoise(NamedTuple):
    """The least noise that a scan is given, and the noise that its own residuals would show."""

    least: FloatArray
    shown: FloatArray


def usual_weights(
    level_at: Callable[[FloatArray], FloatArray],
    positions: FloatArray,
    wavelength: float,
    noise: ForetoldNoise,
    independent: float,
) -> Weights:
    """For a scan that is only foretold. Its residuals are a float's rounding, and teach nothing.

    Its points are worth so many `independent` ones. As in `weighed`, each gets the larger noise.
    """
    levels, _, shapes = blurred_levels(level_at, positions, wavelength)
    least, shown = np.square(noise) @ shapes
    variance = np.maximum(least, shrunk(shown, positions.size))
    deviation = np.hypot(np.sqrt(variance), assumed.MODEL_ERROR)
    share = np.sqrt(min(independent / positions.size, 1))
    return Weights(
        levels, share / deviation / student_widening(_FREEDOM_OF_THE_BENCH + independent)
    )


def student_widening(freedom: float) -> float:
    """The factor on a standard deviation that was estimated with so many degrees of freedom."""
    return least_squares.student_factor(max(freedom, LEAST_FREEDOM)) / least_squares.THREE_SIGMA


def as_drawn(
    scan: Scan, weights: FloatArray, level_at: Callable[[FloatArray], FloatArray], unit: float
) -> FittedScan:
    """A scan as it was recorded, with a model whose levels count in that `unit`."""
    along = np.linspace(scan.positions.min(), scan.positions.max(), _CURVE_POINTS)
    fitted, curve = (unit * level_at(positions) for positions in (scan.positions, along))
    return FittedScan(*scan, weights == 0, fitted, along, curve)
