import inspect
import itertools
import re

import numpy as np
import pytest

import slotcalc
from slotcalc import InputError, Instrument, error, load_instrument, measure, uncertainty


def test_every_public_name_can_be_had_and_every_result_has_notes():
    public = [getattr(slotcalc, name) for name in slotcalc.__all__]
    assert all(each.__doc__ for each in public)
    results = (
        error("swm16-1"), uncertainty("swm16-1", trials=100), measure("swm16-1", vswr=2),
        slotcalc.sweep("swm16-1"), slotcalc.plan("swm16-1", relative_error=0.1),
        rows := slotcalc.batch([{"vswr": 2}], "swm16-1"),
    )  # fmt: skip
    assert next(iter(rows))["rho_l"] == pytest.approx(1 / 3)
    for result in results:
        assert "The source is assumed matched. If it is not, give `rho_g`." in result.notes


@pytest.mark.parametrize("name", [name for name in slotcalc.__all__ if name.islower()])
def test_a_functions_help_describes_each_parameter(name):
    function = getattr(slotcalc, name)
    described = re.findall(r"^\s*([\w, ]+):", function.__doc__, re.MULTILINE)
    assert set(inspect.signature(function).parameters) <= set(
        re.findall(r"\w+", " ".join(described))
    )


def test_the_shell_has_the_same_notes_with_options_for_arguments(run):
    notes = error("swm16-1", rho_l=0.2).notes
    spelt = [
        n.replace("`rho_g`", "--rho-g").replace("`model='exact'`", "--model exact") for n in notes
    ]
    assert run("error -i swm16-1 --rho-l 0.2 --json").json["notes"] == spelt != list(notes)


def test_batch_streams_an_endless_source():
    rows = slotcalc.batch(({"vswr": 1.5, "n": n} for n in itertools.count()), "swm16-1")
    assert [row["n"] for row in itertools.islice(rows, 3)] == [0, 1, 2]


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
        (lambda: error(None), "give `instrument`"),
        (lambda: error(3), "name or path"),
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
