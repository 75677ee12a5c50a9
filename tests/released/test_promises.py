"""A program written against a release keeps working. Keys may be added, and none may change."""

import json
from pathlib import Path

import pytest
from released import record

import slotcalc

STORED = json.loads(Path(__file__).with_name("0.1.0.json").read_text())
# The fit of a scan was corrected, and its own term of the budget with it.
del STORED["measure --scan scan.csv --law 2 --meter-db 0.1 --json"]["json"]["budget"][1]["share"]


def assert_kept(now, then, where="", tolerance=1e-7):
    if isinstance(then, dict):
        for key in then:
            assert key in now, f"{where}.{key}"
            assert_kept(now[key], then[key], f"{where}.{key}", tolerance)
    elif isinstance(then, list):
        assert len(now) == len(then), where
        for at, (new, old) in enumerate(zip(now, then, strict=True)):
            assert_kept(new, old, f"{where}[{at}]", tolerance)
    elif isinstance(then, float):
        assert now == pytest.approx(then, rel=1e-6, abs=tolerance), where
    else:
        assert now == then, where


@pytest.mark.parametrize("words", record.COMMANDS)
def test_a_command(words):
    record.save_files()
    assert_kept(record.answer_of_command(words), STORED[words])


@pytest.mark.parametrize("call", record.CALLS)
def test_a_python_call(call):
    record.save_files()
    assert_kept(record.answer_of_call(call), STORED[call])


def test_every_option_is_still_there():
    now = record.options()
    for command, flags in STORED["options"].items():
        assert set(flags) <= set(now[command])


def test_every_public_name_takes_its_parameters():
    now = record.parameters()
    assert issubclass(slotcalc.InputError, ValueError)
    for name, parameters in STORED["parameters"].items():
        if name[0].isupper():
            assert now[name][: len(parameters)] == parameters
        else:
            assert (now[name][0], set(parameters) - set(now[name])) == (parameters[0], set())
