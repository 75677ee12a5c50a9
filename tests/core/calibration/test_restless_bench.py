"""What no single scan shows: scans that lie off, and loss. The true loads are the circuit's."""

import circuit
import numpy as np
import pytest
from rough_bench import STANDARDS, TRAVEL, WAVELENGTH, is_inside, restless, rough_bench

from slotcalc import InputError, calibrate, measure

LOAD = 0.6 * np.exp(-2j)


def rng(seed=0):
    return np.random.default_rng(seed)


def moved(scan, metres):
    return scan[0] + metres, scan[1]


def width(span):
    return span.high - span.low


@pytest.fixture(scope="module")
def bench():
    return rough_bench(rng(3))._replace(detector=circuit.power_law(2), zero=0.0)


@pytest.fixture(scope="module")
def standards(bench):
    scans = rng(1)
    match = bench.scan(bench.match, scans)
    return {"short": bench.short(scans), "matches": [(match, 0.005)], "scale": "toward-load"}


@pytest.fixture(scope="module")
def calibration(bench):
    return bench.calibrated(STANDARDS[2], rng(4))


@pytest.fixture(scope="module")
def scan(bench):
    return bench.scan(LOAD, rng(5))


class TestScansThatLieOff:
    @pytest.mark.parametrize("backlash", [-0.0001, 0.0001])
    def test_a_tenth_of_a_millimetre_is_allowed_for(self, calibration, scan, backlash):
        found = measure(calibration, scan=moved(scan, backlash))
        assert is_inside(found, LOAD)
        assert "repeatability" in [each.term for each in found.budget]

    def test_the_standards_may_lie_off_too(self, bench):
        scans = rng(6)
        found = calibrate(
            short=moved(bench.short(scans), 5e-5),
            offset_shorts=[(moved(bench.short(scans, d), -5e-5), d) for d in (0.008, 0.016)],
            scale="toward-load",
        )
        for load in (0.1, 0.5j, -0.8):
            assert is_inside(measure(found, scan=bench.scan(load, scans)), load)

    def test_a_stated_tolerance_replaces_the_default_and_serves_later_scans(self, standards, scan):
        usual, tight = (
            measure(calibrate(**standards, position_tolerance=each), scan=scan)
            for each in (None, 5e-6)
        )
        # Two scans of 0.5° each, over 3.41 deviations, add 2.4° in quadrature.
        removed = np.sqrt(width(usual.phase_deg) ** 2 - width(tight.phase_deg) ** 2) / 2
        assert removed == pytest.approx(3.41 * 0.5 * 2**0.5, rel=0.1)
        assert "0.005 mm" in tight.notes[-1].replace("0.0050", "0.005")

    def test_a_larger_tolerance_for_the_load_holds_for_the_short_as_well(self, standards, scan):
        off = calibrate(**standards | {"short": moved(standards["short"], -0.0003)})
        assert is_inside(measure(off, scan=moved(scan, 0.0003), position_tolerance=0.0003), LOAD)

    def test_repeats_of_the_short_measure_it(self, bench, standards, scan):
        scans = rng(7)
        shorts = [moved(bench.short(scans), each) for each in (-2e-4, -1e-4, 0, 1e-4, 2e-4)]
        found = calibrate(**standards | {"short": shorts})
        assert found.warnings[0].startswith("The scans of the short lie 0.4")
        for tolerance in (None, 1e-5):
            result = measure(found, scan=moved(scan, 4e-4), position_tolerance=tolerance)
            assert is_inside(result, LOAD)
        with pytest.raises(InputError, match="contradicts `position_tolerance`"):
            calibrate(**standards | {"short": shorts}, position_tolerance=2e-5)

    @pytest.mark.parametrize(("backlash", "tolerance"), [(4e-5, None), (2e-4, 2e-4)])
    def test_standards_that_all_lie_to_one_side_do_not_average_it_away(
        self, bench, backlash, tolerance
    ):
        scans = rng(19)
        found = bench.calibrated(STANDARDS[2], scans, shorts=5, position_tolerance=tolerance)
        for load in (0.5, 0.6j, -0.7, -0.8j):
            scan = moved(bench.scan(load, scans), 2 * backlash)
            assert is_inside(measure(found, scan=scan), load)

    def test_repeats_of_the_load_measure_it(self, bench, standards):
        """All three lie to one side of the short, so that no range of their own has the load."""
        found, scans = calibrate(**standards), rng(8)
        repeats = [moved(bench.scan(LOAD, scans), each) for each in (3e-4, 5e-4, 7e-4)]
        assert not is_inside(measure(found, scan=repeats[0]), LOAD)
        assert is_inside(measure(found, scan=repeats), LOAD)

    def test_the_noisy_phase_of_a_faint_load_does_not_pass_for_it(self, bench, calibration):
        scans = rng(9)
        repeats = [bench.scan(0.01, scans) for _ in range(3)]
        one, every = (measure(calibration, scan=each).rho for each in (repeats[0], repeats))
        assert every.high < 1.2 * one.high

    def test_typed_levels_hold_on_a_restless_bench(self, bench):
        scans, moving = rng(10), restless(bench)
        found = moving.calibrated(STANDARDS[2], scans)
        for load in (0.1j, -0.4, 0.7, -0.95j):
            assert is_inside(measure(found, **moving.typed(load, scans)), load)


class TestLoss:
    def test_an_adapters_loss_raises_the_upper_limit_and_leaves_the_value(self, bench):
        lossy, scans = bench._replace(adapter_db=0.2), rng(11)
        found, scan = lossy.calibrated(STANDARDS[1], scans), lossy.scan(LOAD, scans)
        unstated, stated = (measure(found, scan=scan, adapter_loss=db) for db in (None, 0.3))
        assert (is_inside(unstated, LOAD), is_inside(stated, LOAD)) == (False, True)
        assert (stated.rho.value, stated.rho.low) == (unstated.rho.value, unstated.rho.low)
        assert stated.rho.high == pytest.approx(unstated.rho.high * 10 ** (0.6 / 20), rel=0.002)

    def test_one_that_was_stated_for_the_calibration_serves_later_loads(self, bench):
        lossy, scans = bench._replace(adapter_db=0.2), rng(11)
        found = lossy.calibrated(STANDARDS[1], scans, adapter_loss=0.3)
        result = measure(found, scan=lossy.scan(LOAD, scans))
        assert is_inside(result, LOAD)
        assert "at most 0.3 dB" in result.notes[-1]

    def test_a_pass_that_an_unseen_loss_would_overturn_has_a_warning(self, calibration, scan):
        high = measure(calibration, scan=scan).rho.high

        def warned(limit, **more):
            result = measure(calibration, scan=scan, limit=limit, **more)
            assert result.verdict == "pass"
            return any("no unknown loss" in each for each in result.warnings)

        # 0.1 dB lifts a null by a quarter of the noise, and 1.5 dB by forty times the noise.
        near, far = (high * 10 ** (db / 10) for db in (0.1, 1.5))
        assert [warned(near), warned(far), warned(near, adapter_loss=0)] == [True, False, False]

    @pytest.mark.parametrize("loss", [0.002, 0.003, 0.004, 0.007])
    def test_a_lines_loss_is_allowed_for_on_either_side_of_what_the_nulls_show(self, bench, loss):
        lossy, scans = bench.with_line(delta_tau=loss), rng(12)
        found = lossy.calibrated(STANDARDS[2], scans)
        assert is_inside(measure(found, scan=lossy.scan(0.8j, scans)), 0.8j)

    def test_a_large_loss_before_the_plane_is_fitted_if_the_zero_is_stated(self, bench):
        lossy, scans = bench._replace(adapter_db=0.7), rng(13)
        found = lossy.calibrated(STANDARDS[1], scans, zero=0)
        result = measure(found, scan=lossy.scan(LOAD, scans))
        assert (is_inside(result, LOAD), abs(result.rho.value - 0.6) < 0.025) == (True, True)

    def test_the_detectors_curve_does_not_bend_to_hide_it(self):
        """On this bench, an exponent of 0.5 near the nulls would explain 0.62 dB away."""
        scans = rng([1, 17])
        lossy = rough_bench(scans)._replace(adapter_db=scans.uniform(0.35, 0.8))
        found = lossy.calibrated(STANDARDS[1], scans, zero=lossy.zero)
        assert is_inside(measure(found, scan=lossy.scan(LOAD, scans)), LOAD)

    @pytest.mark.parametrize(
        ("line", "adapter_db", "stated"),
        [({"delta_tau": 0.01}, 0, {"delta_tau": 0.0005}), ({}, 0.7, {"adapter_loss": 0.1})],
    )
    def test_a_limit_that_the_nulls_contradict_is_refused(self, bench, line, adapter_db, stated):
        lossy = bench.with_line(**line)._replace(adapter_db=adapter_db)
        with pytest.raises(InputError, match=f"more than `{next(iter(stated))}`"):
            lossy.calibrated(STANDARDS[1], rng(14), zero=0, law=2, **stated)

    def test_an_end_that_absorbs_needs_passive_slot_ends(self, bench):
        absorbing, scans = bench.with_line(load_end=circuit.shunt(0.02, 0), lead=0.0), rng(15)
        found = absorbing.calibrated(STANDARDS[1], scans, slot_ends="passive")
        scan = absorbing.scan(0.7, scans)
        assert is_inside(measure(found, scan=scan), 0.7)
        assert not is_inside(measure(found, scan=scan, slot_ends="lossless"), 0.7)


class TestRows:
    def test_their_order_changes_nothing(self, standards, scan):
        def shuffled(scan):
            return tuple(np.array(scan)[:, rng().permutation(scan[0].size)])

        other = calibrate(**standards | {"short": shuffled(standards["short"])})
        first = measure(calibrate(**standards), scan=scan)
        assert measure(other, scan=shuffled(scan)).rho == first.rho

    def test_a_logger_that_dwells_at_each_stop_does_not_narrow_the_limits(self, bench, calibration):
        """All rows of a stop share its error, so they tell no more than one row does."""
        scan = bench.scan(LOAD, rng(16), points=30)
        dwelt = scan[0].repeat(20), scan[1].repeat(20) + rng().normal(0, 1e-4, 600)
        once, often = (measure(calibration, scan=each) for each in (scan, dwelt))
        assert width(often.rho) == pytest.approx(width(once.rho), rel=0.1)


class TestUse:
    def test_the_forecast_is_what_a_scan_then_gives(self, bench, calibration):
        assert calibration.can_correct
        for forecast in calibration.forecast:
            loads = forecast.rho_l * np.exp(2j * np.pi * np.arange(3) / 3)
            spans = [measure(calibration, scan=bench.scan(each, rng(17))).rho for each in loads]
            assert forecast.max_error == pytest.approx(max(map(width, spans)) / 2, rel=0.2)

    def test_poor_scans_say_so_and_the_plain_reading_is_given(self, bench):
        """The positions err by 0.7 mm, alike over several points."""
        scans, positions = rng(18), np.linspace(0, 0.06, 100)

        def by_hand(load):
            slips = np.convolve(scans.normal(0, 0.002, 107), np.ones(8) / 8, "valid")
            return positions, bench.level(load, positions + slips) + scans.normal(0, 0.1, 100)

        found = calibrate(short=by_hand(-1 + 0j), scale="toward-load")
        assert (found.can_correct, "cannot correct" in found.warnings[0]) == (False, True)
        assert "Scan the short again" in found.advice
        result = measure(found, scan=(scan := by_hand(LOAD)), limit=0.99)
        assert (result.corrected, result.verdict) == (False, None)
        assert "cannot correct this load" in result.warnings[0]
        assert result.rho.value == pytest.approx(measure(scan=scan, law=2).rho.value, abs=0.01)


class TestTheLaw:
    def test_a_stated_law_parts_the_probe_from_the_detector(self, bench, standards):
        free, told = calibrate(**standards), calibrate(**standards, law=2, law_tolerance="0.5%")
        assert told.rho_p.low <= abs(bench.line.probe) <= told.rho_p.high < 0.9 * free.rho_p.high
        with pytest.raises(InputError, match="`law`"):
            calibrate(**standards, law=1)

    @pytest.mark.parametrize("law", [1, 1.5, 2])
    def test_a_table_from_a_null_to_a_peak_gives_it(self, law):
        positions = np.linspace(0, WAVELENGTH / 4, 11)
        levels = np.round(100 * np.sin(2 * np.pi * positions / WAVELENGTH) ** law, 1)
        given = {"short": (positions + TRAVEL, levels), "scale": "toward-load"}
        found = calibrate(**given, wavelength=WAVELENGTH)
        assert found.law.value == pytest.approx(law, abs=0.05)
        with pytest.raises(InputError, match="`wavelength`"):
            calibrate(**given)

    def test_a_real_table_gives_about_its_slope(self):
        """From the repository sbwr/bupt-EE-Lab. Its log-log slope is 1.08."""
        mm = [126.11, 126.88, 127.67, 128.48, 129.3, 130.18, 131.09, 132.14, 133.29, 134.83, 138.31]
        levels = [0, 5.8, 11.3, 17.9, 23.8, 30.5, 38.1, 46.4, 54, 61.1, 68]
        found = calibrate(
            short=(np.array(mm) / 1e3, levels), wavelength=0.04881, scale="toward-load"
        )
        assert found.law.low < 1.08 < found.law.high
        assert found.law.value == pytest.approx(1.08, abs=0.1)
