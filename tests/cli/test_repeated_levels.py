"""Lists for --max and --min: typed repeats of one load."""

import json
import math
from dataclasses import replace
from statistics import fmean

import numpy as np
import pytest
from circuit import Bench

import slotcalc
from slotcalc.core.budget import itemise
from slotcalc.core.load.repeats import combined

LINE = "-i swm16-1 --rho-g 0.05"
MAXIMA, MINIMA = [48, 47, 49], [20, 21, 20.5]
REPEATS = "--max '48; 47; 49' --min '20; 21; 20.5' --law 2"


def rho_of(maximum, minimum, law=2):
    vswr = (maximum / minimum) ** (1 / law)
    return (vswr - 1) / (vswr + 1)


def ends(span):
    return span.value, span.low, span.high


def spread(maxima, minima, law=2):
    sizes = [rho_of(*pair, law) for pair in zip(maxima, minima, strict=True)]
    return pytest.approx((fmean(sizes), min(sizes), max(sizes)))


def test_the_scatter_of_the_pairs_is_the_term_repeatability(run):
    found = run(f"measure {REPEATS} --json").json
    rho = found["rho"]
    assert (rho["value"], rho["low"], rho["high"]) == spread(MAXIMA, MINIMA)
    (term,) = found["budget"]
    assert term["term"] == "repeatability"
    assert term["value"] == pytest.approx((rho_of(48, 20) - rho_of(47, 21)) / 2)


@pytest.mark.parametrize(
    "maximum",
    [
        "48 47 49", "48,47,49", "48, 47, 49", "48;47;49", "48,0 47,0 49,0", "48,0; 47; 49.0",
        "48.0,47.0,49.0", "48\uff0c47\uff0c49", "48\uff1b47\uff1b49", "4.8e1 47 49",
        MAXIMA, tuple(MAXIMA), np.array(MAXIMA), np.array(MAXIMA, np.float32), ["48", 47, "49,0"],
    ],
    ids=ascii,
)  # fmt: skip
def test_every_way_to_write_a_list(maximum):
    load = slotcalc.measure(maximum=maximum, minimum=MINIMA, law=2)
    assert ends(load.rho) == spread(MAXIMA, MINIMA)
    assert not load.warnings


@pytest.mark.parametrize(
    "maximum", ["48 47 49 mV", "48 mV 47 mV 49 mV", "48mV,0.047V,49000uV", [48, 47, "49 mV"]]
)
def test_a_unit_follows_each_level_or_the_last(maximum):
    load = slotcalc.measure(maximum=maximum, minimum="0,020; 0,021; 0,0205 V", law=2)
    assert ends(load.rho) == spread(MAXIMA, MINIMA)


def test_decibels_polarity_and_the_zero_apply_to_every_repeat():
    in_decibels = spread([10**0.6, 10**0.63], [1, 1])
    assert (
        ends(slotcalc.measure(maximum="-20 -19.9 dBm", minimum="-26 -26.2 dBm").rho) == in_decibels
    )
    bare = slotcalc.measure(maximum=[-20, -19.9], minimum=[-26, -26.2], levels="db")
    assert ends(bare.rho) == in_decibels
    negative = slotcalc.measure(maximum="-46 -45 -47", minimum="-18 -19 -18.5", zero=2, law=2)
    assert ends(negative.rho) == spread(MAXIMA, MINIMA)


@pytest.mark.parametrize(
    ("text", "number", "unit", "is_doubtful"),
    [
        ("2,3", 2.3, "", False),
        ("48,47", 48.47, "", False),
        ("235,2400", 235.24, "", False),
        ("0.235 mV", 0.235, "mV", False),
        ("+ 2,3 m V", 2.3, "mV", False),
        ("48 arb. units", 48, "div", False),
        ("1 200", 1200, "", False),
        ("120 000", 120000, "", False),
        ("1,200.5", 1200.5, "", False),
        ("1.200,5", 1200.5, "", False),
        ("235 240", 235240, "", True),
        ("235 240 mV", 235240, "mV", True),
        ("235,240,238", 235240238, "", True),
        ("235,240.5", 235240.5, "", True),
    ],
)
def test_what_can_be_one_level_is_one(run, text, number, unit, is_doubtful):
    """As in release 0.2.0. Where it looks like repeats, a warning says how it was read."""
    minimum = f"{number / 4:.7f}{unit}"
    found = run(["measure", "--max", text, "--min", minimum, "--law", "2", "--json"]).json
    assert found["vswr"]["value"] == pytest.approx(2, rel=1e-5)
    assert ["one number" in each for each in found["warnings"]] == [True] * is_doubtful
    row = run("batch -i swm16-1 --rho-g 0 --law 2", f'max,min\n"{text}",{minimum}\n')
    assert row.column("vswr") == pytest.approx([2], rel=1e-5)
    assert ("one number" in row.err) == is_doubtful


def test_a_single_level_goes_with_each_of_the_others():
    assert ends(slotcalc.measure(maximum=48, minimum=MINIMA, law=2).rho) == spread([48] * 3, MINIMA)
    assert ends(slotcalc.measure(maximum=MAXIMA, minimum=20, law=2).rho) == spread(MAXIMA, [20] * 3)


@pytest.mark.parametrize(
    ("maximum", "minimum", "message"),
    [
        ("48 47 49", "20 21", "--max has 3 levels, but --min has 2"),
        ("102 101", "48 47", "--max: '102 101' may be one number or repeats"),
        ("1.2 1.3 V", "102 101 mV", "--min: '102 101 mV' may be one number or repeats"),
        ("48 21 49", "20 47 21", "in repeat 2, the minimum is above the maximum"),
        ("20 21", "48 47", "swap the two"),
        ("48 -47", "20 -21", "both signs"),
        ("48 47", "20 -21", "opposite signs"),
        ("48mV 47", "20mV", "only some of the levels have a unit"),
        ("48mV 47uA", "20mV", "the other levels are in"),
        ("48 47 mV", "20 21", "--min: it has no unit"),
        ("48;;49", "20", "cannot read '48;;49'"),
        ("2,3,", "1", "cannot read '2,3,'"),
        ("48; x", "20", "cannot read 'x'"),
        ("48 " * 13, "20", "from 1 to 12 levels, not 13"),
    ],
)
def test_a_bad_list_gets_one_message(run, maximum, minimum, message):
    assert message in run(["measure", "--max", maximum, "--min", minimum, "--law", "2"]).refusal


@pytest.mark.parametrize(
    "maximum",
    [[], [[48, 47]], np.ones((2, 2)), {48, 47}, {48: 47}, b"48", [48, None], [48, math.nan], [48j]],
    ids=repr,
)
def test_python_refuses_what_is_not_a_list_of_levels(maximum):
    with pytest.raises(slotcalc.InputError, match="maximum"):
        slotcalc.measure(maximum=maximum, minimum=0.5, law=2)


def test_a_list_beside_a_scan_is_two_methods(run, calibrated):
    assert "two ways to give" in run(f"measure {REPEATS} --scan antenna.csv").refusal


@pytest.mark.parametrize("more", [{}, {"meter_db": 0.05}])
def test_ordinary_scatter_gives_no_warning(more):
    random = np.random.default_rng(1)
    for minimum in (0.5, 10, 40, 80):
        maxima, minima = random.uniform(0.96, 1.04, (2, 12)) * [[100], [minimum]]
        assert not slotcalc.measure(maximum=maxima, minimum=minima, law=1, **more).warnings


@pytest.mark.parametrize(
    ("maxima", "minima"), [("48 84 49", "20 21 20"), ("48 47 49", "20 2.1 20")]
)
def test_a_slip_gives_a_warning(run, maxima, minima):
    found = run(f"measure {LINE} --max '{maxima}' --min '{minima}' --law 2 --json").json
    (warning,) = found["warnings"]
    assert "disagree" in warning


@pytest.mark.parametrize(
    "given",
    [
        {"instrument": "swm16-1", "law": 2, "wavelength": 0.04, "scale": "from-load"},
        {"instrument": "matched.toml"},
    ],
    ids=["plain", "corrected"],
)
def test_repeats_never_narrow_the_limits(calibrated, given):
    def measure(maximum, minimum):
        return slotcalc.measure(maximum=maximum, minimum=minimum, load_minima=[0.04], **given)

    singles, both = [measure(2.3, 0.2), measure(2.25, 0.21)], measure([2.3, 2.25], [0.2, 0.21])
    assert both.corrected == ("law" not in given)
    for single in singles:
        for name in ("rho", "phase_deg", "resistance_ohm", "reactance_ohm"):
            outer, inner = getattr(both, name), getattr(single, name)
            assert outer.low <= inner.low + 1e-9
            assert outer.high >= inner.high - 1e-9
    assert ends(measure([2.3] * 3, [0.2] * 3).rho) == pytest.approx(ends(singles[0].rho))


def test_the_limits_take_in_a_load_that_one_reading_misses():
    """The source drifts by 2 % between a maximum and its minimum, first one way, then the other."""
    bench, z = Bench(), np.linspace(-1, -0.5, 2001)
    pattern = bench.voltage(0.3, z) ** 2
    maxima, minimum = pattern.max() * np.array([1.02, 0.98]), pattern.min()
    assert slotcalc.measure("swm16-1", maximum=maxima[0], minimum=minimum, law=2).rho.low > 0.3
    both = slotcalc.measure("swm16-1", maximum=maxima, minimum=minimum, law=2)
    assert both.rho.low < 0.3 < both.rho.high


def test_the_verdict_rests_on_every_repeat(run):
    assert (
        run(f"measure {LINE} --max 47 --min 21 --law 2 --limit 0.21 --json").json["verdict"]
        == "pass"
    )
    assert run(f"measure {LINE} {REPEATS} --limit 0.21 --json").json["verdict"] == "undecided"


def test_scatter_adds_to_an_allowance_that_each_result_has():
    singles = [slotcalc.measure(maximum=top, minimum=20, law=2, meter_db=0.1) for top in (48, 47)]
    renamed = [
        replace(each, budget=itemise({"repeatability": each.budget[0].value})) for each in singles
    ]
    both = combined(renamed)
    assert [term.value for term in both.budget] == pytest.approx(
        [(both.rho.high - both.rho.low) / 2]
    )


@pytest.mark.parametrize(
    "text",
    [
        "max,min\n48; 47; 49,20 21 20.5\n",
        'max,min\n"48,47,49","20,21,20.5"\n',
        "max;min\n48 47 49;20 21 20,5\n",
        "max (mV),min (V)\n48; 47; 49,0.02; 0.021; 0.0205\n",
        "max (V),min (mV)\n48 47 49 mV,20 21 20.5\n",
        json.dumps({"max": MAXIMA, "min": "20; 21; 20.5"}) + "\n",
    ],
)
def test_a_cell_of_batch_reads_as_the_option_does(run, text):
    rho = run(f"measure {LINE} {REPEATS} --json").json["rho"]
    (row,) = run(f"batch {LINE} --law 2 --format csv", text).rows
    found = [float(row[name]) for name in ("rho_l", "rho_low", "rho_high")]
    assert found == pytest.approx([rho["value"], rho["low"], rho["high"]])


@pytest.mark.parametrize("kind", [list, tuple, np.array, lambda each: list(np.array(each))])
def test_a_record_may_hold_sequences(kind):
    (row,) = slotcalc.batch([{"max": kind(MAXIMA), "min": kind(MINIMA)}], "swm16-1", law=2)
    assert row["rho_l"] == pytest.approx(fmean(map(rho_of, MAXIMA, MINIMA)))


def test_a_bad_list_spoils_only_its_own_row(run):
    outcome = run(f"batch {LINE} --law 2", 'max,min\n48 47 49,20 21\n"1,200; 1,210",1\n48,20\n')
    unequal, thousands, good = (row["problem"] for row in outcome.rows)
    assert "max has 3 levels, but min has 2" in unequal
    assert "could mean 1.2 or 1200" in thousands
    assert (outcome.code, good) == (2, "")
