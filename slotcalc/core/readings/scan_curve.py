"""A smooth curve that can follow a real standing wave (docs/methods.md).

It is a cosine in power, bent by the detector's exponent, distorted by harmonics and tilted by
drift. None of these moves its minimum or changes its floor, so both are plain parameters.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from slotcalc.core.elementwise import FloatArray

# With the priors below, a sixth would be under 0.2 % of the swing.
HARMONICS = 5
_SINGLE_FIELDS = 7
PARAMETERS = _SINGLE_FIELDS + 2 * HARMONICS

# The priors are standard deviations of natural logarithms. They matter only where points are few.
# The power drifts by 6 % in half a wavelength, which is a poor source or a probe that is not level.
_DRIFT = 0.06
# It bows by a third of that over the same distance, and no further beyond three half wavelengths.
_BOW, _LONGEST_BOW = 0.02, 3
# The detector's exponent is within a quarter of the stated law.
_EXPONENT = 0.25
# A probe ρ_P ripples ln P by 2 ρ_P of a deep pattern, so this is a probe of about 0.12. The ripple
# of the source remains on a shallow one, which therefore counts as a tenth deep.
_FIRST_HARMONIC, _LEAST_DEPTH = 0.25, 0.1
# A smooth distortion's harmonics fall geometrically. This is slower than any probe's, to leave
# room for a detector's bend.
_DECAY = 0.35

# The rest only keep the arithmetic finite, at values that no real pattern has.
TINY_POWER = 1e-9
_MOST_LOG, _MOST_LOG_EXPONENT = 20, 2
_DEEPEST, _SHALLOWEST = 1e-5, 0.99
# Steps of a quarter degree find a cosine's peak to a part in a million.
_ANGLES = 1441


class Curve(NamedTuple):
    """Positions run from −0.5 to 0.5. Each field has a last axis of length 1, for them to fill."""

    floor: FloatArray
    swing: FloatArray
    minimum_at: FloatArray
    cycles: FloatArray
    drift: FloatArray
    bow: FloatArray
    log_exponent: FloatArray
    harmonics: FloatArray

    @classmethod
    def of(cls, parameters: FloatArray) -> Curve:
        """From the fields in order, along the last axis. Those left off the end are 0."""
        count = parameters.shape[-1]
        absent = np.zeros_like(parameters[..., :1])
        first = [
            parameters[..., at : at + 1] if at < count else absent for at in range(_SINGLE_FIELDS)
        ]
        return cls._make([*first, parameters[..., _SINGLE_FIELDS:]])

    def shape(self, angle: FloatArray) -> FloatArray:
        """From 0 at the minimum to about 1, against the round-trip phase."""
        if not self.harmonics.size:
            return np.asarray((1 - np.cos(angle)) / 2)
        exponent, turn = bounded_exp(self.log_exponent, _MOST_LOG_EXPONENT), np.exp(1j * angle)
        ratio = self.floor / np.maximum(abs(self.floor) + abs(self.swing), TINY_POWER)
        least = np.hypot(np.clip(ratio, 0, _SHALLOWEST), _DEEPEST) ** (1 / exponent)
        power = least + (1 - least) * (1 - turn.real) / 2
        bent = (power**exponent - least**exponent) / (1 - least**exponent)
        series = np.zeros_like(turn)
        for order in reversed(range(self.harmonics.shape[-1] // 2)):
            even, odd = (self.harmonics[..., 2 * order + part, None] for part in (0, 1))
            series = (series + even + 1j * odd) * turn
        return np.asarray(bent * bounded_exp(series.real))

    def steady_power(self, angle: FloatArray) -> FloatArray:
        """Without the drift."""
        return self.floor + self.swing * self.shape(angle)

    def angle(self, x: FloatArray) -> FloatArray:
        return 2 * np.pi * self.cycles * (x - self.minimum_at)

    def power(self, x: FloatArray) -> FloatArray:
        tilt = bounded_exp((self.drift + self.bow * x) * x)
        return self.steady_power(self.angle(x)) * tilt

    def angle_of_peak(self) -> FloatArray:
        """For a single curve."""
        angles = np.linspace(0, 2 * np.pi, _ANGLES)
        return angles[[self.shape(angles).argmax()]]


def bounded_exp(values: FloatArray, most: float = _MOST_LOG) -> FloatArray:
    return np.asarray(np.exp(np.clip(values, -most, most)))


def prior_deviations(cycles: float, depth: float) -> FloatArray:
    """Of the parameters from `drift` on. Each prior is normal, with a mean of 0.

    `depth` is the swing over the peak: a shallow pattern is hardly distorted.
    """
    first = _FIRST_HARMONIC * max(depth, _LEAST_DEPTH)
    harmonics = np.repeat(first * _DECAY ** np.arange(HARMONICS), 2)
    return np.array([_DRIFT * cycles, _BOW * min(cycles, _LONGEST_BOW) ** 2, _EXPONENT, *harmonics])
