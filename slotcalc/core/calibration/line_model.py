"""A line and its detector with every flaw known: Park's equation 4, along the whole slot.

Parameters lie along the last axis of an array, so that one call serves many sets of them.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from slotcalc.core.elementwise import ComplexArray, FloatArray, Real
from slotcalc.core.model.flow_graph import transfer
from slotcalc.core.readings.observations import Scale
from slotcalc.core.records import record

# The voltages at which the detector's exponent is a parameter. The incident wave is 1.
KNOTS = (0.06, 0.18, 0.4, 0.75, 1.25, 2.0, 3.5)
_FIRST_COUPLING = ("slope", "bow", "cubic", "quartic", "ripple_cos", "ripple_sin")
# The coupling may also ripple at these multiples of the standing wave's own rate. Over the usual
# travel, they make up any ripple in that range.
_RATES = (0.5, 0.75, 1.25, 1.5, 1.75, 2.0)
RIPPLES = tuple(f"ripple_{part}_{100 * rate:.0f}" for rate in _RATES for part in ("cos", "sin"))
COUPLING = (*_FIRST_COUPLING, *RIPPLES)
EXPONENTS = tuple(f"exponent_{number}" for number in range(1, len(KNOTS) + 1))
NAMES = (
    "stretch", "plane", "loss", "lead_loss", "conductance", "susceptance", "source_real",
    "source_imag", "end_real", "end_imag", *_FIRST_COUPLING, "zero", "log_gain", *EXPONENTS,
    *RIPPLES,
)  # fmt: skip
_LOG_KNOTS = np.log(KNOTS)
# A Newton step this small leaves an error near its square, which is below rounding.
_SETTLED = 1e-8
_GAPS = np.diff(_LOG_KNOTS)
_PLACES = {name: place for place, name in enumerate(NAMES)}


def places(*names: str) -> list[int]:
    return [_PLACES[name] for name in names]


_PLACES_OF_COUPLING, _PLACES_OF_EXPONENTS = places(*COUPLING), places(*EXPONENTS)


def through_the_end(load: ComplexArray, end: ComplexArray) -> ComplexArray:
    """A lossless slot end and adapter, with the plane chosen so that a short stays a short."""
    return np.asarray((load + end) / (1 + end.conj() * load) * (1 - end.conj()) / (1 - end))


def behind_the_end(seen: ComplexArray, end: ComplexArray) -> ComplexArray:
    """The inverse of `through_the_end`."""
    turned = seen * (1 - end) / (1 - end.conj())
    return np.asarray((turned - end) / (1 - end.conj() * turned))


class Frame(NamedTuple):
    """What the parameters count from. Lengths are in metres.

    `direction` is 1 if positions rise toward the load, else −1. `level` is about that of the
    incident wave, with the detector's polarity.
    """

    wavelength: float
    direction: float
    centre: float
    half_travel: float
    level: float

    @property
    def scale(self) -> Scale:
        return "toward-load" if self.direction > 0 else "toward-source"

    @property
    def radians_per_metre(self) -> float:
        """Of round-trip phase."""
        return 4 * np.pi / self.wavelength


def _ramps(log_voltage: FloatArray) -> FloatArray:
    """For each gap between knots, the integral of a step of the exponent that is spread over it.

    The gaps lie along a new last axis but one.
    """
    beyond = np.maximum(log_voltage[..., None, :] - _LOG_KNOTS[:-1, None], 0)
    within = np.minimum(beyond, _GAPS[:, None])
    return np.asarray(within * (beyond - within / 2) / _GAPS[:, None])


_RAMPS_AT_ONE = _ramps(np.zeros(1))


@record
class Line:
    """Each parameter comes with a last axis of length 1, for positions to fill."""

    frame: Frame
    parameters: FloatArray

    def __getitem__(self, name: str) -> FloatArray:
        return self.parameters[..., _PLACES[name], None]

    @property
    def wavelength(self) -> FloatArray:
        return self.frame.wavelength * (1 + self["stretch"])

    @property
    def probe(self) -> ComplexArray:
        admittance = self["conductance"] + 1j * self["susceptance"]
        return np.asarray(-admittance / (2 + admittance))

    @property
    def source(self) -> ComplexArray:
        return np.asarray(self["source_real"] + 1j * self["source_imag"])

    @property
    def slot_end(self) -> ComplexArray:
        return np.asarray(self["end_real"] + 1j * self["end_imag"])

    def along(self, positions: Real) -> FloatArray:
        """From −1 at the source's end of the calibrated travel to 1 at the load's."""
        frame = self.frame
        return np.asarray(frame.direction * (positions - frame.centre) / frame.half_travel)

    def phase(self, positions: Real) -> FloatArray:
        """The round-trip phase from a minimum of the short, rising toward the load."""
        toward_load = self.along(positions) * self.frame.half_travel
        return np.asarray(4 * np.pi * toward_load / self.wavelength - self["plane"])

    def quarters_to_the_end(self, positions: Real) -> FloatArray:
        return (1 - self.along(positions)) * 4 * self.frame.half_travel / self.frame.wavelength

    def round_trip_gain(self, positions: Real) -> FloatArray:
        """What the line's loss leaves of the load's echo."""
        in_slot = 2 * self["loss"] * self.quarters_to_the_end(positions)
        return np.asarray(np.exp(-self["lead_loss"] - in_slot))

    def log_coupling(self, positions: Real) -> FloatArray:
        """Legendre polynomials, and ripples. One has the wave's own period, and mimics a load."""
        u = self.along(positions)
        angle = 4 * np.pi * u * self.frame.half_travel / self.frame.wavelength
        smooth = u, (3 * u**2 - 1) / 2, (5 * u**3 - 3 * u) / 2, (35 * u**4 - 30 * u**2 + 3) / 8
        ripples = (part(rate * angle) for rate in (1, *_RATES) for part in (np.cos, np.sin))
        shapes = np.reshape([*smooth, *ripples], (len(COUPLING), -1))
        return np.asarray(self.parameters[..., _PLACES_OF_COUPLING] @ shapes)

    def in_slot(self, load: ComplexArray) -> ComplexArray:
        """The load's reflection as a probe in the middle of the travel meets it."""
        return np.asarray(
            self.round_trip_gain(self.frame.centre) * through_the_end(load, self.slot_end)
        )

    def echoes(self, in_slot: ComplexArray) -> FloatArray:
        """The echoes between the source and the load divide the whole pattern by this."""
        return np.asarray(abs(1 - in_slot * self.source * (1 + 2 * self.probe)))

    def voltage(
        self, in_slot: ComplexArray, log_drive: FloatArray, positions: FloatArray
    ) -> FloatArray:
        """Of the pattern that this reflection in the slot makes.

        Echoes between the source and the load scale the whole pattern. The drive includes that, or
        a fit could use the source to slide the detector's knots along its curve.
        """
        turn = np.exp(1j * self.phase(positions))
        toward_source = self.quarters_to_the_end(positions) - self.quarters_to_the_end(
            self.frame.centre
        )
        x = np.asarray(in_slot * np.exp(-2 * self["loss"] * toward_source) * turn)
        incident = log_drive + self.log_coupling(positions) + self["loss"] * toward_source
        size = self.echoes(in_slot) * np.exp(np.clip(incident, -20, 20))
        return np.asarray(size * abs(transfer(x, np.asarray(self.source / turn), self.probe)))

    def level(self, voltage: FloatArray) -> FloatArray:
        """In units of the frame's level. The exponent is linear in ln v from knot to knot."""
        log_voltage = np.log(np.atleast_1d(voltage) + 1e-9)
        bends = self._by_steps(_ramps(log_voltage) - _RAMPS_AT_ONE)
        log_level = self["log_gain"] + self[EXPONENTS[0]] * log_voltage + bends
        return np.asarray(self["zero"] + np.exp(np.minimum(log_level, 50)))

    def exponent(self, voltage: Real) -> FloatArray:
        """d ln F / d ln v."""
        beyond = np.log(np.atleast_1d(voltage))[..., None, :] - _LOG_KNOTS[:-1, None]
        taken = np.minimum(np.maximum(beyond / _GAPS[:, None], 0), 1)
        return np.asarray(self[EXPONENTS[0]] + self._by_steps(taken))

    def _by_steps(self, shapes: FloatArray) -> FloatArray:
        """The sum of each gap's shape times the exponent's step across that gap."""
        exponents = self.parameters[..., None, _PLACES_OF_EXPONENTS]
        return np.asarray(((exponents[..., 1:] - exponents[..., :-1]) @ shapes)[..., 0, :])

    def voltage_of(self, level: Real) -> FloatArray:
        """The inverse of `level`, by Newton's method. A level below the zero gives about 0."""
        wanted = np.log(np.maximum(level - self["zero"], 1e-12))
        voltage = np.exp((wanted - self["log_gain"]) / 2)
        for _ in range(12):
            found = np.log(np.maximum(self.level(voltage) - self["zero"], 1e-15))
            step = np.clip((wanted - found) / self.exponent(voltage), -2, 2)
            voltage = voltage * np.exp(step)
            if (abs(step) < _SETTLED).all():
                break
        return np.asarray(voltage)
