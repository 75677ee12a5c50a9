"""Each way to match a reflection with one kind of element (Pozar, sections 5.2 to 5.4).

Toward the source a reflection turns as Γ e^(−j4πd), so every place repeats after half a wavelength.
"""

from __future__ import annotations

import cmath
import math

from slotcalc.core.results.match import Element, Kind

# A place that rounding has put this far before the start is at the start, not half a wave on.
_ROUNDING = 1e-9
# Two stubs are advised for a place where the conductance is at most this part of what they can
# match. At the very edge, the two designs become one and the smallest error defeats it.
_WELL_WITHIN_REACH = 0.9


def admittance_at(reflection: complex, distance: float) -> complex:
    turned = reflection * cmath.exp(-4j * math.pi * distance)
    return (1 - turned) / (1 + turned)


def _first_from(nearest: float, distance: float) -> float:
    return nearest + max((distance - nearest + _ROUNDING) % 0.5 - _ROUNDING, 0.0)


def _place_of_phase(reflection: complex, phase: float, nearest: float) -> float:
    return _first_from(nearest, (cmath.phase(reflection) - phase) / (4 * math.pi))


def _shunt(kind: Kind, distance: float, susceptance: float) -> Element | None:
    """An open stub adds tan βl, and a shorted one −cot βl. A screw can only add b > 0."""
    if kind == "screw":
        return Element(distance, susceptance) if susceptance >= 0 else None
    length = math.atan(susceptance) / (2 * math.pi) + (0.25 if kind == "shorted-stub" else 0)
    return Element(distance, susceptance, _first_from(0, length))


def one_shunt(reflection: complex, kind: Kind, nearest: float) -> list[tuple[Element, ...]]:
    """It goes where the conductance is 1, which is where the cosine of the phase is −|Γ|."""
    phase = math.acos(-abs(reflection))
    places = (_place_of_phase(reflection, each, nearest) for each in (phase, -phase))
    found = (_shunt(kind, each, -admittance_at(reflection, each).imag) for each in places)
    return [(element,) for element in found if element]


def quarter_waves(reflection: complex, nearest: float) -> list[tuple[Element, ...]]:
    """It starts at a maximum or a minimum, where z is real, and has the impedance √z."""
    vswr = (1 + abs(reflection)) / (1 - abs(reflection))
    return [
        (Element(_place_of_phase(reflection, phase, nearest), None, 0.25, math.sqrt(z)),)
        for phase, z in ((0.0, vswr), (math.pi, 1 / vswr))
    ]


def most_conductance(spacing: float) -> float:
    """What two shunts so far apart can match, at the first of them."""
    return 1 / math.sin(2 * math.pi * spacing) ** 2


def two_shunts(
    reflection: complex, kind: Kind, first: float, second: float
) -> list[tuple[Element, ...]]:
    """The first brings the conductance at the second to 1. None can if it is too large."""
    admittance, spacing = admittance_at(reflection, first), second - first
    conductance, angle = admittance.real, 2 * math.pi * spacing
    spare = 1 - conductance / most_conductance(spacing)
    if spare < -_ROUNDING:
        return []
    root, designs = math.sqrt(conductance * max(spare, 0)), []
    for side in (1, -1) if root else (1,):
        between = complex(conductance, (math.cos(angle) + side * root) / math.sin(angle))
        left = admittance_at((1 - between) / (1 + between), spacing).imag
        near, far = _shunt(kind, first, between.imag - admittance.imag), _shunt(kind, second, -left)
        if near and far:
            designs.append((near, far))
    return list(designs)


def place_within_reach(
    reflection: complex, kind: Kind, first: float, second: float
) -> float | None:
    """The next place for the first of two shunts, at the same spacing, from which they match."""
    spacing = second - first
    most = max(_WELL_WITHIN_REACH * most_conductance(spacing), 1)
    # Hundredths of a wavelength are places that a user can type.
    for place in ((math.floor(100 * first) + step) / 100 for step in range(1, 51)):
        is_well_within = admittance_at(reflection, place).real <= most
        if is_well_within and two_shunts(reflection, kind, place, place + spacing):
            return place
    return None
