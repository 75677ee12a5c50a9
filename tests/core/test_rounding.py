import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from slotcalc import Range
from slotcalc.core import rounding

SIZES = st.floats(1e-9, 1e7)


@pytest.mark.parametrize(
    ("error", "printed"),
    [
        (math.nextafter(0.001725, 1), "0.001725"),
        (0.00172500001, "0.001726"),
        (-0.0041613, "-0.004162"),
        (0.099999, "0.1"),
        (0, "0"),
    ],
)
def test_a_bound_rounds_away_from_zero_but_not_for_float_noise(error, printed):
    assert rounding.bound(error) == printed


@given(SIZES)
def test_a_bound_is_never_rounded_down(error):
    assert error * (1 - 1e-12) <= float(rounding.bound(error)) <= error * 1.001 + 1e-12


@given(st.floats(-1e4, 1e4), SIZES, SIZES)
def test_a_range_rounds_outward(value, below, above):
    shown, low, high = map(float, rounding.outward(Range(value, value - below, value + above)))
    noise = 1e-12 * (abs(value) + below + above)
    assert low <= shown <= high
    assert low <= value - below + noise
    assert high >= value + above - noise


def test_a_vswr_keeps_enough_digits_to_show_the_error():
    assert rounding.vswr(1.00000345, rounding.UP) == "1.0000035"
    assert rounding.outward(Range(math.inf, 148.09, math.inf)) == ("∞", "148", "∞")
