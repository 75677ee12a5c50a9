import pickle
import sys

import pytest
from lines import BANDED, save

BATCH = "batch -i swm16-1 --rho-g 0"
CLEAN = "# GHz S MA R 50\n1 0.2 30\n9 0.5 -90\n"


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.encode("utf-8-sig"),
        ("! 23 °C\n" + CLEAN).encode("latin-1"),
        "  " + CLEAN.lower().replace("\n", " ! remark\r\n"),
        "# S MA MHZ\n1000\t0.2\t30\n9000\t0.5\t-90",
        "# Hz S RI R 50\n1e9 0.12 0.16\n9e9 0 -0.5\n",
        "# kHz S dB R 50\n1e6 -13.9794000867 0\n9e6 -6.0205999133 0\n",
        "[Version] 2.0\n# GHz S MA R 50\n[Number of Ports] 1\n[Number of Frequencies] 2\n"
        "[Network Data]\n1 0.2 30\n9 0.5 -90\n[End]\n",
    ],
)
def test_a_file_however_it_was_saved(run, content):
    result = run(BATCH, content)
    assert result.code == 0
    assert result.column("frequency_hz") == [1e9, 9e9]
    assert result.column("rho_l") == pytest.approx([0.2, 0.5])


def test_each_frequency_picks_its_band(run):
    save("b.toml", BANDED)
    result = run(f"batch {save('load.S1P', CLEAN)} -i b.toml")
    assert result.column("max_error") == pytest.approx([0.01 * 1.04, 0.02 * 1.25])


def test_a_reflection_a_little_over_one_is_clipped_and_one_far_over_is_not(run):
    result = run(BATCH, "# GHz S MA R 50\n1 1.01 0\n2 3 0\n3 0.5\n")
    assert result.rows[0]["rho_l"] == "1.0"
    assert "clipped" in result.err
    assert [bool(row["problem"]) for row in result.rows] == [False, True, True]


@pytest.mark.parametrize(
    ("content", "cause"),
    [("# GHz S MA R 50\n1 0 0 1 0 1 0 0 0\n", "one-port"), ("# GHz Z MA R 50\n1 1 0\n", "Z param")],
)
def test_other_networks_are_refused(run, content, cause):
    assert cause in run(BATCH, content).refusal


def test_a_file_is_never_unpickled(run, tmp_path):
    class Marker:
        def __reduce__(self):
            return open, ("marker", "w")

    assert run(f"{BATCH} {save('load.s1p', pickle.dumps(Marker(), 0))}").code == 2
    assert not (tmp_path / "marker").exists()


def test_without_scikit_rf_the_message_says_how_to_get_it(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "skrf.io", None)
    assert "pip install scikit-rf" in run(BATCH, CLEAN).refusal
