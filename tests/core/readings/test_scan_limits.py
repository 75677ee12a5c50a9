"""Each term in the limits of a plain scan, on a scan that needs it. The wavelength is 1."""

import circuit
import numpy as np
import pytest
from scipy import stats

from slotcalc import measure


def power(load, z):
    return abs(1 + load * np.exp(4j * np.pi * z)) ** 2


def noise(z, deviation, seed=0):
    return np.random.default_rng(seed).normal(0, deviation, z.size)


def ratios_of_neighbours(levels):
    """The VSWR that an operator reads from each extreme and the next."""
    return np.exp(abs(np.diff(np.log(levels))) / 2)


@pytest.mark.parametrize("slip", [-0.01, 0.01])
def test_a_scan_that_slips_by_its_position_tolerance_holds_the_phase(slip):
    z = np.linspace(-1.7, -0.1, 60)
    scan = slip - z, power(0.4j, z) + noise(z, 0.002)
    phase = measure(scan=scan, law=2, scale="from-load", position_tolerance=0.01).phase_deg
    assert phase.low < 90 < phase.high


@pytest.mark.parametrize("seed", range(4))
def test_a_few_points_get_limits_as_wide_as_students_t_asks(seed):
    """A linear regression that is told the wavelength and the law has the least to be unsure of."""
    z = np.linspace(-0.9, 0, 12)
    levels = power(0.3, z) + noise(z, 0.01, seed)
    design = np.column_stack([np.ones_like(z), np.cos(4 * np.pi * z), np.sin(4 * np.pi * z)])
    (mean, swing, _), (squares,), *_ = np.linalg.lstsq(design, levels, rcond=None)
    freedom = z.size - 3
    # These are the slopes of ln VSWR, which is half of ln((mean + swing) / (mean − swing)).
    slopes = np.array([-swing, mean, 0]) / (mean**2 - swing**2)
    deviation = np.sqrt(squares / freedom * slopes @ np.linalg.inv(design.T @ design) @ slopes)
    vswr = measure(scan=(z, levels), law=2).vswr
    assert np.log(vswr.high / vswr.low) / 2 > stats.t.ppf(stats.norm.cdf(3), freedom) * deviation


def test_neighbours_that_share_one_error_do_not_narrow_the_limits():
    """Sixteen points with one error tell no more than one. Counted apart, they would give 1/4."""
    errors, widths = np.random.default_rng(0).normal(0, 0.02, 60), []
    for sharing in (1, 16):
        z = np.linspace(-2, 0, errors.size * sharing)
        found = measure(scan=(z, power(0.3, z) + errors.repeat(sharing)), law=2)
        widths.append(found.guide_wavelength_range_m.high - found.guide_wavelength_range_m.low)
    assert widths[1] > 0.65 * widths[0]


def test_a_pattern_with_more_harmonics_than_the_curve_has_is_inside_the_limits():
    bench = circuit.Bench(probe=circuit.shunt(0.12, 0.9), source=0.15j)
    z, fine = np.linspace(-3, 0, 1000), np.linspace(-1, -0.5, 20_001)
    levels, pattern = (circuit.steep_in_the_middle(1)(bench.voltage(0.7j, at)) for at in (z, fine))
    vswr = measure(scan=(z, levels), law=2).vswr
    assert vswr.low < np.sqrt(pattern.max() / pattern.min()) < vswr.high


@pytest.mark.parametrize(("load", "points"), [(0.9, 81), (0.9, 1000), (0.97j, 40), (-0.96, 81)])
def test_a_quiet_scan_of_a_deep_and_distorted_null_is_inside_the_limits(load, points):
    bench = circuit.Bench(probe=circuit.shunt(0.12 if load == 0.9 else 0.02, 0.9), source=0.15j)
    z, fine = np.linspace(-2.4, 0, points), np.linspace(-1, -0.5, 20_001)
    levels, pattern = (circuit.steep_in_the_middle(1)(bench.voltage(load, at)) for at in (z, fine))
    vswr = measure(scan=(z, levels), law=2).vswr
    assert vswr.low < np.sqrt(pattern.max() / pattern.min()) < vswr.high


def test_a_perfectly_flat_scan_is_of_a_match():
    rho = measure("swm16-1", scan=(np.arange(81) / 1000, np.ones(81)), law=2).rho
    # The slot end alone can hide a load of 0.001.
    assert (rho.value, rho.low) == pytest.approx((0, 0), abs=1e-9)
    assert 0.001 < rho.high < 0.002


def test_the_limits_hold_what_each_of_the_uneven_extremes_would_read():
    def levels(z):
        return power(0.1, z) * (1 + 0.02 * np.cos(2 * np.pi * z / 0.7))

    z = np.linspace(-10.1, 0.1, 1500)
    vswr = measure(scan=(z, levels(z) + noise(z, 0.001)), law=2).vswr
    read = ratios_of_neighbours(levels(np.linspace(-10, 0, 41)))
    assert vswr.low < read.min() < read.max() < vswr.high


def test_the_limits_hold_the_maximum_on_either_side_of_a_drifting_minimum():
    def levels(z):
        return power(0.3, z) * np.exp(0.1 * z)

    z = np.linspace(-2, 0, 200)
    vswr = measure(scan=(z, levels(z) + noise(z, 0.0005)), law=2).vswr
    read = ratios_of_neighbours(levels(np.linspace(-2, 0, 9)))
    assert vswr.low < read.min() < read.max() < vswr.high


@pytest.mark.parametrize("seed", range(3))
def test_a_quiet_scan_holds_the_place_of_a_distorted_null(seed):
    bench = circuit.Bench(probe=circuit.shunt(0.12, 0.9), source=0.15j)
    z, fine = np.linspace(-2, 0, 200), np.linspace(-1, -0.5, 200_001)
    load = 0.9 * np.exp(2j * seed)
    levels, pattern = (circuit.steep_in_the_middle(1)(bench.voltage(load, at)) for at in (z, fine))
    phase = measure(scan=(-z, levels), law=2, scale="from-load").phase_deg
    true = 180 - 720 * fine[pattern.argmin()]
    assert (true - phase.low) % 360 < phase.high - phase.low


def test_nulls_filled_by_errors_of_position_do_not_lower_the_vswr():
    z = np.linspace(-2, 0, 1500)
    levels = power(0.8, z + noise(z, 0.008)) + noise(z, 0.001, seed=1)
    vswr = measure(scan=(z, levels), law=2).vswr
    assert vswr.low < 1.8 / 0.2 < vswr.high
