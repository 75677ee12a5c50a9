import numpy as np
import pytest

import slotcalc
from slotcalc import InputError, Instrument, error, load_instrument, measure, uncertainty


def test_the_public_names():
    assert slotcalc.__all__ == [
        "ErrorLimit", "InputError", "Instrument", "Measurement", "Range", "Uncertainty",
        "error", "load_instrument", "measure", "uncertainty",
    ]  # fmt: skip


@pytest.mark.parametrize("model", ["paper", "exact"])
def test_floats_give_floats_and_arrays_broadcast(model):
    one = error("swm16-1", rho_l=0.2, rho_g=np.float64(0.05), model=model)
    grid = error("swm16-1", rho_l=[0, 0.2, 1], rho_g=[[0], [0.05]], model=model)
    assert {type(value) for value in (one.max_error, one.vswr.low, one.budget[0].share)} == {float}
    assert grid.vswr.high.shape == grid.budget[0].value.shape == (2, 3)
    assert grid.max_error[1, 1] == pytest.approx(one.max_error)
    assert error("swm16-1", rho_l=[], model=model).max_error.shape == (0,)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: error("swm16-1", rho_l=1.1), "rho_l must be from 0 to 1"),
        (lambda: error("swm16-1", rho_l=[0.1, np.nan]), "not nan"),
        (lambda: error("swm16-1", rho_l=0.1j), "real number"),
        (lambda: error("swm16-1", rho_g=1), "rho_g must be at least 0 and below 1"),
        (lambda: error("swm16-1", rho_l=[0, 0], rho_g=[0, 0, 0]), "shapes"),
        (lambda: error("swm16-1", model="best"), "model must be"),
        (lambda: error(None), "name or path"),
        (lambda: Instrument(0, 0, -0.1, 0), "rho_p"),
        (lambda: Instrument(0, 0, 0, 0, "active"), "slot_ends"),
        (lambda: load_instrument("swm16-1", rho_x=0), "unknown figure"),
        (lambda: uncertainty("swm16-1", rho_l=[0.1, 0.2]), "finite number"),
        (lambda: uncertainty("swm16-1", trials=10**9), "trials"),
        (lambda: measure(load_minima=3), "sequence"),
    ],
)
def test_arguments_are_checked(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
