"""Hold `match`, `permittivity` and model `corrected` against scikit-rf and the tests' circuit.

    python tests/benchmarks/verify_uses.py [BENCHES [SEED [PART ...]]]

The parts are match, shapes, benches, forecast and twins.
"""

import os
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
sys.path.insert(0, str(Path(__file__).parents[1]))
import built
import numpy as np
import uses
from rough_bench import SHORT, STANDARDS, TRAVEL, restless, rough_bench

import slotcalc

SIZES = (0.05, 0.3, 0.6, 0.72, 0.8, 0.9, 0.95, 0.997)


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


def one_forecast(rng, points):
    """For each size: the forecast over the median reach, and the widest over the narrowest.

    If most scans got the plain reading, there is no median, and the forecast must warn of that.
    """
    bench = restless(rough_bench(rng))
    calibration = bench.calibrated(rng.choice(STANDARDS), rng, points=points)

    def at(size):
        reaches = uses.reaches_at_the_worst_phase(bench, calibration, size, rng, points)
        foretold = slotcalc.error(calibration, rho_l=size, model="corrected")
        warns = "plain reading" in " ".join(foretold.warnings)
        corrected = reaches[~np.isnan(reaches)]
        if 2 * corrected.size < reaches.size:
            return np.nan, np.nan, warns
        return foretold.max_error / np.median(corrected), corrected.max() / corrected.min(), warns

    return list(map(at, SIZES))


def forecast(benches, seed):
    """No one figure is within a fifth of two limits that differ by more than 1.2 / 0.8."""
    count = max(benches // 12, 1)
    for densities in ((41, 81, 201), (21,)):
        trials = [
            for_each(partial(one_forecast, points=points), count, 1000 * seed + points)
            for points in densities
        ]
        ratios, spreads, warns = np.concatenate(trials).T
        print(f"Scans of {densities} points")
        print("| Load | Median | Least | Most | Within a fifth | Repeats differ by over 1.5 |")
        for size, every, spread in zip(SIZES, ratios, spreads, strict=True):
            each = every[~np.isnan(every)]
            print(
                f"| {size:g} | {np.median(each):.2f} | {each.min():.2f} | {each.max():.2f} "
                f"| {(abs(each - 1) <= 0.2).sum()} of {each.size} | {(spread > 1.5).sum()} |"
            )
        plain = warns[np.isnan(ratios)]
        print(f"{plain.size} loads mostly got the plain reading, {plain.sum():.0f} with a warning.")


def one_pair_of_twins(rng):
    """Two sources, and two powers, that give one scan of a short. The probe reflects nothing."""
    bench, positions = rough_bench(rng), np.linspace(0, TRAVEL, 81)

    def peak(each):
        return each.line.voltage(-SHORT, positions - TRAVEL).max()

    sources = [bench.with_line(probe=0j, source=each) for each in uses.all_round(0.15, 24, rng)]
    first, other = max(sources, key=peak), min(sources, key=peak)
    gain = peak(first) / peak(other)
    twins = first, other._replace(detector=lambda voltage: bench.detector(gain * voltage))
    calibration = first.calibrated(STANDARDS[0], rng)
    reaches = [uses.reaches_at_the_worst_phase(each, calibration, 0.9, rng) for each in twins]
    shorts = [each.level(-SHORT, positions) for each in twins]
    return np.ptp(shorts, axis=0).max(), np.divide(*np.median(reaches, axis=1))


def twins(benches, seed):
    differences, ratios = np.array(for_each(one_pair_of_twins, max(benches // 12, 1), seed)).T
    print(
        f"Twin benches: their shorts' levels differ by at most {differences.max():.0e}. Their "
        f"median limits at 0.9 differ by {ratios.min():.2f} to {ratios.max():.2f} times, and by "
        f"over 1.5 for {(ratios > 1.5).sum()} of {ratios.size}."
    )


PARTS = {
    "match": match, "shapes": shapes, "benches": on_benches, "forecast": forecast, "twins": twins,
}  # fmt: skip

if __name__ == "__main__":
    benches, seed = [*map(int, sys.argv[1:3]), *(100, 0)[len(sys.argv[1:3]) :]]
    for name in sys.argv[3:] or PARTS:
        PARTS[name](benches, seed)
