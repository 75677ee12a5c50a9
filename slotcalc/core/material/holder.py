"""A sample that fills the line in front of a short, and the reflection that it gives.

With time as e^(+jωt), the sample has ε = ε′ (1 − j tan δ), γ² = k_c² − k² ε, and the normalised
impedance γ₀/γ. Its face has the voltage and current of the empty line behind it, carried through
its length L. Both are entire functions of w = (γL)², so they have no poles for a search to trip on.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from slotcalc.core.elementwise import ComplexArray, FloatArray, Real, Reflection
from slotcalc.core.model.waveguide import SPEED_OF_LIGHT, Guide
from slotcalc.core.results.permittivity import Plane

# Under this size of w, a series serves where the closed form would divide 0 by 0.
_SMALL = 1e-6


class Holder(NamedTuple):
    """Lengths are in metres, and may be arrays. `backing` is the empty line behind the sample.

    `plane` is where the load's reflection is counted: at the short, or at the sample's face.
    """

    length: Real
    backing: Real
    wavelength: Real
    guide: Guide
    plane: Plane

    @property
    def lengths(self) -> tuple[Real, Real, Real]:
        return self.length, self.backing, self.wavelength

    def with_lengths(self, lengths: Iterable[Real]) -> Holder:
        length, backing, wavelength = lengths
        return Holder(length, backing, wavelength, self.guide, self.plane)

    @property
    def phase_constant(self) -> Real:
        """β₀, of the empty line."""
        return 2 * math.pi / self.wavelength

    @property
    def cut_off_squared(self) -> float:
        return (math.pi / self.guide.broad_wall) ** 2 if self.guide.broad_wall else 0.0

    @property
    def free_space_squared(self) -> Real:
        """k², from the wavelength in the empty line."""
        return (self.phase_constant**2 + self.cut_off_squared) * self.guide.velocity_factor**2

    @property
    def frequency(self) -> Real:
        return np.sqrt(self.free_space_squared) * SPEED_OF_LIGHT / (2 * math.pi)

    def w_of(self, permittivity: Real | Reflection) -> ComplexArray:
        squared = self.cut_off_squared - self.free_space_squared * np.asarray(permittivity)
        return np.asarray(squared * self.length**2, complex)

    def permittivity_of(self, w: ComplexArray) -> ComplexArray:
        return np.asarray((self.cut_off_squared - w / self.length**2) / self.free_space_squared)

    def wavelength_in(self, permittivity: float) -> float:
        """Inside a sample. It is infinite for one in which the guide is cut off."""
        squared = float(self.free_space_squared * permittivity - self.cut_off_squared)
        return 2 * math.pi / math.sqrt(squared) if squared > 0 else math.inf

    def to_the_face(self) -> ComplexArray:
        """The factor that takes a reflection from the load's plane to the sample's face."""
        distance = self.length + self.backing if self.plane == "short" else 0.0
        return np.asarray(np.exp(-2j * self.phase_constant * distance))

    def at_the_face(self, w: ComplexArray) -> tuple[ComplexArray, ...]:
        """The voltage and the current, and their slopes with w. All share the factor e^(−γL),
        which keeps a long, lossy sample from overflowing."""
        root = np.sqrt(w)
        is_small, decay = abs(w) < _SMALL, np.exp(-2 * root)
        cosh = (1 + decay) / 2
        sinch = np.where(is_small, 1 - root, (1 - decay) / np.where(is_small, 1, 2 * root))
        sinch_slope = np.where(is_small, 1 / 6, (cosh - sinch) / np.where(is_small, 1, 2 * w))
        behind = self.phase_constant * self.backing
        voltage, current = 1j * np.sin(behind), np.cos(behind)
        empty = 1j * self.phase_constant * self.length
        return (
            voltage * cosh + current * empty * sinch,
            current * cosh + voltage * w * sinch / empty,
            voltage * sinch / 2 + current * empty * sinch_slope,
            current * sinch / 2 + voltage * (cosh + sinch) / (2 * empty),
        )

    def reflection(self, permittivity: Reflection) -> ComplexArray:
        """At the load's plane."""
        voltage, current, *_ = self.at_the_face(self.w_of(permittivity))
        return np.asarray((voltage - current) / (voltage + current) / self.to_the_face())

    def newton_step(self, w: ComplexArray, reflection: ComplexArray) -> ComplexArray:
        """Toward the w that gives this reflection at the load's plane."""
        voltage, current, voltage_slope, current_slope = self.at_the_face(w)
        face = reflection * self.to_the_face()
        miss = (1 - face) * voltage - (1 + face) * current
        return np.asarray(-miss / ((1 - face) * voltage_slope - (1 + face) * current_slope))

    def share_per_degree(self, permittivity: Real) -> FloatArray:
        """The part of itself by which ε′ moves for one degree of phase, in a lossless sample."""
        voltage, current, voltage_slope, current_slope = self.at_the_face(self.w_of(permittivity))
        by_w = (
            2 * abs(voltage_slope * current - voltage * current_slope) / abs(voltage + current) ** 2
        )
        by_permittivity = by_w * self.free_space_squared * self.length**2
        return np.asarray(math.radians(1) / (by_permittivity * permittivity))
