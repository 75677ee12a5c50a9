"""The short cuts for long, plain files give what the careful way gives."""

import random

import pytest
import workbooks

from slotcalc import InputError
from slotcalc.inputs.files import body
from slotcalc.inputs.files.plain_rows import plain_rows
from slotcalc.inputs.values.numbers import split_number

BATCH = "batch -i swm16-1 --rho-g 0.05"
ODD_LINES = [
    "", "name,vswr", "# a remark,2", "#1,2", "% 5,2", "Total,3", "a", "a,1,5", "a,,1", "a,#N/A",
    '"a,b",2', '"a', 'b",2', '"a"b,2', 'a, "2"', '"a ""b""","2"', "END", "-,-", "S11,x", "é\0,2",
    " # a,2,", "2", "VSWR at 9 GHz", "vswr,run 2,x", "Note: see page 2", "a,2,,x", "a,2, ",
]  # fmt: skip


@pytest.mark.parametrize("delimiter", [",", ";", "\t", " "])
@pytest.mark.parametrize("plain", ["u{},1.5", '"u{}",1.5', "u{},1.5,,", "u{},1.5\n", "{}"])
def test_the_short_cuts_read_as_the_full_checks_do(run, monkeypatch, delimiter, plain):
    monkeypatch.setattr(body, "_LINES_AT_ONCE", 3)
    draw = random.Random(0)
    for odd in ODD_LINES:
        lines = ["name,vswr", *map(plain.format, range(30))]
        for each in (odd, draw.choice(ODD_LINES)):
            lines.insert(draw.randint(9, 30), each)
        text, found = "\n".join(lines).replace(",", delimiter), []
        for way in (plain_rows, lambda texts, layout: []):
            monkeypatch.setattr(body, "plain_rows", way)
            result = run(BATCH, text)
            found.append((result.code, result.out, result.err))
        assert found[0] == found[1], text


def test_a_total_is_checked_against_rows_that_were_read_at_once(run):
    result = run(BATCH, "name,vswr\n" + "u1,1.5\n" * 5000 + "Total,7500\n")
    assert len(result.rows) == 5000
    assert "Line 5002 was left out, as a summary" in result.err


def test_many_empty_rows_lose_no_load(run):
    result = run(BATCH, "name,vswr\na,3\n" + ",,,,,\n" * 50_000 + "b,9\n")
    assert result.column("rho_l") == [0.5, 0.8]


@pytest.mark.parametrize("kind", workbooks.WORKBOOKS)
def test_one_awkward_cell_leaves_the_others_of_its_column_as_they_are(run, kind):
    names = ["1.0", 2.0, 'a "b"', "c\td", "e\nf"]
    file = workbooks.saved(kind, [["name", "vswr"], *([name, 3.0] for name in names)])
    result = run(f"{BATCH} {file}")
    assert [row["name"] for row in result.rows] == ["1.0", "2", 'a "b"', "c\td", "e f"]


def test_a_number_reads_the_same_with_a_space_before_it():
    def read(text):
        try:
            return repr(split_number(text, "a number"))
        except InputError:
            return None

    draw = random.Random(0)
    for _ in range(5000):
        text = "".join(draw.choices("0012399..,+-eE", k=draw.randint(1, 9)))
        assert read(text) == read(f" {text}"), text
