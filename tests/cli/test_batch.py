import json
import os
from pathlib import Path

import numpy as np
import pytest
from lines import BANDED, ROUGH, SWM_16_1, save
from skrf.io import Touchstone

import slotcalc
from slotcalc import Instrument

BATCH = "batch -i swm16-1 --rho-g 0.05"


@pytest.mark.parametrize("model", ["paper", "exact"])
def test_it_gives_the_figures_of_error(run, model):
    save("instruments/b.toml", BANDED)
    content = "vswr,instrument,vswr_g,Freq [GHz]\n1.5,,,\n3,SWM 16/2,2,\n2,b,,8.2\n2,b,,9\n2,b,,\n"
    same = [
        "-i swm16-1 --rho-g 0.05 --vswr-l 1.5",
        "-i swm16-2 --vswr-g 2 --vswr-l 3",
        *(
            f"-i b --rho-g 0.05 --vswr-l 2 {f}"
            for f in ("--frequency 8.2GHz", "--frequency 9GHz", "")
        ),
    ]
    for row, options in zip(
        run(f"{BATCH} --model {model} --json", content).json, same, strict=True
    ):
        single = run(f"error {options} --model {model} --json").json
        single |= {"vswr_low": single["vswr"]["low"], "vswr_high": single["vswr"]["high"]}
        assert row["instrument"] == single["instrument"]["id"]
        for key in ("rho_g", "rho_l", "max_error", "error_vswr", "vswr_low", "vswr_high"):
            assert row[key] == pytest.approx(single[key], rel=1e-10)


def test_other_columns_pass_through_unchanged_and_in_order(run):
    result = run(BATCH, 'id,vswr,model,remark\n007,1.50,X1,"a, ""b"""\n')
    assert list(result.rows[0].items())[:4] == [
        ("id", "007"), ("vswr", "1.50"), ("input_model", "X1"), ("remark", 'a, "b"'),
    ]  # fmt: skip


def test_json_values_keep_their_types(run):
    record = {"id": 7, "tags": ["a", None], "vswr": 1.5}
    row = run(BATCH + " --format jsonl", json.dumps(record)).json
    assert list(row.items())[:3] == list(record.items())


def test_a_key_that_comes_late_is_not_lost_in_csv(run):
    rows = run(BATCH, '{"vswr": 1.5}\n' * 3000 + '{"vswr": 2, "late": 1}\n').rows
    assert (rows[0]["other"], rows[-1]["other"]) == ("", '{"late": 1}')


def test_a_bad_row_comes_out_in_its_place(run):
    result = run(BATCH, "name,rho_l\na,0.2\n\nb,oops\nc,0.5\n")
    assert result.code == 2
    assert [(row["name"], row["rho_l"], bool(row["problem"])) for row in result.rows] == [
        ("a", "0.2", False), ("b", "oops", True), ("c", "0.5", False),
    ]  # fmt: skip
    assert "line 4: rho_l: cannot read 'oops'" in result.err


def test_a_source_that_the_exact_model_cannot_take_spoils_only_its_row(run):
    rows = run(BATCH + " --model exact", "vswr,rho_g\n2,0.9999\n2,0.1\n").rows
    assert ["resonator" in row["problem"] for row in rows] == [True, False]


def test_readings_get_the_verdict_and_the_range_of_measure(run):
    rows = run(BATCH + " --limit-vswr 1.5 --json", "vswr\n1.2\n1.5\n2\n").json
    assert [row["verdict"] for row in rows] == ["pass", "undecided", "fail"]
    for row in rows:
        single = run(f"measure -i swm16-1 --rho-g 0.05 --vswr {row['vswr']} --json").json["vswr"]
        assert (row["vswr_low"], row["vswr_high"]) == pytest.approx((single["low"], single["high"]))


@pytest.mark.parametrize(
    ("readings", "code"), [("1.2", 0), ("1.2 1.5", 4), ("1.5 2 1.2", 3), ("2 x 1.5", 2)]
)
def test_the_exit_code_is_the_worst(run, readings, code):
    assert run(BATCH + " --limit-vswr 1.5", "\n".join(["vswr", *readings.split()])).code == code


def test_a_header_alone_gives_no_rows(run):
    assert run(BATCH + " --json", "vswr\n").json == []
    assert run(BATCH + " -", "vswr\n").out.startswith("vswr,instrument,")


def test_a_fault_in_the_options_gets_one_message(run):
    assert "give --instrument" in run("batch", "vswr\n1.5\n2\n").refusal


def test_the_output_may_replace_the_input(run):
    path = save("loads.csv", "vswr\n1.5\n")
    expected = run(BATCH + " loads.csv").out
    assert run(BATCH + " loads.csv -o loads.csv").code == 0
    assert path.read_text() == expected


def test_a_failure_halfway_leaves_the_good_file(run):
    content = "vswr\n" + "1.5\n" * 40_000 + "x" * 200_000
    path = save("loads.csv", content)
    assert "line 40002" in run(BATCH + " loads.csv -o loads.csv").refusal
    assert (path.read_text(), os.listdir()) == (content, ["loads.csv"])


def test_the_outputs_ending_names_its_format(run):
    run(BATCH + " -o out.jsonl", "vswr\n1.5\n")
    assert json.loads(Path("out.jsonl").read_text())["rho_l"] == 0.2
    assert "workbook" in run(BATCH + " -o out.xlsx", "vswr\n1.5\n").refusal


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("x.s1p", "# GHz S MA R 50\n1 0.2 30\n", "x.s1p -o x.s1p"),
        ("x.txt", "# GHz S MA R 50\n1 0.2 30\n", "x.txt -o ./x.txt"),
        ("x.csv", "Bench 2, at 23 °C\nvswr\n2\n", "x.csv -o x.csv"),
        ("x.csv", "vswr\n2\n", "x.csv --touchstone x.csv"),
        ("b.toml", BANDED, "-i b.toml -o b.toml"),
    ],
)
def test_an_output_that_would_lose_an_inputs_data_is_refused(run, name, content, words):
    path = save(name, content)
    assert "lost" in run(f"{BATCH} {words}", "vswr\n2\n").refusal
    assert (path.read_text("utf-8"), os.listdir()) == (content, [name])


def test_the_input_is_closed_before_it_is_replaced(run, monkeypatch):
    """Windows cannot replace a file that is open."""
    opened, open_file, replace = [], Path.open, Path.replace
    monkeypatch.setattr(
        Path, "open", lambda *a, **k: opened.append(open_file(*a, **k)) or opened[-1]
    )

    def as_on_windows(draft, target):
        assert all(each.closed for each in opened)
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    assert run(f"{BATCH} {save('x.csv', 'vswr' + chr(10) + '2')} -o x.csv").code == 0


def test_on_its_own_output_a_note_says_that_the_rows_win(run):
    first = run(BATCH, "vswr\n2\n").out
    assert "use it in place of" not in run(BATCH, first).err
    notes = run("batch -i swm16-2 --rho-g 0.1", first).err
    assert "use it in place of --instrument" in notes
    assert "use it in place of --rho-g" in notes


def test_a_spreadsheet_gets_its_own_separator_and_decimal_mark(run):
    text = run(BATCH + " --format excel", "Name;VSWR\nGröße;1,5\n").out
    assert text.startswith("\ufeffName;VSWR;")
    assert "\nGröße;1,5;swm16-1;paper;0,05;0,2;0,0038" in text
    assert "." not in text


@pytest.mark.parametrize(
    "tolerances", ["--meter-db 0.2 --law-tolerance 0.03", "--distance 300 --wavelength 40"]
)
def test_verdicts_take_the_tolerances_of_measure(run, tolerances):
    result = run(f"{BATCH} --limit 0.34 {tolerances} --json", "vswr\n2\n")
    single = run(f"measure -i swm16-1 --rho-g 0.05 --limit 0.34 {tolerances} --vswr 2 --json").json
    (row,) = result.json
    assert (row["rho_low"], row["rho_high"]) == pytest.approx(
        (single["rho"]["low"], single["rho"]["high"])
    )
    assert row["verdict"] == single["verdict"] == "undecided"
    assert single["notes"][0] in result.err


NOTEBOOK = "f (GHz)\tImax\tImin\tzmin (cm)\tshort_minimum\n9.4\t60\t9\t4.9\t40\n9\t80\t1\t4.7\t41\n"
BENCH = (
    "-i swm16-1 --rho-g 0.05 --law 2 --guide WR90 --scale toward-source --position-tolerance 0.1"
)


def test_each_row_of_a_notebook_gets_the_answer_of_measure(run):
    rows = run(f"batch {BENCH} --json", NOTEBOOK).json
    assert [row["vswr"] for row in rows] == pytest.approx([(60 / 9) ** 0.5, 80**0.5])
    words = "--frequency 9GHz --max 80 --min 1 --load-minima 47 --short-minima 41 --json"
    single = run(f"measure {BENCH} {words}").json
    assert [
        rows[1][key] for key in ("phase_deg", "phase_low", "phase_high", "rho_high", "z_imag")
    ] == pytest.approx(
        [*single["phase_deg"].values(), single["rho"]["high"], single["z_imag"]["value"]]
    )


def test_a_bad_row_of_readings_spoils_only_itself(run):
    result = run("batch --law 2", "max,min\n1,2\n4,1\n,\n3,\n")
    assert [bool(row["problem"]) for row in result.rows] == [True, False, True]
    assert float(result.rows[1]["vswr"]) == pytest.approx(2)
    assert result.code == 2


def test_scikit_rf_reads_the_touchstone_file_back(run):
    rows = run(f"batch {BENCH} --json --touchstone out.s1p", NOTEBOOK).json[::-1]
    hertz, s = Touchstone("out.s1p").get_sparameter_arrays()
    z = (1 + s.ravel()) / (1 - s.ravel())
    assert list(hertz) == [9e9, 9.4e9]
    assert list(z) == pytest.approx([complex(row["z_real"], row["z_imag"]) for row in rows])
    assert repr(rows[0]["phase_high"]) in Path("out.s1p").read_text()


@pytest.mark.parametrize("line", [SWM_16_1, ROUGH, Instrument(0.05, 0.1, 0.1, 0.05, "lossless")])
@pytest.mark.parametrize("how", [{"model": "exact"}, {"limit": 0.5}])
def test_many_rows_are_never_narrower_than_one_and_hardly_wider(line, how):
    rng = np.random.default_rng(0)
    sizes = np.concatenate([rng.random(4000), rng.random(500) / 30, 1 - rng.random(500) / 30])
    rows = list(slotcalc.batch([{"rho_l": size} for size in sizes], line, rho_g=0.1, **how))[::25]
    for row, alone in zip(
        rows,
        slotcalc.batch([{"rho_l": r["rho_l"]} for r in rows], line, rho_g=0.1, **how),
        strict=True,
    ):
        for wider in (alone["rho_low"] - row["rho_low"], row["rho_high"] - alone["rho_high"]):
            assert -1e-15 <= wider <= 0.001 * alone["max_error"]
