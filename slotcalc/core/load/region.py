"""The phase, impedance and admittance of every load that could have given the readings.

The load and the short are seen through the same slot end, from behind a length of line that
nobody knows. The search varies that end and that length together with what is seen in the slot.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from slotcalc.core.conversions import Range
from slotcalc.core.elementwise import ComplexArray, FloatArray, IntArray, Real
from slotcalc.core.instrument import Instrument
from slotcalc.core.load.impedance import Region, impedance, ring, sector
from slotcalc.core.load.probe_shift import Ends, ShiftLimits, shift_limits
from slotcalc.core.model import slope, slot_end
from slotcalc.core.model.flow_graph import behind_shunt, seen_through_shunt, shunt
from slotcalc.core.model.slot_limits import SlotLimits, slot_limits, stacked
from slotcalc.core.numerics.search import COARSE, Axis, in_chunks, maximise

# Limits move outward by this part of the error, which covers what the search may fall short by.
_MARGIN = 0.005
# Past this shift in radians, the source's ripple can put the minimum anywhere.
_LOST = 1.4
# The shift is held against that at so many sizes of each load.
_SIZES_CHECKED = np.linspace(0, 1, 200)[:, None]
# The search is for the lowest and the highest phase, then R, then X.
_QUANTITIES, _SIDES = 3, np.array([-1.0, 1.0])
_CHUNK = 24


class SlotObservation(NamedTuple):
    """What the slot shows of a load whose `size` stays above 0.

    The line's loss leaves `round_trip_gain` of the load's echo.
    """

    size: Range[float]
    reading: Range[float]
    phase: Range[float]
    rho_l_in_slot: Range[float]
    round_trip_gain: float
    against_short: bool
    at_maximum: bool
    instrument: Instrument
    rho_g: float

    @property
    def short_in_slot(self) -> float:
        """The least size that the short can show."""
        ends = self.instrument.rho_s, self.instrument.lossless_ends
        return float(slot_end.smallest_seen(self.round_trip_gain, *ends))


class _Kind(NamedTuple):
    """Loads that agree in these can share a search."""

    against_short: bool
    at_maximum: bool
    lossless_ends: bool
    has_loss: bool

    @classmethod
    def of(cls, seen: SlotObservation) -> _Kind:
        has_loss = seen.round_trip_gain < 1
        return cls(seen.against_short, seen.at_maximum, seen.instrument.lossless_ends, has_loss)


def regions(observations: Sequence[SlotObservation], phase_only: bool = False) -> list[Region]:
    """With `phase_only`, R and X get the wider limits that their size and phase allow."""
    by_kind: dict[_Kind, list[int]] = {}
    for number, each in enumerate(observations):
        if each.short_in_slot > 0:
            by_kind.setdefault(_Kind.of(each), []).append(number)
    found: dict[int, FloatArray] = {}
    for kind, numbers in by_kind.items():
        candidates = _Candidates.of([observations[number] for number in numbers], kind)
        kept = candidates.with_a_phase()
        extremes = candidates.take(kept).extremes(1 if phase_only else _QUANTITIES)
        found.update(zip((numbers[at] for at in kept), extremes, strict=True))
    return [_region(each, found.get(number)) for number, each in enumerate(observations)]


def _region(observation: SlotObservation, extremes: FloatArray | None) -> Region:
    """`extremes` is None where the phase could be anything."""
    size, value = observation.size, observation.phase.value
    if extremes is None:
        return ring(size, value)
    values = np.array([value, *impedance(size.value, value)])[: len(extremes), None]
    (lowest, highest), *of_impedance = (values + (1 + _MARGIN) * (extremes - values)).tolist()
    phase = Range(value, min(lowest, value), max(highest, value))
    if phase.high - phase.low >= 2 * np.pi:
        return ring(size, value)
    outer = sector(size, phase)
    # Beside an open circuit, R and X peak too sharply to search for.
    extent = max(size.high - size.low, phase.high - phase.low)
    if not of_impedance or abs(1 - size.value * np.exp(1j * value)) <= 2 * extent:
        return outer
    resistances, reactances = of_impedance
    return outer._replace(
        z_real=_narrowed(outer.z_real, *resistances), z_imag=_narrowed(outer.z_imag, *reactances)
    )


def _narrowed(span: Range[float], low: float, high: float) -> Range[float]:
    return Range(
        span.value, min(max(span.low, low), span.value), max(min(span.high, high), span.value)
    )


def _ends(spans: Sequence[Range[float]]) -> Ends:
    return Ends(np.array([each.low for each in spans]), np.array([each.high for each in spans]))


class _Candidates(NamedTuple):
    """Every load that fits each observation. `plane_error` is what the short adds, in radians."""

    kind: _Kind
    limits: SlotLimits
    shift: ShiftLimits
    phase: Ends
    lowest_reading: FloatArray
    round_trip_gain: FloatArray
    rho_s: FloatArray
    plane_error: FloatArray

    @classmethod
    def of(cls, seen: Sequence[SlotObservation], kind: _Kind) -> _Candidates:
        limits = stacked([slot_limits(each.instrument, each.rho_g) for each in seen])
        short = np.array([each.short_in_slot for each in seen])
        reading = _ends([each.reading for each in seen])
        widened = Ends(*map(np.asarray, slope.widened_reading(reading.low, reading.high, limits)))
        in_slot = _ends([each.rho_l_in_slot for each in seen])
        shift = shift_limits(in_slot, widened, short, limits, kind.at_maximum)
        by_slope = np.maximum(*slope.phase_shift(short, short, limits))
        return cls(
            kind, limits, shift, _ends([each.phase for each in seen]), reading.low,
            np.array([each.round_trip_gain for each in seen]),
            np.array([each.instrument.rho_s for each in seen]),
            kind.against_short * (shift.of_short + by_slope),
        )  # fmt: skip

    def take(self, which: IntArray) -> _Candidates:
        return _Candidates(
            self.kind, self.limits.take(which), self.shift.take(which), self.phase.take(which),
            self.lowest_reading[which], self.round_trip_gain[which], self.rho_s[which],
            self.plane_error[which],
        )  # fmt: skip

    def with_a_phase(self) -> IntArray:
        """The numbers of the loads whose minimum, and whose short's, stays near its place."""
        is_lost = self.shift.of_load(_SIZES_CHECKED).max(axis=0) > _LOST
        return np.flatnonzero(
            ~(is_lost | (self.kind.against_short & (self.shift.of_short > _LOST)))
        )

    def in_slot(self, outward: FloatArray, around: FloatArray) -> tuple[FloatArray, FloatArray]:
        """|ρ'_L| and its phase. `outward` runs from 0 to 1, and `around` from −1 to 1."""
        size, phase = self.shift.sizes.between(outward), self.phase
        below, above = slope.phase_shift(
            size, self.lowest_reading, self.limits, self.kind.at_maximum
        )
        error = (phase.high - phase.low) / 2 + self.plane_error + self.shift.of_load(outward)
        error = error + np.where(around > 0, above, below)
        return size, (phase.low + phase.high) / 2 + around * error

    def behind_the_end(
        self, size: FloatArray, phase: FloatArray, end: ComplexArray, length: FloatArray, loss: Real
    ) -> tuple[FloatArray, FloatArray]:
        """The true load's size and phase. `length` is the round trip from the end to its plane.

        The loss lies between the probe and the slot end if `loss` is negative, else beyond it.
        """
        gain = self.round_trip_gain
        gain_in_slot = gain ** np.maximum(-loss, 0)
        round_trip = gain ** np.maximum(loss, 0) * np.exp(1j * length)
        plane = round_trip
        if self.kind.against_short:
            plane = -seen_through_shunt(end, -round_trip)
        turn = np.exp(1j * phase)
        echo = np.minimum(size / gain_in_slot, 1) * turn * (plane / abs(plane))
        # Counted from the phase in the slot, the load's own cannot jump by a whole turn.
        load = behind_shunt(end, echo) / (round_trip * turn)
        return np.minimum(abs(load), 1), phase + np.angle(load)

    def extremes(self, quantities: int) -> FloatArray:
        """By load, by quantity, and then the lowest and the highest value."""
        shape = self.rho_s.size, quantities, _SIDES.size
        load, quantity, side = np.indices(shape).reshape(len(shape), -1)
        found = [
            self.take(load[some])._search(quantity[some], _SIDES[side[some]])
            for some in in_chunks(load.size, _CHUNK)
        ]
        return np.concatenate(found).reshape(shape)

    def _search(self, quantity: IntArray, side: FloatArray) -> FloatArray:
        """Here each element is a problem of its own."""

        def score(
            outward: FloatArray,
            around: FloatArray,
            reactive_part: FloatArray,
            length: FloatArray,
            loss: Real = 0.0,
        ) -> FloatArray:
            end = shunt(self.rho_s, reactive_part)
            size, found = self.behind_the_end(*self.in_slot(outward, around), end, length, loss)
            if quantity.any():
                found = np.choose(quantity, [found, *np.asarray(impedance(size, found))])
            return np.asarray(side * np.where(np.isfinite(found), found, 0))

        def across(low: float, high: float, count: int) -> FloatArray:
            return np.linspace(low, high, count)[:, None, None]

        lossless = self.kind.lossless_ends
        reactive_parts = np.linspace(-1, 1, 2 if lossless else 5)[None, :, None]
        axes = [
            Axis(across(0, 1, 5), step=0.25, low=0, high=1),
            Axis(across(-1, 1, 9), step=0.25, low=-1, high=1),
            Axis(reactive_parts, step=0.0 if lossless else 0.3, low=-1, high=1),
            Axis(across(0, 2 * np.pi, 13)[:-1], step=0.5),
        ]
        if self.kind.has_loss:
            axes.append(Axis(across(-1, 1, 3), step=0.5, low=-1, high=1))
        return np.asarray(side * maximise(score, axes, COARSE)[1])
