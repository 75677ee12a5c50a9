"""Where the moving probe finds the standing wave's maximum and minimum.

With z = e^(jθ), the load seen from the probe is x = seen·z and the source is y = source/z.
Equation 4 then makes the detected power a ratio N/M of two short Fourier series in θ. At the
ratio's extreme value λ, the series N − λM has its own extreme at the same θ, and that is what
both methods here look for.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from slotcalc.core.elementwise import Array

# A last Newton step below this leaves an error near 1e-10 rad.
_SETTLED = 1e-5


class _Series(NamedTuple):
    """N = n0 + Re(n1 z) and M = m0 + Re(m1 z + m2 z²)."""

    n0: Array
    n1: Array
    m0: Array
    m1: Array
    m2: Array

    def power(self, z: Array) -> Array:
        below = self.m0 + ((self.m1 + self.m2 * z) * z).real
        return np.asarray((self.n0 + self.n1 * z.real) / below)


def find_extremes(seen: Array, source: Array, probe: Array) -> tuple[Array, Array]:
    """z at the highest and at the lowest level. `seen` is real: θ counts from the load's phase."""
    scaled = probe / (1 - seen * source * (1 + 2 * probe))
    forward, backward = scaled * seen, (scaled * source).conj()
    shape = np.shape(forward)
    size = np.broadcast_to(seen, shape).ravel()
    forward, backward = np.ravel(forward), np.ravel(backward)
    series = _Series(
        n0=1 + size * size,
        n1=2 * size,
        m0=1 + _squared(forward) + _squared(backward),
        m1=-2 * (forward + backward),
        m2=2 * forward * backward,
    )
    found = []
    with np.errstate(all="ignore"):
        for sign, start in zip((1.0, -1.0), _without_second_harmonic(series), strict=True):
            z, trusted = _by_newton(series, start, sign)
            if not trusted.all():
                z[~trusted] = _globally(_Series(*(part[~trusted] for part in series)), sign)
            found.append(z.reshape(shape))
    return found[0], found[1]


def _squared(value: Array) -> Array:
    return np.asarray((value * value.conj()).real)


def _without_second_harmonic(series: _Series) -> tuple[Array, Array]:
    """z at the two extremes if m2 were 0, where λ is a root of a quadratic."""
    n0, n1, m0, m1, _ = series
    tilt = n1 - n0 / m0 * m1
    lead, half = m0 * m0 - _squared(m1), (tilt * m1.conj()).real
    root = np.sqrt(half * half + lead * _squared(tilt))
    top, bottom = tilt - (root - half) / lead * m1, tilt + (root + half) / lead * m1
    return top.conj() * (1 / abs(top)), bottom.conj() * (-1 / abs(bottom))


def _by_newton(series: _Series, z: Array, sign: float) -> tuple[Array, Array]:
    """Correct `z` for M's second harmonic, and say where that worked."""
    _, n1, _, m1, m2 = series
    for _ in range(2):
        level = series.power(z)
        first, second = (n1 - level * m1) * z, level * (m2 * z * z)
        step = (2 * second.imag - first.imag) / (first.real - 4 * second.real)
        z *= (1 + 1j * step) * (1 / np.sqrt(1 + step * step))
    # A second harmonic under a quarter of the first cannot make a second peak.
    single_peak = 8 * abs(second) < abs(first.real)
    return z, single_peak & (abs(step) < _SETTLED) & (sign * first.real > 0)


def _globally(series: _Series, sign: float) -> Array:
    """For a nearly flat pattern or a heavy probe: raise λ to the global extreme of N − λM."""
    z = np.full(series.n0.shape, sign, complex)
    for _ in range(30):
        level = series.power(z)
        moved = _peak(sign * (series.n1 - level * series.m1), -sign * level * series.m2)
        settled = abs(moved - z).max() < 1e-8
        z = moved
        if settled:
            break
    # Between near-perfect mirrors M can cancel to 0, and the load's own extreme has to serve.
    return np.where(np.isfinite(z), z, sign)


def _peak(first: Array, second: Array) -> Array:
    """The unit z with the highest Re(first·z + second·z²).

    Turned so that `second` is real, the peak lies in the quadrant of `first`. There, the tangent
    of its angle is the root of a rising, concave function, which Newton's method cannot miss.
    """
    turn = np.exp(-0.5j * np.angle(second))
    scale = abs(first) + abs(second) + 1e-300
    pull, bend = (first * turn).conj() / scale, 4 * abs(second) / scale
    along, across = np.maximum(abs(pull.real), 1e-14), abs(pull.imag)
    tangent = across / (bend + along)
    for _ in range(40):
        cosine = 1 / np.sqrt(1 + tangent * tangent)
        step = (across - tangent * (bend * cosine + along)) / (bend * cosine**3 + along)
        tangent += step
        if (abs(step) * cosine * cosine).max() < 1e-9:
            break
    quadrant = np.copysign(1, pull.real) + 1j * np.copysign(tangent, pull.imag)
    return np.asarray(turn * quadrant / np.sqrt(1 + tangent * tangent))
