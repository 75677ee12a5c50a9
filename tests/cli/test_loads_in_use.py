"""How `match` and `permittivity` take a load, its line and their options."""

import codecs
import json
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from lines import save

import slotcalc

RELEASED = Path(__file__).parents[1] / "released"
MINIMA = "--vswr 2.25 --short-minima 0 --load-minima 4.6 --scale toward-source --wavelength 43.9"
IRIS = f"measure -i swm16-1 {MINIMA} --guide WR90 --json"
SAMPLE = "permittivity --guide WR90 --frequency 10GHz --plane short --sample 0.99947@35.177 10"


def reflection(result):
    return complex(*result.json["load"]["reflection"])


def first(result, key="distance_m"):
    return result.json["designs"][0]["elements"][0][key]


@pytest.mark.parametrize(
    "load",
    [
        "z=1.2-1.6j", "'Z = 1,2 - j1,6'", "60-80jΩ", "'60 − j80 ohms'", "90-120johm --z0 75",
        "y=0.3+0.4i", "0.59300@-46.85", "'0.593 ∠ -46.85°'", "rho=0.40541-0.43243j",
        "3.911:1@-46.85", "z=100@-53.13Ω",
    ],
)  # fmt: skip
def test_every_form_of_pozars_load(run, load):
    expected = (60 - 80j - 50) / (60 - 80j + 50)
    assert reflection(run(f"match {load} --json")) == pytest.approx(expected, abs=5e-4)


def test_a_negative_reflection_is_no_option(run):
    assert reflection(run("match -0.3+0.1i --json")) == -0.3 + 0.1j


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("match 0.6", "has no phase"),
        ("match rho=0.6", "has no phase"),
        ("match 0.3-0.4j", "could be a reflection or an impedance"),
        ("match 1.2@30", "over 1"),
        ("match rho=0.9+0.9j", "over 1"),
        ("match z=-1+1j", "negative"),
        ("match 1,200ohm", "could mean"),
        ("match z=nan", "cannot read"),
        ("match 50ohm", "matched already"),
        ("match z=2j", "reflects all the power"),
        ("match lost.json", "no such file"),
        ("match .", "folder"),
        ("match z=2 --nearest 5", "needs the guide wavelength"),
        ("match z=2 --nearest -5", "a length from 0"),
        ("match z=2 --wavelength 40 --build-tolerance 5", "no match works"),
        ("match z=2 --at '0 0.5λ'", "act as one"),
        ("match z=2 --at '0 1/8λ'", "with decimals"),
        ("match z=2 --at 0.1λ", "two distances"),
        ("match z=2 --at '0 0.125λ' --nearest 0.1λ", "nearer to the load"),
        ("match z=2 --at '0 0.125λ' --with quarter-wave", "that the load allows"),
        ("match z=2 --guide WR90 --frequency 5GHz", "cut-off"),
        ("match z=2 --guide WR90 --frequency 10GHz --wavelength 30", "39.71 mm"),
        ("match z=2 --wavelength 40 --wavelength-tolerance 0.1", "from 0 to 5 %"),
        ("match z=2 --wavelength 40 --wavelength-tolerance -1%", "from 0 to 5 %"),
        ("match z=2 --wavelength 40 --wavelength-tolerance 1mm", "cannot read"),
        (f"{SAMPLE} --wall-tolerance 1", "over 2 % of the broad wall"),
        (SAMPLE.replace("10GHz", "6.7GHz --wall-tolerance 0.1"), "so near the cut-off"),
        (SAMPLE.replace("10GHz", "6.57GHz --wall-tolerance 0.1"), "so near the cut-off"),
        ("permittivity --plane face", "give --sample"),
        ("permittivity --sample z=2 10", "give --plane short if"),
        ("permittivity --sample z=2 10 --plane face", "needs the guide wavelength"),
        ("permittivity --sample z=2 10 --plane face --wavelength 40", "the kind of line"),
        ("permittivity --sample - 10 --sample - 15", "only one --sample"),
        (f"{SAMPLE} --sample z=2 10m", "sample 2: the sample is 252 wavelengths"),
        (f"{SAMPLE} --sample z=2 700 --near 1000", "over 600 roots"),
        (f"{SAMPLE} --near 0.5", "from 1 to"),
        (f"{SAMPLE} --gap 5", "over a quarter"),
        (f"{SAMPLE} --length-tolerance 5", "over a quarter"),
        (SAMPLE.replace("--guide WR90", "--velocity-factor 1 --gap 0.1"), "standard guide"),
    ],
)
def test_bad_input_names_its_cause(run, words, cause):
    assert cause in run(words).refusal


def test_a_measurement_brings_its_limits_its_guide_and_its_warnings(run):
    measured = run(IRIS)
    found = run("match - --json", measured.out).json
    assert found["load"]["rho"] == measured.json["rho"]
    assert found["load"]["frequency_hz"] == pytest.approx(measured.json["frequency_hz"])
    assert found["designs"][0]["kind"] == "screw"
    assert (
        found["warnings"] == [f"From measure: {each}" for each in measured.json["warnings"]] != []
    )


def test_limits_that_leave_out_the_line_or_the_load_get_a_warning(run):
    piped = run("match - --json", run(f"measure {MINIMA} --json").out).json
    assert "The line's own error is not included" in piped["warnings"][0]
    assert "taken as exact" in run("match z=2 --json").json["warnings"][0]
    assert run("match z=2 --load-tolerance 0.01 --json").json["warnings"] == []


@pytest.mark.parametrize(
    "resave",
    [
        lambda text: codecs.BOM_UTF16_LE + text.replace("\n", "\r\n").encode("utf-16-le"),
        lambda text: codecs.BOM_UTF8 + b"\n" + text.encode(),
        lambda text: json.dumps(json.loads(text), ensure_ascii=False).encode(),
    ],
)
def test_a_file_gives_the_same_however_it_was_saved(run, resave):
    text = run(IRIS).out
    save("load.json", resave(text))
    assert run("match load.json --json").json == run("match - --json", text).json


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda text: "", "it is empty"),
        (lambda text: text[:400], "cut short"),
        (lambda text: text * 2, "more than one"),
        (lambda text: "VSWR 2.25\n", "with --json"),
        (lambda text: '{"rho": 0.3}', "not the whole JSON"),
        (lambda text: json.dumps(json.loads(text) | {"rho": 0.3}), "'rho' has an impossible"),
        (lambda text: text.replace('"high": 0.3', '"high": 0.1'), "'rho' has an impossible"),
        (lambda text: json.dumps(json.loads(text) | {"notes": 3}), "'notes' has an impossible"),
        (lambda text: json.dumps(json.loads(text) | {"load_minima_m": 3}), "'load_minima_m' has"),
        (lambda text: text + " " * 10**6, "at most 1 MB"),
    ],
)
def test_a_damaged_measurement_is_refused(run, change, cause):
    assert cause in run("match -", change(run(IRIS).out)).refusal


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("measure --vswr 2", "as --load-minima and --short-minima, with --scale"),
        (f"measure -i swm16-1 {MINIMA} --vswr 1.001", "too faint"),
        ("error -i swm16-1", "not the whole JSON"),
    ],
)
def test_a_load_with_no_phase_is_told_what_to_measure(run, words, cause):
    assert cause in run("match -", run(f"{words} --json").out).refusal


@pytest.mark.usefixtures("calibrated")
def test_a_load_whose_limits_allow_any_phase_is_told_why(run):
    measured = run("measure -i matched.toml --scan antenna.csv --scan short-8mm.csv --json")
    assert re.search("too wide.*From measure: The repeats", run("match -", measured.out).refusal)


@pytest.mark.parametrize(("name", "place"), [("plain", 0.00871), ("corrected", 0.00725)])
def test_a_load_from_release_0_2_0_is_read_with_a_warning(run, name, place):
    shutil.copy(RELEASED / f"{name}-load-0.2.0.json", "load.json")
    result = run("match load.json --json")
    assert (result.json["designs"][0]["kind"], first(result)) == (
        "screw",
        pytest.approx(place, 0.02),
    )
    assert "An earlier release" in result.json["warnings"][0]
    assert len(result.json["warnings"]) == 1 + len(
        json.loads(Path("load.json").read_text())["notes"]
    )


@pytest.mark.usefixtures("calibrated")
def test_a_scan_gives_what_its_measurement_gives(run):
    piped = run("match - --json", run("measure -i matched.toml --scan antenna.csv --json").out)
    assert run("match antenna.csv -i matched.toml --json").json == piped.json
    assert run("match - -i matched.toml --json", Path("antenna.csv").read_text()).json == piped.json
    load = slotcalc.measure("matched.toml", scan="antenna.csv")
    assert slotcalc.match(load).designs[0].worst_vswr == piped.json["designs"][0]["worst_vswr"]
    assert piped.json["load"]["coverage"] == 0.997


@pytest.mark.usefixtures("calibrated")
def test_a_scan_that_is_not_corrected_is_refused(run):
    assert "needs a calibrated --instrument" in run("match antenna.csv -i swm16-1").refusal
    assert "Not corrected" in run("match antenna.csv -i matched.toml --wavelength 40").refusal


def test_a_stated_wavelength_wins_and_the_limits_cover_the_measured_one(run):
    found = run("match - --wavelength 44.5 --json", run(IRIS).out).json
    assert found["load"]["guide_wavelength_range_m"] == pytest.approx(
        {"value": 0.0445, "low": 0.0439, "high": 0.0445}
    )
    assert "The wavelength is uncertain" in found["warnings"][-1]


def test_a_load_may_move_to_another_cable_but_not_to_another_guide(run):
    in_air = run(f"measure {MINIMA} --velocity-factor 1 --json").out
    in_cable = run("match - --velocity-factor 0.66 --json", in_air)
    assert first(in_cable) == pytest.approx(0.66 * first(run("match - --json", in_air)))
    assert "measured in a line with" in run("match - --guide WR90", in_air).refusal
    assert "not in a guide with" in run("match - --guide WR112", run(IRIS).out).refusal


def test_a_cable_needs_the_frequency_if_the_measurement_names_no_line(run):
    unnamed = run(f"measure {MINIMA} --json").out
    guessed = run("match - --velocity-factor 0.66 --json", unnamed)
    assert "the slotted line was taken" in guessed.json["warnings"][-1]
    known = run("match - --velocity-factor 0.66 --frequency 6.829GHz --json", unnamed)
    assert first(known) == pytest.approx(0.66 * first(guessed), rel=1e-4)
    assert (
        "the measurement gives"
        in run("match - --velocity-factor 0.66 --frequency 1GHz", unnamed).refusal
    )


@pytest.mark.usefixtures("calibrated")
def test_a_scan_is_of_the_guide_that_was_calibrated(run):
    run("calibrate wr90.toml --short short.csv --scale toward-load --guide WR90")
    assert (
        "broad wall of 22.86 mm, not" in run("match antenna.csv -i wr90.toml --guide WR112").refusal
    )


def test_ohms_are_those_of_the_line_that_was_measured(run):
    measured, words = run(f"measure {MINIMA} --z0 75 --json").out, "match - --with quarter-wave"
    assert run(f"{words} --json", measured).json["z0_ohm"] == 75
    assert "measured on 75 Ω" in run("match - --z0 50", measured).refusal


@pytest.mark.parametrize(
    "arguments",
    [
        {"load": 10**400}, {"load": "z=1e308+1e308j"}, {"load": None}, {"unit": ["mm"]},
        {"at": np.array(3.0)}, {"at": [None, "0.1λ"]}, {"kind": np.ones(2)},
        {"load_tolerance": np.ones(2)}, {"wavelength": 0.04, "wavelength_tolerance": "1%"},
    ],
)  # fmt: skip
def test_python_gets_an_input_error_for_an_odd_argument(arguments):
    with pytest.raises(slotcalc.InputError):
        slotcalc.match(**{"load": 0.5j, **arguments})


@pytest.mark.parametrize("load", ["z=60-80j", "y=0.02+0.01j"])
def test_a_number_that_is_likely_not_normalised_gets_a_warning(run, load):
    assert "taken as normalised" in run(f"match {load} --json").json["warnings"][0]


@pytest.mark.usefixtures("calibrated")
@pytest.mark.parametrize(("guide", "count"), [("WR112", 0), ("WR187", 1)])
def test_a_guide_that_can_carry_a_second_mode_gets_one_warning(run, guide, count):
    """TE20 travels under a guide wavelength of 32.9 mm in WR112, and of 54.9 mm in WR187."""
    measured = run(f"measure {MINIMA} --guide {guide} --json")
    for result in (
        measured,
        run("match - --json", measured.out),
        run(f"match z=2 --wavelength 43.9 --guide {guide} --json"),
        run(f"calibrate new.toml --short short.csv --scale toward-load --guide {guide} --json"),
    ):
        assert sum("second mode" in each for each in result.json["warnings"]) == count


def test_a_guide_that_rests_on_a_stated_frequency_is_shown(run):
    words = f"{SAMPLE} --near 2 --json".replace("--guide WR90", "--wavelength 39.707")
    found = run(words).json
    assert found["permittivity"]["value"] == pytest.approx(2.05, abs=1e-3)
    assert "a broad wall of 22.86 mm" in found["warnings"][1]


@pytest.mark.parametrize(
    ("words", "option"),
    [
        ("match z=2 -i swm16-1", "--instrument"),
        ("match z=2 --z0 75", "--z0"),
        ("match z=2 --frequency 1GHz", "--frequency"),
        ("match z=2 --guide WR90 --with open-stub", "--guide"),
        ("match z=2 --unit cm", "--unit"),
        ("match - --load-tolerance 0.1", "--load-tolerance"),
        (f"{SAMPLE} --z0 75", "--z0"),
        ("match z=2 --wavelength-tolerance 1%", "--wavelength-tolerance"),
        (
            SAMPLE.replace("--guide WR90", "--velocity-factor 1 --wall-tolerance 0.1"),
            "--wall-tolerance",
        ),
    ],
)
def test_an_option_with_no_part_is_named(run, words, option):
    warnings = run(f"{words} --json", run(IRIS).out).json["warnings"]
    assert warnings[-1].startswith(f"{option} was not used")


def test_lengths_are_shown_in_the_users_unit_and_in_wavelengths(run):
    words = run("match 60-80johm --wavelength 10 --unit cm --load-tolerance 0").words
    assert "Distance, cm 1.104 2.594 Distance, λ 0.1104 0.2594 Length, cm 0.950 4.050" in words
    assert "Warning" not in words


def test_a_sample_exits_with_4_until_a_root_is_chosen(run):
    undecided, chosen = run(f"{SAMPLE} --json"), run(f"{SAMPLE} --near 2 --json")
    assert (undecided.code, undecided.json["permittivity"], chosen.code) == (4, None, 0)
    assert "--near" in undecided.json["advice"]
    assert chosen.json["candidates"][0] == {
        key: chosen.json[key] for key in ("permittivity", "loss_tangent")
    }
    assert "tan δ at most 0.0002" in run(f"{SAMPLE} --near 2").out


@pytest.mark.parametrize("words", ["match z=2", f"{SAMPLE} --near 2"])
def test_a_console_without_greek_letters_gets_them_spelt_out(run, words):
    assert "\\u" not in run(words, charset="ascii").out


def test_a_plot_never_replaces_the_load(run):
    path = save("load.svg", text := run(IRIS).out)
    assert "would be lost" in run("match load.svg --plot load.svg").refusal
    assert "would be lost" in run("match - --plot load.svg", text).refusal
    assert path.read_text() == text


@pytest.mark.parametrize(("tolerance", "shown"), [("0.0001", "0.9946"), ("0.05", "0.995")])
def test_a_load_near_a_short_has_only_the_digits_that_its_limits_support(run, tolerance, shown):
    result = run(f"match 0.99461@30 --load-tolerance {tolerance} --with screw")
    assert f"Load {shown} at 30.0°" in result.out
