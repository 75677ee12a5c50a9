"""The one path from settings to a load: corrected where a calibration applies, and else plain."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from slotcalc.api.measure.notes import NO_INSTRUMENT, REPEATS_DISAGREE
from slotcalc.api.measure.plain import PlainJob, plain_job, plain_results
from slotcalc.api.measure.readings import (
    has_levels,
    is_calibrated_on_the_spot,
    readings_of,
    will_correct,
)
from slotcalc.api.measure.scans import Scans, as_their_levels_allow, read_scans, with_law_of
from slotcalc.api.measure.wavelengths import all_in_metres, without_metres
from slotcalc.api.settings.bench import Settings
from slotcalc.core.checks import InputError
from slotcalc.core.load.repeats import combined, disagree
from slotcalc.core.notes import WarningNote, once_each
from slotcalc.core.readings.observations import Readings
from slotcalc.core.results.measurement import Measurement
from slotcalc.inputs.values.readings import SIZES, checked

NEEDS_LEVELS = WarningNote(
    "Not corrected: a correction needs the detector's levels, as `maximum` and `minimum` or in a "
    "scan."
)
_NO_SLOT_END = WarningNote(
    "The line's own error is not included, because the sheet has no rho_s. Give `rho_s` to add it."
)


class Begun(NamedTuple):
    """A load whose readings have been checked. Its repeats are either `results` or `waiting`."""

    settings: Settings
    scans: Scans
    results: list[Measurement]
    waiting: list[PlainJob]
    remarks: list[str]
    is_nominal: bool
    in_waveguide: bool
    law_tolerance: float | None


def measured(settings: Settings) -> Measurement:
    """Its notes do not yet name what was left unused, which a batch knows only at its end."""
    return finished([begun(settings)])[0]


def begun(settings: Settings) -> Begun:
    """All but the search for plain limits, which many loads can share."""
    remarks: list[str] = []
    settings = settings.in_its_guide()
    in_waveguide = settings.in_waveguide
    scans = read_scans(settings, will_correct(settings), remarks.append)
    settings, scans, is_nominal = all_in_metres(
        with_law_of(scans, settings), scans, will_correct(settings)
    )
    repeats = readings_of(settings, scans, remarks.append)
    if settings.correct and not has_levels(settings):
        raise InputError(
            "`correct` needs the detector's levels: `scan`, or `maximum` with `minimum`"
        )
    results: list[Measurement] = []
    waiting: list[PlainJob] = []
    if will_correct(settings):
        repeats = [checked(each, calibrated=True) for each in repeats]
        if on_the_spot := is_calibrated_on_the_spot(settings):
            from slotcalc.api.calibrate.on_the_spot import calibrated_on_the_spot

            settings = calibrated_on_the_spot(settings, remarks.append)
        results = _corrected_if_possible(repeats, settings, on_the_spot)
    elif settings.correct:
        raise InputError(
            "`correct` needs `short_scan`, or an `instrument` that has been calibrated"
        )
    else:
        waiting = [plain_job(checked(each), settings, settings.has_line) for each in repeats]
        if settings.is_given(*SIZES) and settings.correct is None and settings.sheet.calibrations:
            remarks.append(NEEDS_LEVELS)
    law_tolerance = repeats[0].unwatched().law_tolerance
    return Begun(
        settings, scans, results, waiting, remarks, is_nominal, in_waveguide, law_tolerance
    )


def finished(loads: Sequence[Begun], briefly: bool = False) -> list[Measurement]:
    """`briefly` is for the rows of a batch, as in `bound_loads`."""
    found = iter(plain_results([job for load in loads for job in load.waiting], briefly))
    return [_as_one(each, each.results or list(islice(found, len(each.waiting)))) for each in loads]


def _as_one(load: Begun, results: Sequence[Measurement]) -> Measurement:
    remarks = [*load.remarks, *[REPEATS_DISAGREE] * disagree(results)]
    result = combined(results)
    stated_hertz = load.settings.frequency
    result = replace(
        without_metres(result) if load.is_nominal else result,
        frequency_hz=result.frequency_hz or stated_hertz,
        in_waveguide=load.in_waveguide,
        notes=once_each([*(note for each in results for note in each.notes), *remarks]),
        readings={"law_tolerance": load.law_tolerance},
    )
    return as_their_levels_allow(result, load.scans)


def _corrected_if_possible(
    repeats: Sequence[Readings], settings: Settings, on_the_spot: bool
) -> list[Measurement]:
    from slotcalc.api.measure.calibration_choice import NotCorrectable
    from slotcalc.api.measure.corrected import corrected

    # A short that has just made the calibration has nothing to add to it.
    loads = [each.with_values(short_scan=None) for each in repeats] if on_the_spot else repeats
    try:
        with settings.usage.on_trial():
            return corrected(loads, settings)
    except NotCorrectable as cause:
        return [_plain_instead(each, settings, str(cause)) for each in repeats]


def _plain_instead(readings: Readings, settings: Settings, cause: str) -> Measurement:
    """The sheet may not describe this bench either, so there is no verdict."""
    from slotcalc.api.measure.corrected import line_as_fitted
    from slotcalc.api.measure.fitted_reading import usual_law

    limit, remarks = readings.limit, f"Not corrected: {cause}."
    if limit is not None:
        remarks += (
            " The sheet may not describe this bench, so there is no verdict. For a verdict on "
            "the plain reading, give `correct=False`."
        )
    warnings = [WarningNote(remarks)]
    if not readings.is_given("law"):
        stored = settings.sheet.calibrations[0]
        law = usual_law(stored, line_as_fitted(stored, settings.sheet))
        readings = readings.with_values(law=law)
        warnings.append(
            WarningNote(f"The detector's law was taken as {law:g}. If that is wrong, give `law`.")
        )
    has_reference = readings.is_given("short_scan", "short_minima")
    if not (has_reference and readings.is_given("scan", "load_minima", "load_maxima")):
        readings = readings.with_values(scale=None)
    elif not readings.is_given("scale"):
        readings = readings.with_values(scale=settings.sheet.calibrations[0].scale)
    if not settings.is_complete:
        readings = readings.with_values(distance=None)
    job = plain_job(checked(readings.with_values(limit=None)), settings, settings.is_complete)
    (result,) = plain_results([job])
    others = [_NO_SLOT_END if note == NO_INSTRUMENT else note for note in result.notes]
    return replace(result, limit=limit, notes=(*warnings, *others))
