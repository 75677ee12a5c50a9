"""Noise that would mislead a plain least-squares fit, in a calibration and in a corrected scan."""

import circuit
import numpy as np
import pytest
from rough_bench import (
    SHORT,
    STANDARDS,
    TRAVEL,
    WAVELENGTH,
    RoughBench,
    is_inside,
    restless,
    rough_bench,
)

from slotcalc import calibrate, measure


def test_neighbours_that_share_one_error_do_not_narrow_a_corrected_load(bench, calibration):
    """Sixteen points with one error tell no more than one. Counted apart, they would give 1/4."""
    errors, widths = np.random.default_rng(0).normal(0, 0.03, 40), []
    for sharing in (1, 16):
        positions = np.linspace(0, TRAVEL, errors.size * sharing)
        levels = bench.level(0.4j, positions) + errors.repeat(sharing)
        found = measure(calibration, scan=(positions, levels))
        assert found.corrected
        widths.append(found.rho.high - found.rho.low)
    assert widths[1] > 0.65 * widths[0]


def test_nulls_filled_by_errors_of_position_do_not_lower_a_corrected_load(bench, calibration):
    rng, positions = np.random.default_rng(0), np.linspace(0, TRAVEL, 1000)
    levels = bench.level(0.85j, positions + rng.normal(0, 0.0005, positions.size))
    found = measure(calibration, scan=(positions, levels + rng.normal(0, 0.002, positions.size)))
    assert (found.corrected, is_inside(found, 0.85j)) == (True, True)


# A few points can look quieter than they are, which is what Student's factor allows for. These
# seeds give such points: with the factor of a normal distribution, the truth lies outside.


@pytest.mark.parametrize("seed", [26, 57, 59, 105])
def test_a_corrected_scan_of_few_points_needs_students_factor(bench, calibration, seed):
    positions = np.linspace(0, 0.045, 12)
    levels = bench.level(0.4j, positions) + np.random.default_rng(seed).normal(0, 0.02, 12)
    found = measure(calibration, scan=(positions, levels))
    assert (found.corrected, is_inside(found, 0.4j)) == (True, True)


def test_a_calibration_from_few_points_needs_students_factor(bench):
    positions = np.linspace(0, 0.04, 12)
    levels = bench.level(-SHORT + 0j, positions) + np.random.default_rng(25).normal(0, 0.02, 12)
    found = calibrate(short=(positions, levels), scale="toward-load", rho_s=0.02)
    assert found.guide_wavelength_range_m.low < WAVELENGTH < found.guide_wavelength_range_m.high


def test_typed_levels_allow_for_a_noise_that_the_short_hid():
    """On these benches, the few points at the short's nulls happen to lie close to the curve.

    With a coverage of 99.7 %, 60 loads have one outside in a sixth of trials, and two in 1.4 %.
    """
    outside = 0
    for seed in (34, 42, 96):
        rng = np.random.default_rng([0, seed])
        bench = restless(rough_bench(rng))
        calibration = bench.calibrated(rng.choice(STANDARDS), rng)
        model = calibration.stored.model
        assert model["detector_noise"] * model["level"] < 0.002 / 3
        for load in 0.93 * np.exp(2j * np.pi * np.arange(20) / 20):
            outside += not is_inside(measure(calibration, **bench.typed(load, rng)), load)
    assert outside <= 1


def test_a_zero_that_may_have_drifted_is_named_until_it_is_given(bench, calibration):
    drifted = bench._replace(zero=bench.zero + 0.04)
    scan = drifted.scan(0.8j, np.random.default_rng(0))
    assert "law and zero are unchanged" in measure(calibration, scan=scan).notes[-1]
    found = measure(calibration, scan=scan, zero=drifted.zero)
    assert "law are unchanged" in found.notes[-1]
    assert is_inside(found, 0.8j)


@pytest.mark.parametrize("seed", [9, 14, 23])
def test_with_no_match_a_small_load_has_the_doubt_of_probe_and_source(seed):
    """A short cannot part the probe from the source, and their ripple is there with any load."""
    line = circuit.Bench(WAVELENGTH, probe=circuit.shunt(0.08, 0.5), source=-0.3)
    bench, rng = RoughBench(line, circuit.power_law(2), 0, 0, 0), np.random.default_rng(seed)
    found = calibrate(short=bench.short(rng), scale="toward-load", rho_s=0.0005)
    for load in (0.2j, 0.5, -0.1):
        assert is_inside(measure(found, scan=bench.scan(load, rng)), load)
