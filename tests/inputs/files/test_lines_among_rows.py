"""No row hides in another, none is read under a header that is not its own, and none is lost."""

import numpy as np
import pytest

BATCH = "batch -i swm16-1 --rho-g 0.05 --model exact --limit-vswr 1.5"


def names_of(result):
    return [row["name"].strip() for row in result.rows]


def verdicts_of(result):
    return [row["verdict"] for row in result.rows]


@pytest.mark.parametrize("options", ["", " --range A1:D9"])
@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
@pytest.mark.parametrize(
    "rows",
    [
        'b,1.2,"\nc,3.0,"\nd,1.2,ok',
        'b,1.2,"\nc,3.0\nd,1.2,"',
        'b,1.2,"\nc,3.0,",Al\nd,1.2,ok',
        'b,1.2,",Al\nc,>10,",Al\nd,1.2,ok',
        'b,1.2,"\nc,>10,3/4"\nd,1.2,ok',
        'b,1.2," (repainted)\nc, 3.0,"\nd,1.2,ok',
        'b,1.2,",7\nc,3.0,3/4",\nd,1.2,ok',
        'b,1.2,"\nc,3.0,½"\nd,1.2,ok',
        'b,1.2,"long lead\nc,3.0,ok\nd,1.2,cable 12"',
    ],
)
def test_ditto_and_inch_marks_hide_no_row(run, rows, delimiter, options):
    content = f"name,vswr,note,by\na,1.2,new,Jo\n{rows}\n".replace(",", delimiter)
    result = run(BATCH + options, content)
    assert names_of(result) == ["a", "b", "c", "d"]
    assert result.rows[2]["verdict"] != "pass"
    assert result.code in (2, 3)


@pytest.mark.parametrize("rows", ['b,",\nc,",1.2', '",x,3\n",y,1.2'])
def test_a_row_with_a_ditto_mark_does_not_pass_with_the_next_ones_reading(run, rows):
    assert verdicts_of(run(BATCH, f"name,note,vswr\na,new,1.2\n{rows}\n")) == ["pass", "", ""]


@pytest.mark.parametrize(
    "content",
    [
        'name,vswr\n"horn\nand lead",1.2\n',
        'name,vswr,note\na,1.2,"Three tries:\n1.19,1.21,1.20"\n',
        'name,vswr,note\na,1.2,"retested\nMarch 3, 2024, by Jo"\n',
        'name,vswr,note\na,1.2,"\nnew, and clean\n"\n',
        'name,vswr,note\na,1.2,"\nnew, clean, and dry"\n',
        'number,length,note,vswr,run\n1,2,"old\nlead",1.2,4\n',
    ],
)
def test_a_cell_may_still_have_several_lines(run, content):
    result = run(BATCH, content)
    assert (result.code, verdicts_of(result)) == (0, ["pass"])


@pytest.mark.parametrize("rows_above", [2, 100])
@pytest.mark.parametrize(
    "header",
    [
        "# name,return loss",
        "\n# Run 2,return loss",
        "! name,return loss,note",
        "Run 2,return loss",
        'name,"dB(S(1,1))"',
        "name,S21 (dB)",
        "\nname,dB(S(1,1))",
        "\nname,loss at 9 GHz",
    ],
)
def test_another_quantity_is_not_read_as_the_vswr_above_it(run, header, rows_above):
    """A return loss of 1.3 dB is a VSWR of 13.4."""
    above = "name,vswr\n" + "a,1.2\n" * rows_above + header
    result = run(BATCH, f"{above}\nbad,1.3\nname,vswr\nb,1.2\n")
    assert names_of(result) == ["a"] * rows_above + ["b"]
    assert f"Another block of data starts at line {len(above.splitlines())}" in result.err


@pytest.mark.parametrize("row", ["9,-1", "9,-1,30", "9"])
@pytest.mark.parametrize("header", ["f (GHz),vswr", "# f (GHz),vswr"])
@pytest.mark.parametrize("rows_unread", [124, 125, 126, 300])
def test_the_first_header_is_seen_again_after_a_long_unread_block(run, rows_unread, header, row):
    unread = "f (GHz),S21 (dB)\n" + f"{row}\n" * rows_unread
    result = run(BATCH, f"f (GHz),vswr\n9,1.2\n{unread}{header}\n" + "9,3\n" * 100)
    assert verdicts_of(result) == ["pass"] + ["fail"] * 100


@pytest.mark.parametrize(("first", "later"), [("# ", "# "), ("# ", ""), ("", "# ")])
def test_the_first_header_takes_the_reading_up_again_in_a_comment_or_not(run, first, later):
    content = f"{first}name,vswr\na,1.2\n{later}name,RL\nbad,1.2\n{later}name,vswr\nb,1.2\n"
    assert run(BATCH, content).column("rho_l") == pytest.approx([1 / 11] * 2)


@pytest.mark.parametrize(
    "comment", ["# name,loss at 9 GHz", "# name,dB(S(1,1))", "# Return loss (dB)", "# recheck,RL"]
)
def test_a_comment_that_may_be_a_header_gets_a_warning_and_loses_no_row(run, comment):
    result = run(BATCH, f"name,vswr\na,1.2\n{comment}\nb,3\n")
    assert verdicts_of(result) == ["pass", "fail"]
    assert "Warning: The comment in line 3 may be another header" in result.err


@pytest.mark.parametrize("gap", ["", "\n"])
@pytest.mark.parametrize(
    "comment",
    ["# name,VSWR", "# frequency, 9 GHz", "# cable swapped, rechecked S11", "  # old,3.0"],
)
def test_a_remark_among_the_rows_ends_nothing(run, comment, gap):
    result = run(BATCH, f"name,vswr\na,1.2\n{gap}{comment}\nb,1.2\n")
    assert (result.code, names_of(result)) == (0, ["a", "b"])
    assert "header" not in result.err


@pytest.mark.parametrize("header", ["position level", "# position level"])
@pytest.mark.parametrize("remark", ["# minimum position", "# position of the first minimum"])
def test_a_remark_does_not_cut_a_scan_short(run, header, remark):
    places = np.arange(41)
    levels = abs(1 + 0.5 * np.exp(0.3j * places)) ** 2
    rows = [f"{place} {level:.4f}" for place, level in zip(places, levels, strict=True)]
    content = "\n".join([header, *rows[:7], remark, *rows[7:]])
    result = run("measure --scan - --law 2 --json", content)
    assert result.json["vswr"]["value"] == pytest.approx(3, abs=0.01)
    assert "block" not in result.out + result.err


def test_a_header_that_was_commented_out_is_a_remark(run):
    result = run(BATCH, "name,vswr\n# name,return loss\na,1.2\n")
    assert (result.code, names_of(result)) == (0, ["a"])


def test_an_indented_name_may_start_with_a_hash(run):
    result = run(BATCH, "name,vswr\n  #1,1.2\n  #2,3.0\n")
    assert verdicts_of(result) == ["pass", "fail"]


@pytest.mark.parametrize("name", ["horn", "horn 2"])
@pytest.mark.parametrize("reading", ["", "-", "n/a", "#N/A", ">10", "open", "no S11 trace"])
def test_a_row_that_lost_its_reading_is_no_header(run, name, reading):
    result = run(BATCH, f"name,vswr,trace\na,1.2,S11\n{name},{reading},S11\nc,3,S11\n")
    assert verdicts_of(result) == ["pass", "", "fail"]


def test_a_note_is_no_heading_if_no_value_stands_under_it(run):
    result = run(BATCH, "name,vswr,note\na,1.1,\n\nhorn 3,n/a,VSWR\nc,3,ok\nd,1.2,\n")
    assert (result.code, verdicts_of(result)) == (2, ["pass", "", "fail", "pass"])


@pytest.mark.parametrize("header", ["# freq,vswr", "freq,vswr", "name,vswr"])
@pytest.mark.parametrize(("vswr", "code"), [(1.2, 0), (3, 3)])
def test_a_remark_that_keeps_the_loads_heading_changes_no_answer(run, header, vswr, code):
    result = run(BATCH, f"{header}\n9e9,1.1\n# retuned, VSWR\n9.2e9,{vswr}\n")
    assert (result.code, len(result.rows)) == (code, 2)


@pytest.mark.parametrize("gap", ["", "\n"])
@pytest.mark.parametrize(
    ("header", "comment", "good", "bad"),
    [
        ("freq (GHz),S11 (dB)", "# second sweep, S11", -30, -3),
        ("No.,rho", "# No.,|S11|", 0.1, 0.6),
        ("No.,rl", "# limit: VSWR 1.5", 30, 3),
        ("No.,vswr", "# spec: return loss > 14 dB", 1.1, 3),
        ("No.,vswr", "# retuned for best return loss", 1.1, 3),
        ("No.,vswr", "# all better than 17 dB return loss", 1.1, 3),
        ("No.,rl", "# VSWR meter rezeroed", 30, 3),
        ("No.,rho", "# VSWR, second lot", 0.1, 0.6),
        ("freq (GHz),rl", "# freq (GHz),return loss", 30, 3),
        ("freq (GHz),rl", "# Frequency [GHz],Return loss (dB)", 30, 3),
    ],
)
def test_a_sentence_or_a_synonym_in_a_comment_changes_no_answer(
    run, header, comment, good, bad, gap
):
    for last, verdict, code in ((good, "pass", 0), (bad, "fail", 3)):
        result = run(BATCH, f"{header}\n1,{good}\n{gap}{comment}\n2,{last}\n")
        assert (result.code, verdicts_of(result)) == (code, ["pass", verdict])


def test_a_comment_with_no_row_below_it_raises_no_doubt(run):
    result = run(BATCH, "name,rl\na,30\n# VSWR follows tomorrow\n")
    assert (result.code, "header" in result.err) == (0, False)


def test_a_synonym_in_a_comment_gets_no_warning(run):
    assert "header" not in run(BATCH, "name,vswr\na,1.2\n# name,SWR\nb,1.2\n").err


@pytest.mark.parametrize("date", ["2024-03-01", "1.3.2024", "3/1/24 10:15 AM"])
def test_a_date_below_a_block_of_s21_is_no_load(run, date):
    blocks = "f (GHz),S11 (dB)\n9,-30\nf (GHz),S21 (dB)\n9,-1\n"
    assert run(BATCH, f"{blocks}\nMeasured on the old bench\n{date}\n").code == 0


def test_a_row_that_is_named_like_its_column_is_no_header(run):
    assert verdicts_of(run(BATCH, "DUT,vswr\na,1.2\nDUT,TBD\nc,3\n")) == ["pass", "", "fail"]


def test_a_row_of_complex_cells_is_no_header(run):
    content = "name,s11,trace\na,(0.06-0.08j),S11\nb,(0.6-0.8j),S11\n"
    assert run(BATCH, content).column("rho_l") == pytest.approx([0.1, 1])


@pytest.mark.parametrize("reading", ["inf", " inf", "∞", ">10", "~3", "off scale"])
def test_a_long_name_with_an_odd_reading_is_a_row_and_no_remark(run, reading):
    result = run(BATCH, f"name,vswr\na,1.1\nb,1.2\n\nshort circuit plate,{reading}\n")
    assert names_of(result)[-1] == "short circuit plate"
    assert result.code in (2, 3)


@pytest.mark.parametrize("rest", [" by the same hand", " Tuesday", "J. Smith"])
def test_a_sentence_with_a_comma_is_still_a_remark(run, rest):
    result = run(BATCH, f"name,vswr\na,1.1\nb,1.2\n\nAll were measured twice,{rest}\n")
    assert names_of(result) == ["a", "b"]
    assert result.code == 4, "the words in the load's column could be a failing reading"


@pytest.mark.parametrize(
    "end", ["\nNote: dry, and clean", "END\nDate,2024-01-02", "\nAll were dry"]
)
def test_a_remark_that_can_be_no_load_does_not_stop_a_pass(run, end):
    assert run(BATCH, f"name,vswr\na,1.1\nb,1.2\n{end}\n").code == 0


@pytest.mark.parametrize("remark", ["VSWR meter rezeroed", "VSWR meter range changed"])
def test_a_remark_that_starts_like_the_header_loses_no_row(run, remark):
    assert verdicts_of(run(BATCH, f"vswr freq\n1.1 9e9\n# {remark}\n3 9e9\n")) == ["pass", "fail"]


def test_a_known_word_outside_the_loads_column_makes_no_comment_a_header(run):
    result = run(BATCH, "# name,vswr\na,1.1\n# instrument, recalibrated\nb,1.1\n")
    assert (result.code, verdicts_of(result)) == (0, ["pass", "pass"])


def test_a_long_comment_among_rows_with_spaces_does_not_stop_a_pass(run):
    assert run(BATCH, "freq vswr\n9e9 1.1\n# VSWR meter rezeroed\n9.1e9 1.2\n").code == 0


def test_an_analysers_block_of_s21_does_not_stop_a_pass(run):
    block = "! DATA Freq,{}\n! FREQ UNIT Hz\n! DATA UNIT dB\nBEGIN\n1e9,{}\nEND\n"
    result = run(BATCH, block.format("S11", -30) + block.format("S21", -1))
    assert (result.code, verdicts_of(result)) == (0, ["pass"])


@pytest.mark.parametrize(
    "content",
    [
        "name,vswr\na,1.2\nname,return loss\nbad,1.3\n",
        "name,vswr\na,1.2\n\nname,loss at 9 GHz\nbad,1.3\n",
        "name,vswr\na,1.2\n# name,loss at 9 GHz\nbad,1.3\n",
        "name,vswr,note\na,1.2,\n\nRun 2,length,VSWR\nbad,1.1,3\n",
        "# vswr,freq\n1.2,9e9\n# loss,freq\n1.3,9e9\n",
        "# f (GHz),vswr\n9,1.2\n# f (MHz),vswr\n9,1.3\n",
        "name,vswr\na,1.2\nEND\nbad,3\n",
        "name,vswr\na,1.2\nname,S21 (dB)\nb,-1\nname,S11 (dB) after tuning\nbad,-1\n",
        "name,max (mV),min (mV)\na,50,45\n\n# name,max (dB),min (dB)\nbad,50,40\n",
        "name,max (mV),min (mV)\na,50,45\nname,max (dB),min (dB)\nbad,50,40\n",
        "f (GHz),vswr\n9,1.2\n\nf (GHz),S21 (dB),S11 (dB)\n9,-1,-3\n",
        "f (GHz),vswr\n9,1.2\n\nf (GHz),Horn B\n9,3\n",
        "f (GHz),vswr\n9,1.2\n\nf (GHz),S11 (dB) at 85°C\n9,-3\n",
        "name,vswr\na,1.2\n\nname,operator,return loss\nbad,Jo,3\n",
        "name,vswr\na,1.2\n\nname,impedance\nbad,10+30j\n",
        "name,vswr\na,1.2\n\nname,VSWR of high gain horn\nbad,3\n",
        "f (GHz),vswr\n9,1.2\n\nf (GHz),S11 (dB) at 45 deg\n9,-3\n",
        "name,vswr\na,1.2\n\nhorn no 3,Pegged\n",
        "name,vswr\na,1.2\n\nNote: second lot\nbad,inf\n",
        "name,vswr\na,1.2\n\nname,swr after\nbad,>10\n",
        "name,vswr\na,1.2\n\nname,gain\na,15\n\nDUT,room,vswr\nbad,20,3\n",
        "name,vswr\na,1.2\n\nname,gain\na,15\n\n# DUT,room,vswr\nbad,20,3\n",
        "f (GHz),vswr\n9,1.2\n\nf (GHz),S21 (dB)\n9,-3\n\nS11 of horn 2\n9,-3\n",
        "name,rl,note\na,30,x\n\n# name,vswr\nbad,30\n",
        "name,vswr\na,1.2\n\nname,rho,note\nhorn,,phase\nbad,0.8,\n",
        "f (GHz),vswr\n9,1.2\n\nf (GHz),Transmission line B\n9,3\n",
        "f (GHz),vswr\n9,1.2\n\nf (GHz),Gain horn\n9,3\n",
        "name,vswr\na,1.2\n\n# second lot, return loss\nbad,1.3\n",
        "# Horn no., SWR (dB)\n9, 1.0\n\n# Load no., SWR\n9, 2.5\n",
        "name,rho (%)\na,5\n\n# serial number, rho\nbad,0.6\n",
        "name,rho (%)\na,5\n\n# second lot, rho as a fraction\nbad,0.6\n",
        "name,SWR (dB)\na,1.0\n# second lot, VSWR as a ratio\nbad,2.5\n",
        "name,max (dB),min (dB)\na,10,9\n\n# second lot, max, min\nbad,1.0,0.1\n",
        "freq rl\n9e9 30\n\n# freq VSWR of horn\n9e9 20\n",
        "name,rl\na,30\n# VSWR readings\nbad,20\n",
        "name,vswr\na,1.2\n\n# second lot, 2 March, return loss\nbad,1.3\n",
        "name,vswr\na,1.2\n# from here on, values are return loss (dB)\nbad,1.3\n",
        "f (GHz),vswr\n9,1.2\n\nf (GHz),|Γ|∠θ\n9,0.8∠40\n",
        "f (GHz),vswr\n9,1.2\n\nf (GHz),S11 mag/phase (deg)\n9,0.8 / 40\n",
        "f (GHz),vswr\n9,1.2\n\nf (GHz),VSWR at scan angle 30 [deg]\n9,3\n",
        "f (GHz),vswr\n9,1.2\n\nf (GHz),VSWR port 2\n9,3\n",
        "f (GHz),vswr\n9,1.2\n\nf (GHz),Horn 15 dBi\n9,3\n",
        "f (GHz),vswr\n9,1.2\n\nf (GHz),Horn (85 °C)\n9,3\n",
        "f (GHz),vswr\n9,1.2\n\nf (GHz),S21 (dB)\n9,-3\n\n# S11 of horn 2\n9,-3\n",
        "# Freq (MHz), RL (dB)\n9000, 25\n\n# Frequency (MHz), Standing wave ratio\n9000, 20\n",
        "name,vswr\na,1.2\n\n# Rückflussdämpfung, zweite Serie\nbad,1.3\n",
        "name,rl\na,30\n# VSWR 2nd lot\nbad,20\n",
        "name,rl\na,30\n# high SWR (double minimum)\nbad,20\n",
        "name,rl\na,30\n# the rest are given by VSWR\nbad,20\n",
        "name,rl\na,30\n# from here on VSWR = reading of the meter\nbad,20\n",
        "name,rl\na,30\n# VSWR > 10, by the double minimum method\nbad,20\n",
        "name,rl\na,30\n# VSWR 12.03.2024\nbad,20\n",
        "name,rl\na,30\n# VSWR meter readings from here on\nbad,20\n",
        "name,vswr\na,1.2\n# poor return loss (dB), from the VNA\nbad,1.3\n",
        "name,vswr\na,1.2\n# RL = dB from here on\nbad,1.3\n",
        "name,vswr\na,1.2\n\nname,Γ∠\nbad,0.9∠30\n",
        "name,vswr\na,1.2\n\nname,Z ∠\nbad,150∠30\n",
        "name,vswr\na,1.2\n\nname,ρ∠°\nbad,0.9∠30\n",
        "# Load no., RL (dB)\n1, 25\n\n# Freq MHz, Peak over null\n3, 20\n",
        "No.,vswr\n1,1.2\n# rho,serial number\n0.9,1\n",
        "name,vswr\na,1.2\nEND\n2024-03-01,3\n",
        "name,rho (%)\na,5\n\n# name,rho\nbad,0.6\n",
        "# freq rho\n9e9 0.1\n\n# freq (Hz)  return loss (dB)\n9e9 0.1\n",
    ],
)
def test_a_file_does_not_pass_while_some_of_its_loads_are_unread_or_in_doubt(run, content):
    result = run(f"{BATCH} --law 2", content)
    assert (result.code, verdicts_of(result)[0]) == (4, "pass")
    assert "The file as a whole is undecided" in result.err


@pytest.mark.parametrize(
    "header",
    [
        "f (GHz),S21 (dB)",
        "\n# f (GHz),S22 (dB)",
        "frequency,gain",
        "\nf (GHz),CH1 S11 Phase (degree)",
        "\nf (GHz),Transmission (dB),Temp",
        '\nf (GHz),"cang_deg(St(1,1)) [deg]"',
        "f (GHz),S21\nGHz,dB",
        "\nf (GHz),Antenna gain (dBi)",
        "\nf (GHz),dB(GainTotal) []",
        "\nf (GHz),Temperature °C",
        "\nf (GHz),Phase at ref plane (deg)",
    ],
)
def test_a_block_that_has_no_loads_does_not_stop_a_pass(run, header):
    result = run(BATCH, f"f (GHz),S11 (dB)\n9,-30\n{header}\n9,-1\n")
    assert (result.code, verdicts_of(result)) == (0, ["pass"])


@pytest.mark.parametrize("between", ["VSWR,Name", "\n# reflection"])
def test_the_rows_go_on_after_the_same_header_in_capitals_or_a_word_in_a_comment(run, between):
    assert verdicts_of(run(BATCH, f"vswr,name\n1.1,a\n{between}\n3,b\n")) == ["pass", "fail"]


@pytest.mark.parametrize("between", ["", "\nname,vswr\n"])
def test_each_part_of_a_table_may_have_its_own_summary(run, between):
    content = f"name,vswr\na,1.1\nb,1.2\nTotal,2.3\n{between}c,1.3\nd,1.4\nTotal,2.7\nSum,5\n"
    result = run(BATCH, content)
    assert (result.code, names_of(result)) == (0, ["a", "b", "c", "d"])


def test_a_table_far_down_is_refused_with_the_option_that_reads_it(run):
    content = "a line of the report\n" * 250 + "name,vswr\na,1.2\n"
    assert "--range" in run(BATCH, content).refusal
    assert names_of(run(f"{BATCH} --range A251:B252", content)) == ["a"]
