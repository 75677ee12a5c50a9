"""The phase, impedance and admittance of every load that could have given the readings.

The load and the short are seen through the same slot end, from behind a length of line that
nobody knows. The search varies that end and that length together with what is seen in the slot.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from slotcalc.core.conversions import Range
from slotcalc.core.elementwise import ComplexArray, FloatArray, Real
from slotcalc.core.instrument import Instrument
from slotcalc.core.load.impedance import Region, impedance, ring, sector
from slotcalc.core.load.probe_shift import ShiftLimits, shift_limits
from slotcalc.core.model import slope, slot_end
from slotcalc.core.model.flow_graph import behind_shunt, seen_through_shunt, shunt
from slotcalc.core.model.slot_limits import SlotLimits, slot_limits
from slotcalc.core.numerics.search import Axis, maximise
from slotcalc.core.records import record

# Limits move outward by this part of the error, which covers what the search may fall short by.
_MARGIN = 0.005
# Past this shift in radians, the source's ripple can put the minimum anywhere.
_LOST = 1.4
# The search has six problems: the lowest and the highest phase, then R, then X.
_QUANTITY, _SIDE = np.repeat([0, 1, 2], 2), np.tile([-1.0, 1.0], 3)


class SlotObservation(NamedTuple):
    """What the slot shows. The line's loss leaves `round_trip_gain` of the load's echo."""

    reading: Range[float]
    phase: Range[float]
    rho_l_in_slot: Range[float]
    round_trip_gain: float
    against_short: bool
    at_maximum: bool


def region(
    size: Range[float], observation: SlotObservation, instrument: Instrument, rho_g: float
) -> Region:
    """For a load whose `size` stays above 0."""
    value = observation.phase.value
    candidates = _Candidates.of(observation, instrument, slot_limits(instrument, rho_g))
    if candidates is None:
        return ring(size, value)
    values = np.array([value, *impedance(size.value, value)])[:, None]
    ends = values + (1 + _MARGIN) * (candidates.extremes() - values)
    (lowest, highest), resistances, reactances = ends.tolist()
    phase = Range(value, min(lowest, value), max(highest, value))
    if phase.high - phase.low >= 2 * np.pi:
        return ring(size, value)
    outer = sector(size, phase)
    # Beside an open circuit, R and X peak too sharply to search for.
    extent = max(size.high - size.low, phase.high - phase.low)
    if abs(1 - size.value * np.exp(1j * value)) <= 2 * extent:
        return outer
    return outer._replace(
        z_real=_narrowed(outer.z_real, *resistances), z_imag=_narrowed(outer.z_imag, *reactances)
    )


def _narrowed(span: Range[float], low: float, high: float) -> Range[float]:
    return Range(
        span.value, min(max(span.low, low), span.value), max(min(span.high, high), span.value)
    )


@record
class _Candidates:
    """Every load that fits an observation. `plane_doubt` is what the short adds, in radians."""

    observation: SlotObservation
    instrument: Instrument
    limits: SlotLimits
    shift: ShiftLimits
    plane_doubt: float

    @classmethod
    def of(
        cls, observation: SlotObservation, instrument: Instrument, limits: SlotLimits
    ) -> _Candidates | None:
        """None where the phase could be anything."""
        gain, reading = observation.round_trip_gain, observation.reading
        short = float(slot_end.smallest_seen(gain, instrument.rho_s, instrument.lossless_ends))
        if short <= 0:
            return None
        widened = map(float, slope.widened_reading(reading.low, reading.high, limits))
        in_slot, at_maximum = observation.rho_l_in_slot, observation.at_maximum
        shift = shift_limits(in_slot, Range(reading.value, *widened), short, limits, at_maximum)
        if shift.of_load(np.linspace(in_slot.low, in_slot.high, 200)).max() > _LOST:
            return None
        if not observation.against_short:
            return cls(observation, instrument, limits, shift, 0.0)
        if shift.of_short > _LOST:
            return None
        by_slope = max(map(float, slope.phase_shift(short, short, limits)))
        return cls(observation, instrument, limits, shift, shift.of_short + by_slope)

    def in_slot(self, outward: FloatArray, around: FloatArray) -> tuple[FloatArray, FloatArray]:
        """|ρ'_L| and its phase. `outward` runs from 0 to 1, and `around` from −1 to 1."""
        sizes, phase = self.observation.rho_l_in_slot, self.observation.phase
        size = sizes.low + outward * (sizes.high - sizes.low)
        below, above = slope.phase_shift(
            size, self.observation.reading.low, self.limits, self.observation.at_maximum
        )
        doubt = (phase.high - phase.low) / 2 + self.plane_doubt + self.shift.of_load(size)
        doubt = doubt + np.where(around > 0, above, below)
        return size, (phase.low + phase.high) / 2 + around * doubt

    def behind_the_end(
        self, size: FloatArray, phase: FloatArray, end: ComplexArray, length: FloatArray, loss: Real
    ) -> tuple[FloatArray, FloatArray]:
        """The true load's size and phase. `length` is the round trip from the end to its plane.

        The loss lies between the probe and the slot end if `loss` is negative, else beyond it.
        """
        gain = self.observation.round_trip_gain
        gain_in_slot = gain ** np.maximum(-loss, 0)
        round_trip = gain ** np.maximum(loss, 0) * np.exp(1j * length)
        plane = round_trip
        if self.observation.against_short:
            plane = -seen_through_shunt(end, -round_trip)
        turn = np.exp(1j * phase)
        echo = np.minimum(size / gain_in_slot, 1) * turn * (plane / abs(plane))
        # Counted from the phase in the slot, the load's own cannot jump by a whole turn.
        load = behind_shunt(end, echo) / (round_trip * turn)
        return np.minimum(abs(load), 1), phase + np.angle(load)

    def score(
        self,
        outward: FloatArray,
        around: FloatArray,
        reactive_part: FloatArray,
        length: FloatArray,
        loss: Real = 0.0,
    ) -> FloatArray:
        end = shunt(self.instrument.rho_s, reactive_part)
        size, phase = self.behind_the_end(*self.in_slot(outward, around), end, length, loss)
        found = np.choose(_QUANTITY, [phase, *np.asarray(impedance(size, phase))])
        return np.asarray(_SIDE * np.nan_to_num(found, posinf=0, neginf=0))

    def extremes(self) -> FloatArray:
        """A row each for phase, R and X, with the lowest and the highest value."""

        def across(low: float, high: float, count: int) -> FloatArray:
            return np.linspace(low, high, count)[:, None, None]

        lossless = self.instrument.lossless_ends
        reactive_parts = np.linspace(-1, 1, 2 if lossless else 5)[None, :, None]
        axes = [
            Axis(across(0, 1, 5), step=0.25, low=0, high=1),
            Axis(across(-1, 1, 9), step=0.25, low=-1, high=1),
            Axis(reactive_parts, step=0.0 if lossless else 0.3, low=-1, high=1),
            Axis(across(0, 2 * np.pi, 13)[:-1], step=0.5),
        ]
        if self.observation.round_trip_gain < 1:
            axes.append(Axis(across(-1, 1, 3), step=0.5, low=-1, high=1))
        return np.reshape(_SIDE * maximise(self.score, axes)[1], (3, 2))
