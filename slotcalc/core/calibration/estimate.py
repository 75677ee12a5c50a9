"""A corrected load and the region that it lies in.

Readings show only the reflection inside the slot. The plane, the loss and the slot end stand
between that and the load, and no reading of the load can tell them from it. So they are left out of
the fit, and the region is taken through them afterwards, exactly.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from slotcalc.core.calibration.fitted_line import (
    COVERAGE_FACTOR,
    LINEAR_STEP,
    FittedLine,
)
from slotcalc.core.calibration.line_model import NAMES, Line, behind_the_end, places
from slotcalc.core.elementwise import ComplexArray, FloatArray
from slotcalc.core.numerics import least_squares
from slotcalc.core.numerics.profile import Profile
from slotcalc.core.outlines import EDGE_ANGLES
from slotcalc.core.records import record

# The six quantities that give a load: two parts of the reflection in the slot, the error of the
# plane in radians, the logarithm of the round-trip gain, and two parts of the slot end.
_QUANTITIES, _PLANE = 6, 2
# For slopes. It is far above the rounding that `to_first_order` magnifies.
_STEP = 1e-5
_CIRCLE = np.array([np.cos(EDGE_ANGLES), np.sin(EDGE_ANGLES)])


def load_of(quantities: FloatArray) -> ComplexArray:
    """For one set of the quantities, or for each row of them."""
    real, imaginary, plane, log_gain, end_real, end_imag = quantities.T
    seen = (real + 1j * imaginary) * np.exp(1j * plane - log_gain)
    return behind_the_end(np.asarray(seen), np.asarray(end_real + 1j * end_imag))


class Sources(NamedTuple):
    """How the six quantities (rows) move with one standard deviation of each error (columns).

    The errors are those of the readings, of the line, of second order, and of scans that lie off.
    """

    readings: FloatArray
    line: FloatArray
    second_order: FloatArray
    offsets: FloatArray

    def together(self) -> FloatArray:
        return np.hstack(self)


@record
class Estimate:
    """The profile likelihood gives other `Sources` toward a smaller reflection than a larger one.

    `drive` is the incident voltage, which was 1 for the calibration's short.
    """

    quantities: FloatArray
    smaller: Sources
    larger: Sources
    drive: float

    @cached_property
    def load(self) -> complex:
        return complex(load_of(self.quantities))

    @property
    def in_slot(self) -> complex:
        return complex(*self.quantities[:2])

    def with_offsets_times(self, factor: float) -> Estimate:
        smaller, larger = (
            each._replace(offsets=factor * each.offsets) for each in (self.smaller, self.larger)
        )
        return replace(self, smaller=smaller, larger=larger)

    def phase_deviation(self) -> float:
        """In radians, from the noise of the readings alone."""
        across = np.array([-self.in_slot.imag, self.in_slot.real])
        moved = np.linalg.norm(across @ self.smaller.readings[:2])
        return float(moved / max(abs(self.in_slot) ** 2, _STEP**2))

    @cached_property
    def _slopes_by_quantity(self) -> FloatArray:
        def parts(quantities: FloatArray) -> FloatArray:
            load = load_of(quantities)
            return np.stack([load.real, load.imag], axis=-1)

        return least_squares.jacobian(parts, self.quantities)

    def slopes(self, errors: FloatArray) -> FloatArray:
        """Of the load's two parts."""
        return self._slopes_by_quantity @ errors

    def covariance(self) -> FloatArray:
        """Of the load's two parts: the wider of the two sides."""
        sides = (self.slopes(each.together()) for each in (self.smaller, self.larger))
        return max((each @ each.T for each in sides), key=np.trace)

    def edge(self, admitted: Callable[[Sources], FloatArray] = Sources.together) -> ComplexArray:
        """Points on the edge of the region that has `COVERAGE`, from the errors admitted.

        For each direction, these are the errors that would move the load furthest if it moved
        linearly. Each side of the profile gives the half of the edge that faces its own way.
        """
        halves = []
        for sign, sources in ((-1, self.smaller), (1, self.larger)):
            errors = admitted(sources)
            # With the slopes made orthonormal, a long, thin region gets points all along its sides.
            axes = np.linalg.svd(self.slopes(errors), full_matrices=False)[2]
            moves = errors @ axes.T @ _CIRCLE
            points = load_of(self.quantities + COVERAGE_FACTOR * moves.T)
            outward = ((points - self.load) * np.conj(self.load)).real
            halves.append(points[sign * outward >= 0])
        return np.concatenate(halves)


def as_the_probe_sees(fitted: FittedLine, shifts: FloatArray) -> Line:
    """The line, moved by a small part of these shifts, with its plane left where it was."""
    parameters = fitted.shifted(LINEAR_STEP * shifts).parameters
    parameters[..., NAMES.index("plane")] = fitted.best["plane"].item()
    return Line(fitted.frame, parameters)


def to_first_order(
    fitted: FittedLine, shifts: FloatArray, quantity: Callable[[Line], FloatArray]
) -> FloatArray:
    """A quantity on the shifted line.

    The covariance describes the line to first order only. Products of two shifts, such as the
    probe's and the source's, would undo what the standards showed.
    """
    moved = as_the_probe_sees(fitted, shifts).parameters
    both = np.stack(np.broadcast_arrays(fitted.parameters, moved))
    at_best, shifted = quantity(Line(fitted.frame, both))
    return np.asarray(at_best + (shifted - at_best) / LINEAR_STEP)


def levels_to_first_order(
    fitted: FittedLine, shifts: FloatArray, voltages: Callable[[Line], FloatArray], typical: int
) -> FloatArray:
    """The same for the levels of these voltages, of which the last few are `typical` ones.

    The factor that a shift puts on those is applied in full. To first order it could reach 0.
    """

    def above_zero(line: Line) -> FloatArray:
        return line.level(voltages(line)) - line["zero"]

    at_best = above_zero(fitted.best)
    if not shifts.shape[-1]:
        return fitted.best["zero"] + at_best
    change = (above_zero(as_the_probe_sees(fitted, shifts)) - at_best) / LINEAR_STEP
    of_the_change, whole = (
        each[..., -typical:].sum(-1, keepdims=True) for each in (change, at_best)
    )
    log_factor = of_the_change / whole
    shape = at_best + change - log_factor * at_best
    return np.asarray(fitted.shifted(shifts)["zero"] + shape * np.exp(log_factor))


def estimate_of(
    fitted: FittedLine,
    unknowns: FloatArray,
    found: Profile,
    in_slot: Callable[[FloatArray], FloatArray],
    drive: float,
    unrecorded: FloatArray | None = None,
) -> Estimate:
    """The last `unknowns`, and the last misfits, are the line's shifts along its directions.

    `in_slot` gives the two parts of that reflection, and `unrecorded` has further errors of them.
    """
    count = fitted.directions.shape[1]

    def quantities(unknowns: FloatArray) -> FloatArray:
        line = fitted.shifted(unknowns[..., -count:])
        plane = line["plane"] - fitted.best["plane"]
        log_gain = np.log(line.round_trip_gain(fitted.frame.centre))
        end = line.parameters[..., places("end_real", "end_imag")]
        return np.concatenate([in_slot(unknowns), plane, log_gain, end], axis=-1)

    *moved, values = quantities(unknowns + _STEP * np.eye(unknowns.size + 1, unknowns.size))
    slopes, unit = (moved - values).T / _STEP, np.eye(_QUANTITIES)
    second_order = fitted.second_order(float(np.hypot(*values[:2]))) * unit[:, :2]
    further = unit[:, :2] @ (np.zeros((2, 0)) if unrecorded is None else unrecorded)

    def sources(response: FloatArray) -> Sources:
        readings, line, offsets = np.split(slopes @ response, [-count, len(NAMES) - count], axis=1)
        own_offset = fitted.offset * unit[:, [_PLANE]]
        return Sources(
            np.hstack([readings, further]), line, second_order, np.hstack([offsets, own_offset])
        )

    return Estimate(values, sources(found.below), sources(found.above), drive)
