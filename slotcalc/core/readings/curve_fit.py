"""Fitting the curve to a scan, by iteratively reweighted least squares with normal priors."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from slotcalc.core.conversions import Range
from slotcalc.core.elementwise import FloatArray
from slotcalc.core.numerics import least_squares
from slotcalc.core.numerics.least_squares import Covariance, Function
from slotcalc.core.readings.scan_curve import PARAMETERS, TINY_POWER, Curve, prior_deviations
from slotcalc.core.readings.scan_noise import Noise, learn_noise, noise_shapes
from slotcalc.core.readings.scan_period import Period, best_cosine, representative

# The first parameters of `Curve` are those of a cosine. The rest have priors.
_COSINE = 4
# The prior's deviation, in cycles: free where the scan shows its own period, and held where not.
_FREE, _HELD = 1e3, 1e-6
# A likelihood-ratio test: the distortion counts as shown where it lowers χ² by this much. That is
# the 99.7 % point for three parameters, as the exponent and the first harmonic carry most of it.
_EVIDENCE = 14.0
# The curve can miss a distorted null by a few thousandths of the peak. On a quiet scan, those
# points would pass for wild ones, and the null would be read without them.
_LEAST_WILD = 0.005
# Power goes as level^(2/law), so the detector's noise in power goes as P^(1 − law/2). That is 0 or
# infinite in a null, where the noise itself sets P. This part of the peak stands for it there.
_NOISE_FLOOR = 0.002
# In half wavelengths. Differences over this step give a cosine's slope and curvature to 0.3 %.
_STEP = 0.02
# In half wavelengths, or half a radian. On a faint pattern nothing else limits the estimate.
_MOST_POSITION_ERROR = 0.08
# The cosine is only a start. The whole curve goes on until no weight changes by this part, which
# is about what chance does to a deviation learnt from twenty points.
_COSINE_ROUNDS, _MOST_ROUNDS, _SETTLED = 2, 7, 0.15
# With few degrees of freedom the distorted curve passes through the points, noise and all. A part
# of what the cosine missed then stands in for the noise: none above 10, and 0.4 below 5. These are
# empirical. Without them, four times as many quiet scans in verify_readings.py lie outside.
_FREEDOM, _PART_OF_COSINES_MISFIT = (5, 10), (0.4, 0.0)


class Points(NamedTuple):
    """One for each position, with the mean of its rows that are not wild.

    Rows at one position may share all their error, so the mean has the weight of a single row.
    """

    x: FloatArray
    power: FloatArray
    weights: FloatArray


@dataclass(frozen=True)
class CurveFit:
    """`best` is the plain cosine, unless the scan shows distortion; `distorted` always allows it.

    `residuals` are each row's power less the best curve's.
    """

    best: FloatArray
    distorted: FloatArray
    covariance: Covariance
    residuals: FloatArray
    noise: Noise
    points: Points

    @property
    def rms(self) -> float:
        return float(np.std(self.residuals[~self.noise.wild]))

    def limits(self, quantities: Function) -> list[Range[float]]:
        """The best curve's values, with limits that cover the distorted curve's."""
        values, others = quantities(self.best), quantities(self.distorted)
        margins = self.covariance.expanded_uncertainty(quantities, self.distorted)
        ends = values, np.minimum(values, others - margins), np.maximum(values, others + margins)
        return [Range(*each) for each in np.transpose(ends).tolist()]


class _Problem:
    def __init__(self, x: FloatArray, power: FloatArray, law: float, period: Period) -> None:
        self.x, self.power, self.law, self.period = x, power, law, period
        self.places, self.place_of_row = np.unique(x, return_inverse=True)
        cosine = best_cosine(*representative(x, power), period.cycles)
        floor, swing = cosine.mean - cosine.amplitude, 2 * cosine.amplitude
        self.start = np.array([floor, swing, cosine.minimum_at, period.cycles, 0.0])
        depth = swing / max(abs(cosine.mean) + cosine.amplitude, TINY_POWER)
        self.priors = prior_deviations(period.cycles, depth)

    def means(self, values: FloatArray, noise: Noise) -> FloatArray:
        """At each place, of the rows that are not wild; 0 if all are."""
        counts = np.bincount(self.place_of_row, ~noise.wild)
        return np.bincount(self.place_of_row, ~noise.wild * values) / np.maximum(counts, 1)

    def points(self, noise: Noise) -> Points:
        return Points(
            self.places, self.means(self.power, noise), self.means(1 / noise.deviation, noise)
        )

    def misfit(self, noise: Noise) -> Function:
        """Of the leading parameters, however many are given: the points, then the priors."""
        points = self.points(noise)

        def misfit(parameters: FloatArray) -> FloatArray:
            curve = Curve.of(parameters)
            period = (curve.cycles - self.period.cycles) / (_FREE if self.period.is_own else _HELD)
            shape = parameters[..., _COSINE:]
            missed = points.weights * (curve.power(points.x) - points.power)
            return np.concatenate([missed, period, shape / self.priors[: shape.shape[-1]]], axis=-1)

        return misfit

    def leverage(self, parameters: FloatArray, noise: Noise) -> FloatArray:
        """Of each place."""
        slopes = least_squares.jacobian(self.misfit(noise), parameters)
        return least_squares.leverage(slopes)[: self.places.size]

    def noise(self, parameters: FloatArray, earlier: Noise | None) -> Noise:
        curve, step = Curve.of(parameters), _STEP / self.period.cycles
        before, power, after = (curve.power(self.x + shift) for shift in (-step, 0.0, step))
        leverage, position_error = np.zeros(self.x.size), 0.0
        if earlier:
            leverage = self.leverage(parameters, earlier)[self.place_of_row]
            position_error = min(earlier.position_error, _MOST_POSITION_ERROR / self.period.cycles)
        shapes = noise_shapes(
            detector=(abs(power) + _NOISE_FLOOR) ** (1 - self.law / 2),
            level=power,
            slope=(after - before) / (2 * step),
            bend=(after - 2 * power + before) / step**2 * position_error,
        )
        return learn_noise(self.power - power, leverage, shapes, _LEAST_WILD, self.places.size)

    def refine(self, parameters: FloatArray, noise: Noise, rounds: int) -> tuple[FloatArray, Noise]:
        """Fit the curve and learn the noise in turn, until the noise has settled."""
        for _ in range(rounds):
            parameters = least_squares.minimise(self.misfit(noise), parameters)
            noise, earlier = self.noise(parameters, noise), noise
            change = abs(np.log(noise.deviation / earlier.deviation)).max()
            if change < _SETTLED and (noise.wild == earlier.wild).all():
                break
        return parameters, noise

    def covariance(self, parameters: FloatArray, noise: Noise) -> Covariance:
        misfit, count = self.misfit(noise), self.places.size
        slopes, missed = least_squares.jacobian(misfit, parameters), misfit(parameters)[:count]
        by_row = (Curve.of(parameters).power(self.x) - self.power) / noise.deviation
        # Only the part of the noise that is left in the means can be shared between places.
        total = self.means(by_row**2, noise).sum()
        shared = float(missed @ missed / total) if total else 0.0
        correlation = max(shared * least_squares.correlation_length(missed, self.places), 1.0)
        used = self.points(noise).weights > 0
        with_priors = np.append(used, np.ones(slopes.shape[0] - count, bool))
        return least_squares.covariance(slopes[with_priors], missed[used], correlation)


def fit_curve(x: FloatArray, power: FloatArray, law: float, period: Period) -> CurveFit:
    """`x` rises from −0.5 to 0.5, and the peak of `power` is near 1."""
    problem = _Problem(x, power, law, period)
    plain, noise = problem.refine(problem.start, problem.noise(problem.start, None), _COSINE_ROUNDS)
    cosines_misfit = np.minimum(noise.deviation, np.median(noise.deviation))
    distorted = np.pad(plain, (0, PARAMETERS - plain.size)) if period.stands_out else plain
    distorted, noise = problem.refine(distorted, noise, _MOST_ROUNDS)
    misfit = problem.misfit(noise)
    distorted = least_squares.minimise(misfit, distorted)
    plain = least_squares.minimise(misfit, plain)
    gain = np.square(misfit(plain)).sum() - np.square(misfit(distorted)).sum()
    best = distorted if gain > _EVIDENCE else plain
    freedom = (1 - problem.leverage(distorted, noise)).sum()
    least = cosines_misfit * np.interp(freedom, _FREEDOM, _PART_OF_COSINES_MISFIT)
    widened = noise._replace(deviation=np.maximum(noise.deviation, least))
    return CurveFit(
        best=best,
        distorted=distorted,
        covariance=problem.covariance(distorted, widened),
        residuals=power - Curve.of(best).power(x),
        noise=noise,
        points=problem.points(noise),
    )
