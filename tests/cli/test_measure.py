import math

import pytest
from lines import BANDED, save

POZAR = "measure --vswr 1.5 --unit cm --scale toward-load --short-minima 0.2,2.2,4.2"
POZAR += " --load-minima '0,72; 2,72; 4,72'"


def test_pozar_example_2_4_on_the_screen(run):
    words = run(POZAR).words
    assert words.startswith("VSWR 1.500 Impedance 47.30 + j19.67 Ω")
    assert "Guide wavelength 4 cm" in words
    assert "The line's own error is not included" in words


def test_the_json_document(run):
    document = run(POZAR + " -i swm16-1 --z0 100 --limit-vswr 1.6 --json").json
    for key in ("rho", "vswr", "return_loss_db", "phase_deg", "resistance_ohm", "reactance_ohm"):
        assert document[key]["low"] < document[key]["value"] < document[key]["high"]
    assert document["resistance_ohm"]["value"] == pytest.approx(2 * 47.296, abs=2e-3)
    assert document["guide_wavelength_m"] == pytest.approx(0.04)
    assert (document["model"], document["verdict"]) == ("exact", "pass")
    assert 1.5 < document["highest_passing_vswr"] < 1.6


@pytest.mark.parametrize(
    ("limit", "code", "word"),
    [("--limit 10dB", 0, "PASS"), ("--limit-vswr 1.4", 3, "FAIL"), ("--limit 0.2", 4, "UNDECIDED")],
)
def test_the_verdict_is_the_exit_code(run, limit, code, word):
    result = run(f"measure -i swm16-1 --vswr 1.5 {limit}")
    assert (result.code, result.out.split(":")[0]) == (code, word)


def test_minima_alone_give_wavelength_and_frequency(run):
    result = run("measure --load-minima 48.1,72.5,97.0 --broad-wall 0.9in")
    assert result.words == "Guide wavelength 48.9 mm Frequency 8.977 GHz"


@pytest.mark.parametrize(("wavelength", "rho_s"), [("40", 0.01), ("30", 0.02)])
def test_the_frequency_that_was_found_picks_the_band(run, wavelength, rho_s):
    save("b.toml", BANDED)
    words = f"measure -i b.toml --vswr 2 --wavelength {wavelength} --velocity-factor 1 --json"
    assert run(words).json["instrument"]["rho_s"] == rho_s


def test_an_undetermined_phase(run):
    words = POZAR.replace("1.5", "1.001") + " -i swm16-1"
    assert "Phase undetermined" in run(words).words
    assert run(words + " --json").json["phase_deg"] is None


def test_a_note_names_the_tolerances_left_out(run):
    notes = run(POZAR + " -i swm16-1 --meter-db 0.1 --distance 10 --json").json["notes"]
    assert "Left out of the limits: --law-tolerance, --position-tolerance." in notes


def test_two_scan_files(run):
    for name, rho, least in (("load", 0.2, 7.2), ("short", 1, 2)):
        power = [1 + rho**2 - 2 * rho * math.cos(math.pi * (x - least) / 10) for x in range(50)]
        save(name, "".join(f"{x}\t{-level}\n" for x, level in enumerate(power)))
    words = run("measure --scan load --short-scan short --law 2 --scale toward-load").words
    assert "Load's minima 7.2, 27.2, 47.2 mm" in words
    assert "Impedance 47.30 + j19.67 Ω" in words


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--load-minima 11,19", "--load-minima: '11,19' is ambiguous"),
        ("--vswr 3.5dB", "--vswr: cannot read"),
        ("--vswr 0.8", "give 1.25"),
        ("--scan none.csv --law 2", "--scan: none.csv: there is no such file"),
        ("--vswr 2 --limit 0.5", "give --instrument"),
    ],
)
def test_bad_input(run, options, cause):
    assert cause in run(f"measure {options}").refusal
