"""Readings with known answers. The textbooks' figures come from second-hand notes on them."""

import cmath
import math

import numpy as np
import pytest

from slotcalc import InputError, measure

MM, CM = 1e-3, 1e-2
POZAR = {
    "vswr": 1.5,
    "short_minima": [0.2 * CM, 2.2 * CM, 4.2 * CM],
    "load_minima": [0.72 * CM, 2.72 * CM, 4.72 * CM],
}


def ohms(result):
    return complex(result.resistance_ohm.value, result.reactance_ohm.value)


def test_pozar_example_2_4():
    result = measure(**POZAR, scale="toward-load")
    assert ohms(result) == pytest.approx(47.296 + 19.668j, abs=1e-3)
    assert (result.rho.value, result.phase_deg.value) == pytest.approx((0.2, 86.4))
    assert result.guide_wavelength_m == pytest.approx(4 * CM)


def test_the_wrong_direction_gives_the_conjugate():
    result = measure(**POZAR, scale="toward-source")
    assert ohms(result) == pytest.approx(47.296 - 19.668j, abs=1e-3)


def test_hayt_figure_10_15():
    result = measure(
        vswr=2.5, short_minima=[0.26], load_minima=[0.47], wavelength=0.75, scale="toward-source"
    )
    assert ohms(result) == pytest.approx(105.544 + 40.796j, abs=1e-3)


def test_liao_example_3_5_2():
    result = measure(vswr=2, load_minima=[0.15], wavelength=1, scale="from-load")
    assert ohms(result) == pytest.approx(49.10 - 35.03j, abs=1e-2)


@pytest.mark.parametrize("distance", np.linspace(0, 1.2, 13))
def test_the_transmission_line_equation(distance):
    tangent = math.tan(2 * math.pi * distance)
    expected = 75 * (1 - 3j * tangent) / (3 - 1j * tangent)
    result = measure(vswr=3, load_minima=[distance], wavelength=1, scale="from-load", z0=75)
    assert ohms(result) == pytest.approx(expected)
    reflection = cmath.rect(result.rho.value, math.radians(result.phase_deg.value))
    assert reflection == pytest.approx((expected - 75) / (expected + 75))


def test_kulkarni_example_6_12():
    assert measure(width=2.5 * MM, wavelength=70 * MM).vswr.value == pytest.approx(8.987, abs=1e-3)


def test_dortmund_width_of_the_minimum():
    result = measure(width=1.5 * MM, wavelength=48.8 * MM)
    assert result.vswr.value == pytest.approx(10.42, abs=5e-3)


def test_dortmund_attenuator_method():
    assert measure(swr_db=23.5).vswr.value == pytest.approx(14.96, abs=5e-3)


@pytest.mark.parametrize("width", [0.02, 0.2, 0.5])
def test_a_width_at_any_level_is_that_of_the_pattern(width):
    level = 20 * math.log10(abs(1 - 0.6 * cmath.exp(2j * math.pi * width)) / 0.4)
    assert measure(width=width, wavelength=1, level_db=level).rho.value == pytest.approx(0.6)


def test_dortmund_frequency_in_a_rectangular_guide():
    result = measure(load_minima=[48.1 * MM, 72.5 * MM, 97.0 * MM], broad_wall=22.86 * MM)
    assert result.guide_wavelength_m == pytest.approx(48.9 * MM)
    assert result.frequency_hz == pytest.approx(8.977e9, abs=5e5)
    assert result.rho is None


def test_frequency_on_a_tem_line():
    result = measure(load_minima=[0.1, 0.33], velocity_factor=0.95)
    assert result.frequency_hz == pytest.approx(619.1e6, abs=5e4)


@pytest.mark.parametrize(("law", "sign"), [(1, 1), (2, 1), (1.8, 1), (2, -1)])
def test_the_detectors_law_and_polarity(law, sign):
    result = measure(maximum=sign * 1.2**law, minimum=sign * 0.8**law, law=law)
    assert result.vswr.value == pytest.approx(1.5)


def test_a_minimum_of_zero_is_an_infinite_vswr():
    assert measure(maximum=5, minimum=0, law=2).vswr.value == math.inf


def test_minima_in_any_order_with_one_skipped():
    result = measure(load_minima=[0.09, 0.01, 0.07, 0.03], position_tolerance=0)
    assert result.guide_wavelength_m == pytest.approx(0.04)
    assert result.notes == ()


def test_spacings_that_disagree_get_a_note():
    assert "disagree" in measure(load_minima=[0.01, 0.03, 0.053]).notes[0]


def test_a_meters_tolerance_is_on_the_ratio():
    vswr = measure(swr_db=6, meter_db=0.5).vswr
    assert (vswr.low, vswr.high) == pytest.approx((10 ** (5.5 / 20), 10 ** (6.5 / 20)))


def test_a_laws_tolerance():
    vswr = measure(maximum=9, minimum=1, law=2, law_tolerance=0.1).vswr
    assert (vswr.low, vswr.high) == pytest.approx((9 ** (1 / 2.1), 9 ** (1 / 1.9)))


def test_a_width_is_two_positions():
    vswr = measure(width=0.03, wavelength=1, position_tolerance=0.002).vswr
    ends = [math.sqrt(1 + math.sin(math.pi * width) ** -2) for width in (0.034, 0.026)]
    assert [vswr.low, vswr.high] == pytest.approx(ends)


def test_a_position_tolerance_holds_every_slip_and_nearly_no_more():
    tolerance, rng = 0.1 * MM, np.random.default_rng(0)
    stated = measure(**POZAR, scale="toward-load", position_tolerance=tolerance).phase_deg
    phases = []
    for slips in tolerance * rng.choice([-1, 1], (200, 2, 3)):
        short, load = np.add([POZAR["short_minima"], POZAR["load_minima"]], slips)
        half_wave = (short[2] - short[0] + load[2] - load[0]) / 4
        phases.append(180 - 360 * (load.mean() - short.mean()) / half_wave)
    assert stated.low <= min(phases) + 1e-9 < stated.low + 0.05
    assert stated.high >= max(phases) - 1e-9 > stated.high - 0.05


@pytest.mark.parametrize(
    ("readings", "cause"),
    [
        ({"vswr": 0.8}, "give 1.25"),
        ({"maximum": 2, "minimum": 3, "law": 2}, "minimum is above the maximum"),
        ({"maximum": 2, "minimum": -1, "law": 2}, "opposite signs"),
        ({"maximum": 2, "minimum": 1}, "need `law`"),
        ({"maximum": 2, "law": 2}, "`maximum` and `minimum` together"),
        ({"width": 0.6, "wavelength": 1}, "at most half a wavelength"),
        ({"width": 0.1}, "needs the guide wavelength"),
        ({"vswr": 2, "swr_db": 6}, "two ways to give"),
        ({"swr_db": -3}, "`swr_db` must be"),
        ({"vswr": math.nan}, "finite"),
        (POZAR, "reverses the sign of the phase"),
        ({"vswr": 2, "load_minima": [1, 2], "scale": "toward-load"}, "needs a reference"),
        ({"vswr": 2, "limit": 0.5}, "a verdict needs the line's figures"),
        ({"load_minima": [1, 1]}, "same position twice"),
        ({"load_minima": [1, 1.01, 2]}, "one gap"),
        ({"vswr": 2, "broad_wall": 0.02286, "frequency": 5e9}, "cut-off, 6.557"),
        ({}, "no readings were given"),
    ],
)
def test_impossible_readings_are_refused_with_their_cause(readings, cause):
    with pytest.raises(InputError, match=cause):
        measure(**readings)
