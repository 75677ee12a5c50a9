"""Calibrate rough benches of the tests' circuit, and correct loads from 0 to 1 on each.

    python tests/benchmarks/verify_calibration.py [BENCHES [SEED]]

Each bench gets ten loads. The noise is not told to the fit.
"""

import os
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
sys.path.insert(0, str(Path(__file__).parents[1]))
import numpy as np
from rough_bench import STANDARDS, is_inside, rough_bench

import slotcalc


def one_bench(standards, strange, seed):
    """Whether its sheet covers it, and for each load: error, half-width, inside, plain error."""
    rng = np.random.default_rng(seed)
    bench = rough_bench(rng, strange)
    try:
        calibration = bench.calibrated(standards, rng)
    except slotcalc.InputError as problem:
        print("refused:", seed, problem, flush=True)
        return np.nan, [(np.nan,) * 4] * 10
    rows = []
    for size in (np.arange(10) + rng.random(10)) / 10:
        load = size * np.exp(7j * rng.random())
        result = slotcalc.measure(calibration, scan=bench.scan(load, rng))
        if not result.corrected:
            rows.append((np.nan,) * 4)
            continue
        plain = result.uncorrected
        read = plain.rho.value * np.exp(
            1j * np.radians(plain.phase_deg.value if plain.phase_deg else 0)
        )
        half_width = (result.rho.high - result.rho.low) / 2
        rows.append(
            (abs(result.reflection - load), half_width, is_inside(result, load), abs(read - load))
        )
    return bench.is_covered_by(calibration.instrument), rows


def tally(flags):
    return f"{np.nansum(flags):.0f} of {np.isfinite(flags).sum()}"


def main(benches=100, seed=0):
    print(
        "| Standards | Median error of Γ | Uncorrected | Median half-width "
        "| Inside | Not corrected | Sheets cover |"
    )
    print("|---" * 7 + "|")
    for strange in (False, True):
        for standards in STANDARDS:
            with ProcessPoolExecutor() as pool:
                seeds = [[seed, each] for each in range(benches)]
                covered, rows = zip(
                    *pool.map(one_bench, [standards] * benches, [strange] * benches, seeds),
                    strict=True,
                )
            error, half_width, inside, plain = np.concatenate(rows).T
            name = standards + ", strange" * strange
            print(
                f"| {name} | {np.nanmedian(error):.4f} | {np.nanmedian(plain):.3f} | "
                f"{np.nanmedian(half_width):.4f} | {tally(inside)} | "
                f"{np.isnan(inside).sum()} | {tally(covered)} |",
                flush=True,
            )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
