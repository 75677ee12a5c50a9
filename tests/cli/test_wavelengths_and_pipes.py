"""Lengths in guide wavelengths, frequencies with a bare prefix, and a scan on standard input."""

import io
import math
from pathlib import Path

import pytest
from lines import save
from untidy import POSITIONS, power

import slotcalc

LINE = "-i swm16-1 --rho-g 0.05"
SCAN = "position,level\n" + "".join(f"{x},{power(x):.5f}\n" for x in POSITIONS)


def test_a_minimum_in_wavelengths_needs_no_wavelength_and_shows_none(run):
    document = run("measure --vswr 3 --load-minima 0.1λ --scale from-load --json").json
    # The phase is 180° and twice the electrical length to the minimum.
    assert document["phase_deg"]["value"] == pytest.approx(180 + 2 * 36 - 360)
    assert "guide_wavelength_m" not in document
    assert document["readings"]["load_minima"] == ["0.1λ"]


@pytest.mark.parametrize(
    "source", ["", "--wavelength 40", "--short-minima 2,22,42", "--guide WR90 --frequency 8.775G"]
)
def test_a_width_in_wavelengths_gives_one_vswr_whatever_the_wavelength(run, source):
    vswr = run(f"measure --width 0.02lambda {source} --json").json["vswr"]["value"]
    assert vswr == pytest.approx(math.sqrt(1 + 1 / math.sin(math.pi * 0.02) ** 2))


@pytest.mark.parametrize(
    ("option", "wavelengths"), [("--distance", 50), ("--position-tolerance", 0.01)]
)
def test_a_length_in_wavelengths_is_that_in_millimetres(run, option, wavelengths):
    words = f"measure {LINE} --vswr 2 --load-minima 7,27,47 --scale from-load --json {option}"
    found, expected = (
        run(f"{words} {each}").json for each in (f"{wavelengths}λ", 40 * wavelengths)
    )
    for key in ("rho", "phase_deg"):
        assert found[key] == pytest.approx(expected[key])


def test_rows_take_wavelengths_in_a_header_a_cell_and_an_option(run):
    expected = run("batch --wavelength 40", "width\n0.8\n").column("vswr")
    for rows in ("width (λ)\n0.02\n", "width\n0.02λ\n"):
        assert run("batch", rows).column("vswr") == pytest.approx(expected)
    found, expected = (
        run(f"batch {LINE} --distance {each}", "vswr\n2\n").column("rho_high")
        for each in ("50λ", "2000 --wavelength 40")
    )
    assert found == pytest.approx(expected)


def test_a_scans_positions_may_be_in_wavelengths(run):
    rows = "".join(f"{x / 40},{power(x):.5f}\n" for x in POSITIONS)
    words = (
        f"measure --law 2 --scale from-load --json --scan {save('s.csv', f'x/λ,U{chr(10)}{rows}')}"
    )
    document = run(words).json
    assert document["phase_deg"]["value"] == pytest.approx(180 + 720 * 7 / 40 - 360, abs=0.01)
    assert "load_minima_m" not in document
    assert run(f"{words} --wavelength 40").json["load_minima_m"][0] == pytest.approx(
        0.007, rel=1e-3
    )


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--vswr 3 --load-minima 4 --scale from-load --distance 9λ", "give --wavelength"),
        ("--vswr 3 --wavelength 1λ", "cannot be given in wavelengths"),
        ("--vswr 3 --frequency 2m", "cannot read '2m'"),
    ],
)
def test_what_cannot_be_known_is_refused(run, words, cause):
    assert cause in run(f"measure {LINE} {words}").refusal


@pytest.mark.parametrize("width", [slotcalc.Wavelengths(0.02), "0.02λ"])
def test_python_takes_wavelengths(width):
    expected = slotcalc.measure(width=0.0008, wavelength=0.04).rho.value
    assert slotcalc.measure(width=width).rho.value == pytest.approx(expected)


def test_an_offset_short_in_wavelengths(calibrated):
    offset = [("short-8mm.csv", slotcalc.Wavelengths(8 / 48.6))]
    line = slotcalc.calibrate(short="short.csv", offset_shorts=offset, scale="toward-load")
    assert line.scans[1].offset_m == pytest.approx(0.008, rel=1e-3)


@pytest.mark.parametrize(("text", "hertz"), [("8.775G", 8.775e9), ("900M", 9e8), ("7100 k", 7.1e6)])
def test_a_frequency_may_have_only_its_prefix(text, hertz):
    (row,) = slotcalc.batch([{"max": 2, "min": 1, "frequency": text}], law=2)
    assert row["frequency_hz"] == hertz


def test_a_scan_may_come_on_standard_input_or_as_a_stream(run):
    document = run("measure --law 2 --json --scan -", SCAN).json
    assert document["readings"]["scan"] == "standard input"
    from_python = slotcalc.measure(scan=io.BytesIO(SCAN.encode()), law=2).vswr.value
    assert [document["vswr"]["value"], from_python] == pytest.approx([3, 3], rel=1e-4)


def test_a_piped_short_calibrates_on_the_spot(run, calibrated):
    words = "measure --scan antenna.csv --correct --scale toward-load --rho-s 0.01 --json"
    piped = run(f"{words} --short-scan -", Path("short.csv").read_text()).json
    assert piped["rho"] == run(f"{words} --short-scan short.csv").json["rho"]


def test_calibrate_takes_a_piped_scan(run, calibrated):
    result = run(
        "calibrate x.toml --short - --scale toward-load --json", Path("short.csv").read_text()
    )
    assert result.json["scans"][0]["file"] == "standard input"


def test_a_piped_scan_is_not_replaced_by_an_output(run):
    file = save("scan.csv", SCAN)
    assert "would be lost" in run(f"measure --law 2 --scan - --touchstone {file}", SCAN).refusal
    assert file.read_text() == SCAN
