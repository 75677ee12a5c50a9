"""The incident wave that a load is likely to get. A drive is the logarithm of its voltage.

A forecast needs it, because the detector is known best at the levels that the standards gave it.
The echoes between the source and the load change it, and the fit may hardly show the source.
"""

from __future__ import annotations

import math

import numpy as np

from slotcalc.core.calibration.fitted_line import COVERAGE_FACTOR, FittedLine
from slotcalc.core.calibration.line_model import places
from slotcalc.core.calibration.stored import scan_of, stated_of
from slotcalc.core.elementwise import FloatArray
from slotcalc.core.sheet import StoredCalibration

# The echoes of a source with a VSWR of 1.5, and its drift, change the drive by less than this. A
# step of 3 dB changes it by more.
_SAME_POWER = 0.3
# A lone short hardly shows the source. The fit's prior covers a bare one, and a usual source has
# this part of that deviation: a reflection of 0.07, or a VSWR of 1.15.
_USUAL_SOURCE = 1 / 3
# From one scan to the next, a source's own voltage is taken to move by this part: a third of a dB.
_USUAL_CHANGE = 0.04
# The weakest drive among sources in these directions is within 1 % of their size of the least.
_ALL_ROUND = np.exp(2j * np.pi * np.arange(24) / 24)


def _source_deviation(fitted: FittedLine) -> float:
    """Of each of its two parts."""
    return float(np.linalg.norm(fitted.directions[places("source_real", "source_imag")])) / 2**0.5


def _most_echo(fitted: FittedLine) -> float:
    """How much more drive than a match a short may get at the same power, from an unseen source.

    A match that is much the stronger is put down to the power, since that gives the wider limits.
    """
    return max(_SAME_POWER, COVERAGE_FACTOR * _source_deviation(fitted))


def with_usual_drive(fitted: FittedLine, drives: FloatArray) -> FittedLine:
    """These `drives` are the standards', without the echoes that were fitted.

    The usual power is the one that most standards had, or in a tie, that of the first short. Each
    counts by the inverse of its variance, and a short's includes the echo that the fit has missed.
    """
    is_match = np.array([each == "match" for each in fitted.standards])
    weaker_by = drives[:, None] - drives
    most = np.where(is_match & ~is_match[:, None], _most_echo(fitted), _SAME_POWER)
    alike = (weaker_by > -_SAME_POWER) & (weaker_by < most)
    usual = alike[alike.sum(axis=1).argmax()]
    variances = _USUAL_CHANGE**2 + ~is_match * _source_deviation(fitted) ** 2
    return fitted._replace(
        usual_drive=float(np.average(drives, weights=usual / variances)),
        match_at_other_power=not (usual & is_match).any(),
    )


def _short_gained(fitted: FittedLine) -> float:
    """How much more drive the first short had than the usual one, beyond its fitted echo."""
    line = fitted.best
    return math.log(line.echoes(line.in_slot(np.array(-1 + 0j))).item()) - fitted.usual_drive


def as_a_sheet_keeps_it(fitted: FittedLine, stored: StoredCalibration) -> FittedLine:
    """With the stated source and the match's power. Before 0.3.4, only its scan tells the power."""
    if (at_other_power := stored.model.get("match_at_other_power")) is None:
        scans = (scan_of(each) for each in stored.scans if each.kind == "match")
        levels = np.array([np.median(each.levels) for each in scans if each is not None])
        drives = np.log(fitted.best.voltage_of(levels / fitted.frame.level))
        at_other_power = not (abs(drives - fitted.usual_drive) < _SAME_POWER).any()
    return fitted._replace(
        match_at_other_power=bool(at_other_power), source_limit=stated_of(stored).rho_g
    )


def has_a_usual_match(fitted: FittedLine) -> bool:
    return fitted.has_match and not fitted.match_at_other_power


def hides_the_source(fitted: FittedLine) -> bool:
    """Whether an echo that the fit has missed may change the drive by more than it wanders."""
    return _source_deviation(fitted) > _USUAL_CHANGE


def doubtful_echo_db(fitted: FittedLine) -> float | None:
    """How much weaker the match was, if that is put down to the source but may be the power."""
    gained = _short_gained(fitted)
    if has_a_usual_match(fitted) and _SAME_POWER < gained < _most_echo(fitted):
        return 20 * gained / math.log(10)
    return None


def with_each_source(fitted: FittedLine) -> list[FittedLine]:
    """The likely source, and the worst that was stated. A weaker drive is not always the worse."""
    likely = fitted._replace(source_limit=None)
    return [likely, fitted] if fitted.source_limit and hides_the_source(fitted) else [likely]


def drive_of(fitted: FittedLine, load: complex) -> float:
    if fitted.source_limit and not has_a_usual_match(fitted):
        return _weakest_drive(fitted, load, fitted.source_limit)
    return _likely_drive(fitted, load)


def _likely_drive(fitted: FittedLine, load: complex) -> float:
    """The source may reflect more than was fitted, up to a stated limit, which weakens some phases.

    But if the short had another drive than the match, that shows what the source's echoes do at
    the short's own phase.
    """
    line, size = fitted.best, abs(fitted.best.source.item())
    of_load = math.log(line.echoes(line.in_slot(np.array(load))).item())
    unknown = _USUAL_SOURCE * math.sqrt(2) * _source_deviation(fitted)
    if fitted.source_limit:
        unknown = math.sqrt(max(fitted.source_limit**2 - size**2, 0))
    short_gained, by_echoes = _short_gained(fitted), 0.0
    if has_a_usual_match(fitted) and -_SAME_POWER < short_gained < _most_echo(fitted):
        by_echoes = unknown**2 / (unknown**2 + _USUAL_CHANGE**2)
    shown = -load.real * by_echoes * short_gained
    unseen = math.hypot((1 - by_echoes) * load.real, load.imag) * (math.hypot(size, unknown) - size)
    return float(fitted.usual_drive - of_load + shown - unseen)


def _weakest_drive(fitted: FittedLine, load: complex, source: float) -> float:
    """With the worst source of this size, whose echo may have raised the short's drive."""
    in_slot = fitted.best.in_slot(np.array([[load], [-1]]))
    of_load, of_short = np.log(abs(1 - in_slot * source * _ALL_ROUND))
    return float((of_short - of_load).min()) - _short_gained(fitted)
