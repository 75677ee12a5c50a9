"""The incident wave that a load is likely to get. A drive is the logarithm of its voltage.

A forecast needs it, because the detector is known best at the levels that the standards gave it.
The echoes between the source and the load change it, and the fit may hardly show the source.
"""

from __future__ import annotations

import math

import numpy as np

from slotcalc.core.calibration.fitted_line import COVERAGE_FACTOR, FittedLine
from slotcalc.core.calibration.line_model import places
from slotcalc.core.elementwise import FloatArray

# The echoes of a source with a VSWR of 1.5, and its drift, change the drive by less than this. A
# step of 3 dB changes it by more.
_SAME_POWER = 0.3
# A lone short hardly shows the source. The fit's prior covers a bare one, and a usual source has
# this part of that deviation: a reflection of 0.07, or a VSWR of 1.15.
_USUAL_SOURCE = 1 / 3
# From one scan to the next, a source's own voltage is taken to move by this part: a third of a dB.
_USUAL_CHANGE = 0.04
# A sheet keeps the usual drive to four decimals.
_AS_STORED = 1e-4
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
        match_at_other_power=fitted.has_match and not (usual & is_match).any(),
    )


def _short_gained(fitted: FittedLine) -> float:
    """How much more drive the first short had than the usual one, beyond its fitted echo."""
    line = fitted.best
    return math.log(line.echoes(line.in_slot(np.array(-1 + 0j))).item()) - fitted.usual_drive


def has_a_usual_match(fitted: FittedLine) -> bool:
    """An earlier release did not say. Where it left the match out, it kept the short's drive."""
    if fitted.match_at_other_power is None:
        return fitted.has_match and abs(_short_gained(fitted)) > _AS_STORED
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
    likely = fitted._replace(source_limit=0.0)
    return [likely, fitted] if fitted.source_limit and hides_the_source(fitted) else [likely]


def drive_of(fitted: FittedLine, load: complex) -> float:
    if fitted.source_limit and not has_a_usual_match(fitted):
        return _weakest_drive(fitted, load)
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


def _weakest_drive(fitted: FittedLine, load: complex) -> float:
    """With the worst source of the stated size, whose echo may have raised the short's drive."""
    in_slot = fitted.best.in_slot(np.array([[load], [-1]]))
    of_load, of_short = np.log(abs(1 - in_slot * fitted.source_limit * _ALL_ROUND))
    return float((of_short - of_load).min()) - _short_gained(fitted)
