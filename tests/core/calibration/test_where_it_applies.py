"""A calibration serves one frequency and one plane. The true loads are the circuit's."""

import numpy as np
import pytest
from rough_bench import STANDARDS, WAVELENGTH, is_inside, rough_bench

from slotcalc import batch, measure

LOAD = 0.6 * np.exp(-2j)
# In WR90, whose broad wall is 22.86 mm.
FREQUENCY = 299_792_458 * np.hypot(1 / WAVELENGTH, 1 / (2 * 0.02286))
ROW = {"max": 2.3, "min": 0.2, "load_minimum": 40}


def rng(seed=0):
    return np.random.default_rng(seed)


@pytest.fixture(scope="module")
def bench():
    usual = rough_bench(rng(3))
    return usual.with_line(lead=usual.line.lead + WAVELENGTH)


@pytest.fixture(scope="module")
def unlabelled(bench):
    return bench.calibrated(STANDARDS[2], rng(4))


@pytest.fixture(scope="module", params=[{"guide": "WR90"}, {"frequency": FREQUENCY}], ids=str)
def labelled(bench, request):
    return bench.calibrated(STANDARDS[2], rng(4), **request.param)


def at(bench, ratio):
    """The same line at so many times the frequency."""
    free = FREQUENCY * ratio / 299_792_458
    return bench.with_line(wavelength=1 / np.sqrt(free**2 - 1 / (2 * 0.02286) ** 2))


@pytest.mark.parametrize("ratio", [0.999, 1.001])
def test_a_small_change_of_frequency_is_added_to_the_phase(bench, labelled, ratio):
    typed = at(bench, ratio).typed(LOAD, rng())
    unstated = measure(labelled, **typed).phase_deg
    result = measure(labelled, **typed, frequency=ratio * FREQUENCY)
    assert (result.corrected, is_inside(result, LOAD)) == (True, True)
    # The load is 108 mm from the probe, and the guide wavelength has changed by 0.21 %.
    assert result.phase_deg.high - unstated.high > 720 * 108 / 48.6 * 0.0021


@pytest.mark.parametrize("ratio", [0.997, 1.003, 1.009])
def test_a_change_that_turns_the_phase_further_is_not_corrected(bench, labelled, ratio):
    other = at(bench, ratio)
    assert not measure(labelled, **other.typed(LOAD, rng()), frequency=ratio * FREQUENCY).corrected
    assert not measure(labelled, scan=other.scan(LOAD, rng())).corrected


def test_a_scan_shows_a_small_change_by_itself(bench, unlabelled):
    result = measure(unlabelled, scan=at(bench, 1.001).scan(LOAD, rng()))
    assert (result.corrected, is_inside(result, LOAD)) == (True, True)


def test_a_scans_own_wavelength_wins_over_one_that_was_typed_roughly(bench, unlabelled):
    assert measure(unlabelled, scan=bench.scan(LOAD, rng()), wavelength=0.049).corrected
    assert not measure(unlabelled, **bench.typed(LOAD, rng()), wavelength=0.049).corrected


def test_a_frequency_that_cannot_be_checked_has_a_warning(bench, unlabelled):
    typed = measure(unlabelled, **bench.typed(LOAD, rng()), frequency=12e9)
    assert (typed.corrected, "at which frequency" in typed.warnings[0]) == (True, True)
    assert measure(unlabelled, scan=bench.scan(LOAD, rng()), frequency=FREQUENCY).warnings == ()


def test_rows_at_several_frequencies_are_corrected_only_where_it_is_known(unlabelled, labelled):
    # The first twelve are at one frequency, and are answered before the last is.
    rows = [ROW | {"frequency_hz": each} for each in [FREQUENCY] * 12 + [8.2e9]]
    assert [row["corrected"] for row in batch(rows[-2:], labelled)] == [True, False]
    assert not any(row["corrected"] for row in batch(rows, unlabelled))
    assert all(row["corrected"] for row in batch(rows[:2], unlabelled))


@pytest.mark.parametrize("shift", [0.0015, -0.01])
@pytest.mark.parametrize("kind", ["short_scan", "short_minima"])
def test_a_fresh_short_marks_the_plane_after_the_scale_has_moved(bench, unlabelled, shift, kind):
    short, load = ((s[0] + shift, s[1]) for s in (bench.short(rng()), bench.scan(LOAD, rng())))
    minima = [bench.typed(-1 + 0j, rng())["load_minima"][0] + shift]
    result = measure(unlabelled, scan=load, **{kind: short if kind == "short_scan" else minima})
    assert (result.corrected, is_inside(result, LOAD)) == (True, True)
    assert result.phase_deg.high - result.phase_deg.low < 15
    assert f"{abs(shift) * 1e3:g} mm from where" in result.warnings[-1]


def test_a_fresh_short_holds_where_the_plane_itself_has_moved(bench, unlabelled):
    longer = bench.with_line(lead=bench.line.lead + 0.01)
    short = longer.short(rng())
    for load in (0.05, 0.3j, -0.6):
        result = measure(unlabelled, scan=longer.scan(load, rng()), short_scan=short)
        assert (result.corrected, is_inside(result, load)) == (True, True)


@pytest.mark.parametrize("change", [{"adapter_db": 1.0}, {"zero": 0.1}])
def test_a_fresh_short_checks_the_bench(bench, unlabelled, change):
    changed = bench._replace(**change)
    result = measure(unlabelled, scan=changed.scan(0.1, rng()), short_scan=changed.short(rng()))
    assert (result.corrected, "like a short" in result.warnings[0]) == (False, True)


def test_a_fresh_short_that_reads_low_puts_a_pass_in_doubt(bench):
    """The calibration was told of no loss, and then an adapter of 0.2 dB was added."""
    found = bench.calibrated(STANDARDS[2], rng(4), adapter_loss=0)
    lossy = bench._replace(adapter_db=0.2)
    given = {"scan": lossy.scan(LOAD, rng()), "short_scan": lossy.short(rng(1)), "limit": 0.595}
    result = measure(found, **given)
    assert (result.verdict, "no unknown loss" in result.warnings[0]) == ("pass", True)


def test_typed_minima_that_lie_a_hundredth_further_apart_are_not_corrected(bench, unlabelled):
    typed = bench.typed(LOAD, rng())
    typed["load_minima"].append(typed["load_minima"][0] + 1.01 * WAVELENGTH / 2)
    assert not measure(unlabelled, **typed).corrected
