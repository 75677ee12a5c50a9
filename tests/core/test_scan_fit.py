import math

import numpy as np
import oracle
import pytest
from lines import ROUGH
from scipy import stats

from slotcalc import InputError, measure
from slotcalc.core.least_squares import student_factor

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
    assert all(each.low <= rho <= each.high for each in results)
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
    benches, x = oracle.random_benches(ROUGH, rho_l, 0.2, 6, seed=0), np.linspace(0, 1.3, 80)
    for at in range(6):
        bench = {key: value[at] for key, value in benches.items()}
        level = oracle.level(bench, -4 * np.pi * x) * (1 + bench["delta_c"]) ** (4 * x)
        rho = measure(ROUGH, rho_g=0.2, scan=(x, level**2), law=2).rho
        assert rho.low <= rho_l <= rho.high


def test_a_null_below_the_noise_gives_a_lower_limit():
    result = measure(scan=scan(1, noise=0.1), law=2)
    assert 5 < result.vswr.low < result.vswr.high == math.inf
    assert has_note(result, "only a lower limit")


def test_no_wave_gives_an_upper_limit_and_no_wavelength():
    result = measure(scan=scan(0, noise=0.02), law=2)
    assert result.rho.low == 0 < result.rho.high < 0.02
    assert result.guide_wavelength_m is None
    assert has_note(result, "No standing wave")


def test_a_wave_too_faint_to_give_a_wavelength_still_gives_an_upper_limit():
    result = measure(scan=scan(0.03, noise=0.02, points=15, travel=0.03, seed=0), law=2)
    assert result.rho.low == 0 < 0.03 < result.rho.high
    assert result.guide_wavelength_m is None


def test_the_wrong_law_is_a_poor_fit():
    assert has_note(measure(scan=scan(0.9, law=1), law=2), "is poor")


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
        (range(10), [1, -1] * 5, "both signs"),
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
