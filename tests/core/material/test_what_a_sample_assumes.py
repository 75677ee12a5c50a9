"""The plane, the scale, the guide and the short that a permittivity takes for granted."""

import re
from itertools import product

import built
import numpy as np
import pytest
from scipy.constants import c
from uses import within

from slotcalc import InputError, measure, permittivity

WR90 = {"guide": "WR90", "frequency": 10e9, "length_tolerance": 2e-5}


def simulated(value, tangent, length, plane="short", frequency=10e9, **holder):
    return built.sample_in_wr90(value, tangent, length, frequency, plane=plane, **holder), length


def named_after(words, text):
    return [
        float(each)
        for each in re.search(f"{words}, they would agree at (.*?)\\.( |$)", text)[1].split(",")
    ]


@pytest.mark.parametrize("slip", ["plane", "direction"])
def test_two_samples_that_agree_after_a_slip_are_told_what_they_would_agree_on_without_it(slip):
    rng, answered = np.random.default_rng(1), 0
    for _ in range(16):
        true, lengths = rng.uniform(2, 6), rng.uniform((0.008, 0.018), (0.014, 0.025))
        samples = [simulated(true, 0.002, each) for each in lengths]
        plane, words = "face", "With `plane='short'`"
        if slip == "direction":
            samples = [(load.conjugate(), length) for load, length in samples]
            plane, words = "short", "With the scale's other direction"
        try:
            result = permittivity(samples, plane=plane, load_tolerance=0.02, gap=3e-5, **WR90)
        except InputError as refusal:
            said = str(refusal)
        else:
            if result.permittivity is None:
                continue
            said, answered = " ".join(result.warnings), answered + 1
        assert pytest.approx(true, abs=0.006) in named_after(words, said)
    assert answered


def test_a_root_that_the_losses_contradict_is_not_chosen_over_one_that_fits():
    """This is water. At 14.7, the two samples' tan δ would be 0.06 and 0.10."""
    samples = [simulated(62, 0.5, each) for each in (0.02, 0.012)]
    result = permittivity(samples, plane="short", load_tolerance=0.01, **WR90)
    assert result.permittivity is None
    assert "but they do at 62." in result.warnings[0]


def test_a_backing_of_zero_has_a_tolerance_if_it_is_given():
    load, _ = simulated(2.55, 0.001, 0.01802, backing=2e-5)
    given = {"plane": "short", "near": 2.5, "load_tolerance": 1e-4, **WR90}
    touching, loose = (permittivity([(load, 0.018)], backing=each, **given) for each in (None, 0))
    assert within(loose.permittivity, 2.55)
    assert not within(touching.permittivity, 2.55)
    assert any("taken to touch the short" in each for each in touching.notes)


def in_another_guide(value, wider_by, frequency=9e9):
    """With the true guide wavelength."""
    width = built.WR90["a"] + wider_by
    load, _ = simulated(value, 0.001, 0.018, frequency=frequency, width=width)
    return load, built.wavelength_in_wr90(frequency, width)


@pytest.mark.parametrize("wider_by", [-8e-5, 8e-5])
@pytest.mark.parametrize("value", [2.55, 9.8])
def test_a_walls_tolerance_is_reached_with_a_measured_wavelength(value, wider_by):
    load, wavelength = in_another_guide(value, wider_by)
    minimum = 0.06 - (np.angle(load) + np.pi) / (4 * np.pi) * wavelength
    measured = measure(
        vswr=(1 + abs(load)) / (1 - abs(load)), load_minima=[minimum], scale="toward-load",
        short_minima=[0.06 - wavelength, 0.06 - wavelength / 2, 0.06], guide="WR90",
        position_tolerance=1e-8,
    )  # fmt: skip
    given = {"plane": "short", "near": value}
    exact = permittivity([(measured, 0.018)], **given)
    (warning,) = (each for each in exact.warnings if "broad wall was taken as exact" in each)
    moved = float(re.search(r"up to ([\d.]+)\. ", warning)[1])
    assert moved == pytest.approx(abs(exact.permittivity.value - value), rel=0.03)
    result = permittivity([(measured, 0.018)], wall_tolerance=8e-5, **given)
    span, budget = result.permittivity, {each.term: each.share for each in result.budget}
    assert within(span, value)
    assert span.high - span.low == pytest.approx(2 * moved, rel=0.04)
    assert budget["wavelength"] > 0.99


@pytest.mark.parametrize("wider_by", [-8e-5, 8e-5])
@pytest.mark.parametrize("value", [1.05, 2.55])
def test_a_walls_tolerance_covers_a_wavelength_that_comes_from_the_frequency(value, wider_by):
    """At the face of a foam, the wall acts almost only through the wavelength."""
    load, wavelength = in_another_guide(value, wider_by)
    at_the_face = load * np.exp(-4j * np.pi * 0.018 / wavelength)
    given = {"plane": "face", "near": value, "guide": "WR90", "frequency": 9e9}
    assert not within(permittivity([(at_the_face, 0.018)], **given).permittivity, value)
    result = permittivity([(at_the_face, 0.018)], wall_tolerance=8e-5, **given)
    assert within(result.permittivity, value)


def test_the_worst_wall_and_the_worst_wavelength_are_covered_together():
    wavelength = 0.06
    for true, width in product((0.0588, 0.0612), (0.02246, 0.02326)):
        frequency = c * np.hypot(1 / true, 0.5 / width)
        result = permittivity(
            [simulated(7.65, 0.02, 0.005, frequency=frequency, width=width)], plane="short",
            near=7.65, guide="WR90", wavelength=wavelength, wavelength_tolerance=0.02,
            wall_tolerance=4e-4,
        )  # fmt: skip
        assert within(result.permittivity, 7.65)


@pytest.mark.parametrize("error", [-0.005, 0.005])
def test_a_wavelengths_tolerance_covers_another_frequency(error):
    sample = simulated(2.55, 0.001, 0.018, frequency=built.frequency_in_wr90(0.04 * (1 + error)))
    given = {"plane": "short", "near": 2.5, "guide": "WR90", "wavelength": 0.04}
    span = permittivity([sample], wavelength_tolerance=0.005, **given).permittivity
    assert within(span, 2.55)
    assert min(span.high - 2.55, 2.55 - span.low) < 0.01 * (span.high - span.low)


@pytest.mark.parametrize(("value", "length", "backing"), [(9.8, 0.045, 0.01), (6, 0.048, None)])
def test_the_limits_hold_an_extreme_between_the_ends_of_the_wavelengths_range(
    value, length, backing
):
    given = {"plane": "short", "near": value, "guide": "WR90", "backing": backing}
    sample = simulated(value, 0.02, length, frequency=9e9, backing=backing or 0.0)
    wavelength = built.wavelength_in_wr90(9e9)
    for error in (-0.008, -0.004, 0, 0.004, 0.008):
        result = permittivity(
            [sample], wavelength=wavelength * (1 + error), wavelength_tolerance=0.01, **given
        )
        assert within(result.permittivity, value)
        assert within(result.loss_tangent, 0.02)


def test_the_note_on_the_wall_counts_a_wavelength_that_comes_from_the_frequency():
    """At a fixed wavelength, the wall would move this foam's ε′ twenty times less."""
    sample = simulated(1.05, 0.001, 0.027, "face", 9e9, width=built.WR90["a"] + 8e-5)
    result = permittivity(
        [sample], plane="face", near=1.05, guide="WR90", frequency=9e9, load_tolerance=0.002
    )
    (warning,) = (each for each in result.warnings if "broad wall" in each)
    moved = float(re.search(r"up to ([\d.]+)\. ", warning)[1])
    assert 0.8 < abs(result.permittivity.value - 1.05) / moved <= 1


def test_a_wavelengths_tolerance_keeps_the_allowance_for_the_detectors_zero():
    load = measure(
        maximum=1, minimum=0.004, law=2, load_minima=[0.056], short_minima=[0.06],
        scale="toward-load", guide="WR90", frequency=9e9,
    )  # fmt: skip
    for more in ({}, {"wall_tolerance": 8e-5}, {"wavelength_tolerance": 0.001}):
        result = permittivity([(load, 0.018)], plane="short", near=2.5, **more)
        assert result.loss_tangent.low == 0


@pytest.mark.parametrize(
    ("value", "tangent", "length", "proposals"),
    [(62, 0.5, 0.005, 0), (21.88, 0.0005, 0.002, 1), (4.4, 0.2, 0.0016, 2)],
)
def test_advice_holds_with_the_samples_loss_and_tolerances(value, tangent, length, proposals):
    """For the first two, the best backing of a lossless sample would widen the limits."""

    def width(length, backing=None):
        sample = simulated(value, tangent, length, backing=backing or 0.0)
        result = permittivity(
            [sample], plane="short", near=value, backing=backing, load_tolerance=0.01, **WR90
        )
        return result.permittivity.high - result.permittivity.low, result.advice

    before, advice = width(length)
    found = re.findall(r"A (backing|sample) of ([\d.]+) mm .*? ([\d.]+) times narrower", advice)
    assert len(found) == proposals
    for what, millimetres, times in found:
        metres = float(millimetres) / 1000
        after, _ = width(length, metres) if what == "backing" else width(metres)
        assert before / after == pytest.approx(float(times), rel=0.1)


def test_samples_at_different_frequencies_get_a_warning():
    def at(frequency, length):
        load, _ = simulated(2.55, 0.01, length, frequency=frequency)
        wavelength = built.wavelength_in_wr90(frequency)
        measured = measure(
            vswr=(1 + abs(load)) / (1 - abs(load)), scale="from-load", guide="WR90",
            load_minima=[(np.angle(load) + np.pi) / (4 * np.pi) * wavelength], frequency=frequency,
        )  # fmt: skip
        return measured, length

    for second, is_warned in ((9e9, False), (11e9, True)):
        result = permittivity([at(9e9, 0.018), at(second, 0.012)], plane="short", near=2.5)
        assert result.permittivity.value == pytest.approx(2.55)
        assert any("from 9 GHz to 11 GHz" in each for each in result.warnings) == is_warned
