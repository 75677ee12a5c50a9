"""The deliberate faults that `faults.py` puts into the code. Each one must fail a test.

To add a fault, put it in a list here. To add a list, name it in `GROUPS` at the end.
The faults of calibration and correction are in `calibration_faults.py`.
"""

import calibration_faults
import file_faults
import use_faults
from fault import Fault

# An argument is ignored, a check is skipped, or a term of a limit is set to 0.
OMISSIONS = [
    Fault(
        "A plain scan ignores position_tolerance",
        "core/readings/reduction.py",
        "fit.minima.tolerances + (readings.position_tolerance or 0.0)",
        "fit.minima.tolerances",
        "tests/core/readings/test_scan_limits.py::"
        "test_a_scan_that_slips_by_its_position_tolerance_holds_the_phase",
    ),
    Fault(
        "A width ignores the wavelength's tolerance",
        "core/readings/reduction.py",
        "/ length, *ends)",
        "/ length)",
        "tests/core/readings/test_wavelength_tolerance.py::"
        "test_a_width_allows_for_the_tolerance_of_its_wavelength",
    ),
    Fault(
        "A plain scan has no Student's factor",
        "core/numerics/least_squares.py",
        "correlation * (student_factor(freedom) / THREE_SIGMA) ** 2",
        "correlation",
        "tests/core/calibration/test_restless_bench.py::TestTheLaw::"
        "test_a_table_from_a_null_to_a_peak_gives_it",
    ),
    Fault(
        "A plain scan ignores autocorrelation",
        "core/readings/curve_fit.py",
        "self.stops[used], length)",
        "self.stops[used], 1.0)",
        "tests/core/readings/test_scan_limits.py::"
        "test_neighbours_that_share_one_error_do_not_narrow_the_limits",
    ),
    Fault(
        "A plain scan has no allowance for the harmonics left out",
        "core/readings/scan_extremes.py",
        "_TRUNCATION = 0.015",
        "_TRUNCATION = 0.0",
        "tests/core/readings/test_scan_limits.py::"
        "test_a_quiet_scan_of_a_deep_and_distorted_null_is_inside_the_limits",
    ),
    Fault(
        "A plain scan's curve has no harmonics",
        "core/readings/scan_curve.py",
        "bounded_exp(series.real)",
        "bounded_exp(0 * series.real)",
        "tests/core/readings/test_scan_fit.py::"
        "test_a_skewed_and_flattened_scan_reads_as_its_levels_do",
    ),
    Fault(
        "A plain scan ignores uneven extremes",
        "core/readings/scan_extremes.py",
        "return float(-beyond.min(initial=0)), float(beyond.max(initial=0))",
        "return 0.0, 0.0",
        "tests/core/readings/test_scan_limits.py::"
        "test_the_limits_hold_what_each_of_the_uneven_extremes_would_read",
    ),
    Fault(
        "A plain scan ignores the filling of nulls by errors of position",
        "core/readings/scan_extremes.py",
        "float(after - before)",
        "0.0",
        "tests/core/readings/test_scan_limits.py::"
        "test_nulls_filled_by_errors_of_position_do_not_lower_the_vswr",
    ),
]

# A slip in the code that decides a number, a limit or a verdict. Most would narrow a limit.
SLIPS = [
    Fault(
        "A width has the tolerance of one position, not two",
        "core/readings/reduction.py",
        "WidthTolerance(2 * (",
        "WidthTolerance(1 * (",
        "tests/core/readings/test_reduction.py::test_a_width_is_two_positions",
    ),
    Fault(
        "The tolerance of the law acts the wrong way",
        "core/readings/tolerances.py",
        "(1 - side * self.law)",
        "(1 + side * self.law)",
        "tests/core/readings/test_reduction.py::test_a_laws_tolerance",
    ),
    Fault(
        "A scan's rise and fall are swapped",
        "core/readings/reduction.py",
        "RatioTolerance(ratio.high - ratio.value, fall)",
        "RatioTolerance(fall, ratio.high - ratio.value)",
        "tests/core/readings/test_scan_fit.py::test_a_null_below_the_noise_gives_a_lower_limit",
    ),
    Fault(
        "The scatter of typed minima is ignored",
        "core/readings/minima.py",
        "scatter = abs(misses).max()",
        "scatter = 0.0",
        "tests/core/readings/test_wavelength_tolerance.py::"
        "test_minima_are_no_better_than_their_own_scatter",
    ),
    Fault(
        "The phase leaves out the wavelength's tolerance",
        "core/readings/minima.py",
        "abs(weights - end * self._slope)",
        "abs(weights)",
        "tests/core/readings/test_wavelength_tolerance.py::"
        "test_the_phase_of_a_distant_load_allows_for_the_tolerance_of_its_wavelength",
    ),
    Fault(
        "A scan with no clear wave cannot be of a match",
        "core/readings/scan_extremes.py",
        " if stands_out else 1.0)",
        ")",
        "tests/core/readings/test_scan_fit.py::"
        "test_a_wave_too_faint_to_give_a_wavelength_still_gives_an_upper_limit",
    ),
    Fault(
        "A plain scan ignores drift",
        "core/readings/scan_extremes.py",
        "float(steepest * quarter_wave + depth_of_bow)",
        "0.0",
        "tests/core/readings/test_scan_limits.py::"
        "test_the_limits_hold_the_maximum_on_either_side_of_a_drifting_minimum",
    ),
    Fault(
        "A load whose lower limit is the limit itself fails",
        "core/load/verdict.py",
        "if low > limit",
        "if low >= limit",
        "tests/core/load/test_guard_band.py::"
        "test_a_load_that_may_lie_exactly_at_the_limit_does_not_fail",
    ),
    Fault(
        "A plain load passes on its lower limit",
        "core/load/measurement.py",
        "verdict(rho.low, rho.high, limit)",
        "verdict(rho.low, rho.low, limit)",
        "tests/core/load/test_measurement.py::"
        "test_no_reading_passes_a_limit_below_the_lines_own_error",
    ),
    Fault(
        "The echo crosses the lossy line once",
        "core/load/inverse.py",
        "(8 * distance / wavelength)",
        "(4 * distance / wavelength)",
        "tests/core/load/test_measurement.py::"
        "test_loss_on_the_way_to_the_load_raises_only_the_upper_limit",
    ),
    Fault(
        "The highest passing reading ignores the loss up to the load",
        "core/load/inverse.py",
        "limit * round_trip_gain",
        "limit",
        "tests/core/load/test_guard_band.py::"
        "test_the_highest_passing_reading_allows_for_the_loss_up_to_the_load",
    ),
    Fault(
        "The probe does not move the short's minimum",
        "core/load/region.py",
        "shift.of_short + by_slope",
        "by_slope",
        "tests/core/load/test_moved_extremes.py::"
        "test_the_phase_allows_for_a_shorts_minimum_that_the_probe_has_moved",
    ),
    Fault(
        "The slope does not move the short's minimum",
        "core/load/region.py",
        "shift.of_short + by_slope",
        "shift.of_short",
        "tests/core/load/test_moved_extremes.py::"
        "test_the_phase_allows_for_a_shorts_minimum_that_loss_has_moved",
    ),
    Fault(
        "A sector's reactance is sought at its corners only",
        "core/load/impedance.py",
        "[0, np.pi, *touch, *np.negative(touch)]",
        "[0, np.pi]",
        "tests/core/load/test_impedance.py::test_a_sectors_limits_are_those_of_a_fine_grid",
    ),
    Fault(
        "The probe's shift takes the favourable end of the reading",
        "core/load/probe_shift.py",
        "np.where(multiplier > 0,",
        "np.where(multiplier < 0,",
        "tests/core/load/test_moved_extremes.py::"
        "test_the_phase_allows_for_the_probe_when_the_meter_errs_too",
    ),
    Fault(
        "A lossy slot end is undone as a lossless one",
        "core/model/slot_end.py",
        "1 - rho_s * (2 + rho_in_slot)",
        "1 + rho_s * rho_in_slot",
        "tests/core/load/test_measurement.py::"
        "test_a_slope_takes_the_limits_beyond_those_of_the_exact_model",
    ),
    Fault(
        "The source is seen without its slot end",
        "core/model/slot_limits.py",
        "slot_end.largest_seen(rho_g, instrument.rho_s)",
        "rho_g",
        "tests/core/limits/test_exact.py::test_a_separate_search",
    ),
    Fault(
        "A steady slope adds nothing to the swing",
        "core/model/slope.py",
        "(moved + skewed)",
        "skewed",
        "tests/core/load/test_measurement.py::test_true_loads_anywhere_in_the_verified_range",
    ),
    Fault(
        "Loss moves a minimum toward the source",
        "core/model/slope.py",
        "PhaseShift(along, against) if at_maximum else PhaseShift(against, along)",
        "PhaseShift(against, along) if at_maximum else PhaseShift(along, against)",
        "tests/core/load/test_measurement.py::"
        "test_every_load_that_reads_alike_is_inside_and_some_come_close",
    ),
    Fault(
        "The ends of a frequency's range are swapped",
        "core/model/waveguide.py",
        "wavelength.high, wavelength.low",
        "wavelength.low, wavelength.high",
        "tests/core/readings/test_wavelength_tolerance.py::"
        "test_the_frequency_allows_for_the_tolerance_of_its_wavelength",
    ),
    Fault(
        "The ceiling leaves out the source's ripple",
        "core/limits/ceiling.py",
        "instrument.rho_p * (load + source)",
        "instrument.rho_p * load",
        "tests/core/model/test_paper.py::"
        "test_a_note_comes_wherever_the_exact_error_is_over_five_percent_larger",
    ),
    Fault(
        "The exact search never finds a true null",
        "core/limits/envelope.py",
        "null = (side > 0) &",
        "null = (side > 1) &",
        "tests/core/limits/test_exact.py::test_each_worst_bench_is_allowed_and_reads_as_it_says",
    ),
    Fault(
        "A Monte Carlo interval leaves the whole tail on each side",
        "core/limits/monte_carlo.py",
        "(1 - coverage) / 2",
        "1 - coverage",
        "tests/core/limits/test_monte_carlo.py::test_the_interval_of_a_uniform_error",
    ),
    Fault(
        "A plan aims just outside its target",
        "core/limits/planning.py",
        "excess(x) + margin",
        "excess(x) - margin",
        "tests/core/limits/test_planning.py::"
        "test_an_answer_meets_its_target_and_a_step_beyond_does_not",
    ),
    Fault(
        "Interpolated limits are not moved outward",
        "core/numerics/interpolation.py",
        "values + _OUTWARD * (missed + _ALWAYS_ADDED * abs(values))",
        "values",
        "tests/cli/test_batch.py::test_many_rows_are_never_narrower_than_one_and_hardly_wider",
    ),
    Fault(
        "A fit takes the smaller of its two variances",
        "core/numerics/least_squares.py",
        "np.max(variances, axis=0, initial=0)",
        "np.min(variances, axis=0)",
        "tests/core/readings/test_least_squares.py::"
        "test_each_limit_is_three_times_the_larger_of_its_two_deviations",
    ),
    Fault(
        "A plain scan's limits reach two standard deviations",
        "core/numerics/least_squares.py",
        "THREE_SIGMA = 3.0",
        "THREE_SIGMA = 2.0",
        "tests/core/readings/test_scan_fit.py::test_students_factor",
    ),
    Fault(
        "A printed upper limit rounds to the nearest",
        "core/rounding.py",
        "fixed(span.high, decimals, UP)",
        "fixed(span.high, decimals)",
        "tests/core/test_rounding.py::test_a_range_rounds_outward",
    ),
    Fault(
        "A printed negative error rounds toward 0",
        "core/rounding.py",
        "UP if error > 0 else DOWN",
        "UP",
        "tests/core/test_rounding.py::test_a_bound_rounds_away_from_zero_but_not_for_float_noise",
    ),
    Fault(
        "Several calibrations give their best figures",
        "core/sheet.py",
        "max(each.figures[key] for",
        "min(each.figures[key] for",
        "tests/cli/test_calibrate.py::test_with_one_for_each_wavelength_the_figures_are_the_worst",
    ),
    Fault(
        "One band with lossless ends speaks for all",
        "core/sheet.py",
        'ends == {"lossless"}',
        '"lossless" in ends',
        "tests/inputs/sheets/test_sheets.py::test_without_a_frequency_each_figure_is_its_worst",
    ),
    Fault(
        "A band's figure undercuts what was measured",
        "core/sheet.py",
        "max(float(b.figures[key]), least)",
        "float(b.figures[key])",
        "tests/cli/test_calibrate.py::"
        "test_the_rest_of_a_sheet_stays_and_a_calibration_goes_only_by_force",
    ),
]

_SETTINGS = "tests/cli/test_settings.py"
# What a row of readings gives, or is given, does not reach its answer.
ROW_OMISSIONS = [
    Fault(
        "Rows of readings ignore zero",
        "api/batch/readings.py",
        'left_out = ["z0", ',
        'left_out = ["z0", "zero", ',
        f"{_SETTINGS}::test_a_row_of_readings_takes_the_zero_and_its_own_source",
    ),
    Fault(
        "Rows of readings ignore levels",
        "api/batch/readings.py",
        "settings[row] = self.settings.recorded_in(Usage())",
        "settings[row] = self.settings.recorded_in(Usage()).with_values(levels=None)",
        f"{_SETTINGS}::test_typed_levels_in_decibels",
    ),
    Fault(
        "Rows of readings ignore their own rho_g",
        "api/batch/readings.py",
        '"rho_g": loads.rho_g, ',
        "",
        f"{_SETTINGS}::test_a_row_of_readings_takes_the_zero_and_its_own_source",
    ),
]

# A slip on the way from the arguments to the physics, or in putting repeats together.
SETTINGS = [
    Fault(
        "An argument wins over a row's own column",
        "api/settings/rows.py",
        "np.where(empty, getattr(settings, name), own)",
        "np.full(own.shape, getattr(settings, name))",
        _SETTINGS,
    ),
    Fault(
        "Rows of readings ignore their own frequency's band",
        "api/batch/readings.py",
        ', "frequency": loads.frequency}',
        "}",
        "tests/cli/test_batch.py",
    ),
    Fault(
        "Rows of readings ignore their own instrument",
        "api/batch/readings.py",
        "if not math.isnan(value)} | sheet",
        "if not math.isnan(value)}",
        _SETTINGS,
    ),
    Fault(
        "A row with no verdict lets the batch pass",
        "api/batch/__init__.py",
        'each or "undecided"',
        'each or "pass"',
        "tests/cli/test_calibrate.py",
    ),
    Fault(
        "A row's verdict has no guard band above",
        "api/batch/columns.py",
        "bounds.rho.high.tolist()",
        "bounds.rho_l.tolist()",
        "tests/cli/test_batch.py",
    ),
    Fault(
        "A row's upper limit leaves out the meter's tolerance",
        "api/batch/loads.py",
        "above = highest - reading + both",
        "above = both",
        "tests/cli/test_batch.py",
    ),
    Fault(
        "A sheet's figure wins over its argument beside a calibration",
        "api/settings/line.py",
        " if not self.is_given(k)}",
        "}",
        _SETTINGS,
    ),
    Fault(
        "With no frequency, a figure is the best of the bands",
        "core/sheet.py",
        "return max(known) if",
        "return min(known) if",
        "tests/inputs/sheets/test_sheets.py::test_a_frequency_picks_the_band",
    ),
    Fault(
        "A measured figure counts as a stated one",
        "core/stated_figures.py",
        "    top = at_the_top(sheet, key)\n",
        "    top = sheet.figures.get(key)\n",
        _SETTINGS,
    ),
    Fault(
        "A limit given to an earlier calibration is forgotten",
        "core/stated_figures.py",
        "if top is None and key in sheet.figures:",
        "if False:",
        _SETTINGS,
    ),
    Fault(
        "A percentage of the law is of 1 for levels in dB",
        "api/measure/readings.py",
        "law = _law_of(settings) or 1",
        "law = settings.law or 1",
        _SETTINGS,
    ),
    Fault(
        "Repeats take the lowest upper limit",
        "core/load/repeats.py",
        "        max(span.high for span in known),",
        "        min(span.high for span in known),",
        _SETTINGS,
    ),
    Fault(
        "Repeats with an unknown slot end get a verdict",
        "core/load/repeats.py",
        " or not all(each.verdict for each in results)",
        "",
        _SETTINGS,
    ),
    Fault(
        "Repeats take the most lenient highest passing reading",
        "core/load/repeats.py",
        "else min(each or 0.0",
        "else max(each or 0.0",
        _SETTINGS,
    ),
]

GROUPS = {
    "omissions": OMISSIONS + ROW_OMISSIONS,
    "slips": SLIPS,
    "settings": SETTINGS,
    **calibration_faults.GROUPS,
    **file_faults.GROUPS,
    **use_faults.GROUPS,
}
