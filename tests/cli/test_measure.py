import math
import re

import pytest
from lines import BANDED, save

import slotcalc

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
    assert result.words.startswith("Guide wavelength 48.900 mm, from ")
    assert "Frequency 8.9767 GHz, from " in result.words
    assert "left out of the limits: --position-tolerance." in result.words


def test_the_limits_of_the_frequency_contain_the_wavemeters(run):
    """The wavemeter of this bench at TU Dortmund showed 9.006 GHz."""
    words = "measure --load-minima 48.1,72.5,97.0 --guide WR-90 --position-tolerance 0.2 --json"
    document = run(words).json
    assert document["frequency_range_hz"]["low"] < 9.006e9 < document["frequency_range_hz"]["high"]
    assert document["guide_wavelength_range_m"] == pytest.approx(
        {"value": 0.0489, "low": 0.0485, "high": 0.0493}
    )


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
    assert "left out of the limits: --law-tolerance, --position-tolerance." in notes[0]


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
        ("--max 2mV --min 1uA --law 2", "--min: it is in 'ua'"),
        ("--max 2mV --min 1 --law 2", "no unit"),
        ("--max -20dBm --min -26dBm --law 1", "--law 2"),
        ("--vswr 2 --guide WR91", "unknown guide"),
        ("--load-minima '1/2in 3/4in'", "fraction of an inch"),
        ("--vswr 0.8", "give 1.25"),
        ("--scan none.csv --law 2", "--scan: none.csv: there is no such file"),
        ("--vswr 2 --limit 0.5", "give --instrument"),
    ],
)
def test_bad_input(run, options, cause):
    assert cause in run(f"measure {options}").refusal


@pytest.mark.parametrize(
    ("levels", "vswr"),
    [
        ("--max 0.9mV --min 100uV --law 2", 3),
        ("--max -20dBm --min -26.0206dBm", 2),
        ("--max 50µA --min 6µA --zero -5 --law 1", 5),
        # Kulkarni's example 6.12.
        ("--flanks '10 12.5' --wavelength 70", 8.987),
    ],
)
def test_readings_as_they_are_noted(run, levels, vswr):
    assert run(f"measure {levels} --json").json["vswr"]["value"] == pytest.approx(vswr, abs=1e-3)


@pytest.mark.parametrize(
    "places",
    ["--load-minima '0.7/0.74 2.6/2.84'", "--load-maxima 1.72,3.72", "--load-maxima 1.72"],
)
def test_pozars_load_from_pairs_and_from_maxima(run, places):
    document = run(f"{POZAR.split(' --load-minima')[0]} {places} --json").json
    z, y = (complex(document[f"{n}_real"]["value"], document[f"{n}_imag"]["value"]) for n in "zy")
    assert (50 * z, z * y) == pytest.approx((47.296 + 19.668j, 1), abs=1e-3)
    assert document["mismatch_loss_db"]["value"] == pytest.approx(-10 * math.log10(0.96))


@pytest.mark.parametrize("guide", ["WR90", "wg 16", "R100"])
def test_a_frequency_and_a_guide_give_the_wavelength(run, guide):
    document = run(["measure", "--guide", guide, "--frequency", "8.977GHz", "--json"]).json
    assert document["guide_wavelength_m"] == pytest.approx(0.0489, abs=1e-5)


def test_in_a_guide_ohms_are_shown_only_if_they_are_asked_for(run):
    assert "Ω" not in run(POZAR + " --guide WR90").out
    assert "Impedance z = 0.9459 + j0.3934" in run(POZAR + " --guide WR90").out
    assert "Resistance, Ω" in run(POZAR + " --guide WR90 --z0 500").out


def test_the_json_can_be_audited(run):
    document = run(POZAR + " -i swm16-1 --meter-db 0.1 --limit 0.3 --json").json
    assert document["readings"]["load_minima"] == pytest.approx([0.0072, 0.0272, 0.0472])
    assert (document["readings"]["meter_db"], document["version"]) == (0.1, slotcalc.__version__)
    assert "guarded acceptance" in document["decision_rule"]


def test_a_reading_with_no_limits_shows_no_range(run):
    assert "Lowest" not in run(POZAR).out
    assert re.search(r"^VSWR +1.500 *$", run(POZAR).out, re.MULTILINE)
    assert "VSWR low" not in run("batch --law 2 --format table", "max,min\n4,1\n").out
    # The positions give the phase limits, and the size still has none.
    screen = run(POZAR + " --position-tolerance 0.01").out
    assert re.search(r"^VSWR +1.500 *\n(.*\n)+Phase, ° +86.4 +8", screen, re.MULTILINE)


NEARLY_OPEN = "--scale from-load --wavelength 100 -i swm16-1 --rho-s 0.02"


def test_an_impedance_whose_limits_are_infinite_is_undetermined(run):
    screen = run(f"measure --vswr 50 --load-minima 24.6 {NEARLY_OPEN}").words
    assert "Impedance undetermined" in screen
    assert "Reactance, Ω undetermined -∞ ∞" in screen
    (row,) = run(f"batch {NEARLY_OPEN}", "vswr,zmin\n50,24.6\n").rows
    assert (row["z_real"], row["z_imag"], bool(row["phase_deg"])) == ("", "", True)


def test_the_help_groups_the_options(run):
    headings = [line for line in run("measure --help").out.splitlines() if line.endswith(":")]
    assert {"The phase:", "The line:", "Tolerances:"} <= set(headings)
