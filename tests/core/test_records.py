"""A record behaves as the standard library's frozen dataclass does."""

import dataclasses
import pickle

import pytest

from slotcalc import Range, Term
from slotcalc.core.records import record


def declared():
    class Point:
        x: int
        hidden: int = dataclasses.field(default=0, repr=False, compare=False)

    return Point


def test_it_compares_hashes_and_prints_as_a_dataclass():
    ours, standard = record(declared()), dataclasses.dataclass(frozen=True)(declared())
    assert (repr(ours(1, 2)), hash(ours(1, 2))) == (repr(standard(1, 2)), hash(standard(1, 2)))
    assert ours(1, 2) == ours(1, 3) != ours(2, 2)
    assert Range(1, 2, 3) != Term(1, 2, 3)
    assert pickle.loads(pickle.dumps(Range(1, 0, 2))) == Range(1, 0, 2)
    with pytest.raises(dataclasses.FrozenInstanceError):
        ours(1).x = 2
