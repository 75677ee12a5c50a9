"""What a real holder adds to the ideal one: an air gap, another width, and its walls' loss."""

from __future__ import annotations

import math

import numpy as np

from slotcalc.core.elementwise import ComplexArray
from slotcalc.core.material.holder import Holder
from slotcalc.core.model.standard_guides import narrow_wall_of

# In siemens per metre. Brass is the poorest conductor that holders are usually made of.
BRASS = 1.5e7
_PERMEABILITY = 4e-7 * math.pi
# No standard guide is flatter than this.
_FLATTEST = 0.4
# The radii of 7 mm coaxial air line, the smallest that is usual for a sample.
_INNER, _OUTER = 1.52e-3, 3.5e-3


def without_the_gap(measured: ComplexArray, gap: float, height: float) -> ComplexArray:
    """The sample and the air above it act as two capacitors in series, so a sample reads low.

    ε = ε_m h / (b − (b − h) ε_m). It is infinite where the gap alone could nearly explain ε_m.
    """
    rest = height - gap * measured
    is_bounded = rest.real > abs(rest.imag)
    return np.where(is_bounded, measured * (height - gap) / np.where(is_bounded, rest, 1), np.inf)


def in_a_wider_guide(found: ComplexArray, holder: Holder, wider_by: float) -> ComplexArray:
    """The same readings and guide wavelength give the same γ² − γ₀², which is −k² (ε − 1).

    Only k changes with the broad wall.
    """
    guide = holder.guide._replace(broad_wall=(holder.guide.broad_wall or 0) + wider_by)
    ratio = holder.free_space_squared / holder._replace(guide=guide).free_space_squared
    return np.asarray(1 + (found - 1) * ratio)


def loss_of_the_walls(holder: Holder, permittivity: float) -> float:
    """What walls and a short of brass add to the tan δ that is found.

    It is the power that they take, over what a tan δ of 1 would take, in the lossless field.
    """
    skin_depth = 1 / math.sqrt(math.pi * holder.frequency * _PERMEABILITY * BRASS)
    if broad := holder.guide.broad_wall:
        height = narrow_wall_of(broad) or _FLATTEST * broad
        of_the_sides = 2 * holder.cut_off_squared / broad
    else:
        height, of_the_sides = 2 * math.log(_OUTER / _INNER) / (1 / _INNER + 1 / _OUTER), 0.0
    beta, cut_off = float(holder.phase_constant), holder.cut_off_squared

    def lost(length: float, voltage: float, slope: float, squared: float) -> tuple[float, float]:
        """By the walls of one section, and the integral of the voltage's square along it."""
        places, inside = (np.arange(200) + 0.5) * length / 200, np.sqrt(complex(squared))
        sine = places * np.sinc(inside * places / math.pi)
        voltages = (voltage * np.cos(inside * places) + slope * sine).real
        slopes = (slope * np.cos(inside * places) - voltage * squared * sine).real
        stored, flowing = (float(np.mean(each**2)) * length for each in (voltages, slopes))
        return (flowing + cut_off * stored) / height + of_the_sides * stored, stored

    # The voltage is sin β₀x at x in front of the short, so its slope there is β₀.
    backing, in_sample = float(holder.backing), float(holder.free_space_squared) * permittivity
    behind, _ = lost(backing, 0.0, beta, beta**2)
    start = math.sin(beta * backing), beta * math.cos(beta * backing)
    around, stored = lost(float(holder.length), *start, in_sample - cut_off)
    return skin_depth * (behind + around + beta**2 / 2) / (in_sample * stored)
