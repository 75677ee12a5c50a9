"""Fitting the curve to a scan, while learning the scan's noise."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from slotcalc.core.conversions import Range
from slotcalc.core.elementwise import FloatArray
from slotcalc.core.numerics import least_squares
from slotcalc.core.numerics.least_squares import Covariance, Function
from slotcalc.core.readings.scan_curve import HARMONICS, Curve, plausible_spread
from slotcalc.core.readings.scan_noise import Noise, learn_noise, noise_shapes
from slotcalc.core.readings.scan_period import Period, best_cosine, representative

# The first parameters of `Curve` are those of a cosine. The rest are restrained.
_COSINE = 4
_ALL = 7 + 2 * HARMONICS
# The distortion counts as shown where it lowers χ² by this much.
_EVIDENCE = 14.0
# The curve can miss a distorted null by a few thousandths of the peak. On a quiet scan, those
# points would pass for wild ones, and the null would be read without them.
_LEAST_WILD = 0.005


@dataclass(frozen=True)
class CurveFit:
    """`best` is the plain cosine, unless the scan shows distortion; `distorted` always allows it.

    `residuals` are the scan's power less the best curve's.
    """

    best: FloatArray
    distorted: FloatArray
    covariance: Covariance
    residuals: FloatArray
    noise: Noise

    def limits(self, quantities: Function) -> list[Range[float]]:
        """The best curve's values, with limits that cover the distorted curve's."""
        values, others = quantities(self.best), quantities(self.distorted)
        margins = self.covariance.expanded_uncertainty(quantities, self.distorted)
        ends = values, np.minimum(values, others - margins), np.maximum(values, others + margins)
        return [Range(*each) for each in np.transpose(ends).tolist()]


class _Problem:
    def __init__(self, x: FloatArray, power: FloatArray, law: float, period: Period) -> None:
        self.x, self.power, self.law, self.period = x, power, law, period
        cosine = best_cosine(*representative(x, power), period.cycles)
        floor, swing = cosine.mean - cosine.amplitude, 2 * cosine.amplitude
        self.start = np.array([floor, swing, cosine.minimum_at, period.cycles, 0.0])
        depth = 2 * cosine.amplitude / (abs(cosine.mean) + cosine.amplitude + 1e-12)
        self.spread = plausible_spread(period.cycles, depth)

    def weights(self, noise: Noise) -> FloatArray:
        return np.asarray(~noise.wild / noise.deviation)

    def misfit(self, noise: Noise) -> Function:
        """Of the leading parameters, however many are given: the data, then the restraints."""
        weights = self.weights(noise)

        def misfit(parameters: FloatArray) -> FloatArray:
            curve = Curve.of(parameters)
            held = (curve.cycles - self.period.cycles) * (1e-3 if self.period.is_own else 1e6)
            shape = parameters[..., _COSINE:]
            restraints = shape / self.spread[: shape.shape[-1]]
            missed = weights * (curve.power(self.x) - self.power)
            return np.concatenate([missed, held, restraints], axis=-1)

        return misfit

    def noise(self, parameters: FloatArray, earlier: Noise | None) -> Noise:
        curve, step = Curve.of(parameters), 0.02 / self.period.cycles
        before, power, after = (curve.power(self.x + shift) for shift in (-step, 0.0, step))
        hidden, position_error = np.zeros(self.x.size), 0.0
        if earlier:
            slopes = least_squares.jacobian(self.misfit(earlier), parameters)
            hidden = least_squares.leverage(slopes)[: self.x.size]
            position_error = min(earlier.position_error, 4 * step)
        shapes = noise_shapes(
            # The detector's noise is in its level, which is not power unless the law is 2.
            detector=(abs(power) + 0.002) ** (1 - self.law / 2),
            level=power,
            slope=(after - before) / (2 * step),
            bend=(after - 2 * power + before) / step**2 * position_error,
        )
        return learn_noise(self.power - power, hidden, shapes, _LEAST_WILD)

    def refine(self, parameters: FloatArray, noise: Noise, rounds: int) -> tuple[FloatArray, Noise]:
        """Fit the curve and learn the noise in turn, until the noise has settled."""
        for _ in range(rounds):
            parameters = least_squares.minimise(self.misfit(noise), parameters)
            noise, earlier = self.noise(parameters, noise), noise
            change = abs(np.log(noise.deviation / earlier.deviation)).max()
            if change < 0.15 and (noise.wild == earlier.wild).all():
                break
        return parameters, noise


def fit_curve(x: FloatArray, power: FloatArray, law: float, period: Period) -> CurveFit:
    """`x` rises from −0.5 to 0.5, and the peak of `power` is near 1."""
    problem = _Problem(x, power, law, period)
    plain = problem.start
    with np.errstate(all="ignore"):
        plain, noise = problem.refine(plain, problem.noise(plain, None), rounds=2)
        cosine_missed = np.minimum(noise.deviation, np.median(noise.deviation))
        distorted = np.pad(plain, (0, _ALL - plain.size)) if period.stands_out else plain
        distorted, noise = problem.refine(distorted, noise, rounds=7)
        misfit = problem.misfit(noise)
        distorted = least_squares.minimise(misfit, distorted)
        plain = least_squares.minimise(misfit, plain)
        gain = np.square(misfit(plain)).sum() - np.square(misfit(distorted)).sum()
        best = distorted if gain > _EVIDENCE else plain
        # The distorted curve can pass through a few points, noise and all. What the cosine missed
        # then stands in for the noise that would go unseen.
        hidden = least_squares.leverage(least_squares.jacobian(misfit, distorted))
        freedom = x.size - hidden[: x.size].sum()
        least = 0.4 * cosine_missed * np.clip((10 - freedom) / 5, 0, 1)
        misfit = problem.misfit(noise._replace(deviation=np.maximum(noise.deviation, least)))
        slopes, missed = least_squares.jacobian(misfit, distorted), misfit(distorted)[: x.size]
    correlation = least_squares.correlation_length(missed, x)
    kept = np.append(~noise.wild, np.ones(slopes.shape[0] - x.size, bool))
    return CurveFit(
        best=best,
        distorted=distorted,
        covariance=least_squares.covariance(slopes[kept], missed[~noise.wild], correlation),
        residuals=power - Curve.of(best).power(x),
        noise=noise,
    )
