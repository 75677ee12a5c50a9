"""What a release offered, as calls whose answers are stored.

To store a release's answers, run this file with that release installed:

    PYTHONPATH=tests python tests/released/record.py > tests/released/VERSION.json
"""

import csv
import dataclasses
import inspect
import io
import json
import math
import os
import shlex
import shutil
import tempfile
from pathlib import Path

import click
from click.testing import CliRunner
from fitted import copy_examples

import slotcalc
from slotcalc.cli.main import main

FILES = {
    "banded.toml": 'Name = "Banded"\nmaker = "M"\nsource = "S"\ndelta-tau = "0.005dB"\n'
    'delta_c = "1%"\nrho_p = 0.01\nslot_ends = "lossless"\n[[band]]\nup_to = "8.2GHz"\n'
    'rho_s = "1.02:1"\n[[band]]\nup_to = 12e9\nrho_s = "34dB"\n',
    "loads.csv": "name,VSWR,Freq [GHz],rho_g\na,1.2,8,\nb,1.5,9,0.1\nc,2.1,12,\n",
    "bad.csv": "Title\nname;Return Loss (dB)\na;-20,0\nb;oops\n",
    "loads.jsonl": '{"id": 7, "rho_l": "26dB"}\n',
    "bare.txt": "20\n30\n",
    "load.s1p": "# GHz S DB R 50\n8 -14 35\n9 -30 -80\n",
    "scan.csv": "position_cm,level\n"
    + "".join(f"{x / 10},{1.04 - 0.4 * math.cos(math.pi * (x - 7.2) / 10)}\n" for x in range(50)),
    "notebook.csv": "f (GHz),max,min,load_minimum,short_minimum\n9,60,9,49,41\n9.4,52,14,47.5,43\n",
    "levels.csv": "name,max,min,zmin\na,2.3,0.2,40\nb,1.5,0.6,\n",
    "ratios.md": "| A | B |\n|---|---|\n| x | 3.5 |\n",
    "two-port.s2p": "# GHz Z RI R 50\n9 0.5 0 0.5 0 0.5 0 0.5 0\n",
}
LINE = "-i swm16-1 --rho-g 0.05"
# With no slope, the limits of measure needed no correction.
LEVEL = f"{LINE} --delta-tau 0 --delta-c 0"
POZAR = "--vswr 1.5 --unit cm --short-minima 0.2,2.2,4.2 --load-minima 0.72,2.72,4.72"
COMMANDS_0_1 = [
    f"error {LINE} --json",
    f"error {LINE} --vswr-l 1.5 --model exact --json",
    "error -i banded.toml --vswr-g 1.2 --rho-l 20% --frequency 9GHz --json",
    "error --delta-tau 0.1% --delta-c 0.01dB --rho-p 40dB --rho-s 1.01:1 --json",
    "error -i nothing",
    f"uncertainty {LINE} --rho-l 0.2 --trials 50000 --seed 3 --coverage 90% --json",
    f"measure {LEVEL} {POZAR} --scale toward-load --z0 75 --limit-vswr 1.6 --json",
    f"measure {LEVEL} --max 48 --min 21 --law 2 --law-tolerance 2% --limit 0.1 --json",
    f"measure {LEVEL} --swr-db 3.5 --limit 0.2 --json",
    "measure --width 1.5 --level-db 3 --wavelength 48.8 --position-tolerance 0.05 --json",
    "measure --load-minima 48.1,72.5,97.0 --broad-wall 22.86 --json",
    "measure --vswr 2 --load-minima 15 --scale from-load --wavelength 100 --json",
    "measure --scan scan.csv --law 2 --meter-db 0.1 --json",
    "measure --width 5 --frequency 3GHz --velocity-factor 1 --json",
    "measure --vswr 0.5",
    f"sweep {LINE} --points 3",
    f"sweep {LINE} -i swm16-2 --model paper --model exact --over rho-p --points 2 --format tsv",
    "sweep -i banded.toml --over frequency --from 1GHz --to 10GHz --log --points 3 --json",
    f"plan {LINE} --relative-error 20% --json",
    "plan --rho-g 0.2 --max-error 0.0015 --model exact --json",
    "batch loads.csv -i banded.toml",
    f"batch loads.csv {LINE} --model exact --json",
    f"batch loads.csv {LEVEL} --limit-vswr 1.5",
    f"batch bad.csv {LINE} --encoding cp1252",
    f"batch loads.jsonl {LINE} --format jsonl",
    f"batch bare.txt {LINE} --quantity return_loss_db",
    f"batch load.s1p {LINE}",
    "instruments list --json",
    "instruments show banded.toml --json",
    "instruments new mine",
]
CALLS_0_1 = [
    "error('swm16-1', rho_l=0.2, rho_g=0.05, model='exact')",
    "error(Instrument(0.002, 0.01, 0.02, 0.02, 'lossless', id='a', name='A'), rho_l=[0, 0.5])",
    "uncertainty('swm16-2', rho_l=0.2, rho_g=0.1, coverage=0.9, trials=1000, seed=1)",
    "measure(load_instrument('swm16-1', delta_tau=0, delta_c='0'), rho_g=0.05, vswr=2,"
    " load_minima=[0.015], wavelength=0.1, scale='from-load', limit=0.4)",
    "load_instrument('banded.toml', frequency=9e9, rho_p='2%')",
    "Range(1, 0, 2)",
]
CALIBRATED = "-i calibrated-0.2.0.toml"
SHORT = "--short short.csv --scale toward-load"
NOTEBOOK = "notebook.csv --law 2 --guide WR90 --scale toward-source"
COMMANDS_0_2 = [
    f"calibrate new {SHORT} --match match.csv 0.005 --offset-short short-8mm.csv 8"
    " --offset-tolerance 0.03 --rho-g 0.2 --guide WR90 --json",
    f"calibrate new {SHORT} --rho-s 0.02 --delta-tau 0.001 --frequency 9GHz --json",
    f"calibrate calibrated-0.2.0.toml {SHORT}",
    "instruments show calibrated-0.2.0.toml --json",
    f"error {CALIBRATED} --rho-g 0.05 --json",
    f"measure {CALIBRATED} --scan antenna.csv --limit 0.63 --z0 75 --json",
    f"measure {CALIBRATED} --scan antenna.csv --rho-g 0.1 --rho-p 0.1 --meter-db 0.1 --json",
    f"measure {CALIBRATED} --scan antenna.csv --no-correct --law 2 --rho-g 0.1 --json",
    f"measure {CALIBRATED} --max 2.3 --min 0.2 --load-minima 40 --limit 0.5 --json",
    f"measure {CALIBRATED} --max 2.3 --min 0.2 --frequency 12GHz --limit 0.9 --json",
    f"measure {CALIBRATED} --vswr 2 --limit 0.9 --json",
    "measure --correct --short-scan short.csv --scan antenna.csv --scale toward-load --rho-s 0.02"
    " --json",
    f"measure {LINE} --scan antenna.csv --short-scan short.csv --law 2 --scale toward-load"
    " --column level=2 --position-scale 1mm --levels linear --encoding cp1251 --json",
    f"measure {LINE} {POZAR} --scale toward-load --position-tolerance 0.01 --distance 10 --json",
    f"measure {LINE} --max 0.9mV --min 100uV --zero 10uV --law 2 --law-tolerance 2% --json",
    f"measure {LINE} --max -20dBm --min -26dBm --limit-vswr 3 --json",
    f"measure {LINE} --flanks '10 12.5' --wavelength 70 --scale from-load --json",
    f"measure {LINE} --vswr 2 --load-maxima 7.1/7.3 --scale from-load --guide WG16"
    " --frequency 9GHz --json",
    f"measure {LINE} --vswr 2 --law 2 --z0 75 --frequency 9GHz --limit 0.5 --model paper --json",
    f"batch {NOTEBOOK} {LINE} --limit 0.4 --position-tolerance 0.1",
    f"batch {NOTEBOOK} --json",
    f"batch levels.csv {CALIBRATED} --limit 0.5",
    f"batch loads.csv {LINE} --meter-db 0.1 --distance 100 --guide WR90 --zero 1 --correct",
    f"batch ratios.md {LINE} --column swr_db=B --scale from-load --level-db 3 --format jsonl",
    f"batch two-port.s2p {LINE}",
    f"uncertainty {LINE} --trials 1000 --json",
]
CALLS_0_2 = [
    "calibrate(short='short.csv', matches=[('match.csv', 0.005)], scale='toward-load')",
    "measure('calibrated-0.2.0.toml', scan='antenna.csv')",
    "sweep('swm16-1', over='rho_g', last=0.1, points=3)",
    "plan('swm16-1', rho_g=0.2, max_error=0.0015)",
    "plan(relative_error=0.1)",
    "list(batch([{'vswr': 1.2}, {'vswr': 2.1}], 'swm16-1', rho_g=0.05, limit=0.2))",
    "list(batch('levels.csv', 'swm16-1', law=2).blocks())",
]
LATEST = "-i calibrated-0.3.0.toml"
PTFE = "--guide WR90 --frequency 10GHz --plane short --sample 0.99947@35.177 10mm"
COMMANDS_0_3 = [
    "calibrate calibrated-0.3.0.toml --refit --adapter-loss 0.1 --position-tolerance 0.02 --json",
    "instruments show calibrated-0.3.0.toml --json",
    f"measure {LATEST} --scan antenna.csv --adapter-loss 0 --limit 0.65 --json",
    f"error {LATEST} --model corrected --rho-l 0.3 --json",
    f"plan {LATEST} --model corrected --relative-error 10% --json",
    f"measure {LINE} --max '48; 47; 49' --min 20 --law 2 --adapter-loss 0.2dB --json",
    f"measure {LINE} --max 20 --min 26 --levels db-down --json",
    f"measure {LINE} --vswr 2 --load-minima 0.1λ --scale from-load --json",
    f"batch loads.csv {LINE} --range A1:B3",
    "match 60-80johm --load-tolerance 0.01 --frequency 2GHz --velocity-factor 1 --nearest 20"
    " --build-tolerance 0.2 --json",
    "match z=1.2-1.6j --with open-stub --at '0 0.125λ' --json",
    "match 100ohm --with quarter-wave --z0 75 --json",
    f"permittivity {PTFE} --near 2 --load-tolerance 0.02 --length-tolerance 0.02 --gap 0.05 --json",
    f"permittivity {PTFE} --backing 0 --load-tolerance 0.02 --json",
]
CALLS_0_3 = [
    "measure(vswr=2, load_minima=[Wavelengths(0.1)], scale='from-load')",
    "match('0.6@-125', kind='screw', wavelength=0.0486, load_tolerance=0.02)",
    "permittivity([('0.99947@35.177', 0.01)], plane='short', guide='WR90', frequency=1e10, near=2,"
    " load_tolerance=0.01)",
]
# A release is held to the questions that were added with it.
QUESTIONS = {
    "0.1.0": COMMANDS_0_1 + CALLS_0_1,
    "0.2.0": COMMANDS_0_2 + CALLS_0_2,
    "0.3.0": COMMANDS_0_3 + CALLS_0_3,
}
# Words, places and versions are no promise. Nor is which of two mirror-image benches is shown.
NOT_PROMISED = {"notes", "warnings", "problem", "advice"}
NOT_PROMISED |= {"path", "version", "numpy_version", "worst_case"}
# These serve plots and the sheet. They must be there, but their points are not stored.
NOT_PROMISED |= {"fit", "detector", "stored", "load", "short"}


def as_data(value):
    if dataclasses.is_dataclass(value):
        value = {name: getattr(value, name) for name in dir(value) if name[0] != "_"}
    if isinstance(value, dict):
        kept = {key: item for key, item in value.items() if not callable(item)}
        return {key: "any" if key in NOT_PROMISED else as_data(kept[key]) for key in kept}
    value = value.tolist() if hasattr(value, "tolist") else value
    value = [value.real, value.imag] if isinstance(value, complex) else value
    if isinstance(value, list | tuple):
        return [as_data(item) for item in value]
    try:
        number = float(value) if isinstance(value, str | float) else None
    except ValueError:
        number = None
    return value if number is None else number if math.isfinite(number) else str(number)


def answer_of_command(words):
    result = CliRunner().invoke(main, shlex.split(words), catch_exceptions=False)
    answer = {"exit": result.exit_code}
    if result.stdout[:1] in ("{", "["):
        return answer | {"json": as_data(json.loads(result.stdout))}
    rows = csv.DictReader(io.StringIO(result.stdout), delimiter="\t" if "tsv" in words else ",")
    return answer | {"rows": as_data(list(rows)), "columns": rows.fieldnames}


def answer_of_call(call):
    return as_data(eval(call, {name: getattr(slotcalc, name) for name in slotcalc.__all__}))


def answer(question):
    save_files()
    is_call = question in CALLS_0_1 + CALLS_0_2 + CALLS_0_3
    return (answer_of_call if is_call else answer_of_command)(question)


def options(command=main, path="slotcalc"):
    found = {path: sorted(flag for each in command.params for flag in each.opts if flag[0] == "-")}
    if isinstance(command, click.Group):
        context = click.Context(command)
        for name in command.list_commands(context):
            found |= options(command.get_command(context, name), f"{path} {name}")
    return found


def parameters():
    public = {name: getattr(slotcalc, name) for name in slotcalc.__all__ if name != "InputError"}
    return {name: list(inspect.signature(each).parameters) for name, each in public.items()}


def save_files():
    for name, content in FILES.items():
        Path(name).write_text(content)
    copy_examples(".")
    for sheet in Path(__file__).parent.glob("calibrated-*.toml"):
        shutil.copy(sheet, ".")


if __name__ == "__main__":
    answers = {"options": options(), "parameters": parameters()}
    for question in QUESTIONS[slotcalc.__version__]:
        os.chdir(tempfile.mkdtemp())
        answers[question] = answer(question)
    lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in answers.items())
    print("{\n" + ",\n".join(lines) + "\n}")
