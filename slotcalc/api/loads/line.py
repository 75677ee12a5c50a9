"""The line in front of a load: its guide, wavelength and frequency, from the load and arguments."""

from __future__ import annotations

import math
from typing import Literal, NamedTuple

from slotcalc.api.notes import SECOND_MODE
from slotcalc.core import rounding
from slotcalc.core.checks import InputError, error_context
from slotcalc.core.conversions import Range, scaled
from slotcalc.core.model.waveguide import FREQUENCY_AGREES, WAVELENGTH_AGREES, Guide, guide_that_has
from slotcalc.core.notes import Tell, WarningNote
from slotcalc.core.readings.observations import Conditions
from slotcalc.core.results.measurement import Measurement

WavelengthSource = Literal["minima", "typed", "frequency"]
# Wavelengths that differ by more are of different benches. In a guide, it is about 2.5 % of the
# frequency.
_MOST_DISAGREEMENT = 0.05
# Broad walls or velocity factors within this part of each other are of the same line.
_SAME_LINE = 0.005
_OF_THE_SLOTTED_LINE = WarningNote(
    "The measurement does not name its line, so the slotted line was taken to have this velocity "
    "factor too. If the slotted line is an air line, these lengths are wrong for your cable. In "
    "that case, give `frequency` too."
)


class Line(NamedTuple):
    """`is_inferred` says that nobody named the guide, so that it rests on a stated frequency.
    `wavelength_from` is "minima" if its limits cover one that was measured with the load."""

    wavelength: Range[float] | None
    guide: Guide | None
    frequency: float | None
    is_hollow: bool
    is_inferred: bool
    wavelength_from: WavelengthSource


class _Claim(NamedTuple):
    """A wavelength, and where it comes from."""

    source: str
    wavelength: Range[float]


def _exactly(metres: float) -> Range[float]:
    return Range(metres, metres, metres)


def line_of(stated: Conditions, load: Measurement | None, tell: Tell) -> Line:
    """An argument wins over what the load says, and the limits then cover both."""
    measured = load.guide_wavelength_range_m if load else None
    own_frequency, own_guide = (load.frequency_hz, _guide_of(load)) if load else (None, None)
    guide = stated.unwatched().waveguide()
    if guide and measured:
        own = own_guide or _likely_line(measured, own_frequency or stated.frequency, guide, tell)
        measured = _in_the_stated_guide(measured, own, guide, tell)
    guide = guide or own_guide
    claims = [_Claim("`wavelength`", _exactly(stated.wavelength))] if stated.wavelength else []
    if guide and stated.frequency:
        with error_context("`frequency`"):
            claims.append(_Claim("`frequency`", _exactly(guide.wavelength(stated.frequency))))
    if measured:
        claims.append(_Claim("the measurement", measured))
    if guide and own_frequency and not own_guide:
        with error_context("the measurement's frequency"):
            by_frequency = _exactly(guide.wavelength(own_frequency))
        claims.append(_Claim("the measurement's frequency", by_frequency))
    is_hollow = bool(guide.broad_wall) if guide else bool(load and load.in_waveguide)
    source = _source_of_the_wavelength(stated, load)
    if not claims:
        return Line(None, guide, own_frequency, is_hollow, False, source)
    wavelength = _reconciled(claims, guide, tell)
    if guide:
        # It gives the frequency that is shown, which counts as its use.
        stated.waveguide()
        is_told = load and SECOND_MODE in load.notes
        if guide.has_a_second_mode(wavelength.value) and not is_told:
            tell(SECOND_MODE)
        return Line(wavelength, guide, guide.frequency(wavelength.value), is_hollow, False, source)
    frequency = stated.frequency or own_frequency
    guide = guide_that_has(wavelength.value, frequency, FREQUENCY_AGREES) if frequency else None
    is_hollow = is_hollow or bool(guide and guide.broad_wall)
    return Line(wavelength, guide, frequency, is_hollow, True, source)


def _source_of_the_wavelength(stated: Conditions, load: Measurement | None) -> WavelengthSource:
    if load and (span := load.guide_wavelength_range_m) and rounding.has_limits(span):
        return "minima"
    is_typed = stated.is_given("wavelength") or (load and "wavelength" in load.readings)
    return "typed" if is_typed else "frequency"


def _guide_of(load: Measurement) -> Guide | None:
    """A measurement has a range of frequency only if it found that from its guide."""
    wavelength, frequency = load.guide_wavelength_range_m, load.frequency_range_hz
    if wavelength is None or frequency is None:
        return None
    # A line of air must not pass for a very wide guide, through a rounding.
    return guide_that_has(wavelength.high, frequency.low, 1e-9)


def _likely_line(
    measured: Range[float], frequency: float | None, stated: Guide, tell: Tell
) -> Guide:
    """A slotted line that nobody named is the stated line, or beside a cable, an air line."""
    if stated.velocity_factor == 1:
        return stated
    if frequency is None:
        tell(_OF_THE_SLOTTED_LINE)
        return stated
    lines = stated, Guide(None, 1.0)
    return min(lines, key=lambda line: abs(math.log(line.wavelength(frequency) / measured.value)))


def _in_the_stated_guide(
    measured: Range[float], own: Guide, stated: Guide, tell: Tell
) -> Range[float]:
    """A load keeps its reflection in another TEM line of the same impedance, but in no other."""
    if not math.isclose(own.broad_wall or 0, stated.broad_wall or 0, rel_tol=_SAME_LINE):
        raise InputError(f"the load was measured in {own.in_words()}, not in {stated.in_words()}")
    ratio = stated.velocity_factor / own.velocity_factor
    if abs(ratio - 1) <= _SAME_LINE:
        return measured
    tell(
        WarningNote(
            f"The load was measured in {own.in_words()}. The lengths here are for "
            f"{stated.in_words()} and the same impedance."
        )
    )
    return scaled(measured, ratio)


def _reconciled(claims: list[_Claim], guide: Guide | None, tell: Tell) -> Range[float]:
    """The first, with limits that cover the others. A stated value may be only a nominal one."""
    first, *others = claims
    value, low, high = vars(first.wavelength).values()
    where = f" for {guide.in_words()}" if guide else ""
    for source, other in others:
        gap = max(other.low - first.wavelength.high, first.wavelength.low - other.high) / value
        both = (
            f"{first.source} gives a guide wavelength of {rounding.length(value, 'mm')}, "
            f"but {source} gives {rounding.length(other.value, 'mm')}{where}"
        )
        if gap > _MOST_DISAGREEMENT:
            raise InputError(f"{both}; check them, and the guide")
        if gap > WAVELENGTH_AGREES:
            tell(WarningNote(f"The wavelength is uncertain: {both}. The limits cover both."))
        low, high = min(low, other.low), max(high, other.high)
    return Range(value, low, high)
