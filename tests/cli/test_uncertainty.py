import re

import numpy as np
import pytest

import slotcalc

UNCERTAINTY = "uncertainty -i swm16-1 --rho-g 0.05 --rho-l 0.2"


def test_the_json_document(run):
    document = run(UNCERTAINTY + " --trials 1e4 --seed 0 --coverage 90% --json").json
    result = slotcalc.uncertainty(
        "swm16-1", rho_g=0.05, rho_l=0.2, trials=10**4, seed=0, coverage=0.9
    )
    for key in ("mean_error", "standard_uncertainty", "coverage", "error_low", "trials", "seed"):
        assert document[key] == getattr(result, key)
    assert document["rho"]["high"] == 0.2 + document["error_high"]
    assert (document["model"], document["numpy_version"]) == ("exact", np.__version__)
    assert sum(term["share"] for term in document["budget"]) == pytest.approx(1)
    assert "advises 100,000 trials" in document["notes"][0]


@pytest.mark.parametrize(("trials", "decimals"), [("200", [3, 3]), ("1e6", [5, 4])])
def test_it_prints_only_the_digits_that_the_trials_support(run, trials, decimals):
    words = run(f"uncertainty -i swm16-2 --rho-l 0.2 --trials {trials}").words
    found = re.search(r"Standard uncertainty 0\.(\d+) .*\|ρ\| 0\.(\d+) ", words)
    assert [len(digits) for digits in found.groups()] == decimals


def test_the_worst_case_and_a_histogram_are_shown(run):
    words = run(UNCERTAINTY + " --trials 1000").words
    assert "Worst case -0.004162 to +0.00176" in words
    assert "████" in words


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--trials 1e9", "10,000,000"),
        ("--seed -1", "--seed"),
        ("--coverage 100%", "--coverage"),
        ("--coverage 99.99% --trials 1000", "20,000"),
    ],
)
def test_bad_input(run, options, cause):
    assert cause in run(f"{UNCERTAINTY} {options}").refusal
