"""Hold `match` and `permittivity` against scikit-rf and the tests' circuit.

    python tests/benchmarks/verify_uses.py [BENCHES [SEED [PART ...]]]

The parts are match, shapes and benches.
"""

import os
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
sys.path.insert(0, str(Path(__file__).parents[1]))
import built
import numpy as np
import uses
from rough_bench import STANDARDS, restless, rough_bench

import slotcalc


def for_each(trial, count, seed):
    with ProcessPoolExecutor() as pool:
        return list(pool.map(trial, (np.random.default_rng([seed, each]) for each in range(count))))


def match(benches, seed):
    built_as, share = np.concatenate(
        list(filter(None, for_each(uses.random_match, 5 * benches, seed)))
    ).T
    print(f"{share.size} designs. As built, the worst VSWR is 1 + {built_as.max() - 1:.1e}.")
    finite = share[share > 0]
    print(f"The worst trial reaches {finite.min():.3f} to {finite.max():.4f} of the stated excess.")
    print(f"{share.size - finite.size} designs promise no VSWR, since a stub may short the line.")


def shapes(benches, seed):
    inside = for_each(uses.sample_of_any_shape, 50 * benches, seed)
    print(f"Samples of any shape: a root holds the truth for {sum(inside)} of {len(inside)}.")


def one_bench(rng):
    """Ten samples, and five loads that are matched from their scans."""
    bench = restless(rough_bench(rng))
    calibration = bench.calibrated(STANDARDS[2], rng)
    samples = [uses.sample_on_a_bench(bench, calibration, rng) for _ in range(10)]
    matched = []
    for size in (np.arange(5) + rng.random(5)) / 6 + 0.05:
        load = size * np.exp(7j * rng.random())
        best = slotcalc.match(bench.scan(load, rng), instrument=calibration).designs[0]
        matched.append((built.vswr_left(best, load).item(), best.worst_vswr))
    return samples, matched


def on_benches(benches, seed):
    samples, matched = map(np.concatenate, zip(*for_each(one_bench, benches, seed), strict=True))
    inside, half_width, error = samples.T
    print(
        f"Restless benches: {inside.sum():.0f} of {inside.size} samples inside; the median "
        f"half-width of ε′ is {np.median(half_width):.2%}, and its error {np.median(error):.2%}."
    )
    left, stated = matched.T
    print(
        f"{(left <= stated).sum()} of {left.size} true loads are matched as stated; the median "
        f"VSWR is {np.median(left):.3f}, and the median stated is {np.median(stated):.3f}."
    )


PARTS = {"match": match, "shapes": shapes, "benches": on_benches}

if __name__ == "__main__":
    benches, seed = [*map(int, sys.argv[1:3]), *(100, 0)[len(sys.argv[1:3]) :]]
    for name in sys.argv[3:] or PARTS:
        PARTS[name](benches, seed)
