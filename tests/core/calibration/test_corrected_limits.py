"""What a correction must allow for, and what it must refuse. The true loads are the circuit's."""

from dataclasses import replace

import circuit
import numpy as np
import pytest
from rough_bench import STANDARDS, TRAVEL, WAVELENGTH, is_inside, rough_bench
from scipy import stats

from slotcalc import InputError, calibrate, measure

FREQUENCY = 9e9
LOAD = 0.5 * np.exp(1j)


@pytest.fixture(scope="module")
def bench():
    """Its slot end and its detector's zero are large, so that a slip in either one shows."""
    usual = rough_bench(np.random.default_rng(3))
    line = replace(usual.line, load_end=circuit.shunt(0.05, 1))
    return usual._replace(line=line, detector=circuit.power_law(2), zero=-0.04)


@pytest.fixture(scope="module")
def calibration(bench):
    return bench.calibrated(STANDARDS[2], np.random.default_rng(4), frequency=FREQUENCY)


@pytest.fixture(scope="module")
def scan(bench):
    return bench.scan(LOAD, np.random.default_rng(5))


@pytest.fixture(scope="module")
def result(calibration, scan):
    return measure(calibration, scan=scan)


def read_by_hand(bench, load, drive=1.0):
    """The two extreme levels, as arguments of `measure`, and the position of the minimum."""
    positions = np.linspace(0.02, 0.02 + WAVELENGTH / 2, 5000)
    levels = bench.level(load, positions, drive)
    return {"maximum": levels.max(), "minimum": levels.min()}, positions[levels.argmin()]


def test_a_corrected_verdict_has_the_whole_range_as_its_guard_band(calibration, scan, result):
    rho = result.rho
    inward = (rho.high - rho.low) / 20
    limits = rho.low - inward, rho.low + inward, rho.high - inward, rho.high + inward
    verdicts = [measure(calibration, scan=scan, limit=limit).verdict for limit in limits]
    assert verdicts == ["fail", "undecided", "undecided", "pass"]


def test_corrected_limits_have_the_coverage_that_they_state(result):
    """The squared distance of a normal pair from its mean follows χ² with two degrees."""
    outward = np.array([result.reflection.real, result.reflection.imag]) / abs(result.reflection)
    deviation = np.sqrt(outward @ result.covariance @ outward)
    reach = min(result.rho.high - result.rho.value, result.rho.value - result.rho.low)
    assert result.coverage == 0.997
    assert reach / deviation > 0.95 * np.sqrt(stats.chi2.ppf(0.997, df=2))


@pytest.mark.parametrize("error_db", [-1, 1])
def test_a_meter_that_errs_by_its_tolerance_leaves_the_load_inside(bench, calibration, error_db):
    levels, place = read_by_hand(bench, LOAD)
    levels["minimum"] = bench.zero + (levels["minimum"] - bench.zero) * 10 ** (error_db / 10)
    unstated, stated = (
        measure(calibration, **levels, load_minima=[place], meter_db=each) for each in (None, 1)
    )
    assert not is_inside(unstated, LOAD)
    assert (stated.corrected, is_inside(stated, LOAD)) == (True, True)


@pytest.mark.parametrize("slip", [-0.0005, 0.0005])
def test_positions_that_err_by_their_tolerance_leave_the_load_inside(
    bench, calibration, scan, slip
):
    levels, place = read_by_hand(bench, LOAD)
    typed, scanned = {**levels, "load_minima": [place + slip]}, {"scan": (scan[0] + slip, scan[1])}
    assert not is_inside(measure(calibration, **typed), LOAD)
    for readings in (typed, scanned):
        stated = measure(calibration, **readings, position_tolerance=abs(slip))
        assert (stated.corrected, is_inside(stated, LOAD)) == (True, True)


def test_a_corrected_impedance_is_in_the_ohms_of_the_stated_line(calibration, scan):
    found, true = measure(calibration, scan=scan, z0=75), 75 * (1 + LOAD) / (1 - LOAD)
    assert (found.corrected, found.z0_ohm) == (True, 75)
    assert found.resistance_ohm.low < true.real < found.resistance_ohm.high
    assert found.reactance_ohm.low < true.imag < found.reactance_ohm.high


def test_a_stated_zero_is_taken_off_once(bench, calibration, scan):
    levels, place = read_by_hand(bench, LOAD)
    for readings in ({**levels, "load_minima": [place]}, {"scan": scan}):
        found = measure(calibration, **readings, zero=bench.zero)
        assert (found.corrected, is_inside(found, LOAD)) == (True, True)


@pytest.mark.parametrize("degrees", [0, 90, 180, 270])
def test_levels_with_no_position_hold_a_load_of_any_phase(bench, calibration, degrees):
    levels, _ = read_by_hand(bench, 0.3 * np.exp(1j * np.radians(degrees)))
    found = measure(calibration, **levels)
    assert found.corrected
    assert found.rho.low < 0.3 < found.rho.high


def test_a_corrected_match_may_reflect_nothing(bench, calibration):
    found = measure(calibration, scan=bench.scan(0j, np.random.default_rng(0)))
    assert (found.corrected, found.rho.low, found.phase_deg) == (True, 0, None)


def assert_refused(found):
    assert (found.corrected, found.verdict) == (False, None)


@pytest.mark.parametrize("ratio", [0.97, 1.03])
def test_another_stated_frequency_is_not_corrected(bench, calibration, ratio):
    levels, _ = read_by_hand(bench, LOAD)
    assert_refused(measure(calibration, **levels, frequency=ratio * FREQUENCY, limit=0.9))
    assert measure(calibration, **levels, frequency=FREQUENCY, limit=0.9).verdict == "pass"


@pytest.mark.parametrize("ratio", [0.97, 1.03])
def test_typed_minima_of_another_wavelength_are_not_corrected(bench, calibration, ratio):
    levels, place = read_by_hand(bench, LOAD)
    own, other = ([place, place + each * WAVELENGTH / 2] for each in (1, ratio))
    assert_refused(measure(calibration, **levels, load_minima=other, limit=0.9))
    assert measure(calibration, **levels, load_minima=own, limit=0.9).verdict == "pass"


@pytest.mark.parametrize("gain", [1 / 20, 20])
def test_levels_at_another_gain_are_not_corrected(bench, calibration, gain):
    levels, place = read_by_hand(bench._replace(zero=0), LOAD, drive=gain**0.5)
    found = measure(calibration, **levels, load_minima=[place], zero=0, limit=0.9)
    assert_refused(found)
    assert any("gain" in each for each in found.warnings)


def test_a_scale_that_rises_against_the_calibrations_is_refused(calibration, scan):
    assert measure(calibration, scan=scan, scale="toward-load").corrected
    with pytest.raises(InputError, match="scale"):
        measure(calibration, scan=scan, scale="toward-source")


def test_offsets_that_err_by_their_tolerance_leave_the_load_inside(bench, scan):
    rng, tolerance = np.random.default_rng(0), 0.0001
    shorts = [
        (bench.short(rng, offset + slip), offset)
        for offset, slip in ((0.008, 0.8 * tolerance), (0.016, -0.8 * tolerance))
    ]
    calibration = calibrate(
        short=bench.short(rng),
        offset_shorts=shorts,
        offset_tolerance=tolerance,
        scale="toward-load",
    )
    found = measure(calibration, scan=scan)
    assert (found.corrected, is_inside(found, LOAD)) == (True, True)


def test_the_probes_limit_holds_though_a_kinked_detector_hides_its_conductance(bench):
    """A meter whose upper range has more gain lifts the peaks that the probe loads down."""
    kinked = bench._replace(
        line=replace(bench.line, probe=circuit.shunt(0.05, 0), source=0j),
        detector=lambda voltage: voltage**2 + 0.2 * np.maximum(voltage**2 - 2, 0),
    )
    assert kinked.calibrated(STANDARDS[2], np.random.default_rng(0)).instrument["rho_p"] >= 0.05


def test_a_short_alone_allows_for_the_product_of_an_uncertain_probe_and_source(bench):
    """With no slot end, nothing else in the limits covers this error of second order."""
    line = circuit.Bench(WAVELENGTH, probe=circuit.shunt(0.08, 0.5), source=-0.3)
    mismatched, positions = bench._replace(line=line, zero=0), np.linspace(0, TRAVEL, 81)
    short = mismatched.short(np.random.default_rng(1))
    calibration = calibrate(short=short, scale="toward-load", rho_s=0.0005)
    found = measure(calibration, scan=(positions, mismatched.level(0.3j, positions)))
    assert (found.corrected, is_inside(found, 0.3j)) == (True, True)
