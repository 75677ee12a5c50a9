"""Model corrected, against the limits that corrected scans really get."""

import re
from pathlib import Path

import numpy as np
import pytest
import uses
from rough_bench import SHORT, STANDARDS, TRAVEL, Noise, noisy, restless, rough_bench

import slotcalc
from slotcalc.core.calibration.between_sizes import null_limits, reach_between
from slotcalc.core.conversions import Range

LINE = "-i matched.toml --model corrected"


def test_the_forecast_is_within_a_fifth_of_the_limits_of_real_scans():
    rng = np.random.default_rng(5)
    bench = restless(rough_bench(rng))
    calibration = bench.calibrated(STANDARDS[1], rng)
    for size in (0.03, 0.45, 0.75):
        ratio = uses.foretold_over_found(bench, calibration, size, rng, phases=3)
        assert ratio == pytest.approx(1, abs=0.2)


def test_a_forecast_does_not_jump_from_phase_to_phase():
    """Weights that were learnt from the rounding of a perfect scan once doubled this one."""
    rng = np.random.default_rng([0, 0])
    bench = restless(rough_bench(rng))
    calibration = bench.calibrated(rng.choice(STANDARDS), rng)
    assert uses.foretold_over_found(bench, calibration, 0.8, rng) == pytest.approx(1, abs=0.2)


def test_a_forecast_is_for_minima_that_fall_between_the_points():
    """The step is a sixth of a cycle, so six even phases all put a point on each minimum."""
    rng = np.random.default_rng([5, 0])
    bench = restless(rough_bench(rng))
    calibration = bench.calibrated(rng.choice(STANDARDS), rng, points=21)
    ratio = uses.foretold_over_found(bench, calibration, 0.6, rng, phases=31, points=21)
    assert ratio == pytest.approx(1, abs=0.2)
    found = uses.reaches_found(bench, calibration, uses.all_round(0.5, 17, rng), rng, 1, 21)
    assert calibration.forecast[1].max_error == pytest.approx(found.max(), rel=0.2)


def test_a_forecast_warns_of_few_points_and_of_a_load_that_will_not_be_corrected():
    """On this bench, the worst phase has a point on each minimum."""
    rng = np.random.default_rng([7, 20])
    bench = restless(rough_bench(rng))
    calibration = bench.calibrated(STANDARDS[2], rng, points=21)
    for size, stays_plain in ((0.3, False), (0.8, True)):
        scans = (bench.scan(load, rng, 21) for load in uses.all_round(size, 17, rng))
        corrected = [slotcalc.measure(calibration, scan=each).corrected for each in scans]
        warnings = " ".join(slotcalc.error(calibration, rho_l=size, model="corrected").warnings)
        assert (not all(corrected), "plain reading" in warnings) == (stays_plain, stays_plain)
        assert "few points" in warnings
    assert any("few points" in each for each in calibration.warnings)
    planned = slotcalc.plan(calibration, relative_error=0.5, model="corrected")
    assert any("plain reading" in each for each in planned.warnings)


def sparse_bench(number):
    rng = np.random.default_rng([2021, number])
    bench = restless(rough_bench(rng))
    return bench, bench.calibrated(rng.choice(STANDARDS), rng, points=21), rng


def test_a_load_between_two_worked_out_sizes_is_foretold_as_well_as_those():
    """A straight line from 0.65 to 0.8 would be 40 % too wide here."""
    bench, calibration, rng = sparse_bench(3)
    ratio = uses.foretold_over_found(bench, calibration, 0.7, rng, phases=31, points=21)
    assert ratio == pytest.approx(1, abs=0.2)


@pytest.mark.parametrize("null", [0.045**2, 0.05**2, 0.055**2])
def test_the_peak_of_the_reach_is_found_between_two_sizes(null):
    """If the null's level is known to ±`null`, the upper limit touches 1 at 1 − √null."""

    def limits(size):
        gap = (1 - size) ** 2
        return Range(size, 1 - (gap + null) ** 0.5, 1 - max(gap - null, 0) ** 0.5)

    ends = (null_limits(size, [limits(size)]) for size in (0.94, 0.96))
    assert reach_between(*ends, np.array(1 - null**0.5)) == pytest.approx(null**0.5)


@pytest.mark.parametrize(("number", "size"), [(0, 0.9), (2, 0.855), (2, 0.9)])
def test_a_forecast_warns_if_only_some_scans_get_the_plain_reading(number, size):
    bench, calibration, rng = sparse_bench(number)
    loads = [*uses.all_round(size, 17, rng), *[size * np.exp(1.4j)] * 8]
    assert 0 < np.isnan(uses.reaches_found(bench, calibration, loads, rng, 1, 21)).mean() < 0.5
    warnings = slotcalc.error(calibration, rho_l=size, model="corrected").warnings
    assert any("plain reading" in each for each in warnings)


def test_a_forecast_warns_of_the_plain_reading_if_its_limits_are_nearly_useless():
    rng = np.random.default_rng([4021, 3])
    bench = restless(rough_bench(rng))
    calibration = bench.calibrated(rng.choice(STANDARDS), rng, points=21)
    foretold = slotcalc.error(calibration, rho_l=0.997, model="corrected")
    loads = uses.all_round(0.997, 31, rng)
    assert np.isnan(uses.reaches_found(bench, calibration, loads, rng, 1, 21)).any()
    assert any("plain reading" in each for each in foretold.warnings)


def test_a_forecast_that_is_far_too_narrow_still_warns_of_the_plain_reading():
    rng = np.random.default_rng([91, 17])
    bench = restless(rough_bench(rng))
    calibration = bench.calibrated(STANDARDS[2], rng, points=21)
    load = 0.8 * np.exp(1j * np.radians(157))
    assert np.isnan(uses.reaches_found(bench, calibration, [load], rng, 9, 21)).any()
    warnings = slotcalc.error(calibration, rho_l=0.8, model="corrected").warnings
    assert any("plain reading" in each for each in warnings)


def test_a_plan_does_not_step_over_the_peak_of_the_limits():
    _, calibration, _ = sparse_bench(3)
    plan = slotcalc.plan(calibration, relative_error=0.135, model="corrected")
    loads = np.linspace(plan.min_rho_l, plan.max_rho_l, 3000)
    assert slotcalc.error(calibration, rho_l=loads, model="corrected").relative_error.max() <= 0.135


def test_a_scan_moves_a_line_that_was_fitted_far_off_and_keeps_the_foretold_limits():
    """By chance, this short's nulls show twenty times the true loss, which tilts the pattern."""
    rng = np.random.default_rng([3041, 0])
    bench = restless(rough_bench(rng))
    calibration = bench.calibrated(rng.choice(STANDARDS), rng, points=41)
    for size in (0.05, 0.3):
        ratio = uses.foretold_over_found(bench, calibration, size, rng, phases=3, points=41)
        assert ratio == pytest.approx(1, abs=0.2)


def test_many_points_whose_errors_go_together_are_not_foretold_as_a_few_points():
    """The source wanders by 1 %, so that these 401 points are worth about a dozen."""
    rng = np.random.default_rng(5)
    bench, positions = rough_bench(rng), np.linspace(0, TRAVEL, 401)
    window = np.exp(-0.5 * (np.arange(-60, 61) / 16) ** 2)

    def scan(load):
        wander = np.convolve(rng.normal(size=521), window / np.linalg.norm(window), "valid")
        return positions, noisy(bench.level(load, positions), rng) * (1 + 0.01 * wander)

    calibration = slotcalc.calibrate(
        None, short=scan(-SHORT), matches=[(scan(bench.match), 0.005)], scale="toward-load"
    )
    found = [slotcalc.measure(calibration, scan=scan(0.5j * 1j**n)).rho for n in range(4)]
    reaches = [max(rho.high - rho.value, rho.value - rho.low) for rho in found]
    foretold = slotcalc.error(calibration, rho_l=0.5, model="corrected")
    assert foretold.max_error == pytest.approx(max(reaches), rel=0.2)
    (warning,) = foretold.warnings
    assert "share their errors" in warning


def test_a_forecast_allows_for_a_noise_that_the_shorts_hid():
    """Their nulls show a third of the detector's true noise. With that, the ratio is 0.73."""
    rng = np.random.default_rng([0, 19])
    bench = restless(rough_bench(rng))
    calibration = bench.calibrated(rng.choice(STANDARDS), rng)
    ratio = uses.foretold_over_found(bench, calibration, 0.8, rng, repeats=3)
    assert ratio == pytest.approx(1, abs=0.2)


def test_a_forecast_allows_for_the_noise_that_a_scan_takes_its_quiet_minima_to_have():
    """An unsteady source leaves the minima quiet. With their true noise, the ratio is 0.59."""
    rng = np.random.default_rng(1)
    bench = restless(rough_bench(rng))._replace(noise=Noise(5e-6, 0.02, 3e-4))
    calibration = bench.calibrated(STANDARDS[2], rng)
    ratio = uses.foretold_over_found(bench, calibration, 0.8, rng, repeats=3)
    assert ratio == pytest.approx(1, abs=0.2)


def test_a_full_reflection_is_foretold_for_the_lower_sizes_that_it_may_read():
    """This bench reads 0.997 as about 0.975."""
    rng = np.random.default_rng([0, 11])
    bench = restless(rough_bench(rng))
    calibration = bench.calibrated(rng.choice(STANDARDS), rng)
    ratio = uses.foretold_over_found(bench, calibration, 0.997, rng, phases=3, repeats=9)
    assert ratio == pytest.approx(1, abs=0.2)


def test_a_forecast_is_for_the_level_that_the_match_had():
    """Here the match had 9 % more voltage than the short. At the short's, the ratio is 0.54."""
    rng = np.random.default_rng([0, 23])
    bench = restless(rough_bench(rng))
    calibration = bench.calibrated(rng.choice(STANDARDS), rng)
    ratio = uses.foretold_over_found(bench, calibration, 0.3, rng, repeats=3)
    assert ratio == pytest.approx(1, abs=0.2)


def test_a_forecast_takes_the_shorts_stronger_wave_for_an_echo_of_the_source():
    """The fit shows nothing of this source of 0.14. At the match's level, the ratio is 1.22."""
    rng = np.random.default_rng([4201, 4])
    bench = restless(rough_bench(rng))
    calibration = bench.calibrated(rng.choice(STANDARDS), rng, points=201)
    found = uses.reaches_found(bench, calibration, [-0.72, 0.72], rng, 3, 201)
    assert uses.foretold(calibration, 0.72) == pytest.approx(np.median(found, 1).max(), rel=0.1)


@pytest.mark.parametrize("power", [0.25, 3])
def test_a_match_at_another_power_does_not_set_the_level_of_the_forecast(power):
    rng = np.random.default_rng(5)
    bench = rough_bench(rng)
    positions = np.linspace(0, TRAVEL, 81)
    match = positions, noisy(bench.level(bench.match, positions, power**0.5), rng)
    calibration = slotcalc.calibrate(
        None, short=bench.short(rng), matches=[(match, 0.005)], scale="toward-load"
    )
    assert calibration.can_correct
    ratio = uses.foretold_over_found(bench, calibration, 0.45, rng, phases=3)
    assert ratio == pytest.approx(1, abs=0.2)


@pytest.mark.parametrize("power", [0.25, 3])
def test_one_short_at_another_power_does_not_set_the_level_of_the_forecast(power):
    rng = np.random.default_rng(5)
    bench = rough_bench(rng)
    positions = np.linspace(0, TRAVEL, 81)
    calibration = slotcalc.calibrate(
        None,
        short=(positions, noisy(bench.level(-SHORT, positions, power**0.5), rng)),
        offset_shorts=[(bench.short(rng, each), each) for each in (0.008, 0.016)],
        matches=[(bench.scan(bench.match, rng), 0.005)],
        scale="toward-load",
    )
    ratio = uses.foretold_over_found(bench, calibration, 0.8, rng, phases=3)
    assert ratio == pytest.approx(1, abs=0.2)


def foretold_over_found_at(bench, calibration, size, degrees, rng, points, rho_g=None):
    """At a phase that a search of the circuit's scans found to be the worst."""
    load = size * np.exp(1j * np.radians(degrees))
    found = uses.reaches_found(bench, calibration, [load], rng, 15, points)
    return uses.foretold(calibration, size, rho_g) / np.nanmedian(found)


@pytest.mark.parametrize(
    ("number", "size", "degrees"),
    [
        pytest.param(28, 0.72, 147, id="a point on each minimum, at one phase of six"),
        pytest.param(3, 0.6, -81, id="the short's few points show two noises as 0"),
        pytest.param(20, 0.3, -173, id="the match had less drive than the three shorts"),
    ],
)
def test_scans_of_few_points_are_foretold_at_their_worst_phase(number, size, degrees):
    rng = np.random.default_rng([91, number])
    bench = restless(rough_bench(rng))
    calibration = bench.calibrated(STANDARDS[number % 3], rng, points=21)
    ratio = foretold_over_found_at(bench, calibration, size, degrees, rng, 21)
    assert ratio == pytest.approx(1, abs=0.2)


def test_a_poor_sources_echo_is_not_taken_for_a_change_of_power():
    """This source of 0.33 gives the short 3.5 dB more than the match."""
    rng = np.random.default_rng([92, 22])
    bench = restless(rough_bench(rng))
    bench = bench.with_line(source=rng.uniform(0.25, 0.35) * np.exp(7j * rng.random()))
    calibration = bench.calibrated(STANDARDS[1], rng)
    assert foretold_over_found_at(bench, calibration, 0.6, 13, rng, 81) == pytest.approx(1, abs=0.2)
    (warning,) = slotcalc.error(calibration, model="corrected").warnings
    assert "puts that down to a poor source" in warning


@pytest.mark.parametrize("match_power", [None, 4])
def test_a_source_that_the_calibration_hides_is_named_and_can_be_stated(match_power, tmp_path):
    """A match at another power shows as little of the source as no match does."""
    rng, sheet = np.random.default_rng(5), tmp_path / "line.toml"
    bench = uses.with_the_echo_in_phase(rough_bench(rng), 0.35, rng)
    positions, matches = np.linspace(0, TRAVEL, 81), []
    if match_power:
        levels = noisy(bench.level(bench.match, positions, 1.5 * match_power**0.5), rng)
        matches.append(((positions, levels), 0.005))
    slotcalc.calibrate(
        sheet, short=bench.short(rng), matches=matches, rho_s=0.02, scale="toward-load"
    )
    (warning,) = slotcalc.error(sheet, rho_l=0.8, model="corrected").warnings
    assert "not show the source" in warning
    assert slotcalc.error(sheet, rho_l=0.8, rho_g=0.35, model="corrected").warnings == ()
    found = uses.reaches_found(bench, sheet, uses.all_round(0.8, 6, rng), rng, 3)
    widest = np.median(found, axis=1).max()
    assert uses.foretold(sheet, 0.8) < 0.8 * widest
    assert uses.foretold(sheet, 0.8, rho_g=0.35) == pytest.approx(widest, rel=0.2)


def test_a_source_that_the_scans_show_replaces_a_stated_one():
    rng = np.random.default_rng(5)
    calibration = rough_bench(rng).calibrated(STANDARDS[2], rng)
    (warning,) = slotcalc.error(calibration, rho_g=0.3, model="corrected").warnings
    assert "not used" in warning


def test_a_source_that_was_stated_for_the_calibration_is_allowed_for():
    rng = np.random.default_rng(5)
    bench = uses.with_the_echo_in_phase(rough_bench(rng), 0.35, rng)
    calibration = bench.calibrated(STANDARDS[0], rng, rho_g=0.35)
    ratio = uses.foretold_over_found(bench, calibration, 0.8, rng, repeats=3)
    assert ratio == pytest.approx(1, abs=0.2)
    at_once = calibration.forecast[1].max_error
    assert at_once == pytest.approx(uses.foretold(calibration, 0.5), rel=0.01)


def test_a_stated_source_counts_beside_a_match_that_cannot_show_it():
    rng = np.random.default_rng([6, 3])
    bench = uses.with_a_hidden_source(rough_bench(rng), 0.5)
    calibration = bench.calibrated(STANDARDS[1], rng, points=41)
    found = uses.reaches_found(bench, calibration, uses.all_round(0.8, 13, rng), rng, 3, 41)
    widest = np.median(found, axis=1).max()
    assert uses.foretold(calibration, 0.8) < 0.8 * widest
    assert uses.foretold(calibration, 0.8, rho_g=0.5) == pytest.approx(widest, rel=0.2)


def test_a_stated_source_never_narrows_the_forecast():
    """With so few points, a weaker wave gives narrower limits for some loads."""
    rng, loads = np.random.default_rng([91, 3]), [0.35, 0.5]
    calibration = restless(rough_bench(rng)).calibrated(STANDARDS[0], rng, points=21)
    assert (uses.foretold(calibration, loads, 0.2) >= uses.foretold(calibration, loads)).all()


def test_a_sheet_warns_if_its_usual_drive_leaves_its_match_out(tmp_path):
    """Release 0.3.3 took this source's echo for a change of power, and kept the shorts' drive."""
    rng, sheet = np.random.default_rng(5), tmp_path / "line.toml"
    bench = uses.with_the_echo_in_phase(rough_bench(rng), 0.35, rng)
    bench.calibrated(STANDARDS[1], rng, sheet, shorts=2)
    text = re.sub("usual_drive = .*", "usual_drive = -0.0169", sheet.read_text("utf-8"))
    sheet.write_text(re.sub("match_at_other_power = .*", "", text), "utf-8")
    assert "as if the power was changed" in slotcalc.error(sheet, model="corrected").warnings[0]


def test_a_source_that_is_poorer_than_the_calibration_assumed_gets_a_warning():
    rng = np.random.default_rng(5)
    calibration = rough_bench(rng).calibrated(STANDARDS[0], rng, rho_g=0.05)
    warnings = slotcalc.error(calibration, rho_g=0.35, model="corrected").warnings
    assert "at most 0.05" in warnings[0]


@pytest.mark.usefixtures("calibrated")
class TestOnTheExampleLine:
    @pytest.mark.parametrize("more", ["", "--rho-s 0.03", "--slot-ends passive"])
    def test_the_options_of_the_slot_end_count_as_they_do_for_measure(self, run, more):
        rho = run(f"measure -i matched.toml --scan antenna.csv --json {more}").json["rho"]
        found = run(f"error {LINE} --rho-l 0.6 --json {more}").json
        reach = max(rho["high"] - rho["value"], rho["value"] - rho["low"])
        assert found["max_error"] == pytest.approx(reach, rel=0.2)
        assert sum(term["value"] for term in found["budget"]) == pytest.approx(found["max_error"])
        assert (found["model"], found["warnings"]) == ("corrected", [])

    def test_a_budget_adds_up_where_the_limits_fill_the_chart(self, run):
        found = run(f"error {LINE} --rho-l 0.3 --rho-s 0.3 --slot-ends passive --json").json
        assert sum(term["value"] for term in found["budget"]) == pytest.approx(found["max_error"])

    def test_error_sweep_and_plan_agree(self, run):
        load = run(f"plan {LINE} --relative-error 5% --json").json["min_rho_l"]
        assert run(f"error {LINE} --rho-l {load} --json").json["relative_error"] == pytest.approx(
            0.05
        )
        rows = run(f"sweep {LINE} --model paper --from 0 --to {load} --points 2")
        assert [row["model"] for row in rows.rows] == ["corrected"] * 2 + ["paper"] * 2
        _, corrected, _, paper = rows.column("max_error")
        assert corrected == pytest.approx(0.05 * load)
        assert paper > 5 * corrected

    def test_a_sheet_from_release_0_2_0_is_foretold_with_a_warning(self):
        sheet = Path(__file__).parents[2] / "released/calibrated-0.2.0.toml"
        rho = slotcalc.measure(sheet, scan="antenna.csv").rho
        found = slotcalc.error(sheet, rho_l=0.6, model="corrected")
        assert found.max_error == pytest.approx(rho.high - rho.value, rel=0.2)
        assert "earlier release" in found.warnings[0]

    def test_such_a_sheet_without_its_scans_is_refused(self, run):
        text = (Path(__file__).parents[2] / "released/calibrated-0.2.0.toml").read_text("utf-8")
        Path("old.toml").write_text(text.partition("[[calibration.scan]]")[0], "utf-8")
        assert "no longer has the scans" in run("error -i old.toml --model corrected").refusal

    def test_loads_may_be_an_array(self):
        many = slotcalc.error("matched.toml", rho_l=[0, 0.1], model="corrected")
        one = slotcalc.error("matched.toml", rho_l=0.1, model="corrected")
        assert (many.max_error[1], many.rho.low[0]) == (one.max_error, 0)
        assert type(one.max_error) is type(one.budget[0].value) is float

    @pytest.mark.parametrize("words", ["error", "sweep", "plan --relative-error 0.5"])
    def test_the_other_models_point_to_it_on_a_calibrated_sheet_alone(self, run, words):
        for sheet, points in (("matched.toml", True), ("swm16-1", False)):
            result = run(f"{words} -i {sheet}", COLUMNS="300")
            assert ("--model corrected gives" in result.out + result.err) == points

    def test_a_stated_source_adds_only_what_the_match_has_not_shown(self, run):
        rho = run("measure -i matched.toml --scan antenna.csv --json").json["rho"]
        found = run(f"error {LINE} --rho-l 0.6 --rho-g 0.1 --json").json
        assert found["max_error"] == pytest.approx(rho["high"] - rho["value"], rel=0.2)

    def test_a_measurement_has_no_note_about_a_forecast(self, run):
        scans = "--scale toward-load --rho-s 0.02 --json"
        assert "forecast takes" in run(f"calibrate lone.toml --short short.csv {scans}").out
        measured = run(f"measure --correct --short-scan short.csv --scan antenna.csv {scans}")
        assert measured.json["corrected"]
        assert "the forecast" not in measured.out

    def test_what_the_calibration_replaces_is_named(self, run):
        warnings = run(f"error {LINE} --rho-g 0.3 --rho-p 0.2 --json").json["warnings"]
        assert warnings == ["--rho-p was not used in this calculation."]

    def test_an_unknown_slot_end_is_named(self, run):
        assert (
            run("calibrate bare.toml --short short.csv --scale toward-load --guide WR90").code == 0
        )
        found = run("error -i bare.toml --model corrected --json").json
        assert "The slot end is unknown" in found["warnings"][0]
        assert (
            "no calibration at 10 GHz"
            in run("error -i bare.toml --model corrected --frequency 10GHz").refusal
        )

    @pytest.mark.parametrize(
        ("words", "cause"),
        [
            ("error -i swm16-1 --model corrected", "has no calibration"),
            ("plan --relative-error 5% --model corrected", "no known sheet is calibrated"),
            (f"plan {LINE} --max-error 0.01", "no worst source"),
            (f"sweep {LINE} --over rho-g", "sweeps only the load"),
            (f"batch {LINE}", "'corrected' is not one of"),
        ],
    )
    def test_what_it_cannot_answer_is_refused(self, run, words, cause):
        assert cause in run(words).refusal
