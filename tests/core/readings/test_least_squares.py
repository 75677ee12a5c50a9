import numpy as np
import pytest
from scipy import signal

from slotcalc.core.numerics.least_squares import (
    Covariance,
    correlation_length,
    covariance,
    leverage,
)


@pytest.mark.parametrize("memory", [0, 0.5, 0.8])
def test_the_correlation_length_of_an_autoregressive_series(memory):
    """The sum of φ^|k| over every lag k is (1 + φ) / (1 − φ)."""
    series = signal.lfilter([1], [1, -memory], np.random.default_rng(0).normal(size=400_000))
    found = correlation_length(series)
    assert found == pytest.approx((1 + memory) / (1 - memory), rel=0.1)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("size", [0, 1e-162, 1e-170])
def test_residuals_too_small_to_square_are_not_correlated(size):
    assert correlation_length(np.full(50, float(size))) == 1


def test_each_limit_is_three_times_the_larger_of_its_two_deviations():
    found = Covariance(assumed=np.diag([4.0, 1.0]), observed=np.diag([1.0, 9.0]))
    assert found.expanded_uncertainty(lambda each: each, np.zeros(2)) == pytest.approx([6, 9])


def test_the_leverage_and_covariance_of_a_straight_line():
    """With x about its mean, h = 1/n + x²/Σx², and the slope's variance is Σx²σ² / (Σx²)²."""
    x = np.linspace(-1, 1, 5001)
    slopes, residuals = np.column_stack([np.ones_like(x), x]), 2 * x * (-1) ** np.arange(x.size)
    assert leverage(slopes) == pytest.approx(1 / x.size + x**2 / (x @ x))
    found = covariance(slopes, residuals, np.arange(x.size), correlation=1)
    assert found.assumed[1, 1] == pytest.approx(1 / (x @ x), rel=0.01)
    assert found.observed[1, 1] == pytest.approx(x**2 @ residuals**2 / (x @ x) ** 2, rel=0.01)
