"""Hold model `corrected` against the limits that scans of the tests' circuit really get.

    python tests/benchmarks/verify_forecast.py [BENCHES [SEED [PART ...]]]

The parts are usual, noises, sparse and strong. It needs the extra `bench`. Where the forecast
misses by over a fifth, twins of that bench are measured with the same calibration.
"""

import sys
from functools import partial
from typing import NamedTuple

from verify_uses import for_each  # isort: skip (it sets the path and the threads)

import numpy as np
import uses
from rough_bench import STANDARDS, Noise, restless, rough_bench
from twins import twins_of

import slotcalc

SIZES = (0.05, 0.3, 0.6, 0.72, 0.8, 0.9, 0.95, 0.997)
USUAL_SOURCE, POOR_SOURCE = 0.15, 0.35
# Each takes several seconds.
TWINS = 8
# No one figure is within a fifth of two limits that differ by more.
IRRECONCILABLE = 1.2 / 0.8


class Trial(NamedTuple):
    """`ratio` is the forecast over the median reach, and `told` is that with the source stated.

    For a miss, `of_twins` has the ratio for each twin, and `apart` is how far two of them differ.
    """

    size: float
    ratio: float
    told: float
    widest_over_foretold: float
    warns_of_plain: bool
    bench: str
    of_twins: tuple = ()
    apart: float = np.nan

    def is_missed(self):
        return abs(self.ratio - 1) > 0.2

    def of_the_middle_twin(self):
        """A twin that mostly gets the plain reading counts as the widest, with a ratio of 0."""
        return np.median(np.nan_to_num(self.of_twins))


def median_reach(reaches):
    """A plain reading counts as the widest. If most scans got one, the median is NaN."""
    median = np.median(np.nan_to_num(reaches, nan=np.inf))
    return median if np.isfinite(median) else np.nan


def with_twins(trial, twins, calibration, rng, points):
    """The two that differ most are measured afresh, free of that choice's luck."""
    reach = uses.foretold(calibration, trial.size)

    def ratio(twin):
        reaches = uses.reaches_at_the_worst_phase(twin, calibration, trial.size, rng, points)
        return reach / median_reach(reaches)

    ratios = np.array(list(map(ratio, twins)))
    trial = trial._replace(of_twins=tuple(ratios))
    if np.isnan(ratios).all() or np.nanmax(ratios) < IRRECONCILABLE * np.nanmin(ratios):
        return trial
    return trial._replace(
        apart=ratio(twins[np.nanargmax(ratios)]) / ratio(twins[np.nanargmin(ratios)])
    )


def one_bench(rng, points, standards=STANDARDS, source=None, sizes=SIZES, noise_factor=None):
    bench = restless(rough_bench(rng))
    if source:
        bench = bench.with_line(source=source * np.exp(7j * rng.random()))
    if noise_factor:
        bench = bench._replace(noise=Noise(*noise_factor ** rng.uniform(-1, 1, 3) * bench.noise))
    chosen = rng.choice(standards)
    scans = bench.scans_of(chosen, rng, points)
    calibration = slotcalc.calibrate(None, **scans)

    def at(size):
        reaches = uses.reaches_at_the_worst_phase(bench, calibration, size, rng, points)
        foretold = slotcalc.error(calibration, rho_l=size, model="corrected")
        reach, median = foretold.max_error, median_reach(reaches)
        return Trial(
            size, reach / median, uses.foretold(calibration, size, source) / median,
            np.nan_to_num(reaches).max() / reach, "plain reading" in " ".join(foretold.warnings),
            f"{points} points, {chosen}",
        )  # fmt: skip

    trials = list(map(at, sizes))
    if not any(map(Trial.is_missed, trials)):
        return trials
    twins = twins_of(bench, scans, source or USUAL_SOURCE, TWINS, rng)
    return [with_twins(t, twins, calibration, rng, points) if t.is_missed() else t for t in trials]


def span(values):
    return f"{np.nanmin(values):.2f} to {np.nanmax(values):.2f}"


def print_sizes(trials):
    print("| Load | Median | Range | Within a fifth | Source stated | Widest scan over forecast |")
    for size in sorted({each.size for each in trials}):
        found = [each for each in trials if each.size == size and not np.isnan(each.ratio)]
        ratios, hits = [each.ratio for each in found], sum(not each.is_missed() for each in found)
        print(
            f"| {size:g} | {np.median(ratios):.2f} | {span(ratios)} | {hits} of {len(found)} "
            f"| {span([each.told for each in found])} "
            f"| {max(each.widest_over_foretold for each in found):.2f} |"
        )
    warned = [each.warns_of_plain for each in trials if np.isnan(each.ratio)]
    print(f"{len(warned)} loads mostly got the plain reading, {sum(warned)} with a warning.")


def print_misses(misses):
    for each in misses:
        twins = np.sort(each.of_twins).round(2).tolist()
        print(
            f"Missed: {each.bench}, at {each.size:g}: {each.ratio:.2f}. Its twins: {twins}.",
            end=" ",
        )
        print(f"The middle one: {each.of_the_middle_twin():.2f}. Apart, afresh: {each.apart:.2f}.")
    suits = np.array([abs(each.of_the_middle_twin() - 1) <= 0.2 for each in misses], bool)
    apart = np.array([each.apart > IRRECONCILABLE for each in misses], bool)
    print(
        f"Of {len(misses)} misses, {suits.sum()} suit the middle twin, {apart.sum()} have twins "
        f"that differ by over 1.5, and {(~suits & ~apart).sum()} neither."
    )


def table(title, benches, seed, densities, **bench):
    trials = []
    for points in densities:
        trial = partial(one_bench, points=points, **bench)
        for of_a_bench in for_each(trial, benches // len(densities), seed + points):
            trials += of_a_bench
    print(f"{title}, with scans of {densities} points")
    print_sizes(trials)
    print_misses(list(filter(Trial.is_missed, trials)))


def usual(benches, seed):
    table("Usual benches", benches, 1000 * seed, (41, 81, 201))


def sparse(benches, seed):
    table("Usual benches", benches, 1000 * seed, (21,))


def strong(benches, seed):
    for title, standards in (("a match", STANDARDS[1:]), ("a lone short", STANDARDS[:1])):
        bench = {"standards": standards, "source": POOR_SOURCE, "sizes": SIZES[:5]}
        table(f"A source of {POOR_SOURCE} and {title}", benches, 1000 * seed + 1, (41, 81), **bench)


def noises(benches, seed):
    bench = {"noise_factor": 6, "sizes": SIZES[:6]}
    table("Each noise up to 6 times more or less", benches, 1000 * seed + 2, (41, 81), **bench)


PARTS = {"usual": usual, "noises": noises, "sparse": sparse, "strong": strong}

if __name__ == "__main__":
    benches, seed = [*map(int, sys.argv[1:3]), *(24, 0)[len(sys.argv[1:3]) :]]
    for name in sys.argv[3:] or PARTS:
        PARTS[name](benches, seed)
