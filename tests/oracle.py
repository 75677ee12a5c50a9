"""The exact model written a second time, plainly and slowly, sharing no formula with the package.

The operator here does what a person does: sweeps the probe, then closes in on each extreme.
"""

import numpy as np

from slotcalc import Instrument


def shunt(size, lean):
    return -size * np.exp(1j * lean * np.arccos(size))


def through(end, rho):
    """Equation 1, by adding admittances."""
    y_end = -2 * end / (1 + end)
    top, bottom = (1 - rho) + y_end * (1 + rho), 1 + rho
    return (bottom - top) / (bottom + top)


def level(bench, theta, delta_tau=0.0):
    """|T_ED| by equation 4, at the round-trip phase `theta` from the load's slot end."""
    x = through(bench["rho_s_load"], bench["rho_l"]) * np.exp(1j * theta) * (1 - delta_tau) ** 2
    y = through(bench["rho_s_source"], bench["rho_g"]) * (1 + delta_tau) ** 2
    y = y * np.exp(1j * (np.radians(bench["line_deg"]) - theta))
    probe = bench["rho_p"]
    return (1 + delta_tau) * abs((1 + x) / (1 - x * y * (1 + 2 * probe) - probe * (x + y)))


def locate(bench, sign):
    """θ of the highest (`sign` 1) or lowest (−1) level, for a bench of 1-D arrays."""
    step = 2 * np.pi / 96
    grid = np.arange(96)[:, None] * step
    coarse = sign * level(bench, grid)
    peaks = (coarse >= np.roll(coarse, 1, 0)) & (coarse >= np.roll(coarse, -1, 0))
    theta = np.argsort(np.where(peaks, coarse, -np.inf), axis=0)[-2:] * step
    for _ in range(15):
        tried = theta + np.linspace(-step, step, 9)[:, None, None]
        best = (sign * level(bench, tried)).argmax(axis=0)
        theta, step = np.take_along_axis(tried, best[None], 0)[0], step / 4
    return np.take_along_axis(theta, (sign * level(bench, theta)).argmax(axis=0)[None], 0)[0]


def signed_reading(bench):
    top = level(bench, locate(bench, 1))
    bottom = (1 + bench["delta_c"]) * level(bench, locate(bench, -1), bench["delta_tau"])
    return (top - bottom) / (top + bottom)


def reading(bench):
    return abs(signed_reading(bench))


def bench_from_cube(line, rho_l, rho_g, cube):
    """A bench within the limits for each column of `cube`: 12 rows of numbers from 0 to 1."""

    def end(size, lean):
        lean = np.where(lean < 0.5, -1, 1) if line.slot_ends == "lossless" else 2 * lean - 1
        return shunt(line.rho_s * size, lean)

    return {
        "rho_l": rho_l * np.exp(2j * np.pi * cube[0]),
        "rho_g": rho_g * cube[3] * np.exp(2j * np.pi * cube[1]),
        "line_deg": 360 * cube[2],
        "rho_p": shunt(line.rho_p * cube[4], 2 * cube[5] - 1),
        "rho_s_load": end(cube[6], cube[7]),
        "rho_s_source": end(cube[8], cube[9]),
        "delta_c": line.delta_c * (2 * cube[10] - 1),
        "delta_tau": line.delta_tau * (2 * cube[11] - 1),
    }


def random_benches(line, rho_l, rho_g, count, seed):
    """Benches with most sizes at their limits, and many leans and drifts at a corner."""
    rng = np.random.default_rng(seed)
    cube = rng.random((12, count))
    cornered = rng.random((12, count)) < 0.8
    for row in (3, 4, 6, 8):
        cube[row] = np.where(cornered[row], 1, cube[row])
    for row in (5, 7, 9):
        cube[row] = np.where(cornered[row], np.round(2 * cube[row]) / 2, cube[row])
    cube[10:] = np.where(cornered[10:], np.round(cube[10:]), cube[10:])
    return bench_from_cube(line, rho_l, rho_g, cube)


def random_line(rng):
    """Figures across the verified range, often 0 or at its edge; with a load and a source."""

    def figure(limit):
        return rng.choice([0, limit, limit * rng.random(), limit * 10 ** (-3 * rng.random())])

    ends = str(rng.choice(["passive", "lossless"]))
    line = Instrument(figure(0.05), figure(0.1), figure(0.1), figure(0.05), ends)
    small = 10 ** (-3 * rng.random())
    loads = [0, 1, rng.random(), rng.random(), small, small / 10, 1 - small]
    return line, float(rng.choice(loads)), float(figure(0.6))
