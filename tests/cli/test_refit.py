"""`calibrate --refit`, and calibrations that release 0.2.0 made."""

import shutil
from pathlib import Path

import numpy as np
import pytest
from fitted import slack
from lines import save

import slotcalc

pytestmark = pytest.mark.usefixtures("calibrated")
RELEASED = Path(__file__).parents[1] / "released/calibrated-0.2.0.toml"
MEASURE = "--scan antenna.csv --json"


def stored(sheet):
    (calibration,) = slotcalc.api.settings.line.sheet_of(sheet).calibrations
    return calibration


def assert_same_load(run, one, other):
    first, second = (run(f"measure -i {each} {MEASURE}").json["rho"] for each in (one, other))
    assert first == pytest.approx(second, abs=slack(second))


def test_with_nothing_new_it_gives_the_same_line(run):
    shutil.copy("matched.toml", "again.toml")
    assert run("calibrate again.toml --refit --json").json["scans"][1]["file"].endswith("match.csv")
    assert_same_load(run, "again.toml", "matched.toml")


def test_a_new_scan_joins_the_stored_ones(run):
    run("calibrate x.toml --short short.csv --scale toward-load")
    run("calibrate x.toml --refit --match match.csv 0.005")
    assert_same_load(run, "x.toml", "matched.toml")


def test_a_scan_that_is_given_again_counts_once_with_its_new_label(run):
    scans = run("calibrate matched.toml --refit --short short.csv --match match.csv 0.01 --json")
    assert [(each["kind"], each["rho"]) for each in scans.json["scans"]] == [
        ("short", None),
        ("match", 0.01),
    ]


def test_what_was_stated_still_holds_unless_it_is_stated_anew(run):
    known = "--adapter-loss 0.2 --position-tolerance 0.1 --guide WR90 --frequency 9GHz --zero 0.01"
    run(f"calibrate x.toml --short short.csv --scale toward-load --rho-s 0.01 {known}")
    before = stored("x.toml").stated
    assert run("calibrate x.toml --refit --adapter-loss 0.1").code == 0
    assert stored("x.toml").stated == before | {"adapter_loss": 0.1}


def test_one_of_several_is_picked_by_its_wavelength(run):
    run("calibrate line.toml --short short.csv --position-scale 0.8 --scale toward-load")
    assert "--wavelength" in run("calibrate line.toml --refit").refusal
    found = run("calibrate line.toml --refit --wavelength 38.9 --json").json
    assert found["guide_wavelength_m"] == pytest.approx(0.8 * 0.0486, rel=0.001)
    assert len(run("instruments show line.toml --json").json["calibrations"]) == 2


@pytest.mark.parametrize("spoilt", ["'''\n0 oops\n", "'''\n0 1 2\n"])
def test_a_stored_scan_that_cannot_be_read_is_not_left_out_in_silence(run, spoilt):
    text = Path("matched.toml").read_text()
    head, _, tail = text.rpartition("points = '''\n")
    save("x.toml", text := f"{head}points = {spoilt}{tail}")
    assert "scan 2 cannot be read" in run("calibrate x.toml --refit").refusal
    assert Path("x.toml").read_text() == text


def test_it_needs_a_calibration_and_a_first_fit_needs_a_short(run):
    assert "no calibration" in run("calibrate x.toml --refit").refusal
    assert "--short" in run("calibrate x.toml --scale toward-load").refusal
    assert "--scale" in run("calibrate x.toml --short short.csv").refusal


def test_a_calibration_of_the_last_release_allows_for_backlash_with_or_without_it(run):
    """The antenna is 0.6 at −125°. Its scan is moved by 0.15 mm, which is 2.2°."""
    rows = np.loadtxt("antenna.csv", delimiter=",", skiprows=2) + np.array([0.15, 0])
    np.savetxt("moved.csv", rows)
    shutil.copy(RELEASED, "old.toml")
    for is_refitted in (False, True):
        result = run("measure -i old.toml --scan moved.csv --json").json
        assert result["phase_deg"]["low"] < -125 < result["phase_deg"]["high"]
        assert any("--refit" in note for note in result["notes"]) != is_refitted
        assert run("calibrate old.toml --refit").code == 0


def test_slot_ends_that_are_written_on_the_sheet_count(run):
    lossless = run(f"measure -i matched.toml {MEASURE}").json["rho"]
    save("x.toml", 'slot_ends = "passive"\n' + Path("matched.toml").read_text())
    for _ in range(2):
        result = run(f"measure -i x.toml {MEASURE}").json
        assert "may absorb" in result["notes"][-1]
        assert result["rho"]["high"] > lossless["high"] + 0.01
        run("calibrate x.toml --refit")
    assert stored("x.toml").stated["passive_ends"] == 1


def test_another_frequency_or_unit_for_the_same_scans_has_a_warning(run):
    run("calibrate line.toml --refit --frequency 9GHz")
    assert (
        "9 GHz" in run("calibrate line.toml --refit --frequency 12GHz --json").json["warnings"][-1]
    )
    np.savetxt("mv.csv", np.loadtxt("match.csv", delimiter=",", skiprows=2) / [1, 100])
    warnings = run("calibrate line.toml --refit --match mv.csv 0.005 --json").json["warnings"]
    assert any("the unit and the gain" in each for each in warnings)
