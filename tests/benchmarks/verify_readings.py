"""Check the two ways of reading a size that are not a ratio of maximum to minimum.

Widths of a minimum come from the tests' own copy of the model, and scans from a noisy pattern:

    python tests/benchmarks/verify_readings.py [LINES [SCANS]]
"""

import sys
from pathlib import Path

import numpy as np

from slotcalc import measure

sys.path.insert(0, str(Path(__file__).parents[1]))
import oracle
from challenge import SLACK


def widths(lines, rng):
    tried = outside = 0
    for seed in range(lines):
        line, rho_l, rho_g = oracle.random_line(rng)
        level_db = float(rng.choice([0.3, 1, 3, 10]))
        bench = oracle.random_benches(line, rho_l, rho_g, 400, seed)
        top, bottom = (oracle.level(bench, oracle.locate(bench, sign)) for sign in (1, -1))
        found = oracle.widths(bench, level_db)[top > bottom * 10 ** (level_db / 20)]
        if found.size and found.min() > 1e-8:
            tried += 1
            for width in (found.min(), found.max()):
                rho = measure(line, rho_g=rho_g, width=width, wavelength=1, level_db=level_db).rho
                outside += not rho.low - SLACK <= rho_l <= rho.high + SLACK
    print(f"Narrowest and widest minimum of {tried} lines: {outside} outside the limits")


def scans(count, rng):
    outside, phases = np.zeros(2, int), 0
    for _ in range(count):
        load = rng.uniform(0.02, 1) * np.exp(1j * rng.uniform(-np.pi, np.pi))
        law, points = rng.choice([1, 2]), rng.choice([15, 40, 200])
        x = np.linspace(0, rng.uniform(0.6, 2), points)
        level = abs(1 + load * np.exp(-4j * np.pi * x)) ** law
        level += rng.choice([0.002, 0.01, 0.03]) * level.max() * rng.standard_normal(points)
        result = measure(scan=(x, level), law=law, scale="from-load")
        outside[0] += not result.rho.low <= abs(load) <= result.rho.high
        if phase := result.phase_deg:
            phases += 1
            outside[1] += (np.angle(load, deg=True) - phase.low) % 360 > phase.high - phase.low
    print(f"{count} scans: |rho| outside in {outside[0]}; phase in {outside[1]} of {phases}")


def main(lines=300, count=2000):
    widths(lines, np.random.default_rng(0))
    scans(count, np.random.default_rng(0))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
