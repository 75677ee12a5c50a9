import pytest
from lines import save

from slotcalc import InputError
from slotcalc.inputs.tables.scans import read_scan


def read(content, law=2):
    return read_scan(save("scan.csv", content), "mm", law, lambda note: None)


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
        ("position,level\n", "no rows"),
        ("position,level (dB)\n1,-3\n", "--law 2"),
        pytest.param("1,1\n" * 100_001, "limit of 100,000 points", id="long"),
    ],
)
def test_a_bad_scan_is_refused(content, cause):
    with pytest.raises(InputError, match=rf"^scan\.csv: .*{cause}"):
        read(content, law=1)
