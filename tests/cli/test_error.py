import oracle
import pytest
from lines import BANDED, save

ERROR = "error -i swm16-1 --rho-g 0.05"


def test_the_answer_comes_first(run):
    lines = run(ERROR).out.splitlines()
    assert lines[0] == "Worst-case error |δρ_L| = 0.001725 (VSWR 1.0035)"
    assert [line.split()[:2] for line in lines if "largest" in line] == [["Slot", "ends"]]


def test_typical_loads_are_shown_only_without_a_load(run):
    assert "∞ 0.01342" in run(ERROR).words
    assert "Load VSWR" not in run(ERROR + " --rho-l 0").out


def test_the_json_document(run):
    document = run(ERROR + " --json").json
    assert set(document) == {
        "instrument", "model", "rho_g", "notes", "rho_l", "max_error", "error_vswr",
        "relative_error", "rho", "vswr", "return_loss_db", "budget", "warnings",
    }  # fmt: skip
    assert document["instrument"] == {
        "id": "swm16-1", "name": "SWM 16/1", "delta_tau": 0.00035, "delta_c": 0.0001,
        "rho_p": 0.01, "rho_s": 0.001, "slot_ends": "passive",
    }  # fmt: skip
    assert document["relative_error"] is None
    assert document["rho"] == pytest.approx({"value": 0, "low": 0, "high": 0.001725})
    assert document["return_loss_db"] == pytest.approx(
        {"value": None, "low": 55.26422, "high": None}
    )
    assert document["budget"][2] == pytest.approx(
        {"term": "slot_end", "value": 0.001, "share": 1 / 1.725}
    )


def test_anyone_can_check_the_worst_benches_from_the_json(run):
    document = run(ERROR + " --rho-l 0.2 --model exact --json").json
    assert document["max_error"] == -document["error_low"] > document["paper_bound"]
    for side, bench in document["worst_case"].items():
        bench = {k: complex(*v) if isinstance(v, list) else v for k, v in bench.items()}
        assert oracle.reading(bench)[0] == pytest.approx(0.2 + document[f"error_{side}"], abs=1e-7)


@pytest.mark.parametrize(("load", "words"), [(0.2, "8.3 % too small"), (1, "2.8 times too large")])
def test_a_sentence_compares_the_models(run, load, words):
    assert words in run(f"{ERROR} --model exact --rho-l {load}").words


def test_four_figures_need_no_sheet(run):
    words = "error --delta-tau 0.05% --delta-c 2e-4 --rho-p 40dB --rho-s 0,002 --vswr-g 1.5 --json"
    assert run(words).json["max_error"] == pytest.approx(0.00025 + 0.0001 + 0.002 + 0.002)


def test_the_instrument_may_come_from_the_environment(run):
    assert run("error --json", SLOTCALC_INSTRUMENT="SWM 16/2").json["instrument"]["id"] == "swm16-2"


@pytest.mark.parametrize(
    ("options", "note"),
    [
        ("-i swm16-1", "assumed matched"),
        ("-i swm16-1 --rho-g 0 --rho-l 0.001", "exceeds the load"),
        ("-i swm16-1 --rho-g 0.99 --rho-l 1", "means nothing"),
        ("-i swm16-1 --rho-g 0.05 --rho-l 0.2", "--model exact"),
        ("-i swm16-1 --rho-g 0.7 --model exact", "verified only up to rho_g 0.6"),
        ("-i swm16-2 -i swm16-1 --rho-g 0", "only for the last --instrument"),
        ("-i b.toml --rho-g 0", "worst of the sheet's bands"),
        ("-i b.toml --rho-g 0 --frequency 9GHz", None),
        ("-i swm16-1 --rho-g 0.05 --rho-l 0.02", None),
    ],
)
def test_a_note_only_where_a_user_could_be_misled(run, options, note):
    save("b.toml", BANDED)
    notes = run(f"error {options} --json").json["notes"]
    assert [note in each for each in notes] == ([True] if note else [])


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("error", "give --instrument"),
        ("error --rho-p 0.01 --rho-s 0", "--delta-tau, --delta-c"),
        (ERROR + " --rho-l nan", "--rho-l: cannot read"),
        (ERROR + " --rho-l 1.5", "write 1.5:1"),
        (ERROR + " --delta-c -1", "--delta-c: '-1' is negative"),
        (ERROR + " --vswr-g 1.1", "--rho-g or --vswr-g, not both"),
        ("error -i swm16-1 --rho-g 1", "must be below 1"),
        ("error -i swm16-1 --rho-g 0.9999 --model exact", "rho_g up to 0.999"),
        ("error -i .", "folder"),
        ("eror", "No such command"),
    ],
)
def test_bad_input(run, words, cause):
    assert cause in run(words).refusal
