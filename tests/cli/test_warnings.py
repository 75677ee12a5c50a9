"""What could change the answer stands apart from advice, wherever the answer goes."""

import math
import pickle
from pathlib import Path

import pytest
from lines import save
from matplotlib.figure import Figure
from skrf.io import Touchstone

import slotcalc

LINE = "-i swm16-1 --rho-g 0.05"
IN_A_GUIDE = "--guide WR90 --scale from-load"
TUNED = "f (GHz),vswr,zmin (mm)\n9.0,2.2,8\n9.2,1.03,12\n9.4,2.2,15\n"
QUESTIONS = [
    "error",
    "uncertainty --trials 1000",
    "plan --relative-error 20% --model exact",
    "measure --vswr 1.5",
]


@pytest.mark.parametrize(
    "words",
    [
        *(f"{each} {LINE}" for each in QUESTIONS),
        f"measure {LINE} --vswr 1.5 --limit-vswr 1.6 --frequency 9GHz",
        f"measure {LINE} --max -20dBm --min -26dBm --law 2 --meter-db 0.1",
        "measure --width 0.15 --wavelength 4.88 --unit cm",
        "measure --scan antenna.csv --law 2",
        "measure -i matched.toml --scan antenna.csv --limit 0.8",
        "measure -i line.toml --max 2.3 --min 0.2 --load-minima 40",
    ],
)
def test_a_clean_run_has_no_warning(run, calibrated, words):
    assert run(f"{words} --json").json["warnings"] == []
    assert "Warning" not in run(words).out


def test_nor_has_a_notebook_whose_rows_each_use_some_of_the_options(run):
    rows = "max,min,width,zmin\n48,2,,\n,,1.5,8\n"
    result = run(f"batch {LINE} --law 2 --zero 0.1 --wavelength 48 --scale from-load", rows)
    assert (result.code, "Warning" in result.err) == (0, False)
    assert result.err.count("--meter-db") == 1


def test_an_instrument_from_the_environment_may_go_unused(run):
    words = "measure --load-minima 10,30,50 --json"
    assert run(words, SLOTCALC_INSTRUMENT="swm16-1").json["warnings"] == []


@pytest.mark.parametrize("words", [*QUESTIONS, "sweep --model exact --points 2 --format table"])
def test_a_warning_stands_directly_under_the_headline_and_only_there(run, words):
    screen = run(f"{words} -i swm16-1").out
    assert screen.splitlines()[1].startswith("Warning: The source is assumed matched")
    assert screen.count("assumed matched") == 1


def test_a_guess_about_the_levels_is_a_warning_and_advice_is_a_note(run):
    rows = "".join(f"{x},{2 + math.cos(x / 3):.4f}\n" for x in range(50))
    words = f"measure --law 2 --scan {save('scan.csv', 'position,level (div/3)' + chr(10) + rows)}"
    document = run(f"{words} --json").json
    (warning,) = document["warnings"]
    assert "taken as linear" in warning
    assert warning in document["notes"]
    assert len(document["notes"]) > 1
    assert run(words).out.splitlines()[1].startswith("Warning: scan.csv: The levels")


def test_python_has_the_warnings_too_and_they_survive_a_copy():
    result = slotcalc.measure("swm16-1", vswr=2, rho_g=0.05, z0=75)
    assert result.warnings == ("`z0` was not used in this measurement.",)
    assert pickle.loads(pickle.dumps(result)).warnings == result.warnings
    rows = slotcalc.batch([{"vswr": 2}], "swm16-1", rho_g=0.05, model="exact", zero=1, law=2)
    list(rows)
    assert rows.warnings == ("`law`, `zero` were not used for any row.",)


@pytest.mark.parametrize(
    ("words", "named"),
    [
        (f"measure {LINE} --vswr 9 --vswr 1.1", "--vswr was given more than once"),
        (f"error {LINE} --rho-g 0", "--rho-g was given more than once"),
        ("measure --vswr 2 --vswr-g 1.5", "--vswr-g was not used"),
        (f"measure {LINE} --vswr 2 --model paper", "--model paper was not used"),
        (f"uncertainty {LINE} --trials 100 --model paper", "--model paper was not used"),
    ],
)
def test_what_only_the_shell_can_pass_over_is_named(run, words, named):
    (warning,) = run(f"{words} --json").json["warnings"]
    assert warning.startswith(named)


@pytest.mark.parametrize(
    ("content", "shown"),
    [
        ("name,vswr\na,`law`\n", "cannot read '`law`'"),
        ("`max`,`min`\nx,1\n", "'`max`': cannot read"),
        ("vswr,n\n2,1,`law`\n", "ending in '`law`'"),
        ("# GHz S MA R 50\n1 0.2 0\n2 `law` 0\n", "'2 `law` 0'"),
    ],
)
def test_a_cell_is_shown_as_it_was_typed(run, content, shown):
    result = run(f"batch {LINE} --law 2", content)
    assert (shown in result.err, shown in result.rows[-1]["problem"]) == (True, True)


def comments(name):
    return " ".join(line for line in Path(name).read_text("ascii").splitlines() if line[0] == "!")


def test_a_touchstone_file_says_what_its_numbers_lack(run):
    words = f"measure --vswr 3 --load-minima 8 --frequency 9.4GHz {IN_A_GUIDE} --touchstone"
    assert ".s1p" in run(f"{words} w.s2p").refusal
    run(f"{words} w.s1p --law 2")
    for said in ("Warning: --law was not used", "line's own error is left out", "normalised"):
        assert said in comments("w.s1p")
    assert " to " not in Path("w.s1p").read_text().splitlines()[-1]
    run(f"{words} w.s1p {LINE} --z0 500")
    assert not any(said in comments("w.s1p") for said in ("Warning", "left out", "normalised"))
    assert "R 500" in Path("w.s1p").read_text()


def test_a_load_near_a_match_is_in_the_touchstone_file_and_on_the_chart(run, monkeypatch):
    saved = []
    monkeypatch.setattr(Figure, "savefig", lambda figure, *_, **__: saved.append(figure))
    words = f"batch {IN_A_GUIDE} -i swm16-2 --rho-s 0.02 --touchstone t.s1p --plot t.png"
    assert run(words, TUNED).rows[1]["phase_deg"] == ""
    hertz, s = Touchstone("t.s1p").get_sparameter_arrays()
    # At 9.2 GHz the guide wavelength is 46.457 mm, so 12 mm turn the minimum's 180° by 185.98°.
    best = 0.03 / 2.03 * complex(math.cos(0.1044), math.sin(0.1044))
    assert (hertz[1], s[1, 0, 0]) == (9.2e9, pytest.approx(best, abs=1e-5))
    assert "phase undetermined" in Path("t.s1p").read_text()
    assert "Warning: The source is assumed matched" in comments("t.s1p")
    marks = [complex(*each.get_xydata()[0]) for each in saved[0].axes[1].lines]
    assert min(abs(mark - best) for mark in marks) < 1e-5


@pytest.mark.usefixtures("calibrated")
@pytest.mark.parametrize(
    ("readings", "is_warned"),
    [
        ("--scan antenna.csv --law 2", True),
        ("--max 2.3 --min 0.2 --law 2", True),
        ("--scan antenna.csv --law 2 --zero 0.011", False),
        ("--vswr 4", True),
        ("--swr-db 12", True),
        ("--load-minima 10,34.3", False),
    ],
)
def test_a_plain_reading_says_that_it_leaves_out_the_calibrated_zero(run, readings, is_warned):
    warnings = run(f"measure -i matched.toml --no-correct --json {readings}").json["warnings"]
    assert any("the detector has an offset" in each for each in warnings) == is_warned


@pytest.mark.usefixtures("calibrated")
def test_rows_of_ratios_say_that_they_leave_out_the_calibrated_zero(run):
    said = run("batch - -i matched.toml --limit 0.9", "vswr\n4\n5\n").err
    assert " ".join(said.split()).count("the detector has an offset") == 1
