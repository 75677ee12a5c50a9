"""Draw docs/residuals.png: what `calibrate` leaves of a short's scan, for each common fault.

python tests/benchmarks/draw_residuals.py
"""

import sys
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import slotcalc

sys.path.insert(0, str(Path(__file__).parents[1]))
import circuit
from rough_bench import SHORT, TRAVEL, noisy, rough_bench


def faulty_scans(rng):
    bench = rough_bench(rng)._replace(detector=circuit.diode(1.5))
    x = np.linspace(0, TRAVEL, 161)

    def levels(shift=0.0):
        return noisy(bench.level(-SHORT, x + shift), rng)

    return {
        "A good scan": (x, levels()),
        "A noisy detector": (x, levels() + rng.normal(0, 0.03, x.size)),
        "An unsteady source": (x, levels() * rng.normal(1, 0.02, x.size)),
        "Errors of position": (x, levels(rng.normal(0, 1.5e-4, x.size))),
        "Backlash between two passes": (np.tile(x, 2), np.append(levels(1e-4), levels(-1e-4))),
        "A step in the power, at 45 mm": (x, levels() * np.where(x > 0.045, 1.05, 1)),
        "An amplifier that clips": (x, np.minimum(levels(), 0.85 * levels().max())),
    }


def main():
    scans = faulty_scans(np.random.default_rng(7))
    figure = Figure(figsize=(10, 8), layout="constrained")
    pattern, *panels = figure.subplots(4, 2, sharex=True).flat
    positions, levels = scans["A good scan"]
    pattern.plot(1e3 * positions, levels, ".", color="0.4", markersize=4)
    pattern.set_title("The scan of a short", loc="left")
    pattern.set_ylabel("Detector level")
    for axes, (name, scan) in zip(panels, scans.items(), strict=True):
        fit = slotcalc.calibrate(short=scan, scale="toward-load").scans[0].fit
        percent = 100 * (fit.levels - fit.fitted) / fit.fitted.max()
        axes.plot(1e3 * fit.positions, percent, ".", markersize=4)
        axes.axhline(0, color="0.4", linewidth=1)
        axes.set_title(name, loc="left")
        axes.set_ylabel("Residual, %")
    for axes in panels[-2:]:
        axes.set_xlabel("Position, mm")
    figure.savefig(Path(__file__).parents[2] / "docs/residuals.png", dpi=90)


if __name__ == "__main__":
    main()
