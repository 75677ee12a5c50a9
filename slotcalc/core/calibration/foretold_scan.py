"""What a scan like the calibration's own would give for a load, and which phases to try."""

from __future__ import annotations

from functools import partial

import numpy as np

from slotcalc.core.calibration import weights
from slotcalc.core.calibration.correct_scan import OWN, ScanProblem
from slotcalc.core.calibration.drive import drive_of
from slotcalc.core.calibration.estimate import Estimate
from slotcalc.core.calibration.fitted_line import FittedLine
from slotcalc.core.elementwise import FloatArray
from slotcalc.core.readings.observations import Scan
from slotcalc.core.readings.scan_stops import MIN_POSITIONS

# The limits go through one or two cycles as the phase goes round, so six phases find their peak.
_TURNS = np.exp(2j * np.pi * np.arange(6) / 6)
# The limits change little within a sixteenth of a step.
_PARTS_OF_A_STEP = np.arange(-8, 8) / 16
# In the long check, twelve points in half a wavelength are foretold well, and six not.
_FEWEST_IN_A_CYCLE = 10


def _usual_positions(fitted: FittedLine) -> FloatArray:
    count = max(fitted.usual_stops, round(fitted.independent_points), MIN_POSITIONS)
    return fitted.frame.centre + np.linspace(-1, 1, count) * fitted.frame.half_travel


def _usual_step(fitted: FittedLine) -> float:
    """The phase that a load must turn through to move its minima from one point to the next."""
    first, second, *_ = _usual_positions(fitted).tolist()
    return float(fitted.frame.radians_per_metre * (second - first))


def has_few_points(fitted: FittedLine) -> bool:
    return _usual_step(fitted) > 2 * np.pi / _FEWEST_IN_A_CYCLE


def has_shared_errors(fitted: FittedLine) -> bool:
    """Whether most points share their error with a neighbour, so that they are worth only a few."""
    sharing = _usual_positions(fitted).size / fitted.independent_points
    return sharing > 2 and sharing * _usual_step(fitted) > 2 * np.pi / _FEWEST_IN_A_CYCLE


def _between_the_points(fitted: FittedLine, load: complex) -> complex:
    """The load, turned by up to half a step, so that the points miss its minima by the most."""
    loads, line = load * np.exp(1j * _usual_step(fitted) * _PARTS_OF_A_STEP), fitted.best
    voltages = line.voltage(line.in_slot(loads[:, None]), np.zeros(1), _usual_positions(fitted))
    return complex(loads[np.sum(voltages**-2.0, axis=-1).argmin()])


def foretold(fitted: FittedLine, load: complex, noise: weights.ForetoldNoise) -> Estimate:
    """What a scan of this load would give, with this noise and the points of a standard's scan."""
    frame, line = fitted.frame, fitted.best
    in_slot = line.in_slot(np.array(load))
    drive = np.array([drive_of(fitted, load)])
    positions = _usual_positions(fitted)
    unknowns = np.zeros(OWN + fitted.directions.shape[1])
    unknowns[:3] = abs(in_slot.item()), 0, drive.item()
    scan = Scan(positions, frame.level * line.level(line.voltage(in_slot, drive, positions)))
    problem = ScanProblem(fitted, scan, np.exp(1j * np.angle(in_slot.item())))
    with np.errstate(all="ignore"):
        level_at = partial(problem.level_at, unknowns)
        problem.weights = weights.usual_weights(
            level_at, positions, frame.wavelength, noise, fitted.independent_points
        )
        return problem.estimate(unknowns)


def loads_between_the_points(fitted: FittedLine, size: float) -> list[complex]:
    """All round the chart, each with minima that the points miss by the most."""
    return [_between_the_points(fitted, size * turn) for turn in _TURNS]


def steps_on(fitted: FittedLine, load: complex, steps: float) -> complex:
    """The load, turned so that its minima move by so many steps between points."""
    return complex(load * np.exp(1j * steps * _usual_step(fitted)))
