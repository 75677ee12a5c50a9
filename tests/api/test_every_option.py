"""Every option on every path: it is used, refused or named as unused, and the paths agree.

An option that is added must get a row in these tables, with what it does on each path.
"""

import inspect
import re
import shlex
from dataclasses import asdict

import click
import numpy as np
import pytest
from lines import save

import slotcalc
from slotcalc.api.calibrate import result as calibration_result
from slotcalc.cli.main import main

pytestmark = pytest.mark.usefixtures("calibrated")

LINE = {"instrument": "swm16-1", "rho_g": 0.05}
MINIMA = {"load_minima": [0.04], "short_minima": [0.0105, 0.0348], "scale": "toward-load"}
SCANS = {"scan": "antenna.csv", "short_scan": "short.csv", "scale": "toward-load"}
LEVELS = {"maximum": 2.3, "minimum": 0.2}
MEASURE = {
    "vswr": LINE | {"vswr": 2, "limit": 0.34},
    "levels": LINE | LEVELS | MINIMA | {"law": 2},
    "width": LINE | {"width": 0.002, "wavelength": 0.0486},
    "scan": LINE | {"scan": "antenna.csv", "law": 2},
    "minima": {"load_minima": [0.0105, 0.0348]},
    "corrected scan": {"instrument": "line.toml", "scan": "antenna.csv"},
    "corrected levels": {"instrument": "line.toml", "load_minima": [0.04]} | LEVELS,
    "on the spot": SCANS | {"correct": True, "rho_s": 0.01},
    "not correctable": {"instrument": "line.toml", "maximum": 2300, "minimum": 200},
}
# The same readings as the rows of a batch, and loads, which only `batch` takes.
BATCH = {
    "vswr": ("vswr\n2\n", LINE | {"limit": 0.34}),
    "levels": ("max,min,zmin_mm\n2.3,0.2,40\n", LINE | MINIMA | {"law": 2}),
    "width": ("width_mm\n2\n", LINE | {"wavelength": 0.0486}),
    "corrected levels": ("max,min,zmin_mm\n2.3,0.2,40\n", {"instrument": "line.toml"}),
    "loads": ("vswr\n2\n", LINE),
}

# Each argument, a value for it, and what that does on each path of MEASURE and then of BATCH:
# U, the answer changes; R, it is refused; N, a warning names it and the answer stays as it was.
# A sign = is right only where the option asks for what happens anyway, or is checked against it.
OPTIONS = {
    "instrument": ("matched.toml", "UUUUNUUNU UUUUU"),
    "rho_g": (0.3, "UUUUNNNUU UUUNU"),
    "frequency": (12e9, "UUUUUUUUU NUUUN"),
    "delta_tau": (0.004, "UUUURNNUU UUUNU"),
    "delta_c": (0.02, "UUUURNNNU UUUNU"),
    "rho_p": (0.05, "UUUURNNNU UUUNU"),
    "rho_s": (0.03, "UUUURUUUU UUUUU"),
    "slot_ends": ("lossless", "UUUUR===U UUU=N"),
    "slot_ends, passive": ("passive", "====RUUU= ===UN"),
    "correct": (True, "RRRRR===N NRR=N"),
    "correct, negated": (False, "=====RRRR ===R="),
    "vswr": (3, "URRRURRRR "),
    "swr_db": (6, "RRRRURRRR "),
    "maximum": (2, "RURRRRURR "),
    "minimum": (0.3, "RURRRRURU "),
    "width": (0.003, "RRURURRRR "),
    "flanks": ([0.01, 0.013], "RRRRURRRR "),
    "level_db": (6, "RRURRRRRR NNUNN"),
    "scan": ("match.csv", "RRRURURUR "),
    "law": (1.8, "NUNUNNNNU NUNNN"),
    "zero": (0.02, "RURURUUUU NUNUN"),
    "load_minima": ([0.012, 0.037], "UUURURURU "),
    "load_maxima": ([0.012], "NRNRRRRRN "),
    "short_minima": ([0.012, 0.0363], "UU=RUUURU NU=UN"),
    "short_scan": ("short-8mm.csv", "RRRRRUUUU "),
    "scale": ("toward-source", "RURRNRRUR NUNRN"),
    "unit": ("cm", "NNNNNNNNN NNNNN"),
    "wavelength": (0.044, "UUUUUUUUU NUUUN"),
    "guide": ("WR90", "NUUUUUUUN NUUUN"),
    "broad_wall": (0.02, "NUUUUUUUN NUUUN"),
    "velocity_factor": (0.9, "NUUUUUUUN NUUUN"),
    "z0": (75, "NUNNNUUUN NNNNN"),
    "meter_db": (0.2, "UUUUNUUUU UUUUU"),
    "law_tolerance": ("5%", "UUUUNNNNU UUUNU"),
    "position_tolerance": (0.0001, "NUUUUUUUN NUUUU"),
    "distance": (0.1, "RUUURNNNR RUUNR"),
    "adapter_loss": (0.3, "UUUUNUUUU UUUUU"),
    "limit": (0.3, "UUUURUUUU UUUUU"),
    "columns": ({"level": 3}, "NNNRNRNRN RRRRR"),
    "position_scale": (0.0009, "NNNUNUNUN "),
    "levels": ("db", "NUNUNUURU NUNUN"),
    "worksheet": ("2", "NNNNNNNNN NNNNN"),
    "range": ("3:70", "NNNUNUNUN RRRRR"),
    "encoding": ("cp037", "NNNRNRNRN RRRRR"),
    "rho_l": (0.1, " NNNNN"),
    "model": ("paper", " NNNN="),
    "quantity": ("return_loss_db", " RRRRR"),
}
# The same for the questions about a line.
QUESTIONS = {
    "error": LINE | {"rho_l": 0.2},
    "error --model exact": LINE | {"rho_l": 0.2},
    "uncertainty --trials 1000": LINE | {"rho_l": 0.2},
    "sweep --points 2": LINE,
    "plan --relative-error 0.2": LINE,
    "plan --max-error 0.004": LINE | {"rho_l": 0.2},
}
LINE_OPTIONS = {
    "instrument": ("swm16-2", "UUUUUU"),
    "rho_g": (0.1, "UUUUUU"),
    "rho_l": (0.5, "UUURNU"),
    "frequency": (9e9, "NNNNNN"),
    "delta_tau": (0.002, "UUUUUU"),
    "delta_c": (0.002, "UUUUUU"),
    "rho_p": (0.02, "UUUUUU"),
    "rho_s": (0.003, "UUUUUU"),
    "slot_ends": ("lossless", "NUUNNN"),
}
CALIBRATE = {"short": "short.csv", "scale": "toward-load"}
CALIBRATE_OPTIONS = {
    "short": ("short-8mm.csv", "U"),
    "offset_shorts": ([("short-8mm.csv", 0.008)], "U"),
    "matches": ([("match.csv", 0.005)], "U"),
    "scale": ("toward-source", "U"),
    "unit": ("cm", "N"),
    "zero": (0.01, "U"),
    "rho_s": (0.01, "U"),
    "rho_g": (0.15, "U"),
    "delta_tau": (0.004, "U"),
    "offset_tolerance": (0.0001, "N"),
    "position_tolerance": (0.0002, "U"),
    "adapter_loss": (0.3, "U"),
    # A short alone shows no slot end of either kind.
    "slot_ends": ("passive", "="),
    "law": (1.8, "U"),
    "law_tolerance": ("2%", "R"),
    "wavelength": (0.0487, "U"),
    "refit": (True, "R"),
    "guide": ("WR90", "U"),
    "broad_wall": (0.02, "U"),
    "velocity_factor": (0.9, "U"),
    "frequency": (9e9, "U"),
    "columns": ({"level": 3}, "R"),
    "position_scale": (0.0009, "U"),
    "levels": ("db", "R"),
    "worksheet": ("2", "N"),
    "range": ("3:70", "U"),
    "encoding": ("cp037", "R"),
}
# These choose the input or how the answer is shown, or are another form of an option above.
OUTPUTS = {
    "plot",
    "touchstone",
    "as_json",
    "form",
    "output",
    "file",
    "vswr_g",
    "vswr_l",
    "limit_vswr",
}
IN_METRES = {
    "load_minima", "load_maxima", "short_minima", "flanks", "width", "wavelength", "broad_wall",
    "position_tolerance", "distance", "position_scale", "offset_tolerance",
}  # fmt: skip
# What an answer repeats of its question, and the plain reading that stands beside a corrected one.
ECHOES = {"notes", "warnings", "readings", "instrument", "rho_g", "path", "uncorrected"}
_FITS, _BASES = {}, {}


@pytest.fixture(autouse=True)
def _each_line_is_fitted_once(monkeypatch):
    def remembered(standards, direction, stated, advance, fit=calibration_result.fit_line):
        scans = [
            (each.kind, each.offset, each.rho, np.array(each.scan).tobytes()) for each in standards
        ]
        if (key := (*scans, direction, stated)) not in _FITS:
            _FITS[key] = fit(standards, direction, stated, advance)
        return _FITS[key]

    monkeypatch.setattr(calibration_result, "fit_line", remembered)


def parameters(command):
    return {each.name: each for each in main.get_command(click.Context(main), command).params}


def flag(command, name):
    return max(parameters(command)[name].opts, key=len)


def as_words(command, arguments):
    words = []
    for name, value in arguments.items():
        if name not in parameters(command):
            continue
        if isinstance(value, bool):
            words.append(flag(command, name).replace("--", "--" if value else "--no-", 1))
        elif isinstance(value, dict):
            words += [flag(command, name), "{}={}".format(*next(iter(value.items())))]
        elif name in ("matches", "offset_shorts"):
            ((file, size),) = value
            words += [flag(command, name), file, f"{size}m" if "offset" in name else str(size)]
        elif name in IN_METRES:
            words += [flag(command, name), " ".join(f"{each}m" for each in np.ravel(value))]
        else:
            words += [flag(command, name), str(value)]
    return words


def ask(run, question, arguments, rows=None):
    """The answer without its echoes, or None for a refusal; and the warnings."""
    command, *more = shlex.split(question)
    result = run([command, *more, *as_words(command, arguments), "--json"], rows)
    if result.code == 2:
        assert result.err
        return None, ""
    answer = result.json
    warnings = re.findall("^Warning: .*", result.err, re.M)
    answer, warnings = (
        (answer[-1], warnings) if isinstance(answer, list) else (answer, answer["warnings"])
    )
    return {key: answer[key] for key in answer.keys() - ECHOES}, "\n".join(warnings)


def outcome(run, question, base, name, value, rows=None):
    """The letter for what the option does, and the answer."""
    if (key := (question, repr(base), rows)) not in _BASES:
        _BASES[key] = ask(run, question, base, rows)[0]
    answer, warnings = ask(run, question, base | {name: value}, rows)
    if answer is None:
        return "R", None
    option = flag(question.split()[0], name)
    naming = rf"{option}(?![\w-]).* not used|use it in place of {option}\."
    is_named = bool(re.search(naming, warnings)) or (value is True and "Not corrected" in warnings)
    letters = {(True, False): "U", (False, True): "N", (False, False): "=", (True, True): "!"}
    return letters[answer != _BASES[key], is_named], answer


def numbers(record, *keys):
    """JSON has null for what is infinite or unknown."""
    values = np.array([record.get(key) for key in keys], float)
    return np.where(np.isfinite(values), values, np.nan).tolist()


def ends(answer, key):
    return numbers(answer.get(key) or {}, "value", "low", "high")


def assert_python_agrees(arguments, answer):
    if answer is None:
        with pytest.raises(slotcalc.InputError):
            slotcalc.measure(**arguments)
        return
    result = slotcalc.measure(**arguments)
    for key in ("rho", "phase_deg", "resistance_ohm"):
        spans = {key: getattr(result, key) and asdict(getattr(result, key))}
        assert ends(spans, key) == pytest.approx(ends(answer, key), nan_ok=True), key
    assert (result.verdict, result.corrected) == (answer.get("verdict"), answer["corrected"])


def assert_row_agrees(row, answer):
    columns = ("rho_l", "rho_low", "rho_high", "phase_deg", "phase_low", "phase_high")
    expected = [*ends(answer, "rho"), *ends(answer, "phase_deg")]
    assert numbers(row, *columns) == pytest.approx(expected, nan_ok=True)
    assert (row.get("verdict"), row.get("corrected", False)) == (
        answer.get("verdict"),
        answer["corrected"],
    )


@pytest.mark.parametrize("name", OPTIONS)
def test_an_option_on_each_path_of_measure_and_batch(run, name):
    (value, expected), found, answers = OPTIONS[name], "", {}
    name = name.partition(",")[0]
    for path, base in MEASURE.items() if name in parameters("measure") and name != "model" else ():
        letter, answers[path] = outcome(run, "measure", base, name, value)
        found += letter
        if path in BATCH:
            assert_python_agrees(base | {name: value}, answers[path])
    found += " "
    for path, (rows, base) in BATCH.items() if name in parameters("batch") else ():
        letter, row = outcome(run, "batch", base, name, value, rows)
        found += letter
        if row and answers.get(path):
            assert_row_agrees(row, answers[path])
    assert found == expected


@pytest.mark.parametrize("name", LINE_OPTIONS)
def test_an_option_in_each_question_about_a_line(run, name):
    value, expected = LINE_OPTIONS[name]
    found = (outcome(run, question, base, name, value)[0] for question, base in QUESTIONS.items())
    assert "".join(found) == expected


@pytest.mark.parametrize("name", CALIBRATE_OPTIONS)
def test_an_option_of_calibrate(run, name):
    value, expected = CALIBRATE_OPTIONS[name]
    assert outcome(run, "calibrate new.toml --force", CALIBRATE, name, value)[0] == expected


def test_the_tables_have_every_option_and_python_has_the_same():
    tables = {
        "measure": OPTIONS,
        "batch": OPTIONS,
        "calibrate": {*CALIBRATE_OPTIONS, "name", "force"},
    }
    for command, table in tables.items():
        in_shell = parameters(command).keys() - OUTPUTS
        in_python = inspect.signature(getattr(slotcalc, command)).parameters.keys() - {"source"}
        assert in_shell <= set(table), command
        assert in_shell - {"model"} == {n for n in in_python if not n.startswith("on_")} - {"model"}
    assert parameters("error").keys() - OUTPUTS == {*LINE_OPTIONS, "model"}


@pytest.mark.parametrize(
    "arguments",
    [{"levels": "db"}, {"position_scale": 0.5}, {"zero": 0.1}, {"levels": "db", "zero": -20}],
)
def test_arrays_are_read_as_a_file_is(arguments):
    positions, levels = np.loadtxt("antenna.csv", delimiter=",", skiprows=2).T
    positions, levels = positions / 1000, 10 * np.log10(levels) if "levels" in arguments else levels
    save("scan.csv", "position_m,level\n" + "".join(map("{},{}\n".format, positions, levels)))
    from_file, from_arrays = (
        slotcalc.measure(scan=scan, law=2, **arguments)
        for scan in ("scan.csv", (positions, levels))
    )
    assert (from_arrays.rho, from_arrays.guide_wavelength_m) == (
        from_file.rho,
        from_file.guide_wavelength_m,
    )
    assert from_arrays.warnings == ()


def test_python_is_told_that_the_unit_serves_only_files():
    result = slotcalc.measure(width=0.15, wavelength=4.86, unit="cm")
    assert result.warnings == ("`unit` was not used in this measurement.",)
