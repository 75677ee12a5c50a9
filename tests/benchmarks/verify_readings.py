"""Check the two ways of reading a size that are not a ratio of maximum to minimum.

Widths of a minimum, and noisy scans through four kinds of detector, come from the tests' circuit:

    python tests/benchmarks/verify_readings.py [LINES [SCANS]]
"""

import sys
from pathlib import Path

import numpy as np

from slotcalc import InputError, measure

sys.path.insert(0, str(Path(__file__).parents[1]))
import circuit
import oracle
from challenge import SLACK


def widths(lines, rng):
    tried = outside = 0
    for _ in range(lines):
        line, rho_l, rho_g = oracle.random_line(rng)
        level_db = float(rng.choice([0.3, 1, 3, 10]))
        bench, near = circuit.benches_within(line, rho_g, 200, rng), np.full(200, -0.5)
        least = np.minimum(*(bench.read(rho_l + 0j, near, side)[0] for side in (-1, 1)))
        deep_enough = 1 + least > (1 - least) * 10 ** (level_db / 20)
        with np.errstate(invalid="ignore"):
            found = bench.width(rho_l + 0j, near, level_db)[deep_enough]
        if found.size and found.min() > 1e-8:
            tried += 1
            for width in (found.min(), found.max()):
                rho = measure(
                    line, rho_g=rho_g, width=width, wavelength=1, level_db=level_db, distance=1
                ).rho
                outside += not rho.low - SLACK <= rho_l <= rho.high + SLACK
    print(f"Narrowest and widest minimum of {tried} lines: {outside} outside the limits")


def evenly(z, extremes, rng):
    """The stop of each row, and the position that is recorded for it."""
    return z, z


def logged(z, extremes, rng):
    """Several rows at each stop, with positions that jitter by up to 0.02 wavelengths RMS."""
    stops = z.repeat(rng.choice([5, 20, 100]))
    return stops, rng.normal(stops, rng.uniform(0, 0.02))


def by_nulls(z, extremes, rng):
    """Many points around each of two to four minima, and one at each maximum between them."""
    dips = extremes[0] - np.arange(rng.integers(2, 5)) / 2
    around = np.linspace(-1, 1, rng.integers(7, 22)) * rng.uniform(0.02, 0.08)
    z = np.append(dips[:, None] + around, dips[1:] + (extremes[1] - extremes[0]) % 0.5)
    return z, z


def scans(count, noises, rng, recorded=evenly):
    """A plain reading stands for the pattern's own levels, so those are the truth here."""
    outside, phases, fine = np.zeros(2, int), 0, np.linspace(-1, -0.5, 40_001)
    for _ in range(count):
        probe = circuit.shunt(rng.uniform(0, 0.12), rng.uniform(-1, 1))
        bench = circuit.Bench(probe=probe, source=rng.uniform(0, 0.2) * np.exp(7j * rng.random()))
        detector = circuit.any_detector(rng)
        load = rng.uniform(0.02, 0.98) * np.exp(7j * rng.random())
        pattern = detector(bench.voltage(load, fine))
        stops = np.linspace(-rng.uniform(0.6, 2), 0, rng.choice([15, 40, 200]))
        z, noted = recorded(stops, fine[[pattern.argmin(), pattern.argmax()]], rng)
        noise = rng.choice(noises) * pattern.max() * rng.standard_normal(z.size)
        levels = detector(bench.voltage(load, z)) + noise
        try:
            result = measure(scan=(-noted, levels), law=2, scale="from-load")
        except InputError as problem:
            print("refused:", problem)
            continue
        outside[0] += (
            not result.vswr.low <= np.sqrt(pattern.max() / pattern.min()) <= result.vswr.high
        )
        if phase := result.phase_deg:
            phases += 1
            true = 180 - 720 * fine[pattern.argmin()]
            outside[1] += (true - phase.low) % 360 > phase.high - phase.low
    print(f"{count} scans, {recorded.__name__}, with noise of {noises} of the peak:")
    print(f"    VSWR outside in {outside[0]}; phase in {outside[1]} of {phases}")


def main(lines=300, count=1000):
    widths(lines, np.random.default_rng(0))
    scans(count, [0.002, 0.01, 0.03], np.random.default_rng(0))
    # With so little noise, the curve's own misfit is the larger error.
    scans(count, [0.00001, 0.0001, 0.0005], np.random.default_rng(1))
    scans(count, [0.002, 0.01, 0.03], np.random.default_rng(2), logged)
    scans(count, [0.0005, 0.002, 0.01], np.random.default_rng(3), by_nulls)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
