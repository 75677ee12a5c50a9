import pickle
import sys

import numpy as np
import pytest
import skrf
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


VERSION_2 = "[Version] 2.0\n# GHz S RI R 50\n[Number of Ports] 1\n[Number of Frequencies] 2\n"


@pytest.mark.parametrize(
    ("content", "sizes"),
    [
        ("# MHz Z RI R 50\n14 1.5 0\n", [0.2]),
        ("# MHz Y RI R 75\n14 1.5 0\n", [0.2]),
        (VERSION_2.replace(" S ", " Z ") + "[Network Data]\n1 75 0\n2 50 0\n[End]\n", [0.2, 0]),
        (VERSION_2.replace(" S ", " Y ") + "[Network Data]\n1 0.03 0\n2 0.02 0\n[End]\n", [0.2, 0]),
        ("# Hz S RI R 50\n1e9 0.3 0.4 1 0 1 0 0 0\n1e9 1 0.1 0 1\n", [0.5]),
        # A shunt of 25 ohm across a matched line: z = 1/3.
        ("# Hz Z RI R 50\n1e9 0.5 0 0.5 0 0.5 0 0.5 0\n", [0.5]),
        ("# Hz S RI R 50\n0 0.1 0\n1e9 0.1 0\n", [0.1, 0.1]),
        ("# GHz S DB R 50\n1 -inf 0\n2 -20 0\n", [0, 0.1]),
    ],
)
def test_other_parameters_and_networks(run, content, sizes):
    result = run(BATCH, content)
    assert (result.code, result.column("rho_l")) == (0, pytest.approx(sizes, abs=1e-12))


@pytest.mark.parametrize("ports", [1, 2, 3, 4, 5])
@pytest.mark.parametrize("form", ["ri", "ma", "db"])
def test_whatever_scikit_rf_writes(run, ports, form):
    rng = np.random.default_rng(ports)
    s = 0.3 * (rng.random((3, ports, ports)) + 1j * rng.random((3, ports, ports)))
    network = skrf.Network(frequency=skrf.Frequency(1, 3, 3, "GHz"), s=s, name="n")
    network.write_touchstone(f"n.s{ports}p", form=form)
    result = run(f"{BATCH} n.s{ports}p")
    assert result.column("rho_l") == pytest.approx(abs(s[:, 0, 0]))
    assert ("S11 was read" in result.err) == (ports > 1)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (VERSION_2 + "[Network Data]\n1 0.05 0.05\n[End]\n", "declares 2 frequencies, but has 1"),
        (VERSION_2 + "[Network Data]\n1 0.05 0.05\n2 0.05 0.", "no [End]"),
        ("# GHz S RI R 50\n1 0 0 0 0 0 0\n0 0 0 0 0 0\n0 0 0 0 0 0\n2 0 0 0 0 0 0\n", "cut short"),
        (VERSION_2.replace("] 1", "] 999"), "from 1 to 32"),
    ],
)
def test_a_file_whose_structure_is_broken_is_refused(run, content, cause):
    result = run(BATCH + " --limit 0.5", content)
    assert (result.code, cause in result.err) == (2, True)


@pytest.mark.parametrize("half", ["Lower", "Upper"])
@pytest.mark.parametrize("order", ["21_12", "12_21"])
def test_half_a_matrix_in_either_order(run, half, order):
    head = VERSION_2.replace("] 1\n", f"] 2\n[Two-Port Data Order] {order}\n").replace(" S ", " Z ")
    rows = "1 25 0 25 0 25 0\n2 75 0 25 0 75 0\n"
    result = run(BATCH, f"{head}[Matrix Format] {half}\n[Network Data]\n{rows}[End]\n")
    # Into 50 ohm, z = z11 - z12² / (z22 + 50): 16.67 and 70 ohm.
    assert result.column("rho_l") == pytest.approx([0.5, 1 / 6])


def test_five_numbers_are_noise_data_only_if_the_frequency_starts_again(run):
    two_port = "# GHz S RI R 50\n1 .1 0 0 0 0 0 0 0\n%s\n3 .1 0 0 0 0 0 0 0\n"
    cut = run(BATCH, two_port % "2 .9 0 0 0")
    assert (cut.code, [bool(row["problem"]) for row in cut.rows]) == (2, [False, True, False])
    noisy = run(BATCH, two_port % "" + "3 .9 0 0 0\n4 .9 0 0 0\n")
    assert (noisy.code, noisy.column("frequency_hz")) == (0, [1e9, 3e9])


def test_the_keyword_for_the_reference_wins_over_the_option_line(run):
    content = VERSION_2.replace("R 50", "R 75") + "%s[Network Data]\n1 0 0\n2 0 0\n[End]\n"
    assert "75 ohm" in run(BATCH, content % "").err
    assert "ohm" not in run(BATCH, content % "[Reference]\n50\n").err


def test_a_file_is_never_unpickled(run, tmp_path):
    class Marker:
        def __reduce__(self):
            return open, ("marker", "w")

    assert run(f"{BATCH} {save('load.s1p', pickle.dumps(Marker(), 0))}").code == 2
    assert not (tmp_path / "marker").exists()


def test_without_scikit_rf_the_message_says_how_to_get_it(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "skrf", None)
    assert "pip install scikit-rf" in run(BATCH, CLEAN).refusal
