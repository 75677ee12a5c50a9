"""The wavelength and the loss that a match takes for granted, against scikit-rf."""

import json
import re

import built
import numpy as np
import pytest

from slotcalc import Wavelengths, match, measure
from slotcalc.output.files.documents import dumps, measurement_document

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


def scan_of(load):
    """From 200 mm in front of the load, at a guide wavelength of 44.3 mm."""
    places = np.linspace(0.2, 0.23, 31)
    power = abs(1 + load * np.exp(-4j * np.pi * places / 0.0443)) ** 2
    return places, power + np.random.default_rng(0).normal(0, 0.01, places.size)


@pytest.mark.parametrize("plane", [{"scale": "from-load"}, {"short_minima": [0.02215]}])
@pytest.mark.parametrize("as_json", [False, True])
def test_a_wavelengths_tolerance_covers_the_phase_of_a_scan(plane, as_json):
    """With this tolerance, the scan's own minima do not rule out the stated wavelength."""
    load, plane = 0.6 * np.exp(np.radians(-100) * 1j), {"position_tolerance": 1e-4, **plane}
    found = measure(
        scan=scan_of(load), law=2, wavelength=0.0439, **{"scale": "toward-source", **plane}
    )
    given = json.loads(dumps(measurement_document(found))) if as_json else found
    (best,) = match(given, kind="screw", wavelength_tolerance=0.01).designs
    left = built.vswr_left(best, load, stretch=0.0439 / 0.0443)
    assert 0.5 < (left - 1) / (best.worst_vswr - 1) <= 1


def test_a_wavelengths_tolerance_reaches_the_phase_if_the_minima_scatter_too():
    exact, scattered = (
        match(measured([0.01, 0.03375, last]), wavelength_tolerance=0.01).designs[0].worst_vswr
        for last in (0.0575, 0.057501)
    )
    assert exact < scattered < 1.01 * exact


def test_two_stated_wavelengths_that_nearly_agree_are_still_not_measured():
    result = match(measured([0.01], wavelength=0.0439, guide="WR90"), frequency=9.467e9)
    assert figures(result, "were taken as exact")[1]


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
