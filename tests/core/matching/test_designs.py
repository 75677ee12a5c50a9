"""Published designs, and each design and its worst case as scikit-rf builds them."""

import built
import numpy as np
import pytest
import uses

from slotcalc import InputError, Wavelengths, match, measure

POZAR = "60-80johm"
EIGHTH = [0, Wavelengths(0.125)]
IRIS = {
    "maximum": 0.243, "minimum": 0.048, "law": 2, "guide": "WR90", "wavelength": 0.0439,
    "short_minima": [0], "load_minima": [0.0046], "scale": "toward-source",
}  # fmt: skip


def each(result, *fields):
    rows = ([getattr(e, f) for e in d.elements for f in fields] for d in result.designs)
    return np.array(sorted(rows))


@pytest.mark.parametrize(
    ("kind", "lengths"), [("shorted-stub", (0.0950, 0.4050)), ("open-stub", (0.3450, 0.1550))]
)
def test_pozars_example_5_2(kind, lengths):
    found = each(match(POZAR, kind=kind), "distance_wavelengths", "length_wavelengths")
    assert found == pytest.approx(np.transpose([(0.1104, 0.2594), lengths]), abs=5e-5)


def test_pozars_example_5_4():
    found = each(match(POZAR, kind="open-stub", at=EIGHTH), "length_wavelengths")
    assert found == pytest.approx(np.array([(0.1465, 0.2042), (0.4819, 0.3498)]), abs=5e-5)


def test_pozars_example_5_5():
    result = match("10ohm", kind="quarter-wave")
    (section,) = result.designs[0].elements
    assert (section.distance_wavelengths, section.length_wavelengths) == (0, 0.25)
    assert section.impedance * result.z0_ohm == pytest.approx(22.36, abs=0.005)


@pytest.mark.parametrize(("nearest", "place"), [(None, 0.00871), (0.02, 0.03066)])
def test_the_students_screw(nearest, place):
    """The report in JuzzanZimoe/JuzzanZimoe.github.io found 30.5 mm by trial."""
    (design,) = match(measure(**IRIS), nearest=nearest).designs
    (screw,) = design.elements
    assert (design.kind, screw.length_m, screw.impedance) == ("screw", None, None)
    assert screw.distance_m == pytest.approx(place, abs=5e-6)
    assert screw.susceptance == pytest.approx(0.8333, abs=5e-5)


@pytest.mark.parametrize("seed", range(40))
def test_a_design_matches_and_its_worst_case_is_nearly_reached_but_never_passed(seed):
    for as_built, share in uses.random_match(np.random.default_rng(seed), 600):
        assert as_built < 1.001
        assert 0.8 < share <= 1


@pytest.mark.parametrize("vswr", [1.3, 4, 60])
def test_the_worst_case_holds_over_a_measured_sector_and_its_wavelength(vswr):
    rng = np.random.default_rng(1)
    load = measure(
        "swm16-1", rho_g=0.05, vswr=vswr, meter_db=0.3, load_minima=[0.007, 0.027],
        short_minima=[0.002, 0.022], scale="toward-load", position_tolerance=5e-5,
    )  # fmt: skip
    span = load.guide_wavelength_range_m
    stretch = span.value / rng.choice([span.low, span.high], 2000)
    for design in match(load, nearest=0.1, build_tolerance=4e-5).designs:
        loads = uses.loads_in_sector(load, rng, 2000)
        found = uses.worst_found(design, loads, 4e-5 / span.value, rng, stretch)
        assert 0.8 < (found - 1) / (design.worst_vswr - 1) <= 1


def test_far_from_the_load_the_phase_may_be_anything():
    """A mismatch that is meant to cancel the load's then adds to it, and their VSWRs multiply."""
    load = measure(
        vswr=2, load_minima=[0.005, 0.025], scale="from-load", position_tolerance=1e-5
    )  # fmt: skip
    (design,) = match(load, kind="screw", nearest=20).designs
    assert design.worst_vswr == pytest.approx(2 * 2, rel=0.005)


def test_the_best_design_comes_first():
    result = match(POZAR, kind="open-stub", at=EIGHTH, build_tolerance=Wavelengths(0.002))
    best, other = result.designs
    assert best.elements[0].length_wavelengths == pytest.approx(0.4819, abs=5e-5)
    assert best.worst_vswr < other.worst_vswr


def test_no_vswr_is_promised_where_the_limits_reach_a_full_reflection():
    result = match(0.95j, load_tolerance=0.06)
    assert [design.worst_vswr for design in result.designs] == [np.inf, np.inf]
    assert "reach a full reflection" in result.warnings[0]


def test_nor_where_a_stub_may_short_the_line():
    result = match(0.995, load_tolerance=0, build_tolerance=Wavelengths(0.01))
    assert [design.worst_vswr for design in result.designs] == [np.inf, np.inf]


@pytest.mark.parametrize("kind", ["screw", "shorted-stub", "open-stub", "quarter-wave"])
def test_the_path_on_the_chart_runs_unbroken_from_the_load_to_the_centre(kind):
    at = [Wavelengths(0.6), Wavelengths(0.725)] if "stub" in kind else None
    for design in match(0.5j, kind=kind, at=at).designs:
        path = np.concatenate(design.path)
        assert path[[0, -1]] == pytest.approx([0.5j, 0], abs=1e-9)
        assert abs(np.diff(path)).max() < 0.05


@pytest.mark.parametrize("kind", ["shorted-stub", "screw"])
def test_a_load_out_of_reach_is_told_of_places_that_serve(kind):
    """At an eighth of a wave apart, two stubs reach a conductance of 2, and this load has 5."""
    with pytest.raises(InputError, match=r"is 5, .* reach only 2\b") as refusal:
        match("10ohm", kind=kind, at=EIGHTH)
    places = str(refusal.value).split("'")[-2].split()
    for design in match("10ohm", kind=kind, at=places).designs:
        assert built.vswr_left(design, -2 / 3) < 1.001
        assert kind != "screw" or min(each.susceptance for each in design.elements) >= 0
