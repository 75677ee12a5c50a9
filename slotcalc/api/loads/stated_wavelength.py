"""What an error of a stated wavelength does to a phase that was measured with it."""

from __future__ import annotations

from dataclasses import replace
from statistics import fmean

from slotcalc.core import rounding
from slotcalc.core.conversions import Range
from slotcalc.core.results.measurement import Measurement

_OF_THE_LOAD = ("load_minima", "load_maxima", "flanks")


def _positions(measured: Measurement, *keys: str) -> list[float]:
    """The readings of a JSON file may hold anything."""
    lists = (measured.readings.get(key) for key in keys)
    found = (each for some in lists if isinstance(some, list | tuple) for each in some)
    return [each for each in found if isinstance(each, int | float) and abs(each) < 1e6]


def _distance_to_the_plane(measured: Measurement) -> float:
    """From the load's typed positions to the short's, or to the zero of a scale from the load.

    The JSON keeps no positions of a scan, which is held against the wavelength anyway.
    """
    load, plane = _positions(measured, *_OF_THE_LOAD), _positions(measured, "short_minima")
    if not load or "short_scan" in measured.readings:
        return 0.0
    return abs(fmean(load) - fmean(plane or [0.0]))


def with_wider_phase(measured: Measurement, share: float) -> Measurement:
    """The phase is 720° for each wavelength of that distance. A measured wavelength's limits are
    in the phase's already."""
    span, phase = measured.guide_wavelength_range_m, measured.phase_deg
    if span is None or phase is None or rounding.has_limits(span):
        return measured
    turn = min(720 * _distance_to_the_plane(measured) / span.value * share / (1 - share), 180)
    return replace(measured, phase_deg=Range(phase.value, phase.low - turn, phase.high + turn))
