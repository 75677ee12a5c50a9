import os

import pytest
from lines import BANDED, SWM_16_1, SWM_16_2, save

from slotcalc import InputError, load_instrument

CLEAN = 'name = "Línea"\ndelta_tau = 0.001\ndelta_c = 0.002\nrho_p = 0.01\nrho_s = 0.2\n'


def figures(line):
    return line.delta_tau, line.delta_c, line.rho_p, line.rho_s


def test_the_shipped_sheets_are_parks():
    assert figures(load_instrument("swm16-1")) == figures(SWM_16_1)
    assert figures(load_instrument("SWM 16/2")) == figures(SWM_16_2)


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(e) for e in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.rstrip(),
        CLEAN.replace(" ", "\xa0"),
        CLEAN.replace("delta_tau", "Delta-Tau").replace("rho_p", "RHO_P"),
        CLEAN.replace("0.001", '"0,001"').replace("0.002", '"0.2 %"'),
        CLEAN.replace("0.01", '"40dB"').replace("= 0.2", '= "1.5:1"'),
    ],
)
def test_a_sheet_however_it_was_saved(content):
    line = load_instrument(save("line.toml", content))
    assert (line.id, line.name) == ("line", "Línea")
    assert figures(line) == pytest.approx((0.001, 0.002, 0.01, 0.2))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (CLEAN.replace("delta_tau", "delta_tua"), "Did you mean .*delta_tau"),
        (CLEAN.replace("rho_p = 0.01\n", ""), "does not give rho_p; supply `rho_p`"),
        (CLEAN.replace("0.01", "nan"), "rho_p: cannot read 'nan'"),
        (CLEAN.replace("0.01", "1e999"), "rho_p: cannot read"),
        (CLEAN.replace("0.01", "true"), "rho_p: give one ordinary number"),
        (CLEAN.replace("0.01", "1.02"), "looks like a VSWR"),
        (CLEAN.replace("0.01", "1.02:1"), "line 4.*in quotes"),
        (CLEAN + "RHO_P = 0", "twice"),
        (CLEAN + "[band]\nrho_s = 0", r"\[\[band\]\]"),
        (CLEAN + "[[band]]\nrho_s = 0", "band 1: .*up_to"),
        pytest.param("a = " + "[" * 5000, "not valid TOML", id="deep"),
        pytest.param("rho_p = " + "1" * 5000, "TOML|ordinary number", id="long"),
        pytest.param("#" * 1_000_001, "limit of 1 MB", id="large"),
        (b"\x7fELF\x02\x00\x00", "binary"),
    ],
)
def test_a_bad_sheet_is_refused_with_its_name_and_the_cause(content, cause):
    with pytest.raises(InputError, match=rf"^line\.toml.*(?:{cause})"):
        load_instrument(save("line.toml", content))


def test_a_folder_or_a_missing_file():
    os.mkdir("folder.toml")
    with pytest.raises(InputError, match="is a folder"):
        load_instrument("folder.toml")
    with pytest.raises(InputError, match="no such file"):
        load_instrument("missing.toml")


@pytest.mark.parametrize(
    ("hertz", "rho_s"), [(1e9, 0.01), (8.2e9, 0.01), (9e9, 0.02), (None, 0.02)]
)
def test_a_frequency_picks_the_band(hertz, rho_s):
    assert load_instrument(save("b.toml", BANDED), frequency=hertz).rho_s == rho_s


def test_without_a_frequency_each_figure_is_its_worst():
    sheet = BANDED.replace("rho_s = 0.01", 'rho_s = 0.01\nrho_p = 0.05\nslot_ends = "lossless"')
    line = load_instrument(save("b.toml", sheet))
    assert (line.rho_p, line.rho_s, line.slot_ends) == (0.05, 0.02, "passive")


def test_a_frequency_beyond_the_last_band_is_refused():
    with pytest.raises(InputError, match="ends at 12 GHz"):
        load_instrument(save("b.toml", BANDED), frequency=12.1e9)


def test_an_override_wins_over_a_band():
    assert load_instrument(save("b.toml", BANDED), rho_s="1.5:1").rho_s == pytest.approx(0.2)


def test_the_order_in_which_folders_are_searched(monkeypatch):
    monkeypatch.setattr("sys.platform", "linux")
    monkeypatch.setenv("SLOTCALC_PATH", os.pathsep.join(["first", "second"]))
    for folder in ("config/slotcalc", "second", "first", "instruments"):
        save(f"{folder}/swm16-1.toml", CLEAN.replace("Línea", folder))
        assert load_instrument("swm16-1").name == folder


def test_an_unknown_instrument_gets_a_suggestion():
    with pytest.raises(InputError, match="Did you mean swm16-1"):
        load_instrument("smw16-1")
