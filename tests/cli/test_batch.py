import json
import os
from pathlib import Path

import pytest
from lines import BANDED, save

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
