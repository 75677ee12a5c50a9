import numpy as np
import oracle
import pytest
from lines import ROUGH, SWM_16_1, SWM_16_2

from slotcalc import Instrument, error
from slotcalc.core.limits.ceiling import exact_error_ceiling


@pytest.mark.parametrize(
    ("line", "rho_g", "rho_l", "by_hand", "printed"),
    [
        pytest.param(SWM_16_2, 0.05, 0, 0.00285, "0.0028", id="case A, grade II"),
        pytest.param(SWM_16_1, 0.05, 0, 0.001725, "0.00172", id="case A, grade I"),
        pytest.param(SWM_16_1, 0.02, 0, 0.001425, "0.00142", id="case A, better source"),
        pytest.param(SWM_16_2, 0, 1, 0.0145, "0.0145", id="case B, grade II"),
        pytest.param(SWM_16_1, 0, 1, 0.01235, "0.0123", id="case B, grade I"),
    ],
)
def test_park_section_three(line, rho_g, rho_l, by_hand, printed):
    bound = error(line, rho_g=rho_g, rho_l=rho_l).max_error
    assert bound == pytest.approx(by_hand, rel=1e-12)
    # The paper cuts digits off.
    assert f"{bound:.9f}".startswith(printed)


def test_park_vswr_of_the_error():
    assert round(error(SWM_16_2, rho_g=0.05).error_vswr, 3) == 1.006


def test_park_smallest_load_errs_by_about_a_fifth():
    assert error(SWM_16_1, rho_g=0.02, rho_l=0.007).relative_error == pytest.approx(0.214, abs=5e-4)


def test_case_b_with_a_source():
    by_hand = 0.00035 + 2 * 0.001 + 0.01 * 1.05 / (1 - 0.05 * 1.02)
    assert error(SWM_16_1, rho_g=0.05, rho_l=1).max_error == pytest.approx(by_hand)


def test_equation_18_term_by_term():
    budget = error(SWM_16_1, rho_g=0.05).budget
    assert {term.term: term.value for term in budget} == pytest.approx(
        {"loss": 175e-6, "coupling": 50e-6, "slot_end": 1e-3, "source_probe": 5e-4, "load_probe": 0}
    )
    assert sum(term.share for term in budget) == pytest.approx(1)


def equation_17(line, rho_g, rho_l, phases, signs):
    load, source, probe, end, inward, outward = np.exp(1j * phases)
    load, source, probe, end = rho_l * load, rho_g * source, line.rho_p * probe, line.rho_s * end
    delta_c, delta_tau = line.delta_c * signs[0], line.delta_tau * signs[1]
    k = 1 / (1 - inward * outward * source * load * (1 + 2 * probe))
    return abs(
        -(delta_c + delta_tau) / (2 * outward)
        + inward / outward * k * probe * source
        + end
        + load * ((delta_c - delta_tau) / 2 + k * probe)
        + load**2 * end
    )


@pytest.mark.parametrize("line", [SWM_16_1, SWM_16_2, ROUGH])
@pytest.mark.parametrize(("rho_g", "rho_l"), [(0.05, 0), (0.05, 0.2), (0.3, 0.6), (0, 1), (0.1, 1)])
def test_equation_17_nears_the_bound_and_never_passes_it(line, rho_g, rho_l):
    rng = np.random.default_rng(17)
    bound, centre = error(line, rho_g=rho_g, rho_l=rho_l).max_error, np.zeros((6, 1))
    for spread in (np.pi, 1, 0.3, 0.1):
        phases = centre + rng.uniform(-spread, spread, (6, 20_000))
        sizes = equation_17(line, rho_g, rho_l, phases, rng.choice([-1, 1], (2, 20_000)))
        centre = phases[:, [sizes.argmax()]]
        assert sizes.max() <= bound * (1 + 1e-12)
    assert sizes.max() > 0.99 * bound


@pytest.mark.parametrize(
    ("line", "rho_g"), [(Instrument(0, 0, 0.1, 0.6), 0), (Instrument(0, 0, 0.1, 0), 0.9)]
)
def test_the_bound_stops_at_one(line, rho_g):
    result = error(line, rho_g=rho_g, rho_l=1)
    assert (result.max_error, result.error_vswr, result.rho.low) == (1, np.inf, 0)


@pytest.mark.parametrize("seed", range(8))
def test_a_note_comes_wherever_the_exact_error_is_over_five_percent_larger(run, seed):
    rng = np.random.default_rng([seed, 9])
    for _ in range(25):
        line, rho_l, rho_g = oracle.random_line(rng)
        exact = error(line, rho_l=rho_l, rho_g=rho_g, model="exact")
        assert exact.max_error <= exact_error_ceiling(line, rho_l, rho_g) + 1e-9
        if exact.max_error > 1.05 * exact.paper_bound + 1e-9:
            options = {**vars(line), "rho_l": rho_l, "rho_g": rho_g}
            words = [
                f"--{k.replace('_', '-')}={options[k]}" for k in options.keys() - {"id", "name"}
            ]
            assert "--model exact" in run(["error", "--json", *words]).json["warnings"][0]


def test_a_lossy_line_gets_the_note(run):
    words = "error --delta-tau 0.005 --delta-c 0 --rho-p 0.001 --rho-s 0.0001 --rho-g 0 --rho-l 0.9"
    document = run(words + " --json").json
    assert document["max_error"] == pytest.approx(0.005831, abs=1e-6)
    assert "--model exact" in document["notes"][0]
