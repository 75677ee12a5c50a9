"""Fitting the curve to a scan, by iteratively reweighted least squares with normal priors."""

from __future__ import annotations

import numpy as np

from slotcalc.core.conversions import Range
from slotcalc.core.elementwise import FloatArray
from slotcalc.core.numerics import least_squares
from slotcalc.core.numerics.least_squares import Covariance, Function
from slotcalc.core.readings.scan_curve import PARAMETERS, TINY_POWER, Curve, prior_deviations
from slotcalc.core.readings.scan_noise import Noise, learn_noise, noise_shapes
from slotcalc.core.readings.scan_period import Period, best_cosine, representative
from slotcalc.core.readings.scan_stops import shares_of, stops_of
from slotcalc.core.records import record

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
# The cosine is only a start. The whole curve goes on until no weight changes by this part, which
# is about what chance does to a deviation learnt from twenty points.
_COSINE_ROUNDS, _MOST_ROUNDS, _SETTLED = 2, 7, 0.15
# With few degrees of freedom the distorted curve passes through the points, noise and all. A part
# of what the cosine missed then stands in for the noise: none above 10, and 0.4 below 5. These are
# empirical. Without them, four times as many quiet scans in verify_readings.py lie outside.
_FREEDOM, _PART_OF_COSINES_MISFIT = (5, 10), (0.4, 0.0)


@record
class CurveFit:
    """`best` is the plain cosine, unless the scan shows distortion; `distorted` always allows it.

    `residuals` are the scan's power less the best curve's, at `x` and with these `weights`.
    """

    best: FloatArray
    distorted: FloatArray
    covariance: Covariance
    x: FloatArray
    residuals: FloatArray
    weights: FloatArray
    noise: Noise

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
        self.stops = stops_of(x, power)
        cosine = best_cosine(*representative(x, power), period.cycles)
        floor, swing = cosine.mean - cosine.amplitude, 2 * cosine.amplitude
        self.start = np.array([floor, swing, cosine.minimum_at, period.cycles, 0.0])
        depth = swing / max(abs(cosine.mean) + cosine.amplitude, TINY_POWER)
        self.priors = prior_deviations(period.cycles, depth)

    def weights(self, noise: Noise) -> FloatArray:
        return np.asarray(np.sqrt(shares_of(self.stops, ~noise.wild)) / noise.deviation)

    def misfit(self, noise: Noise) -> Function:
        """Of the leading parameters, however many are given: the rows, then the priors."""
        weights = self.weights(noise)

        def misfit(parameters: FloatArray) -> FloatArray:
            curve = Curve.of(parameters)
            period = (curve.cycles - self.period.cycles) / (_FREE if self.period.is_own else _HELD)
            shape = parameters[..., _COSINE:]
            missed = weights * (curve.power(self.x) - self.power)
            return np.concatenate([missed, period, shape / self.priors[: shape.shape[-1]]], axis=-1)

        return misfit

    def leverage(self, parameters: FloatArray, noise: Noise) -> FloatArray:
        """Of each stop."""
        slopes = least_squares.jacobian(self.misfit(noise), parameters)
        return least_squares.leverage_of_groups(least_squares.leverage(slopes), self.stops)

    def noise(self, parameters: FloatArray, earlier: Noise | None) -> Noise:
        curve, step = Curve.of(parameters), _STEP / self.period.cycles
        before, power, after = (curve.power(self.x + shift) for shift in (-step, 0.0, step))
        leverage, position_error = np.zeros(self.x.size), 0.0
        if earlier:
            leverage = self.leverage(parameters, earlier)[self.stops]
            position_error = earlier.position_error
        shapes = noise_shapes(
            detector=(abs(power) + _NOISE_FLOOR) ** (1 - self.law / 2),
            level=power,
            slope=(after - before) / (2 * step),
            bend=(after - 2 * power + before) / step**2 * position_error,
        )
        stops = int(self.stops[-1]) + 1
        return learn_noise(self.power - power, leverage, shapes, _LEAST_WILD, stops)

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
        shares = shares_of(self.stops, ~noise.wild)
        missed = (Curve.of(parameters).power(self.x) - self.power) / noise.deviation
        length = least_squares.correlation_of_groups(missed, shares, self.stops)
        slopes = least_squares.jacobian(self.misfit(noise), parameters)
        used = shares > 0
        slopes = np.delete(slopes, np.flatnonzero(~used), axis=0)
        return least_squares.covariance(slopes, missed[used], self.stops[used], length)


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
        x=x,
        residuals=power - Curve.of(best).power(x),
        weights=problem.weights(noise),
        noise=noise,
    )
