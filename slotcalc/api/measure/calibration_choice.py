"""Which of a sheet's calibrations is of the same frequency as a measurement, if any.

Two frequencies are compared by what their difference does to the phase of a load.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from slotcalc.core import rounding
from slotcalc.core.calibration import assumptions as assumed
from slotcalc.core.calibration.fitted_line import COVERAGE_FACTOR, FittedLine
from slotcalc.core.calibration.standards import FAINT_RIPPLE, wavelength_of
from slotcalc.core.checks import error_context
from slotcalc.core.model.waveguide import SPEED_OF_LIGHT
from slotcalc.core.readings.minima import Minima, smallest_gap
from slotcalc.core.readings.observations import Readings
from slotcalc.core.readings.reduction import Reduction
from slotcalc.core.readings.scan_fit import fit_scan
from slotcalc.core.sheet import StoredCalibration

# A smaller turn of the phase is added to the limits. With a larger one, the slot end and the source
# have turned as well, and the calibration no longer describes the line.
_MOST_TURN = math.radians(5)


class NotCorrectable(Exception):
    """Why the calibration does not apply."""


class OwnWavelength(NamedTuple):
    """As some readings show it, with its tolerance as a part of it."""

    value: float
    tolerance: float


def _stated_difference(readings: Readings, stored: StoredCalibration) -> float | None:
    """Of the guide wavelength, as a part of it. None if nothing that was stated can be compared."""
    found = []
    if readings.wavelength:
        found.append(readings.wavelength / stored.wavelength - 1)
    if readings.frequency and (guide := readings.waveguide()) and "frequency" not in stored.stated:
        with error_context("`frequency`"):
            found.append(guide.wavelength(readings.frequency) / stored.wavelength - 1)
    elif readings.frequency and stored.frequency:
        # In a hollow guide, the wavelength changes faster than the frequency, by (λ_g / λ_0)².
        dispersion = max(stored.wavelength * stored.frequency / SPEED_OF_LIGHT, 1) ** 2
        found.append(dispersion * (readings.frequency / stored.frequency - 1))
    return max(map(abs, found), default=None)


def chosen(readings: Readings, stored: Sequence[StoredCalibration]) -> StoredCalibration:
    """The nearest to the stated frequency or wavelength, or else to the readings' own."""
    known = [
        (gap, each) for each in stored if (gap := _stated_difference(readings, each)) is not None
    ]
    near = [pair for pair in known if pair[0] <= assumed.WAVELENGTH_TOLERANCE]
    if near:
        return min(near, key=lambda pair: pair[0])[1]
    stored = [each for each in stored if _stated_difference(readings, each) is None]
    if not stored:
        raise NotCorrectable(f"the sheet has no calibration at {_as_stated(readings)}")
    if len(stored) == 1:
        return stored[0]
    if (own := _rough_wavelength(readings)) is None:
        raise NotCorrectable("the sheet has several calibrations; give `wavelength` to pick one")
    return min(stored, key=lambda each: abs(each.wavelength - own))


def _as_stated(readings: Readings) -> str:
    hertz, metres = readings.frequency, readings.wavelength
    both = hertz and rounding.frequency(hertz), metres and f"{metres * 1e3:.5g} mm"
    return " and ".join(each for each in both if each)


def _rough_wavelength(readings: Readings) -> float | None:
    if readings.scan:
        with error_context("`scan`"):
            fit = fit_scan(readings.scan, 2, None)
        return 2 * fit.half_wave if fit.minima else None
    typed = readings.load_minima, readings.load_maxima, readings.short_minima
    gap = smallest_gap(*(tuple(each) for each in typed if each))
    return gap and 2 * gap


def own_wavelength(reduced: Reduction, fitted: FittedLine) -> list[OwnWavelength]:
    """The load's, if its readings show one."""
    if (reduced.rho or 0) < FAINT_RIPPLE or "load" not in reduced.patterns:
        return []
    if "load" in reduced.fits:
        return [OwnWavelength(*wavelength_of(reduced.fits["load"]))]
    return of_typed_minima(reduced.patterns["load"], fitted)


def of_typed_minima(minima: Minima, fitted: FittedLine) -> list[OwnWavelength]:
    """Each is taken to err as far as a whole scan may, unless its tolerance is more."""
    if not (span := float(np.ptp(minima.positions))):
        return []
    usual = assumed.STATED_LIMIT * fitted.offset / fitted.frame.radians_per_metre
    tolerance = 2 * max(float(minima.tolerances.max()), usual) / span
    return [OwnWavelength(2 * span / minima.numbers[-1], tolerance)]


def _turn(readings: Readings, fitted: FittedLine, difference: float) -> float:
    frame = fitted.frame
    distance = readings.distance or frame.half_travel + assumed.PLANE_DISTANCE * frame.wavelength
    return frame.radians_per_metre * distance * difference


def is_known_to_apply(
    readings: Readings, stored: StoredCalibration, fitted: FittedLine, own: Sequence[OwnWavelength]
) -> bool:
    """Whether a stated frequency, if there is one, could be held against the calibration."""
    if not readings.frequency or _stated_difference(readings, stored) is not None:
        return True
    return any(_turn(readings.unwatched(), fitted, each.tolerance) < _MOST_TURN for each in own)


def turn_of_the_phase(
    readings: Readings, stored: StoredCalibration, fitted: FittedLine, own: Sequence[OwnWavelength]
) -> float:
    """The most, in radians, that a difference of frequency from the calibration's may do."""
    known, tolerance = fitted.best.wavelength.item(), COVERAGE_FACTOR * fitted.deviation("stretch")
    turn = partial(_turn, readings, fitted)
    differences, most = [0.0], math.inf
    for each in own:
        difference, allowed = abs(each.value / known - 1), max(each.tolerance, tolerance)
        most = min(most, difference + allowed)
        if (unexplained := difference - allowed) > 0:
            if turn(unexplained) > _MOST_TURN:
                raise NotCorrectable(
                    f"the measured guide wavelength is {each.value * 1e3:.4g} mm, but the "
                    f"calibration's is {known * 1e3:.4g} mm"
                )
            differences.append(difference)
    stated = _stated_difference(readings, stored) or 0.0
    by_frequency = readings.frequency and "frequency" in stored.stated
    # A wavelength that was typed, or found from a guide's nominal size, gives way to a scan's own.
    if stated > (0 if by_frequency else tolerance) and (by_frequency or stated < most):
        if turn(stated) > _MOST_TURN:
            raise NotCorrectable(
                f"the line was not calibrated at {_as_stated(readings)}, and the difference could "
                f"change the phase by {math.degrees(turn(stated)):.0f}°"
            )
        differences.append(stated)
    return max(differences) and turn(max(differences))
