"""Hold model `corrected` against the limits that scans of the tests' circuit really get.

    python tests/benchmarks/verify_forecast.py [BENCHES [SEED [PART ...]]]

The parts are usual, sparse and strong. It needs the extra `bench`. Where the forecast misses by
over a fifth, twins of that bench are measured with the same calibration. No one figure is within a
fifth of two limits that differ by more than 1.2 / 0.8, which is 1.5 times.
"""

import sys
from functools import partial
from typing import NamedTuple

from verify_uses import for_each  # isort: skip (it sets the path and the threads)

import numpy as np
import uses
from rough_bench import STANDARDS, restless, rough_bench
from twins import twins_of

import slotcalc

SIZES = (0.05, 0.3, 0.6, 0.72, 0.8, 0.9, 0.95, 0.997)
USUAL_SOURCE, POOR_SOURCE = 0.15, 0.35
# Each takes several seconds.
MOST_TWINS = 16


class Trial(NamedTuple):
    """`ratio` is the forecast over the median reach, and `told` is that with the source stated.

    `of_twins` has the ratio for each twin that was tried.
    """

    size: float
    ratio: float
    told: float
    widest_over_foretold: float
    warns_of_plain: bool
    of_twins: list
    bench: str

    def is_missed(self):
        return abs(self.ratio - 1) > 0.2

    def suits_a_twin(self):
        return any(abs(each - 1) <= 0.2 for each in self.of_twins)

    def no_figure_suits_all(self):
        ratios = [self.ratio, *self.of_twins]
        return np.nanmax(ratios) > 1.5 * np.nanmin(ratios)


def median_reach(reaches):
    """A plain reading counts as the widest. If most scans got one, the median is NaN."""
    median = np.median(np.nan_to_num(reaches, nan=np.inf))
    return median if np.isfinite(median) else np.nan


def one_bench(rng, points, standards=STANDARDS, source=None, sizes=SIZES):
    bench = restless(rough_bench(rng))
    if source:
        bench = bench.with_line(source=source * np.exp(7j * rng.random()))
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
            [], f"{points} points, {chosen}",
        )  # fmt: skip

    trials = list(map(at, sizes))
    for trial in filter(Trial.is_missed, trials):
        reach = uses.foretold(calibration, trial.size)
        for twin in twins_of(bench, scans, source or USUAL_SOURCE, MOST_TWINS, rng):
            reaches = uses.reaches_at_the_worst_phase(twin, calibration, trial.size, rng, points)
            trial.of_twins.append(reach / median_reach(reaches))
            if trial.suits_a_twin() and trial.no_figure_suits_all():
                break
    return trials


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
        print(f"Missed: {each.bench}, at {each.size:g}: {each.ratio:.2f}. Its twins: {twins}")
    print(
        f"Of {len(misses)} misses, {sum(map(Trial.suits_a_twin, misses))} are right for a twin. "
        f"For {sum(map(Trial.no_figure_suits_all, misses))}, no figure is right for all."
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


PARTS = {"usual": usual, "sparse": sparse, "strong": strong}

if __name__ == "__main__":
    benches, seed = [*map(int, sys.argv[1:3]), *(24, 0)[len(sys.argv[1:3]) :]]
    for name in sys.argv[3:] or PARTS:
        PARTS[name](benches, seed)
