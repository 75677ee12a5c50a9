"""The profile likelihood, on misfits whose answers are known in closed form."""

import numpy as np
import pytest

from slotcalc.core.numerics.profile import minimise_within, profile


def test_the_limits_of_a_null_follow_its_square_law():
    """A null's level is the square of its voltage. It is 0.04 ± 0.01, so 3 σ is 0.01 to 0.07."""

    def misfit(unknowns):
        return (np.stack([unknowns[..., 0] ** 2, unknowns[..., 1]], axis=-1) - [0.04, 0]) / 0.01

    below, above = (
        3 * np.linalg.norm(side[0]) for side in profile(misfit, np.array([0.2, 0]), 1, 3)
    )
    assert (below, above) == pytest.approx((0.2 - 0.01**0.5, 0.07**0.5 - 0.2), rel=0.03)


def test_of_two_reflections_with_one_pattern_the_passive_one_is_found():
    """A reflection of 2 at half the drive makes the pattern of one of 0.5."""
    turns = np.exp(1j * np.arange(12))

    def misfit(unknowns):
        pattern = np.exp(unknowns[..., 1:]) * abs(1 + unknowns[..., :1] * turns)
        return (pattern - abs(1 + 0.5 * turns)) / 0.001

    assert minimise_within(misfit, np.array([1.8, -0.6]), 1) == pytest.approx([0.5, 0], abs=1e-3)
