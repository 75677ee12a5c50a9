"""A smooth curve that can follow a real standing wave (docs/methods.md).

It is a cosine in power, bent by the detector's exponent, distorted by harmonics and tilted by
drift. None of these moves its minimum or changes its floor, so both are plain parameters.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from slotcalc.core.elementwise import FloatArray

HARMONICS = 5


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
        first = [parameters[..., at : at + 1] if at < count else absent for at in range(7)]
        return cls._make([*first, parameters[..., 7:]])

    def shape(self, angle: FloatArray) -> FloatArray:
        """From 0 at the minimum to about 1, against the round-trip phase."""
        if not self.harmonics.size:
            return np.asarray((1 - np.cos(angle)) / 2)
        exponent, turn = np.exp(np.clip(self.log_exponent, -2, 2)), np.exp(1j * angle)
        depth = np.clip(self.floor / (abs(self.floor) + abs(self.swing) + 1e-300), 0, 0.99)
        least = np.hypot(depth, 1e-5) ** (1 / exponent)
        power = least + (1 - least) * (1 - turn.real) / 2
        bent = (power**exponent - least**exponent) / (1 - least**exponent)
        series = np.zeros_like(turn)
        for order in reversed(range(self.harmonics.shape[-1] // 2)):
            even, odd = (self.harmonics[..., 2 * order + part, None] for part in (0, 1))
            series = (series + even + 1j * odd) * turn
        return np.asarray(bent * np.exp(np.clip(series.real, -20, 20)))

    def steady_power(self, angle: FloatArray) -> FloatArray:
        """Without the drift."""
        return self.floor + self.swing * self.shape(angle)

    def angle(self, x: FloatArray) -> FloatArray:
        return 2 * np.pi * self.cycles * (x - self.minimum_at)

    def power(self, x: FloatArray) -> FloatArray:
        tilt = np.exp(np.clip((self.drift + self.bow * x) * x, -20, 20))
        return self.steady_power(self.angle(x)) * tilt

    def angle_of_peak(self) -> FloatArray:
        """For a single curve."""
        angles = np.linspace(0, 2 * np.pi, 1441)
        return angles[[self.shape(angles).argmax()]]


def plausible_spread(cycles: float, depth: float) -> FloatArray:
    """Standard deviations that restrain the parameters from `drift` on, where data say little.

    `depth` is the swing over the peak: a shallow pattern is hardly distorted.
    """
    harmonics = 0.25 * max(depth, 0.1) * np.repeat(0.35 ** np.arange(HARMONICS), 2)
    return np.array([0.06 * cycles, 0.02 * min(cycles, 3) ** 2, 0.25, *harmonics])
