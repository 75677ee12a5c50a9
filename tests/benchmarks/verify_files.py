"""Check how scans are read: where the table is, and what its levels mean.

    python tests/benchmarks/verify_files.py [SHEETS [SCANS]]

The sheets are those of tests/untidy.py. The scans come from the tests' circuit, with no heading to
say what they are.
"""

import os
import sys
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np

from slotcalc import InputError, Instrument, measure

sys.path.insert(0, str(Path(__file__).parents[1]))
import circuit
from untidy import fault_in_reading, untidy_sheet

PERFECT = Instrument(0, 0, 0, 0)
# Each way to record a level whose peak is near 1, with a gain or a reference that is drawn.
RECORDS = {
    "linear": lambda level, rng: level * 10 ** rng.uniform(-2, 3),
    "negative": lambda level, rng: -level * 10 ** rng.uniform(-2, 3),
    "negative dB": lambda level, rng: 10 * np.log10(level) - rng.uniform(5, 70),
    "positive dB": lambda level, rng: 10 * np.log10(level / level.min()) + rng.uniform(0, 60),
    "dB down": lambda level, rng: -10 * np.log10(level / level.max()) + rng.uniform(0, 10),
    "SWR scale": lambda level, rng: np.sqrt(level.max() / level),
}
OUTCOMES = ("right", "right, warned", "wrong, warned", "wrong, silent", "refused")
OUTCOMES += ("false pass, warned", "false pass, silent")


def sheets(count):
    faults = refused = 0
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for seed in range(count):
            refused += bool((sheet := untidy_sheet(seed)).cause)
            if fault := fault_in_reading(sheet):
                faults += 1
                print(f"seed {seed}, {sheet.traits}: {fault}")
        os.chdir(Path(folder).parent)
    print(f"{count} untidy sheets, of which {refused} must name a cause: {faults} faults")


def one_scan(rng, vswr):
    """Positions, and levels through a detector that may be far from square law."""
    probe = circuit.shunt(rng.uniform(0, 0.1), rng.uniform(-1, 1))
    bench = circuit.Bench(probe=probe, source=rng.uniform(0, 0.2) * np.exp(7j * rng.random()))
    detector = circuit.any_detector(rng)
    z = np.linspace(-rng.uniform(0.7, 2), 0, rng.choice([20, 40, 200]))
    load = (vswr - 1) / (vswr + 1) * np.exp(7j * rng.random())
    level = detector(bench.voltage(load, z + rng.normal(0, 0.001, z.size)))
    level = level / level.max() * (1 + rng.uniform(-0.03, 0.03) * z)
    noise = rng.choice([0.001, 0.003, 0.01])
    return -z, abs(level * rng.normal(1, noise, z.size) + rng.normal(0, noise / 10, z.size))


def outcome(rng, record, vswr):
    """It is held against the same scan with its levels stated. The limit is one that this fails."""
    positions, levels = one_scan(rng, vswr)
    truth = measure(scan=(positions, levels), law=2, levels="linear")
    limit = max(truth.vswr.low - 1, 0) * 0.8 + 1
    try:
        scan = positions, record(levels, rng)
        result = measure(PERFECT, scan=scan, law=2, rho_g=0, limit=(limit - 1) / (limit + 1))
    except InputError:
        return ["refused"]
    is_right = abs(result.rho.value - truth.rho.value) < 1e-3
    was_warned = any("levels were" in each for each in result.warnings)
    found = [OUTCOMES[was_warned if is_right else 3 - was_warned]]
    if result.verdict == "pass":
        found.append("false pass, warned" if was_warned else "false pass, silent")
    return found


def scans(count):
    print("| Levels | VSWR |", " | ".join(OUTCOMES), "|")
    for number, (name, record) in enumerate(RECORDS.items()):
        for least, most in ((1.02, 1.3), (1.3, 2), (2, 30)):
            rng, found = np.random.default_rng(number), Counter()
            for _ in range(count):
                found.update(outcome(rng, record, least * (most / least) ** rng.random()))
            print(f"| {name} | {least} to {most} |", *(f"{found[each]} |" for each in OUTCOMES))


def main(sheet_count=3000, scan_count=200):
    sheets(sheet_count)
    scans(scan_count)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
