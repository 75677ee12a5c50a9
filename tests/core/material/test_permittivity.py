"""Known samples, real data, and samples that scikit-rf simulates."""

import built
import numpy as np
import pytest
import skrf
import uses
from rough_bench import STANDARDS, restless, rough_bench
from skrf.media import Freespace
from uses import within

from slotcalc import InputError, measure, permittivity

WR90 = {"guide": "WR90", "frequency": 10e9}
EXACT = {"load_tolerance": 0, "length_tolerance": 0}
PTFE = [("0.99947@35.177", 0.010), ("0.99916@22.876", 0.015)]


def simulated(value, tangent, length, **holder):
    return built.sample_in_wr90(value, tangent, length, 10e9, **holder), length


def values(result):
    return [each.permittivity.value for each in result.candidates]


def warns(result, words):
    return any(words in each for each in result.warnings)


# The roots are from a separate search, on reflections that agree with scikit-rf's waveguide.
@pytest.mark.parametrize(
    ("size", "at_face", "at_short", "length", "backing", "tangent", "roots"),
    [
        (0.99947, -146.150, 35.177, 0.010, 0, 0.0002, [2.05, 7.247, 16.524]),
        (0.99916, 110.885, 22.876, 0.015, 0, 0.0002, [2.05, 5.999, 11.979, 19.962]),
        (0.97969, -128.746, 80.325, 0.0016, 0.00993, 0.02, [4.4]),
    ],
)
def test_every_root_is_listed_and_none_is_chosen_in_silence(
    size, at_face, at_short, length, backing, tangent, roots
):
    for plane, angle in (("face", at_face), ("short", at_short)):
        result = permittivity([(f"{size}@{angle}", length)], plane=plane, backing=backing, **WR90)
        assert values(result) == pytest.approx(roots, abs=1e-3)
        assert result.candidates[0].loss_tangent.value == pytest.approx(tangent, rel=0.02)
        assert (result.permittivity, result.loss_tangent, result.budget) == (None, None, ())


def test_real_rexolite():
    """From boivinalex/permittivitycalc (MIT), whose transmission gives 2.4755."""
    result = permittivity(
        [(-0.292086 - 0.950907j, 0.14989)], plane="face", near=2.5, velocity_factor=1,
        frequency=3.003527e9,
    )  # fmt: skip
    assert result.permittivity.value == pytest.approx(2.476, abs=5e-4)
    assert values(result)[0] == pytest.approx(1.569, abs=5e-4)


def test_a_sample_in_a_line_that_is_filled_with_plastic():
    band = skrf.Frequency.from_f([1e9], unit="Hz")
    line = Freespace(band, ep_r=1 / 0.66**2)
    filled = Freespace(band, ep_r=6, z0_port=line.z0)
    load = (filled.line(0.03, "m") ** line.delay_short(0.01, "m")).s.item()
    result = permittivity(
        [(load, 0.03)], plane="face", backing=0.01, near=5, velocity_factor=0.66, frequency=1e9
    )
    assert result.permittivity.value == pytest.approx(6)


@pytest.mark.parametrize("near", [None, 4.5])
def test_real_fr4_is_too_thin_to_tell(near):
    """From NanshuWu/constituitive-parameters-retrieval (MIT), whose transmission gives 4.6."""
    result = permittivity(
        [(-0.829602 + 0.493494j, 0.002)], plane="face", near=near, guide="WR90",
        frequency=10.00075e9,
    )  # fmt: skip
    assert result.permittivity is None
    assert warns(result, "too thin to tell")
    assert "A backing of" in result.advice


def test_a_thin_sample_gets_an_answer_only_with_limits_that_confine_it():
    def found(**limits):
        return permittivity([simulated(2.05, 0, 0.002)], plane="face", near=2, **WR90, **limits)

    assert within(found(load_tolerance=0.002).permittivity, 2.05)
    assert found().permittivity is found(load_tolerance=0.05).permittivity is None
    assert warns(found(load_tolerance=0.002), "too thin to tell")


def test_the_advised_backing_and_length_narrow_the_limits_as_stated():
    def half_width(length, backing=0.0):
        sample = simulated(4.4, 0.002, length, backing=backing)
        result = permittivity(
            [sample], plane="face", near=4.4, backing=backing, load_tolerance=1e-3, **WR90
        )
        return result.permittivity.high - result.permittivity.low, result.advice

    before, advice = half_width(0.0016)
    backing, first, length, second = (float(w) for w in advice.split() if w[0].isdigit())
    assert before / half_width(0.0016, backing / 1000)[0] == pytest.approx(first, rel=0.1)
    assert before / half_width(length / 1000)[0] == pytest.approx(second, rel=0.1)


def test_a_second_length_chooses_and_a_repeat_does_not():
    assert permittivity(PTFE, plane="short", **WR90).permittivity.value == pytest.approx(2.05, 1e-4)
    thin = [("0.97969@80.325", 0.0016)] * 2
    assert permittivity(thin, plane="short", backing=0.00993, **WR90).permittivity is None


@pytest.mark.parametrize("true", [2.05, 7.247, 16.524])
def test_the_advised_second_length_chooses(true):
    first, given = simulated(true, 0.0002, 0.01), {"plane": "face", "load_tolerance": 0.03, **WR90}
    length = float(permittivity([first], **given).advice.split()[-3]) / 1000
    assert within(
        permittivity([first, simulated(true, 0.0002, length)], **given).permittivity, true
    )


def test_a_second_sample_does_not_narrow_the_limits():
    both, *alone = (
        permittivity(each, plane="short", near=2, load_tolerance=0.02, **WR90).permittivity
        for each in ([PTFE[0], ("0.99916@24", 0.015)], PTFE[:1], [("0.99916@24", 0.015)])
    )
    assert both == min(alone, key=lambda span: span.high - span.low)


def test_samples_that_agree_on_no_root_are_refused_with_the_likely_cause():
    with pytest.raises(InputError, match=r"agree on no root.*`plane='short'`.* at 2\.05"):
        permittivity(PTFE, plane="face", **WR90)
    with pytest.raises(InputError, match=r"[0-9]\. They do agree at 37\b"):
        permittivity([simulated(37, 0.001, mm) for mm in (0.01, 0.0137)], plane="face", **WR90)


def test_samples_that_just_miss_are_covered_only_if_their_limits_leave_something_out():
    samples = [simulated(2.05, 0.01, 0.01), simulated(2.055, 0.01, 0.015)]
    result = permittivity(samples, plane="face", **WR90)
    assert within(result.permittivity, 2.05001)
    assert within(result.permittivity, 2.05499)
    assert warns(result, "limits of ε′ do not overlap")
    with pytest.raises(InputError, match="agree on no root"):
        permittivity(samples, plane="face", load_tolerance=1e-4, length_tolerance=1e-7, **WR90)


def test_agreement_above_the_listed_roots_is_not_hidden():
    samples = [simulated(29.9, 0.0002, mm) for mm in (0.01, 0.015)]
    result = permittivity(samples, plane="face", load_tolerance=0.1, **WR90)
    assert warns(result, "also agree at 29.9")


def test_a_reading_near_a_short_is_not_taken_for_a_metals():
    """A sample of whole half waves reads as a metal would, whose ε′ could be anything."""
    given = {"plane": "short", "load_tolerance": 0.03, "length_tolerance": 2e-5, **WR90}
    first = simulated(8.64, 0.001, 0.021, plane="short")
    with pytest.raises(InputError, match="agree on no root"):
        permittivity([first, simulated(4, 0.001, 0.005, plane="short")], **given)
    both = permittivity([first, simulated(8.64, 0.001, 0.0154, plane="short")], **given)
    assert values(both) == pytest.approx([8.64])
    alone = permittivity([first], near=33, **given)
    assert alone.permittivity.high < 34
    assert max(each.loss_tangent.value for each in alone.candidates) < 0.01


@pytest.mark.parametrize(
    ("samples", "given", "true"),
    [
        ([("0.79348@169.459", 0.0096)], {"load_tolerance": 0.01, "near": 7.8}, (7.293, 3.22)),
        ([("0.74504@165.943", 0.0091)], {"load_tolerance": 0.003, "near": 3.5}, (3.607, 4.15)),
        (
            [("0.91896@-145.383", 0.0018), ("0.91662@9.174", 0.0103)],
            {"load_tolerance": 0.1, "near": 74.19, "plane": "short"},
            (68.96, 2.35),
        ),
        (
            [("0.77408@-90.968", 0.0085)],
            {"load_tolerance": 0.03, "near": 7.2, "plane": "short", "backing": 0.0167},
            (6.596, 0.25),
        ),
    ],
)
def test_an_absorber_is_found_or_left_undecided(samples, given, true):
    """Each reading lies within its tolerance of what a closed-form simulation gave."""
    result = permittivity(samples, **{"plane": "face", "length_tolerance": 2e-5, **WR90, **given})
    found = [result] if result.permittivity else result.candidates
    assert any(within(e.permittivity, true[0]) and within(e.loss_tangent, true[1]) for e in found)


@pytest.mark.parametrize("frequency", [2.9e9, 3.1e9])
def test_a_nominal_frequency_does_not_rescale_an_air_line(frequency):
    """These are the readings of 47 mm with an ε′ of 2.55, at 2.998 GHz."""
    load = measure(
        vswr=88, short_minima=[0, 0.05, 0.1], load_minima=[0.02192], scale="toward-source",
        position_tolerance=5e-5,
    )  # fmt: skip
    result = permittivity(
        [(load, 0.047)], plane="short", near=2.5, velocity_factor=1, frequency=frequency
    )
    assert within(result.permittivity, 2.55)
    assert warns(result, "The wavelength is uncertain")


def test_samples_of_very_different_loss_are_not_of_one_material():
    with pytest.raises(InputError, match="tan δ there are far apart"):
        permittivity([simulated(3, 0.001, 0.01), simulated(3, 0.2, 0.015)], plane="face", **WR90)


def test_a_gap_that_could_explain_the_reading_leaves_no_answer():
    result = permittivity([simulated(12, 0.001, 0.01)], plane="face", near=12, gap=0.001, **WR90)
    assert (result.permittivity, result.candidates[-1].permittivity.high) == (None, np.inf)
    assert warns(result, "no upper limit")


def test_the_advice_names_no_length_that_was_given():
    samples = [simulated(5.84, 0.001, mm) for mm in (0.008, 0.01567)]
    given = {"plane": "face", "load_tolerance": 0.1, "gap": 1e-4, **WR90}
    length = float(permittivity(samples, **given).advice.split()[-3]) / 1000
    assert min(abs(length / each - 1) for _, each in samples) > 0.04


@pytest.mark.parametrize("frequency", [9.4e9, 9.5e9])
def test_a_nominal_frequency_does_not_remove_the_measured_wavelengths_limits(frequency):
    """These are the readings, to 0.15 mm, of 38 mm with an ε′ of 2.55 at 9.456 GHz."""
    load = measure(
        "swm16-1", rho_g=0.05, vswr=8.2, short_minima=[0, 0.022], load_minima=[0.0072, 0.0292],
        scale="toward-source", guide="WR90", position_tolerance=1.5e-4,
    )  # fmt: skip
    result = permittivity([(load, 0.038)], plane="short", near=2.5, frequency=frequency)
    assert within(result.permittivity, 2.55)


def test_what_the_limits_leave_out_is_a_warning_where_it_counts():
    def found(value, **more):
        sample = simulated(value, 0.001, 0.01)
        return permittivity([sample], plane="face", near=value, load_tolerance=0.05, **WR90, **more)

    assert found(2.05, length_tolerance=2e-5).warnings == ()
    assert warns(found(2.05), "Each length was taken as exact")
    assert warns(found(9.8, length_tolerance=2e-5), "0.05 mm would raise ε′ to 10.2")


def test_a_rough_value_chooses_only_if_it_is_clearly_nearer():
    def found(near, plane="short"):
        return permittivity(PTFE[:1], plane=plane, near=near, **WR90, **EXACT)

    assert (found(7).permittivity.value, found(7).warnings) == (pytest.approx(7.247, 1e-4), ())
    assert found(3.9).permittivity is None
    assert warns(found(2, "face"), "With `plane='short'`, a root lies at 2.05")


@pytest.mark.parametrize(("true", "share"), [(2.05, 0.005), (9.8, 0.04)])
def test_an_air_gap_raises_only_the_upper_limit(true, share):
    """The two layers as capacitors in series, for a gap of 0.05 mm in WR90."""
    apparent = 10.16 / (10.11 / true + 0.05)
    assert 1 - apparent / true == pytest.approx(share, rel=0.1)
    span = permittivity(
        [simulated(apparent, 0, 0.01)], plane="face", near=true, gap=5e-5, **WR90
    ).permittivity
    assert span.low == pytest.approx(apparent)
    assert true <= span.high < true + 0.01 * (true - apparent)


def test_the_lower_limit_of_the_loss_allows_for_brass_walls():
    sample = simulated(2.05, 0.001, 0.1, walls=1 / 1.5e7)
    loss = permittivity([sample], plane="face", near=2.05, **WR90).loss_tangent
    assert loss.value == pytest.approx(0.001 + 1.5e-4, abs=1e-5)
    assert 0.00098 < loss.low < 0.001


@pytest.mark.parametrize("plane", ["short", "face"])
def test_each_term_of_the_budget_is_reached_by_a_true_sample(plane):
    """The wavelength is known to 0.5 %, from minima whose own phase is exact."""
    load = {
        "model": "exact", "notes": [], "warnings": [], "budget": [],
        "guide_wavelength_range_m": {"value": 0.04, "low": 0.0398, "high": 0.0402},
    }  # fmt: skip
    for wavelength, error in [(0.0398, 0), (0.0402, 0), (0.04, 1e-4), (0.04, -1e-4)]:
        hertz = built.frequency_in_wr90(wavelength)
        true = built.sample_in_wr90(3, 0.01, 0.012 + error, hertz, 0.004 + error, plane)
        for key, value in (("rho", abs(true)), ("phase_deg", np.angle(true, deg=True))):
            load[key] = dict.fromkeys(("value", "low", "high"), value)
        result = permittivity(
            [(load, 0.012)], plane=plane, near=3, guide="WR90", backing=0.004,
            length_tolerance=abs(error),
        )  # fmt: skip
        budget = {term.term: term.value for term in result.budget}
        span = result.permittivity
        assert within(span, 3)
        assert budget["length" if error else "wavelength"] > 0.3 * abs(span.value - 3) > 0
        assert sum(budget.values()) == pytest.approx((span.high - span.low) / 2)


# The last seeds have two roots that change places, or a root that lies under 1 for the reading.
@pytest.mark.parametrize("seed", [*range(20), 412, 543, 792, 993, 1858, 2116])
def test_a_root_holds_the_truth_however_far_off_the_reading_is(seed):
    assert uses.sample_of_any_shape(np.random.default_rng([0, seed]))


def test_samples_on_a_restless_bench():
    rng = np.random.default_rng(3)
    bench = restless(rough_bench(rng))
    calibration = bench.calibrated(STANDARDS[2], rng)
    inside, half_widths, _ = np.transpose(
        [uses.sample_on_a_bench(bench, calibration, rng) for _ in range(7)]
    )
    assert inside.all()
    assert np.median(half_widths) < 0.0075


@pytest.mark.parametrize("distance", [None, 0.06])
def test_a_width_gives_a_low_loss(distance):
    true = built.sample_in_wr90(2.55, 0.003, 0.018, built.frequency_in_wr90(0.0486), plane="short")
    places = np.linspace(0.05, 0.06, 100_001)
    power = abs(1 + true * np.exp(-4j * np.pi * (0.06 - places) / 0.0486)) ** 2
    load = measure(
        "swm16-1", rho_g=0.05, flanks=places[power < 2 * power.min()][[0, -1]], distance=distance,
        short_minima=[0.06], scale="toward-load", guide="WR90", wavelength=0.0486,
    )  # fmt: skip
    result = permittivity([(load, 0.018)], plane="short", near=2.5)
    assert within(result.permittivity, 2.55)
    assert 0.0015 < result.loss_tangent.low < 0.003 < result.loss_tangent.high < 0.0035
    assert warns(result, "The positions of the minima were taken as exact")
    assert warns(result, "counts from the detector's true zero")
    assert warns(result, "was counted as the sample's") == (distance is None)


def test_the_zero_is_warned_of_where_the_limits_reach_a_full_reflection():
    """An offset can then only hide a loss."""
    load = measure(
        "swm16-1", rho_g=0.05, flanks=[0.05592, 0.05599], distance=0.06, short_minima=[0.06],
        scale="toward-load", guide="WR90", wavelength=0.0486, position_tolerance=1e-5,
    )  # fmt: skip
    assert load.rho.high == 1
    assert warns(permittivity([(load, 0.018)], plane="short", near=2.5), "true zero")


def test_a_rough_value_does_not_choose_between_roots_whose_limits_overlap():
    """The sample has an ε′ of 12.22 and a tan δ of 0.657. The nearer root has 0.82 or more."""
    found = permittivity(
        [(-0.14127 - 0.708481j, 4.8636e-3)], plane="short", guide="WR90", frequency=10e9,
        load_tolerance=0.00235, length_tolerance=2.1e-5, near=12.65,
    )  # fmt: skip
    assert found.permittivity is None
    assert warns(found, "overlap")
    assert "rough value" not in found.advice


@pytest.mark.parametrize("tolerance", [0.01, 0.028])
def test_two_roots_of_the_reading_stay_two_however_wide_their_limits(tolerance):
    """A separate search finds 6.023 and 7.785 for this reading."""
    found = permittivity(
        [("0.57143@160.177", 0.0191)], plane="short", near=7.8, load_tolerance=tolerance,
        length_tolerance=2e-5, **WR90,
    )  # fmt: skip
    assert [each for each in values(found) if 5 < each < 9] == pytest.approx([6.023, 7.785], 1e-3)
    assert found.permittivity is None or found.permittivity.value == pytest.approx(7.785, 1e-3)


def test_a_foams_value_is_the_root_of_its_reading():
    foam = simulated(1.05, 0.0002, 0.005, plane="short")
    found = permittivity([foam], plane="short", near=1.05, load_tolerance=0.03, **WR90)
    assert found.permittivity.value == pytest.approx(1.05)


ON_A_PLAIN_LINE = {"rho_g": 0.05, "scale": "toward-load", "guide": "WR90", "distance": 0.06}


def ideal_scan(load, offset):
    """From a square-law detector. The load's plane is at 95.73 mm, and the wavelength 48.6 mm."""
    places = np.arange(81) / 1000
    power = abs(1 + load * np.exp(-4j * np.pi * (0.09573 - places) / 0.0486)) ** 2 / 4
    return places, power + offset + np.random.default_rng(0).normal(0, 2e-4, places.size)


def scanned_sample(tangent, offset, **more):
    true = built.sample_in_wr90(2.05, tangent, 0.02, built.frequency_in_wr90(0.0486), plane="short")
    more = {"short_scan": ideal_scan(-1, offset), **more}
    load = measure("swm16-1", scan=ideal_scan(true, offset), law=2, **ON_A_PLAIN_LINE, **more)
    return permittivity([(load, 0.02)], plane="short", near=2, length_tolerance=2e-5)


@pytest.mark.parametrize(("tangent", "offset"), [(0.0002, 0.005), (0.03, 0.005), (0.03, -0.005)])
def test_a_detectors_offset_does_not_pass_for_the_samples_loss(tangent, offset):
    unknown, known = scanned_sample(tangent, offset), scanned_sample(tangent, offset, zero=offset)
    assert within(unknown.loss_tangent, tangent)
    assert within(known.loss_tangent, tangent)
    assert known.loss_tangent.high < unknown.loss_tangent.high
    assert warns(unknown, "zero was not given")
    assert warns(unknown, "nulls of the short's scan are shallow") == (offset > 0)
    assert not warns(known, "zero")


def test_a_typed_short_beside_a_scan_is_still_a_position_taken_as_exact():
    assert warns(scanned_sample(0.01, 0, short_scan=None, short_minima=[0.047]), "taken as exact")
    assert not warns(scanned_sample(0.01, 0), "taken as exact")


def test_a_scan_rules_a_wavelength_out_beside_a_typed_short_too():
    load = measure(
        scan=ideal_scan(0.5j, 0), law=2, short_minima=[0.02283], scale="toward-load",
        wavelength=0.048,
    )  # fmt: skip
    assert within(load.phase_deg, 90)
    assert warns(load, "they give 48.6 mm")


def test_an_adapters_loss_does_not_stand_for_the_lines():
    load = measure(
        "swm16-1", rho_g=0.05, flanks=[0.055765, 0.056142], short_minima=[0.0357, 0.06],
        scale="toward-load", guide="WR90", adapter_loss=0,
    )  # fmt: skip
    assert warns(permittivity([(load, 0.018)], plane="short", near=2.5), "line's loss between")


@pytest.mark.parametrize(("stated", "is_warned"), [(0.048, True), (0.0484, False)])
def test_a_stated_wavelength_that_the_minima_rule_out_is_not_exact(stated, is_warned):
    """These are the readings of 18 mm with an ε′ of 2.55, at a guide wavelength of 48.6 mm."""
    load = measure(
        "swm16-1", flanks=[0.04951, 0.0498], short_minima=[0.0357, 0.06], wavelength=stated,
        position_tolerance=1e-5, **ON_A_PLAIN_LINE,
    )  # fmt: skip
    result = permittivity([(load, 0.018)], plane="face", near=2.5, length_tolerance=2e-5)
    assert within(result.permittivity, 2.55)
    assert warns(result, "they give 48.6 mm") == is_warned
