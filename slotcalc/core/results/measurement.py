"""A measured load."""

from __future__ import annotations

import cmath
import math
from collections.abc import Mapping
from dataclasses import field
from typing import Literal

from slotcalc.core.budget import Term
from slotcalc.core.conversions import (
    Range,
    mismatch_loss_range,
    return_loss_range,
    vswr_from_rho,
    vswr_range,
)
from slotcalc.core.elementwise import (
    BoolArray,
    FloatArray,
)
from slotcalc.core.instrument import Instrument
from slotcalc.core.notes import HasNotes
from slotcalc.core.records import record
from slotcalc.core.results.error import Model
from slotcalc.core.version import __version__

Verdict = Literal["pass", "fail", "undecided"]


@record
class FittedScan:
    """A scan's points and the curve fitted to them. Positions are in metres.

    `left_out` marks the wild points, and `fitted` is the curve's level at each point. The levels
    are linear, and `in_decibels` says that they were read on a scale of decibels. If no guide
    wavelength is known, positions that were given in wavelengths stay `in_wavelengths`.
    """

    positions: FloatArray
    levels: FloatArray
    left_out: BoolArray
    fitted: FloatArray
    curve_positions: FloatArray
    curve_levels: FloatArray
    minima: tuple[float, ...] = ()
    in_decibels: bool = False
    in_wavelengths: bool = False

    @property
    def residual(self) -> float:
        """The RMS of the points that were used, about the curve, as a part of its peak."""
        missed = (self.levels - self.fitted)[~self.left_out]
        return float((missed**2).mean() ** 0.5 / abs(self.fitted).max())


@record
class PlainReading:
    """What the readings show before correction. The line's own error is not in these ranges."""

    rho: Range[float]
    phase_deg: Range[float] | None


@record
class Measurement(HasNotes):
    """A load as the readings show it. None stands for what they do not give.

    Each range contains every true load that could have given the readings, or if `corrected`,
    the true load with the probability `coverage`. `z_real` to `y_imag` are normalised. With a
    `limit` but no `verdict`, too little is known for one. Where there is an
    impedance but no `phase_deg`, the phase is undetermined. The minima are those found in scans.
    `in_waveguide` says that the line is a hollow guide, whose impedance has no one value in ohms.
    """

    instrument: Instrument | None
    rho_g: float
    rho: Range[float] | None = None
    budget: tuple[Term[float], ...] = ()
    phase_deg: Range[float] | None = None
    resistance_ohm: Range[float] | None = None
    reactance_ohm: Range[float] | None = None
    z0_ohm: float | None = None
    guide_wavelength_m: float | None = None
    frequency_hz: float | None = None
    load_minima_m: tuple[float, ...] | None = None
    short_minima_m: tuple[float, ...] | None = None
    limit: float | None = None
    verdict: Verdict | None = None
    highest_passing_rho: float | None = None
    notes: tuple[str, ...] = ()
    model: Model = "exact"
    z_real: Range[float] | None = None
    z_imag: Range[float] | None = None
    y_real: Range[float] | None = None
    y_imag: Range[float] | None = None
    guide_wavelength_range_m: Range[float] | None = None
    frequency_range_hz: Range[float] | None = None
    corrected: bool = False
    uncorrected: PlainReading | None = None
    reflection: complex | None = None
    covariance: tuple[tuple[float, float], tuple[float, float]] | None = None
    coverage: float | None = None
    decision_rule: str | None = None
    readings: Mapping[str, object] = field(default_factory=dict, compare=False)
    scans: Mapping[str, FittedScan] = field(default_factory=dict, compare=False, repr=False)
    in_waveguide: bool = False

    @property
    def version(self) -> str:
        return __version__

    @property
    def mismatch_loss_db(self) -> Range[float] | None:
        return self.rho and mismatch_loss_range(self.rho)

    @property
    def vswr(self) -> Range[float] | None:
        return self.rho and vswr_range(self.rho)

    @property
    def return_loss_db(self) -> Range[float] | None:
        return self.rho and return_loss_range(self.rho)

    @property
    def highest_passing_vswr(self) -> float | None:
        highest = self.highest_passing_rho
        return None if highest is None else float(vswr_from_rho(highest))


def nominal_load(result: Measurement) -> complex | None:
    """The reflection that the values stand for, even where its phase is undetermined."""
    if result.rho is None or result.z_real is None or result.z_imag is None:
        return None
    if result.phase_deg:
        return cmath.rect(result.rho.value, math.radians(result.phase_deg.value))
    z = complex(result.z_real.value, result.z_imag.value)
    return cmath.rect(result.rho.value, cmath.phase((z - 1) / (z + 1)) if cmath.isfinite(z) else 0)


def has_impedance(result: Measurement) -> bool:
    """Without a phase, or with limits that reach an open circuit, its value says nothing."""
    parts = [span for span in (result.z_real, result.z_imag) if span]
    is_bounded = all(math.isfinite(span.high - span.low) for span in parts)
    return result.phase_deg is not None and is_bounded
