"""A plain reading of a load behind an adapter that has loss."""

from pathlib import Path

import numpy as np
import pytest
import tomlkit
from circuit import Bench, shunt

import slotcalc

LINE = "-i swm16-1 --rho-g 0.05"
# 0.2 dB one way is 0.4 dB there and back, which takes 4.5 % off an echo.
LEFT_OF_AN_ECHO = 0.95499


def ends(span):
    return span.value, span.low, span.high


@pytest.mark.parametrize("reading", ["--vswr 3", "--max 9 --min 1 --law 2", "--swr-db 9.542425"])
@pytest.mark.parametrize("loss", ["0.2", "0.2dB"])
def test_the_loss_raises_only_the_upper_limit(run, reading, loss):
    found = run(f"measure {reading} --adapter-loss {loss} --json").json
    highest = 0.5 / LEFT_OF_AN_ECHO
    assert found["rho"] == pytest.approx({"value": 0.5, "low": 0.5, "high": highest}, rel=1e-5)
    (term,) = found["budget"]
    assert term["term"] == "distance"
    assert term["value"] == pytest.approx((highest - 0.5) / 2, rel=1e-3)
    assert found["warnings"] == []


def test_no_load_reflects_more_than_all():
    assert slotcalc.measure(vswr=10, adapter_loss=3).rho.high == 1


def test_it_adds_to_the_loss_of_the_line():
    given = {"vswr": 3, "distance": 0.5, "wavelength": 0.04}
    without = slotcalc.measure("swm16-1", **given).rho
    behind = slotcalc.measure("swm16-1", adapter_loss=0.2, **given).rho
    expected = without.value, without.low, without.high / LEFT_OF_AN_ECHO
    assert ends(behind) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("left", [1, 0.98, LEFT_OF_AN_ECHO])
def test_a_load_on_the_circuit_lies_inside_whatever_the_true_loss(left):
    bench = Bench(probe=shunt(0.01, 0.5), load_end=shunt(0.001, 1), source=0.05j)
    loads = 0.6 * np.exp(1j * np.linspace(-3, 3, 7))
    _, short, _ = bench.read(np.array([-left + 0j]), -1.0)
    readings, dips, _ = bench.read(loads * left, -1.0)
    for load, rho, dip in zip(loads, readings, dips, strict=True):
        given = {
            "vswr": (1 + rho) / (1 - rho), "rho_g": 0.05, "wavelength": 1.0,
            "load_minima": [dip], "short_minima": short, "scale": "toward-load",
        }  # fmt: skip
        found, z = slotcalc.measure("swm16-1", adapter_loss=0.2, **given), (1 + load) / (1 - load)
        assert found.rho.low <= 0.6 <= found.rho.high
        assert found.z_real.low <= z.real <= found.z_real.high
        assert found.z_imag.low <= z.imag <= found.z_imag.high
        if left == LEFT_OF_AN_ECHO:
            assert slotcalc.measure("swm16-1", **given).rho.high < 0.6


def test_the_loss_can_overturn_a_pass(run):
    words = f"measure {LINE} --vswr 3 --limit 0.52 --json"
    without, behind = run(words).json, run(f"{words} --adapter-loss 0.2").json
    assert (without["verdict"], behind["verdict"]) == ("pass", "undecided")
    highest = behind["highest_passing_vswr"]
    at_the_edge = slotcalc.measure("swm16-1", rho_g=0.05, vswr=highest)
    assert at_the_edge.rho.high == pytest.approx(0.52 * LEFT_OF_AN_ECHO, rel=1e-4)


@pytest.mark.parametrize("text", ["vswr\n3\n", "max,min\n9,1\n"])
def test_rows_of_loads_and_of_readings_allow_for_it(run, text):
    without = slotcalc.measure("swm16-1", rho_g=0.05, vswr=3).rho
    rows = run(f"batch {LINE} --law 2 --adapter-loss 0.2", text)
    assert rows.column("rho_low") == pytest.approx([without.low], rel=1e-5)
    assert rows.column("rho_high") == pytest.approx([without.high / LEFT_OF_AN_ECHO], rel=1e-5)


@pytest.mark.parametrize("loss", ["-0.2", "11", "nan", "much", "0.2mm"])
def test_an_impossible_loss_is_refused(run, loss):
    assert "--adapter-loss" in run(f"measure --vswr 3 --adapter-loss {loss}").refusal


def test_with_no_reflection_to_bound_it_is_named_as_unused(run):
    (warning,) = run("measure --load-minima 10,30,50 --adapter-loss 0.2 --json").json["warnings"]
    assert "--adapter-loss was not used" in warning


def state_in_the_sheet(loss):
    path = Path("matched.toml")
    sheet = tomlkit.parse(path.read_text("utf-8"))
    sheet["calibration"][0].setdefault("stated", {})["adapter_loss"] = loss
    path.write_text(tomlkit.dumps(sheet), "utf-8")


def test_a_calibrated_sheet_gives_the_default_and_the_option_replaces_it(calibrated):
    without = slotcalc.measure("matched.toml", vswr=3, adapter_loss=0)
    state_in_the_sheet(0.2)
    by_default = slotcalc.measure("matched.toml", vswr=3)
    assert by_default.rho.high == pytest.approx(without.rho.high / LEFT_OF_AN_ECHO, rel=1e-5)
    assert any("loss of 0.2 dB" in note for note in by_default.notes)
    replaced = slotcalc.measure("matched.toml", vswr=3, adapter_loss=0)
    assert replaced.rho == without.rho
    assert not any("loss of 0.2 dB" in note for note in replaced.notes)


def test_an_impossible_loss_in_the_sheet_is_refused(run, calibrated):
    state_in_the_sheet(-1)
    assert "impossible adapter_loss" in run("measure -i matched.toml --vswr 3").refusal


@pytest.mark.usefixtures("calibrated")
@pytest.mark.parametrize(
    ("more", "is_warned"),
    [("", False), ("--rho-s 0.01", True), ("--rho-s 0.01 --adapter-loss 0", False)],
)
def test_a_new_adapter_may_have_any_loss_until_that_is_given(run, more, is_warned):
    found = run(f"measure -i matched.toml --scan antenna.csv --limit 0.9 --json {more}").json
    assert found["verdict"] == "pass"
    assert any("no unknown loss" in each for each in found["warnings"]) == is_warned


@pytest.mark.usefixtures("calibrated")
def test_many_rows_share_one_warning_about_an_unknown_loss(run):
    rows = "max,min\n1.5,0.7\n1.6,0.6\n1.7,0.5\n"
    said = run("batch - -i matched.toml --limit 0.9 --rho-s 0.01", rows).err
    assert " ".join(said.split()).count("no unknown loss") == 1


@pytest.mark.usefixtures("calibrated")
@pytest.mark.parametrize("reading", ["--scan antenna.csv", "--vswr 4"])
def test_a_loss_that_replaces_a_larger_one_gets_a_warning(run, reading):
    run("calibrate matched.toml --refit --adapter-loss 0.4")
    for loss, is_warned in ((0.1, True), (0, True), (0.4, False), (0.5, False)):
        found = run(f"measure -i matched.toml {reading} --adapter-loss {loss} --json").json
        assert any("replaces the 0.4 dB" in each for each in found["warnings"]) == is_warned
