"""Scans that show little or no standing wave. Positions are in metres."""

from contextlib import suppress

import numpy as np
import pytest

from slotcalc import InputError, measure
from slotcalc.core.readings.observations import Scan
from slotcalc.core.readings.scan_fit import fit_scan

HALF_WAVE = 0.0243
# A match on a meter with steps of 0.1 dB: 1 where it read −30.0 dBm, and 0 where it read −30.1.
STEPS = np.array([int(each) for each in "00000000111000000011111111011111111111111"])
COARSE_MATCH = Scan(np.linspace(0.01, 0.09, 41), 10 ** ((0.1 * STEPS - 30.1) / 10))


def test_a_meters_steps_and_a_drift_do_not_pass_for_too_little_travel():
    fit = fit_scan(COARSE_MATCH, 2, HALF_WAVE)
    assert fit.half_wave == pytest.approx(HALF_WAVE, rel=1e-4)
    # All its levels lie within one step, and a ripple of two would have shown.
    assert 10**-0.02 < fit.ratio.low < fit.ratio.value <= 1


def test_travel_that_is_known_to_be_too_little_is_still_refused():
    with pytest.raises(InputError, match="under a quarter wavelength"):
        fit_scan(COARSE_MATCH, 2, 0.2)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("half_wave", [None, HALF_WAVE])
@pytest.mark.parametrize(("level", "law"), [(1.0, 2), (-0.003, 1)])
@pytest.mark.parametrize("points", [8, 81])
def test_a_perfectly_flat_scan_gives_no_warning_from_numpy(points, level, law, half_wave):
    fit = fit_scan(Scan(np.linspace(0, 0.08, points), np.full(points, level)), law, half_wave)
    assert fit.minima is None
    assert (fit.ratio.low, fit.ratio.high) == pytest.approx((1, 1), abs=1e-6)


def test_a_flat_scan_with_no_wavelength_is_not_said_to_be_too_short():
    with pytest.raises(InputError, match=r"nearly flat.*give `wavelength`"):
        fit_scan(COARSE_MATCH, 2, None)


def test_a_scan_with_no_wave_and_no_wavelength_claims_no_travel():
    """It covers 2 mm of a 48.6 mm wave, around a maximum, so no fit can tell its share."""
    positions = np.linspace(-0.001, 0.001, 21)
    clean = abs(1 + 0.6 * np.exp(2j * np.pi * positions / HALF_WAVE)) ** 2
    said = []
    for seed in range(10):
        levels = clean * np.random.default_rng(seed).normal(1, 0.006, 21)
        with suppress(InputError):
            said += measure(scan=(positions, levels), law=2).notes
    assert any("To check that, give" in note for note in said)
    assert not any("Too little travel" in note for note in said)
