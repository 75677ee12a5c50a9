from dataclasses import replace

import numpy as np
import oracle
import pytest
from lines import IDEAL, ROUGH, SWM_16_1, SWM_16_2

from slotcalc import Instrument, error

# Reached by a separate numerical search of the exact model over all its unknowns.
# Line, slot ends, |ρ_G|, |ρ_L|, the paper's bound, lowest error, highest error.
SEARCHED = [
    (SWM_16_1, "passive", 0.05, 0, 0.00172500, 0, 0.00173513),
    (SWM_16_1, "lossless", 0.05, 0, 0.00172500, 0, 0.00173513),
    (SWM_16_1, "passive", 0.05, 0.007, 0.00179613, -0.00181125, 0.00173718),
    (SWM_16_1, "lossless", 0.05, 0.007, 0.00179613, -0.00179732, 0.00173718),
    (SWM_16_1, "passive", 0.05, 0.2, 0.00381576, -0.00416132, 0.00175988),
    (SWM_16_1, "lossless", 0.05, 0.2, 0.00381576, -0.00368623, 0.00175988),
    (SWM_16_1, "passive", 0.05, 0.5, 0.00718142, -0.00692533, 0.00164487),
    (SWM_16_1, "lossless", 0.05, 0.5, 0.00718142, -0.00543109, 0.00164487),
    (SWM_16_1, "passive", 0.05, 1, 0.01341428, -0.00479786, 0),
    (SWM_16_1, "lossless", 0.05, 1, 0.01341428, -0.00071560, 0),
    (ROUGH, "passive", 0.05, 0, 0.02700000, 0, 0.02745516),
    (ROUGH, "lossless", 0.05, 0, 0.02700000, 0, 0.02745516),
    (ROUGH, "passive", 0.05, 0.007, 0.02716940, -0.00700000, 0.02746228),
    (ROUGH, "lossless", 0.05, 0.007, 0.02716940, -0.00700000, 0.02746228),
    (ROUGH, "passive", 0.05, 0.2, 0.03265255, -0.03963931, 0.02673517),
    (ROUGH, "lossless", 0.05, 0.2, 0.03265255, -0.03040945, 0.02673517),
    (ROUGH, "passive", 0.05, 0.5, 0.04429363, -0.05931215, 0.02205252),
    (ROUGH, "lossless", 0.05, 0.5, 0.04429363, -0.03005445, 0.02205252),
    (ROUGH, "passive", 0.05, 1, 0.07215190, -0.08632730, 0),
    (ROUGH, "lossless", 0.05, 1, 0.07215190, -0.00422463, 0),
    (SWM_16_2, "passive", 0.05, 0.05, 0.00336506, -0.00357710, 0.00288834),
    (SWM_16_2, "passive", 0, 0.3, 0.00557500, -0.00661644, 0.00234143),
    (SWM_16_2, "lossless", 0.4, 0.9, 0.02464862, -0.00524779, 0.00285724),
]
CASES = [oracle.random_line(np.random.default_rng(seed)) for seed in range(40)]


def exact(line, rho_l, rho_g):
    return error(line, rho_l=rho_l, rho_g=rho_g, model="exact")


@pytest.mark.parametrize(("line", "ends", "rho_g", "rho_l", "paper", "low", "high"), SEARCHED)
def test_a_separate_search(line, ends, rho_g, rho_l, paper, low, high):
    result = exact(replace(line, slot_ends=ends), rho_l, rho_g)
    assert (result.error_low, result.error_high) == pytest.approx((low, high), abs=2e-8)
    assert result.max_error == pytest.approx(max(-low, high), abs=2e-8)
    assert result.paper_bound == pytest.approx(paper, abs=1e-8)


@pytest.mark.parametrize(("line", "rho_l", "rho_g"), CASES)
def test_no_random_bench_exceeds_the_worst_case(line, rho_l, rho_g):
    result = exact(line, rho_l, rho_g)
    errors = oracle.reading(oracle.random_benches(line, rho_l, rho_g, 400, seed=0)) - rho_l
    assert result.error_low - 2e-8 <= errors.min()
    assert errors.max() <= result.error_high + 2e-8


@pytest.mark.parametrize(("line", "rho_l", "rho_g"), CASES)
def test_each_worst_bench_is_allowed_and_reads_as_it_says(line, rho_l, rho_g):
    result, slack = exact(line, rho_l, rho_g), 1e-12
    for side, claimed in (("low", result.error_low), ("high", result.error_high)):
        bench = result.worst_case[side]
        assert oracle.reading(vars(bench))[0] == pytest.approx(bench.reading, abs=1e-7)
        assert bench.reading - rho_l == pytest.approx(claimed, abs=1e-7)
        assert abs(bench.rho_l) == pytest.approx(rho_l)
        assert abs(bench.rho_g) <= rho_g + slack
        assert abs(bench.delta_c) <= line.delta_c + slack
        assert abs(bench.delta_tau) <= line.delta_tau + slack
        shunts = [(bench.rho_s_load, line.rho_s), (bench.rho_s_source, line.rho_s)]
        for end, _ in shunts * line.lossless_ends:
            assert (end / (1 + end)).real == pytest.approx(0, abs=slack)
        for shunt, limit in [*shunts, (bench.rho_p, line.rho_p)]:
            assert abs(shunt) <= limit + slack
            assert (-2 * shunt / (1 + shunt)).real >= -slack


@pytest.mark.parametrize(("line", "rho_l", "rho_g"), CASES[:20])
def test_a_looser_figure_never_narrows_the_range(line, rho_l, rho_g):
    limits = np.array([line.delta_tau, line.delta_c, line.rho_p, line.rho_s, rho_g])
    *figures, source = limits[:, None] * (1 - 0.3 * np.eye(5))
    tighter = exact(Instrument(*figures, line.slot_ends), rho_l, source)
    looser = exact(replace(line, slot_ends="passive"), rho_l, rho_g)
    assert looser.error_low <= tighter.error_low.min() + 2e-8
    assert looser.error_high >= tighter.error_high.max() - 2e-8


# From the differential evolution of benchmarks/verify_exact.py.
@pytest.mark.parametrize(
    ("line", "rho_l", "rho_g", "low", "high"),
    [
        (
            Instrument(0.05, 0, 0.000113047, 0.0290913),
            0.649515,
            0.0873774,
            -0.138252748,
            0.087424964,
        ),
        (
            Instrument(0.0273637, 0.0181413, 0.000107338, 0.05, "lossless"),
            0.633444,
            0.560115,
            -0.071904039,
            0.072149805,
        ),
    ],
)
def test_a_lossy_line_with_a_very_light_probe(line, rho_l, rho_g, low, high):
    result = exact(line, rho_l, rho_g)
    assert (result.error_low, result.error_high) == pytest.approx((low, high), abs=2e-8)


def test_an_ideal_line_has_no_error_whatever_the_source():
    result = exact(IDEAL, np.linspace(0, 1, 11), np.array([[0], [0.6]]))
    assert not result.max_error.any()


def test_coupling_alone_scales_the_vswr():
    vswr = exact(Instrument(0, 0.1, 0, 0), 0.5, 0.3).vswr
    assert (vswr.low, vswr.high) == pytest.approx((3 / 1.1, 3 / 0.9))


def test_lossless_ends_alone_multiply_the_vswrs():
    vswr = exact(Instrument(0, 0, 0, 0.02, "lossless"), 0.5, 0.3).vswr
    assert (vswr.low, vswr.high) == pytest.approx((3 * 0.98 / 1.02, 3 * 1.02 / 0.98))


@pytest.mark.parametrize(("line", "rho_l", "rho_g"), CASES[:10])
def test_the_budget_adds_up_to_the_error(line, rho_l, rho_g):
    result = exact(line, rho_l, rho_g)
    assert min(term.value for term in result.budget) >= 0
    assert sum(term.value for term in result.budget) == pytest.approx(result.max_error, abs=1e-12)


def test_for_a_match_the_budget_is_nearly_equation_18():
    values = [term.value for term in exact(SWM_16_1, 0, 0.05).budget]
    assert values == pytest.approx([175e-6, 50e-6, 1e-3, 5e-4, 0], rel=0.03, abs=1e-7)


def test_many_loads_at_once_give_what_each_gives_alone():
    loads = np.linspace(0, 1, 70)
    together = exact(ROUGH, loads, 0.2)
    for at in (0, 1, 33, 69):
        alone = exact(ROUGH, float(loads[at]), 0.2)
        assert together.error_low[at] == pytest.approx(alone.error_low, abs=1e-11)
        assert together.error_high[at] == pytest.approx(alone.error_high, abs=1e-11)


def test_it_is_deterministic():
    assert exact(ROUGH, 0.3, 0.2) == exact(ROUGH, 0.3, 0.2)
