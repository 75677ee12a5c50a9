import pytest

from slotcalc import InputError
from slotcalc.inputs.values.lengths import parse_length, parse_lengths
from slotcalc.inputs.values.numbers import parse_whole
from slotcalc.inputs.values.quantities import parse_change, parse_frequency, parse_reflection
from slotcalc.inputs.values.trials import parse_coverage


@pytest.mark.parametrize(
    "text",
    ["0.1", "0,1", ".1", " +1e-1 ", "10%", "10 %", "20dB", "-20 dB", "−20 DB", "'0.1", "０．１"],
)
def test_one_reflection_in_many_spellings(text):
    assert parse_reflection(text) == pytest.approx(0.1)


@pytest.mark.parametrize("text", ["1.5:1", "1,5 : 1"])
def test_a_reflection_as_a_vswr(text):
    assert parse_reflection(text) == pytest.approx(0.2)


@pytest.mark.parametrize("text", ["nan", "inf", "1e999", "", "0_5", "0x1", "0.1.2", "٠.٥", "2:3"])
def test_what_is_no_reflection(text):
    with pytest.raises(InputError, match="give a reflection such as"):
        parse_reflection(text)


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        ("1.5", "looks like a VSWR"),
        ("-0.1", "negative"),
        ("101%", "over 100%"),
        ("0.5:1", "give 2"),
    ],
)
def test_a_reflection_out_of_range_gets_a_hint(text, hint):
    with pytest.raises(InputError, match=hint):
        parse_reflection(text)


def test_a_change_in_decibels_is_the_rise_which_is_the_larger():
    assert parse_change("1dB") == pytest.approx(0.122018, abs=1e-6)
    assert parse_change("0.5%") == 0.005


@pytest.mark.parametrize("text", ["8.2GHz", "8,2 ghz", "8200 MHz", "8.2e9", "8,200.0 MHz"])
def test_one_frequency_in_many_spellings(text):
    assert parse_frequency(text) == 8_200_000_000


@pytest.mark.parametrize(
    ("text", "hint"), [("9.4", "needs a unit"), ("1,200 MHz", "1.2 or 1200"), ("0GHz", "such as")]
)
def test_a_doubtful_frequency_is_refused(text, hint):
    with pytest.raises(InputError, match=hint):
        parse_frequency(text)


@pytest.mark.parametrize(
    "text",
    ["0.2,2.2,4.2", "0.2 2.2 4.2", "0,2; 2,2; 4,2", "0,2 2,2 4,2", "0.2, 2.2, 4.2", "2 22 42 mm"],
)
def test_one_list_in_many_spellings(text):
    assert parse_lengths(text, "cm") == pytest.approx([0.002, 0.022, 0.042])


def test_two_whole_numbers_and_a_comma_are_ambiguous():
    with pytest.raises(InputError, match="may separate two positions or mark decimals"):
        parse_lengths("11,19", "mm")


def test_a_length_carries_its_own_unit():
    assert parse_length("0.9in", "cm") == pytest.approx(0.02286)


def test_counts_and_coverages():
    assert {parse_whole(text) for text in ("1000000", "1e6", "1,000,000")} == {10**6}
    assert {parse_coverage(text) for text in ("95", "95%", "0.95")} == {0.95}
