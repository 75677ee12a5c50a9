"""One simulated bench with its calibration, for the tests that need no other."""

import numpy as np
import pytest
from rough_bench import STANDARDS, rough_bench


@pytest.fixture(scope="session")
def bench():
    return rough_bench(np.random.default_rng(3))


@pytest.fixture(scope="session")
def calibration(bench):
    return bench.calibrated(STANDARDS[2], np.random.default_rng(4))
