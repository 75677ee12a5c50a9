"""A program written against a release keeps working. Keys may be added, and none may change."""

import json
import re
from pathlib import Path

import pytest
from fitted import SMALL_PART, slack
from released import record

import slotcalc

STORED = {
    version: json.loads(Path(__file__).with_name(f"{version}.json").read_text())
    for version in record.QUESTIONS
}
# The fit of a scan was corrected, and its own term of the budget with it.
_OLD_SCAN = STORED["0.1.0"]["measure --scan scan.csv --law 2 --meter-db 0.1 --json"]
del _OLD_SCAN["json"]["budget"][1]["share"]
# An option that had no part in a corrected result was shown among the figures in force.
(_UNUSED_PROBE,) = (each for words, each in STORED["0.2.0"].items() if "--rho-p" in words)
del _UNUSED_PROBE["json"]["instrument"]["rho_p"]

# A fitted number that has no limits of its own, and the range that stands for them.
LIMITS_OF = {
    "reflection": "rho",
    "budget": "rho",
    "guide_wavelength_m": "guide_wavelength_range_m",
    "load_minima_m": "guide_wavelength_range_m",
    "short_minima_m": "guide_wavelength_range_m",
    "frequency_hz": "frequency_range_hz",
}


def tolerance_of(key, parent, inherited):
    """For a fitted number. None leaves it to move by a small part of itself, as a limit may."""
    for span in (parent[key], parent.get(LIMITS_OF.get(key))):
        if isinstance(span, dict) and span.keys() == {"value", "low", "high"}:
            return slack(span)
    return SMALL_PART if key == "share" else inherited


def assert_kept(now, then, is_fitted, where="", tolerance=None):
    if isinstance(then, dict):
        for key in then:
            assert key in now, f"{where}.{key}"
            own = tolerance_of(key, then, tolerance) if is_fitted else None
            assert_kept(now[key], then[key], is_fitted, f"{where}.{key}", own)
    elif isinstance(then, list):
        assert len(now) == len(then), where
        for at, (new, old) in enumerate(zip(now, then, strict=True)):
            assert_kept(new, old, is_fitted, f"{where}[{at}]", tolerance)
    elif isinstance(then, float):
        part = SMALL_PART if is_fitted and tolerance is None else 1e-6
        assert now == pytest.approx(then, rel=part, abs=max(tolerance or 0, 1e-7)), where
    else:
        assert now == then, where


def assert_corrected_alike(now, then, may_narrow, where=""):
    """The corrected limits of 0.2.0 were too narrow, and the model has changed with them.

    So a value need only lie within its old limits. Every key, word and verdict stays as it was.
    """
    if isinstance(then, dict):
        if then.keys() == {"value", "low", "high"} and None not in then.values():
            assert then["low"] <= now["value"] <= then["high"], where
            is_of_the_load = "_range_" not in where and "uncorrected" not in where
            if is_of_the_load and not may_narrow:
                assert now["high"] - now["low"] >= then["high"] - then["low"], where
        for key in then:
            assert key in now, f"{where}.{key}"
            if key == "budget":
                assert {each["term"] for each in then[key]} <= {each["term"] for each in now[key]}
            elif key not in ("limited_by", "advice"):
                assert_corrected_alike(now[key], then[key], may_narrow, f"{where}.{key}")
        if "rho_low" in then:
            assert then["rho_low"] <= now["rho_l"] <= then["rho_high"], where
            assert now["rho_high"] - now["rho_low"] >= then["rho_high"] - then["rho_low"], where
    elif isinstance(then, list):
        assert len(now) == len(then), where
        for at, (new, old) in enumerate(zip(now, then, strict=True)):
            assert_corrected_alike(new, old, may_narrow, f"{where}[{at}]")
    elif isinstance(then, float):
        assert isinstance(now, float), where
    else:
        assert now == then, where


@pytest.mark.parametrize(
    ("version", "question"),
    [(version, each) for version, questions in record.QUESTIONS.items() for each in questions],
)
def test_an_answer(version, question):
    is_fitted = bool(re.search(r"^calibrate|--scan|scan=|--model corrected", question))
    now, then = record.answer(question), STORED[version][question]
    if question.startswith(("calibrate", "measure --correct")):
        assert_corrected_alike(now, then, may_narrow=True)
    elif "calibrated-0.2.0" in question and re.search("'corrected': (True|'true')", repr(then)):
        assert_corrected_alike(now, then, may_narrow=False)
    else:
        assert_kept(now, then, is_fitted)


@pytest.mark.parametrize("version", STORED)
def test_every_option_is_still_there(version):
    now = record.options()
    for command, flags in STORED[version]["options"].items():
        assert set(flags) <= set(now[command])


@pytest.mark.parametrize("version", STORED)
def test_every_public_name_takes_its_parameters(version):
    now = record.parameters()
    assert issubclass(slotcalc.InputError, ValueError)
    for name, parameters in STORED[version]["parameters"].items():
        if name[0].isupper():
            assert now[name][: len(parameters)] == parameters
        else:
            assert (now[name][0], set(parameters) - set(now[name])) == (parameters[0], set())
