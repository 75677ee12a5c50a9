import re

import pytest
from lines import save

LINE = "-i swm16-1 --rho-g 0.05"
SCREENS = [
    f"error {LINE}",
    f"error {LINE} --model exact --rho-l 0.9999",
    f"uncertainty {LINE} --rho-l 0.2 --trials 1000",
    f"measure {LINE} --vswr 1.5 --load-minima 5,25,45 --scale from-load --limit 0.3",
    f"sweep {LINE} --format table",
    f"sweep {LINE} -i swm16-2 --model paper --model exact --points 3 --format table",
    f"plan {LINE} --max-error 0.0015",
    f"batch {LINE} --format table --limit 0.3",
    "instruments",
    "instruments show swm16-1",
]
ROWS = "name,vswr\na rather long name for a load,1.23456789\n"
NAME = "[/x] Loss [dB] :zap: \x1b[2J"


def numbers(text):
    return sorted(re.findall(r"\d+\.\d+", text))


@pytest.mark.parametrize("words", SCREENS)
def test_no_number_is_cut_at_50_columns(run, words):
    narrow, wide = (run(words, ROWS, COLUMNS=width).out for width in ("50", "200"))
    assert numbers(narrow) == numbers(wide)
    assert max(len(line) for line in narrow.splitlines() if "Read from" not in line) <= 50


@pytest.mark.parametrize("charset", ["cp1252", "ascii"])
@pytest.mark.parametrize("words", [*SCREENS, *(f"{s.split()[0]} --help" for s in SCREENS[1:-1])])
def test_a_console_without_greek(run, words, charset):
    result = run(words, ROWS, charset)
    assert result.code == 0
    assert numbers(result.out) == numbers(run(words, ROWS).out)
    assert "\\u" not in result.out


def test_colour_is_for_terminals_that_want_it(run):
    colour, terminal = re.compile(r"\x1b\[[\d;]*3\d"), {"FORCE_COLOR": "1", "TERM": "xterm"}
    assert colour.search(run(SCREENS[0], **terminal, NO_COLOR=None).out)
    assert not colour.search(run(SCREENS[0], **terminal, NO_COLOR="1").out)
    assert "\x1b" not in run(SCREENS[0]).out


@pytest.mark.parametrize(
    "words",
    [
        "error -i odd",
        "instruments",
        "instruments show odd",
        "plan -i odd --max-error 0.1",
        "sweep -i odd --format table",
        "batch -i odd --format table",
    ],
)
def test_a_users_text_stays_text(run, words):
    sheet = 'name = "{}"\ndelta_tau = 0\ndelta_c = 0\nrho_p = 0\nrho_s = 0.01'
    save("instruments/odd.toml", sheet.format(NAME.replace("\x1b", r"\u001b")))
    assert NAME.replace("\x1b", r"\x1b") in run(words, f"name,vswr\n{NAME},2\n").words
