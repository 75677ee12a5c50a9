import os
import sys
from pathlib import Path

import numpy as np
import pytest
import rough_bench
import tomli
from lines import save
from matplotlib.figure import Figure

SHORT = "calibrate mine --short short0.csv --scale toward-load"
WITH_MATCH = SHORT + " --match match.csv 0.005"
SHEET = Path("instruments/mine.toml")


@pytest.fixture(autouse=True)
def _scans(tmp_path):
    rough_bench.save_examples(tmp_path)


def test_the_sheet_serves_every_command_and_corrects(run):
    found = run(WITH_MATCH + " --json").json
    assert (found["path"], [scan["kind"] for scan in found["scans"]]) == (
        str(SHEET),
        ["short", "match"],
    )
    assert found["instrument"].items() <= run("error -i mine --json").json["instrument"].items()
    assert "Calibrated at" in run("instruments show mine").out
    result = run("measure -i mine --scan load.csv --limit 0.63 --json")
    assert (result.code, result.json["corrected"], result.json["coverage"]) == (0, True, 0.997)
    assert complex(*result.json["reflection"]) == pytest.approx(rough_bench.EXAMPLE_LOAD, abs=0.01)
    plain = run("measure -i mine --scan load.csv --no-correct --law 2 --json").json
    assert (plain["corrected"], plain["rho"]["value"]) == (
        False,
        pytest.approx(result.json["uncorrected"]["rho"]["value"], abs=1e-3),
    )


def test_the_sheet_keeps_scans_that_can_be_fitted_again(run):
    run(WITH_MATCH)
    (calibration,) = tomli.loads(SHEET.read_text())["calibration"]
    kept = np.loadtxt(calibration["scan"][1]["points"].splitlines())
    assert kept * [1e3, 1] == pytest.approx(np.loadtxt("match.csv", delimiter=",", skiprows=2))


def test_a_short_alone_leaves_the_slot_end_out_and_gives_no_verdict(run):
    assert run(SHORT + " --json").json["instrument"]["rho_s"] is None
    assert "calibrate with a match" in run("error -i mine").refusal
    for words in ("-i mine", "--correct --short-scan short0.csv --scale toward-load"):
        result = run(f"measure {words} --scan load.csv --limit 0.9 --json")
        assert (result.code, result.json["corrected"], result.json["verdict"]) == (4, True, None)
        assert run(f"measure {words} --scan load.csv --limit 0.9 --rho-s 0.02").code == 0
    assert run("batch -i mine --limit 0.9", "max,min\n2,1\n").code == 4


def test_a_notebook_is_corrected_as_measure_would(run):
    run(WITH_MATCH)
    (row,) = run("batch -i mine --json", "max,min,zmin\n2.3,0.2,40\n").json
    single = run("measure -i mine --max 2.3 --min 0.2 --load-minima 40 --json").json
    assert (row["corrected"], row["phase_high"]) == (True, single["phase_deg"]["high"])


OLD = (
    '# Bought in 1971.\r\nName = "Línea"  # its label\r\nRho-P = "1%"  # a guess\r\n'
    'rho_s = 0.03\r\n\r\n[[band]]\r\nup_to = "12GHz"  # X band\r\ndelta_c = 0.0001\r\n'
)


def test_the_rest_of_a_sheet_stays_and_a_calibration_goes_only_by_force(run):
    save(SHEET, OLD)
    found = run(SHORT + " --json").json["instrument"]
    first = SHEET.read_bytes()
    for kept in set(OLD.splitlines(keepends=True)) - {'Rho-P = "1%"  # a guess\r\n'}:
        assert kept.encode() in first
    assert b'before calibration: "1%" # a guess' in first
    assert found.items() <= run("error -i mine --json").json["instrument"].items()
    assert "give --force" in run(WITH_MATCH).refusal
    assert SHEET.read_bytes() == first
    SHEET.write_bytes(first + b"# Probe 1.5 mm deep.\r\n")
    assert run(WITH_MATCH + " --force").code == 0
    assert SHEET.read_text("utf-8").count("[[calibration]]") == 1
    assert all(words in SHEET.read_text("utf-8") for words in ("1.5 mm deep", "a guess", "X band"))


def test_with_one_for_each_wavelength_the_figures_are_the_worst(run):
    first = run(WITH_MATCH + " --json").json["instrument"]
    second = run(SHORT + " --position-scale 0.8 --rho-s 0.04 --json").json["instrument"]
    in_force = run("error -i mine --json").json["instrument"]
    assert all(in_force[key] == max(first[key], second[key]) for key in first)
    for scale, wavelength in ((1, 0.0486), (0.8, 0.03888)):
        result = run(f"measure -i mine --scan load.csv --position-scale {scale} --json").json
        assert (result["corrected"], result["guide_wavelength_m"]) == (
            True,
            pytest.approx(wavelength, rel=1e-3),
        )
    assert run(WITH_MATCH + " --force").code == 0
    assert len(run("instruments show mine --json").json["calibrations"]) == 2


def test_a_refusal_writes_nothing(run, monkeypatch):
    assert "match.csv" in run("calibrate mine --short match.csv --scale toward-load").refusal
    monkeypatch.setattr("slotcalc.core.calibration.problem._MOST_STEPS", 1)
    assert "does not converge" in run(SHORT).refusal
    assert not os.path.exists("instruments")


def test_without_scipy_only_fitting_is_refused(run, monkeypatch):
    run(WITH_MATCH)
    for module in ("scipy", "scipy.optimize"):
        monkeypatch.setitem(sys.modules, module, None)
    assert "pip install scipy" in run(SHORT).refusal
    assert run("measure -i mine --scan load.csv --json").json["corrected"]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("version = 2", "version = 3\nnovelty = 1", "upgrade slotcalc"),
        ("\nconductance", "\nconduct", "damaged"),
        ("spread = '''\n", "spread = '''\n1 ", "damaged"),
    ],
)
def test_a_newer_or_damaged_sheet_gets_a_clear_message(run, old, new, cause):
    run(WITH_MATCH)
    SHEET.write_text(SHEET.read_text().replace(old, new))
    assert cause in run("measure -i mine --scan load.csv").refusal


def test_the_plots_show_the_residuals_and_both_loads(run, monkeypatch):
    saved = []
    monkeypatch.setattr(Figure, "savefig", lambda figure, *_, **__: saved.append(figure))
    found = run(WITH_MATCH + " --plot fit.png --json").json
    residuals = saved[0].axes[1].lines[0].get_ydata()
    assert np.sqrt(np.mean(residuals**2)) == pytest.approx(100 * found["scans"][0]["residual"])
    result = run("measure -i mine --scan load.csv --plot load.png --json").json
    marks = {line.get_label(): complex(*line.get_xydata()[0]) for line in saved[1].axes[0].lines}
    assert marks["Corrected"] == pytest.approx(complex(*result["reflection"]))
    assert abs(marks["Plain reading"]) == pytest.approx(result["uncorrected"]["rho"]["value"])


def test_nothing_given_beside_a_calibration_is_dropped_in_silence(run):
    run(WITH_MATCH)
    result = run("measure -i mine --scan load.csv --rho-s 0.1 --rho-g 0.5 --json").json
    # A lossless end of 0.1 can make 0.6 of anything from 0.5/0.94 to 0.7/1.06.
    assert result["rho"]["low"] < 0.5 / 0.94 < 0.7 / 1.06 < result["rho"]["high"]
    assert result["warnings"] == ["--rho-g was not used for the corrected result."]
    assert "Not corrected" in run("batch -i mine --limit 0.9", "vswr\n2\n").err
