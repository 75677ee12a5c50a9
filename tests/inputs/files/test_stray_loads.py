"""No load passes unseen: under a name like a comment, outside the table, or as a percentage."""

import openpyxl
import pytest
import workbooks

BATCH = "batch -i swm16-1 --rho-g 0.05 --model exact --limit-vswr 1.5"


def names_of(result):
    return [row["name"] for row in result.rows]


@pytest.mark.parametrize("kind", [*workbooks.TEXTS, *workbooks.WORKBOOKS])
@pytest.mark.parametrize(
    ("row", "code"),
    [
        (["#2", 2.5], 3), (["#horn", 2.5], 3), (["#2", 2.5, None, None, "limit"], 3),
        (["#2", "#DIV/0!"], 2), (["#2", ">10"], 2), (["#2"], 2),
        (["#2 horn", "OVER"], 2), (["#A2", "OVER"], 2), (["#SN104", ">10"], 2),
        (["#A-3", "open"], 2), (["#2-1", None, "retest"], 2), (["#2 Horn antenna", 2.5], 3),
        (["#2 high power", 2.6], 3), (["#high power", 2.6], 3), (["#3 center", ">10"], 2),
    ],
)  # fmt: skip
def test_a_row_whose_name_starts_with_a_mark_is_not_lost(run, kind, row, code):
    rows = [["name", "vswr", "remark"], ["#1", 1.1], row, ["#3", 1.2, "retuned"]]
    result = run(f"{BATCH} {workbooks.saved(kind, rows)} --format csv")
    assert (names_of(result), result.code) == (["#1", row[0], "#3"], code)


@pytest.mark.parametrize(
    "content",
    [
        "name, vswr, note\n#1 Horn antenna, 1.2, ok\n#2 Horn antenna, 2.5,\n",
        "name, vswr, note\na, 1.2, ok\n#horn, 2.5,\n",
        "name,vswr,note\na,1.2,ok\n#SN104,2.6\n",
        "name, vswr, note\na, 1.2, new\n#2 horn, 2.5\n",
        "name, serial, vswr\na, 1999, 1.2\n#Marker 2, 2000, 2.5\n",
        "name,vswr,note\n#DUT 1,1.2,ok\n#DUT 2,2.5\n",
        "name,vswr\n#dipole,1.2\n#horn,2.5,retest\n",
        "name; vswr; note\na; 1,2; new\n#2 horn; 2,5\n",
        "name, return loss, note\na, 22 dB, new\n#2, 6 dB\n",
        "name, return loss, note\na, 22, new\n#2 horn, 6\n",
        "name,Z (ohm)\na,52-3j\n#SN12,20+40j\n",
        "name,Z (ohm)\na,52-3j\n#horn,20+40j\n",
    ],
)
def test_a_marked_row_fails_however_it_is_spaced_or_cut(run, content):
    assert [row["verdict"] for row in run(BATCH, content).rows] == ["pass", "fail"]


@pytest.mark.parametrize(
    "row", ["#2 horn,off scale", "#DUT 2,2.5 (drifts)", "#2 horn, n/a", "#2", "#SN 105,", "#1.2,"]
)
def test_among_numbered_rows_one_that_lost_its_reading_is_a_bad_row(run, row):
    result = run(BATCH, f"name,vswr\n#1,1.1\n{row}\n#3,1.2\n")
    assert (names_of(result), result.code) == (["#1", row.split(",")[0], "#3"], 2)


@pytest.mark.parametrize(
    "comment", ["#2 was retested", "#2 was retested, see below", "#Retested 3 May, 2024"]
)
def test_among_numbered_rows_a_sentence_is_still_a_comment(run, comment):
    result = run(BATCH, f"name,vswr\n#1,1.1\n{comment}\n#3,1.2\n")
    assert (names_of(result), result.code) == (["#1", "#3"], 0)


def test_among_marked_rows_any_comment_in_the_form_of_a_row_gets_a_warning(run):
    assert "starts like a comment" in run(BATCH, "name,vswr\n#dipole,1.1\n#horn,OL\n").err


def test_a_short_marked_row_between_spaces_is_as_bad_as_any_other(run):
    marked, plain = (run(BATCH, f"name vswr note\na 1.2 ok\n{name} 2.5\n") for name in ("#2", "b"))
    assert (names_of(marked), marked.code, plain.code) == (["a", "#2"], 2, 2)


@pytest.mark.parametrize("row", ["#horn 2.5", "#horn 2.5 two words"])
def test_between_spaces_a_comment_that_may_be_a_row_is_not_lost_in_silence(run, row):
    assert "starts like a comment" in run(BATCH, f"name vswr note\na 1.2 ok\n{row}\n").err


@pytest.mark.parametrize("comment", ["#Run 2 after lunch", "#Run 2", "#Page 1 of 2"])
def test_between_spaces_a_remark_among_numbered_rows_is_no_bad_row(run, comment):
    result = run(BATCH, f"name vswr note\na 1.2 ok\n#2 1.3 ok\n{comment}\nb 1.3 ok\n")
    assert (names_of(result), result.code) == (["a", "#2", "b"], 0)


def test_between_spaces_a_remark_that_starts_with_a_number_gets_no_warning(run):
    result = run(BATCH, "name vswr note\na 1.2 ok\n# 20 degrees in the room\nb 1.3 ok\n")
    assert (names_of(result), result.code, "Warning" in result.err) == (["a", "b"], 0, False)


@pytest.mark.parametrize(
    "comment",
    [
        "#Frequency,9.4 GHz", "#Temp,23 C", "#1 batch,after repair", "#Cable,2 ft", "#Limit,<2",
        "#WR90 guide, 9.4 GHz", "#2nd batch, 3 loads", "#14-Mar-2024,again", "#20240314,again",
        "#Measured on May 3, 2024", "#Measured on May 3, 2024, by Tom",
        "#Loads 1, 2, 3 were retested",
    ],
)  # fmt: skip
def test_a_setting_as_wide_as_the_table_is_no_row(run, comment):
    result = run(BATCH, f"name,vswr\na,1.1\n{comment}\nb,1.2\n")
    assert (names_of(result), result.code) == (["a", "b"], 0)


@pytest.mark.parametrize("row", ["# b,2.5,", "# b, 2.5", "#DUT 2, 2.5", "#2 horn,off scale"])
def test_a_comment_that_may_be_a_row_gets_a_warning_even_if_it_is_short(run, row):
    result = run(BATCH, f"name,vswr,remark\na,1.1,ok\n{row}\n")
    assert (names_of(result), result.code) == (["a"], 0)
    assert "starts like a comment" in result.err


@pytest.mark.parametrize(
    ("above", "code"),
    [
        ("load,VSWR measured\nc,2.5\n", 4),
        ("f (GHz),S11 before tuning\n,dB\n9,-3.5\n", 4),
        ("load,VSWR horn\nc,n/a\nd,2.6\n", 4),
        ("load,VSWR horn\nPower divider,2.5\n", 4),
        ("load,S11\nc,-5\n", 4),
        ("load,Return loss horn\nc,5 dB\n", 4),
        ("load,VSWR horn\n#1,2.5\n", 4),
        ("Type,VSWR horn\nc,2.5\nd,2.6\n", 4),
        ("Antenna,Return loss at 145 MHz (dB)\nDipole,6\nYagi,8\n", 4),
        ("Description,SWR at 145 MHz\nDipole,3.1\nYagi,2.8\n", 4),
        ("Name,Purpose,Worst VSWR seen\nhorn,Tx,2.5\ndish,Rx,2.1\n", 4),
        ("Name,Project,VSWR horn\nhorn,A,2.5\n", 4),
        ("Purpose,SWR at 9 GHz\nTx,2.5\nRx,2.1\n", 4),
        ("Test,VSWR sweep,Date,2024-03-01\nCable,1.5,Operator,Kim\n", 0),
        ("Report,VSWR acceptance test\nLot,7\nQuantity,12\n", 0),
        ("Title:,VSWR of horns\nAttenuation,20 dB\nProbe,1.5\n", 0),
        ("Instrument,SWR meter\nFirmware,1.2\n", 0),
        ("Test,VSWR of horns\nChannel,1\nAverages,16\nSerial,1234\nRun,2\n", 0),
        ("Experiment,VSWR measurement\nGroup,4\nProbe,1.5\n", 0),
        ("VSWR measurement,VSWR measurement\nProbe,1.5\n", 0),
        ("Aim,To measure VSWR\nExp No,5\nRoll No,23\n", 0),
        ("Name,Jo\nStudent ID,123456\n", 0),
        ("Model,N9912A\nS-Parameter,S11\nIF Bandwidth,1000\n", 0),
        ("Trace 1,S11\nZ0,50\nSweep time,0.5\n", 0),
        ("name,S21 (dB)\nc,-2.5\n", 0),
        ("Trace,S11 of the horn\nAverages,16\n", 0),
        ("Job,VSWR of horns\nFrequency (GHz),9.4\n", 0),
        ("VSWR of horns\n2026\n", 0),
        ("Parameter,Value\nAttenuator,10\nProbe,1.5\n", 0),
    ],
)
def test_a_table_of_loads_above_the_header_bars_a_pass_and_settings_do_not(run, above, code):
    result = run(BATCH, f"{above}\nname,vswr\na,1.1\nb,1.2\n")
    assert (names_of(result), result.code) == (["a", "b"], code)


@pytest.mark.parametrize(
    ("beside", "code"),
    [
        (["name,vswr", "c,2.5"], 4),
        (["name,return loss of horn B", ",dB", "c,3.5"], 4),
        (["name,vswr", "c,n/a", "d,3"], 4),
        (["Max VSWR,", "1.2,"], 0),
        (["VSWR limit,", "1.5,"], 0),
        (["Worst VSWR,1.2", "Best VSWR,1.1"], 0),
    ],
)
def test_a_table_of_loads_lower_and_to_the_right_bars_a_pass(run, beside, code):
    lower = "".join(f",,,{each}\n" for each in beside)
    result = run(BATCH, f"name,vswr,,,\na,1.1,,,\nb,1.2,,,\n,,,,\n{lower}")
    assert (names_of(result), result.code) == (["a", "b"], code)


@pytest.mark.parametrize(
    ("shown_as", "verdicts"),
    [
        ("0%", ["", "", "pass", "fail"]),
        ("0.0%", ["", "", "pass", "fail"]),
        ('0.0"%"', ["pass", "pass", "pass", "fail"]),
        (r"0.0\%", ["pass", "pass", "pass", "fail"]),
        ("0.00", ["pass", "pass", "pass", "fail"]),
    ],
)
def test_a_cell_that_may_show_a_hundred_times_its_value_does_not_pass(run, shown_as, verdicts):
    book = openpyxl.Workbook()
    for row in (["name", "Reflection (%)"], ["a", 0.45], ["b", 1.02], ["c", 5], ["d", 45]):
        book.active.append(row)
    book.active["B2"].number_format = book.active["B3"].number_format = shown_as
    book.save("loads.xlsx")
    assert [row["verdict"] for row in run(f"{BATCH} loads.xlsx").rows] == verdicts


@pytest.mark.parametrize("gap", ["", "\n"])
def test_rows_named_with_a_mark_are_read_above_a_repeated_header(run, gap):
    result = run(BATCH, f"name,vswr\n#1,2.5\n#2,2.6\n{gap}name,vswr\n#3,1.1\n")
    assert (names_of(result), result.code) == (["#1", "#2", "#3"], 3)


@pytest.mark.parametrize(
    "comment",
    [
        "#Measured on May 3, 2024", "!Recalibrated on May 3, 2024", "#temperature,23",
        "#Cable changed, 2 m", "#2024-05-01, recalibrated", "#2 again, after lunch",
        "#Temperature,23,", "#10:30,lunch", "#Port1 recalibrated on May 3, 2024", "#Humidity, 45,",
    ],
)  # fmt: skip
def test_a_comment_with_a_comma_is_no_row(run, comment):
    result = run(BATCH, f"name,vswr,note\na,1.1,\n{comment}\nb,1.2,\n")
    assert (names_of(result), result.code) == (["a", "b"], 0)


@pytest.mark.parametrize("kind", workbooks.WORKBOOKS)
def test_a_merged_heading_is_joined_to_those_below_it(run, kind):
    rows = [["name", "S11"], [None, "dB", "phase"], ["a", -20, 30], ["b", -6, 40]]
    result = run(f"{BATCH} {workbooks.saved(kind, rows, [(0, 1, 0, 2), (0, 0, 1, 0)])}")
    assert result.column("rho_l") == pytest.approx([0.1, 10**-0.3])
    rows[:3] = [["name", "VSWR"], [None, "horn A", "horn B"], ["a", 1.5, 3]]
    file = workbooks.saved(kind, rows[:3], [(0, 1, 0, 2)])
    assert "'VSWR horn B' (3)" in run(f"{BATCH} {file}").refusal
    assert run(f"{BATCH} {file} --column vswr=3").column("rho_l") == [0.5]
