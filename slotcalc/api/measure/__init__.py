"""What load do these readings show, and does it pass?"""

from __future__ import annotations

import os
from dataclasses import KW_ONLY, dataclass, fields, replace

from slotcalc.api.keywords import takes_fields_of
from slotcalc.api.measure.notes import about_measurement
from slotcalc.api.settings.line import AnyInstrument, LineArguments, LineOptions, sheet_of
from slotcalc.api.settings.scans import AnyScan, ScanArguments
from slotcalc.core.checks import InputError
from slotcalc.core.load.measurement import bound_load
from slotcalc.core.notes import Tell, WarningNote, once_each
from slotcalc.core.readings.noted import LoadReadings, Readings
from slotcalc.core.readings.reduction import reduce_readings
from slotcalc.core.results.measurement import Measurement
from slotcalc.core.sheet import Sheet
from slotcalc.inputs.values.levels import check_law_of_decibels, linear_extremes
from slotcalc.inputs.values.readings import checked


@dataclass(frozen=True)
class MeasureArguments(LoadReadings, ScanArguments, LineArguments):
    """The line, and the detector's levels.

    instrument: an `Instrument`, a `Calibration`, or a spec sheet's name or path. With none, the
        line's own error is left out.
    maximum, minimum: the levels at the extremes, as numbers or as text such as "0.235mV".
    scan, short_scan: with the load and with a short. Each is a file's path, or a pair of
        sequences: positions in metres, and levels.
    correct: by default, a sheet that has a calibration corrects the readings. False leaves them
        as they are. True with `short_scan` calibrates on the spot.
    """

    instrument: AnyInstrument | None = None
    _: KW_ONLY
    maximum: float | str | None = None
    minimum: float | str | None = None
    scan: AnyScan | None = None
    short_scan: AnyScan | None = None
    correct: bool | None = None


@takes_fields_of(MeasureArguments)
def measure(arguments: MeasureArguments) -> Measurement:
    """The load that bench readings show, with limits that contain every load that fits them.

    >>> measure("swm16-1", maximum=48, minimum=21, law=2, limit=0.25).verdict
    'pass'
    """
    line = arguments.line(arguments.instrument, arguments.frequency)
    has_line = arguments.instrument is not None or bool(line.overrides)
    return measured(arguments, line if has_line else None)


def measured(arguments: MeasureArguments, line: LineOptions | None) -> Measurement:
    """For a line whose sheet has been read."""
    about_inputs: list[str] = []
    readings = _readings(arguments, about_inputs.append)
    has_levels = readings.scan is not None or readings.maximum is not None
    if arguments.correct and not has_levels:
        raise InputError(
            "`correct` needs the detector's levels: `scan`, or `maximum` with `minimum`"
        )
    if arguments.correct and arguments.short_scan is not None:
        line = _calibrated_on_the_spot(arguments, arguments.short_scan, line, about_inputs.append)
    if line and line.sheet.calibrations and arguments.correct is not False and has_levels:
        result = _corrected_if_possible(checked(readings, calibrated=True), line, arguments)
    elif arguments.correct:
        raise InputError(
            "`correct` needs `short_scan`, or an `instrument` that has been calibrated"
        )
    else:
        result = _plain(checked(readings), line, arguments.rho_g or 0.0)
        if line and line.sheet.calibrations and arguments.correct is None and result.rho:
            about_inputs.append(
                WarningNote("Not corrected: that needs `scan`, or `maximum` with `minimum`.")
            )
    said = once_each([*result.notes, *about_inputs])
    return replace(result, notes=said, readings=_as_given(arguments))


def _calibrated_on_the_spot(
    arguments: MeasureArguments, short: AnyScan, line: LineOptions | None, tell: Tell
) -> LineOptions:
    from slotcalc.api.calibrate import CalibrateArguments, fit_calibration
    from slotcalc.api.calibrate.result import NO_SLOT_END

    if arguments.scale is None or arguments.scale == "from-load":
        raise InputError("calibrating on the spot needs `scale`: toward-load or toward-source")
    line = line or arguments.line(None, arguments.frequency)
    known = {**line.sheet.figures, **line.overrides}
    shared = {each.name: getattr(arguments, each.name) for each in fields(ScanArguments)}
    calibration = fit_calibration(
        CalibrateArguments(
            short=short, scale=arguments.scale, rho_g=arguments.rho_g, rho_s=known.get("rho_s"),
            delta_tau=known.get("delta_tau"), **shared,
        ),
        Sheet(),
    )  # fmt: skip
    for note in calibration.notes:
        if note != NO_SLOT_END:
            tell(note)
    return replace(line, sheet=sheet_of(calibration), overrides={})


def _corrected_if_possible(
    readings: Readings, line: LineOptions, arguments: MeasureArguments
) -> Measurement:
    from slotcalc.api.measure.calibration_choice import NotCorrectable
    from slotcalc.api.measure.corrected import corrected, usual_law
    from slotcalc.core.calibration.stored import fitted_line

    instrument = line.instrument_if_complete()
    try:
        result = corrected(readings, line, instrument, zero_given=arguments.zero is not None)
        return replace(result, notes=(*result.notes, *_unused(arguments), *line.sheet.notes))
    except NotCorrectable as cause:
        said = [WarningNote(f"Not corrected: {cause}.")]
    limit = readings.limit
    if readings.law is None:
        readings = replace(readings, law=usual_law(fitted_line(line.sheet.calibrations[0])))
        said.append(
            WarningNote(
                f"The detector's law was taken as {readings.law:g}; give `law` if it is not."
            )
        )
    if not (readings.short_scan or readings.short_minima):
        readings = replace(readings, scale=None)
    if limit is not None:
        said.append(
            WarningNote(
                "The sheet may not describe this bench, so there is no verdict; "
                "`correct=False` gives one."
            )
        )
    readings = replace(readings, limit=None, distance=readings.distance if instrument else None)
    result = _plain(checked(readings), line if instrument else None, arguments.rho_g or 0.0)
    return replace(result, limit=limit, notes=(*said, *result.notes))


def _unused(arguments: MeasureArguments) -> list[str]:
    """What was given for a plain reading, and has no part in a corrected one."""
    keys = ["short_minima", "law_tolerance", "distance", "rho_p", "delta_c"]
    if not (arguments.correct and arguments.short_scan is not None):
        keys += ["short_scan", "delta_tau", "rho_g"]
    unused = [f"`{key}`" for key in keys if getattr(arguments, key) is not None]
    return (
        [WarningNote(f"The calibration takes the place of {', '.join(unused)}.")] if unused else []
    )


def _plain(readings: Readings, line: LineOptions | None, rho_g: float) -> Measurement:
    if line is None and (readings.limit is not None or readings.distance is not None):
        what = "`distance`" if readings.limit is None else "a verdict"
        raise InputError(f"{what} needs the line's figures; give `instrument`")
    reduced = reduce_readings(readings)
    if line and line.frequency is None and reduced.frequency:
        line = line.at(reduced.frequency.value)
    result = bound_load(reduced, line.instrument() if line else None, float(rho_g))
    said = about_measurement(reduced, result)
    if line and result.rho:
        said += line.assumptions()
    return replace(result, notes=tuple(said))


def _readings(arguments: MeasureArguments, tell: Tell) -> Readings:
    """Read the files, and bring the levels to one linear scale."""
    readings = Readings(**{f.name: getattr(arguments, f.name) for f in fields(LoadReadings)})
    maximum, minimum, law = arguments.maximum, arguments.minimum, arguments.law
    if (maximum is None) != (minimum is None):
        raise InputError("give `maximum` and `minimum` together")
    if maximum is not None and minimum is not None:
        top, bottom, in_decibels = linear_extremes(maximum, minimum, arguments.zero)
        if in_decibels:
            check_law_of_decibels(law)
        readings = replace(readings, maximum=top, minimum=bottom, law=2 if in_decibels else law)
    elif arguments.zero is not None and arguments.scan is None and arguments.short_scan is None:
        raise InputError("`zero` belongs to detector levels: a scan, or `maximum` with `minimum`")
    if arguments.scan is not None:
        readings = replace(readings, scan=arguments.scan_from("scan", arguments.scan, law, tell))
    if arguments.short_scan is not None:
        short = arguments.scan_from("short_scan", arguments.short_scan, law, tell)
        readings = replace(readings, short_scan=short)
    return readings


def _as_given(arguments: MeasureArguments) -> dict[str, object]:
    """What was given, for the record. A scan in memory is noted by its length."""
    record: dict[str, object] = {}
    for key, value in vars(arguments).items():
        if value is None or key == "instrument":
            continue
        if isinstance(value, os.PathLike):
            value = os.fspath(value)
        elif key.endswith("scan") and not isinstance(value, str):
            value = f"{len(next(iter(value)))} points"
        record[key] = value.tolist() if hasattr(value, "tolist") else value
    return record
