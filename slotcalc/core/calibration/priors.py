"""Normal priors for a calibration's unknowns, from the assumptions and what the user stated."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from slotcalc.core.calibration import assumptions as assumed
from slotcalc.core.calibration.line_model import EXPONENTS, RIPPLES, Frame
from slotcalc.core.calibration.standards import (
    Standard,
    can_show_the_slot_end,
    is_a_table_of_the_law,
    textbook_law,
)
from slotcalc.core.calibration.stated import Stated

# The deviation of an unknown that is held where it is.
HELD = 1e-6
# The bounds below only keep the search where the model means something: a passive probe, source
# and end, and a detector whose level rises.
_MOST_ADMITTANCE, _MOST_REFLECTION, _EXPONENTS_BETWEEN = 1.5, 0.65, (0.4, 4.5)
_MOST_STRETCH, _MOST_LOSS = 0.2, 0.2
# At small signals no detector is much flatter than linear. One that were could hide a filled null.
_LOW_KNOTS, _LEAST_AT_LOW_LEVELS = 2, 0.9


class Prior(NamedTuple):
    mean: float
    deviation: float
    low: float = -math.inf
    high: float = math.inf


class Losses(NamedTuple):
    """Of a quarter wavelength of the slot, of the round trip on to the plane, of a short."""

    slot: Prior
    lead: Prior
    short: Prior


ANY_SLOT_LOSS = Prior(0, assumed.ANY_LOSS, 0, _MOST_LOSS)
ANY_LEAD_LOSS = Prior(0, assumed.ANY_LEAD_LOSS, 0, 1)
GOOD_SHORT = Prior(assumed.SHORT_LOSS, assumed.SHORT_LOSS, 0, 1)


def deviation_of(limit: float) -> float:
    return max(limit / assumed.STATED_LIMIT, HELD)


def slot_loss(limit: float) -> Prior:
    """A higher limit only widens it, since a limit is no estimate."""
    mean = min(limit / 2, assumed.USUAL_LOSS)
    return ANY_SLOT_LOSS._replace(mean=mean, deviation=deviation_of(limit - mean))


def lead_loss(slot: float) -> Prior:
    """The echo crosses the lead twice. `slot` is the loss of a quarter wavelength."""
    round_trip = 2 * assumed.LEAD * max(slot, assumed.USUAL_LOSS)
    return ANY_LEAD_LOSS._replace(mean=round_trip / 2, deviation=round_trip)


def of_the_line(
    standards: Sequence[Standard], frame: Frame, plane: float, stated: Stated, zero_noise: float
) -> dict[str, Prior]:
    """All but the losses. `zero_noise` is the detector's noise."""
    source, end = assumed.SOURCE, assumed.SLOT_END if can_show_the_slot_end(standards) else HELD
    if stated.rho_g is not None:
        source = deviation_of(stated.rho_g + (stated.rho_s or assumed.SOURCE_END))
    if stated.rho_s is not None:
        end = deviation_of(stated.rho_s)
    stretch, zero = Prior(0, assumed.STRETCH), Prior(0, assumed.UNKNOWN_ZERO)
    if stated.wavelength is not None:
        tolerance = deviation_of(assumed.WAVELENGTH_TOLERANCE)
        stretch = Prior(stated.wavelength / frame.wavelength - 1, tolerance)
    if stated.zero is not None:
        zero = Prior(stated.zero / frame.level, of_a_stated_zero(zero_noise))
    reflection = -_MOST_REFLECTION, _MOST_REFLECTION
    quarters_in_half_travel = 4 * frame.half_travel / frame.wavelength
    conductance, law = assumed.USUAL_CONDUCTANCE, assumed.USUAL_EXPONENT
    of_the_law = assumed.EXPONENT
    if is_a_table_of_the_law(frame):
        # It is read as the textbooks read it: with one exponent, and a probe that takes no power.
        conductance, law = 0.0, textbook_law(standards[0].scan, frame, plane, stated.zero or 0.0)
        of_the_law = assumed.TABULATED_EXPONENT
    law = stated.law or law
    least_low = max(_LEAST_AT_LOW_LEVELS * min(law, 1), _EXPONENTS_BETWEEN[0])
    return {
        "stretch": stretch._replace(low=-_MOST_STRETCH, high=_MOST_STRETCH),
        # The scans alone decide these two. The frame's level is a quarter of the short's peak.
        "plane": Prior(plane, 1),
        "log_gain": Prior((2 - law) * math.log(2), 2),
        **dict.fromkeys(EXPONENTS, Prior(law, of_the_law, *_EXPONENTS_BETWEEN)),
        **dict.fromkeys(
            EXPONENTS[:_LOW_KNOTS], Prior(law, of_the_law, least_low, _EXPONENTS_BETWEEN[1])
        ),
        "conductance": Prior(conductance, assumed.CONDUCTANCE, 0, _MOST_ADMITTANCE),
        "susceptance": Prior(0, assumed.SUSCEPTANCE, -_MOST_ADMITTANCE, _MOST_ADMITTANCE),
        **dict.fromkeys(("source_real", "source_imag"), Prior(0, source, *reflection)),
        **dict.fromkeys(("end_real", "end_imag"), Prior(0, end, *reflection)),
        "slope": Prior(0, assumed.COUPLING_SLOPE * quarters_in_half_travel),
        "bow": Prior(0, assumed.COUPLING_BOW),
        **dict.fromkeys(("cubic", "quartic"), Prior(0, assumed.COUPLING_WAVINESS)),
        **dict.fromkeys(("ripple_cos", "ripple_sin"), Prior(0, assumed.COUPLING_RIPPLE)),
        **dict.fromkeys(RIPPLES, Prior(0, assumed.OTHER_RIPPLE)),
        "zero": zero,
    }


def of_a_stated_zero(noise: float) -> float:
    return max(assumed.STATED_ZERO, deviation_of(noise))


def of_a_stated_law(stated: Stated) -> float | None:
    """The deviation of the mean exponent, and of each exponent from that mean."""
    if stated.law is None:
        return None
    tolerance = stated.law_tolerance
    # At 0, the misfit's slopes would swamp those of the scans.
    return max(
        deviation_of(assumed.LAW_TOLERANCE * stated.law if tolerance is None else tolerance), 1e-4
    )


class OfAStandard(NamedTuple):
    """A standard's own unknowns. `offset` moves its whole scan, in radians of round-trip phase.

    A match has the two parts of its reflection. A short has its loss, and the error of its phase.
    """

    drive: Prior
    drift: Prior
    offset: Prior
    real: Prior = Prior(0, HELD)
    imaginary: Prior = Prior(0, HELD)
    loss: Prior = Prior(0, HELD)
    phase: Prior = Prior(0, HELD)


def of_the_standards(
    standards: Sequence[Standard], frame: Frame, stated: Stated, offset: float, short: Prior
) -> list[OfAStandard]:
    """The first sets the drive, from which the others count. `offset` is a deviation."""
    tolerance = stated.offset_tolerance
    if tolerance is None:
        tolerance = assumed.OFFSET_TOLERANCE * frame.wavelength
    phase = deviation_of(frame.radians_per_metre * tolerance)
    if stated.passive_ends and any(each.kind == "match" for each in standards):
        # An end that absorbs moves a match, and no short's phase. So only the match can show it.
        phase = assumed.FREE_PHASE
    found = []
    for number, standard in enumerate(standards):
        own = OfAStandard(Prior(0, 1 if number else HELD), Prior(0, assumed.DRIFT), Prior(0, HELD))
        if standard.kind == "match":
            part = Prior(0, deviation_of(standard.rho))
            found.append(own._replace(real=part, imaginary=part))
        else:
            of_offset = Prior(0, phase if standard.kind == "offset-short" else HELD)
            found.append(own._replace(offset=Prior(0, offset), loss=short, phase=of_offset))
    return found
