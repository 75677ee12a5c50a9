"""The wavelength and the loss that a match takes for granted, against scikit-rf."""

import re

import built
import numpy as np
import pytest

from slotcalc import Wavelengths, match, measure

CABLE = {"frequency": 145e6, "velocity_factor": 0.66}


def figures(result, words):
    (note,) = (each for each in result.notes if words in each)
    return [float(each) for each in re.findall(r"\d+(?:\.\d+)?", note)], note in result.warnings


@pytest.mark.parametrize("seed", range(10))
def test_of_two_stubs_that_are_equally_good_the_shorter_comes_first(seed):
    rng = np.random.default_rng(seed)
    load = rng.uniform(0.2, 0.8) * np.exp(7j * rng.random())
    first, second = match(load, load_tolerance=0.01, build_tolerance=Wavelengths(0.001)).designs
    sizes = [
        e.distance_wavelengths + e.length_wavelengths for e in first.elements + second.elements
    ]
    assert first.worst_vswr == second.worst_vswr
    assert sizes[0] < sizes[1]


def test_a_wavelengths_tolerance_covers_another_velocity_factor():
    load = (60 - 80j - 50) / (60 - 80j + 50)
    for design in match(load, load_tolerance=0, wavelength_tolerance=0.015, **CABLE).designs:
        left = max(built.vswr_left(design, load, stretch=1 / each) for each in (0.985, 1.015))
        assert 0.99 < (left - 1) / (design.worst_vswr - 1) <= 1


def test_an_exact_wavelength_is_named_with_what_an_error_would_cost():
    load = 0.9 * np.exp(-1j)
    result = match(load, load_tolerance=0, **CABLE)
    (percent, raised), is_warning = figures(result, "were taken as exact")
    ends = (1 / (1 + side * percent / 100) for side in (-1, 1))
    left = max(built.vswr_left(result.designs[0], load, stretch=each) for each in ends)
    assert (raised, is_warning) == (pytest.approx(left.item(), abs=0.002), True)
    assert not figures(match(0.1, load_tolerance=0.01, **CABLE), "were taken as exact")[1]
    assert "were taken as exact" not in str(match(load, wavelength_tolerance=0, **CABLE).notes)


def measured(short_minima, **more):
    return measure(
        vswr=3, short_minima=short_minima, load_minima=[0.0536], scale="toward-load", **more
    )


@pytest.mark.parametrize("true", [0.0475 * 0.98, 0.0475 * 1.02])
def test_a_wavelengths_tolerance_covers_the_phase_that_was_measured_with_it(true):
    """The load's minimum lies nearly a whole wavelength from the short's."""
    load = -0.5 * np.exp(-4j * np.pi * (0.0536 - 0.01) / true)
    (best,) = match(
        measured([0.01], wavelength=0.0475), kind="screw", wavelength_tolerance=0.02
    ).designs
    left = built.vswr_left(best, load, stretch=0.0475 / true)
    assert 0.6 < (left - 1) / (best.worst_vswr - 1) <= 1


def test_a_measured_wavelength_is_not_called_exact_but_a_cables_is():
    load = measured([0.01, 0.03375], velocity_factor=1, position_tolerance=1e-4)
    assert not any("were taken as exact" in each for each in match(load).notes)
    assert any("were taken as exact" in each for each in match(load, velocity_factor=0.66).notes)


@pytest.mark.parametrize("kind", ["shorted-stub", "open-stub", "quarter-wave", "screw"])
def test_a_cables_loss_is_a_warning_at_a_high_vswr(kind):
    load = (10 - 200j - 50) / (10 - 200j + 50)
    result = match(load, kind=kind, frequency=10e6, velocity_factor=0.66)
    (decibels, stated), is_warning = figures(result, "taken as lossless")
    nepers = decibels / 8.686
    left = built.vswr_left(result.designs[0], load, stretch=1 - 1j * nepers / (2 * np.pi))
    assert (decibels, stated, is_warning) == (1, pytest.approx(left.item(), rel=1e-3), True)
    assert not figures(match(0.5j, guide="WR90", frequency=9e9), "taken as lossless")[1]
