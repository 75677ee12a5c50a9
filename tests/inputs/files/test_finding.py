"""Where the table is, in a worksheet or in text that a spreadsheet has saved."""

import math
import random
import re
import zipfile
from itertools import islice, pairwise
from types import SimpleNamespace

import pytest
from lines import save
from untidy import POSITIONS, VSWR, WAVELENGTH, fault_in_reading, power, untidy_sheet
from workbooks import TEXTS, WORKBOOKS, saved

import slotcalc
from slotcalc.inputs.files import ods_layout

BATCH = "batch -i swm16-1 --rho-g 0.05 --model exact"
MEASURE = "measure --law 2 --json --scan"
HEADER = ["Weg (cm)", "Pegel (mV)"]
every_kind = pytest.mark.parametrize("kind", [*WORKBOOKS, *TEXTS])


def scan(rho=0.5):
    return [[x / 10, round(20 * power(x, rho), 4)] for x in POSITIONS]


def check(result, vswr=VSWR):
    found = result.json["vswr"]["value"], result.json["guide_wavelength_m"]
    assert found == pytest.approx((vswr, WAVELENGTH), rel=1e-3)
    return " ".join(result.json["notes"])


@pytest.mark.parametrize("seed", range(150))
def test_an_untidy_sheet_gives_the_clean_answer_or_names_the_cause(seed):
    assert fault_in_reading(sheet := untidy_sheet(seed)) is None, sheet.traits


@every_kind
def test_a_cell_beside_the_first_row_is_named_and_the_header_is_kept(run, kind):
    rows = scan()
    rows[0] += [None, 3]
    assert "left out: D2 '3'" in check(run(f"{MEASURE} {saved(kind, [HEADER, *rows])}"))


def test_a_cell_is_named_by_its_place_in_the_worksheet(run):
    rows = [[None, None, *row] for row in [[], HEADER, *scan()]]
    rows[4] += [None, "knocked"]
    assert "F5 'knocked'" in check(run(f"{MEASURE} {saved('xlsx', rows)}"))


def test_words_above_bare_numbers_are_never_dropped_in_silence(run):
    file = saved("csv", [["Horn, second try"], *([10 * x, level] for x, level in scan())])
    assert "'Horn, second try' is not used" in run(f"{MEASURE} {file}").json["warnings"][0]


@every_kind
def test_each_range_that_is_offered_for_tables_side_by_side_reads_its_own(run, kind):
    rows = [[*left, None, *right] for left, right in zip(scan(), scan(0.2), strict=True)]
    file = saved(kind, [[*HEADER, None, *HEADER], *rows])
    offered = re.findall(r"--range \S+", run(f"{MEASURE} {file}").refusal)
    assert offered == ["--range A1:B32", "--range D1:E32"]
    check(run(f"{MEASURE} {file} {offered[0]}"))
    check(run(f"{MEASURE} {file} {offered[1]}"), 1.5)
    check(run(f"{MEASURE} {file} --column level=5"), 1.5)


def test_a_short_may_stand_beside_the_load_with_positions_of_its_own(run):
    short = [[(x + 1) / 10, 20 * power(x + 1, 1)] for x in POSITIONS]
    rows = [[*a, None, *b] for a, b in zip([*scan()[:25], *[[None] * 2] * 6], short, strict=True)]
    file = saved("xlsx", [[*HEADER, None, *HEADER], *rows])
    roles = {"position": 1, "level": 2, "short-position": 4, "short-level": 5}
    columns = " ".join(f"--column {role}={number}" for role, number in roles.items())
    result = run(f"{MEASURE} {file} --short-scan {file} --scale toward-load {columns}")
    # The load's minimum lies at the short's, so z is 1 over the VSWR.
    assert result.json["z_real"]["value"] == pytest.approx(1 / VSWR, rel=1e-3)


@every_kind
def test_a_range_of_bare_numbers_keeps_the_units_of_their_header(run, kind):
    rows = [["Horn"], HEADER, *scan(), [6.2, 999.0]]
    check(run(f"{MEASURE} {saved(kind, rows)} --range A5:B33"))
    by_rows = [list(column) for column in zip(*rows[1:], strict=True)]
    check(run(f"{MEASURE} {saved(kind, by_rows)} --range B1:AF2"))


@pytest.mark.parametrize(
    ("cells", "cause"),
    [("B", "cannot read 'B'"), ("B9:A1", "top left corner first"), ("F1:G9", "F1:G9 is empty")],
)
def test_a_bad_range_is_refused(run, cells, cause):
    assert cause in run(f"{MEASURE} {saved('csv', [HEADER, *scan()])} --range {cells}").refusal


def two_blocks(rho):
    return saved("csv", [HEADER, *scan(), [], HEADER, *scan(rho)])


def test_two_scans_of_different_loads_are_not_merged(run):
    refusal = run(f"{MEASURE} {two_blocks(0.2)}").refusal
    check(run(f"{MEASURE} sheet.csv {re.findall(r'--range [0-9:]+', refusal)[1]}"), 1.5)


@pytest.mark.parametrize(("rho", "verdict"), [(0.5, "pass"), (0.45, None)])
def test_two_passes_give_a_verdict_only_if_they_agree(run, rho, verdict):
    document = run(f"{MEASURE} {two_blocks(rho)} -i swm16-1 --rho-g 0 --limit 0.7").json
    assert document["verdict"] == verdict
    assert "from line 35 on were taken as another pass" in document["warnings"][0]


@pytest.mark.parametrize(("last", "is_warning"), [([6.2, None], False), ([6.2, "#NUM!"], True)])
def test_what_lies_past_the_last_reading_is_left_out(run, last, is_warning):
    result = run(f"{MEASURE} {saved('xlsx', [HEADER, *scan(), last])}")
    assert "from line 33 on" in check(result)
    assert bool(result.json["warnings"]) == is_warning


def test_columns_with_no_known_names_are_swapped_only_for_a_standing_wave(run):
    rows = [[level, 10 * x] for x, level in scan()]
    assert "only then is there" in check(run(f"{MEASURE} {saved('csv', [['a', 'b'], *rows])}"))
    by_level = [row[::-1] for row in sorted(rows)]
    assert "only then" not in check(run(f"{MEASURE} {saved('csv', by_level)}"))


def test_positions_in_steps_of_1_are_not_taken_for_row_numbers(run):
    rows = [[x, power(x, 1), power(x + 3, 0.5)] for x in range(40)]
    assert "cannot tell which columns" in run(f"{MEASURE} {saved('csv', rows)}").refusal


@every_kind
def test_loads_in_rows(run, kind):
    rows = [["Horns"], ["Frequency (GHz)", 9, 10], ["VSWR", 1.5, 3.0]]
    result = run(f"{BATCH} {saved(kind, rows)} --limit-vswr 2")
    assert (result.code, result.column("rho_l")) == (3, pytest.approx([0.2, 0.5]))


def test_a_summary_beside_an_unknown_table_is_not_taken_for_a_table_in_rows(run):
    rows = [["a", "b"], *([n, 30 + n] for n in range(9))]
    rows[1] += [None, "Max", 45]
    rows[2] += [None, "Min", 5]
    assert "names a load" in run(f"batch --law 2 {saved('xlsx', rows)}").refusal


@every_kind
def test_notes_around_the_loads_are_left_out_and_named(run, kind):
    rows = [
        ["Bench", 2, None, "name", "vswr", None, "source rho", 0.3],
        [None, None, None, "a", 1.5, "first"],
        [None, None, None, "b", 3.0],
        [None, None, None, "Total", 4.5],
        [],
        ["Signed", None, None, "Measured after the repair"],
    ]
    result = run(f"{BATCH} {saved(kind, rows)}")
    assert (result.code, result.column("rho_l")) == (0, pytest.approx([0.2, 0.5]))
    assert list(result.rows[0])[:3] == ["name", "vswr", "instrument"]
    assert "Warning: Cells beside the table were left out: A1 'Bench'" in result.err
    assert "Warning: Line 4 was left out, as a summary: 'Total 4" in result.err
    assert "from line 6 on: 'Measured after the repair'" in result.err


@pytest.mark.parametrize(
    "last", ["b,", "\nb,", "\nhorn 2,n/a", "\nthe big horn,#N/A\n", "horn,2,1.5", "b,1,5"]
)
def test_a_row_that_is_lost_or_has_slipped_is_a_bad_row(run, last):
    result = run(BATCH, f"name,vswr\na,1.5\n{last}\n")
    assert (result.code, [bool(row["problem"]) for row in result.rows]) == (2, [False, True])


@pytest.mark.parametrize("end", ["", ","])
def test_a_word_that_a_stray_comma_pushed_out_makes_a_bad_row(run, end):
    assert "more cells" in run(BATCH, f"name,vswr,note{end}\nhorn,1,5,tuned\n").rows[0]["problem"]


@pytest.mark.parametrize("name", ["Max", "Total horn", "Sum port"])
def test_a_load_with_a_name_like_a_summarys_is_judged(run, name):
    assert run(f"{BATCH} --limit-vswr 2", f"name,vswr\na,1.1\n{name},3\n").code == 3


def test_columns_beyond_an_empty_one_are_still_read_and_passed_on(run):
    (row,) = run("batch -i swm16-1", ",name,vswr,,rho_g,,note\n0,a,1.5,,0.3,,x\n").rows
    assert (row["rho_g"], row["note"], row["name"]) == ("0.3", "x", "a")


def test_one_column_may_have_decimal_commas(run):
    assert run(BATCH, "VSWR\n1,5\n3,0\n").column("rho_l") == pytest.approx([0.2, 0.5])


@pytest.mark.parametrize("kind", WORKBOOKS)
def test_a_merged_cell_serves_each_of_its_rows(run, kind):
    rows = [["source rho", "name", "vswr"], [0.3, "a", 1.5], [None, "b", 3.0], [None, "c", 2.0]]
    result = run(f"{BATCH} {saved(kind, rows, [(1, 0, 2, 0)])}")
    assert result.column("rho_g") == [0.3, 0.3, 0.05]


@pytest.mark.parametrize("kind", WORKBOOKS)
def test_cells_that_are_merged_only_to_be_larger_count_once(run, kind):
    rows = [["name", None, "vswr"], ["a", None, 1.5], [], ["b", None, 3.0]]
    merges = [(0, 0, 0, 1), (1, 0, 2, 1), (1, 2, 2, 2), (3, 0, 3, 1)]
    assert run(f"{BATCH} {saved(kind, rows, merges)}").column("rho_l") == pytest.approx([0.2, 0.5])


@every_kind
@pytest.mark.parametrize("cells", ["", "--range A2:C3"])
def test_a_unit_over_two_columns_serves_both(run, kind, cells):
    rows = [["Name", "Level (dB)", None], [None, "max", "min"], ["horn", 20.0, 10.4576]]
    result = run(f"batch {saved(kind, rows, [(0, 1, 0, 2), (0, 0, 1, 0)])} {cells}")
    assert result.column("vswr") == [pytest.approx(3, rel=1e-4)]


@pytest.mark.parametrize(
    ("title", "vswr"),
    [
        ("All levels in dB", 10),
        ("Source level in dBm", 3**0.5),
        ("Return loss (dB) of horns", 3**0.5),
        ("Power (dBm),10", 3**0.5),
    ],
)
def test_a_title_gives_the_unit_only_if_it_speaks_of_the_levels(run, title, vswr):
    assert run("batch --law 2", f"{title}\nmax,min\n30,10\n").column("vswr") == [
        pytest.approx(vswr)
    ]


@pytest.mark.parametrize("kind", WORKBOOKS)
def test_a_cover_sheet_is_passed_over(run, kind):
    file = saved(kind, [["vswr"], [3.0]], cover=[["Group", 4], ["VSWR", 1.5]])
    assert run(f"{BATCH} {file}").column("rho_l") == [0.5]


def test_a_range_is_looked_for_past_the_cover_sheet(run):
    cover = [["Group", 4], ["Bench", 2], ["Room", 7]]
    check(run(f"{MEASURE} {saved('xlsx', [HEADER, *scan()], cover=cover)} --range A2:B32"))


def test_a_row_of_dashes_under_the_header_is_no_load(run):
    result = run(BATCH, "name,f (GHz),vswr\n,-,-\na,9,3\n")
    assert (result.code, result.column("rho_l")) == (0, [0.5])


@pytest.mark.parametrize("content", ["name,vswr\n", "# GHz S RI R 50\n"])
def test_an_empty_input_gets_a_warning(run, content):
    result = run(BATCH, content)
    assert (result.code, result.rows) == (0, [])
    assert "Warning: The input is empty" in result.err


@pytest.mark.parametrize("content", ["a,1.5\nb,3\nname,vswr\n", "name,vswr\nf,S21\n1,2\n"])
def test_numbers_that_make_no_row_are_an_error(run, content):
    assert run(BATCH, content).code == 2


def test_the_quick_bound_on_an_ods_worksheet_is_never_under_its_size():
    draw = random.Random(0)

    def repeated(what):
        return draw.choice(["", "", f' table:number-{what}-repeated="{draw.randint(2, 900)}"'])

    def row():
        values = (draw.choice(["", ' office:value="1"']) for _ in range(draw.randint(1, 5)))
        cells = "".join(f"<table:table-cell{each}{repeated('columns')}/>" for each in values)
        return f"<table:table-row{repeated('rows')}>{cells}</table:table-row>"

    for _ in range(500):
        rows = "".join(row() for _ in range(draw.randint(1, 4)))
        table = f'<table:table table:name="a">{rows}</table:table>'
        for sheet in ods_layout.worksheets_in(table.encode() * 2):
            layout = ods_layout.layout_of(sheet)
            if cells := layout.rows * layout.columns:
                assert not ods_layout.surely_fits(sheet, cells - 1), rows
            assert ods_layout.surely_fits(sheet, 10**8), rows


@pytest.mark.parametrize("declared", [0, 2, 1000])
def test_a_stray_cell_far_out_in_an_ods_workbook_is_refused_before_it_is_laid_out(run, declared):
    cell = '<table:table-cell office:value-type="float" office:value="1"/>'
    rows = "<table:table-column/>" * declared + (
        f"<table:table-row>{cell}</table:table-row>"
        '<table:table-row table:number-rows-repeated="9000"><table:table-cell/></table:table-row>'
        f'<table:table-row><table:table-cell table:number-columns-repeated="999"/>{cell}'
        "</table:table-row>"
    )
    with zipfile.ZipFile("far.ods", "w") as archive:
        archive.writestr("content.xml", f'<table:table table:name="S">{rows}</table:table>')
    assert "row 9,002 and column 1,000" in run(f"{BATCH} far.ods").refusal


def test_a_file_is_not_replaced_by_its_table_alone(run):
    file = save("loads.csv", content := "name,vswr,,\na,1.5,,a note\n")
    assert run(f"{BATCH} {file} -o {file}").code == 2
    assert file.read_text() == content


@every_kind
def test_a_number_that_has_slipped_out_of_the_table_is_a_bad_row(run, kind):
    file = saved(kind, [["name", "vswr"], ["a", 1.2], [None, None, 3.0], ["b", 1.3]])
    assert [bool(row["problem"]) for row in run(f"{BATCH} {file}").rows] == [False, True, False]


@pytest.mark.parametrize(
    ("last", "is_a_load"),
    [("Sum,3.0", True), ("Sum,2.5", False), ("Mean:,1.25", False), ("Std. dev.,0.071", False)],
)
def test_a_row_is_a_summary_only_if_it_follows_from_the_others(run, last, is_a_load):
    result = run(BATCH, f"name,vswr\nSum,1.2\nDiff,1.3\n{last}\n")
    assert (result.code, len(result.rows)) == (0, 2 + is_a_load)


def test_lines_that_each_start_with_one_name_are_rows(run):
    result = run(f"{BATCH} --column vswr=2", "vswr,3.0\nvswr,1.5\nvswr,1.0\n")
    assert result.column("rho_l") == pytest.approx([0.5, 0.2, 0])


def test_a_pipe_is_not_read_ahead_past_the_next_reading():
    def arrivals():
        yield from (b"name,vswr\n", b"a,1.2\n", b"\n", b"note: retuned,\n", b"b,1.3\n")
        pytest.fail("the rows waited for more")

    lines = arrivals()
    pipe = SimpleNamespace(read=lambda size: next(lines), seekable=lambda: False)
    rows = islice(slotcalc.batch(pipe, "swm16-1"), 3)
    assert [row["name"] for row in rows] == ["a", "note: retuned", "b"]


@pytest.mark.parametrize("title", ["All results in dB", "All levels in dB"])
def test_a_row_whose_unit_is_in_doubt_passes_only_if_it_does_both_ways(run, title):
    rows = f"# {title}\nmax,min\n3,0.3\n50,40\n1.1,1\n"
    result = run(f"{BATCH} --law 2 --limit-vswr 1.5", rows)
    assert [row["verdict"] == "pass" for row in result.rows] == [False, False, True]


@pytest.mark.parametrize("setting", ["Range (dB)", "Ref (mV)"])
def test_a_column_of_settings_is_not_taken_for_the_level(run, setting):
    rows = [[10 * x, 30, level] for x, level in scan()]
    words = f"{MEASURE} {saved('csv', [['x (mm)', setting, 'Deflection'], *rows])}"
    check(run(f"{words} {re.search('--column .*', run(words).refusal)[0]}"))


def with_third_column(header, third):
    rows = [[10 * x, level, third(level)] for x, level in scan()]
    return f"{MEASURE} {saved('csv', [header.split(','), *rows])} -i swm16-1 --rho-g 0 --limit 0.4"


@pytest.mark.parametrize(
    ("header", "third"),
    [
        ("x,U (mV),Amplitude", lambda level: level**0.5),
        ("x,Deflection,Power", lambda level: 10),
        ("x,Probe (mV),Power (mW)", lambda level: level**0.02),
        ("x,Probe,Power (mW)", lambda level: level**0.02),
        ("x,Corrected reading (mV),Reading", lambda level: level + 20),
        ("x,net,Reading", lambda level: level + 200),
        ("x,V minus zero,Reading", lambda level: level + 200),
    ],
)
def test_there_is_no_verdict_if_another_column_has_a_deeper_wave(run, header, third):
    document = run(with_third_column(header, third)).json
    assert document["verdict"] is None
    assert any("deeper standing wave" in each for each in document["warnings"])


@pytest.mark.parametrize(
    ("name", "third"),
    [
        ("Pegel (dB)", lambda level: 20 * math.log10(level / 20)),
        ("From the mean", lambda level: level - 25),
        ("Off the curve", lambda level: 8 * math.sin(level / 6)),
        ("V - Vmin", lambda level: level - min(each for _, each in scan())),
        ("V - Vmin (mV)", lambda level: level - min(each for _, each in scan())),
        ("V - Vmax", lambda level: level - max(each for _, each in scan())),
        ("Difference", lambda level: (level - 25) * level / 150),
        ("Squared", lambda level: level**2),
        ("Normalised (%)", lambda level: level / 0.45),
    ],
)
def test_a_column_that_is_worked_out_from_the_levels_does_not_bar_a_verdict(run, name, third):
    assert run(with_third_column(f"x,Voltage (mV),{name}", third)).json["verdict"] == "fail"


@pytest.mark.parametrize("shift", [0, 3, 6])
def test_a_deeper_scan_in_unlabelled_decibels_bars_a_verdict(run, shift):
    rows = [[x, 20 * power(x, 0.08), 10 * math.log10(power(x + shift, 0.5))] for x in POSITIONS]
    path = saved("csv", [["x (mm)", "Level", "Horn 2"], *rows])
    assert run(f"{MEASURE} {path} -i swm16-1 --rho-g 0 --limit 0.4").json["verdict"] is None


@pytest.mark.parametrize("name", ["ΔP", "Probe diff"])
def test_a_probes_wave_beside_a_monitor_is_no_residual_whatever_its_name(run, name):
    rows = [[x, power(x + 3, 0.02), 10 * math.log10(power(x, 0.4))] for x in POSITIONS]
    path = saved("csv", [["x (mm)", "Power (mW)", name], *rows])
    assert run(f"{MEASURE} {path} -i swm16-1 --rho-g 0 --limit 0.2").json["verdict"] is None


def test_a_level_that_moves_with_a_column_in_decibels_is_not_passed_as_linear(run):
    levels = [round(10 * math.log10(power(x, 0.1)), 3) for x in POSITIONS]
    rows = [
        [x, 60 + level, level - max(levels)] for x, level in zip(POSITIONS, levels, strict=True)
    ]
    path = saved("csv", [["x (mm)", "Reading", "Below max (dB)"], *rows])
    assert run(f"{MEASURE} {path} -i swm16-1 --rho-g 0 --limit 0.05").code in (2, 3, 4)


def test_the_slope_of_the_levels_does_not_bar_a_verdict(run):
    rows = [[10 * x, level, later - level] for (x, level), (_, later) in pairwise(scan(0.2))]
    path = saved("csv", [["x (mm)", "Level", "Step"], *rows])
    assert run(f"{MEASURE} {path} -i swm16-1 --rho-g 0 --limit 0.4").json["verdict"] == "pass"


@pytest.mark.parametrize(
    "head",
    [
        "x (mm),Log detector (V)",
        *(
            f"# {remark}\nx (mm),U (V)"
            for remark in ("AD8307", "Detector: logarithmic", "25 mV/dB", "Log-Detektor")
        ),
    ],
)
def test_the_volts_of_a_logarithmic_detector_get_no_verdict(run, head):
    """At 25 mV for each decibel, a VSWR of 1.7 would read 1.03."""
    rows = "".join(f"{x},{2 + 0.25 * math.log10(power(x, 0.26)):.3f}\n" for x in range(50))
    words = f"{MEASURE} - -i swm16-1 --rho-g 0 --limit-vswr 1.5"
    result = run(words, f"{head}\n{rows}")
    assert (result.code, result.json["verdict"]) == (4, None)
    assert "logarithmic detector" in " ".join(result.json["warnings"])
    assert run(f"{words} --levels linear", f"{head}\n{rows}").json["verdict"] == "pass"


@pytest.mark.parametrize("remark", ["Log details: bench 2", "Data log: detector against position"])
def test_a_log_that_is_a_record_is_no_detector(run, remark):
    rows = "".join(f"{x},{power(x, 0.1):.3f}\n" for x in range(50))
    words = f"{MEASURE} - -i swm16-1 --rho-g 0 --limit-vswr 1.5"
    assert run(words, f"# {remark}\nx (mm),U (V)\n{rows}").json["verdict"] == "pass"


def test_a_wave_of_two_signs_beside_a_monitor_may_be_the_levels_in_decibels(run):
    rows = "".join(
        f"{x},{100 + math.cos(x):.3f},{10 * math.log10(power(x, 0.5)):.3f}\n" for x in range(50)
    )
    words = f"{MEASURE} - -i swm16-1 --rho-g 0 --limit-vswr 1.5"
    assert run(words, f"x (mm),Power,rel\n{rows}").code in (2, 4)


def test_a_shallow_waves_levels_from_0_to_1_do_not_bar_a_pass(run):
    levels = [power(x, 0.05) for x in range(50)]
    low, swing = min(levels), max(levels) - min(levels)
    rows = "".join(f"{x},{v:.3f},{(v - low) / swing:.3f}\n" for x, v in enumerate(levels))
    words = f"{MEASURE} - -i swm16-1 --rho-g 0 --limit-vswr 1.5"
    assert run(words, f"x (mm),Voltage (mV),normalised\n{rows}").json["verdict"] == "pass"


def test_rows_from_a_logarithmic_detector_get_no_verdict(run):
    result = run(f"{BATCH} --law 2 --limit-vswr 1.5", "# log amp\nmax (V),min (V)\n2.05,1.93\n")
    assert (result.code, result.rows[0]["verdict"]) == (4, "")


def test_two_columns_that_are_named_as_levels_are_refused(run):
    words = with_third_column("x,Reading,Amplitude (V)", lambda level: level**0.5)
    assert "cannot tell which columns" in run(words).refusal


@pytest.mark.parametrize("header", ["x,U,dU (mV)", "x,U,Depth (cm)", "x,Level,Power (mW)"])
def test_a_further_column_with_a_unit_does_not_displace_a_named_one(run, header):
    values = iter([1.5] if "Power" in header else [1 + n % 3 for n in range(31)])
    check(run(with_third_column(header, lambda level: next(values, None))))


def test_of_two_columns_of_levels_the_one_with_a_wave_is_not_preferred(run):
    rows = [[x, 50 + n % 3 / 10, level] for n, (x, level) in enumerate(scan())]
    file = saved("csv", [["x (cm)", "Horn (mV)", "Dish (mV)"], *rows])
    assert "Choose with --column" in run(f"{MEASURE} {file}").refusal


def test_a_match_beside_a_short_is_a_match(run):
    rows = [["x", "Level (mV)", "Short (mV)"], *([10 * x, 50, short] for x, short in scan(1))]
    assert run(f"{MEASURE} {saved('csv', rows)} -i swm16-1 --rho-g 0 --limit 0.1").code == 0


@every_kind
@pytest.mark.parametrize("column", ["3", "Horn"])
def test_two_scans_may_share_a_merged_heading(run, kind, column):
    rows = [[x, *(10 * math.log10(power(10 * x, rho)) for rho in (0.9, 0.02))] for x, _ in scan()]
    header = [["Weg (cm)", "Level, dB", None], [None, "Short", "Horn"]]
    words = f"{MEASURE} {saved(kind, [*header, *rows], [(0, 0, 1, 0), (0, 1, 0, 2)])}"
    assert "cannot tell which columns" in run(words).refusal
    check(run(f"{words} --column level={column}"), 1.02 / 0.98)


@pytest.mark.parametrize(
    "content",
    [
        "# Readings in dB for horn 2\nname,max,min\nA,40,34\n",
        "Readings in dB,,Date,2024\nname,max,min\nA,40,34\n",
        "# Readings in dB\n# Detector bias in uA: see log\nname,max,min\nA,40,34\n",
        "name,max,min,unit\nA,40,34,dB\n",
        "Readings (dB),A,B\nmax,40,40\nmin,34,34\n",
        "name,max,min,,\nA,40,34,,all in dB\n",
        "name,max,min\n# levels in dB\nA,40,34\n",
        "name,max,min\nA,40,34\n\nNote: all readings in dB\n",
        # These are linear, with a VSWR of 2.
        "Generator output,dBm\nname,max,min\nA,1.0,0.25\n",
        "Power,10,dBm\nname,max,min\nA,1.0,0.25\n",
        "Power (dBm),\nname,max,min\nA,1.0,0.25\n",
        "Attenuation,dB\nname,max,min\nA,1.0,0.25\n",
        "Frequency (GHz),Power (dBm)\n9.4,10\n\nname,max,min\nA,1.0,0.25\n",
    ],
)
def test_a_vswr_of_2_does_not_pass_wherever_decibels_are_mentioned(run, content):
    result = run(f"{BATCH} --law 2 --limit-vswr 1.6", content)
    assert result.code in (3, 4)
    is_read_rightly = result.column("vswr")[0] == pytest.approx(2, rel=0.01)
    assert is_read_rightly or "taken as linear, though the remark" in result.err


@every_kind
def test_a_range_keeps_the_unit_in_the_sheets_title(run, kind):
    header = ["name", "max", "min"]
    rows = [["Levels in dB"], [], [*header, None, *header], ["A", 40, 34, None, "B", 40, 20]]
    assert run(f"batch {saved(kind, rows)} --range E3:G4").column("vswr") == [pytest.approx(10)]


@pytest.mark.parametrize("row", ["B,9.2,1,9", "B,9,2,1.5", "B,2,9.2,1.5"])
def test_a_row_that_has_slipped_is_bad_though_the_others_end_in_a_comma(run, row):
    result = run(BATCH, f"name,f (GHz),vswr,\nA,9.1,1.1,\n{row}\n")
    assert "more cells" in result.rows[1]["problem"]


def test_a_unit_picks_the_level_only_if_no_other_column_has_a_wave(run):
    rows = [[x, 21 + n % 2, level] for n, (x, level) in enumerate(scan())]
    file = saved("csv", [[HEADER[0], "Temperatur", HEADER[1]], *rows])
    assert "only they show a standing wave" in check(run(f"{MEASURE} {file}"))
    rows = [[x, short, level] for (x, level), (_, short) in zip(scan(), scan(0.9), strict=True)]
    file = saved("csv", [["x (cm)", "Short (mV)", "Load"], *rows])
    assert "Choose with --column" in run(f"{MEASURE} {file}").refusal


@pytest.mark.parametrize(
    "title",
    [
        "Experiment 2: the VSWR meter",
        "Power meter readings against position",
        "Three-cm waveguide bench",
        "Position of the 3 cm horn",
        "Lab 4: wavelength lambda and VSWR",
    ],
)
def test_a_word_in_a_title_is_no_unit_of_length(run, title):
    rows = [[10 * x, level] for x, level in scan()]
    check(run(f"{MEASURE} {saved('xlsx', [[title], ['Position', 'reading'], *rows])}"))


@pytest.mark.parametrize(
    "above",
    [["# positions are cm"], ["Carriage (cm)", "Detector"], ["cm", "mV"], ["Units: cm, mV"]],
)
def test_a_unit_of_length_above_the_header_is_used(run, above):
    assert "read in cm" in check(run(f"{MEASURE} {saved('csv', [above, ['x', 'U'], *scan()])}"))


def test_row_numbers_are_not_taken_for_levels_that_are_missing(run):
    rows = [["Nr.", "position", "level"], *([n, 2.0 * n, None] for n in range(20))]
    assert "cannot tell which columns" in run(f"{MEASURE} {saved('csv', rows)}").refusal
