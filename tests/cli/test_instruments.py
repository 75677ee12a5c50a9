import re
from pathlib import Path

from lines import BANDED, save


def test_only_parks_two_lines_are_shipped(run):
    sheets = run("instruments list --json").json
    assert [(each["id"], each["source"]) for each in sheets] == [
        ("swm16-1", "Park 1969, section 3"), ("swm16-2", "Park 1969, section 3"),
    ]  # fmt: skip


def test_one_broken_sheet_does_not_hide_the_others(run):
    save("instruments/broken.toml", "rho_p = ")
    result = run("instruments")
    assert result.code == 0
    assert "broken (cannot be read) swm16-1 SWM 16/1" in result.words
    assert "broken.toml: not valid TOML" in result.err


def test_show_gives_the_bands_and_the_path(run):
    path = save("instruments/b.toml", BANDED)
    document = run("instruments show b --json").json
    assert (document["path"], document["rho_s"]) == (str(path), None)
    assert document["bands"][0] == {"up_to_hz": 8.2e9, "rho_s": 0.01}
    assert "8.2 GHz rho_s 0.01" in run("instruments show b").words


def test_a_new_sheet_assumes_nothing_and_works_once_filled_in(run):
    assert run("instruments new 'My line'").code == 0
    assert "supply --delta-tau, --delta-c, --rho-p, --rho-s" in run("error -i my-line").refusal
    path = Path("instruments/my-line.toml")
    path.write_text(re.sub(r"# (\w+) = +#", r"\1 = 0.01 #", path.read_text()))
    assert run("error -i my-line --json").json["max_error"] == 0.02


def test_new_never_overwrites(run):
    path = save("mine.toml", "kept")
    assert "exists already" in run("instruments new mine.toml").refusal
    assert path.read_text() == "kept"
