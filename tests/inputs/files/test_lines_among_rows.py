"""No row hides in another, and none is read under a header that is not its own."""

import pytest

BATCH = "batch -i swm16-1 --rho-g 0.05 --model exact --limit-vswr 1.5"


def names_of(result):
    return [row["name"] for row in result.rows]


@pytest.mark.parametrize("options", ["", " --range A1:C9"])
@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
@pytest.mark.parametrize(
    "rows",
    [
        'b,1.2,"\nc,3.0,"\nd,1.2,ok',
        'b,1.2,"\nc,3.0\nd,1.2,"',
        'b,1.2,"long lead\nc,3.0,ok\nd,1.2,cable 12"',
    ],
)
def test_ditto_and_inch_marks_hide_no_row(run, rows, delimiter, options):
    content = f"name,vswr,note\na,1.2,new\n{rows}\n".replace(",", delimiter)
    result = run(BATCH + options, content)
    assert names_of(result) == ["a", "b", "c", "d"]
    assert result.rows[2]["verdict"] != "pass"
    assert result.code in (2, 3)


@pytest.mark.parametrize(
    "content",
    [
        'name,vswr\n"horn\nand lead",1.2\n',
        'name,vswr,note\na,1.2,"tried 2,\nthen 3, 4 and 5"\n',
        'number,length,note,vswr,run\n1,2,"old\nlead",1.2,4\n',
    ],
)
def test_a_cell_may_still_have_several_lines(run, content):
    result = run(BATCH, content)
    assert (result.code, [row["verdict"] for row in result.rows]) == (0, ["pass"])


@pytest.mark.parametrize("rows_above", [2, 100])
@pytest.mark.parametrize("gap", ["", "\n"])
@pytest.mark.parametrize(
    "header",
    [
        "# name,return loss",
        "# Run 2,return loss",
        "! name,return loss,note",
        "Run 2,return loss",
        'name,"dB(S(1,1))"',
        "name,dB(S(1,1))",
        "name,loss at 9 GHz",
    ],
)
def test_a_return_loss_is_not_read_as_the_vswr_above_it(run, header, gap, rows_above):
    """A return loss of 1.3 dB is a VSWR of 13.4."""
    above = "name,vswr\n" + "a,1.2\n" * rows_above
    result = run(BATCH, f"{above}{gap}{header}\nbad,1.3\nname,vswr\nb,1.2\n")
    assert names_of(result) == ["a"] * rows_above + ["b"]
    assert f"Another block of data starts at line {rows_above + 2 + len(gap)}" in result.err


@pytest.mark.parametrize(("first", "later"), [("# ", "# "), ("# ", ""), ("", "# ")])
def test_the_first_header_takes_the_reading_up_again_in_a_comment_or_not(run, first, later):
    content = f"{first}name,vswr\na,1.2\n{later}name,RL\nbad,1.2\n{later}name,vswr\nb,1.2\n"
    assert run(BATCH, content).column("rho_l") == pytest.approx([1 / 11] * 2)


@pytest.mark.parametrize(
    "comment",
    ["# name,VSWR", "# frequency, 9 GHz", "# see the notes, return loss, and so on", "  # old,3.0"],
)
def test_a_comment_among_the_rows_ends_nothing(run, comment):
    result = run(BATCH, f"name,vswr\na,1.2\n{comment}\nb,1.2\n")
    assert (result.code, names_of(result)) == (0, ["a", "b"])


def test_a_header_that_was_commented_out_is_a_remark(run):
    result = run(BATCH, "name,vswr\n# name,return loss\na,1.2\n")
    assert (result.code, names_of(result)) == (0, ["a"])


@pytest.mark.parametrize("name", ["horn", "horn 2"])
@pytest.mark.parametrize("reading", ["", "-", "n/a", "#N/A"])
def test_a_row_that_lost_its_reading_is_no_header(run, name, reading):
    result = run(BATCH, f"name,vswr,trace\na,1.2,S11\n{name},{reading},S11\nc,3,S11\n")
    assert [row["verdict"] for row in result.rows] == ["pass", "", "fail"]
