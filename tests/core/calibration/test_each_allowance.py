"""Benches on which one allowance, or one refusal, decides. The true loads are the circuit's."""

import circuit
import numpy as np
import pytest
from rough_bench import SHORT, STANDARDS, TRAVEL, WAVELENGTH, RoughBench, is_inside

from slotcalc import InputError, calibrate, measure
from slotcalc.core.calibration import earlier, findings, stored
from slotcalc.core.calibration.correct_scan import correct_scan
from slotcalc.core.outlines import surrounds_zero
from slotcalc.core.readings.observations import Scan
from slotcalc.core.readings.scan_fit import fit_scan

LINE = circuit.Bench(WAVELENGTH, probe=circuit.shunt(0.03, 0.5), source=0.05j, slot_length=0.1)
BENCH = RoughBench(LINE, circuit.power_law(2), zero=0.0, match=0j, steepest=0.0)
LOAD, OFFSETS = 0.6 * np.exp(-2j), (0.008, 0.016)


def rng(seed=0):
    return np.random.default_rng(seed)


def moved(scan, metres):
    return scan[0] + metres, scan[1]


def fitted(short, **more):
    return calibrate(short=short, scale="toward-load", **more)


def extremes(bench, load):
    """The two levels as arguments of `measure`, and the places of the minimum and the maximum."""
    positions = np.linspace(0.02, 0.02 + WAVELENGTH / 2, 5000)
    levels = bench.level(load + 0j, positions)
    places = positions[[levels.argmin(), levels.argmax()]]
    return {"maximum": levels.max(), "minimum": levels.min()}, *places


@pytest.fixture(scope="module")
def steady():
    """No allowance for backlash hides the smaller terms."""
    return BENCH.calibrated(STANDARDS[2], rng(), position_tolerance=5e-6)


class TestRepeats:
    def test_a_stated_tolerance_does_not_undercut_the_scatter_of_the_shorts(self):
        """The scans lie off by 0.16 mm RMS, and the load's by three times that."""
        scans = rng(1)
        shorts = [moved(BENCH.short(scans), each) for each in (-2e-4, -1e-4, 0, 1e-4, 2e-4)]
        found, scan = fitted(shorts, rho_s=0.001), moved(BENCH.scan(LOAD, scans), 4.8e-4)
        usual, tight = (measure(found, scan=scan, position_tolerance=t) for t in (None, 1e-5))
        assert is_inside(tight, LOAD)
        assert tight.phase_deg.high == pytest.approx(usual.phase_deg.high, abs=0.1)

    def test_a_steady_bench_stays_steady_though_noise_turns_a_faint_load(self, steady):
        scans = rng(2)
        repeats = [BENCH.scan(0.01, scans) for _ in range(3)]
        one, every = (measure(steady, scan=each).notes for each in (repeats[0], repeats))
        (assumed,) = (note for note in one if "are shifted by at most" in note)
        assert assumed in every


class TestAnEarlierCalibration:
    @staticmethod
    def widened(calibration):
        """As if release 0.2.0 had made it: with no offsets, and with nothing stated."""
        line = stored.fitted_line(calibration.stored)
        line = line._replace(by_offsets=line.by_offsets[:, :0])
        return earlier.with_todays_allowances(line, calibration.stored._replace(stated={}))

    def holds(self, calibration, scan, load):
        scan = Scan(*scan)
        found = correct_scan(self.widened(calibration), scan, fit_scan(scan, 2, WAVELENGTH / 2))
        return surrounds_zero(found.estimate.edge() - load)

    def test_its_short_may_lie_off_against_the_load(self):
        scans = rng(3)
        short, match = moved(BENCH.short(scans), -7.5e-5), BENCH.scan(0j, scans)
        found = fitted(short, matches=[(match, 0.001)], position_tolerance=1e-6)
        assert self.holds(found, moved(BENCH.scan(-0.9, scans), 7.5e-5), -0.9)

    def test_its_offset_shorts_may_lie_off(self):
        scans = rng(4)
        shorts = [(moved(BENCH.short(scans, d), 6e-5), d) for d in OFFSETS]
        found = fitted(
            BENCH.short(scans), offset_shorts=shorts, position_tolerance=1e-6, offset_tolerance=1e-6
        )
        assert self.holds(found, BENCH.scan(0.05, scans), 0.05)

    def test_its_line_may_be_coaxial(self):
        found = fitted(BENCH.with_line(delta_tau=0.002).short(rng(5)), delta_tau=0.0005)
        as_fitted = findings.slot_loss(stored.fitted_line(found.stored))
        assert as_fitted < 0.002 < findings.slot_loss(self.widened(found))


class TestLoss:
    def test_a_line_that_loses_more_than_usual(self):
        lossy, scans = BENCH.with_line(delta_tau=0.025), rng()
        found = lossy.calibrated(STANDARDS[1], scans)
        assert is_inside(measure(found, scan=lossy.scan(-0.7, scans)), -0.7)

    def test_part_of_the_loss_may_be_in_the_shorts_contact(self):
        lossy, scans = BENCH._replace(adapter_db=0.7), rng(6)
        found = fitted(lossy.scan(-0.96, scans), rho_s=0.001, zero=0, law=2)
        assert is_inside(measure(found, scan=lossy.scan(-0.8, scans)), -0.8)

    def test_shorts_do_not_show_what_an_end_absorbs(self):
        absorbing, scans = BENCH.with_line(load_end=circuit.shunt(0.02, 0)), rng(7)
        shorts = [(absorbing.short(scans, d), d) for d in OFFSETS]
        found = fitted(
            absorbing.short(scans), offset_shorts=shorts, rho_s=0.02, slot_ends="passive"
        )
        assert is_inside(measure(found, scan=absorbing.scan(0.05, scans)), 0.05)


class TestContradictions:
    @pytest.mark.parametrize(
        ("name", "stated"),
        [("wavelength", {"wavelength": 1.04 * WAVELENGTH}), ("zero", {"zero": 0.05, "law": 2})],
    )
    def test_a_figure_that_is_not_the_benchs_is_named(self, name, stated):
        with pytest.raises(InputError, match=f"do not agree.*`{name}`"):
            BENCH.calibrated(STANDARDS[1], rng(8), **stated)

    def test_a_match_beyond_its_limit_is_named(self):
        with pytest.raises(InputError, match=r"do not agree.*the limit of"):
            BENCH._replace(match=0.05).calibrated(STANDARDS[2], rng(9))

    @pytest.mark.parametrize(
        ("position", "offset", "named"),
        [(1e-6, 5e-5, "the offset of"), (5e-5, 1e-6, "`position_tolerance`")],
    )
    def test_a_short_that_lies_off_by_ten_times_the_tolerance(self, position, offset, named):
        scans = rng(10)
        with pytest.raises(InputError, match=f"do not agree.*check {named}"):
            fitted(
                BENCH.short(scans),
                offset_shorts=[(BENCH.short(scans, 0.0085), 0.008)],
                rho_s=0.001,
                position_tolerance=position,
                offset_tolerance=offset,
            )


class TestStandards:
    def test_a_match_may_reflect_as_much_as_its_limit(self):
        scans = rng(11)
        found = fitted(BENCH.short(scans), matches=[(BENCH.scan(0.03, scans), 0.03)])
        assert is_inside(measure(found, scan=BENCH.scan(0.1, scans)), 0.1)

    def test_offsets_may_err_by_far_more_than_backlash(self):
        scans = rng(12)
        shorts = [(BENCH.short(scans, d + 4e-4), d) for d in OFFSETS]
        found = fitted(BENCH.short(scans), offset_shorts=shorts, offset_tolerance=5e-4)
        assert is_inside(measure(found, scan=BENCH.scan(0.2, scans)), 0.2)

    def test_a_short_alone_leaves_the_product_of_probe_and_source(self):
        bench, scans = BENCH.with_line(probe=circuit.shunt(0.12, 0), source=0.45), rng()
        found = fitted(bench.short(scans), rho_s=0.0005, position_tolerance=5e-6)
        result = measure(found, scan=bench.scan(-0.3, scans))
        assert (result.corrected, is_inside(result, -0.3)) == (True, True)

    def test_a_large_zero_that_is_stated_is_found(self):
        found = fitted(BENCH._replace(zero=0.05).short(rng(13)), zero=0.05)
        assert found.zero.low < 0.05 < found.zero.high

    @pytest.mark.parametrize("seed", [3, 32, 42])
    def test_few_points_may_look_quieter_than_they_are(self, seed):
        """These are the seeds, of the first 60, at which a normal factor misses the truth."""
        positions = np.linspace(0, 0.04, 12)
        levels = BENCH.level(-SHORT + 0j, positions) + rng(seed).normal(0, 0.02, 12)
        found = fitted((positions, levels)).guide_wavelength_range_m
        assert found.low < WAVELENGTH < found.high

    def test_the_coupling_may_ripple_at_another_rate_than_the_wave(self):
        rippled = BENCH.with_line(
            unevenness=lambda z: 1 + 0.003 * np.sin(1.25 * 4 * np.pi * z / WAVELENGTH)
        )
        scans, positions = rng(14), np.linspace(0, TRAVEL, 81)
        short, match, load = (
            (positions, rippled.level(each, positions) + scans.normal(0, 2e-4, 81))
            for each in (-SHORT + 0j, 0j, LOAD)
        )
        result = measure(fitted(short, matches=[(match, 0.001)]), scan=load)
        assert is_inside(result, LOAD)
        drawn = result.scans["load"]
        assert np.std(drawn.levels - drawn.fitted) < 1e-3


@pytest.fixture(scope="module")
def coarse():
    """Each position errs by 0.1 mm RMS, and a whole scan by next to nothing."""
    scans, positions = rng(15), np.linspace(0, TRAVEL, 300)
    short, match = (
        (positions, BENCH.level(each, positions + scans.normal(0, 1e-4, 300)))
        for each in (-SHORT + 0j, 0j)
    )
    return fitted(short, matches=[(match, 0.001)], position_tolerance=5e-6)


def uneven(place):
    """Three minima, of which the outer two are read 0.4 mm high."""
    return place % (WAVELENGTH / 2) + np.arange(3) * WAVELENGTH / 2 + [4e-4, 0, 4e-4]


class TestAFreshShort:
    def test_it_may_lie_off_against_the_load(self):
        scans = rng(16)
        found = fitted(BENCH.short(scans), matches=[(BENCH.scan(0j, scans), 0.001)])
        scans = rng(1)
        short, load = moved(BENCH.short(scans), -8e-5), moved(BENCH.scan(-0.9, scans), 8e-5)
        assert is_inside(measure(found, scan=load, short_scan=short), -0.9)

    @pytest.mark.parametrize("seed", [0, 2])
    def test_its_noise_blurs_the_plane(self, steady, seed):
        positions, levels = BENCH.short(scans := rng(seed))
        short = positions, levels + scans.normal(0, 0.1, levels.size)
        result = measure(steady, scan=BENCH.scan(-0.8, scans), short_scan=short)
        assert (result.corrected, is_inside(result, -0.8)) == (True, True)

    def test_its_minima_are_no_better_than_their_scatter(self, steady):
        minima = uneven(extremes(BENCH, -SHORT)[1])
        result = measure(steady, scan=BENCH.scan(LOAD, rng()), short_minima=minima)
        assert (result.corrected, is_inside(result, LOAD)) == (True, True)

    def test_one_minimum_is_no_better_than_the_scale(self, coarse):
        minima = [extremes(BENCH, -SHORT)[1] + 2.5e-4]
        result = measure(coarse, scan=BENCH.scan(LOAD, rng()), short_minima=minima)
        assert (result.corrected, is_inside(result, LOAD)) == (True, True)

    def test_a_plane_that_has_moved_has_turned_against_the_source(self):
        bench, scans = BENCH.with_line(probe=circuit.shunt(0.06, 0.8), source=0.2), rng(17)
        found, longer = bench.calibrated(STANDARDS[2], scans), bench.with_line(lead=WAVELENGTH / 4)
        minima = [extremes(longer, -SHORT)[1]]
        levels, place, _ = extremes(longer, 0.1)
        result = measure(found, **levels, load_minima=[place], short_minima=minima)
        assert (result.corrected, is_inside(result, 0.1)) == (True, True)

    def test_it_shows_a_probe_that_typed_levels_cannot(self, steady):
        changed = BENCH.with_line(probe=circuit.shunt(0.15, -0.9))
        levels, place, _ = extremes(changed, LOAD)
        result = measure(steady, **levels, load_minima=[place], short_scan=changed.short(rng()))
        assert not result.corrected
        assert "like a short" in result.warnings[0]


class TestTypedLevels:
    def test_a_slope_changes_the_ratio_and_moves_the_maximum(self):
        sloping = BENCH.with_line(delta_c=0.03)
        found = sloping.calibrated(STANDARDS[2], rng(18), position_tolerance=5e-6)
        for load in (0.3, -0.3):
            levels, _, place = extremes(sloping, load)
            result = measure(found, **levels, load_maxima=[place])
            assert (result.corrected, is_inside(result, load)) == (True, True)

    def test_minima_are_no_better_than_their_scatter(self, steady):
        levels, place, _ = extremes(BENCH, LOAD)
        result = measure(steady, **levels, load_minima=uneven(place))
        assert (result.corrected, is_inside(result, LOAD)) == (True, True)

    def test_one_minimum_is_no_better_than_the_scale(self, coarse):
        levels, place, _ = extremes(BENCH, LOAD)
        result = measure(coarse, **levels, load_minima=[place + 2.5e-4])
        assert (result.corrected, is_inside(result, LOAD)) == (True, True)

    def test_noise_hides_the_place_of_a_minimum(self):
        """It is found midway between two equal levels, which err opposite ways by 1.5 σ."""
        scans, positions = rng(19), np.linspace(0, TRAVEL, 400)
        short, match = (
            (positions, BENCH.level(each, positions) * scans.normal(1, 0.03, 400))
            for each in (-SHORT + 0j, 0j)
        )
        found = fitted(short, matches=[(match, 0.001)], position_tolerance=5e-6)
        levels, place, _ = extremes(BENCH, 0.2)
        flanks = place + np.outer([-1, 1], np.linspace(0, WAVELENGTH / 4, 500))
        read = BENCH.level(0.2 + 0j, flanks) * [[1.045], [0.955]]
        equal = [
            np.interp(np.mean(list(levels.values())), *f) for f in zip(read, flanks, strict=True)
        ]
        result = measure(found, **levels, load_minima=[np.mean(equal)])
        assert (result.corrected, is_inside(result, 0.2)) == (True, True)


def test_a_carriage_that_dwells_at_some_stops_changes_nothing(steady):
    positions, rows = np.linspace(0, TRAVEL, 30), np.where(np.arange(30) < 8, 100, 1)
    levels = BENCH.level(LOAD, positions) + rng(1).normal(0, 0.03, 30)
    parked = positions.repeat(rows), levels.repeat(rows) + rng().normal(0, 1e-5, rows.sum())
    once, often = (measure(steady, scan=each).rho for each in ((positions, levels), parked))
    near = (once.high - once.low) / 20
    assert (often.low, often.high) == pytest.approx((once.low, once.high), abs=near)


def test_a_poor_correction_is_given_where_it_shows_the_plain_reading_wrong():
    """The positions err by 0.7 mm. A square law that is read as linear makes 0.55 of 0.3."""
    scans, positions = rng(1), np.linspace(0, 0.06, 100)

    def by_hand(load):
        slips = np.convolve(scans.normal(0, 0.002, 107), np.ones(8) / 8, "valid")
        return positions, BENCH.level(load, positions + slips) + scans.normal(0, 0.1, 100)

    result = measure(fitted(by_hand(-1 + 0j)), scan=by_hand(0.3j), law=1)
    assert (result.corrected, is_inside(result, 0.3j)) == (True, True)
    assert any("too poor" in each for each in result.warnings)
