"""No calibration, input or note of the user's vanishes, and no edit changes a load unseen."""

import os
import re
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path

import pytest
import tomli
from lines import save

import slotcalc
from slotcalc import saving
from slotcalc.api.calibrate.writing import write
from slotcalc.inputs.sheets import sheet_edit

pytestmark = pytest.mark.usefixtures("calibrated")

SHORT = {"short": "short.csv", "scale": "toward-load"}
AGAIN = "--short short.csv --scale toward-load --force"
RELEASED = Path(__file__).parents[1] / "released/calibrated-0.2.0.toml"
NOTEBOOK = "f (GHz),max,min,load_minimum,short_minimum\n9.0,60,9,49.0,41.0\n"
BATCH = "batch --law 2 --guide WR90 --scale toward-source"


def wavelengths(path):
    return [
        round(1e3 * c["guide_wavelength_m"]) for c in tomli.loads(path.read_text())["calibration"]
    ]


def test_a_calibration_that_is_written_during_another_fit_is_kept():
    sheet = Path("new.toml")

    def meanwhile(steps):
        if not sheet.exists():
            slotcalc.calibrate(sheet, position_scale=0.0008, **SHORT)

    slotcalc.calibrate(sheet, on_progress=meanwhile, **SHORT)
    assert wavelengths(sheet) == [39, 49]


def test_two_calibrations_that_are_written_at_once_are_both_kept(monkeypatch):
    sheet, edit, both_have_read = (
        Path("new.toml"),
        sheet_edit.with_calibration,
        threading.Barrier(2),
    )

    def edit_slowly(*arguments):
        with suppress(threading.BrokenBarrierError):
            both_have_read.wait(0.3)
        return edit(*arguments)

    monkeypatch.setattr(sheet_edit, "with_calibration", edit_slowly)
    results = [slotcalc.calibrate(position_scale=scale, **SHORT) for scale in (0.001, 0.0008)]
    runs = [threading.Thread(target=write, args=(r, sheet.name, sheet, False)) for r in results]
    for step in ("start", "join"):
        for each in runs:
            getattr(each, step)()
    assert sorted(wavelengths(sheet)) == [39, 49]
    assert not [name for name in os.listdir() if name.startswith(".")]


def test_a_sheet_that_stays_locked_is_left_alone(run, monkeypatch):
    before = Path("line.toml").read_bytes()
    monkeypatch.setattr(saving, "LOCK_PATIENCE_SECONDS", 0.05)
    with saving.locked(Path("line.toml")):
        assert ".line.toml.lock" in run(f"calibrate line.toml {AGAIN}").refusal
    assert Path("line.toml").read_bytes() == before


def test_force_keeps_the_users_own_keys_and_comments(run):
    text = Path("matched.toml").read_text()
    for old, new in {
        "[[calibration]]\n": "[[calibration]] # first try\nprobe = { depth_mm = 1.5,\n}\n",
        'scale = "toward-load"\n': '# Warm day.\nscale = "toward-load" # see the arrow\n',
        "\n\n[calibration.stated]\n": " # from the match\n\n[calibration.stated]\ngain = 30\n",
        'kind = "short"\n': 'kind = "short"\nserial = "S-1" # engraved\n',
        'kind = "match"\n': 'kind = "match" # borrowed\nserial = "M-2"\n',
    }.items():
        assert old in text
        text = text.replace(old, new)
    sheet = save("matched.toml", text + "[calibration.room]\ncelsius = 23\n# Last word.\n")
    assert run("measure -i matched.toml --scan antenna.csv").code == 0
    assert run(f"calibrate matched.toml {AGAIN}").code == 0
    (now,) = tomli.loads(sheet.read_text())["calibration"]
    assert (now["probe"], now["room"]) == ({"depth_mm": 1.5}, {"celsius": 23})
    assert (now["stated"], [each["serial"] for each in now["scan"]]) == ({"gain": 30}, ["S-1"])
    assert "rho_s" not in now
    remarks = "first try", "Warm day", "the arrow", "the match", "engraved", "borrowed", "Last word"
    for words in (*remarks, 'serial = "M-2"'):
        assert sheet.read_text().count(words) == 1, words
    assert run("measure -i matched.toml --scan antenna.csv --json").json["corrected"]


def edited(path, key, change):
    """The last such key is the calibration's own."""
    text = Path(path).read_text()
    *_, last = re.finditer(rf"^{key} = (.*)", text, re.MULTILINE)
    value = change if isinstance(change, str) else repr(float(last[1]) + change)
    return save("edited.toml", text[: last.start(1)] + value + text[last.end(1) :])


@pytest.mark.parametrize(
    ("sheet", "key", "change"),
    [
        ("line.toml", "scale", '"toward-source"'),
        ("line.toml", "plane", 1e-6),
        ("line.toml", "end_real", 0.001),
        ("line.toml", "rho_s", 0.1),
        ("line.toml", "spread", "'''\n1"),
        (RELEASED, "scale", '"toward-source"'),
        (RELEASED, "plane", 0.05),
        (RELEASED, "end_real", 0.05),
        (RELEASED, "exponent_4", 0.5),
        (RELEASED, "lead_loss", -0.05),
        (RELEASED, "guide_wavelength_m", 0.001),
    ],
)
def test_a_calibration_that_was_edited_is_refused_until_it_is_made_again(run, sheet, key, change):
    path = edited(sheet, key, change)
    if key == "spread":
        path.write_text(path.read_text().replace("'''\n1\n", "'''\n1"))
    message = run(f"measure -i {path} --scan antenna.csv").refusal
    assert ("was changed" in message, "--refit" in message) == (True, True)
    assert run(f"measure -i {path} --scan antenna.csv --no-correct --law 2").code == 0
    if key != "scale":
        assert run(f"calibrate {path} --refit").code == 0
        assert run(f"measure -i {path} --scan antenna.csv --json").json["corrected"]


def test_a_slot_end_that_is_raised_everywhere_is_an_edit(run):
    save("e.toml", RELEASED.read_text().replace("rho_s = 0.031", "rho_s = 0.1"))
    assert "was changed" in run("measure -i e.toml --scan antenna.csv").refusal


def test_an_edited_guide_is_not_used(run):
    run(f"calibrate line.toml {AGAIN} --guide WR90")
    words = "--vswr 2 --load-minima 8 --scale from-load --frequency 9GHz"
    assert run(f"measure -i line.toml {words}").code == 0
    assert (
        "wavelength"
        in run(f"measure -i {edited('line.toml', 'broad_wall', 0.007)} {words}").refusal
    )


def test_a_scans_own_keys_follow_its_standard(run):
    eight, sixteen = (f"--offset-short short-{mm}mm.csv {mm}" for mm in (8, 16))
    run(f"calibrate x.toml {AGAIN} {eight} {sixteen}")
    sheet = save(
        "x.toml",
        Path("x.toml").read_text().replace("offset_m = 0.008\n", "offset_m = 0.008\nserial = 8\n"),
    )
    run(f"calibrate x.toml {AGAIN} {sixteen} {eight}")
    scans = tomli.loads(sheet.read_text())["calibration"][0]["scan"]
    assert [(s["offset_m"], s.get("serial")) for s in scans] == [
        (0, None),
        (0.016, None),
        (0.008, 8),
    ]


def test_an_edited_calibration_can_be_replaced(run):
    path = edited("line.toml", "plane", 0.5)
    assert run(f"calibrate {path} {AGAIN}").code == 0
    assert run(f"measure -i {path} --scan antenna.csv").code == 0


def test_a_sheet_that_was_only_saved_in_another_way_is_not_edited(run):
    text = re.sub(
        r"^(plane|zero) = (.*)", r'\1="\2"  # a remark', Path("line.toml").read_text(), flags=re.M
    )
    save("other.toml", text.replace("\n", " \r\n").encode("utf-16"))
    first, second = (
        run(f"measure -i {name}.toml --scan antenna.csv --json").json for name in ("line", "other")
    )
    assert first["rho"] == second["rho"]


@pytest.mark.parametrize("output", ["--touchstone", "-o"])
def test_the_file_behind_a_pipe_is_not_replaced(run, output):
    path = save("notebook.csv", "Bench 2\n" + NOTEBOOK)
    result = run(f"{BATCH} {output} notebook.csv", path.read_bytes())
    assert (result.code, "would be lost" in result.err) == (2, True)
    assert path.read_text() == "Bench 2\n" + NOTEBOOK


def test_nor_is_one_that_standard_input_is_redirected_from():
    path = save("notebook.csv", NOTEBOOK)
    with path.open() as source:
        command = [sys.executable, "-m", "slotcalc", *BATCH.split(), "--touchstone", path]
        result = subprocess.run(command, stdin=source, capture_output=True, text=True)
    assert (result.returncode, result.stdout, path.read_text()) == (2, "", NOTEBOOK)


@pytest.mark.skipif(not os.path.exists("/dev/stdin"), reason="needs /dev/stdin")
def test_nor_is_a_scan_that_comes_through_a_named_pipe():
    before = Path("antenna.csv").read_bytes()
    words = "measure -i line.toml --frequency 9GHz --scan /dev/stdin --touchstone antenna.csv"
    result = subprocess.run([sys.executable, "-m", "slotcalc", *words.split()], input=before)
    assert (result.returncode, Path("antenna.csv").read_bytes()) == (2, before)


def test_another_file_of_the_same_size_is_replaced(run):
    path = save("out.s1p", NOTEBOOK.replace("60", "61"))
    assert run(f"{BATCH} --touchstone out.s1p", NOTEBOOK).code == 0
    assert path.read_text().startswith("! Measured")
