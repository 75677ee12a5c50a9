"""A wavelength found from minima is uncertain, and so is all that is worked out from it."""

import math
from pathlib import Path

import numpy as np
import pytest

from slotcalc import InputError, measure

WAVELENGTH, TOLERANCE = 0.04, 0.0002
SIDES = pytest.mark.parametrize("slip", [-0.99 * TOLERANCE, 0.99 * TOLERANCE], ids=["near", "far"])


def minima(first, slip):
    """Two neighbouring minima, each read wrongly, so that their spacing errs the most."""
    return [first - slip, first + WAVELENGTH / 2 + slip]


@SIDES
def test_a_width_allows_for_the_tolerance_of_its_wavelength(slip):
    width = 0.008
    true = math.sqrt(1 + math.sin(math.pi * width / WAVELENGTH) ** -2)
    vswr = measure(
        width=width - 2 * slip, load_minima=minima(0.01, slip), position_tolerance=TOLERANCE
    ).vswr
    assert vswr.low < true < vswr.high


@SIDES
def test_the_phase_of_a_distant_load_allows_for_the_tolerance_of_its_wavelength(slip):
    """A minimum that lies two wavelengths and an eighth from the load stands for −90°."""
    phase = measure(
        vswr=2,
        load_minima=minima(2.125 * WAVELENGTH, slip),
        scale="from-load",
        position_tolerance=TOLERANCE,
    ).phase_deg
    assert phase.low < -90 < phase.high


@SIDES
def test_the_frequency_allows_for_the_tolerance_of_its_wavelength(slip):
    hertz = measure(
        load_minima=minima(0.01, slip), velocity_factor=1, position_tolerance=TOLERANCE
    ).frequency_range_hz
    assert hertz.low < 299_792_458 / WAVELENGTH < hertz.high


def test_minima_are_no_better_than_their_own_scatter():
    read = [0.01 - TOLERANCE, 0.03 + TOLERANCE, 0.05 + TOLERANCE / 10]
    wavelength = measure(load_minima=read).guide_wavelength_range_m
    assert wavelength.low < WAVELENGTH < wavelength.high


@pytest.mark.parametrize("stated", [0.0483, 0.0489])
def test_the_phase_allows_for_a_stated_wavelength_that_the_minima_rule_out(stated):
    """The minima are 24.3 mm apart, and the first is 300 mm from the load: 180° + 720° d/λ."""
    given = {"vswr": 2, "load_minima": [0.3, 0.3243], "scale": "from-load"}
    found = measure(wavelength=stated, position_tolerance=1e-5, **given)
    true = 180 + 720 * 300 / 48.6
    assert (true - found.phase_deg.low) % 360 <= found.phase_deg.high - found.phase_deg.low
    assert found.guide_wavelength_range_m.low < 0.0486 < found.guide_wavelength_range_m.high
    allowed = measure(wavelength=stated, position_tolerance=1e-4, **given).guide_wavelength_range_m
    assert allowed.low == allowed.high == stated


def test_minima_with_no_tolerance_warn_of_a_wavelength_and_the_advice_mends_the_limits():
    given = {"vswr": 3, "load_minima": [0.1982, 0.2225, 0.2468], "scale": "from-load"}
    warned = measure(wavelength=0.049, **given).warnings
    assert any("they give 48.6 mm. It was taken as exact" in each for each in warned)
    phase = measure(wavelength=0.049, position_tolerance=5e-5, **given).phase_deg
    assert (180 + 720 * 198.2 / 48.6 - phase.low) % 360 <= phase.high - phase.low


def test_a_wavelength_that_no_rounding_of_the_minima_explains_cannot_pass_a_load():
    """With the minima's own 48.6 mm, the VSWR is 10.38."""
    found = measure(
        "swm16-1", rho_g=0, width=0.0015, load_minima=[0.01, 0.0343, 0.0586], wavelength=0.044,
        limit=9 / 11,
    )  # fmt: skip
    assert found.vswr.low < math.sqrt(1 + math.sin(math.pi * 1.5 / 48.6) ** -2) < found.vswr.high
    assert found.verdict == "undecided"


@pytest.mark.parametrize("stated", [0.02, 0.0203, 0.004])
def test_the_spacing_of_the_minima_typed_as_the_wavelength_passes_no_load(stated):
    """With the true 40 mm, the VSWR is 10.7."""
    given = {"width": 0.0012, "load_minima": [0.0072, 0.0272, 0.0472], "limit": 7 / 9}
    found = measure("swm16-1", rho_g=0, wavelength=stated, **given)
    assert found.verdict is None
    assert any("not neighbours" in each for each in found.warnings)


def test_one_gap_over_several_minima_keeps_its_verdict():
    given = {"width": 0.0012, "load_minima": [0.0072, 0.0472], "limit": 7 / 9}
    assert measure("swm16-1", rho_g=0, wavelength=0.04, **given).verdict == "fail"


@pytest.mark.parametrize("stated", [0.02, 0.024], ids=["the spacing", "in free space"])
@pytest.mark.parametrize(("vswr", "verdict"), [(2, "fail"), (9, None), (20, "pass")])
def test_two_minima_pass_a_width_only_if_it_passes_when_they_are_neighbours(stated, vswr, verdict):
    """As neighbours, they give 40 mm and a VSWR of 10.7."""
    given = {"width": 0.0012, "load_minima": [0.0072, 0.0272], "limit": (vswr - 1) / (vswr + 1)}
    assert measure("swm16-1", rho_g=0, wavelength=stated, **given).verdict == verdict


def scan_of(rho):
    positions = np.linspace(0, 0.07, 71)
    return positions, abs(1 - rho * np.exp(4j * np.pi * (positions - 0.005) / WAVELENGTH)) ** 2


@pytest.mark.parametrize("stated", [0.004, 0.02, 0.4])
def test_a_wavelength_far_from_a_scans_refuses_a_width_and_its_limits_cover_the_scans(stated):
    with pytest.raises(InputError, match=f"the minima give {WAVELENGTH / stated:g} times"):
        measure(width=0.0012, wavelength=stated, short_scan=scan_of(1), law=2)
    found = measure(scan=scan_of(0.5), wavelength=stated, law=2).guide_wavelength_range_m
    assert found.low * 0.999 < WAVELENGTH < found.high * 1.001


def test_a_scan_with_several_minima_casts_no_doubt_on_the_right_wavelength():
    given = {"rho_g": 0, "wavelength": WAVELENGTH, "law": 2, "limit": 0.86}
    for size in ({"scan": scan_of(0.5)}, {"width": 0.0012, "short_scan": scan_of(1)}):
        found = measure("swm16-1", **given, **size)
        assert found.verdict == "pass"
        assert not any("neighbours" in each for each in found.warnings)


LINE = "measure -i swm16-1 --rho-g 0.05 --position-tolerance 0.02"
IN_WR90 = "--guide WR90 --frequency 9GHz"
# In mm, at 9 GHz in a guide 22.86 mm wide.
TRUE_WAVELENGTH = ((9 / 299.792458) ** 2 - (1 / 45.72) ** 2) ** -0.5


@pytest.mark.parametrize("minima", ["", "--short-minima 3 --load-minima 10 --scale toward-load"])
@pytest.mark.parametrize("stated", [33.3, 60])
def test_limits_cover_the_wavelength_that_the_frequency_gives(run, stated, minima):
    found = run(f"{LINE} --width 2 --wavelength {stated} {IN_WR90} {minima} --json").json
    vswr = (1 + np.sin(np.pi * 2 / TRUE_WAVELENGTH) ** -2) ** 0.5
    assert found["vswr"]["low"] < vswr < found["vswr"]["high"]
    if minima:
        phase, span = 180 - 720 * 7 / TRUE_WAVELENGTH, found["phase_deg"]
        assert span["low"] < phase < span["high"]


def test_a_match_does_not_promise_what_a_contradicted_wavelength_cannot_keep(run):
    readings = "--vswr 3 --short-minima 3 --load-minima 10 --scale toward-load"
    load = run(f"{LINE} {readings} --wavelength 33.3 {IN_WR90} --json").out
    designs = run("match - --json", load).json["designs"]
    # Built in the true guide, the first screw leaves a VSWR of 7.8.
    assert all(each["worst_vswr"] is None or each["worst_vswr"] > 7.8 for each in designs)


def test_a_width_is_refused_if_the_frequency_gives_twice_the_wavelength(run):
    assert "gives 2 times" in run(f"{LINE} --width 2 --wavelength 24.3 {IN_WR90}").refusal


def test_typed_minima_do_not_hide_that_a_scan_has_twice_the_wavelength(run):
    scan = Path(__file__).parents[3] / "examples/short.csv"
    readings = f"--short-scan {scan} --law 2 --load-minima '10 34.3' --scale toward-load"
    result = run(f"{LINE} --width 2 --wavelength 24.3 {readings} --limit-vswr 5")
    assert "minima give 2 times" in result.refusal


def test_the_phase_covers_a_frequency_whose_wavelength_is_a_tenth_of_the_stated_one(run):
    readings = "--vswr 1.3 --short-minima 100 --load-minima 112 --scale from-load"
    span = run(f"{LINE} {readings} --wavelength 486 {IN_WR90} --json").json["phase_deg"]
    assert (720 * 12 / TRUE_WAVELENGTH + 180 - span["low"]) % 360 < span["high"] - span["low"]


def test_a_shorter_wavelength_from_the_frequency_cannot_raise_a_widths_vswr(run):
    alone, both = (
        run(f"{LINE} --width 2 --wavelength 60 {more} --json").json["vswr"]
        for more in ("", IN_WR90)
    )
    assert both["high"] == pytest.approx(alone["high"])
    assert both["low"] < 0.9 * alone["low"]


@pytest.mark.parametrize(("load", "short"), [("55,79.3", "50,74.3"), ("40,64.3", "50")])
def test_minima_that_fit_only_by_skipping_do_not_overrule_the_frequency(run, load, short):
    readings = f"--vswr 2 --short-minima {short} --load-minima {load} --scale toward-load"
    span = run(f"{LINE} {readings} --wavelength 24.3 {IN_WR90} --json").json["phase_deg"]
    phase = 180 - 720 * (int(load[:2]) - 50) / TRUE_WAVELENGTH
    assert (phase - span["low"]) % 360 < span["high"] - span["low"]


def test_a_guide_magnifies_a_small_miss_of_the_frequency(run):
    wavelength = ((8.2 / 299.792458) ** 2 - (1 / 45.72) ** 2) ** -0.5
    found = run(f"{LINE} --width 4 --wavelength 58 --frequency 8.2GHz --guide WR90 --json").json
    assert found["vswr"]["high"] > (1 + np.sin(np.pi * 4 / wavelength) ** -2) ** 0.5
    assert "60.89 mm. The limits cover both" in " ".join(found["warnings"])


@pytest.mark.parametrize(
    ("stated", "warns"), [(48.6, False), (48.1, True), ("48 --short-minima 20,68.2,116.3", True)]
)
def test_a_miss_of_the_frequency_that_rounding_may_explain_only_warns(run, stated, warns):
    found = run(f"{LINE} --width 2 --wavelength {stated} {IN_WR90} --json").json
    assert ("The limits follow" in " ".join(found["warnings"])) == warns


@pytest.mark.parametrize(("tolerance", "is_covered"), [(0.5, True), (0.1, False)])
def test_minima_overrule_the_frequency_only_if_they_exclude_its_wavelength(
    run, tolerance, is_covered
):
    """Their spacing gives 47.4 mm, to within four times the tolerance."""
    readings = f"--vswr 2 --load-minima 110,133.7 --position-tolerance {tolerance}"
    found = run(f"measure {readings} --scale from-load --wavelength 47.3 {IN_WR90} --json").json
    span, phase = found["phase_deg"], 180 + 720 * 110 / TRUE_WAVELENGTH
    assert ((phase - span["low"]) % 360 < span["high"] - span["low"]) == is_covered


def test_a_scan_with_several_minima_overrules_a_nominal_frequency():
    given = {"scan": scan_of(0.5), "wavelength": WAVELENGTH, "law": 2, "scale": "from-load"}
    alone, both = (measure(**given, guide="WR90", **more) for more in ({}, {"frequency": 9e9}))
    assert both.phase_deg == pytest.approx(alone.phase_deg)


def test_minima_that_overrule_the_frequency_leave_a_warning(run):
    readings = "--vswr 2 --scale from-load --load-minima '110 135' --wavelength 50"
    assert "The limits follow" in " ".join(
        run(f"measure {readings} {IN_WR90} --json").json["warnings"]
    )


def test_a_scan_that_borrows_the_stated_wavelength_does_not_overrule_the_frequency():
    """It covers 0.23 of the true 40 mm, which the frequency gives, and 0.3 of the stated 30 mm."""
    near_a_null = tuple(each[:10] for each in scan_of(0.8))
    with pytest.raises(InputError, match="too short to decide"):
        measure(scan=near_a_null, law=2, wavelength=0.03, guide="WR90", frequency=9.958e9)
