"""What a calibration knows of a line, and how well."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from slotcalc.core.calibration.line_model import NAMES, Frame, Line, places
from slotcalc.core.calibration.priors import deviation_of
from slotcalc.core.conversions import Range
from slotcalc.core.elementwise import ComplexArray, FloatArray
from slotcalc.core.outlines import coverage_factor, surrounds_zero

COVERAGE = 0.997
COVERAGE_FACTOR = coverage_factor(COVERAGE)
# In standard deviations: small enough for the model to be linear, and far above rounding.
LINEAR_STEP = 1e-3


def triangle_of(directions: FloatArray) -> FloatArray:
    """The Cholesky factor of the covariance that these independent directions make together."""
    triangle = np.asarray(np.linalg.qr(directions.T, mode="r")).T
    return np.asarray(triangle * np.where(np.diag(triangle) < 0, -1, 1))


class FittedLine(NamedTuple):
    """Each column of `spread` and of `by_offsets` moves the `parameters` by one standard deviation.

    The columns are independent. `by_offsets` has those that come from the standards' scans lying
    off as a whole, and `offset` is the deviation of a further scan, in radians of round-trip phase.
    `measured_offset` is the same as repeated scans of the short showed it, or 0 with no repeats.

    `noise` has the standard deviations of the detector, of the source as a part of the level, and
    of a position in wavelengths. These are estimates, and a load's limits rest on the larger
    values of `bench_noise.py`. Levels are in units of the frame's.

    `standards` has the kind of each standard. `independent_points` is what a typical scan of one
    was worth, or 0 if that is not known.

    Only a forecast needs the rest. `usual_drive` is the logarithm of the incident voltage that a
    matched load gets, and `usual_stops` the number of places that such a scan had, or 0.
    `match_at_other_power` is true if no match was scanned at the usual power.
    `source_limit` is the most that the source is said to reflect.
    """

    frame: Frame
    parameters: FloatArray
    spread: FloatArray
    by_offsets: FloatArray
    offset: float
    measured_offset: float
    noise: FloatArray
    independent_points: float
    highest_level: float
    slot_end_is_known: bool
    standards: tuple[str, ...]
    usual_drive: float = 0.0
    usual_stops: int = 0
    match_at_other_power: bool = False
    source_limit: float | None = None

    @property
    def has_match(self) -> bool:
        return "match" in self.standards

    @property
    def best(self) -> Line:
        return Line(self.frame, self.parameters)

    @property
    def directions(self) -> FloatArray:
        return np.hstack([self.spread, self.by_offsets])

    def deviation(self, name: str) -> float:
        return float(np.linalg.norm(self.directions[NAMES.index(name)]))

    def second_order(self, size: float) -> float:
        """The deviation of ρ from the product of two errors, the probe's and the source's.

        It is the term of next order in the law of propagation (JCGM 100, note to 5.1.2). A match's
        scan shows that ripple itself, so with one the error vanishes for a small load.

        With no match, the product is all that is known of the ripple, and its tail counts. The size
        of a normal error times a circular one is exponential, so its limit lies at k²/2 and not k.
        The normal error of the slot end dilutes that tail, by its share of their variance.
        """
        probe = math.hypot(self.deviation("conductance"), self.deviation("susceptance")) / 2
        source = math.hypot(self.deviation("source_real"), self.deviation("source_imag")) / 2**0.5
        product = probe * source
        if self.has_match:
            return product * size
        share = product**2 / (product**2 + self.deviation("end_real") ** 2)
        return product * (1 + share * (COVERAGE_FACTOR / 2 - 1))

    def with_parameter(self, name: str, value: float) -> FittedLine:
        parameters = self.parameters.copy()
        parameters[NAMES.index(name)] = value
        return self._replace(parameters=parameters)

    def with_uncertainty(self, deviation: float, *names: str) -> FittedLine:
        """With a further, independent error of each of these parameters."""
        further = deviation * np.eye(len(NAMES))[:, places(*names)]
        return self._replace(spread=triangle_of(np.hstack([self.spread, further])))

    def with_offset_error(self, deviation: float, *names: str) -> FittedLine:
        """The same, where it comes from scans that lie off as a whole."""
        further = deviation * np.eye(len(NAMES))[:, places(*names)]
        return self._replace(by_offsets=np.hstack([self.by_offsets, further]))

    def with_offset(self, offset: float) -> FittedLine:
        """For a further scan. On a bench that repeats worse, the standards' scans did so too."""
        offset = max(offset, self.measured_offset)
        return self._replace(
            offset=offset, by_offsets=self.by_offsets * max(offset / self.offset, 1)
        )

    def with_slot_end(self, rho_s: float) -> FittedLine:
        """With a further slot end within this limit, beyond what the scans showed."""
        widened = self.with_uncertainty(deviation_of(rho_s), "end_real", "end_imag")
        return widened._replace(slot_end_is_known=True)

    def shifted(self, deviations: FloatArray) -> Line:
        """The line, moved by so many standard deviations in each of its directions."""
        return Line(self.frame, self.parameters + deviations @ self.directions.T)

    def limits(self, quantities: Callable[[Line], FloatArray]) -> list[Range[float]]:
        count = self.directions.shape[1]
        *moved, values = quantities(self.shifted(LINEAR_STEP * np.eye(count + 1, count)))
        margins = COVERAGE_FACTOR * np.linalg.norm(moved - values, axis=0) / LINEAR_STEP
        return [
            Range(*each)
            for each in np.transpose([values, values - margins, values + margins]).tolist()
        ]

    def once_known(self, slopes: FloatArray, known: list[int]) -> FloatArray:
        """Slopes along the columns of `spread`, as if these parameters were known exactly."""
        basis = np.linalg.qr(self.spread[known].T)[0]
        return np.asarray(slopes - slopes @ basis @ basis.T)


def size_range(centre: complex, edge: ComplexArray) -> Range[float]:
    """Of a passive reflection."""
    low = 0.0 if surrounds_zero(edge) else float(abs(edge).min())
    value = min(abs(centre), 1.0)
    return Range(value, min(low, value), min(max(float(abs(edge).max()), value), 1.0))
