"""Challenge the exact worst case with a search that shares none of its shortcuts.

Differential evolution varies all twelve unknowns of the tests' own copy of the model, for seeded
lines across the verified range. It takes a few seconds a line:

    python tests/benchmarks/verify_exact.py [LINES [SEED]]
"""

import sys
from pathlib import Path

import numpy as np
from scipy.optimize import differential_evolution

from slotcalc.core.limits.exact import exact_limit

sys.path.insert(0, str(Path(__file__).parents[1]))
import oracle


def challenge(line, rho_l, rho_g, side):
    def cost(cube):
        return -side * oracle.reading(oracle.bench_from_cube(line, rho_l, rho_g, cube))

    best = differential_evolution(
        cost, [(0, 1)] * 12, popsize=8, maxiter=400, tol=0, atol=1e-10, recombination=0.9,
        seed=0, vectorized=True, updating="deferred", polish=False,
    )  # fmt: skip
    return -side * best.fun - rho_l


def main(lines=200, seed=0):
    rng = np.random.default_rng(seed)
    beaten = mismatch = 0.0
    for _ in range(lines):
        line, rho_l, rho_g = oracle.random_line(rng)
        limit = exact_limit(line, rho_l, rho_g)
        for side, name, error in ((-1, "low", limit.error_low), (1, "high", limit.error_high)):
            reproduced = oracle.reading(vars(limit.worst_case[name]))[0] - rho_l
            excess = side * (challenge(line, rho_l, rho_g, side) - error)
            beaten, mismatch = max(beaten, excess), max(mismatch, abs(reproduced - error))
            if excess > 2e-8 or abs(reproduced - error) > 1e-7:
                print(line, rho_l, rho_g, name, error, excess, reproduced - error, flush=True)
    print(f"{lines} lines: beaten by at most {beaten:.1e}; benches reproduce to {mismatch:.1e}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
