"""The phase, resistance and reactance of every load that could have given the readings.

The load and the short are seen through the same slot end, from behind a length of line that
nobody knows. The search varies that end and that length together with what is seen in the slot.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from slotcalc.core.conversions import Range
from slotcalc.core.elementwise import Array
from slotcalc.core.instrument import Instrument
from slotcalc.core.limits.exact import flaws_of
from slotcalc.core.load.impedance import impedance, sector_limits
from slotcalc.core.load.minimum_shift import shift_limits
from slotcalc.core.model import slope, slot_end
from slotcalc.core.model.flow_graph import behind_shunt, seen_through_shunt, shunt
from slotcalc.core.numerics.search import Axis, maximise

# Limits move outward by this part of the error, which covers what the search may fall short by.
_MARGIN = 0.005
# Past this shift in radians, the source's ripple can put the minimum anywhere.
_LOST = 1.4
_SIDES = np.tile([-1.0, 1.0], 3)

Region = tuple[Range[float], Range[float], Range[float]]


class Sighting(NamedTuple):
    """What the slot shows. `seen` ends |ρ'_L|; a loss on the way leaves `kept` of the echo."""

    reading: Range[float]
    phase: Range[float]
    seen: Array
    kept: float
    against_short: bool


def any_phase(size: Range[float], value: float) -> Region:
    phase = Range(value, value - np.pi, value + np.pi)
    return phase, *sector_limits(size, phase)


def region(size: Range[float], sighting: Sighting, line: Instrument, rho_g: float) -> Region:
    """Phase in radians, and R and X over Z0, for a load whose `size` stays above 0."""
    value = sighting.phase.value
    ends = _search(sighting, line, rho_g)
    if ends is None:
        return any_phase(size, value)
    values = np.array([value, *impedance(size.value, value)])[:, None]
    ends = values + (1 + _MARGIN) * (ends.reshape(3, 2) - values)
    phase = Range(value, min(float(ends[0, 0]), value), max(float(ends[0, 1]), value))
    if phase.high - phase.low >= 2 * np.pi:
        return any_phase(size, value)
    outer = sector_limits(size, phase)
    # Beside an open circuit, R and X peak too sharply to search for.
    extent = max(size.high - size.low, phase.high - phase.low)
    if abs(1 - size.value * np.exp(1j * value)) <= 2 * extent:
        return phase, *outer
    resistance, reactance = (
        Range(box.value, min(max(box.low, low), box.value), max(min(box.high, high), box.value))
        for box, (low, high) in zip(outer, ends[1:].tolist(), strict=True)
    )
    return phase, resistance, reactance


def _search(sighting: Sighting, line: Instrument, rho_g: float) -> Array | None:
    """The lowest and highest phase, then R, then X; None where the phase could be anything."""
    reading, phase, (least, most), kept, against_short = sighting
    short = slot_end.smallest_seen(kept, line.rho_s, line.lossless_ends)
    if short <= 0:
        return None
    flaws = flaws_of(line, rho_g)
    widened = Range(reading.value, *slope.widened_reading(reading.low, reading.high, flaws))
    shift, short_shift = shift_limits(sighting.seen, widened, short, flaws)
    if max(shift(np.linspace(least, most, 200)).max(), short_shift * against_short) > _LOST:
        return None
    short_shift = (short_shift + max(slope.phase_shift(short, short, flaws))) * against_short
    middle, spread = (phase.low + phase.high) / 2, (phase.high - phase.low) / 2 + short_shift

    def score(outward: Any, around: Any, lean: Any, length: Any, loss: Any = 0.0) -> Any:
        # The loss lies between the probe and the slot end if `loss` is negative, else beyond.
        inside, beyond = kept ** np.maximum(-loss, 0), kept ** np.maximum(loss, 0)
        end, trip = shunt(line.rho_s, lean), beyond * np.exp(1j * length)
        plane = -seen_through_shunt(end, -trip) if against_short else trip
        seen = least + outward * (most - least)
        below, above = slope.phase_shift(seen, reading.low, flaws)
        angle = middle + around * (spread + shift(seen) + np.where(around > 0, above, below))
        turn = np.exp(1j * angle)
        echo = np.minimum(seen / inside, 1) * turn * (plane / abs(plane))
        load = behind_shunt(end, echo) / (trip * turn)
        angle = angle + np.angle(load)
        resistance, reactance = impedance(np.minimum(abs(load), 1), angle)
        found = np.choose(np.arange(6) // 2, [angle, resistance, reactance])
        return _SIDES * np.nan_to_num(found, posinf=0, neginf=0)

    def across(low: float, high: float, count: int) -> Array:
        return np.linspace(low, high, count)[:, None, None]

    leans = np.linspace(-1, 1, 2 if line.lossless_ends else 5)[None, :, None]
    axes = [
        Axis(across(0, 1, 5), step=0.25, low=0, high=1),
        Axis(across(-1, 1, 9), step=0.25, low=-1, high=1),
        Axis(leans, step=0.0 if line.lossless_ends else 0.3, low=-1, high=1),
        Axis(across(0, 2 * np.pi, 13)[:-1], step=0.5),
    ]
    if kept < 1:
        axes.append(Axis(across(-1, 1, 3), step=0.5, low=-1, high=1))
    return np.asarray(_SIDES * maximise(score, axes)[1])
