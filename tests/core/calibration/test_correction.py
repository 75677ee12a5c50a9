"""Calibration and correction against the circuit. The long run is in tests/benchmarks."""

from dataclasses import replace

import numpy as np
import pytest
from rough_bench import STANDARDS, TRAVEL, WAVELENGTH, is_inside, rough_bench

from slotcalc import InputError, calibrate, measure


@pytest.mark.parametrize(
    ("standards", "error", "half_width"),
    list(zip(STANDARDS, (0.016, 0.006, 0.004), (0.04, 0.015, 0.009), strict=True)),
)
def test_corrected_loads_are_close_and_inside_their_ranges(standards, error, half_width):
    rng, found = np.random.default_rng(0), []
    for _ in range(5):
        bench = rough_bench(rng)
        calibration = bench.calibrated(standards, rng)
        assert bench.is_covered_by(calibration.instrument)
        for size in (0, 0.2, 0.5, 0.75, 0.99):
            load = size * np.exp(7j * rng.random())
            result = measure(calibration, scan=bench.scan(load, rng))
            found.append(
                (
                    abs(result.reflection - load),
                    result.rho.high - result.rho.low,
                    is_inside(result, load),
                )
            )
    errors, widths, inside = np.transpose(found)
    # At 99 %, three misses in 25 have a chance of 1 in 500.
    assert inside.sum() >= 23
    assert np.median(errors) <= error
    assert np.median(widths) / 2 <= half_width


def test_what_it_finds_contains_the_bench(bench, calibration):
    level = [bench.detector(v) for v in (0.999, 1.001)]
    truths = {
        "rho_p": abs(bench.line.probe), "rho_s": abs(bench.line.load_end), "zero": bench.zero,
        "delta_c": bench.steepest, "guide_wavelength_range_m": WAVELENGTH,
        "law": np.log(level[1] / level[0]) / np.log(1.001 / 0.999),
    }  # fmt: skip
    for name, true in truths.items():
        assert getattr(calibration, name).low <= true <= getattr(calibration, name).high, name


@pytest.mark.parametrize("load", [0.1j, -0.5, 0.85 * np.exp(1j)])
@pytest.mark.parametrize("noted", ["load_minima", "load_maxima", None])
def test_typed_levels_are_corrected(bench, calibration, load, noted):
    positions = np.linspace(0.02, 0.02 + WAVELENGTH / 2, 5000)
    levels = bench.level(load + 0j, positions)
    place = positions[levels.argmax() if noted == "load_maxima" else levels.argmin()]
    places = {noted: [place]} if noted else {}
    result = measure(calibration, maximum=levels.max(), minimum=levels.min(), **places)
    assert (result.corrected, is_inside(result, load)) == (True, True)
    assert (result.phase_deg is not None, result.rho.high - result.rho.low < 0.1) == (
        bool(noted),
        True,
    )


def test_a_scale_toward_the_source_and_negative_levels_give_the_same_load(bench):
    rng = np.random.default_rng(0)
    short, load = np.array([bench.short(rng), bench.scan(0.4j, rng)])
    loads = [
        measure(short_scan=sign * short, scan=sign * load, scale=scale, correct=True).reflection
        for sign, scale in ((1, "toward-load"), (-1, "toward-source"))
    ]
    assert loads[0] == pytest.approx(loads[1], abs=1e-3)
    assert loads[0] == pytest.approx(0.4j, abs=0.025)


@pytest.mark.parametrize("flaw", [{"delta_tau": 0.02}, {"delta_tau": 0.005}, {}])
def test_with_the_zero_stated_loss_is_not_taken_for_an_offset(bench, flaw):
    rng, lossy = np.random.default_rng(0), bench._replace(line=replace(bench.line, **flaw))
    calibration = lossy.calibrated(STANDARDS[1], rng, zero=bench.zero)
    assert calibration.instrument["delta_tau"] >= lossy.line.delta_tau
    for more in ({}, {"zero": bench.zero}):
        assert is_inside(measure(calibration, scan=lossy.scan(0.6j, rng), **more), 0.6j)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"wavelength": 0.047}, "the calibration's is 48.6"),
        ({"probe": -0.02 + 0.14j}, "does not fit"),
    ],
)
def test_another_frequency_or_probe_is_not_corrected(bench, calibration, change, cause):
    changed = bench._replace(line=replace(bench.line, **change))
    result = measure(calibration, scan=changed.scan(0.7, np.random.default_rng(0)), limit=0.9)
    assert (result.corrected, result.verdict) == (False, None)
    assert cause in result.notes[0]


def test_levels_beyond_those_calibrated_get_a_note(bench, calibration):
    positions = np.linspace(0, TRAVEL, 81)
    result = measure(calibration, scan=(positions, bench.level(0.8, positions, drive=1.4)))
    assert is_inside(result, 0.8)
    assert "beyond those of the calibration" in result.notes[0]


def test_scans_that_contradict_their_labels_are_refused(bench):
    rng = np.random.default_rng(0)
    short, match, offset = bench.short(rng), bench.scan(0j, rng), bench.short(rng, 0.008)
    other = bench._replace(line=replace(bench.line, wavelength=0.046)).short(rng, 0.008)
    for wrong, cause in [
        ({"short": match}, "short"),
        ({"short": bench.scan(-0.5, rng)}, "too much for a short"),
        ({"short": (short[0][:20], short[1][:20])}, "too little travel"),
        ({"matches": [(offset, 0.005)]}, "cannot be of this match"),
        ({"matches": [(bench.scan(0.1, rng), 0.005)], "rho_s": 0.02}, "do not agree"),
        ({"offset_shorts": [(offset, 0.012)]}, "check the offset"),
        ({"offset_shorts": [(offset, 0.0086)], "matches": [(match, 0.005)]}, "do not agree"),
        ({"offset_shorts": [(offset, 0.008)], "scale": "toward-source"}, "`scale`"),
        ({"offset_shorts": [(other, 0.008)]}, "another frequency"),
        ({"guide": "WR90", "frequency": 10e9}, "not 10 GHz"),
    ]:
        with pytest.raises(InputError, match=cause):
            calibrate(**{"short": short, "scale": "toward-load", **wrong})


@pytest.mark.usefixtures("calibrated")
def test_equal_levels_are_corrected_as_nearly_equal_ones_are():
    equal, nearly = (measure("matched.toml", maximum=1, minimum=least) for least in (1, 0.99999))
    assert equal.corrected
    assert equal.rho.high == pytest.approx(nearly.rho.high, rel=0.01)
