import math
import re

import openpyxl
import pytest
from lines import save

from slotcalc import InputError, measure
from slotcalc.api.settings.scan_reader import ScanReader
from slotcalc.api.settings.scans import ScanArguments


def read(content):
    reader = ScanReader(ScanArguments(), 2, lambda note: None)
    return reader.read("scan", save("scan.csv", content)).scan


@pytest.mark.parametrize(
    "content",
    [
        "position,level\n15,0.1\n25,0.01\n",
        "15,0.1\n25,0.01\n",
        "  15   0.1\n  25   0.01\n",
        "# my scan\n# x y\n15 0.1\n25 0.01\n",
        "Weg [cm];U [V]\r\n1,5;0,1\r\n2,5;0,01\r\n".encode("utf-16"),
        "position,level\n(cm),(mV)\n1.5,100\n# a remark\n2.5,10\n",
        "position_cm,detector_volts\n1.5,0.1\n2.5,0.01\n",
        "time,Level (mV),Position (m)\n0,100,0.015\n1,10,0.025\n",
        "position,level [dB]\n1.5cm,-10\n25,-20\n",
        "Position (centimetres),level\n1.5,0.1\n2.5,0.01\n",
        "Position in centimeters,level\n1.5,0.1\n2.5,0.01\n",
        "Координата (см);U (мВ)\n1,5;100\n2,5;10\n",
        "position_mm,Level (dBuV)\n15,-10\n25,-20\n",
        "Probe position (cm)   Level (dBm)\n1.5   -10\n2.5   -20\n",
        "# x in cm, U in mV\n1.5 100\n2.5 10\n",
        "X,position,level\n0,15,0.1\n1,25,0.01\n",
        "| Distance (cm) | Amplitude (V) |\n| --- | --- |\n| 1.5 | 0.1 |\n| 2.5 | 0.01 |\n",
        '{"position": 15, "level": 0.1}\n{"level": 0.01, "position": 25}\n',
    ],
)
def test_a_scan_however_it_was_saved(content):
    positions, levels = read(content)
    assert (*positions, *levels) == pytest.approx((0.015, 0.025, 0.1, 0.01))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("position,level\n15,0.1\n25,oops\n", "line 3: cannot read 'oops'"),
        ("position,level\n#DIV/0!,0.1\n", "line 2: cannot read '#DIV/0!'"),
        ("a,b,c\n1,2,3\n", "which columns"),
        ('x,level\n10.0,"824"\n12.5,"1,125"\n', "ambiguous"),
        ("x,level\n1,2mV\n2,-3dBm\n", "mix the units"),
        ("R,V\n250,n/a\n267,0.6\n", "line 2: cannot read 'n/a'"),
        ("R,V\n250,\n267,0.6\n", "line 2: cannot read ''"),
        ("position,level\n", "no rows"),
        pytest.param("1,1\n" * 100_001, "limit of 100,000 points", id="long"),
    ],
)
def test_a_bad_scan_is_refused(content, cause):
    with pytest.raises(InputError, match=rf"^`scan`: scan\.csv: .*{cause}"):
        read(content)


def test_decibels_are_refused_with_another_law():
    with pytest.raises(InputError, match=r"^scan\.csv: .*law=2"):
        measure(scan=save("scan.csv", "position,level (dB)\n1,-3\n"), law=1)


# A load of 0.3 and a short, with the position in volts at 10 mm a volt.
ROWS = [
    (n, n / 5, *(round(1 + rho**2 - 2 * rho * math.cos(math.pi * n / 5), 6) for rho in (1, 0.3)))
    for n in range(25)
]
MEASURE = "measure --law 2 --json --scan scan"


def check(document):
    assert document["vswr"]["value"] == pytest.approx(1.3 / 0.7, rel=1e-4)
    assert document["guide_wavelength_m"] == pytest.approx(0.04, rel=1e-4)


def test_an_oscilloscopes_export_is_read_with_the_options_that_its_refusal_shows(run):
    head = "X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-1.0e-01,1.0e-03\n"
    save("scan", head + "".join(f"{n},{x},{-level},\n" for n, x, _, level in ROWS))
    options = re.search("--column .*", run(MEASURE).refusal)[0]
    assert options == "--column position=CH1 --column level=CH2"
    assert "were taken as mm" in "".join(run(f"{MEASURE} {options}").json["notes"])
    check(run(f"{MEASURE} {options} --position-scale 1cm").json)


def test_one_file_may_have_the_short_and_the_load(run):
    rows = "".join(f"{x} {short} {load}\n" for _, x, short, load in ROWS)
    save("scan", "# carriage [V], short [V], load [V]\n" + rows)
    columns = "--column position=1 --column level=load --column short-level=short"
    document = run(
        f"{MEASURE} --short-scan scan --scale toward-load --position-scale 10 {columns}"
    ).json
    check(document)
    assert document["z_real"]["value"] == pytest.approx(0.7 / 1.3, rel=1e-3)


def test_levels_in_an_unknown_unit_get_a_note_until_they_are_explained(run):
    save("scan", "x,P (ru)\n" + "".join(f"{10 * x},{10 * math.log10(v)}\n" for _, x, _, v in ROWS))
    check(run(MEASURE + " --levels db").json)
    save("scan", "x,P (ru)\n" + "".join(f"{10 * x},{level}\n" for _, x, _, level in ROWS))
    assert "taken as linear" in "".join(run(MEASURE).json["notes"])


@pytest.mark.parametrize("zero", ["-0.2", "-200uV"])
def test_a_bare_zero_is_in_the_files_own_unit(run, zero):
    save("scan", "x,U (mV)\n" + "".join(f"{10 * x},{level - 0.2}\n" for _, x, _, level in ROWS))
    check(run(f"{MEASURE} --zero {zero}").json)


def test_a_workbook_and_its_worksheets(run):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("Horn 2")
    for row in [(), (None, "x (cm)", "U"), *((None, x, level) for _, x, _, level in ROWS)]:
        sheet.append(row)
    book.save("scan")
    for name in ("'horn 2'", "2"):
        check(run(f"{MEASURE} --worksheet {name}").json)
    check(run(MEASURE).json)
    assert "only 'Sheet', 'Horn 2'" in run(MEASURE + " --worksheet other").refusal
    sheet["XFD1000000"] = 1
    book.save("scan")
    assert "5,000,000 cells" in run(MEASURE + " --worksheet 2").refusal
