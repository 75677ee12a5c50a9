"""Time whole processes in alternation, and print median ratios and peak memory.

    pip install ".[bench,fit]" && python tests/benchmarks/speed.py [ROUNDS [PATTERN]]

It needs Linux or macOS. A peer that is not installed is left out.
"""

import compileall
import os
import platform
import random
import re
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from importlib.util import find_spec
from pathlib import Path

# The four terms of Park's equation 18 for the SWM 16/1, with a source of 0.05.
TERMS = [0.000175, 0.00005, 0.0005, 0.001]
METROLOPY = f"""import metrolopy as m
y = sum(m.gummy(m.UniformDist(center=0, half_width=h)) for h in {TERMS})
y.sim(n=10**6)
print(y.xsim, y.usim)
"""
# A name's first word is the module. Like slotcalc, "metrolopy" also gives a coverage interval.
PEERS = {
    "uncertainties": "from uncertainties import ufloat\n"
    f"print(sum(ufloat(0, h / 3**0.5) for h in {TERMS}))",
    "GTC": f"from GTC import ureal; print(sum(ureal(0, h / 3**0.5) for h in {TERMS}).u)",
    "metrolopy": METROLOPY + "y.p, y.cimethod = 0.95, 'symmetric'; print(y.cisim)",
    "metrolopy without the interval": METROLOPY,
    "suncal": "import suncal\nmodel = suncal.Model('y = a + b + c + d')\n"
    f"for name, h in zip('abcd', {TERMS}): model.var(name).measure(0).typeb(dist='uniform', a=h)\n"
    "print(model.monte_carlo(samples=10**6).uncertainty)",
}
PTFE = (
    "--guide WR90 --frequency 10GHz --plane short --load-tolerance 0.02 --length-tolerance 0.02 "
    "--gap 0.05 --sample 0.99947@35.177 10mm"
)
WRITE_SCANS = """import sys, numpy as np, rough_bench
for points in (81, 810):
    rough_bench.save_examples(sys.argv[1], f"-{points}", points)
rough_bench.save_notebook(sys.argv[1] + "/notebook.csv", 200)
rough_bench.save_notebook(sys.argv[1] + "/long-notebook.csv", 2000)"""
PLAIN_ROWS = "-o small.csv --law 2 --short-minima 11.4,35.7,60 --scale toward-load"
CSV_COPY = """import csv
with open("out.csv", newline="") as old, open("copy.csv", "w", newline="") as new:
    csv.writer(new).writerows(csv.reader(old))"""


def slotcalc(words, line="-i swm16-1 --rho-g 0.05"):
    program = Path(sys.executable).with_name("slotcalc")
    return [str(program), *shlex.split(f"{words} {line}")]


def calibrate(points):
    shorts = " ".join(f"--offset-short short{mm}-{points}.csv {mm}" for mm in (8, 16))
    scans = f"--short short0-{points}.csv {shorts} --match match-{points}.csv 0.005"
    return slotcalc(f"calibrate {points}.toml {scans} --scale toward-load --force", line="")


def python(code):
    return [sys.executable, "-c", code]


JOBS = {
    "import numpy": python("import numpy"),
    "error --json": slotcalc("error --json"),
    "error, as tables": slotcalc("error"),
    "error, exact": slotcalc("error --model exact --json"),
    "error, exact, load 0.2": slotcalc("error --model exact --json --rho-l 0.2"),
    "measure": slotcalc(
        "measure --vswr 1.5 --load-minima 7.2,27.2,47.2 --short-minima 2,22,42 "
        "--scale toward-load --limit-vswr 1.6"
    ),
    "match": slotcalc(
        "match 0.6@-125 --load-tolerance 0.02 --wavelength 48.6 --build-tolerance 0.1", line=""
    ),
    "permittivity": slotcalc(f"permittivity {PTFE} --near 2", line=""),
    "permittivity, two samples": slotcalc(
        f"permittivity {PTFE} --sample 0.99916@22.876 15mm", line=""
    ),
    "sweep, 200 exact points": slotcalc("sweep --model exact --points 200"),
    "10^6 trials": slotcalc("uncertainty --rho-l 0.2"),
    "10^6 trials, load 0": slotcalc("uncertainty"),
    "10^7 trials": slotcalc("uncertainty --rho-l 0.2 --trials 1e7"),
    "10^5 rows": slotcalc("batch 100000.csv -o small.csv"),
    "10^6 rows": slotcalc("batch 1000000.csv -o out.csv"),
    "2·10^5 rows": slotcalc("batch 200000.csv -o small.csv"),
    "2·10^5 rows, exact": slotcalc("batch 200000.csv -o small.csv --model exact"),
    "2·10^5 rows, with verdicts": slotcalc("batch 200000.csv -o small.csv --limit-vswr 3.1"),
    "sweep, 10,000 exact points": slotcalc("sweep --model exact --points 10000"),
    "calibrate, 4 scans of 810 points": calibrate(810),
    "calibrate, 4 scans of 81 points": calibrate(81),
    "measure, corrected": slotcalc("measure --scan load-81.csv --json", "-i 81.toml"),
    "measure, corrected, 810 points": slotcalc("measure --scan load-810.csv --json", "-i 81.toml"),
    "measure, a plain scan": slotcalc("measure --scan load-81.csv --law 2 --json"),
    "error --json, calibrated sheet": slotcalc("error --json", "-i 81.toml"),
    "error, corrected": slotcalc("error --model corrected --rho-l 0.6 --json", "-i 81.toml"),
    "sweep, corrected": slotcalc("sweep --model corrected", "-i 81.toml"),
    "200 rows of readings": slotcalc(f"batch notebook.csv {PLAIN_ROWS}"),
    "2,000 rows of readings": slotcalc(f"batch long-notebook.csv {PLAIN_ROWS}"),
    "200 rows of readings, corrected": slotcalc("batch notebook.csv -o small.csv", "-i 81.toml"),
    "csv copy": python(CSV_COPY),
    **{name: python(code) for name, code in PEERS.items() if find_spec(name.split()[0])},
}
# Work, what it is measured against, and the target ratio.
RATIOS = [
    ("error --json", "import numpy", 0.7),
    ("error, as tables", "import numpy", 1.0),
    ("error, exact", "import numpy", 2.5),
    ("error, exact, load 0.2", "import numpy", 2.5),
    ("measure", "import numpy", 2.5),
    ("200 rows of readings", "import numpy", 50),
    ("200 rows of readings, corrected", "import numpy", 50),
    ("2,000 rows of readings", "200 rows of readings", None),
    ("match", "import numpy", 2.5),
    ("permittivity", "import numpy", 4),
    ("permittivity, two samples", "import numpy", 4),
    ("error, corrected", "import numpy", None),
    ("sweep, corrected", "import numpy", None),
    ("10^6 trials", "metrolopy", 0.4),
    ("10^6 trials, load 0", "metrolopy", 0.4),
    ("10^6 trials", "metrolopy without the interval", None),
    ("sweep, 200 exact points", "error, exact", 5),
    ("10^6 rows", "csv copy", 3),
    ("2·10^5 rows, exact", "2·10^5 rows", 3),
    ("2·10^5 rows, with verdicts", "2·10^5 rows", 3),
    ("sweep, 10,000 exact points", "error, exact", None),
    ("measure, a plain scan", "import numpy", 4),
    ("calibrate, 4 scans of 81 points", "import numpy", 20),
    ("measure, corrected", "import numpy", 12),
    ("error --json, calibrated sheet", "import numpy", 0.9),
    ("calibrate, 4 scans of 810 points", "calibrate, 4 scans of 81 points", 10),
    ("measure, corrected, 810 points", "measure, corrected", 10),
    ("10^7 trials", "10^6 trials", None),
    ("10^6 rows", "10^5 rows", None),
    ("10^5 rows", "import numpy", None),
    *((peer, "import numpy", None) for peer in PEERS),
]


def write_rows(folder, count):
    draw = random.Random(0)
    with open(folder / f"{count}.csv", "w") as file:
        file.write("name,vswr\n")
        file.writelines(f"unit {n},{draw.uniform(1, 3):.6f}\n" for n in range(count))


def run(command, folder):
    """Seconds and peak megabytes."""
    settings = {key: value for key, value in os.environ.items() if not key.startswith("PYTHON")}
    quiet = subprocess.DEVNULL
    start = time.perf_counter()
    process = subprocess.Popen(command, cwd=folder, env=settings, stdout=quiet, stderr=quiet)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    process.returncode = status
    if status:
        sys.exit(f"failed: {shlex.join(command)}")
    return seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6


def main(rounds=7, only=""):
    compileall.compile_dir(Path(find_spec("slotcalc").origin).parent, quiet=1)
    chosen = {name for pair in RATIOS if re.search(only, pair[0]) for name in pair[:2]}
    results = {name: [] for name in JOBS if name in chosen}
    with tempfile.TemporaryDirectory() as name:
        for count in (10**5, 2 * 10**5, 10**6):
            write_rows(Path(name), count)
        # In a process of its own, since a child counts its parent's memory.
        subprocess.run([*python(WRITE_SCANS), name], cwd=Path(__file__).parents[1], check=True)
        run(calibrate(81), name)
        for _ in range(rounds):
            for job in results:
                results[job].append(run(JOBS[job], name))
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    print("| Work | Against | Median ratio | Target | Seconds | Peak MB |\n" + "|---" * 6 + "|")
    for job, base, target in RATIOS:
        if job in results and base in results:
            times, sizes = zip(*results[job], strict=True)
            ratio = statistics.median(t / b[0] for t, b in zip(times, results[base], strict=True))
            goal = "" if target is None else f"{target}" + " MISSED" * (ratio > target)
            seconds = statistics.median(times)
            print(f"| {job} | {base} | {ratio:.2f} | {goal} | {seconds:.2f} | {max(sizes):.0f} |")
    print("\nThe jobs differ: each peer only sums the four terms of equation 18.")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:2]), *sys.argv[2:])
