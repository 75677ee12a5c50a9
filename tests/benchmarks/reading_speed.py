"""Time `batch` and `measure` on each kind of file, in alternation with an earlier commit.

    python tests/benchmarks/reading_speed.py [ROUNDS [COMMIT [PATTERN]]]

It needs the git history. If LibreOffice is installed, its own workbooks are timed too.
"""

import cmath
import compileall
import json
import os
import random
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))
import workbooks

PROJECT = Path(__file__).resolve().parents[2]
RELEASE_0_2_0 = "c6529ab"
# An xls worksheet holds at most 65,536.
ROWS = 60_000


def scan(points, draw):
    places = [80 * n / (points - 1) for n in range(points)]
    levels = (abs(1 + 0.4 * cmath.exp(0.26j * x)) ** 2 + draw.gauss(0, 0.003) for x in places)
    return ["position (mm),level (mV)", *map("{:.4f},{:.4f}".format, places, levels)]


def write_files():
    draw = random.Random(0)
    loads = [[f"unit {n}", round(draw.uniform(1, 3), 4)] for n in range(ROWS)]
    kinds = ("csv", "semicolons", *workbooks.WORKBOOKS)
    files = {kind: workbooks.saved(kind, [["name", "vswr"], *loads], name=kind) for kind in kinds}
    files["csv, 20 rows"] = workbooks.saved("csv", [["name", "vswr"], *loads[:20]], name="short")
    # LibreOffice writes equal neighbours as one repeated cell, which makes the size harder to tell.
    wide = [[*load, *(draw.choice([None, 1, 2.5]) for _ in range(10))] for load in loads]
    files["csv, wide"] = workbooks.saved(
        "csv", [["name", "vswr", *"ABCDEFGHIJ"], *wide], name="wide"
    )
    # The search for a table looks at so many lines, so it weighs most in this file.
    files["csv, wide, 200 rows"] = workbooks.saved(
        "csv", [["name", "vswr", *"ABCDEFGHIJ"], *wide[:200]], name="head"
    )
    texts = {
        "quoted.csv": ['"name","vswr"', *(f'"{name}",{vswr}' for name, vswr in loads)],
        "padded.csv": ["name,vswr,,", *(f"{name},{vswr},," for name, vswr in loads)],
        "double-spaced.csv": ["name,vswr", *(f"{name},{vswr}\n" for name, vswr in loads)],
        "lines.jsonl": [json.dumps({"name": name, "vswr": vswr}) for name, vswr in loads],
        "sweep.s1p": ["# MHz S MA R 50", *(f"{n + 1} {draw.random():.4f} 30" for n in range(ROWS))],
    }
    sweep = [f"{n + 1},{-draw.uniform(3, 30):.3f}" for n in range(ROWS // 4)]
    texts["four-blocks.csv"] = [
        line for name in (11, 21, 12, 22) for line in (f"Frequency (MHz),S{name} (dB)", *sweep, "")
    ]
    texts |= {f"scan-{points}.csv": scan(points, draw) for points in (81, ROWS)}
    for name, lines in texts.items():
        Path(name).write_text("\n".join([*lines, ""]))
        files[name] = name
    for kind in ("xlsx", "ods") if shutil.which("soffice") else ():
        convert = ["soffice", "--headless", "--convert-to", kind, "csv.csv", "wide.csv"]
        subprocess.run(convert, check=True, capture_output=True)
        files[f"{kind}, from LibreOffice"] = f"csv.{kind}"
        files[f"{kind}, from LibreOffice, wide"] = f"wide.{kind}"
    return files


def run(source, file):
    """The seconds, and the output."""
    is_scan = file.startswith("scan")
    words = "measure --law 2 --json --scan" if is_scan else "batch"
    line = ["-i", "swm16-1", "--rho-g", "0.05"]
    command = [sys.executable, "-m", "slotcalc", *words.split(), file, *line]
    settings = {**os.environ, "PYTHONPATH": str(source)}
    start = time.perf_counter()
    output = subprocess.run(command, env=settings, capture_output=True, check=True).stdout
    seconds = time.perf_counter() - start
    # A measurement has gained keys, and its limits have been corrected.
    return seconds, round(json.loads(output)["vswr"]["value"], 3) if is_scan else output


def compare(earlier, file, rounds):
    """The median ratio of the times, the median time now, and whether the outputs agree."""
    ratios, times, outputs = [], [], set()
    for number in range(rounds):
        found = {each: run(each, file) for each in (earlier, PROJECT)[:: (-1) ** number]}
        ratios.append(found[PROJECT][0] / found[earlier][0])
        times.append(found[PROJECT][0])
        outputs.update(output for _, output in found.values())
    return statistics.median(ratios), statistics.median(times), len(outputs) == 1


def main(rounds=21, commit=RELEASE_0_2_0, only=""):
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        (earlier := Path(folder, "earlier")).mkdir()
        archive = subprocess.check_output(["git", "archive", commit], cwd=PROJECT)
        subprocess.run(["tar", "-x", "-C", earlier], input=archive, check=True)
        for source in (earlier, PROJECT):
            compileall.compile_dir(source / "slotcalc", quiet=1)
        print(f"| File | Median ratio to {commit} | Seconds | Output |\n" + "|---" * 4 + "|")
        for name, file in write_files().items():
            if re.search(only, name):
                ratio, seconds, agree = compare(earlier, file, rounds)
                verdict = "the same" if agree else "DIFFERS"
                print(f"| {name} | {ratio:.2f} | {seconds:.2f} | {verdict} |", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:2]), *sys.argv[2:])
