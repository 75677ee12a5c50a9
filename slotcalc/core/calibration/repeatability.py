"""How far a whole scan lies off, through backlash, drift or a flange that was done up again.

No single scan shows it, because all its minima move alike. Each figure here is a standard
deviation, in radians of round-trip phase.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from statistics import fmean, stdev

from slotcalc.core.calibration import assumptions as assumed
from slotcalc.core.calibration.estimate import Estimate
from slotcalc.core.calibration.fitted_line import COVERAGE_FACTOR
from slotcalc.core.calibration.line_model import Frame
from slotcalc.core.calibration.priors import deviation_of
from slotcalc.core.calibration.weights import student_widening


def stated_offset(frame: Frame, position_tolerance: float) -> float:
    return deviation_of(frame.radians_per_metre * position_tolerance)


def assumed_offset(frame: Frame, position_noise: float) -> float:
    """`position_noise` is in wavelengths."""
    candidates = (
        math.radians(assumed.SCAN_OFFSET_DEGREES),
        frame.radians_per_metre * assumed.SCAN_OFFSET_METRES,
        4 * math.pi * position_noise * assumed.SCAN_OFFSET_OF_NOISE,
    )
    return max(candidates)


def measured_offset(phases: Sequence[float]) -> float:
    """From repeated scans of one load: their sample deviation, widened by Student's factor."""
    return stdev(phases) * student_widening(len(phases) - 1) if len(phases) > 1 else 0.0


def shown_by_repeats(estimates: Sequence[Estimate]) -> float:
    """From repeats of a load: the scatter of its phase, less what their noise explains."""
    if len(estimates) < 2:
        return 0.0
    phases = [cmath.phase(each.in_slot * estimates[0].in_slot.conjugate()) for each in estimates]
    # A faint load's phase scatters widely by noise alone, which must not pass for backlash.
    of_the_noise = COVERAGE_FACTOR * fmean(each.phase_deviation() for each in estimates)
    return math.sqrt(max(measured_offset(phases) ** 2 - of_the_noise**2, 0))
