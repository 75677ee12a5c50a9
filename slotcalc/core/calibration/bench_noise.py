"""How large the bench's noise may be, given how little of it a calibration's scans show.

The detector's noise shows only at a short's nulls, where few points lie, so its estimate can be
far too low, or even 0. Yet it sets the limits of a deep minimum, and typed levels show no noise of
their own. So limits rest on an upper value of each noise: the one that lies a standard error above
the estimate, where that error is taken at the upper value itself, as in a score interval.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from slotcalc.core.calibration import assumptions as assumed
from slotcalc.core.calibration import weights
from slotcalc.core.calibration.fitted_line import FittedLine
from slotcalc.core.elementwise import FloatArray, Real

# These places over half a wavelength put several within the quiet part of a null.
_PLACES = np.arange(200) / 400
# The fit takes up about half of what the points at a lone short's nulls show, and less elsewhere.
_SHARE_LEFT = 0.5
# Each step leaves at most √(2 / LEAST_FREEDOM) of the error, so these leave under a thousandth.
_STEPS = 20


def _shapes_for(fitted: FittedLine, load: complex) -> FloatArray:
    frame, line = fitted.frame, fitted.best
    in_slot, drive = line.in_slot(np.array(load)), np.zeros(1)

    def level_at(positions: FloatArray) -> FloatArray:
        return line.level(line.voltage(in_slot, drive, positions))

    positions = frame.centre + _PLACES * frame.wavelength
    return weights.blurred_levels(level_at, positions, frame.wavelength)[2]


class _Evidence(NamedTuple):
    """At places along the standards' scans: each noise's shape, their variance, and their worth."""

    shapes: FloatArray
    variance: FloatArray
    worth: FloatArray

    def standard_errors(self, beside: Real = 0.0) -> FloatArray:
        """Of each noise's variance. `beside` has a row of further variance that hides that noise.

        A point of variance v, in which a noise has the shape s, tells (s / v)² / 2 of that noise's
        variance. This is Fisher's information, and its sum is one over the squared standard error.
        """
        added = np.zeros(len(self.shapes))
        for _ in range(_STEPS):
            variance = self.variance + beside + added[:, None] * self.shapes
            added = (np.square(self.shapes / variance) @ self.worth / 2) ** -0.5
        return added


def _evidence(fitted: FittedLine, points: float) -> _Evidence:
    """Every calibration had a short, even if its sheet no longer keeps the scan."""
    matches = fitted.standards.count("match")
    scans = np.array([max(len(fitted.standards) - matches, 1), matches])
    left = max(_SHARE_LEFT * points, weights.LEAST_FREEDOM)
    worth = np.repeat(scans * left / _PLACES.size, _PLACES.size)
    shapes = np.hstack([_shapes_for(fitted, load) for load in (-1 + 0j, 0j)])
    return _Evidence(shapes, np.square(fitted.noise) @ shapes + assumed.MODEL_ERROR**2, worth)


def upper_noise(fitted: FittedLine) -> FloatArray:
    """As `fitted.noise`. No scan is taken to be quieter."""
    errors = _evidence(fitted, fitted.independent_points).standard_errors()
    return np.asarray(np.sqrt(np.square(fitted.noise) + errors))


def noise_of_a_scan(fitted: FittedLine) -> FloatArray:
    """The noise that a load's scan is likely to be given, which is its own if that is the larger.

    Few points can show two noises as 0 when neither is, since each hides the other. So the error of
    each is taken again, with the other two at their upper values. Every point helps to tell them
    apart, even where a wandering source makes neighbours agree.
    """
    evidence = _evidence(fitted, max(fitted.usual_stops, fitted.independent_points))
    added = evidence.standard_errors()[:, None] * evidence.shapes
    errors = evidence.standard_errors(added.sum(axis=0) - added)
    return np.maximum(np.sqrt(np.square(fitted.noise) + errors), upper_noise(fitted))
