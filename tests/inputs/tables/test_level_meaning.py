"""What a scan's levels are taken to mean. The pattern is that of `untidy.power`."""

import math
import re
from pathlib import Path

import circuit
import numpy as np
import pytest
from lines import IDEAL, save
from untidy import FIRST_MINIMUM, POSITIONS, power

import slotcalc
from slotcalc.core.readings.observations import Scan
from slotcalc.core.readings.scan_shape import shape_of

METRES = np.array(POSITIONS) / 1000


def decibels(level):
    return 10 * math.log10(level)


def scan(heading, record, vswr=3, above="", name="scan.csv"):
    rho = (vswr - 1) / (vswr + 1)
    rows = "".join(f"{x};{record(power(x, rho)):.4f}\n" for x in POSITIONS)
    return save(name, f"{above}position;{heading}\n{rows}")


def measured(file, limit_vswr=50, **more):
    limit = (limit_vswr - 1) / (limit_vswr + 1)
    return slotcalc.measure(IDEAL, scan=file, rho_g=0, limit=limit, **{"law": 2} | more)


def check(result, vswr=3):
    assert result.vswr.value == pytest.approx(vswr, rel=2e-3)
    assert result.load_minima_m[0] == pytest.approx(FIRST_MINIMUM, abs=1e-5)


@pytest.mark.parametrize("rho", [0.1, 0.5, 0.8])
@pytest.mark.parametrize("sign", [1, -1])
def test_the_sharpness_of_a_pattern_in_decibels_is_its_reflection(rho, sign):
    levels = np.array([sign * decibels(power(x, rho)) for x in POSITIONS])
    found = shape_of(Scan(METRES, 7 * levels + 100)).sharpness
    assert found.value == pytest.approx(sign * rho, abs=0.01)


@pytest.mark.parametrize(
    "heading", ["dB rel. level", "Уровень в дБ отн. макс.", "PdBm", "电平dB", "level (dB re 1 mW)"]
)
def test_a_heading_that_says_db_anywhere_means_db_and_needs_no_law(heading):
    result = measured(scan(heading, lambda p: decibels(p) - 30, vswr=1.05), law=None)
    check(result, 1.05)
    assert (result.verdict, result.warnings) == ("pass", ())


@pytest.mark.parametrize("above", ["# level in dBm\n", "All readings in dB\n", ";Power (dBm)\n"])
def test_a_unit_in_a_comment_or_a_title_is_used_and_named(above):
    result = measured(scan("level", lambda p: decibels(p) - 30, vswr=1.1, above=above))
    check(result, 1.1)
    assert any("read as in dB, because of" in note for note in result.notes)


@pytest.mark.parametrize(
    ("heading", "above"),
    [
        ("U with 20 dB pad", ""),
        ("level", "# source at 10 dBm\n"),
        ("level", "Gain (dB);40\n"),
        ("level", "# level in dBm\n"),
        ("SWR meter", ""),
    ],
)
def test_words_do_not_overrule_a_pattern_that_is_plainly_linear(heading, above):
    check(measured(scan(heading, lambda p: 20 * p, above=above)))


@pytest.mark.parametrize(
    ("record", "words"),
    [
        (lambda p: decibels(p) - 45, "in dB,"),
        (lambda p: decibels(p) + 1, "in dB,"),
        (lambda p: decibels(p) + 40, "in dB,"),
        (lambda p: 4 - decibels(p), "grow as the level falls"),
        (lambda p: 1.5 / math.sqrt(p), "SWR scale"),
    ],
)
def test_the_shape_alone_shows_what_bare_numbers_are(record, words):
    result = measured(scan("level", record))
    check(result)
    assert words in result.warnings[0]


@pytest.mark.parametrize(
    ("heading", "above", "gain", "vswr"),
    [
        ("Voltage after attenuator", "", 0.4, 3),
        ("VSWR meter reading", "", 45, 1.1),
        ("level", ";VSWR measurement\n", 42, 1.2),
    ],
)
def test_a_loose_word_does_not_change_the_scale(heading, above, gain, vswr):
    check(measured(scan(heading, lambda p: gain * p, vswr, above)), vswr)


@pytest.mark.parametrize("record", [lambda p: decibels(p) + 40, lambda p: 1.0148 / math.sqrt(p)])
def test_a_pass_of_bare_positive_numbers_that_may_be_on_another_scale_gets_a_warning(record):
    file = scan("level", record, vswr=1.03)
    assert measured(file, limit_vswr=1.2).warnings == ()
    assert "the VSWR is about 1.03" in measured(file, limit_vswr=1.025).warnings[0]


def test_arrays_are_judged_as_a_file_is():
    check(measured((METRES, [decibels(power(x)) - 45 for x in POSITIONS])))


def test_the_deepest_pattern_on_an_swr_scale_is_not_taken_as_linear():
    positions = np.linspace(0, 0.06, 200)
    levels = [1.9 / math.sqrt(power(1000 * x, 0.9)) for x in positions]
    assert measured((positions, levels)).vswr.value == pytest.approx(19, rel=0.01)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("vswr", [1.15, 3])
def test_attenuation_runs_either_way(sign, vswr):
    result = measured(scan("Attenuation (dB)", lambda p: 20 + sign * decibels(p), vswr))
    check(result, vswr)
    assert result.warnings == ()


def test_where_the_shape_cannot_tell_the_way_a_warning_gives_the_other():
    file = scan("Attenuation (dB)", lambda p: 20 - decibels(p), 1.02)
    assert "phase is turned by 180°. Give `levels='db-down'`" in measured(file).warnings[0]
    result = measured(file, levels="db-down")
    check(result, 1.02)
    assert result.warnings == ()


def test_a_plausible_reading_is_given_with_its_vswr_and_bars_a_pass_that_it_would_fail():
    file = scan("level", lambda p: decibels(p) - 45, vswr=1.08)
    result = measured(file, limit_vswr=1.2)
    assert result.verdict == "pass"
    assert "the VSWR is about 1.08. Give `levels='db'`" in result.warnings[0]
    assert measured(file, limit_vswr=1.05).verdict is None
    assert measured(file, limit_vswr=1.05, levels="db").verdict == "fail"
    assert measured(file, limit_vswr=1.05, levels="linear").verdict == "pass"


@pytest.mark.parametrize(
    ("heading", "record", "levels", "advice"),
    [
        ("level", lambda p: decibels(p) - 45, "linear", "about 3; for that, give `levels='db'`"),
        ("level (dB)", lambda p: 20 * p, None, "give `levels='linear'`"),
        # A logarithmic amplifier of 25 mV to a decibel.
        ("U (V)", lambda p: 0.5 + 0.025 * decibels(p), None, "Check what the detector"),
    ],
)
def test_there_is_no_verdict_where_the_shape_is_against_the_reading(
    heading, record, levels, advice
):
    result = measured(scan(heading, record), levels=levels)
    assert result.verdict is None
    assert any("no verdict" in each and advice in each for each in result.warnings)


def test_the_sharp_nulls_of_a_negative_detector_are_its_highest_numbers():
    result = measured(scan("level", lambda p: -0.5 * p**0.35, vswr=20), law=0.7)
    assert result.verdict
    assert not [each for each in result.warnings if "levels were" in each]


@pytest.mark.parametrize("seed", range(40))
def test_a_negative_diode_and_a_flat_topped_pattern_raise_no_alarm(seed):
    rng = np.random.default_rng(seed)
    detector = rng.choice(
        [circuit.diode(rng.uniform(0.5, 3)), circuit.saturating(rng.uniform(2, 8))]
    )
    bench = circuit.Bench(probe=circuit.shunt(rng.uniform(0, 0.1), rng.uniform(-1, 1)))
    z = np.linspace(-1.5, 0, 60)
    levels = detector(bench.voltage(rng.uniform(0.1, 0.99) * np.exp(7j * rng.random()), z))
    levels *= (-1) ** seed * 10 ** rng.uniform(-1, 2) * rng.normal(1, 0.003, z.size)
    result = measured((-z, levels))
    assert result.rho == measured((-z, levels), levels="linear").rho
    assert result.verdict
    assert not [each for each in result.warnings if "levels were" in each]


@pytest.mark.parametrize(
    ("record", "vswr"), [(lambda p: decibels(p) - 45, 1.05), (lambda p: -45 * p, 1.01)]
)
def test_the_shorts_deep_pattern_settles_a_load_that_is_nearly_matched(record, vswr):
    short = scan("level", record, vswr=40, name="short.csv")
    result = measured(scan("level", record, vswr), short_scan=short, scale="toward-load")
    check(result, vswr)
    assert not [each for each in result.warnings if "may be" in each]


def test_a_law_that_inferred_decibels_cannot_have_is_refused_with_the_cause():
    with pytest.raises(slotcalc.InputError, match=r"shape of decibels.*levels='linear'"):
        measured(scan("level", lambda p: decibels(p) - 45), law=1)


def test_a_percentage_of_the_law_is_of_2_for_a_scan_in_decibels():
    file = scan("level (dBm)", decibels)
    results = [measured(file, law=law, law_tolerance="10%") for law in (None, 2)]
    assert results[0].rho == results[1].rho
    assert results[0].readings["law_tolerance"] == pytest.approx(0.2)


def test_a_scan_in_decibels_is_plotted_in_decibels(run):
    file = scan("level (dBm)", lambda p: decibels(p) - 30)
    assert run(f"measure --scan {file} --plot plot.svg").code == 0
    texts = re.findall(r"(?:<!-- |>)([^<>]+?)(?: -->|</text>)", Path("plot.svg").read_text("utf-8"))
    assert {"Level, dB", "\u221230"} <= set(texts)


@pytest.mark.parametrize(
    ("levels", "top", "bottom"),
    [("db-down", "2", "11.5424"), ("db-down", "2dB", "11.5424dB"), ("swr", "1.2", "3.6")],
)
def test_typed_levels_and_rows_take_the_two_falling_scales(run, levels, top, bottom):
    typed = run(f"measure --levels {levels} --max {top} --min {bottom} --json").json
    row = run(f"batch --levels {levels}", f"max (dB),min (dB)\n{top},{bottom}\n")
    assert [typed["vswr"]["value"], *row.column("vswr")] == pytest.approx([3, 3], rel=1e-4)


def test_a_reading_under_1_is_not_on_an_swr_scale(run):
    assert "starts at 1" in run("measure --levels swr --max 0.2 --min 3").refusal


def test_a_line_is_calibrated_and_a_load_corrected_from_bare_decibels(calibrated):
    def in_decibels(name):
        millimetres, levels = np.loadtxt(name, delimiter=",", skiprows=2).T
        return millimetres / 1000, 10 * np.log10(levels + 0.02) - 40

    line = slotcalc.calibrate(short=in_decibels("short.csv"), scale="toward-load", rho_s=0.01)
    result = slotcalc.measure(line, scan=in_decibels("antenna.csv"))
    assert result.corrected
    assert result.rho.low < 0.6 < result.rho.high
    assert line.scans[0].fit.in_decibels
