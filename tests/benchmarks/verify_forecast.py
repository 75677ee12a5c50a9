"""Hold model `corrected` against the limits that scans of the tests' circuit really get.

    python tests/benchmarks/verify_forecast.py [BENCHES [SEED [PART ...]]]

The parts are usual, sparse, strong and twins. No one figure is within a fifth of two limits that
differ by more than 1.2 / 0.8, which is 1.5 times.
"""

import sys
from functools import partial

from verify_uses import for_each  # isort: skip (it sets the path and the threads)

import numpy as np
import uses
from rough_bench import SHORT, STANDARDS, TRAVEL, restless, rough_bench

import slotcalc

SIZES = (0.05, 0.3, 0.6, 0.72, 0.8, 0.9, 0.95, 0.997)
# The points of a scan, the source, the load, and whether there is a match.
TWINS = (
    (81, 0.15, 0.9, False), (21, 0.15, 0.6, False), (41, 0.35, 0.6, False), (81, 0.35, 0.8, False),
    (41, 0.35, 0.8, True),
)  # fmt: skip


def one_forecast(rng, points, standards=STANDARDS, source=None, sizes=SIZES):
    """For each size: the forecast over the median reach, and the widest over the narrowest.

    If most scans got the plain reading, there is no median, and the forecast must warn of that.
    """
    bench = restless(rough_bench(rng))
    if source:
        bench = bench.with_line(source=source * np.exp(7j * rng.random()))
    calibration = bench.calibrated(rng.choice(standards), rng, points=points)

    def at(size):
        reaches = uses.reaches_at_the_worst_phase(bench, calibration, size, rng, points)
        foretold = slotcalc.error(calibration, rho_l=size, model="corrected")
        warns = "plain reading" in " ".join(foretold.warnings)
        corrected = reaches[~np.isnan(reaches)]
        if 2 * corrected.size < reaches.size:
            return size, np.nan, np.nan, warns
        spread = corrected.max() / corrected.min()
        return size, foretold.max_error / np.median(corrected), spread, warns

    return list(map(at, sizes))


def table(title, benches, seed, densities, **bench):
    trials = [
        for_each(partial(one_forecast, points=n, **bench), benches // len(densities), seed + n)
        for n in densities
    ]
    sizes, ratios, spreads, warns = np.concatenate(trials).T
    print(f"{title}, with scans of {densities} points")
    print("| Load | Median | Least | Most | Within a fifth | Repeats differ by over 1.5 |")
    for size, every, spread in zip(sizes[:, 0], ratios, spreads, strict=True):
        each = every[~np.isnan(every)]
        print(
            f"| {size:g} | {np.median(each):.2f} | {each.min():.2f} | {each.max():.2f} "
            f"| {(abs(each - 1) <= 0.2).sum()} of {each.size} | {(spread > 1.5).sum()} |"
        )
    plain = warns[np.isnan(ratios)]
    print(f"{plain.size} loads mostly got the plain reading, {plain.sum():.0f} with a warning.")


def usual(benches, seed):
    table("Usual benches", benches, 1000 * seed, (41, 81, 201))


def sparse(benches, seed):
    table("Usual benches", benches, 1000 * seed, (21,))


def strong(benches, seed):
    for title, standards in (("a match", STANDARDS[1:]), ("a lone short", STANDARDS[:1])):
        bench = {"standards": standards, "source": 0.35, "sizes": SIZES[:5]}
        table(f"A source of 0.35 and {title}", benches, 1000 * seed + 1, (41, 81), **bench)


def one_pair_of_twins(rng, points, source, size, has_match):
    """How far their standards differ, how far their limits do, and the forecast over the wider.

    That forecast is told the source's size. A twin that mostly gets the plain reading gives NaN.
    """
    bench = uses.with_minima_between_the_points(rough_bench(rng).with_line(probe=0j), points)
    pair = (
        uses.twins_with_a_match(bench, source) if has_match else uses.twins_of(bench, source, rng)
    )
    calibration = pair[0].calibrated(STANDARDS[has_match], rng, points=points)
    reaches = [uses.reaches_at_the_worst_phase(b, calibration, size, rng, points) for b in pair]
    narrow, wide = np.sort(np.median(np.nan_to_num(reaches, nan=np.inf), axis=1))
    wide = wide if np.isfinite(wide) else np.nan
    standards = np.array([[-SHORT], [0]])[: 1 + has_match]
    levels = [each.level(standards, np.linspace(0, TRAVEL, points)) for each in pair]
    foretold = uses.foretold(calibration, size, rho_g=source)
    return np.ptp(levels, axis=0).max(), wide / narrow, foretold / wide


def twins(benches, seed):
    print("| Points, source, load, match | Levels differ | Limits do | Over 1.5 | Source stated |")
    for case in TWINS:
        named = dict(zip(("points", "source", "size", "has_match"), case, strict=True))
        found = np.array(for_each(partial(one_pair_of_twins, **named), benches // 2, seed))
        levels, ratios, told = found[~np.isnan(found[:, 1])].T
        print(
            f"| {case} | {levels.max():.0e} "
            f"| {ratios.min():.2f} to {ratios.max():.2f} | {(ratios > 1.5).sum()} of {ratios.size} "
            f"| {told.min():.2f} to {told.max():.2f} |"
        )


PARTS = {"usual": usual, "sparse": sparse, "strong": strong, "twins": twins}

if __name__ == "__main__":
    benches, seed = [*map(int, sys.argv[1:3]), *(24, 0)[len(sys.argv[1:3]) :]]
    for name in sys.argv[3:] or PARTS:
        PARTS[name](benches, seed)
