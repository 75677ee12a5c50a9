"""Which of a sheet's calibrations is of the same frequency as a measurement, if any."""

from __future__ import annotations

from collections.abc import Sequence

from slotcalc.core import rounding
from slotcalc.core.calibration.fitted_line import FittedLine
from slotcalc.core.checks import error_context
from slotcalc.core.readings.minima import smallest_gap
from slotcalc.core.readings.observations import Readings
from slotcalc.core.readings.reduction import Reduction
from slotcalc.core.readings.scan_fit import fit_scan
from slotcalc.core.sheet import StoredCalibration

# Relative differences that still count as one frequency, beyond the readings' own tolerances.
SAME_WAVELENGTH, SAME_TYPED_WAVELENGTH, _SAME_FREQUENCY = 0.001, 0.01, 0.002


class NotCorrectable(Exception):
    """Why the calibration does not apply."""


def chosen(readings: Readings, stored: Sequence[StoredCalibration]) -> StoredCalibration:
    """By the stated frequency or wavelength, or else by the readings' own."""
    wavelength, guide = readings.wavelength, readings.waveguide()
    if readings.frequency:
        hertz = readings.frequency
        stored = [each for each in stored if _may_be_at(each, hertz)]
        if not stored:
            raise NotCorrectable(f"the sheet has no calibration at {rounding.frequency(hertz)}")
        if guide and not wavelength and not all(each.frequency for each in stored):
            wavelength = guide.wavelength(hertz)
    if wavelength:
        stored = [
            each for each in stored if abs(each.wavelength / wavelength - 1) < SAME_TYPED_WAVELENGTH
        ]
        if not stored:
            raise NotCorrectable(f"the sheet has no calibration at {wavelength * 1e3:.4g} mm")
    if len(stored) == 1:
        return stored[0]
    own = wavelength or _own_wavelength(readings)
    if own is None:
        raise NotCorrectable("the sheet has several calibrations; give `wavelength` to pick one")
    return min(stored, key=lambda each: abs(each.wavelength - own))


def _own_wavelength(readings: Readings) -> float | None:
    if readings.scan:
        with error_context("`scan`"):
            fit = fit_scan(readings.scan, 2, None)
        return 2 * fit.half_wave if fit.minima else None
    gap = smallest_gap(
        *(tuple(each) for each in (readings.load_minima, readings.load_maxima) if each)
    )
    return gap and 2 * gap


def check_wavelength(
    own: float, tolerance: float, fitted: FittedLine, allowed: float, reduced: Reduction
) -> None:
    (known,) = fitted.limits(lambda each: each.wavelength)
    # A faint ripple may be the coupling's own, and says nothing of the frequency.
    is_faint = (reduced.rho or 0) < 0.02
    if (
        not is_faint
        and abs(own / known.value - 1) > tolerance + allowed + known.high / known.value - 1
    ):
        raise NotCorrectable(
            f"its guide wavelength is {own * 1e3:.4g} mm, "
            f"but the calibration's is {known.value * 1e3:.4g} mm"
        )


def _may_be_at(stored: StoredCalibration, hertz: float) -> bool:
    """A frequency that was found from the wavelength is less sure than one that was stated."""
    allowed = _SAME_FREQUENCY if "frequency" in stored.stated else SAME_TYPED_WAVELENGTH
    return stored.frequency is None or abs(stored.frequency / hertz - 1) < allowed
