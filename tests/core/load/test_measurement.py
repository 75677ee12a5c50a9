"""`measure` against simulated benches: the true load lies within its ranges every time."""

import math
from dataclasses import replace

import circuit
import numpy as np
import oracle
import pytest
from challenge import SLACK, challenge, measured
from lines import ROUGH, SWM_16_1, SWM_16_2

from slotcalc import Instrument, error, measure

HEAVY = Instrument(0.01, 0.05, 0.1, 0.05)


@pytest.mark.parametrize(
    ("line", "rho_g", "size", "degrees", "how"),
    [
        (SWM_16_1, 0.05, 0.2, 86.4, {}),
        (SWM_16_1, 0.05, 0.01, -120, {}),
        (SWM_16_2, 0.3, 0.9, 180, {}),
        (SWM_16_2, 0.05, 0.5, 0, {}),
        (ROUGH, 0.05, 0.4, -45, {}),
        (ROUGH, 0.2, 0.7, 130, {"reference": "scale"}),
        (replace(ROUGH, slot_ends="lossless"), 0.1, 0.3, 10, {}),
        (SWM_16_1, 0.05, 0.6, 40, {"at": "maximum"}),
        (ROUGH, 0.1, 0.4, -130, {"at": "maximum"}),
        (HEAVY, 0.6, 0.5, -100, {}),
    ],
)
def test_every_load_that_reads_alike_is_inside_and_some_come_close(line, rho_g, size, degrees, how):
    target = size * np.exp(1j * np.radians(degrees))
    count, reach = challenge(line, rho_g, target, 200, seed=0, **how)
    assert count > 750
    assert reach.max() <= 1
    assert reach.min() > (0.7 if line is HEAVY else 0.8)


@pytest.mark.parametrize(("line", "target"), [(SWM_16_2, 0.5), (ROUGH, -0.8j), (HEAVY, 0.3j)])
def test_so_is_every_load_behind_a_lossy_length_of_line(line, target):
    count, reach = challenge(line, 0.1, target, 200, seed=0, rounds=3, distance=2)
    assert count > 450
    assert reach.max() <= 1


@pytest.mark.parametrize("seed", range(25))
def test_true_loads_anywhere_in_the_verified_range(seed):
    rng = np.random.default_rng([seed, 1])
    line, rho_l, rho_g = oracle.random_line(rng)
    bench, load = circuit.benches_within(line, rho_g, 2, rng), rho_l * np.exp(6.3j * rng.random())
    plane = bench.extreme(-1 + 0j, np.full(2, -0.5), -1)
    sizes, dips, _ = bench.read(load, plane)
    for size, dip, short in zip(sizes, dips, plane, strict=True):
        if np.isnan(size):
            # A slope has flattened the pattern, and an operator reads no wave.
            size, dip = 0.0, short
        target = -min(abs(size), 1 - 1e-12) * np.exp(4j * np.pi * (short - dip)) or 1e-15
        result = measured(line, rho_g, target, distance=1)
        assert result.rho.low - SLACK <= rho_l <= result.rho.high + SLACK
        if phase := result.phase_deg:
            true = phase.value + np.degrees(np.angle(load / target))
            assert phase.low - 1e-4 <= true <= phase.high + 1e-4
        z, slack = (1 + load) / (1 - load), 4 * SLACK / abs(1 - load) ** 2
        assert result.resistance_ohm.low - slack <= z.real <= result.resistance_ohm.high + slack
        assert result.reactance_ohm.low - slack <= z.imag <= result.reactance_ohm.high + slack


@pytest.mark.parametrize("rho_l", [0.35, 0.6, 0.9])
@pytest.mark.parametrize(
    ("line", "rho_g"),
    [(SWM_16_1, 0.05), (Instrument(0, 0, 0.1, 0), 0), (Instrument(0, 0, 0.1, 0), 0.6)],
)
def test_the_width_of_a_minimum_holds_the_true_load_too(line, rho_g, rho_l):
    benches = circuit.benches_within(line, rho_g, 300, np.random.default_rng(0))
    widths = benches.width(rho_l + 0j, np.full(300, -0.5), level_db=3)
    for width in (widths.min(), widths.max()):
        rho = measure(line, rho_g=rho_g, width=width, wavelength=1, level_db=3, distance=1).rho
        assert rho.low - SLACK <= rho_l <= rho.high + SLACK


@pytest.mark.parametrize("vswr", [1.1, 1.5, 4, 20])
def test_the_limits_are_the_loads_whose_worst_case_is_the_reading(vswr):
    level = replace(ROUGH, delta_tau=0, delta_c=0)
    rho = measure(level, rho_g=0.1, vswr=vswr).rho
    assert error(level, rho_g=0.1, rho_l=rho.low, model="exact").rho.high == pytest.approx(
        rho.value, abs=2e-6
    )
    lowest = error(level, rho_g=0.1, rho_l=rho.high, model="exact").rho.low
    assert lowest == pytest.approx(rho.value, abs=2e-6)


def test_the_phase_of_a_possible_match_is_undetermined():
    result = measured(SWM_16_1, 0.05, 0.001j)
    assert (result.rho.low, result.phase_deg) == (0, None)
    assert result.resistance_ohm.high == pytest.approx(result.vswr.high)


def test_beside_an_open_circuit_the_impedance_has_no_upper_limit():
    result = measured(ROUGH, 0.05, 0.99)
    assert (result.resistance_ohm.high, result.reactance_ohm.low) == (math.inf, -math.inf)


def test_loss_on_the_way_to_the_load_raises_only_the_upper_limit():
    near, far = (
        measure(SWM_16_2, vswr=3, wavelength=0.04, distance=metres).rho for metres in (0, 0.2)
    )
    assert far.low == near.low
    assert far.high == pytest.approx(near.high / (1 - 0.0005) ** 40)


@pytest.mark.parametrize(("vswr", "verdict"), [(1.45, "pass"), (1.5, "undecided"), (1.52, "fail")])
def test_verdicts(vswr, verdict):
    assert measure(SWM_16_1, rho_g=0.05, vswr=vswr, limit=0.2).verdict == verdict


@pytest.mark.parametrize("tolerances", [{}, {"meter_db": 0.1, "law_tolerance": 0.02}])
@pytest.mark.parametrize("line", [SWM_16_1, ROUGH])
def test_the_highest_passing_reading_passes_and_one_just_above_does_not(line, tolerances):
    def judge(vswr):
        return measure(line, rho_g=0.05, vswr=vswr, limit=0.2, **tolerances)

    highest = judge(1.2).highest_passing_vswr
    assert (judge(highest).verdict, judge(highest + 1e-4).verdict) == ("pass", "undecided")


def test_no_reading_passes_a_limit_below_the_lines_own_error():
    result = measure(ROUGH, vswr=1, limit=0.01)
    assert (result.verdict, result.highest_passing_rho) == ("undecided", None)


def test_the_budget_adds_up_to_half_the_range():
    result = measure(ROUGH, rho_g=0.1, vswr=2, meter_db=0.1, law_tolerance=0.02)
    assert [term.term for term in result.budget][5:] == ["meter", "law"]
    half = (result.rho.high - result.rho.low) / 2
    assert sum(term.value for term in result.budget) == pytest.approx(half)


@pytest.mark.parametrize("vswr", [1.1, 1.5, 4, 20])
def test_a_slope_takes_the_limits_beyond_those_of_the_exact_model(vswr):
    rho = measure(ROUGH, rho_g=0.1, vswr=vswr).rho
    assert error(ROUGH, rho_g=0.1, rho_l=rho.low, model="exact").rho.high <= rho.value
    assert error(ROUGH, rho_g=0.1, rho_l=rho.high, model="exact").rho.low >= rho.value


def test_a_sloping_coupling_moves_the_minimum():
    """These are the circuit's readings of 0.05 at 60°, under a slope of 1 %."""
    phase = measure(
        replace(SWM_16_1, delta_c=0.01), vswr=1.0945, wavelength=0.1, load_minima=[0.032878],
        short_minima=[0.05], scale="toward-source",
    ).phase_deg  # fmt: skip
    assert phase.low < 60 < phase.high


def test_a_slope_that_can_flatten_the_pattern_leaves_the_phase_undetermined():
    result = measured(Instrument(0, 0.05, 0, 0), 0, 0.045j)
    assert (result.rho.low > 0, result.phase_deg) == (True, None)
