import pytest
from lines import IDEAL, ROUGH, SWM_16_1, SWM_16_2

from slotcalc import Instrument, error
from slotcalc.core.limits.planning import pad_db, smallest_load, worst_source


def test_park_smallest_load_for_twenty_percent():
    assert smallest_load("paper", SWM_16_1, 0.02, 0.2).answer == pytest.approx(0.00751, abs=5e-6)


def test_equation_18_solved_for_the_source():
    by_hand = (0.0015 - 0.001 - 0.000175 - 0.00005) / 0.01
    assert worst_source("paper", SWM_16_1, 0, 0.0015).answer == pytest.approx(by_hand)


@pytest.mark.parametrize("model", ["paper", "exact"])
@pytest.mark.parametrize("line", [SWM_16_1, ROUGH])
def test_an_answer_meets_its_target_and_a_step_beyond_does_not(model, line):
    load = smallest_load(model, line, 0.05, 0.2).answer
    at, beyond = error(line, rho_g=0.05, rho_l=[load, 0.9999 * load], model=model).relative_error
    assert at <= 0.2 * (1 + 1e-12) < beyond
    target = error(line, rho_g=0.3, rho_l=0.1, model=model).max_error
    source = worst_source(model, line, 0.1, target).answer
    assert source == pytest.approx(0.3)
    assert error(line, rho_g=source, rho_l=0.1, model=model).max_error <= target * (1 + 1e-12)


def test_a_target_out_of_reach_names_the_term_in_the_way():
    source, load = (
        worst_source("paper", SWM_16_2, 0, 0.0015),
        smallest_load("paper", SWM_16_1, 0, 0.005),
    )
    assert (source.answer, source.obstacle) == (None, "slot_end")
    assert (load.answer, load.obstacle) == (None, "load_probe")


def test_a_target_that_only_middling_loads_meet():
    found = smallest_load("paper", Instrument(0, 0, 0.01, 0.001), 0.5, 0.03)
    assert found.answer < found.up_to < 1
    ends = error(found.there.instrument, rho_g=0.5, rho_l=[found.answer, found.up_to])
    assert ends.relative_error == pytest.approx(0.03)


def test_an_ideal_line_takes_any_load_and_any_source():
    assert smallest_load("exact", IDEAL, 0.3, 0.01).answer == 0
    assert worst_source("exact", IDEAL, 0.3, 0.01).answer == 0.999


def test_a_pad_adds_twice_its_loss_to_the_return_loss():
    assert (pad_db(0.5, 0.005), pad_db(0.01, 0.02)) == pytest.approx((20, 0))
