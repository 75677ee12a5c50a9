"""Neither the order of a scan's rows nor a parked carriage matters. The wavelength is 1."""

import numpy as np
import pytest

from slotcalc import measure
from slotcalc.core.readings.observations import Scan
from slotcalc.core.readings.scan_fit import fit_scan, peak_of
from slotcalc.core.readings.scan_points import evenly_sampled
from slotcalc.core.readings.scan_stops import stops_of

PEAK, NULL, BETWEEN = 0.5, 0.75, 0.62
NOISE = 0.004


def power(z, load=0.5):
    """By default the VSWR is 3, and the peak is 2.25."""
    return abs(1 + load * np.exp(4j * np.pi * z)) ** 2


def moving(points=60, jitter=0.0, load=0.5):
    rng, z = np.random.default_rng(0), np.linspace(0, 1.3, points)
    return Scan(z + rng.normal(0, jitter, points), power(z, load) + rng.normal(0, NOISE, points))


def parked(scan, at, rows, jitter=0.0, load=0.5, noise=NOISE):
    rng = np.random.default_rng(1)
    positions, levels = rng.normal(at, jitter, rows), rng.normal(power(at, load), noise, rows)
    return Scan(np.append(scan.positions, positions), np.append(scan.levels, levels))


def width(span):
    return span.high - span.low


@pytest.mark.parametrize("jitter", [0, 0.003])
@pytest.mark.parametrize("at", [0, PEAK, NULL, BETWEEN])
def test_it_does_not_matter_how_long_the_carriage_was_parked(at, jitter):
    """A stop leaves a few points, which move the limits as any other few points would."""
    scan = moving(jitter=jitter)
    without = measure(scan=scan, law=2).vswr
    brief, long = (measure(scan=parked(scan, at, n, jitter), law=2).vswr for n in (540, 20_000))
    for found in (brief, long):
        assert found.low < 3 < found.high
        assert found.value == pytest.approx(without.value, abs=width(without) / 4)
        assert 1 / 2 < width(found) / width(without) < 2
    assert width(long) == pytest.approx(width(brief), rel=0.25)


@pytest.mark.parametrize("at", [PEAK, NULL, BETWEEN])
def test_a_load_fails_wherever_the_carriage_was_parked(at):
    scan = parked(moving(50, jitter=0.006), at, 500, jitter=0.006)
    result = measure("swm16-1", rho_g=0.05, scan=scan, law=2, limit=0.2 / 2.2)
    assert result.verdict == "fail"
    assert result.vswr.value == pytest.approx(3, rel=0.05)


@pytest.mark.parametrize("at", [PEAK, NULL, BETWEEN])
def test_one_held_reading_at_a_jittering_position_does_not_outweigh_a_sparse_scan(at):
    """Its copies would pass for a scan that is nearly free of noise."""
    scan = moving(15)
    kept = evenly_sampled(parked(scan, at, 5000, jitter=0.005, noise=0), 4000)
    assert kept.positions.size <= 15 + 4


@pytest.mark.parametrize("points", [12, 20, 41])
def test_a_logger_that_repeats_each_reading_gives_the_limits_of_one_reading(points):
    z, levels = moving(points)
    once, repeated = (measure(scan=(z.repeat(n), levels.repeat(n)), law=2).vswr for n in (1, 20))
    ends = pytest.approx((once.low, once.high), abs=width(once) / 20)
    assert (repeated.low, repeated.high) == ends


@pytest.mark.parametrize("jitter", [1e-5, 0.001])
@pytest.mark.parametrize("points", [12, 20])
def test_a_logger_that_dwells_at_each_step_does_not_narrow_the_limits(points, jitter):
    z, levels = moving(points)
    logged = np.random.default_rng(1).normal(z.repeat(20), jitter), levels.repeat(20)
    once, found = (measure(scan=scan, law=2) for scan in ((z, levels), logged))
    assert found.vswr.low < 3 < found.vswr.high
    assert width(found.vswr) > 0.9 * width(once.vswr)
    assert found.guide_wavelength_m == pytest.approx(1, rel=0.01)


@pytest.mark.parametrize("resolution", [1e-9, 0.02], ids=["fine scale", "coarse scale"])
@pytest.mark.parametrize("rows", [20, 100])
@pytest.mark.parametrize("jitter", [0.014, 0.022])
def test_jitter_that_closes_the_gaps_between_stops_does_not_flatten_the_null(
    jitter, rows, resolution
):
    """The stops lie to either side of each null, where the level is three times the null's."""
    rng, z = np.random.default_rng(0), np.linspace(0, 1.3, 14).repeat(rows)
    logged = np.round(rng.normal(z, jitter) / resolution) * resolution
    found = measure(scan=(logged, rng.normal(power(z, 0.68), 0.02)), law=2).rho
    assert found.low < 0.68 < found.high


@pytest.mark.parametrize(("stops", "spikes"), [(10, 5), (7, 0)])
def test_jittering_stops_are_found_among_spikes_and_when_they_are_few(stops, spikes):
    rng, z = np.random.default_rng(0), 0.1 * np.arange(stops).repeat(100)
    levels = rng.normal(power(z, 0.68), NOISE)
    levels[rng.integers(0, z.size, spikes)] *= 30
    found = measure(scan=(rng.normal(z, 0.016), levels), law=2).rho
    assert found.low < 0.68 < found.high


@pytest.mark.parametrize("seed", range(4))
def test_jitter_at_each_stop_does_not_let_an_alias_pass_for_the_wave(seed):
    """At 15 stops, 3.4 cycles and 10.6 give the same levels. Only the first can be resolved."""
    rng, z = np.random.default_rng(seed), np.linspace(0, 1.72, 15).repeat(100)
    found = measure(scan=(rng.normal(z, 0.0013), rng.normal(power(z, 0.83), NOISE)), law=2)
    assert found.guide_wavelength_m == pytest.approx(1, rel=0.01)


def test_many_points_do_not_average_away_what_jitter_does_to_a_lopsided_minimum():
    """The pattern is 0 at each null, whatever the factor that skews it."""
    rng, z = np.random.default_rng(0), np.linspace(0, 1.3, 4000)
    levels = power(z, 1) * (1 + 0.4 * np.sin(4 * np.pi * z)) + rng.normal(0, NOISE, z.size)
    fit = fit_scan(Scan(rng.normal(z, 0.015), levels), 2, None)
    assert (abs(fit.minima.positions - [0.25, 1.25]) < fit.minima.tolerances).all()


@pytest.mark.parametrize(
    "z",
    [
        np.random.default_rng(0).uniform(0, 1.3, 500),
        np.linspace(0, 1.3, 200)[np.arange(200) % 20 > 3],
        np.append(np.linspace(0, 1.3, 14), NULL + 0.005 * np.arange(-6, 7)),
        np.append(
            np.linspace(0, 4, 43), np.arange(0.25, 4, 0.5)[:, None] + 0.008 * np.arange(-4, 5)
        ),
    ],
    ids=["random", "with holes", "dense at a null", "dense at eight nulls"],
)
def test_a_scan_that_does_not_dwell_has_a_stop_for_each_row(z):
    z = np.sort(z)
    assert stops_of(z, power(z)).tolist() == list(range(z.size))


@pytest.mark.parametrize("sign", [1, -1])
def test_parking_in_a_null_below_zero_sets_neither_the_peak_nor_the_polarity(sign):
    positions, levels = parked(moving(load=1), NULL, 20_000, load=1)
    scan = Scan(positions, sign * (levels - 0.03))
    assert peak_of(scan) == pytest.approx(sign * 4, rel=0.05)
    assert measure(scan=scan, law=2).load_minima_m == pytest.approx([0.25, 0.75, 1.25], abs=0.002)


@pytest.mark.parametrize("points", [60, 3000])
def test_two_passes_read_the_same_in_any_order_of_rows(points):
    rng, z = np.random.default_rng(0), np.linspace(0, 1.3, points)
    z = np.append(z, z[::-1])
    levels = power(z) * np.linspace(0.97, 1.03, z.size) + rng.normal(0, NOISE, z.size)
    z, levels = parked(Scan(z, levels), BETWEEN, 1000, jitter=0.002)
    as_recorded = measure(scan=(z, levels), law=2)
    assert as_recorded.vswr.low < 3 < as_recorded.vswr.high
    for order in (rng.permutation(z.size), np.argsort(z), np.argsort(levels)):
        assert measure(scan=(z[order], levels[order]), law=2) == as_recorded


@pytest.mark.parametrize("passes", [1, 2, 5])
@pytest.mark.parametrize("points", [8, 19, 81, 201, 333, 799])
def test_an_evenly_spaced_scan_loses_no_point(points, passes):
    z = np.tile(np.linspace(0, 1.3, points), passes)
    assert evenly_sampled(Scan(z, power(z)), 4000).positions.size == z.size


def test_an_operators_extra_points_around_a_null_are_kept():
    z = np.append(np.linspace(0, 1.3, 14), NULL + 0.005 * np.arange(-6, 7))
    assert evenly_sampled(Scan(z, power(z)), 4000).positions.size == z.size


def around(places, reach, points):
    return (np.asarray(places)[:, None] + np.linspace(-reach, reach, points)).ravel()


@pytest.mark.parametrize("load", [0.05, 0.2, 0.85])
@pytest.mark.parametrize(
    "z",
    [
        np.append(around([0.25, 0.75, 1.25], 0.05, 17), [0.5, 1]),
        np.append(around([0.25, 0.75, 1.25, 1.75], 0.025, 11), [0.5, 1, 1.5]),
        np.append(around([0.25, 0.75], 0.075, 25), 0.5),
        around(np.arange(8) / 4, 0.06, 11),
    ],
    ids=["three nulls", "narrowly at four nulls", "one maximum", "around every extreme"],
)
def test_a_table_that_is_dense_at_its_nulls_keeps_its_few_maxima(z, load):
    levels = power(z, load) * np.random.default_rng(0).normal(1, 0.001, z.size)
    found = measure(scan=(z, levels), law=2)
    assert found.rho.low < load < found.rho.high
    assert found.rho.value == pytest.approx(load, abs=0.002)
    assert found.guide_wavelength_m == pytest.approx(1, rel=0.01)


@pytest.mark.parametrize(
    "z",
    [around(0.25 + np.arange(8) / 2, 0.05, 9), around(0.125 + np.arange(12) / 4, 0.025, 3)],
    ids=["only at the nulls", "three passes in quarter waves"],
)
def test_close_points_show_a_wave_that_their_groups_alone_would_hide(z):
    found = measure(scan=(z, power(z, 0.2).round(3)), law=2).rho
    assert 0 < found.low < 0.2 < found.high
