"""Check that `measure` holds every true load, and see how close to its limits they come.

For seeded lines across the verified range, random benches of the tests' own copy of the model
are given loads that all read alike. It takes a few seconds a line:

    python tests/benchmarks/verify_measure.py [LINES [SEED]]
"""

import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1]))
import oracle
from challenge import challenge

BENCHES = 1000


def main(lines=100, seed=0):
    rng = np.random.default_rng(seed)
    reached, benches = [], 0
    for _ in range(lines):
        line, size, rho_g = oracle.random_line(rng)
        angle = rng.choice([0, np.pi, *rng.uniform(-np.pi, np.pi, 4)])
        case = line, rho_g, min(max(size, 0.002), 0.998) * np.exp(1j * angle)
        how = {"distance": rng.choice([0, 0, 0.7]), "against_short": rng.random() < 0.7}
        count, reach = challenge(*case, BENCHES, seed, **how)
        benches += count
        reached.append(reach if count > BENCHES / 2 else np.full(4, np.nan))
        if (reach > 1).any():
            print("outside:", case, how, reach, flush=True)
    print(f"{benches:,} benches on {lines} lines. Part of the way to the nearer limit:")
    for name, column in zip(("|rho|", "phase", "R", "X"), np.transpose(reached), strict=True):
        print(f"{name:6} at most {np.nanmax(column):.4f}; median line {np.nanmedian(column):.2f}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
