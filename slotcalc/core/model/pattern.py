"""Where the moving probe finds the standing wave's maximum and minimum (docs/methods.md).

With z = e^(jθ), the load seen from the probe is x = |ρ'_L| z and the source is y = ρ'_G / z.
Equation 4 then makes the detected power a ratio N/M of two short Fourier series in θ. At the
ratio's extreme value λ, the series N − λM has its own extreme at the same θ.

There are three steps. A closed form ignores M's second harmonic. Newton's method corrects it.
Where that cannot be trusted, Dinkelbach's iteration finds the global extreme.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from slotcalc.core.elementwise import (
    BoolArray,
    ComplexArray,
    FloatArray,
    IntArray,
    Magnitude,
    Reflection,
)

# A last Newton step below this leaves an error near 1e-10 rad.
_SETTLED = 1e-5
# The maximum and the minimum are sought together, along a first axis.
_SIGNS = np.array([[1.0], [-1.0]])


class _Power(NamedTuple):
    """N = n0 + Re(n1 z) and M = m0 + Re(m1 z + m2 z²), with one element a pattern."""

    n0: FloatArray
    n1: FloatArray
    m0: FloatArray
    m1: ComplexArray
    m2: ComplexArray

    def at(self, z: ComplexArray) -> FloatArray:
        denominator = self.m0 + ((self.m1 + self.m2 * z) * z).real
        return np.asarray((self.n0 + self.n1 * z.real) / denominator)

    def only(self, which: IntArray) -> _Power:
        return _Power._make(np.asarray(part)[which] for part in self)


def find_extremes(
    rho_l_in_slot: Magnitude, rho_g_in_slot: Reflection, probe: Reflection
) -> tuple[ComplexArray, ComplexArray]:
    """z at the highest and at the lowest level. θ counts from the load's phase."""
    scaled_probe = probe / (1 - rho_l_in_slot * rho_g_in_slot * (1 + 2 * probe))
    shape = np.shape(scaled_probe)
    load = np.broadcast_to(rho_l_in_slot, shape).ravel()
    load_ripple = np.asarray(scaled_probe * rho_l_in_slot).ravel()
    source_ripple = np.asarray(scaled_probe * rho_g_in_slot).ravel().conj()
    power = _Power(
        n0=1 + load * load,
        n1=2 * load,
        m0=1 + _squared(load_ripple) + _squared(source_ripple),
        m1=-2 * (load_ripple + source_ripple),
        m2=2 * load_ripple * source_ripple,
    )
    with np.errstate(all="ignore"):
        z, trusted = _by_newton(power, _without_second_harmonic(power))
        if not trusted.all():
            extreme, pattern = np.nonzero(~trusted)
            z[extreme, pattern] = _by_dinkelbach(power.only(pattern), _SIGNS[extreme, 0])
    return z[0].reshape(shape), z[1].reshape(shape)


def _squared(value: ComplexArray) -> FloatArray:
    return np.asarray((value * value.conj()).real)


def _without_second_harmonic(power: _Power) -> ComplexArray:
    """z at the two extremes if m2 were 0, where λ is a root of a quadratic."""
    n0, n1, m0, m1, _ = power
    harmonic = n1 - n0 / m0 * m1
    quadratic, half_linear = m0 * m0 - _squared(m1), (harmonic * m1.conj()).real
    root = np.sqrt(half_linear * half_linear + quadratic * _squared(harmonic))
    toward = harmonic + (half_linear - _SIGNS * root) / quadratic * m1
    return np.asarray(toward.conj() * (_SIGNS / abs(toward)))


def _by_newton(power: _Power, z: ComplexArray) -> tuple[ComplexArray, BoolArray]:
    """Correct `z` for M's second harmonic, and say where that worked."""
    for _ in range(2):
        level = power.at(z)
        first, second = (power.n1 - level * power.m1) * z, level * (power.m2 * z * z)
        step = (2 * second.imag - first.imag) / (first.real - 4 * second.real)
        z *= (1 + 1j * step) * (1 / np.sqrt(1 + step * step))
    # A second harmonic under a quarter of the first cannot make a second peak.
    single_peak = 8 * abs(second) < abs(first.real)
    return z, single_peak & (abs(step) < _SETTLED) & (_SIGNS * first.real > 0)


def _by_dinkelbach(power: _Power, sign: FloatArray) -> ComplexArray:
    """For a nearly flat pattern or a heavy probe: move to the global extreme of N − λM, again."""
    z, settled = sign.astype(complex), np.zeros(sign.shape, bool)
    for _ in range(30):
        level = power.at(z)
        first = np.asarray(sign * (power.n1 - level * power.m1))
        moved = _peak_of_two_harmonics(first, np.asarray(-sign * level * power.m2))
        # Each pattern stops on its own, so that its answer does not depend on the others.
        z, settled = np.where(settled, z, moved), settled | (abs(moved - z) < 1e-8)
        if settled.all():
            break
    # Between near-perfect mirrors M can cancel to 0, and the load's own extreme has to serve.
    return np.where(np.isfinite(z), z, sign)


def _peak_of_two_harmonics(first: ComplexArray, second: ComplexArray) -> ComplexArray:
    """The unit z with the highest Re(first·z + second·z²).

    Rotated so that `second` is real, the peak lies in the quadrant of `first`. There, the tangent
    of its angle is the root of a rising, concave function, which Newton's method cannot miss.
    """
    rotation = np.exp(-0.5j * np.angle(second))
    scale = abs(first) + abs(second) + 1e-300
    rotated_first, curvature = (first * rotation).conj() / scale, 4 * abs(second) / scale
    along, across = np.maximum(abs(rotated_first.real), 1e-14), abs(rotated_first.imag)
    tangent = across / (curvature + along)
    for _ in range(40):
        cosine = 1 / np.sqrt(1 + tangent * tangent)
        step = (across - tangent * (curvature * cosine + along)) / (curvature * cosine**3 + along)
        tangent += step
        if (abs(step) * cosine * cosine).max() < 1e-9:
            break
    quadrant = np.copysign(1, rotated_first.real) + 1j * np.copysign(tangent, rotated_first.imag)
    return np.asarray(rotation * quadrant / np.sqrt(1 + tangent * tangent))
