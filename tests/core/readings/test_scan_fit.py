import math

import circuit
import numpy as np
import pytest
from lines import ROUGH
from scipy import stats

from slotcalc import InputError, measure
from slotcalc.core.numerics.least_squares import student_factor

WAVELENGTH = 0.0486


def scan(rho, *, noise=0.0, points=120, travel=0.08, law=2, seed=0, least_at=0.011):
    """Unsorted, repeated positions and negative volts, as an oscilloscope records them."""
    rng = np.random.default_rng(seed)
    x = np.round(rng.uniform(0, travel, points), 4)
    level = abs(1 - rho * np.exp(4j * np.pi * (x - least_at) / WAVELENGTH)) ** law
    return x, -0.01 * (level + noise * rng.standard_normal(points))


def has_note(result, words):
    return any(words in note for note in result.notes)


@pytest.mark.parametrize("law", [1, 2, 1.7])
def test_a_clean_scan_gives_its_wave(law):
    result = measure(scan=scan(0.2, law=law), law=law)
    assert (result.vswr.low, result.vswr.high) == pytest.approx((1.5, 1.5), abs=1e-5)
    assert result.guide_wavelength_m == pytest.approx(WAVELENGTH)
    assert result.load_minima_m == pytest.approx([0.011, 0.0353, 0.0596])


@pytest.mark.parametrize(("rho", "noise", "points"), [(0.1, 0.03, 100), (0.6, 0.02, 15)])
def test_the_limits_of_a_noisy_scan_hold_the_load(rho, noise, points):
    results = [
        measure(scan=scan(rho, noise=noise, points=points, seed=seed), law=2).rho
        for seed in range(40)
    ]
    # At the 99.7 % that the limits stand for, three misses in forty have a chance of 1 in 4,000.
    assert sum(each.low <= rho <= each.high for each in results) >= 38
    scatter = np.std([each.value for each in results])
    assert np.median([each.high - each.low for each in results]) < 16 * scatter


def test_two_scans_give_the_impedance():
    # Pozar's example 2.4: the minimum lies 0.13 wavelengths nearer the load than the short's.
    load = scan(0.2, noise=0.01, least_at=0.011 + 0.13 * WAVELENGTH)
    result = measure(scan=load, short_scan=scan(1, noise=0.01), law=2, scale="toward-load")
    assert result.phase_deg.value == pytest.approx(86.4, abs=0.5)
    assert result.phase_deg.low < 86.4 < result.phase_deg.high
    assert result.reactance_ohm.low < 19.668 < result.reactance_ohm.high


@pytest.mark.parametrize("rho_l", [0.1, 0.5, 0.9])
def test_scans_of_a_flawed_line_hold_the_load(rho_l):
    rng, z = np.random.default_rng(0), np.linspace(-1, 0, 80)
    for _ in range(6):
        level = circuit.benches_within(ROUGH, 0.2, 1, rng).voltage(rho_l + 0j, z) ** 2
        rho = measure(ROUGH, rho_g=0.2, scan=(z, level), law=2, distance=1).rho
        assert rho.low <= rho_l <= rho.high


DETECTORS = [
    circuit.power_law(1.6),
    circuit.diode(2),
    circuit.steep_in_the_middle(0.8),
    circuit.saturating(3),
]
SKEWING = circuit.Bench(probe=circuit.shunt(0.12, 0.9), source=0.15j)


def own_levels(load, detector):
    """The square root of the pattern's highest over its lowest level, and where the lowest is."""
    z = np.linspace(-1, -0.5, 20_001)
    level = detector(SKEWING.voltage(load, z))
    return math.sqrt(level.max() / level.min()), z[level.argmin()]


@pytest.mark.parametrize("detector", DETECTORS)
@pytest.mark.parametrize("load", [0.1j, -0.5, 0.8j])
def test_a_skewed_and_flattened_scan_reads_as_its_levels_do(load, detector):
    z, (vswr, lowest) = np.linspace(-1.6, 0, 81), own_levels(load, detector)
    result = measure(scan=(z, detector(SKEWING.voltage(load, z))), law=2)
    assert result.vswr.value == pytest.approx(vswr, rel=0.03)
    assert min(abs(np.subtract(result.load_minima_m, lowest))) < 0.002


@pytest.mark.parametrize("fault", ["parked", "two passes", "drift", "coarse", "jitter", "wild"])
def test_an_untidy_scan_is_not_biased(fault):
    rng, z = np.random.default_rng(0), np.linspace(-1.6, 0, 200)
    z = {"parked": np.append(z, [-0.3] * 300), "two passes": np.append(z, z)}.get(fault, z)
    slip = {"two passes": np.repeat([0.006, -0.006], 200), "jitter": rng.normal(0, 0.006, 200)}
    level = DETECTORS[1](SKEWING.voltage(0.7, z + slip.get(fault, 0)))
    level *= np.linspace(0.93, 1.07, 200) if fault == "drift" else 1
    level += rng.normal(0, 0.001, z.size)
    if fault == "wild":
        level[[20, 77, 150]] = 0, 40, 9
    result = measure(scan=(np.round(z * 40) / 40 if fault == "coarse" else z, level), law=2)
    vswr = own_levels(0.7, DETECTORS[1])[0]
    assert result.vswr.low <= vswr <= result.vswr.high < math.inf
    assert result.vswr.value == pytest.approx(vswr, rel=0.05)


def test_a_good_match_that_drifts_is_no_poor_fit():
    x, level = scan(0.008)
    result = measure(scan=(x, level * (1 + 0.5 * x)), law=2)
    assert result.vswr.high < 1.03
    assert not has_note(result, "poor")


def test_the_zero_is_taken_off_levels_and_scans():
    x, level = scan(0.5)
    assert measure(scan=(x, level + 0.004), law=2, zero=0.004).vswr.value == pytest.approx(3)
    assert measure(maximum=8, minimum=0, zero=-1, law=2).vswr.value == pytest.approx(3)


def test_a_null_below_the_noise_gives_a_lower_limit():
    result = measure(scan=scan(1, noise=0.1), law=2)
    assert 5 < result.vswr.low < result.vswr.high == math.inf
    assert has_note(result, "only a lower limit")


def test_no_wave_gives_an_upper_limit_and_no_wavelength():
    """A false alarm has a chance of 0.3 %, so three in forty have one of 1 in 4,000."""
    results = [measure(scan=scan(0, noise=0.02, seed=seed), law=2) for seed in range(40)]
    flat = [each for each in results if has_note(each, "No standing wave")]
    assert len(flat) >= 38
    assert {(each.rho.low, each.guide_wavelength_m) for each in flat} == {(0, None)}
    assert 0 < np.median([each.rho.high for each in flat]) < 0.02


def test_a_wave_too_faint_to_give_a_wavelength_still_gives_an_upper_limit():
    result = measure(scan=scan(0.03, noise=0.02, points=15, travel=0.03, seed=0), law=2)
    assert result.rho.low == 0 < 0.03 < result.rho.high
    assert result.guide_wavelength_m is None


def test_the_wrong_law_is_a_poor_fit():
    assert has_note(measure(scan=scan(0.9, law=1), law=2), "does not fit")


def test_too_little_travel_is_said():
    assert has_note(measure(scan=scan(0.3, travel=0.02), law=2), "Too little travel")
    with pytest.raises(InputError, match="under a quarter wavelength"):
        measure(scan=scan(0.3, travel=0.006), law=2)


def test_the_order_of_the_rows_does_not_matter():
    x, level = scan(0.3, noise=0.05)
    assert measure(scan=(x, level), law=2) == measure(scan=(x[::-1], level[::-1]), law=2)


@pytest.mark.parametrize(
    ("positions", "levels", "cause"),
    [
        ([1, 2, 3], [1, 2, 1], "8 different positions"),
        (range(10), [0] * 10, "every level is 0"),
        (range(10), [1, -1] * 5, "some are negative"),
        (range(10), [1] * 9, "as many levels"),
    ],
)
def test_an_unusable_scan_is_refused(positions, levels, cause):
    with pytest.raises(InputError, match=cause):
        measure(scan=(positions, levels), law=2)


@pytest.mark.parametrize("freedom", [3, 5, 10, 100])
def test_students_factor(freedom):
    expected = stats.t.ppf(stats.norm.cdf(3), freedom)
    assert student_factor(freedom) == pytest.approx(expected, rel=0.01)
