"""The probe and the loss move the extremes, those of the short as well as those of the load."""

import circuit
import numpy as np
import pytest
from challenge import challenge, measured, reaches

from slotcalc import Instrument, measure


def test_the_phase_allows_for_a_shorts_minimum_that_loss_has_moved():
    """Loss moves a maximum and a minimum opposite ways, so here the two shifts add up."""
    lossy = Instrument(delta_tau=0.02, delta_c=0, rho_p=0, rho_s=0)
    count, reach = challenge(lossy, 0, 0.5j, 60, seed=0, rounds=2, distance=3, at="maximum")
    assert count > 60
    assert np.nanmax(reach) <= 1


def test_the_phase_allows_for_a_shorts_minimum_that_the_probe_has_moved():
    """Behind a long lossy line, a short's null is shallow enough for the source's ripple to move.

    A load at 0° has its minimum a quarter wavelength away, where that ripple slopes the other way.
    """
    line, distance = Instrument(delta_tau=0.001, delta_c=0, rho_p=0.02, rho_s=0), 200
    sources = 0.6 * np.exp(2j * np.pi * np.arange(24) / 24)
    bench = circuit.Bench(
        probe=circuit.shunt(0.02, 0), source=sources, delta_tau=0.001, slot_length=distance + 0.5
    )
    shorts = bench.extreme(-1 + 0j, np.full(24, 0.5 - distance), -1)
    sizes, minima, _ = bench.read(0.95 + 0j, shorts + 0.25)
    for worst in (np.argmin(minima - shorts), np.argmax(minima - shorts)):
        phase = measure(
            line, rho_g=0.6, vswr=(1 + sizes[worst]) / (1 - sizes[worst]), wavelength=1,
            load_minima=[minima[worst]], short_minima=[shorts[worst]], scale="toward-load",
            distance=distance,
        ).phase_deg  # fmt: skip
        assert phase.low < 0 < phase.high


@pytest.mark.parametrize("error_db", [-1, 1])
def test_the_phase_allows_for_the_probe_when_the_meter_errs_too(error_db):
    line, vswr = Instrument(delta_tau=0, delta_c=0, rho_p=0.05, rho_s=0), 1.3 / 0.7
    true_vswr = vswr * 10 ** (error_db / 20)
    cube = circuit.random_cube(100, np.random.default_rng(0))
    loads = circuit.loads_that_read(line, 0.3, 1j * (true_vswr - 1) / (true_vswr + 1), cube)
    assert np.isfinite(loads).sum() > 50
    assert np.nanmax(reaches(measured(line, 0.3, 0.3j, meter_db=1), loads, 0.3j)) <= 1
