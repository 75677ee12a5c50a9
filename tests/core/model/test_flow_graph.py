import numpy as np
import oracle
import pytest
import skrf
from scipy.optimize import minimize_scalar

from slotcalc import Instrument
from slotcalc.core.model import slot_end
from slotcalc.core.model.flow_graph import behind_shunt, seen_through_shunt, transfer, wave_on
from slotcalc.core.results.error import Bench

HEAVY = Instrument(0.05, 0.1, 0.1, 0.05)


def cascaded_level(bench, theta):
    """The voltage on the probe, in a chain of scikit-rf shunts and lines. One point a position."""
    theta = np.atleast_1d(theta)
    media = skrf.media.DefinedGammaZ0(skrf.Frequency(1, theta.size, theta.size, "Hz"), gamma=1j)

    def across(reflection):
        admittance = -2 * reflection / (1 + reflection)
        return media.shunt(media.load((1 - admittance) / (1 + admittance)))

    def line(round_trip):
        return media.line(np.degrees(-round_trip / 2), "deg")

    front = across(bench.rho_s_source) ** line(np.radians(bench.line_deg) - theta)
    back = across(bench.rho_p) ** line(theta) ** across(bench.rho_s_load) ** media.load(bench.rho_l)
    echo, whole = back.s[:, 0, 0], (front**back).s[:, 0, 0]
    arriving = front.s[:, 1, 0] / (1 - bench.rho_g * whole) / (1 - front.s[:, 1, 1] * echo)
    return abs(arriving * (1 + echo))


def one_bench(seed):
    parts = oracle.random_benches(Instrument(0, 0, 0.1, 0.05), 0.15 * (seed + 1), 0.4, 1, seed)
    return Bench(**{key: value[0] for key, value in parts.items()}, reading=None)


@pytest.mark.parametrize("seed", range(4))
def test_the_transfer_is_that_of_a_cascade(seed):
    bench, theta = one_bench(seed), np.linspace(0, 2 * np.pi, 25)
    x = seen_through_shunt(bench.rho_s_load, bench.rho_l) * np.exp(1j * theta)
    y = seen_through_shunt(bench.rho_s_source, bench.rho_g)
    y = y * np.exp(1j * (np.radians(bench.line_deg) - theta))
    ratio = abs(transfer(x, y, bench.rho_p)) / cascaded_level(bench, theta)
    assert ratio == pytest.approx(ratio[0], rel=1e-7)


@pytest.mark.parametrize("seed", range(4))
def test_the_reading_is_that_of_a_cascade(seed):
    bench, theta = one_bench(seed), np.linspace(0, 2 * np.pi, 73)
    coarse = cascaded_level(bench, theta)

    def extreme(sign):
        near = theta[(sign * coarse).argmax()]
        found = minimize_scalar(
            lambda at: -sign * cascaded_level(bench, at)[0], bounds=(near - 0.1, near + 0.1)
        )
        return abs(found.fun)

    top, bottom = extreme(1), extreme(-1)
    expected = (top - bottom) / (top + bottom)
    assert wave_on(bench).signed_reading(0, 0) == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize("rho_l", [0, 0.003, 0.05, 0.3, 0.9, 1])
def test_the_probe_finds_what_an_operator_finds_in_a_flat_or_heavily_loaded_pattern(rho_l):
    parts = oracle.random_benches(HEAVY, rho_l, 0.6, 500, seed=1)
    wave = wave_on(Bench(**parts, reading=None))
    expected = oracle.signed_reading({**parts, "delta_tau": 0, "delta_c": 0})
    assert wave.signed_reading(0, 0) == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("rho_l", [0.3, 0.9, 1])
def test_loss_and_coupling_scale_the_minimum(rho_l):
    parts = oracle.random_benches(HEAVY, rho_l, 0.6, 500, seed=2)
    found = wave_on(Bench(**parts, reading=None)).signed_reading(
        parts["delta_tau"], parts["delta_c"]
    )
    assert found == pytest.approx(oracle.signed_reading(parts), abs=1e-7)


def test_equation_1_adds_admittances_and_can_be_undone():
    parts = oracle.random_benches(HEAVY, 0.7, 0, 100, seed=3)
    end, load = parts["rho_s_load"], parts["rho_l"]
    assert seen_through_shunt(end, load) == pytest.approx(oracle.through(end, load))
    assert behind_shunt(end, oracle.through(end, load)) == pytest.approx(load)


@pytest.mark.parametrize("lossless", [False, True])
@pytest.mark.parametrize("rho", [0.08, 0.4, 0.95, 1])
def test_a_slot_ends_limits_are_those_of_a_grid(rho, lossless):
    ends = oracle.shunt(0.05, np.linspace(-1, 1, 2 if lossless else 81))[:, None]
    seen = abs(oracle.through(ends, rho * np.exp(1j * np.linspace(0, 2 * np.pi, 7201))))
    assert slot_end.largest_seen(rho, 0.05) == pytest.approx(seen.max(), abs=1e-6)
    assert slot_end.smallest_seen(rho, 0.05, lossless) == pytest.approx(seen.min(), abs=1e-6)
