"""The notes that go with a measurement."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from slotcalc.api.notes import LINE_LEFT_OUT, SECOND_MODE, unverified
from slotcalc.core import rounding
from slotcalc.core.model.waveguide import FREQUENCY_AGREES, WAVELENGTH_AGREES
from slotcalc.core.notes import AboutArguments, AboutOneLoad, WarningNote
from slotcalc.core.readings.observations import Readings
from slotcalc.core.readings.reduction import Reduction
from slotcalc.core.results.measurement import Measurement

if TYPE_CHECKING:
    from slotcalc.core.readings.scan_fit import ScanFit

# Beyond these, the user can do better: the residuals over the peak, the change of power over a
# quarter wavelength, the share of wild points, and the factor between the two laws.
_NOISY, _DRIFTING, _MANY_WILD, _OTHER_LAW = 0.03, 0.06, 0.02, 1.3
# A short's null has this part of the peak's power behind 0.4 dB, far more than a line itself loses.
_FILLED_NULL = 0.002
_NOISE_CAUSES = {
    "detector": "The detector is noisy; raise the power, or average longer",
    "source": "The level is not steady; let the source warm up",
    "position": "The positions are coarse or noisy, or two passes disagree; check the carriage",
}
NO_INSTRUMENT = f"{LINE_LEFT_OUT}. Give `instrument` to add it."
REPEATS_DISAGREE = WarningNote(
    "The repeats of the load disagree, so the limits cover them all. Check for a wrong reading, "
    "and that they are all of one load."
)


def about_measurement(reduced: Reduction, result: Measurement) -> list[str]:
    reduced = replace(reduced, readings=reduced.readings.unwatched())
    notes = [note for name, fit in reduced.fits.items() for note in _about_scan(name, fit, reduced)]
    notes += _about_positions(reduced, result)
    if result.rho is None:
        from_typed_minima = reduced.patterns.keys() - reduced.fits.keys()
        if from_typed_minima:
            notes += left_out(reduced.readings, ["position_tolerance"])
        return notes
    if result.instrument:
        notes += unverified(result.instrument, result.rho_g)
    else:
        notes.append(NO_INSTRUMENT)
    if result.z0_ohm and result.phase_deg is None:
        notes.append(
            "The pattern may be too flat to have a true minimum, so the phase is undetermined."
        )
    uses_positions = bool(reduced.readings.width or result.z0_ohm)
    return notes + about_tolerances(reduced.readings, uses_positions, bool(result.instrument))


def _about_scan(name: str, fit: ScanFit, reduced: Reduction) -> list[str]:
    scan, notes = f"the {name}'s scan", []
    if fit.minima is None:
        flat = f"No standing wave stands out of the noise in {scan}"
        untested = WarningNote(
            f"{flat}. Its limits hold only if it covers half a wavelength or more. To check that, "
            "give `wavelength`."
        )
        notes.append(f"{flat}." if reduced.wavelength else untested)
    elif fit.scatter > _NOISY:
        notes.append(
            f"The levels of {scan} scatter by {rounding.share(fit.scatter)} of the peak. "
            f"{_NOISE_CAUSES[fit.main_noise]}."
        )
    law = reduced.readings.law or 2
    if fit.law.low > _OTHER_LAW * law or fit.law.high < law / _OTHER_LAW:
        notes.append(
            WarningNote(
                f"A detector law of {law:g} does not fit {scan}: its shape suggests "
                f"{fit.law.value:.1f}. Check `law`."
            )
        )
    if fit.drift * fit.half_wave / fit.travel / 2 > _DRIFTING:
        notes.append(
            f"The power drifts by {rounding.share(fit.drift)} along {scan}. Let the source warm "
            "up, and check that the probe keeps the same depth."
        )
    if fit.wild.mean() >= _MANY_WILD:
        notes.append(
            WarningNote(
                f"Points that lie far from the curve were left out of {scan}: "
                f"{fit.wild.sum()}. Check them for typing errors."
            )
        )
    if fit.below_zero:
        notes.append(
            WarningNote(
                f"The nulls of {scan} lie below zero. Read the level with the source off, and "
                "give it as `zero`."
            )
        )
    if name == "short" and fit.ratio.low > _FILLED_NULL:
        notes.append(
            WarningNote(
                f"The nulls of {scan} are shallow: it reads a VSWR of "
                f"{rounding.significant(fit.ratio.value**-0.5, 2)}. An offset or a loss makes the "
                "load look better than it is too. Check `zero` and `adapter_loss`."
            )
        )
    knows_wavelength = fit.minima is not None or reduced.wavelength is not None
    if knows_wavelength and fit.travel < fit.half_wave:
        covered = rounding.significant(fit.travel / fit.half_wave / 2, 2, rounding.DOWN)
        notes.append(
            WarningNote(
                f"Too little travel: {scan} covers {covered} wavelengths, but it must cover 0.5 "
                "or more."
            )
        )
    if name == "load" and fit.ratio.low == 0 and not fit.below_zero:
        notes.append("The null is below the noise, so the scan gives only a lower limit on VSWR.")
    return notes


def _about_positions(reduced: Reduction, result: Measurement) -> list[str]:
    notes: list[str] = []
    readings = reduced.readings
    if reduced.disagreement:
        what = "`wavelength`" if readings.wavelength else "each other"
        notes.append(
            WarningNote(
                f"The spacings of the minima disagree with {what} by up to "
                f"{rounding.share(reduced.disagreement)}. Check them."
            )
        )
    own, stated = reduced.ruled_out_by, readings.wavelength
    if own and stated and abs(own / stated - 1) > WAVELENGTH_AGREES:
        words, outcome = "The minima do not agree with `wavelength`", "The limits cover both."
        if reduced.wavelength and reduced.wavelength.low == reduced.wavelength.high:
            outcome = "It was taken as exact. Give `position_tolerance` to allow for both."
        notes.append(
            AboutOneLoad.of(
                f"{words}: they give {rounding.length(own, 'mm')}. {outcome}",
                f"{words}. {outcome}",
            )
        )
    if (times := reduced.may_be_longer_by) > 1:
        words = (
            f"With this `wavelength`, the minima are not neighbours. If they are, it is {times} "
        )
        words += "times too short: a wavelength is twice their spacing."
        if readings.is_given("width") and result.limit is not None and not result.verdict:
            words += " The load might then fail, so there is no verdict."
        notes.append(WarningNote(words))
    given, found = readings.frequency, result.frequency_hz
    if given and found and abs(found / given - 1) > FREQUENCY_AGREES:
        notes.append(
            WarningNote(
                f"The wavelength gives {rounding.frequency(found)}, but `frequency` says "
                f"{rounding.frequency(given)}. Check the guide, and the unit of the positions. "
                "If a sheet has bands, `frequency` chooses among them."
            )
        )
    elif (other := reduced.by_frequency) and stated and abs(other / stated - 1) > WAVELENGTH_AGREES:
        is_covered = (span := reduced.wavelength) and span.low <= other <= span.high
        outcome = "The limits cover both." if is_covered else "The limits follow `wavelength`."
        notes.append(
            AboutOneLoad.of(
                f"`frequency` gives a wavelength of {rounding.length(other, 'mm')}. {outcome}",
                f"`frequency` does not agree with `wavelength`. {outcome}",
            )
        )
    guide, span = readings.waveguide(), reduced.wavelength
    if guide and span and guide.has_a_second_mode(span.value):
        notes.append(SECOND_MODE)
    has_minima = reduced.patterns or readings.is_given("load_minima", "load_maxima", "short_minima")
    if result.rho and has_minima and readings.scale is None:
        notes.append("For phase and impedance, give the minima of a load and a short, and `scale`.")
    if result.z0_ohm and readings.scale == "from-load" and "short" in reduced.patterns:
        notes.append("The short's minima mark the load's plane, in place of the scale's zero.")
    return notes


def left_out(readings: Readings, tolerances: Iterable[str]) -> list[str]:
    """A note that names those of these tolerances that were not given, if any."""
    absent = [key for key in tolerances if not readings.is_given(key)]
    return [
        *AboutArguments.of(
            absent, "These were not given, so they are left out of the limits: {names}."
        )
    ]


def about_tolerances(readings: Readings, uses_positions: bool, has_line: bool) -> list[str]:
    matters = {
        "meter_db": True,
        "law_tolerance": True,
        "position_tolerance": uses_positions,
        "distance": has_line,
    }
    notes = left_out(readings, (key for key in matters if matters[key]))
    if readings.is_given("law_tolerance") and not readings.is_given("law"):
        notes.append(
            "No `law` was given, so its tolerance was applied to a law of 1, which gives the "
            "wider limits."
        )
    return notes
