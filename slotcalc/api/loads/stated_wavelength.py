"""What an error of the wavelength does to a phase that was measured with it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from slotcalc.core.conversions import Range
from slotcalc.core.results.measurement import Measurement
from slotcalc.inputs.values.readings import MAX_METRES


def _middle(measured: Measurement, found: Sequence[float] | None, *typed: str) -> Sequence[float]:
    """Where a pattern's phase is counted. Typed positions count equally, but those that were
    `found` in a scan do not, so it may be at any of them. A file's readings may hold anything."""
    lists = (measured.readings.get(key) for key in typed)
    given = (each for some in lists if isinstance(some, list | tuple) for each in some)
    numbers = [each for each in given if isinstance(each, int | float) and abs(each) <= MAX_METRES]
    return found or [sum(numbers) / max(len(numbers), 1)]


def with_wider_phase(measured: Measurement, share: float) -> Measurement:
    """The phase is 720° for each wavelength from the load's minima to the short's, or to the zero
    of a scale from the load. A corrected phase rests on the calibration's own wavelength."""
    wavelength, phase = measured.guide_wavelength_m, measured.phase_deg
    if wavelength is None or phase is None or measured.corrected:
        return measured
    loads = _middle(measured, measured.load_minima_m, "load_minima", "load_maxima", "flanks")
    planes = _middle(measured, measured.short_minima_m, "short_minima")
    distance = max(max(loads) - min(planes), max(planes) - min(loads))
    turn = min(720 * distance / wavelength * share / (1 - share), 180)
    return replace(measured, phase_deg=Range(phase.value, phase.low - turn, phase.high + turn))
