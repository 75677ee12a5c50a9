"""The deliberate faults of calibration and correction. `fault_list.py` has the others."""

from fault import Fault

# An argument is ignored, a check is skipped, or a term of a limit is set to 0.
OMISSIONS = [
    Fault(
        "A corrected verdict has no guard band",
        "core/calibration/corrected.py",
        "with_verdict(result, rho, conditions.limit)",
        "with_verdict(result, Range(value, value, value), conditions.limit)",
        "tests/core/calibration/test_corrected_limits.py::"
        "test_a_corrected_verdict_has_the_whole_range_as_its_guard_band",
    ),
    Fault(
        "Corrected limits cover 95 %, and say 99.7 %",
        "core/calibration/fitted_line.py",
        "coverage_factor(COVERAGE)",
        "coverage_factor(0.95)",
        "tests/core/calibration/test_corrected_limits.py::"
        "test_corrected_limits_have_the_coverage_that_they_state",
    ),
    Fault(
        "A correction ignores meter_db",
        "api/measure/allowances.py",
        "Margins(meter_db=settings.meter_db)",
        "Margins()",
        "tests/core/calibration/test_corrected_limits.py::"
        "test_a_meter_that_errs_by_its_tolerance_leaves_the_load_inside",
    ),
    Fault(
        "A correction ignores position_tolerance",
        "api/measure/allowances.py",
        "if settings.position_tolerance is None:",
        "if True:",
        "tests/core/calibration/test_corrected_limits.py::"
        "test_positions_that_err_by_their_tolerance_leave_the_load_inside",
    ),
    Fault(
        "A correction ignores z0",
        "core/calibration/corrected.py",
        "margins), conditions.z0)",
        "margins), None)",
        "tests/core/calibration/test_corrected_limits.py::"
        "test_a_corrected_impedance_is_in_the_ohms_of_the_stated_line",
    ),
    Fault(
        "A correction takes the zero off twice",
        "api/measure/allowances.py",
        'fitted = fitted.with_parameter("zero", 0)',
        "pass",
        "tests/core/calibration/test_corrected_limits.py::test_a_stated_zero_is_taken_off_once",
    ),
    Fault(
        "A correction tries an unknown phase at one value",
        "core/calibration/correct_levels.py",
        "np.arange(_PHASES)",
        "np.zeros(_PHASES)",
        "tests/core/calibration/test_corrected_limits.py::"
        "test_levels_with_no_position_hold_a_load_of_any_phase",
    ),
    Fault(
        "A stated frequency is not checked against the calibration's",
        "api/measure/calibration_choice.py",
        "return max(map(abs, found), default=None)",
        "return 0.0 if found else None",
        "tests/core/calibration/test_corrected_limits.py::"
        "test_another_stated_frequency_is_not_corrected",
    ),
    Fault(
        "A scan's wavelength is not checked against the calibration's",
        "api/measure/calibration_choice.py",
        'return [OwnWavelength(*wavelength_of(reduced.fits["load"]))]',
        "return []",
        "tests/core/calibration/test_correction.py::"
        "test_another_frequency_or_probe_is_not_corrected",
    ),
    Fault(
        "The wavelength of typed minima is not checked against the calibration's",
        "api/measure/calibration_choice.py",
        'return of_typed_minima(reduced.patterns["load"], fitted)',
        "return []",
        "tests/core/calibration/test_corrected_limits.py::"
        "test_typed_minima_of_another_wavelength_are_not_corrected",
    ),
    Fault(
        "The gain is not checked against the calibration's",
        "api/measure/fitted_reading.py",
        "if not 1 / _MOST_DRIVE < estimates[0].drive < _MOST_DRIVE:",
        "if False:",
        "tests/core/calibration/test_corrected_limits.py::"
        "test_levels_at_another_gain_are_not_corrected",
    ),
    Fault(
        "The scale's direction is not checked against the calibration's",
        "api/measure/corrected.py",
        "if first.scale not in (None, scale := as_fitted.frame.scale):",
        "if False:",
        "tests/core/calibration/test_corrected_limits.py::"
        "test_a_scale_that_rises_against_the_calibrations_is_refused",
    ),
    Fault(
        "The probe's limit is not widened for what a detector can hide",
        "core/calibration/findings.py",
        '"susceptance", assumed.KINK)',
        '"susceptance")',
        "tests/core/calibration/test_corrected_limits.py::"
        "test_the_probes_limit_holds_though_a_kinked_detector_hides_its_conductance",
    ),
    Fault(
        "A corrected load has no second-order term",
        "core/calibration/estimate.py",
        "fitted.second_order(float(np.hypot(*values[:2])))",
        "0.0",
        "tests/core/calibration/test_each_allowance.py::TestStandards::"
        "test_a_short_alone_leaves_the_product_of_probe_and_source",
    ),
    Fault(
        "A calibration has no Student's factor",
        "core/calibration/weights.py",
        "weights / widening",
        "weights / (1 if bench_noise is None else widening)",
        "tests/core/calibration/test_each_allowance.py::TestStandards::"
        "test_few_points_may_look_quieter_than_they_are",
    ),
    Fault(
        "A corrected scan has no Student's factor",
        "core/calibration/weights.py",
        "weights / widening",
        "weights / (widening if bench_noise is None else 1)",
        "tests/core/calibration/test_corrected_noise.py::"
        "test_a_corrected_scan_of_few_points_needs_students_factor",
    ),
    Fault(
        "The bench's noise is taken as estimated",
        "core/calibration/bench_noise.py",
        "np.asarray(np.sqrt(np.square(fitted.noise) + errors))",
        "fitted.noise",
        "tests/core/calibration/test_corrected_noise.py::"
        "test_typed_levels_allow_for_a_noise_that_the_short_hid",
    ),
    Fault(
        "A calibration and a corrected scan ignore autocorrelation",
        "core/calibration/weights.py",
        "least_squares.correlation_of_groups(missed, shares, own)",
        "1.0",
        "tests/core/calibration/test_corrected_noise.py::"
        "test_neighbours_that_share_one_error_do_not_narrow_a_corrected_load",
    ),
    Fault(
        "A calibration and a corrected scan ignore the filling of nulls",
        "core/calibration/weights.py",
        "for scan in scans]) - blur",
        "for scan in scans])",
        "tests/core/calibration/test_corrected_noise.py::"
        "test_nulls_filled_by_errors_of_position_do_not_lower_a_corrected_load",
    ),
]

# A slip in the code that decides a number, a limit or a verdict. Most would narrow a limit.
SLIPS = [
    Fault(
        "The meter's tolerance leaves a corrected upper limit alone",
        "core/calibration/margins.py",
        "meter.around(size.high).high",
        "size.high",
        "tests/core/calibration/test_corrected_limits.py::"
        "test_a_meter_that_errs_by_its_tolerance_leaves_the_load_inside",
    ),
    Fault(
        "With no phase, a corrected upper limit is the least of those tried",
        "core/calibration/corrected.py",
        "max(s[t].high for",
        "min(s[t].high for",
        "tests/core/calibration/test_corrected_limits.py::"
        "test_levels_with_no_position_hold_a_load_of_any_phase",
    ),
    Fault(
        "A corrected load gets a verdict though the slot end is unknown",
        "core/calibration/corrected.py",
        "if not fitted.slot_end_is_known:",
        "if False:",
        "tests/cli/test_calibrate.py::"
        "test_a_short_alone_leaves_the_slot_end_out_and_gives_no_verdict",
    ),
    Fault(
        "Corrected R and X leave out the stated tolerances",
        "core/calibration/corrected.py",
        "if any(margins) or size.high >= 1:",
        "if size.high >= 1:",
        "tests/core/calibration/test_corrected_limits.py::"
        "test_a_meter_that_errs_by_its_tolerance_leaves_the_load_inside",
    ),
    Fault(
        "A corrected load leaves out the calibration's own uncertainty",
        "core/calibration/estimate.py",
        "further]), line, second_order",
        "further]), 0 * line, second_order",
        "tests/core/calibration/test_each_allowance.py::TestStandards::"
        "test_a_match_may_reflect_as_much_as_its_limit",
    ),
    Fault(
        "A stated slot end counts for half",
        "core/calibration/fitted_line.py",
        "deviation_of(rho_s)",
        "deviation_of(rho_s / 2)",
        "tests/cli/test_calibrate.py::"
        "test_nothing_given_beside_a_calibration_is_dropped_in_silence",
    ),
    Fault(
        "A region around a match does not reach 0",
        "core/calibration/fitted_line.py",
        "0.0 if surrounds_zero(edge) else float(abs(edge).min())",
        "float(abs(edge).min())",
        "tests/core/calibration/test_corrected_limits.py::"
        "test_a_corrected_match_may_reflect_nothing",
    ),
    Fault(
        "Corrected levels leave out the coupling's slope",
        "core/calibration/correct_levels.py",
        "along = deviation_of(slope * (1 - size**2) / 2)",
        "along = 0.0",
        "tests/core/calibration/test_each_allowance.py::TestTypedLevels::"
        "test_a_slope_changes_the_ratio_and_moves_the_maximum",
    ),
    Fault(
        "Corrected levels take maxima for minima",
        "core/calibration/correct_levels.py",
        "(1 if at_maximum else -1)",
        "-1",
        "tests/core/calibration/test_correction.py::test_typed_levels_are_corrected",
    ),
    Fault(
        "A scan that does not fit the calibration is corrected",
        "core/calibration/correct_scan.py",
        "bool(fits)",
        "True",
        "tests/core/calibration/test_correction.py::"
        "test_another_frequency_or_probe_is_not_corrected",
    ),
    Fault(
        "A match is taken for ten times better than stated",
        "core/calibration/priors.py",
        "deviation_of(standard.rho)",
        "deviation_of(standard.rho / 10)",
        "tests/core/calibration/test_each_allowance.py::TestStandards::"
        "test_a_match_may_reflect_as_much_as_its_limit",
    ),
    Fault(
        "An offset's tolerance is ignored",
        "core/calibration/priors.py",
        'phase if standard.kind == "offset-short" else HELD',
        "HELD",
        "tests/core/calibration/test_each_allowance.py::TestStandards::"
        "test_offsets_may_err_by_far_more_than_backlash",
    ),
    Fault(
        "A correction does not take the band of its calibration's frequency",
        "api/measure/corrected.py",
        "settings = settings.at(stored.frequency)",
        "settings = settings.at(1.0)",
        "tests/cli/test_settings.py::TestBesideACalibration::"
        "test_a_calibrations_own_frequency_picks_the_band",
    ),
    Fault(
        "A stated zero has the wrong sign in a calibration",
        "api/calibrate/standards.py",
        "read[0].recorded.levels[0] - read[0].scan.levels[0]",
        "read[0].scan.levels[0] - read[0].recorded.levels[0]",
        "tests/core/calibration/test_each_allowance.py::TestStandards::"
        "test_a_large_zero_that_is_stated_is_found",
    ),
    Fault(
        "A calibration ignores offset_tolerance",
        "api/calibrate/__init__.py",
        "(arguments if has_offsets else arguments.unwatched()).offset_tolerance",
        "arguments.offset_tolerance and None",
        "tests/core/calibration/test_each_allowance.py::TestStandards::"
        "test_offsets_may_err_by_far_more_than_backlash",
    ),
    Fault(
        "A reading that could not be corrected gets a verdict",
        "api/measure/path.py",
        "checked(readings.with_values(limit=None))",
        "checked(readings)",
        "tests/core/calibration/test_correction.py::"
        "test_another_frequency_or_probe_is_not_corrected",
    ),
    Fault(
        "Repeated shorts do not widen the phase",
        "core/calibration/fit.py",
        "    measured = repeatability.measured_offset(phases)\n",
        "    measured = 0.0\n",
        "tests/cli/test_settings.py::TestRepeats::"
        "test_repeated_shorts_put_the_plane_at_their_mean_and_widen_the_phase",
    ),
    Fault(
        "The checksum leaves out the covariance",
        "core/calibration/stored.py",
        "        *map(float, written.spread.split()),\n",
        "",
        "tests/cli/test_nothing_is_lost.py::"
        "test_a_calibration_that_was_edited_is_refused_until_it_is_made_again",
    ),
]

# A scan that lies off as a whole is not allowed for.
OFFSETS = [
    Fault(
        "A load's scan has no offset of its own",
        "core/calibration/estimate.py",
        "own_offset = fitted.offset *",
        "own_offset = 0 *",
        "tests/core/calibration/test_restless_bench.py::TestScansThatLieOff::"
        "test_a_stated_tolerance_replaces_the_default_and_serves_later_scans",
    ),
    Fault(
        "The standards' scans have no offsets",
        "core/calibration/priors.py",
        "offset=Prior(0, offset)",
        "offset=Prior(0, HELD)",
        "tests/cli/test_settings.py::TestRepeats::test_shorts_that_lie_far_apart_get_a_warning",
    ),
    Fault(
        "A stated tolerance undercuts the measured offset",
        "core/calibration/fitted_line.py",
        "offset = max(offset, self.measured_offset)",
        "pass",
        "tests/core/calibration/test_each_allowance.py::TestRepeats::"
        "test_a_stated_tolerance_does_not_undercut_the_scatter_of_the_shorts",
    ),
    Fault(
        "Repeats of the short measure no offset",
        "core/calibration/fit.py",
        "further, repeatability.measured_offset(phases))\n    return LineFit",
        "further, 0.0)\n    return LineFit",
        "tests/core/calibration/test_each_allowance.py::TestRepeats::"
        "test_a_stated_tolerance_does_not_undercut_the_scatter_of_the_shorts",
    ),
    Fault(
        "A load's larger tolerance does not reach the standards",
        "core/calibration/fitted_line.py",
        " * max(offset / self.offset, 1)",
        "",
        "tests/core/calibration/test_restless_bench.py::TestScansThatLieOff::"
        "test_a_larger_tolerance_for_the_load_holds_for_the_short_as_well",
    ),
    Fault(
        "Repeats of a load measure no offset",
        "api/measure/corrected.py",
        "results(max(shown / fitted.offset, 1))",
        "results(1)",
        "tests/core/calibration/test_restless_bench.py::TestScansThatLieOff::"
        "test_repeats_of_the_load_measure_it",
    ),
    Fault(
        "The noise of a faint load's phase passes for an offset",
        "core/calibration/repeatability.py",
        " - of_the_noise**2",
        "",
        "tests/core/calibration/test_each_allowance.py::TestRepeats::"
        "test_a_steady_bench_stays_steady_though_noise_turns_a_faint_load",
    ),
    Fault(
        "An earlier calibration's load has no offset",
        "core/calibration/earlier.py",
        "_replace(offset=offset)",
        "_replace(offset=1e-9)",
        "tests/cli/test_refit.py::"
        "test_a_calibration_of_the_last_release_allows_for_backlash_with_or_without_it",
    ),
    Fault(
        "An earlier calibration's plane has no offset",
        "core/calibration/earlier.py",
        'error(offset, "plane")',
        'error(0.0, "plane")',
        "tests/core/calibration/test_each_allowance.py::TestAnEarlierCalibration::"
        "test_its_short_may_lie_off_against_the_load",
    ),
    Fault(
        "An earlier calibration's offset shorts have no offsets",
        "core/calibration/earlier.py",
        "offset / 2,",
        "0.0,",
        "tests/core/calibration/test_each_allowance.py::TestAnEarlierCalibration::"
        "test_its_offset_shorts_may_lie_off",
    ),
]

# A loss is not allowed for.
LOSSES = [
    Fault(
        "An earlier calibration has only a good line's loss",
        "core/calibration/earlier.py",
        'if "delta_tau" in stored.stated:',
        "if True:",
        "tests/core/calibration/test_each_allowance.py::TestAnEarlierCalibration::"
        "test_its_line_may_be_coaxial",
    ),
    Fault(
        "The slot's loss is not widened as the nulls show more",
        "core/calibration/loss.py",
        'in_slot("loss"), of_slot)',
        'in_slot("loss"), 0)',
        "tests/core/calibration/test_each_allowance.py::TestLoss::"
        "test_a_line_that_loses_more_than_usual",
    ),
    Fault(
        "The lead's loss is not widened as the nulls show more",
        "core/calibration/loss.py",
        'free("lead_loss"), of_lead)',
        'free("lead_loss"), 0)',
        "tests/core/calibration/test_restless_bench.py::TestLoss::"
        "test_a_large_loss_before_the_plane_is_fitted_if_the_zero_is_stated",
    ),
    Fault(
        "A loss that the nulls show is never the short's own",
        "core/calibration/loss.py",
        "POOR_SHORT_LOSS, of_lead)",
        "POOR_SHORT_LOSS, 0)",
        "tests/core/calibration/test_each_allowance.py::TestLoss::"
        "test_part_of_the_loss_may_be_in_the_shorts_contact",
    ),
    Fault(
        "The plane is known better than one scan",
        "core/calibration/fit.py",
        "math.sqrt(max(shared, 0))",
        "0.0",
        "tests/core/calibration/test_restless_bench.py::TestScansThatLieOff::"
        "test_standards_that_all_lie_to_one_side_do_not_average_it_away",
    ),
    Fault(
        "An adapter's loss has no margin",
        "core/calibration/margins.py",
        "loss=max(beyond, 0.0)",
        "loss=0.0",
        "tests/core/calibration/test_restless_bench.py::TestLoss::"
        "test_an_adapters_loss_raises_the_upper_limit_and_leaves_the_value",
    ),
    Fault(
        "An end that absorbs has no margin",
        "core/calibration/margins.py",
        "2 * self.absorbing_end * size * (1 + size)",
        "0",
        "tests/core/calibration/test_restless_bench.py::TestLoss::"
        "test_an_end_that_absorbs_needs_passive_slot_ends",
    ),
    Fault(
        "An absorbing end that no match has shown has no margin",
        "core/calibration/margins.py",
        " + self.unseen_end * (1 - size**2)",
        "",
        "tests/core/calibration/test_each_allowance.py::TestLoss::"
        "test_shorts_do_not_show_what_an_end_absorbs",
    ),
    Fault(
        "A pass that an unseen loss would overturn has no warning",
        "api/measure/corrected_notes.py",
        "enough >= allowed.unseen_loss",
        "True",
        "tests/core/calibration/test_restless_bench.py::TestLoss::"
        "test_a_pass_that_an_unseen_loss_would_overturn_has_a_warning",
    ),
]

# A stated figure is believed against the scans, or is forgotten.
STATEMENTS = [
    Fault(
        "A contradicted delta_tau is not refused",
        "core/calibration/loss.py",
        'if slot is not None and free("loss") > slot:',
        "if False:",
        "tests/core/calibration/test_restless_bench.py::TestLoss::"
        "test_a_limit_that_the_nulls_contradict_is_refused",
    ),
    Fault(
        "A contradicted adapter_loss is not refused",
        "core/calibration/loss.py",
        'if free("lead_loss") > most and contradicts(within):',
        "if False:",
        "tests/core/calibration/test_restless_bench.py::TestLoss::"
        "test_a_limit_that_the_nulls_contradict_is_refused",
    ),
    Fault(
        "Repeats that contradict position_tolerance are not refused",
        "core/calibration/fit.py",
        "if apart > 2 * (",
        "if apart > 2e9 * (",
        "tests/core/calibration/test_restless_bench.py::TestScansThatLieOff::"
        "test_repeats_of_the_short_measure_it",
    ),
    Fault(
        "A contradicted law is not refused",
        "core/calibration/contradictions.py",
        "if stated.law is not None:",
        "if False:",
        "tests/core/calibration/test_restless_bench.py::TestTheLaw::"
        "test_a_stated_law_parts_the_probe_from_the_detector",
    ),
    Fault(
        "A contradicted rho_s is not refused",
        "core/calibration/contradictions.py",
        "if stated.rho_s is not None:",
        "if False:",
        "tests/core/calibration/test_correction.py::"
        "test_scans_that_contradict_their_labels_are_refused",
    ),
    Fault(
        "A contradicted wavelength is not refused",
        "core/calibration/contradictions.py",
        "if stated.wavelength is not None:",
        "if False:",
        "tests/core/calibration/test_each_allowance.py::TestContradictions::"
        "test_a_figure_that_is_not_the_benchs_is_named",
    ),
    Fault(
        "A contradicted zero is not refused",
        "core/calibration/contradictions.py",
        "if stated.zero is not None:",
        "if False:",
        "tests/core/calibration/test_each_allowance.py::TestContradictions::"
        "test_a_figure_that_is_not_the_benchs_is_named",
    ),
    Fault(
        "A contradicted rho_g is not refused",
        "core/calibration/contradictions.py",
        'places("source_real", "source_imag")',
        "[]",
        "tests/core/calibration/test_correction.py::"
        "test_scans_that_contradict_their_labels_are_refused",
    ),
    Fault(
        "A contradicted limit of a match is not refused",
        "core/calibration/contradictions.py",
        '{each.label}"] = parts',
        '{each.label}"] = []',
        "tests/core/calibration/test_each_allowance.py::TestContradictions::"
        "test_a_match_beyond_its_limit_is_named",
    ),
    Fault(
        "A contradicted offset is not refused",
        "core/calibration/contradictions.py",
        '[problem.own(number, "phase")]',
        "[]",
        "tests/core/calibration/test_each_allowance.py::TestContradictions::"
        "test_a_short_that_lies_off_by_ten_times_the_tolerance",
    ),
    Fault(
        "Standards that lie off beyond position_tolerance are not refused",
        "core/calibration/contradictions.py",
        'offsets.append(problem.own(number, "offset"))',
        "pass",
        "tests/core/calibration/test_each_allowance.py::TestContradictions::"
        "test_a_short_that_lies_off_by_ten_times_the_tolerance",
    ),
    Fault(
        "A refit forgets what was stated",
        "api/calibrate/known.py",
        "old if new is None else new",
        "new",
        "tests/cli/test_refit.py::test_what_was_stated_still_holds_unless_it_is_stated_anew",
    ),
    Fault(
        "A refit forgets the frequency",
        "api/calibrate/refit.py",
        '"frequency": earlier.stated.get("frequency")',
        '"frequency": None',
        "tests/cli/test_refit.py::test_what_was_stated_still_holds_unless_it_is_stated_anew",
    ),
]

# A calibration is applied where it does not hold, or where it is of no use.
REACH = [
    Fault(
        "A change of frequency does not widen the phase",
        "api/measure/corrected.py",
        "phase=found.turn",
        "phase=0.0",
        "tests/core/calibration/test_where_it_applies.py::"
        "test_a_small_change_of_frequency_is_added_to_the_phase",
    ),
    Fault(
        "A stated frequency may turn the phase by any amount",
        "api/measure/calibration_choice.py",
        "if turn(stated) > _MOST_TURN:",
        "if False:",
        "tests/core/calibration/test_where_it_applies.py::"
        "test_a_change_that_turns_the_phase_further_is_not_corrected",
    ),
    Fault(
        "A scan's own wavelength may turn the phase by any amount",
        "api/measure/calibration_choice.py",
        "if turn(unexplained) > _MOST_TURN:",
        "if False:",
        "tests/core/calibration/test_where_it_applies.py::"
        "test_a_change_that_turns_the_phase_further_is_not_corrected",
    ),
    Fault(
        "A scan's own wavelength does not widen the phase",
        "api/measure/calibration_choice.py",
        "differences.append(difference)",
        "pass",
        "tests/core/calibration/test_where_it_applies.py::"
        "test_a_scan_shows_a_small_change_by_itself",
    ),
    Fault(
        "Rows at several frequencies are all corrected",
        "api/measure/corrected.py",
        "if settings.among_other_frequencies:",
        "if False:",
        "tests/core/calibration/test_where_it_applies.py::"
        "test_rows_at_several_frequencies_are_corrected_only_where_it_is_known",
    ),
    Fault(
        "A fresh short does not move the plane",
        "core/calibration/plane.py",
        "frame.centre + shift",
        "frame.centre",
        "tests/core/calibration/test_where_it_applies.py::"
        "test_a_fresh_short_marks_the_plane_after_the_scale_has_moved",
    ),
    Fault(
        "A fresh short has no noise",
        "core/calibration/plane.py",
        '.with_uncertainty(deviation, "plane")',
        '.with_uncertainty(1e-6, "plane")',
        "tests/core/calibration/test_each_allowance.py::TestAFreshShort::"
        "test_its_noise_blurs_the_plane",
    ),
    Fault(
        "A fresh short's typed minima have no scatter",
        "core/calibration/plane.py",
        "deviation_of(scatter)",
        "1e-6",
        "tests/core/calibration/test_each_allowance.py::TestAFreshShort::"
        "test_its_minima_are_no_better_than_their_scatter",
    ),
    Fault(
        "A fresh short's typed minimum has no error of position",
        "core/calibration/plane.py",
        "4 * np.pi * upper_noise(fitted)[2]",
        "0",
        "tests/core/calibration/test_each_allowance.py::TestAFreshShort::"
        "test_one_minimum_is_no_better_than_the_scale",
    ),
    Fault(
        "A fresh short has no offset",
        "core/calibration/plane.py",
        '.with_offset_error(fitted.offset, "plane")',
        '.with_offset_error(0, "plane")',
        "tests/core/calibration/test_each_allowance.py::TestAFreshShort::"
        "test_it_may_lie_off_against_the_load",
    ),
    Fault(
        "A plane that has moved leaves the slot end where it was",
        "core/calibration/plane.py",
        "chord * end",
        "0",
        "tests/core/calibration/test_where_it_applies.py::"
        "test_a_fresh_short_holds_where_the_plane_itself_has_moved",
    ),
    Fault(
        "A plane that has moved leaves the source where it was",
        "core/calibration/plane.py",
        "chord * source",
        "0",
        "tests/core/calibration/test_each_allowance.py::TestAFreshShort::"
        "test_a_plane_that_has_moved_has_turned_against_the_source",
    ),
    Fault(
        "A fresh short may reflect little",
        "core/calibration/plane.py",
        "_LEAST_SHORT = 0.97",
        "_LEAST_SHORT = 0.0",
        "tests/core/calibration/test_where_it_applies.py::test_a_fresh_short_checks_the_bench",
    ),
    Fault(
        "A fresh short need not fit the calibration",
        "core/calibration/plane.py",
        "if not fits or ",
        "if ",
        "tests/core/calibration/test_each_allowance.py::TestAFreshShort::"
        "test_it_shows_a_probe_that_typed_levels_cannot",
    ),
    Fault(
        "No correction is useless",
        "core/calibration/forecast.py",
        "> USELESS_REACH",
        "> 1",
        "tests/core/calibration/test_restless_bench.py::TestUse::"
        "test_poor_scans_say_so_and_the_plain_reading_is_given",
    ),
    Fault(
        "A poor correction always rules out the plain reading",
        "core/calibration/forecast.py",
        "not size.low <= plain_rho <= size.high",
        "True",
        "tests/core/calibration/test_restless_bench.py::TestUse::"
        "test_poor_scans_say_so_and_the_plain_reading_is_given",
    ),
    Fault(
        "A poor correction never rules out the plain reading",
        "core/calibration/forecast.py",
        "not size.low <= plain_rho <= size.high",
        "False",
        "tests/core/calibration/test_each_allowance.py::"
        "test_a_poor_correction_is_given_where_it_shows_the_plain_reading_wrong",
    ),
]

# A term is left out of the fit of a load, or of its region.
FITS = [
    Fault(
        "The profile takes the tangent for the secant",
        "core/numerics/profile.py",
        "(moved - best) / np.clip(reached, deviations / 2, deviations * (1 + _NEAR))",
        "sign * tangent / steepness",
        "tests/core/calibration/test_profile.py::test_the_limits_of_a_null_follow_its_square_law",
    ),
    Fault(
        "A fit beyond its bound is not mirrored",
        "core/numerics/profile.py",
        "if best[0] > bound:",
        "if False:",
        "tests/core/calibration/test_profile.py::"
        "test_of_two_reflections_with_one_pattern_the_passive_one_is_found",
    ),
    Fault(
        "Typed levels ignore how the slope moves an extreme",
        "core/calibration/correct_levels.py",
        "slope * bluntness / np.pi",
        "0",
        "tests/core/calibration/test_each_allowance.py::TestTypedLevels::"
        "test_a_slope_changes_the_ratio_and_moves_the_maximum",
    ),
    Fault(
        "Typed levels ignore the scatter of their minima",
        "core/calibration/correct_levels.py",
        "size * scatter",
        "0",
        "tests/core/calibration/test_each_allowance.py::TestTypedLevels::"
        "test_minima_are_no_better_than_their_scatter",
    ),
    Fault(
        "Typed levels ignore the error of a position",
        "core/calibration/correct_levels.py",
        "best[0] * 4 * np.pi * position",
        "0",
        "tests/core/calibration/test_each_allowance.py::TestTypedLevels::"
        "test_one_minimum_is_no_better_than_the_scale",
    ),
    Fault(
        "Typed levels ignore how noise hides an extreme",
        "core/calibration/correct_levels.py",
        "hypot(of_the_noise, ",
        "hypot(",
        "tests/core/calibration/test_each_allowance.py::TestTypedLevels::"
        "test_noise_hides_the_place_of_a_minimum",
    ),
    Fault(
        "A fresh short that reads low gives no warning",
        "api/measure/fresh_short.py",
        "-math.log(size)",
        "0.0",
        "tests/core/calibration/test_where_it_applies.py::"
        "test_a_fresh_short_that_reads_low_puts_a_pass_in_doubt",
    ),
    Fault(
        "Rows at one stop each count as a point",
        "core/calibration/weights.py",
        "shares_of(own, ~noise.wild[rows])",
        "1.0 * ~noise.wild[rows]",
        "tests/core/calibration/test_each_allowance.py::"
        "test_a_carriage_that_dwells_at_some_stops_changes_nothing",
    ),
    Fault(
        "Stops are not found where jitter closes the gaps between them",
        "core/readings/scan_stops.py",
        "_parted_by_density(positions, levels))",
        "None)",
        "tests/core/readings/test_scan_points.py::"
        "test_jitter_that_closes_the_gaps_between_stops_does_not_flatten_the_null",
    ),
    Fault(
        "Extra points around each null pass for stops",
        "core/readings/scan_stops.py",
        "not follows and within < _STEADY * overall",
        "True",
        "tests/core/readings/test_scan_points.py::"
        "test_a_scan_that_does_not_dwell_has_a_stop_for_each_row",
    ),
    Fault(
        "The steps of the search choose between a wave and its alias",
        "core/readings/scan_period.py",
        "_EQUALLY_DEEP * np.ptp(misses)",
        "0",
        "tests/core/readings/test_scan_points.py::"
        "test_jitter_at_each_stop_does_not_let_an_alias_pass_for_the_wave",
    ),
    Fault(
        "Errors of position do not move a minimum",
        "core/readings/scan_extremes.py",
        "_blur(fit) ** 2 * HARMONICS / 2",
        "0.0",
        "tests/core/readings/test_scan_points.py::"
        "test_many_points_do_not_average_away_what_jitter_does_to_a_lopsided_minimum",
    ),
    Fault(
        "A table's few maxima are taken for spikes",
        "core/readings/scan_period.py",
        "power if fits and is_wave else clipped",
        "clipped",
        "tests/core/readings/test_scan_points.py::"
        "test_a_table_that_is_dense_at_its_nulls_keeps_its_few_maxima",
    ),
    Fault(
        "The coupling has no other ripples",
        "core/calibration/priors.py",
        "Prior(0, assumed.OTHER_RIPPLE)",
        "Prior(0, HELD)",
        "tests/core/calibration/test_each_allowance.py::TestStandards::"
        "test_the_coupling_may_ripple_at_another_rate_than_the_wave",
    ),
]

GROUPS = {
    "calibration omissions": OMISSIONS,
    "calibration slips": SLIPS,
    "calibration offsets": OFFSETS,
    "calibration losses": LOSSES,
    "calibration statements": STATEMENTS,
    "calibration reach": REACH,
    "calibration fits": FITS,
}
