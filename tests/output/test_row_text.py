import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from slotcalc.core.results.rows import Dialect, Rows
from slotcalc.output.files.row_text import as_csv


def round_trip(cells):
    text = "".join(as_csv([Rows(["a", "b"], [cells, ["x"] * len(cells)])], Dialect(), False))
    return [row[0] for row in csv.reader(io.StringIO(text, newline=""))][1:]


@pytest.mark.parametrize("cell", ["=1+1", "+A1", "-1+2", "@SUM(A1)", " =1", "\t1", "-26 dB"])
def test_a_formula_stays_text(cell):
    assert round_trip(["plain", cell]) == ["plain", "'" + cell]


@pytest.mark.parametrize("cell", ["-3", "-0.5", "-1,5", "+2", "-1e-3", "a=b", "-"])
def test_a_number_stays_a_number(cell):
    assert round_trip([cell]) == [cell]


@given(st.lists(st.text('ab1.,;"\n\r\t =-@', max_size=5), min_size=1, max_size=4))
def test_any_cell_comes_back_and_none_as_a_formula(cells):
    for before, after in zip(cells, round_trip(cells), strict=True):
        assert after in (before, "'" + before)
        assert not after.lstrip().startswith(("=", "@"))
