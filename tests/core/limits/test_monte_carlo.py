from dataclasses import replace

import GTC
import numpy as np
import pytest
from lines import IDEAL, ROUGH, SWM_16_1

from slotcalc import Instrument, uncertainty

# From a separate simulation of 10^6 benches a row, with |ρ_G| = 0.05.
# Line, slot ends, |ρ_L|, mean error, standard uncertainty, 95 % interval.
SIMULATED = [
    (SWM_16_1, "passive", 0, 0.0010575, 0.0003602, (0.0004084, 0.0016065)),
    (SWM_16_1, "passive", 0.2, -0.0014775, 0.0010012, (-0.0033203, 0.0004996)),
    (SWM_16_1, "lossless", 0.2, -0.0012248, 0.0009735, (-0.0030147, 0.0007114)),
    (ROUGH, "passive", 0.2, -0.0069767, 0.0145333, (-0.0311855, 0.0158602)),
    (ROUGH, "lossless", 0.5, -0.0047082, 0.0111341, (-0.0232178, 0.0135505)),
]


@pytest.mark.parametrize(("line", "ends", "rho_l", "mean", "deviation", "interval"), SIMULATED)
def test_a_separate_simulation(line, ends, rho_l, mean, deviation, interval):
    result = uncertainty(replace(line, slot_ends=ends), rho_l=rho_l, rho_g=0.05)
    assert result.mean_error == pytest.approx(mean, abs=0.01 * deviation)
    assert result.standard_uncertainty == pytest.approx(deviation, rel=0.01)
    assert (result.error_low, result.error_high) == pytest.approx(interval, abs=0.02 * deviation)
    assert result.worst_error_low <= result.error_low < result.error_high <= result.worst_error_high


def test_gtc_where_the_error_is_linear():
    tau, c, s, load = 0.0004, 0.001, 0.0005, 0.4
    delta_tau, delta_c = (GTC.ureal(0, GTC.type_b.uniform(limit)) for limit in (tau, c))
    end = GTC.ureal(0, GTC.type_b.arcsine(s))
    seen = (load + end) / (1 + load * end)
    top, bottom = 1 + seen, (1 + delta_c) * (1 + delta_tau) * (1 - seen * (1 - delta_tau) ** 2)
    reading = (top - bottom) / (top + bottom)

    result = uncertainty(Instrument(tau, c, 0, s, "lossless"), rho_l=load, trials=200_000)
    assert result.standard_uncertainty == pytest.approx(reading.u, rel=0.005)
    expected = [abs(GTC.component(reading, each)) for each in (delta_tau, delta_c, end)]
    assert [term.value for term in result.budget] == pytest.approx([*expected, 0, 0], rel=0.02)


@pytest.mark.parametrize("coverage", [0.5, 0.95, 0.99])
def test_the_interval_of_a_uniform_error(coverage):
    result = uncertainty(Instrument(0, 1e-4, 0, 0), rho_l=0.5, coverage=coverage, trials=100_000)
    half = coverage * 1e-4 * (1 - 0.5**2) / 2
    assert (result.error_low, result.error_high) == pytest.approx((-half, half), rel=0.02)
    assert [part for _, part in result.histogram] == pytest.approx([1 / 12] * 12, rel=0.05)


def test_an_ideal_line_has_no_error():
    result = uncertainty(IDEAL, rho_l=0.3, rho_g=0.5, trials=1000)
    assert (result.mean_error, result.standard_uncertainty, result.error_high) == (0, 0, 0)


def test_the_numerical_tolerance_covers_the_scatter_between_seeds():
    runs = [uncertainty(SWM_16_1, rho_l=0.2, trials=4000, seed=seed) for seed in range(20)]
    scatter = max(np.std([vars(r)[end] for r in runs]) for end in ("error_low", "error_high"))
    assert scatter < np.mean([run.numerical_tolerance for run in runs]) < 4 * scatter


def test_seed_zero_is_a_seed_like_any_other():
    first, again, default = (
        uncertainty(ROUGH, trials=1000, **seed) for seed in ({"seed": 0}, {"seed": 0}, {})
    )
    assert first == again
    assert first.seed == 0
    assert first.mean_error != default.mean_error


def test_a_seed_gives_the_same_figures_on_any_number_of_cores(monkeypatch):
    results = []
    for cores in (1, 3):
        monkeypatch.setattr("slotcalc.core.limits.monte_carlo._cores", lambda cores=cores: cores)
        results.append(uncertainty("swm16-1", rho_l=0.2, trials=70_001))
    assert results[0] == results[1]
