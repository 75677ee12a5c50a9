"""What a release offered, as calls whose answers are stored.

To store a release's answers, run this file with that release installed:

    python tests/released/record.py > tests/released/0.1.0.json
"""

import csv
import dataclasses
import inspect
import io
import json
import math
import os
import shlex
import tempfile
from pathlib import Path

import click
from click.testing import CliRunner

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
}
LINE = "-i swm16-1 --rho-g 0.05"
# With no slope, the limits of measure needed no correction.
LEVEL = f"{LINE} --delta-tau 0 --delta-c 0"
POZAR = "--vswr 1.5 --unit cm --short-minima 0.2,2.2,4.2 --load-minima 0.72,2.72,4.72"
COMMANDS = [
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
CALLS = [
    "error('swm16-1', rho_l=0.2, rho_g=0.05, model='exact')",
    "error(Instrument(0.002, 0.01, 0.02, 0.02, 'lossless', id='a', name='A'), rho_l=[0, 0.5])",
    "uncertainty('swm16-2', rho_l=0.2, rho_g=0.1, coverage=0.9, trials=1000, seed=1)",
    "measure(load_instrument('swm16-1', delta_tau=0, delta_c='0'), rho_g=0.05, vswr=2,"
    " load_minima=[0.015], wavelength=0.1, scale='from-load', limit=0.4)",
    "load_instrument('banded.toml', frequency=9e9, rho_p='2%')",
    "Range(1, 0, 2)",
]
# Words, places and versions are no promise. Nor is which of two mirror-image benches is shown.
NOT_PROMISED = {"notes", "path", "numpy_version", "problem", "worst_case"}


def as_data(value):
    if dataclasses.is_dataclass(value):
        value = {name: getattr(value, name) for name in dir(value) if name[0] != "_"}
    if isinstance(value, dict):
        kept = {key: item for key, item in value.items() if not callable(item)}
        return {key: "any" if key in NOT_PROMISED else as_data(kept[key]) for key in kept}
    value = value.tolist() if hasattr(value, "tolist") else value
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


if __name__ == "__main__":
    answers = {"options": options(), "parameters": parameters()}
    for each in COMMANDS + CALLS:
        os.chdir(tempfile.mkdtemp())
        save_files()
        answers[each] = (answer_of_command if each in COMMANDS else answer_of_call)(each)
    lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in answers.items())
    print("{\n" + ",\n".join(lines) + "\n}")
