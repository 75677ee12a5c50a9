"""Calibrate rough benches of the tests' circuit, and correct loads from 0 to 1 on each.

    python tests/benchmarks/verify_calibration.py [BENCHES [SEED [ROW ...]]]

Each bench gets ten loads. The noise is not told to the fit. Rows count from 1.
"""

import os
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
sys.path.insert(0, str(Path(__file__).parents[1]))
import circuit
import numpy as np
from rough_bench import STANDARDS, is_inside, restless, rough_bench

import slotcalc


class Row(NamedTuple):
    """`change` takes a bench and a generator. `stated` goes to `calibrate`."""

    name: str
    standards: str = STANDARDS[2]
    strange: bool = False
    change: object = lambda bench, rng: bench
    stated: tuple = ()
    typed: bool = False
    least_load: float = 0.0


def coaxial(bench, rng):
    return bench.with_line(delta_tau=rng.uniform(0, 0.002))


def absorbing(bench, rng):
    return bench.with_line(load_end=circuit.shunt(rng.uniform(0.005, 0.02), rng.uniform(-1, 1)))


def strong(bench, rng):
    probe = circuit.shunt(rng.uniform(0.06, 0.15), rng.uniform(-1, 1))
    return bench.with_line(probe=probe, source=rng.uniform(0.2, 0.4) * np.exp(7j * rng.random()))


ROWS = [
    Row("Steady, with `--position-tolerance 0.005`", stated=[("position_tolerance", 5e-6)]),
    Row("Backlash and drift", change=lambda bench, rng: restless(bench)),
    Row("Coaxial, with loss up to 0.002", change=coaxial),
    Row(
        "0.18 dB before the plane, with `--adapter-loss 0.25dB`",
        change=lambda bench, rng: bench._replace(adapter_db=0.18),
        stated=[("adapter_loss", 0.25)],
    ),
    Row(
        "Scans off by 0.12 mm RMS, with five scans of the short",
        change=lambda bench, rng: bench._replace(wander=1.2e-4),
        stated=[("shorts", 5)],
    ),
    Row("Typed levels, with backlash and drift", change=lambda b, rng: restless(b), typed=True),
    Row(
        "A slot end that absorbs, with `--slot-ends passive`",
        change=absorbing,
        stated=[("slot_ends", "passive")],
    ),
    *(
        Row(standards.capitalize() + "; strange" * strange, standards, strange)
        for strange in (False, True)
        for standards in STANDARDS
    ),
    Row("A short and a match; strong", STANDARDS[1], change=strong),
    Row("A linear detector", change=lambda b, rng: b._replace(detector=circuit.power_law(1))),
    # The detector's noise sets these limits, and few standards show it worst.
    *(
        Row(f"{standards.capitalize()}; typed, from 0.85", standards, typed=True, least_load=0.85)
        for standards in STANDARDS
    ),
]
NOT_CORRECTED = (np.nan,) * 4


def one_load(row, bench, calibration, size, rng):
    """Its error, its half-width, whether it lies inside, and the plain reading's error."""
    readings = None
    while readings is None:
        # On a pattern with no dip, an operator has nothing to type.
        load = size * np.exp(7j * rng.random())
        readings = bench.typed(load, rng) if row.typed else {"scan": bench.scan(load, rng)}
        size = max(size, 0.05)
    try:
        result = slotcalc.measure(calibration, **readings)
    except slotcalc.InputError as problem:
        # A load that is not corrected gets a plain reading, which needs a minimum above 0.
        if "opposite signs" not in str(problem):
            raise
        return NOT_CORRECTED
    if not result.corrected:
        return NOT_CORRECTED
    plain = result.uncorrected
    read = plain.rho.value * np.exp(
        1j * np.radians(plain.phase_deg.value if plain.phase_deg else 0)
    )
    half_width = (result.rho.high - result.rho.low) / 2
    return abs(result.reflection - load), half_width, is_inside(result, load), abs(read - load)


def one_bench(number, seed):
    """Whether its sheet covers it, and its loads."""
    row, rng = ROWS[number], np.random.default_rng(seed)
    bench = row.change(rough_bench(rng, row.strange), rng)
    try:
        calibration = bench.calibrated(row.standards, rng, **dict(row.stated))
    except slotcalc.InputError as problem:
        print("refused:", seed, problem, flush=True)
        return np.nan, [NOT_CORRECTED] * 10
    sizes = row.least_load + (1 - row.least_load) * (np.arange(10) + rng.random(10)) / 10
    loads = [one_load(row, bench, calibration, size, rng) for size in sizes]
    return bench.is_covered_by(calibration.instrument), loads


def tally(flags):
    return f"{np.nansum(flags):.0f} of {np.isfinite(flags).sum()}"


def main(benches=100, seed=0, *wanted):
    print(
        "| Row | Median error of Γ, plain | Corrected | Median half-width "
        "| Inside | Not corrected | Sheets cover |"
    )
    print("|---" * 7 + "|")
    for number in [each - 1 for each in wanted] or range(len(ROWS)):
        with ProcessPoolExecutor() as pool:
            seeds = [[seed, each] for each in range(benches)]
            covered, loads = zip(*pool.map(one_bench, [number] * benches, seeds), strict=True)
        error, half_width, inside, plain = np.concatenate(loads).T
        print(
            f"| {ROWS[number].name} | {np.nanmedian(plain):.3f} | {np.nanmedian(error):.4f} | "
            f"{np.nanmedian(half_width):.4f} | {tally(inside)} | "
            f"{np.isnan(inside).sum()} | {tally(covered)} |",
            flush=True,
        )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
