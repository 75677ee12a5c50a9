"""What analysers and solvers write for a load, and the hints for tables that name none."""

import re

import pytest
from lines import save
from untidy import power

BATCH = "batch -i swm16-1 --rho-g 0 --model exact"
FREQUENCY = '"Freq [GHz]"'


@pytest.mark.parametrize(
    ("content", "size"),
    [
        (f'{FREQUENCY},"dB(St(1,1)) []"\n1,-20\n', 0.1),
        (f'{FREQUENCY},"dB(St(feed_T1,feed_T1)) []"\n1,-20\n', 0.1),
        (f'{FREQUENCY},"mag(S(Port1,Port1)) []","mag(S(Port2,Port2)) []"\n1,0.1,0.7\n', 0.1),
        (f"""{FREQUENCY},"dB(S(1,1)) [] - h='2mm' w='1mm'"\n1,-20\n""", 0.1),
        (f"""{FREQUENCY},"re(S(1,1)) [] - h=2","im(S(1,1)) [] - h=2"\n1,0.4,0.3\n""", 0.5),
        (f'{FREQUENCY},"VSWR(Port1) []"\n1,1.5\n', 0.2),
        (f'{FREQUENCY},"re(Z(1,1)) [ohm]","im(Z(1,1)) [ohm]"\n1,50,100\n', 0.5**0.5),
        ('#"Frequency / GHz"\t"S1,1 (d=1) [Magnitude / dB]"\n#-----\n1.0\t-20.0\n', 0.1),
        ("! DATA Freq,S11\n! FREQ UNIT Hz\n! DATA UNIT dB\nBEGIN\n1e9,-20\nEND\n", 0.1),
        ("Title,\nLog Mag S11,\nPoints:,3\nData,\nFrequency(MHz),Log Mag S11\n1000,-20\n", 0.1),
        *(
            (f"f (GHz);S11\n1;{cell}\n", 0.1)
            for cell in ("0.06 - 0.08i", "(-0,06+j0,08)", "0.1 / 30")
        ),
        ("Freq(Hz),S11 SMITH Real(Ohm),S11 SMITH Imag(Ohm)\n1e9,25,0\n", 1 / 3),
        ("Freq(MHz),Rs,Xs\n14,50,-100\n", 0.5**0.5),
        ("R_L (Ω),X_L (Ω)\n100,0\n", 1 / 3),
        ("Z (ohm)\n30+40j\n", 0.5),
        *((f"{name}\n0.25\n", 0.6) for name in ("КБВ", "КБХ", "行波系数", "twr")),
        ("Name;Rückflussdämpfung (dB)\nHorn;20,0\n", 0.1),
        ("Max. reading,Min. reading\n45,5\n", 0.5),
        ("Уровень макс. (дБ),Уровень мин. (дБ)\n20,0\n", 9 / 11),
        ("КБВ, %;f\n25;1\n", 0.6),
        ("R (ohm),X (ohm)\n50,-j100\n", 0.5**0.5),
        ('f (GHz),"dB（St（1,1）） ［］"\n1,-20\n', 0.1),
        ("VSWR,VSWR(limit)\n1.5,2\n", 0.2),
        ("VSWR(theory),max,min\n1.2,45,5\n", 0.5),
        # Columns that were worked out from the readings do not take their place.
        ("max,min,КБВ,R (ohm),X (ohm)\n45,5,0.9,50,0\n", 0.5),
    ],
)
def test_a_load_is_read_by_its_meaning(run, content, size):
    result = run(f"{BATCH} --law 2", content)
    assert (result.code, result.column("rho_l")) == (0, [pytest.approx(size)])


def test_an_impedance_is_taken_against_the_lines_own_and_the_default_is_a_warning(run):
    content = "R (ohm),X (ohm)\n75,0\n"
    assert "Warning: The impedances were taken against a line of 50 Ω" in run(BATCH, content).err
    result = run(f"{BATCH} --z0 75", content)
    assert (result.column("rho_l"), result.err) == ([0], "")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("twr\n4\n", "from 0 to 1"),
        ("R (ohm),X (ohm)\n-25,0\n", "too far over 1"),
        ('{"S11": -0.5}\n', "a complex number"),
        ("Z (ohm)\n50\n", "a complex number"),
    ],
)
def test_a_value_that_cannot_be_its_columns_is_a_bad_row(run, content, cause):
    assert cause in run(BATCH, content).rows[0]["problem"]


def test_of_a_solvers_blocks_only_those_of_s11_are_read(run):
    blocks = [
        f'#"Frequency / GHz"\t"{name} [Magnitude / dB]"\n1\t-20\n' for name in ("S1,1", "S2,1")
    ]
    result = run(BATCH, "".join(blocks))
    assert result.column("rho_l") == [pytest.approx(0.1)]
    assert "Another block" in result.err


@pytest.mark.parametrize(
    ("content", "size"),
    [
        ("frequency,S11,S21,S22\n1e9,-20,-1,-6\n", 0.1),
        ("name,VSWR of horn,VSWR limit\na,1.5,2\n", 0.2),
        ("name,Measured return loss\na,20\n", 0.1),
        ("R_L,X_L\n100,0\n", 1 / 3),
        ('name,"dB(VSWR(1)) []"\na,9.542425\n', 0.5),
        ("S11 (dB) - limit,S11 (dB) measured\n-20,-6.0206\n", 0.5),
    ],
)
def test_a_hint_leads_to_the_right_answer(run, content, size):
    options = re.search("(--column .*), if that", run(BATCH, content).refusal)[1]
    assert run(f"{BATCH} {options}", content).column("rho_l") == [pytest.approx(size)]


@pytest.mark.parametrize(
    "content",
    [
        "frequency,S21,S22\n1e9,-1,-6\n",
        "Höchstwert,Tiefstwert\n45,1.2\n",
        "f (GHz),K\n9,0.25\n",
        "f (GHz),S11\n9,-0.25\n",
        "name,Expected VSWR\n1,1.2\n",
        "r,x\n1.5,0.3\n",
        "f (GHz),SWR horn,SWR dish\n9,1.5,2\n",
        "f (MHz),SWR dummy load,SWR Outdoor dipole\n14,1.1,3.4\n",
        "f (GHz),VSWR at 20 C,VSWR at 85°C\n9,1.1,3\n",
        "f (GHz),VSWR old horn,VSWR new design\n9,1.1,3\n",
        "f (GHz),VSWR alone,VSWR with limiter\n9,1.1,3\n",
        "f (GHz),VSWR or return loss\n9,14\n",
        "f (GHz),Datasheet VSWR,Measured\n9,1.2,2.4\n",
        "f (GHz),VSWR before,VSWR worst case\n9,1.2,2.4\n",
        "f (GHz),VSWR im Labor,Ist\n9,1.2,2.4\n",
        "f (GHz),VSWR of horn,Return loss of dish\n9,1.2,-3\n",
        "f (MHz),SWR meter reading (mV)\n14,1.1\n",
        f'{FREQUENCY},"dB(S(Port2,Port2)) []"\n1,-20\n',
        f'{FREQUENCY},"dB(S(1,1)) [] - h=1","dB(S(1,1)) [] - h=2"\n1,-20,-3\n',
        "Parameter,S21\nFormat,dB\n\nFrequency,Data\n1e9,-20\n",
    ],
)
def test_without_evidence_the_columns_are_listed_and_none_is_proposed(run, content):
    refusal = run(BATCH, content).refusal
    assert "=" not in re.sub("'.*?'", "", refusal)
    assert f"({content.split(',')[-1].strip()})" in refusal
    assert "The roles are rho_l" in refusal


@pytest.mark.parametrize(
    "other", ["S11 measured (dB)", "S11 (dB) after tuning", '"dB(S(1,1))_1 [] - Imported"']
)
def test_a_second_column_of_loads_gets_a_warning_until_one_is_chosen(run, other):
    content = f"f (GHz),S11 (dB),{other}\n9,-20,-6.0206\n"
    result = run(BATCH, content)
    assert result.column("rho_l") == [pytest.approx(0.1)]
    assert f"but {other.strip(chr(34))!r} may give other loads" in result.err
    chosen = run(f"{BATCH} --column s11_db=3", content)
    assert (chosen.column("rho_l"), chosen.err) == ([pytest.approx(0.5)], "")


@pytest.mark.parametrize(
    "other",
    ["S11 limit (dB)", "S21 (dB)", "S11 (deg)", "S11 Phase", "vswr_high", "return_loss_low_db"],
)
def test_a_column_that_is_no_second_load_gets_no_warning(run, other):
    assert "other loads" not in run(BATCH, f"f (GHz),S11 (dB),{other}\n9,-20,6\n").err


def test_an_oscilloscopes_channels_are_told_apart_by_the_standing_wave(run):
    travel = [0.0] * 300 + [n / 4 for n in range(240)]
    rows = "".join(f"{n},{-power(x):.4f},{x - 52}\n" for n, x in enumerate(travel))
    words = f"measure --law 2 --json --scan {save('scope.csv', f'X,CH1,CH2{chr(10)}{rows}')}"
    options = re.search("--column .*", run(words).refusal)[0]
    assert options == "--column position=CH2 --column level=CH1"
    assert run(f"{words} {options}").json["vswr"]["value"] == pytest.approx(3, rel=1e-3)


def test_of_two_level_columns_neither_is_proposed(run):
    rows = "".join(f"{2 * x},{power(2 * x)},{power(2 * x + 3, 0.2)}\n" for x in range(31))
    refusal = run(f"measure --law 2 --scan {save('two.csv', f'x,a,b{chr(10)}{rows}')}").refusal
    assert "2 'a' (" in refusal
    assert "level=" not in refusal
