"""Whatever a parser is given, the result is a value or a refusal, never a traceback."""

import io
import math
from functools import partial

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from lines import BANDED, save

from slotcalc import InputError
from slotcalc.inputs.values import lengths, levels, numbers, quantities, trials

PIECES = [
    *"0 1 2 9 . , ; : - + e % \" ' # ! = [ ] { } | \\ _ é \x1b \x00 \ufeff \u2028".split(" "),
    *" \t\n\n\r",
    *"1.5 0.2 1e308 1e-320 nan inf dB :1 GHz mm vswr rho_l rho_g frequency instrument".split(),
    *"BEGIN END S11 / position level sep= swm16-1 [[band]] rho_s up_to null".split(),
]
TEXT = st.one_of(st.text(max_size=20), st.lists(st.sampled_from(PIECES), max_size=6).map("".join))
EXTREMES = st.sampled_from(
    "0 1 2 0.5 0.999 0.999999999999 1.0000001 1e-300 1e-12 1e-5 0.04 20 1e9 1e300 -1".split()
)


def damaged(*samples):
    """Raw bytes, or a good file with pieces put into it and cut out of it."""

    def spoil(sample, edits, encoding):
        for place, cut, piece in edits:
            at = place % (len(sample) + 1)
            sample = sample[:at] + piece + sample[at + cut :]
        return sample.encode(encoding, "replace")

    edits = st.lists(st.tuples(st.integers(0, 999), st.integers(0, 4), TEXT), max_size=4)
    encodings = st.sampled_from(["utf-8", "utf-8", "utf-16", "cp1252"])
    return st.binary(max_size=60) | st.builds(spoil, st.sampled_from(samples), edits, encodings)


def check(result):
    assert result.code in (0, 2, 3, 4)
    assert result.code != 2 or result.err
    assert "\x1b" not in result.err


@pytest.mark.parametrize(
    "parse",
    [
        quantities.parse_reflection,
        quantities.parse_vswr,
        quantities.parse_return_loss_as_rho,
        quantities.parse_change,
        quantities.parse_frequency,
        quantities.parse_proportion,
        trials.parse_coverage,
        lambda text: levels.parse_level(text).linear,
        lambda text: min(numbers.parse_whole(text), 1),
        partial(lengths.parse_length, unit="mm"),
        lambda text: max(lengths.parse_lengths(text, "mm")),
    ],
)
@given(text=TEXT)
def test_a_value(parse, text):
    try:
        outcome = parse(text)
    except InputError as problem:
        outcome = str(problem)
    assert outcome.isprintable() if isinstance(outcome, str) else math.isfinite(outcome)


@given(content=damaged(BANDED))
def test_a_sheet(run, content):
    save("line.toml", content)
    for words in ("error -i line.toml", "instruments show line.toml"):
        check(result := run(words))
        assert "\x1b" not in result.out


@given(
    content=damaged(
        'name,vswr,rho_g,frequency,instrument\n"a",1.5,0.1,9GHz,swm16-2\nb,2,,,\n',
        "Title\nrho_l;Freq [MHz]\n0,2;900\n",
        '{"vswr": 1.5, "a": [1, {}]}\n{"rho_l": 0.2}\n',
        "! remark\n# GHz S DB R 50\n1 -10 30\n2 -20 0\n",
        "1.5\n2\n",
        "!a\nBEGIN A\nFreq(Hz),S11(DB),SWR\n1e9,-20,1.22\nEND\nBEGIN B\nf,S21\n1,2\nEND\n",
        "| re:S11 | im:S11 |\n|---|---|\n| 0.3 | 0.4 |\n",
        "N max min width\n1 60 9 2\n",
        "[Version] 2.0\n# Z RI\n[Number of Ports] 2\n[Network Data]\n1 1 0 1 0 1 0 2 0\n[End]\n",
    ),
    more=st.sampled_from(
        [
            "",
            "--json",
            "--format table",
            "--quantity vswr",
            "--rho-l 0.1",
            "--law 2",
            "--column vswr=2",
            "--format excel",
        ]
    ),
)
def test_a_table_of_loads(run, content, more):
    check(result := run(f"batch -i swm16-1 {more}", content))
    if result.code == 0 and more == "--json":
        assert all(0 < row["max_error"] <= 1 for row in result.json)


POINTS = "".join(f"{x},{2 + math.cos(x):.2f}\n" for x in range(12))


@given(data=st.data())
def test_a_workbook(run, data):
    book = openpyxl.Workbook()
    book.active.append(["vswr"])
    book.active.append([1.5])
    book.save(saved := io.BytesIO())
    content = bytearray(saved.getvalue())
    content[data.draw(st.integers(0, 4000))] = data.draw(st.integers(0, 255))
    check(run("batch -i swm16-1", bytes(content[: data.draw(st.sampled_from([None, 3000]))])))


@given(
    content=damaged(
        "x,level\n" + POINTS,
        "A,B\nVolt,Volt\n" + POINTS,
        "# x [cm], U\n" + POINTS.replace(",", " "),
    ),
    more=st.sampled_from(
        ["", "--column level=2", "--levels db", "--zero 1mV", "--position-scale 2"]
    ),
)
def test_a_scan(run, content, more):
    check(result := run(f"measure --scan {save('scan.csv', content)} --law 2 --json {more}"))
    if result.code == 0:
        rho = result.json["rho"]
        assert 0 <= rho["low"] <= rho["value"] <= rho["high"] <= 1


@pytest.mark.parametrize(
    ("command", "options"),
    [
        ("error", "rho-l vswr-l vswr-g"),
        ("error --model exact", "rho-l vswr-l"),
        ("uncertainty --trials 100", "rho-l coverage seed"),
        ("plan --relative-error 10%", "relative-error"),
        ("plan --max-error 0.01", "max-error rho-l"),
        ("sweep --points 3 --format table", "from to"),
        ("measure --width 1 --wavelength 40", "width level-db meter-db position-tolerance limit"),
        (
            "measure --vswr 2 --load-minima 5 --wavelength 40 --scale from-load",
            "vswr z0 distance law-tolerance position-tolerance wavelength broad-wall",
        ),
    ],
)
@given(data=st.data())
def test_extreme_options(run, command, options, data):
    names = st.sampled_from(f"{options} rho-g rho-p rho-s delta-tau delta-c".split())
    chosen = data.draw(st.dictionaries(names, EXTREMES, min_size=1, max_size=3))
    result = run(f"{command} -i swm16-1 " + " ".join(f"--{k}={v}" for k, v in chosen.items()))
    check(result)
    assert "nan" not in result.out.split()
