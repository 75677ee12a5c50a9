"""Tables of loads as people save them, seen through `batch`."""

import re

import pytest

BATCH = "batch -i swm16-1 --rho-g 0"
CLEAN = "name,vswr\nSpéc,1.5\nb,3\n"


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(e) for e in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252")),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.rstrip(),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace("1.5", '"1,5"'),
        CLEAN.replace("\n", ",,\n"),
        CLEAN.replace("\n", "\n\n,\n"),
        "\n ,\n" + CLEAN,
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Antenna tests, bench 2\n\n" + CLEAN,
        "VSWR\n" + CLEAN,
        '"name","VSWR"\n"Spéc","1.5:1"\n"b"," 3 "\n',
        "name,Return Loss (dB)\nSpéc,13.9794000867\nb,-6.0205999133\n",
        "name,|Γ|\nSpéc,0.2\nb,50%\n",
        "name,Reflection\n-,%\nSpéc,20\nb,50\n",
        "name,Reflection [%]\nSpéc,20\nb,50\n",
        '{"name": "Spéc", "vswr": 1.5}\n\n{"rho_l": "50%", "name": "b"}\n',
    ],
)
def test_a_table_however_it_was_saved(run, content):
    result = run(BATCH, content)
    assert result.code == 0
    assert [row["name"] for row in result.rows] == ["Spéc", "b"]
    assert result.column("rho_l") == pytest.approx([0.2, 0.5])


def test_another_code_page_by_name(run):
    content = "name,vswr\nАнтенна,1.5\n".encode("cp1251")
    assert run(BATCH + " --encoding cp1251", content).rows[0]["name"] == "Антенна"
    assert "Windows-1252" in run(BATCH, content).err


@pytest.mark.parametrize("content", ["1.5\n3\n", "1,5\r\n3\r\n", "reading\n1.5\n3\n"])
def test_a_bare_column_needs_its_quantity(run, content):
    assert run(BATCH + " --quantity vswr", content).column("rho_l") == pytest.approx([0.2, 0.5])
    assert "--quantity" in run(BATCH, content).refusal


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("name,vswr\na,1,5\n", "decimal comma in quotes"),
        ("vswr,rho_l\n1.5,0.3\n", "disagree"),
        ("rho_l\n1.5\n", "looks like a VSWR"),
        ("vswr\nnan\n", "cannot read 'nan'"),
        ("vswr\n1_5\n", "cannot read '1_5'"),
        ("vswr,rho_g\n1.5,1\n", "full reflection"),
        ("vswr,frequency\n1.5,9.4\n", "needs a unit"),
        ('vswr,Freq [MHz]\n1.5,"1,200"\n', "1.2 or 1200"),
        ("vswr,instrument\n1.5,nothing\n", "unknown instrument"),
        ("name,vswr\na,\n", "no load"),
        ("name,vswr,unit\ncable,,dB\n", "no load"),
        ("name,vswr\nMM,n/a\n", "cannot read 'n/a'"),
        ("name,vswr\nm,-\n", "cannot read '-'"),
        ('name,vswr\n"a,1.5\n', "quotation mark"),
        ('{"vswr": 1.5, "vswr": 2}\n', "twice"),
        ('{"vswr": true}\n', "cannot read"),
        ('{"vswr": 1.5\n', "not one JSON object"),
    ],
)
def test_a_doubtful_row_is_a_problem_and_never_a_guess(run, content, cause):
    result = run(BATCH, content)
    (row,) = result.rows
    assert (result.code, row["max_error"]) == (2, "")
    assert cause in row["problem"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("a,b\n1,2\n", "no header found"),
        ('[{"vswr": 1.5}]', "jq -c"),
        (b"PK\x03\x04rest", "save it as CSV"),
        pytest.param("vswr" + "x" * 200_000, "line 1 is over the limit of 100,000", id="long"),
        pytest.param("vswr" + ",x" * 1000, "limit of 1,000", id="wide"),
    ],
)
def test_a_file_that_is_no_table_is_refused(run, content, cause):
    assert cause in run(BATCH, content).refusal


def test_rows_that_straddle_two_reads_are_whole(run):
    content = "name,vswr\r\n" + '"é\r\né",1.5\r\n' * 12_000
    rows = run(BATCH, content.encode("utf-16")).rows
    assert [(row["name"], row["rho_l"]) for row in rows] == [("é\né", "0.2")] * 12_000


@pytest.mark.parametrize(
    ("content", "size"),
    [
        ("f (GHz),|Γ|,∠Γ\n9,0.2,45\n", 0.2),
        ("f (GHz),|Γ|²\n9,0.04\n", 0.2),
        ("|Γ|\n0.2\n", 0.2),
        ("freq_mhz vswr\n900 1.5\n", 0.2),
        ("| name | VSWR |\n|:--|--:|\n| a | 1.5 |\n", 0.2),
        ("# made today\nname,vswr\n# a remark\n#1,1.5\n", 0.2),
        ("Frequency(Hz),Return Loss(dB),SWR\n7100000,15.56,1.40\n", 10 ** (-15.56 / 20)),
        ("!CSV A.01.01\n\nBEGIN CH1_DATA\nFreq(Hz),S11 Log Mag(dB)\n1e9,-20\nEND\n", 0.1),
        ("BEGIN CH1_DATA\nFreq(Hz),S11 SWR(U)\n1e9,1.5\nEND\n", 0.2),
        ("Freq(Hz),S11 Lin Mag(U),S11 Phase(deg)\n1e9,0.3,-40\n", 0.3),
        ("freq[Hz];re:Trc1_S11;im:Trc1_S11;\n1.0E+009;3.0E-001;-4.0E-001;\n", 0.5),
        ('"BEGIN A",\n"Freq(Hz)","S11(DB)"\n"1e9","-20"\n"END",\n', 0.1),
        ("```csv\nname,vswr\na,1.5\n```\n", 0.2),
        ("vswr,Stimulus,Γ2,|S11|\n1.5,on,7,-14\n", 0.2),
        ("vswr,width,max,min\n1.5,wide,3,1\n", 0.2),
    ],
)
def test_a_header_is_matched_by_its_meaning(run, content, size):
    result = run(BATCH, content)
    assert (result.code, result.column("rho_l")) == (0, [pytest.approx(size)])


@pytest.mark.parametrize(
    "header", ["R_L,X_L", "RL,XL", "RL (ohm),a", "∠Γ,a", "ΔΓ,a", "Γ2,a", "S21 (dB),a"]
)
def test_a_header_that_means_something_else_gives_no_load(run, header):
    assert "its columns are" in run(BATCH, f"{header}\n75,0\n").refusal


def test_an_s11_over_0_db_is_a_bad_row(run):
    rows = run(BATCH, "S11 (dB)\n-20\n20\n3\n").rows
    assert [row["rho_l"] and float(row["rho_l"]) for row in rows] == [pytest.approx(0.1), "", ""]


@pytest.mark.parametrize(
    "content",
    [
        "depth/mm,S\n2,1.5\n",
        "Analyser X\nFormat,SWR\nIFBW,1.0e+04\n\nFrequency,Formatted Data\n1.0e+09,1.5\n",
        "! DATA UNIT dB\nBEGIN\n1000000000,-13.9794000867\nEND\n",
        "name,S\nhorn,1.5\n",
    ],
)
def test_a_refusal_shows_the_options_that_read_this_very_file(run, content):
    options = re.search("(--column .*), if that", run(BATCH, content).refusal)[1]
    assert run(f"{BATCH} {options}", content).column("rho_l") == [pytest.approx(0.2)]


@pytest.mark.parametrize("frame", [("", ""), ("BEGIN CH1_DATA\n", "END\n")])
def test_a_second_block_is_read_only_if_it_has_the_same_header(run, frame):
    def block(parameter, level):
        return f"Freq(Hz),{parameter}(DB)\n1e9,{level}\n".join(frame) + "\n"

    result = run(BATCH, block("S11", -20) + block("S21", -0.5) + block("S11", -40))
    assert (result.code, result.column("rho_l")) == (0, pytest.approx([0.1, 0.01]))
    assert "Another block" in result.err


def test_data_with_no_end_are_refused(run):
    assert "cut short" in run(BATCH, "BEGIN\nFreq(Hz),S11(DB)\n1e9,-2").refusal


def test_a_source_in_an_unknown_unit_gets_a_note(run):
    assert "'rho_g (neper)' is not known" in run(BATCH, "vswr,rho_g (neper)\n2,0.1\n").err
