"""The notes that go with a measurement."""

from __future__ import annotations

from slotcalc.core.reduction import Reduction
from slotcalc.core.results import Measurement
from slotcalc.core.scan_fit import ScanFit
from slotcalc.inputs.sheet import option_for
from slotcalc.report import rounding
from slotcalc.report.notes import unverified

# Residuals, as a part of the swing, that make a fit poor: if they are noise, and if they are not.
_NOISY, _DISTORTED = 0.15, 0.03
_FREQUENCY_AGREES = 0.02


def about_measurement(reduced: Reduction, result: Measurement) -> list[str]:
    notes = [note for name, fit in reduced.fits.items() for note in _about_scan(name, fit, reduced)]
    notes += _about_positions(reduced, result)
    if result.rho is None:
        return notes
    if result.instrument:
        notes += unverified(result.instrument, result.rho_g)
    else:
        notes.append("The line's own error is not included; give --instrument to add it.")
    if result.z0_ohm and result.phase_deg is None:
        notes.append("The load may be a match, so its phase is undetermined.")
    return notes + _about_tolerances(reduced, result)


def _about_scan(name: str, fit: ScanFit, reduced: Reduction) -> list[str]:
    scan, notes = f"the {name}'s scan", []
    if fit.minima is None:
        untested = "" if reduced.wavelength else "; its limit needs half a wavelength of travel"
        notes.append(f"No standing wave stands out of the noise in {scan}{untested}.")
    elif fit.scatter > (_DISTORTED if fit.patterned else _NOISY):
        cause = "The pattern is no plain cosine" if fit.patterned else "It is noisy"
        notes.append(
            f"The fit to {scan} is poor: it misses by {rounding.share(fit.scatter)} of the swing. "
            f"{cause}; check --law, the probe's depth and the detector's zero."
        )
    if fit.travel < fit.half_wave:
        covered = rounding.significant(fit.travel / fit.half_wave / 2, 2, rounding.DOWN)
        notes.append(f"Too little travel: {scan} covers {covered} wavelengths, not the 0.5 needed.")
    if name == "load" and fit.ratio.low == 0:
        notes.append("The null is below the noise, so the scan gives only a lower limit on VSWR.")
    return notes


def _about_positions(reduced: Reduction, result: Measurement) -> list[str]:
    readings, notes = reduced.readings, []
    if reduced.disagreement:
        other = "--wavelength" if readings.wavelength else "each other"
        notes.append(
            f"The spacings of the minima disagree with {other} by up to "
            f"{rounding.share(reduced.disagreement)}; check them."
        )
    given, found = readings.frequency, reduced.frequency
    if given and found and abs(found / given - 1) > _FREQUENCY_AGREES:
        notes.append(
            f"The wavelength gives {rounding.frequency(found)}, but --frequency says "
            f"{rounding.frequency(given)}, and that picks the band."
        )
    if result.rho and reduced.patterns and readings.scale is None:
        notes.append("For phase and impedance, give the minima of a load and a short, and --scale.")
    if result.z0_ohm and readings.scale == "from-load" and "short" in reduced.patterns:
        notes.append("The short's minima mark the load's plane, in place of the scale's zero.")
    return notes


def _about_tolerances(reduced: Reduction, result: Measurement) -> list[str]:
    readings, notes = reduced.readings, []
    matters = {
        "meter_db": True,
        "law_tolerance": True,
        "position_tolerance": readings.width or result.z0_ohm,
        "distance": result.instrument,
    }
    left_out = [option_for(k) for k, does in matters.items() if does and vars(readings)[k] is None]
    if left_out:
        notes.append(f"Left out of the limits: {', '.join(left_out)}.")
    if readings.law_tolerance and readings.law is None:
        notes.append("With no --law, its tolerance is taken against 1, the wider case.")
    return notes
