"""How large the bench's noise may be, given how little of it a calibration's scans show.

The detector's noise shows only at a short's nulls, where few points lie, so its estimate can be
far too low, or even 0. Yet it sets the limits of a deep minimum, and typed levels show no noise of
their own. So limits rest on an upper value of each noise: the one that lies a standard error above
the estimate, where that error is taken at the upper value itself, as in a score interval.
"""

from __future__ import annotations

import numpy as np

from slotcalc.core.calibration import assumptions as assumed
from slotcalc.core.calibration import weights
from slotcalc.core.calibration.fitted_line import FittedLine
from slotcalc.core.elementwise import FloatArray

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


def upper_noise(fitted: FittedLine) -> FloatArray:
    """As `fitted.noise`. Every calibration had a short, even if its sheet no longer keeps the scan.

    A point of variance v, in which a noise has the shape s, tells (s / v)² / 2 of that noise's
    variance. This is Fisher's information, and its sum is one over the squared standard error.
    """
    matches = fitted.standards.count("match")
    scans = np.array([max(len(fitted.standards) - matches, 1), matches])
    points = max(_SHARE_LEFT * fitted.independent_points, weights.LEAST_FREEDOM)
    worth = np.repeat(scans * points / _PLACES.size, _PLACES.size)
    shapes = np.hstack([_shapes_for(fitted, load) for load in (-1 + 0j, 0j)])
    variance = np.square(fitted.noise) @ shapes + assumed.MODEL_ERROR**2
    added = np.zeros(fitted.noise.size)
    for _ in range(_STEPS):
        information = np.square(shapes / (variance + added[:, None] * shapes)) @ worth / 2
        added = information**-0.5
    return np.asarray(np.sqrt(np.square(fitted.noise) + added))
