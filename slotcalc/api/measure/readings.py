"""From settings to readings: the levels are brought to one linear scale."""

from __future__ import annotations

from slotcalc.api.measure.scans import Scans
from slotcalc.api.settings.bench import Settings
from slotcalc.core.checks import InputError, error_context
from slotcalc.core.notes import Tell
from slotcalc.core.readings.observations import Readings
from slotcalc.inputs.values.level_lists import Extremes, linear_extremes
from slotcalc.inputs.values.levels import check_law_of_decibels
from slotcalc.inputs.values.quantities import parse_share_of
from slotcalc.inputs.values.readings import SIZES, checked_values

# A setting that belongs to certain readings, those readings, and the refusal where there are none.
_BELONGS_TO = {
    "zero": (
        ("maximum", "minimum", "scan", "short_scan"),
        "`zero` belongs to detector levels, so it needs a scan, or `maximum` with `minimum`",
    ),
    "level_db": (
        ("width", "flanks"),
        "`level_db` belongs to `width`; for a ratio in dB, give `swr_db`",
    ),
    "scale": (
        ("load_minima", "load_maxima", "scan", "flanks"),
        "`scale` is for the phase, which needs `load_minima` or `scan`",
    ),
}


def has_levels(settings: Settings) -> bool:
    return settings.is_given("scan", "maximum", "minimum")


def will_correct(settings: Settings) -> bool:
    """Only absolute levels say where on the detector's curve they were read."""
    if not has_levels(settings) or settings.unwatched().correct is False:
        return False
    return is_calibrated_on_the_spot(settings) or bool(settings.sheet.calibrations)


def is_calibrated_on_the_spot(settings: Settings) -> bool:
    return bool(settings.unwatched().correct) and settings.is_given("short_scan")


def strays(settings: Settings) -> list[str]:
    """The settings that belong to readings of another kind. One row of many may well have some."""
    found = [
        name
        for name, (readings, _) in _BELONGS_TO.items()
        if settings.is_given(name) and not settings.is_given(*readings)
    ]
    # A calibration checks the scale against its own, and minima alone have no phase to get wrong.
    takes_any_scale = will_correct(settings) or not settings.is_given(*SIZES)
    return [name for name in found if name != "scale" or not takes_any_scale]


def refuse_strays(settings: Settings) -> None:
    """For one measurement, a stray setting shows that a reading was forgotten."""
    for name in strays(settings):
        raise InputError(_BELONGS_TO[name][1])


def _extremes(settings: Settings) -> Extremes | None:
    if settings.is_given("maximum") != settings.is_given("minimum"):
        raise InputError("give `maximum` and `minimum` together")
    if settings.maximum is None or settings.minimum is None:
        return None
    levels = settings.maximum, settings.minimum, settings.zero
    return linear_extremes(*levels, settings.unit_in_force)


def _law_of(settings: Settings) -> float | None:
    """Decibels stand for power, whatever the detector."""
    given = settings.unwatched()
    if (extremes := _extremes(given)) and extremes.in_decibels:
        check_law_of_decibels(given.law)
        return 2.0
    return given.law


def law_tolerance_of(settings: Settings) -> float | None:
    """A percentage is of the law in force, which the levels may have settled."""
    tolerance = settings.unwatched().law_tolerance
    if not isinstance(tolerance, str):
        return tolerance
    law = _law_of(settings) or 1
    with error_context("`law_tolerance`"):
        return parse_share_of(law, tolerance)


def conditions_of(settings: Settings) -> Readings:
    """All of the readings but the detector's levels, whether typed or in scans."""
    readings = settings.carried_into(
        Readings,
        law=_law_of(settings),
        law_tolerance=law_tolerance_of(settings),
        maximum=None,
        minimum=None,
        scan=None,
        short_scan=None,
    )
    return checked_values(readings)


def readings_of(settings: Settings, scans: Scans, tell: Tell) -> list[Readings]:
    """One for each scan of the load, or each pair of typed levels, or else just one."""
    readings = conditions_of(settings)
    if scans.short:
        readings = readings.restated(short_scan=scans.short.scan)
    repeats = [readings]
    if extremes := _extremes(settings):
        for guess in extremes.guesses:
            tell(guess)
        repeats = [readings.restated(maximum=top, minimum=bottom) for top, bottom in extremes.pairs]
    # Typed levels stay beside a scan, so that the check can refuse two methods at once.
    return [repeats[0].restated(scan=each.scan) for each in scans.loads] or repeats
