"""What a lossless network does to a load, and the worst VSWR that it can leave.

Such a network matches exactly one load, Γ₀. Of any other it leaves |Γ − Γ₀| / |1 − Γ₀* Γ|. That is
largest on the edge of the load's region, so nothing here is linearised.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from slotcalc.core.conversions import vswr_from_rho
from slotcalc.core.elementwise import ComplexArray, FloatArray, Real
from slotcalc.core.results.load import Load
from slotcalc.core.results.match import Element, Kind

# In wavelengths, this is 3° of round-trip phase. Tries that lie so far apart miss the worst between
# them by under 4 parts in 10,000.
_STEP = 1 / 240
# The logarithm of the VSWR is raised by this part, which covers that and the edge's own steps.
_MARGIN = 1e-3
# An exact design's VSWR is within this of 1.
_ROUNDING = 1e-9
# Over a longer error than this, the phase has gone all the way round.
_HALF_WAVE = 0.5
# Where each kind of stub is a short circuit, in wavelengths.
_SHORTS_THE_LINE = {"shorted-stub": 0.0, "open-stub": 0.25}


def turned(reflection: ComplexArray, distance: Real | complex) -> ComplexArray:
    """As it is seen from so many wavelengths nearer the source."""
    return np.asarray(reflection * np.exp(-4j * np.pi * distance))


def with_susceptance(reflection: ComplexArray, susceptance: Real | ComplexArray) -> ComplexArray:
    added = 1j * susceptance * (1 + reflection)
    return np.asarray((2 * reflection - added) / (2 + added))


def through_section(
    reflection: ComplexArray, impedance: float, length: Real | complex
) -> ComplexArray:
    step = (impedance - 1) / (impedance + 1)
    inside = turned(np.asarray((reflection - step) / (1 - step * reflection)), length)
    return np.asarray((inside + step) / (1 + step * inside))


def _susceptance(kind: Kind, length: FloatArray | complex) -> FloatArray | ComplexArray:
    return np.asarray(np.tan(2 * np.pi * (length - (0.25 if kind == "shorted-stub" else 0))))


def _errors(tolerance: float) -> FloatArray:
    count = min(math.ceil(2 * tolerance / _STEP), round(_HALF_WAVE / _STEP)) + 1
    return np.linspace(-tolerance, tolerance, count)


def _matched_loads(
    kind: Kind, elements: Sequence[Element], tolerance: float, stretch: float
) -> ComplexArray:
    """The load that each build of the network matches: walk from a matched source to the load."""
    reflection, place = np.zeros(1, complex), np.zeros(1)
    for element in reversed(elements):
        places = (element.distance_wavelengths + _errors(tolerance)) * stretch
        length = element.length_wavelengths or 0.0
        here = turned(reflection[:, None], places - place[:, None])[..., None]
        if element.impedance:
            here = through_section(
                here, element.impedance, -(length + _errors(tolerance)) * stretch
            )
        elif kind == "screw":
            here = with_susceptance(here, -(element.susceptance or 0.0))
        else:
            # Between two short circuits, a stub does worst at one end of its tolerance.
            lengths = (length + np.unique([-tolerance, tolerance])) * stretch
            here = with_susceptance(here, -_susceptance(kind, lengths))
        reflection, place = here.ravel(), np.broadcast_to(places[:, None], here.shape).ravel()
    return turned(reflection, -place)


def _may_short_the_line(kind: Kind, element: Element, tolerance: float, stretches: Real) -> bool:
    if kind not in _SHORTS_THE_LINE:
        return False
    lengths = np.outer(
        (element.length_wavelengths or 0.0) + np.array([-1, 1]) * tolerance, stretches
    )
    return bool(np.ptp(np.floor(2 * (lengths - _SHORTS_THE_LINE[kind]))))


def worst_vswr(load: Load, kind: Kind, elements: Sequence[Element], tolerance: float) -> float:
    """`tolerance` is that of each distance and length, in wavelengths. The limits of the load's
    wavelength stretch them all."""
    outline, span = load.outline, load.guide_wavelength_range_m
    least, most = (span.value / span.high, span.value / span.low) if span else (1.0, 1.0)
    reach = elements[-1].distance_wavelengths + _HALF_WAVE
    stretches = (least + most) / 2 + _errors((most - least) / 2 * reach) / reach
    if any(_may_short_the_line(kind, each, tolerance, stretches) for each in elements):
        return math.inf
    absorbed = 1 - abs(outline) ** 2
    if absorbed.min() <= 0:
        return math.inf
    worst = 0.0
    for each in stretches.tolist():
        matched = _matched_loads(kind, elements, tolerance, each)[:, None]
        # This is |Γ|²/(1 − |Γ|²) of what is left, which keeps its digits near a full reflection.
        with np.errstate(divide="ignore"):
            left = abs(outline - matched) ** 2 / (absorbed * np.maximum(1 - abs(matched) ** 2, 0))
        worst = max(worst, float(left.max()))
    return math.exp(2 * math.asinh(math.sqrt(worst)) * (1 + _MARGIN))


def are_alike(better: float, worse: float) -> bool:
    """Whether two results of `worst_vswr` differ by no more than its steps and its rounding may."""
    return worse <= math.pow(better, 1 + _MARGIN) + _ROUNDING


def vswr_with_loss(
    reflection: complex, kind: Kind, elements: Sequence[Element], db_per_wavelength: float
) -> float:
    """What an exact build leaves of this one load, if its line and its stubs have this loss.

    A length l of such a line acts as the complex length l (1 − jα/β).
    """
    lossy = 1 - 1j * db_per_wavelength * math.log(10) / 20 / (2 * math.pi)
    here, place = np.array(reflection), 0.0
    for element in elements:
        here = turned(here, lossy * (element.distance_wavelengths - place))
        place, length = element.distance_wavelengths, lossy * (element.length_wavelengths or 0.0)
        if element.impedance:
            here = through_section(here, element.impedance, length)
        elif kind == "screw":
            here = with_susceptance(here, element.susceptance or 0.0)
        else:
            here = with_susceptance(here, _susceptance(kind, length))
    return vswr_from_rho(min(abs(here.item()), 1.0))


def path_to_the_centre(reflection: complex, elements: Sequence[Element]) -> list[ComplexArray]:
    """For a chart: the arc along the line to each element, and then the arc that it makes."""
    arcs, place, steps = [], 0.0, np.linspace(0, 1, 181)
    here = np.array(reflection, complex)
    for element in elements:
        # Whole half wavelengths only go round the same circle.
        arcs.append(turned(here, (element.distance_wavelengths - place) % _HALF_WAVE * steps))
        here, place = arcs[-1][-1], element.distance_wavelengths
        if element.impedance:
            arcs.append(through_section(here, element.impedance, 0.25 * steps))
        else:
            # Equal steps of the susceptance's angle are equal steps along its circle.
            start = ((1 - here) / (1 + here)).item()
            ends = np.arctan((start.imag + np.array([0, element.susceptance])) / (1 + start.real))
            totals = (1 + start.real) * np.tan(ends[0] + steps * (ends[1] - ends[0]))
            arcs.append(with_susceptance(here, totals - start.imag))
        here = arcs[-1][-1]
    return arcs
