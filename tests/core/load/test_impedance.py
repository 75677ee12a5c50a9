import numpy as np
import pytest

from slotcalc import Range
from slotcalc.core.load.impedance import sector_limits


@pytest.mark.parametrize("seed", range(20))
def test_a_sectors_limits_are_those_of_a_fine_grid(seed):
    rng = np.random.default_rng(seed)
    sizes, middle, half = np.sort(rng.uniform(0, 0.9, 2)), rng.uniform(-3, 3), rng.uniform(0, 2)
    phases = middle - half, middle + half
    rho = np.outer(np.linspace(*sizes, 200), np.exp(1j * np.linspace(*phases, 3000)))
    z = (1 + rho) / (1 - rho)
    limits = sector_limits(Range(sizes.mean(), *sizes), Range(middle, *phases))
    for span, part in zip(limits, (z.real, z.imag), strict=True):
        assert span.low - 1e-12 <= part.min() <= part.max() <= span.high + 1e-12
        assert (span.low, span.high) == pytest.approx((part.min(), part.max()), rel=1e-3)
