"""Options, sheet, band and a row's own values: what is given reaches the answer."""

import io
from pathlib import Path

import numpy as np
import pytest
from fitted import slack
from lines import BANDED, save
from rough_bench import EXAMPLE_LOAD

import slotcalc

LINE = "-i swm16-1 --rho-g 0.05"
ON_THE_SPOT = "--correct --short-scan short.csv --scan antenna.csv --scale toward-load"
WIDE_BAND = (
    "delta_tau = 0.0005\ndelta_c = 0.01\nrho_p = 0.06\nrho_s = 0.002\n"
    '[[band]]\nup_to = "4GHz"\n[[band]]\nup_to = "12GHz"\nrho_s = 0.05\n'
)


def assert_alike(first, second):
    assert first["rho"] == pytest.approx(second["rho"], abs=slack(second["rho"]))


def test_typed_levels_in_decibels(run):
    result = run(f"measure {LINE} --max 30 --min 20 --levels db --limit-vswr 1.5 --json")
    (row,) = run(f"batch {LINE} --levels db --limit-vswr 1.5 --json", "max,min\n30,20\n").json
    assert (result.json["vswr"]["value"], row["vswr"]) == pytest.approx((10**0.5, 10**0.5))
    assert (result.code, row["verdict"], result.json["warnings"]) == (3, "fail", [])


@pytest.mark.parametrize("law", ["", "--law 2"])
def test_a_percentage_of_the_law_is_of_the_law_that_decibels_have(run, law):
    given = f"{law} --law-tolerance 10% --json"
    typed = run(f"measure --max -10dBm --min -30dBm {given}").json
    (row,) = run(f"batch {given}", "max,min\n-10dBm,-30dBm\n").json
    # The 20 dB that were read stand for 20/1.1 to 20/0.9 dB.
    expected = pytest.approx((10 ** (1 / 1.1), 10 ** (1 / 0.9)))
    assert (typed["vswr"]["low"], typed["vswr"]["high"]) == expected
    assert (row["vswr_low"], row["vswr_high"]) == expected
    assert typed["readings"]["law_tolerance"] == pytest.approx(0.2)


def test_the_option_for_levels_wins_over_a_header_with_a_warning(run):
    result = run("batch --law 2 --levels linear --json", "max (dB),min (dB)\n4,1\n")
    assert result.json[0]["vswr"] == pytest.approx(2)
    assert "Warning: The unit in 'max (dB)' was not used" in result.err


def test_a_rows_readings_win_over_the_load_that_fills_empty_rows(run):
    result = run(f"batch {LINE} --law 2 --limit 0.2 --rho-l 0.1 --json", "n,max,min\n1,48,2\n2,,\n")
    full = (24**0.5 - 1) / (24**0.5 + 1)
    assert [row["rho_l"] for row in result.json] == pytest.approx([full, 0.1])
    assert ([row["verdict"] for row in result.json], result.code) == (["fail", "pass"], 3)
    assert "--law" in run(f"batch {LINE} --limit 0.2 --rho-l 0.1", "max,min\n48,2\n").refusal


def test_nor_does_that_load_stand_in_for_readings_beside_an_empty_load_column(run):
    result = run(f"batch {LINE} --law 2 --limit 0.2 --rho-l 0.1", "n,max,min,vswr\n1,48,2,\n2,,,\n")
    assert ([row["verdict"] for row in result.rows], result.code) == (["", "pass"], 2)


def test_a_column_that_is_named_after_an_option_is_named_as_unused(run):
    result = run(f"batch {LINE} --law 2", "unit,max,min,Law,rho-s\n7,48,21,1,0.2\n")
    assert "Warning: The rows' own law, rho_s were not used for any row." in result.err


def test_a_users_own_column_may_be_named_corrected(run):
    assert run(f"batch {LINE}", "vswr,corrected\n1.5,true\n").code == 0


def test_a_row_of_readings_takes_its_own_sheet_and_band(run):
    save("b.toml", BANDED)
    rows = "max,min,instrument,f (GHz)\n1,1,b.toml,8\n1,1,b.toml,9\n"
    highest = run(f"batch {LINE} --law 2", rows).column("rho_high")
    assert highest == pytest.approx([0.01 / 0.98, 0.02 / 0.96])


def test_a_width_that_cannot_be_of_a_minimum_passes_through_with_a_warning(run):
    result = run(f"batch {LINE} --rho-l 0.1 --model exact", "width,rho_g\n30,0.05\n")
    assert (result.code, result.column("rho_l")) == (0, [0.1])
    assert result.err == "Warning: The rows' own width was not used for any row.\n"


def test_a_row_of_readings_takes_the_zero_and_its_own_source(run):
    (row,) = run(f"batch {LINE} --law 2 --zero -1 --json", "max,min,rho_g\n8,0,0.3\n").json
    single = run("measure -i swm16-1 --rho-g 0.3 --vswr 3 --json").json["rho"]
    assert (row["rho_l"], row["rho_g"], row["rho_high"]) == pytest.approx(
        (0.5, 0.3, single["high"])
    )


def test_a_rows_own_wavelength_wins_for_the_loss_to_the_load(run):
    near = run("batch -i swm16-2 --distance 0 --wavelength 100", "vswr\n2\n").column("rho_high")[0]
    result = run("batch -i swm16-2 --distance 1000 --wavelength 100", "vswr,wavelength\n2,10\n2,\n")
    # The echo crosses 800 quarter wavelengths of 10 mm, or 80 of 100 mm.
    assert result.column("rho_high") == pytest.approx([near / 0.9995**800, near / 0.9995**80])
    assert "Note: Rows that give their own value use it in place of --wavelength." in result.err


@pytest.mark.parametrize(("wavelength", "rho_s"), [(40, 0.01), (30, 0.02)])
def test_a_wavelength_picks_the_band_for_a_row_as_for_measure(run, wavelength, rho_s):
    save("b.toml", BANDED)
    result = run(
        "batch -i b.toml --velocity-factor 1 --limit 1", f"vswr,wavelength\n1,{wavelength}\n"
    )
    # A conductance at the slot's end hides a load of s/(1 − 2s) altogether.
    assert result.column("rho_high") == pytest.approx([rho_s / (1 - 2 * rho_s)])


def test_each_frequency_gives_its_own_wavelength(run):
    given = "-i swm16-2 --distance 500 --guide WR90"
    rows = run(f"batch {given}", "vswr,f (GHz)\n2,7\n2,12\n2,5\n2,\n").rows
    for row in rows[:2]:
        single = run(f"measure {given} --vswr 2 --frequency {row['f (GHz)']}GHz --json").json
        assert float(row["rho_high"]) == pytest.approx(single["rho"]["high"])
    assert ("cut-off" in rows[2]["problem"], "--wavelength" in rows[3]["problem"]) == (True, True)


@pytest.mark.usefixtures("calibrated")
class TestBesideACalibration:
    @pytest.mark.parametrize("frequency", ["--frequency 9GHz", ""])
    def test_a_bands_slot_end_is_in_the_limits(self, run, frequency):
        save("b.toml", WIDE_BAND)
        limited = f"measure -i b.toml {frequency} --limit 0.625 --json"
        on_the_spot = run(f"{limited} {ON_THE_SPOT}").json
        run("calibrate b.toml --short short.csv --scale toward-load")
        later = run(f"{limited} --scan antenna.csv").json
        assert_alike(later, on_the_spot)
        # A lossless end of 0.05 can make 0.6 of 0.65/1.03.
        assert (later["rho"]["high"] > 0.65 / 1.03, later["verdict"]) == (True, "undecided")

    def test_a_band_that_is_added_later_widens_the_limits(self, run):
        save("b.toml", Path("line.toml").read_text() + WIDE_BAND[WIDE_BAND.index("[[") :])
        for frequency, same in (("--frequency 9GHz", "--rho-s 0.05"), ("--frequency 3GHz", "")):
            assert_alike(
                run(f"measure -i b.toml --scan antenna.csv {frequency} --json").json,
                run(f"measure -i line.toml --scan antenna.csv {same} --json").json,
            )

    def test_a_figure_that_is_raised_by_hand_counts_as_its_option_does(self, run):
        text = Path("line.toml").read_text().replace("rho_s = 0.01", "rho_s = 0.1", 1)
        save("raised.toml", text.replace("rho_p = 0.", "rho_p = 0.9", 1))
        result = run("measure -i raised.toml --scan antenna.csv --json").json
        assert_alike(result, run("measure -i line.toml --scan antenna.csv --rho-s 0.1 --json").json)
        assert result["rho"]["high"] > 0.7 / 1.06
        assert result["warnings"] == ["The sheet's rho_p was not used for the corrected result."]

    @pytest.mark.parametrize("more", ["", "--match match.csv 0.005"])
    def test_it_still_counts_once_another_frequency_is_calibrated(self, run, more):
        save("s.toml", Path("line.toml").read_text().replace("rho_s = 0.01", "rho_s = 0.1", 1))
        before = run("measure -i s.toml --scan antenna.csv --json").json
        second = f"--short short.csv {more} --position-scale 0.8 --scale toward-load"
        assert run(f"calibrate s.toml {second}").code == 0
        assert_alike(run("measure -i s.toml --scan antenna.csv --json").json, before)

    def test_an_option_wins_over_it_with_a_warning_if_that_narrows_the_limits(self, run):
        save("s.toml", Path("line.toml").read_text().replace("rho_s = 0.01", "rho_s = 0.1", 1))
        for rho_s, warnings in ((0.001, 1), (0.2, 0)):
            found, plain = (
                run(f"measure -i {sheet}.toml --scan antenna.csv --rho-s {rho_s} --json").json
                for sheet in ("s", "line")
            )
            assert_alike(found, plain)
            assert sum("sheet's rho_s was not used" in w for w in found["warnings"]) == warnings

    def test_a_calibrations_own_frequency_picks_the_band(self, run):
        run("calibrate g.toml --short short.csv --scale toward-load --rho-s 0.01 --guide WR90")
        bands = '[[band]]\nup_to = "4GHz"\nrho_s = 0.2\n[[band]]\nup_to = "12GHz"\nrho_s = 0.05\n'
        save("b.toml", Path("g.toml").read_text() + bands)
        assert_alike(
            run("measure -i b.toml --scan antenna.csv --json").json,
            run("measure -i g.toml --scan antenna.csv --rho-s 0.05 --json").json,
        )

    def test_a_measured_loss_is_no_stated_one_on_the_spot(self, run):
        assert_alike(
            run(f"measure -i line.toml {ON_THE_SPOT} --json").json,
            run(f"measure --rho-s 0.01 {ON_THE_SPOT} --json").json,
        )

    def test_a_limit_that_an_earlier_calibration_was_told_serves_the_next(self, run):
        again = "calibrate x.toml --short short.csv --scale toward-load --force --json"
        first = run(f"{again} --match match.csv 0.005 --rho-s 0.05").json
        assert first["instrument"]["rho_s"] < 0.05
        assert run(again).json["instrument"]["rho_s"] == 0.05

    def test_a_measured_slot_end_serves_on_the_spot(self, run):
        assert run(f"measure -i matched.toml {ON_THE_SPOT} --limit 0.7").code == 0

    def test_corrected_rows_name_an_option_that_only_the_other_rows_used(self, run):
        result = run("batch -i line.toml --rho-g 0.1", "max,min,swr_db\n2.3,0.2,\n,,6\n")
        assert [row["corrected"] for row in result.rows] == ["true", "false"]
        assert "Warning: --rho-g was not used for the corrected rows." in result.err

    @pytest.mark.parametrize("form", ["csv", "jsonl"])
    def test_a_corrected_load_is_never_taken_for_a_reading(self, run, form):
        first = run(f"batch -i line.toml --format {form}", "max,min,zmin\n2.3,0.2,40\n").out
        assert "already corrected" in run("batch -i line.toml --limit 0.7", first).refusal
        (again,) = run("batch -i line.toml --scale toward-load --json", first).json
        single = run("measure -i line.toml --max 2.3 --min 0.2 --load-minima 40 --json").json
        assert (again["rho_l"], again["corrected"]) == (single["rho"]["value"], True)

    def test_a_line_that_was_calibrated_as_a_guide_is_still_a_guide(self, run):
        run("calibrate guide.toml --short short.csv --scale toward-load --rho-s 0.01 --guide WR90")
        older = Path(__file__).parents[1] / "released/calibrated-0.2.0.toml"
        typed = "--vswr 2 --load-minima 8 --wavelength 48.6 --scale from-load"
        for sheet in ("guide.toml", older):
            for readings in ("--scan antenna.csv", typed):
                assert "Ω" not in run(["measure", "-i", str(sheet), *readings.split()]).out
        assert "Ω" in run("measure -i line.toml --scan antenna.csv").out
        assert "Ω" in run(f"measure -i guide.toml {typed} --velocity-factor 1").out
        hertz = 299_792_458 * np.hypot(1 / 0.0486, 1 / (2 * 0.02286))
        assert run(f"measure -i guide.toml {typed} --json").json["frequency_hz"] == pytest.approx(
            hertz
        )


@pytest.mark.usefixtures("calibrated")
class TestRepeats:
    @staticmethod
    def moved(name, millimetres):
        positions, levels = np.loadtxt(name, delimiter=",", skiprows=2).T
        np.savetxt(text := io.StringIO(), np.transpose([positions + millimetres, levels]))
        return save(f"moved-{name}", text.getvalue())

    @pytest.mark.parametrize("line", ["-i line.toml", f"{LINE} --law 2 --scale from-load"])
    def test_the_limits_cover_every_scan_of_a_load(self, run, line):
        files = "antenna.csv", self.moved("antenna.csv", 0.2)
        singles = [run(f"measure {line} --scan {file} --json").json for file in files]
        both = run(f"measure {line} --scan {files[0]} --scan {files[1]} --json").json
        for key in ("rho", "phase_deg"):
            values, lows, highs = np.transpose([list(each[key].values()) for each in singles])
            assert both[key]["value"] == pytest.approx(values.mean())
            # Repeats widen a corrected load's region, so its edge is sampled at other points.
            sampling = 1e-4 * (max(highs) - min(lows))
            assert both[key]["low"] <= min(lows) + sampling
            assert both[key]["high"] >= max(highs) - sampling
        assert both["readings"]["scan"] == list(map(str, files))
        assert both["budget"][-1]["term"] == "repeatability"

    def test_one_failing_scan_keeps_a_load_from_passing(self, run):
        words = "measure -i line.toml --limit 0.3 --json --scan"
        assert run(f"{words} match.csv").code == 0
        for order in ("match.csv --scan antenna.csv", "antenna.csv --scan match.csv"):
            result = run(f"{words} {order}")
            assert (result.code, result.json["phase_deg"]) == (4, None)
            assert "disagree" in result.json["warnings"][0]

    def test_repeats_get_no_verdict_where_one_scan_gets_none(self, run):
        run("calibrate x.toml --short short.csv --scale toward-load")
        scans = f"--scan antenna.csv --scan {self.moved('antenna.csv', 0.1)}"
        result = run(f"measure -i x.toml {scans} --limit 0.9 --json")
        assert (result.code, result.json["verdict"]) == (4, None)

    def test_the_highest_passing_reading_is_that_of_the_noisiest_scan(self):
        x, rng = np.linspace(0, 0.08, 60), np.random.default_rng(0)
        clean = abs(1 - 0.2 * np.exp(4j * np.pi * x / 0.05)) ** 2
        scans = [(x, clean + rng.normal(0, noise, x.size)) for noise in (0.001, 0.03)]
        quiet, noisy, both = (
            slotcalc.measure("swm16-1", scan=each, law=2, limit=0.3).highest_passing_rho
            for each in (*scans, scans)
        )
        assert both == noisy < quiet

    def test_phases_on_either_side_of_180_degrees_have_their_mean_there(self):
        x = np.linspace(0, 0.08, 60)
        scans = [
            (x, abs(1 - 0.5 * np.exp(4j * np.pi * (x - at) / 0.05)) ** 2) for at in (-1e-4, 2e-4)
        ]
        phase = slotcalc.measure(scan=scans, law=2, scale="from-load").phase_deg
        # The minima lie 0.3 mm apart, which is 4.32° there and back.
        assert (phase.value, phase.high - phase.low) == pytest.approx((-179.28, 4.32), abs=0.01)

    def test_repeated_shorts_put_the_plane_at_their_mean_and_widen_the_phase(self, run):
        shorts = f"--short short.csv --short {self.moved('short.csv', 0.3)}"
        found = run(f"calibrate two.toml {shorts} --scale toward-load --rho-s 0.01 --json").json
        assert ([each["kind"] for each in found["scans"]], found["rho_s"]) == (["short"] * 2, None)
        one, two = (
            run(f"measure -i {sheet}.toml --scan antenna.csv --json").json["phase_deg"]
            for sheet in ("line", "two")
        )
        # The second short alone would turn the load by 720° · 0.3/48.6, which is 4.44°.
        assert two["value"] - one["value"] == pytest.approx(2.22, abs=slack(two))
        assert two["low"] < np.angle(EXAMPLE_LOAD, deg=True) < one["high"] + 4.44 < two["high"]

    def test_shorts_that_lie_far_apart_get_a_warning(self, run):
        words = f"calibrate x.toml --short short.csv --short {self.moved('short.csv', 1.5)}"
        assert "lie 1.5 mm apart" in run(f"{words} --scale toward-load").words

    def test_a_copy_of_a_scan_narrows_nothing(self, run):
        words = "calibrate x.toml --short short.csv --short short.csv --rho-s 0.01"
        assert "used once" in run(f"{words} --scale toward-load").words
        assert_alike(
            *(run(f"measure -i {n}.toml --scan antenna.csv --json").json for n in ("x", "line"))
        )

    def test_a_short_at_another_plane_is_no_repeat(self, run):
        words = "calibrate x.toml --short short.csv --short short-8mm.csv --scale toward-load"
        assert "short-8mm.csv: its minima show an offset" in run(words).refusal
