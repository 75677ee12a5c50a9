"""Trials of `match`, `permittivity` and model `corrected`, for the tests and the long check."""

import built
import numpy as np
from rough_bench import SHORT, TRAVEL, WAVELENGTH, noisy
from scipy.optimize import brentq

import slotcalc


def within(span, value):
    return span is not None and span.low <= value <= span.high


def corners(rng, shape):
    """From −1 to 1, and mostly at one end, where the worst cases are."""
    return np.clip(rng.uniform(-5, 5, shape), -1, 1)


def loads_in_sector(result, rng, count):
    rho, phase = (
        (span.low + span.high + corners(rng, count) * (span.high - span.low)) / 2
        for span in (result.rho, result.phase_deg)
    )
    return rho * np.exp(1j * np.radians(phase))


def worst_found(design, loads, tolerance, rng, stretch=1.0):
    errors = tolerance * corners(rng, (4, loads.size))
    return built.vswr_left(design, loads, errors, stretch).max()


def random_match(rng, count=1500):
    """For each design: its VSWR as built, and the worst excess VSWR found over that stated."""
    load = rng.uniform(0.05, 0.9) * np.exp(7j * rng.random())
    radius = rng.uniform(0, 0.5) * min(1 - abs(load), 0.2)
    tolerance = rng.choice([0, 0.001, 0.005])
    kind = rng.choice(["screw", "shorted-stub", "open-stub", "quarter-wave"]).item()
    first = rng.uniform(0, 0.5)
    places = [slotcalc.Wavelengths(first + each) for each in (0, rng.choice([0.125, 0.25, 0.375]))]
    at = places if "stub" in kind and rng.random() < 0.5 else None
    try:
        result = slotcalc.match(
            load, kind=kind, at=at, load_tolerance=radius,
            build_tolerance=slotcalc.Wavelengths(tolerance),
        )  # fmt: skip
    except slotcalc.InputError as problem:
        if "cannot match" not in str(problem):
            raise
        return []
    loads = load + radius * np.exp(7j * rng.random(count))
    return [
        (
            built.vswr_left(each, load).item(),
            (worst_found(each, loads, tolerance, rng) - 1) / (each.worst_vswr - 1),
        )
        for each in result.designs
    ]


def scan_of_a_sample(bench, rng, permittivity, tangent, length, plane):
    """The sample's reflection follows the frequency as it drifts."""
    now, off = bench.for_one_scan(rng)
    frequency = built.frequency_in_wr90(now.line.wavelength)
    load = built.sample_in_wr90(permittivity, tangent, length, frequency, plane=plane)
    positions = np.linspace(0, TRAVEL, 81)
    true = positions + off + rng.normal(0, 2e-5, positions.size)
    return positions, noisy(now.level(load, true, rng.uniform(0.95, 1.05)), rng)


def sample_on_a_bench(bench, calibration, rng):
    """Whether ε′ and tan δ are inside, and the half-width and the error of ε′, as parts of it."""
    permittivity, tangent = 2 * 5 ** rng.random(), 1e-4 * 500 ** rng.random()
    length = built.three_quarter_waves(permittivity, built.frequency_in_wr90(WAVELENGTH))
    plane = rng.choice(["short", "face"]).item()
    true_length = length + rng.uniform(-2e-5, 2e-5)
    scan = scan_of_a_sample(bench, rng, permittivity, tangent, true_length, plane)
    result = slotcalc.permittivity(
        [(scan, length)], instrument=calibration, guide="WR90", plane=plane,
        near=permittivity * rng.uniform(0.9, 1.1), length_tolerance=2e-5,
    )  # fmt: skip
    span = result.permittivity
    is_inside = within(span, permittivity) and within(result.loss_tangent, tangent)
    return is_inside, (span.high - span.low) / 2 / permittivity, abs(span.value / permittivity - 1)


def sample_of_any_shape(rng):
    """Whether some root holds the truth, for any sample whose reading lies far off."""
    permittivity, tangent = 20 ** rng.random(), 1e-4 * 1e4 ** rng.random()
    length, backing = 0.001 * 40 ** rng.random(), rng.choice([0, rng.uniform(0, 0.02)])
    tolerance, radius = rng.choice([0, 1e-4]), 0.003 * 100 ** rng.random()
    plane = rng.choice(["short", "face"]).item()
    true_length, true_backing = np.array([length, backing]) + tolerance * corners(rng, 2)
    true = built.sample_in_wr90(
        permittivity, tangent, true_length, 10e9, max(true_backing, 0) * bool(backing), plane
    )
    read = true + radius * np.exp(7j * rng.random())
    result = slotcalc.permittivity(
        [(read / max(abs(read), 1), length)], guide="WR90", frequency=10e9, plane=plane,
        backing=backing, load_tolerance=radius, length_tolerance=tolerance,
    )  # fmt: skip
    return any(
        within(each.permittivity, permittivity) and within(each.loss_tangent, tangent)
        for each in result.candidates
    )


def reaches_found(bench, calibration, loads, rng, repeats, points=81):
    """Of the limits of corrected scans. Each load has a row of repeats. A plain reading is NaN."""

    def reach(load):
        found = slotcalc.measure(calibration, scan=bench.scan(load, rng, points))
        rho = found.rho
        return max(rho.high - rho.value, rho.value - rho.low) if found.corrected else np.nan

    return np.array([[reach(load) for _ in range(repeats)] for load in loads])


def all_round(size, phases, rng):
    return size * np.exp(2j * np.pi * (np.arange(phases) + rng.random()) / phases)


def reaches_at_the_worst_phase(bench, calibration, size, rng, points=81):
    """The phase is found in three heats. Fresh scans then measure it, free of that choice's luck.

    Six phases would all put their minima at the same place between two points, and 31 do not. With
    few points the peaks are narrower still, so the second heat also tries 4 degrees to each side.
    A phase that gets the plain reading counts as the worst.
    """
    loads = all_round(size, 31, rng)
    for degrees, repeats, kept in (([0], 1, 6), ([-4, 0, 4], 2, 4), ([0], 5, 1)):
        loads = np.outer(loads, np.exp(1j * np.radians(degrees))).ravel()
        reaches = reaches_found(bench, calibration, loads, rng, repeats, points)
        loads = loads[np.median(np.nan_to_num(reaches, nan=1), axis=1).argsort()[-kept:]]
    return reaches_found(bench, calibration, loads, rng, 15, points)[0]


def with_the_echo_in_phase(bench, source, rng):
    """A source of this size that strengthens the short's wave most. The probe reflects nothing."""

    def peak(each):
        return each.line.voltage(-SHORT, np.linspace(-TRAVEL, 0, 81)).max()

    sources = [bench.with_line(probe=0j, source=each) for each in all_round(source, 24, rng)]
    return max(sources, key=peak)


def with_a_hidden_source(bench, source):
    """A source of this size that shows in neither the short's scan nor the match's.

    The probe, the ends and the match reflect nothing. The source turns the short's echo by such an
    angle that the wave keeps its size.
    """
    plain = bench._replace(match=0j).with_line(probe=0j, load_end=0j, source_end=0j, source=0j)

    def gain(angle):
        other = plain.with_line(source=source * np.exp(1j * angle))
        return other.line.voltage(-SHORT, -0.01) / plain.line.voltage(-SHORT, -0.01) - 1

    strongest = max(np.linspace(0, 2 * np.pi, 24), key=gain)
    angle = brentq(gain, strongest, strongest + np.pi)
    return plain.with_line(source=source * np.exp(1j * angle))


def foretold(calibration, size, rho_g=None):
    return slotcalc.error(calibration, rho_l=size, rho_g=rho_g, model="corrected").max_error


def foretold_over_found(bench, calibration, size, rng, phases=6, repeats=1, points=81):
    """Over the median reach at the worst of a few phases."""
    reaches = reaches_found(bench, calibration, all_round(size, phases, rng), rng, repeats, points)
    return foretold(calibration, size) / np.median(reaches, axis=1).max()
