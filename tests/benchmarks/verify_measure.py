"""Check that `measure` holds every true load, and see how close to its limits they come.

For seeded lines across the verified range, random benches of the tests' circuit
are given loads that all read alike. It takes a few seconds a line:

    python tests/benchmarks/verify_measure.py [LINES [SEED]]
"""

import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1]))
import oracle
from challenge import challenge

BENCHES = 200


def main(lines=100, seed=0):
    rng = np.random.default_rng(seed)
    farthest, reached, benches = [], [], 0
    for _ in range(lines):
        line, size, rho_g = oracle.random_line(rng)
        angle = rng.choice([0, np.pi, *rng.uniform(-np.pi, np.pi, 4)])
        case = line, rho_g, min(max(size, 0.002), 0.998) * np.exp(1j * angle)
        reference = str(rng.choice(["short", "scale"]))
        count, reach = challenge(*case, BENCHES, seed, distance=2, reference=reference)
        benches += count
        farthest.append(reach)
        if (reach > 1).any():
            print("outside:", case, reference, reach, flush=True)
        # How tight a limit is shows where the loss up to the load, which has one sign, is left out.
        count, reach = challenge(*case, BENCHES, seed, reference=reference)
        reached.append(reach if count > 2 * BENCHES else np.full((4, 2), np.nan))
    print(f"{benches:,} benches on {lines} lines. Part of the way to a limit:")
    for at, name in enumerate(("|rho|", "phase", "R", "X")):
        most, usual = np.nanmax(np.array(farthest)[:, at]), np.nanmedian(np.array(reached)[:, at])
        print(f"{name:6} at most {most:.4f}; median limit {usual:.2f}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
