import math
import sys
from pathlib import Path

import pytest
from lines import BANDED, save
from matplotlib.figure import Figure

MEASURE = "measure -i swm16-1 --vswr 1.5 --load-minima 5,25,45 --scale from-load"


def drawn(run, words):
    """matplotlib writes each label of an SVG into a comment."""
    assert run(f"{words} --plot plot.svg").code == 0
    return Path("plot.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(("kind", "start"), [("png", b"\x89PNG"), ("PDF", b"%PDF")])
def test_the_ending_names_the_format(run, kind, start):
    assert run(f"{MEASURE} --plot plot.{kind}").code == 0
    assert Path(f"plot.{kind}").read_bytes().startswith(start)


def test_only_a_small_region_gets_an_inset(run):
    assert "Enlarged" in drawn(run, MEASURE)
    assert "Enlarged" not in drawn(run, MEASURE + " --meter-db 3")


def test_a_scan_is_drawn_with_its_fit(run):
    save("scan.csv", "".join(f"{x},{2 + math.cos(x / 3)}\n" for x in range(40)))
    svg = drawn(run, "measure --scan scan.csv --law 2 --unit cm")
    assert all(words in svg for words in ("Scan of the load", "Fit", "Position, cm"))


@pytest.mark.parametrize("command", ["sweep", "measure --vswr 2"])
def test_a_name_is_not_typeset(run, command):
    save("odd.toml", BANDED.replace('"Banded"', r"'_$\nonsense$'"))
    assert r"_$\nonsense$" in drawn(run, f"{command} -i odd.toml")


def test_a_sweep_is_drawn_through_more_points_than_its_table_has(run, monkeypatch):
    axes = []
    monkeypatch.setattr(
        "slotcalc.output.plots.sweep.draw_sweep", lambda figure, sweep: axes.append(sweep)
    )
    assert len(run("sweep -i swm16-1 --points 3 --plot plot.svg").rows) == 3
    assert len(axes[0].values) == 401


def test_a_plot_that_cannot_be_made_is_refused_first(run, monkeypatch):
    assert ".png, .svg, .pdf" in run(f"{MEASURE} --plot plot.bmp").refusal
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert "pip install matplotlib" in run(f"{MEASURE} --plot plot.png").refusal


@pytest.fixture
def figure_of(run, monkeypatch):
    """The matplotlib figure that a command saves."""

    def draw(words):
        saved = []
        monkeypatch.setattr(Figure, "savefig", lambda figure, *_, **__: saved.append(figure))
        assert run(f"{words} --plot plot.png").code == 0
        return saved[0]

    return draw


def test_the_smith_chart_has_pozars_inductive_load_in_its_upper_half(figure_of):
    words = "measure -i swm16-1 --vswr 1.5 --scale toward-load --wavelength 40"
    chart = figure_of(f"{words} --short-minima 2 --load-minima 7.2").axes[0]
    (reading,) = (line for line in chart.lines if line.get_label() == "Reading")
    expected = (47.296 + 19.668j - 50) / (47.296 + 19.668j + 50)
    assert complex(*reading.get_xydata()[0]) == pytest.approx(expected, abs=1e-4)
    assert max(abs(chart.patches[0].get_xy() @ [1, 1j] - expected)) < 0.01


def test_a_sweep_is_drawn_from_parks_case_a_to_case_b(figure_of):
    (curve,) = figure_of("sweep -i swm16-2 --rho-g 0").axes[0].lines
    assert curve.get_xydata()[[0, -1]].ravel() == pytest.approx([0, 0.00235, 1, 0.0145])


def test_a_scans_points_and_curve_are_drawn_where_they_lie(figure_of):
    save("scan.csv", "".join(f"{x},{2 + math.cos(x / 3)}\n" for x in range(40)))
    for line in figure_of("measure --scan scan.csv --law 2").axes[1].lines[:2]:
        x, level = line.get_data()
        assert list(level) == pytest.approx([2 + math.cos(each / 3) for each in x], abs=1e-4)


def test_a_batch_is_drawn_against_frequency_and_on_the_chart(figure_of):
    save("rows.csv", "f (GHz),vswr,zmin\n10,3,5\n9,1.5,0\n")
    sizes, chart = figure_of("batch rows.csv --scale from-load --wavelength 40").axes
    assert sizes.lines[0].get_xydata().ravel() == pytest.approx([9, 0.2, 10, 0.5])
    marks = [complex(*line.get_xydata()[0]) for line in chart.lines if line.get_marker() == "+"]
    assert marks == pytest.approx([-0.5j, -0.2])


def test_a_name_that_no_font_can_draw_gets_a_note(run, monkeypatch):
    save("odd.toml", BANDED.replace("Banded", "측정선"))
    monkeypatch.setattr("matplotlib.font_manager.findSystemFonts", list)
    assert "No installed font has" in run("sweep -i odd.toml --plot plot.png").err


def labelled(axes, start):
    (line,) = (each for each in axes.lines if each.get_label().startswith(start))
    return line.get_xydata() @ [1, 1j]


def test_the_chart_of_a_load_has_its_circle_and_the_scale_of_wavelengths(figure_of):
    chart = figure_of(MEASURE).axes[0]
    assert abs(labelled(chart, "Circle of VSWR 1.5")) == pytest.approx(0.2)
    angles = {t.get_text(): math.degrees(math.atan2(*t.get_position()[::-1])) for t in chart.texts}
    assert (angles["0.10"], angles["0.25"], angles["0.45"]) == pytest.approx((108, 0, -144))


def test_pozars_stub_is_drawn_clockwise_to_unit_conductance_and_then_to_the_centre(figure_of):
    chart, _ = figure_of("match 60-80johm").axes
    line, stub = (labelled(chart, each) for each in ("Line of 0.1104", "Shorted stub"))
    assert (line[1] / line[0]).imag < 0
    assert ((1 - stub) / (1 + stub))[[0, -1]] == pytest.approx([1 + 1.472j, 1], abs=1e-3)
    places = {text.get_text(): text.get_position() for text in chart.texts}
    # On the grid of admittance, a capacitive susceptance lies in the lower half.
    assert places["+j1"][1] < 0
    assert {"0.315", "0.425"} <= places.keys()


def test_no_reading_of_the_scale_covers_another(figure_of):
    figure = figure_of("match 0.385@-104.6 --wavelength 43.9 --at '6.585mm 23.08mm'")
    figure.draw_without_rendering()
    for chart in figure.axes:
        boxes = [text.get_window_extent() for text in chart.texts if text.get_bbox_patch()]
        assert [box.count_overlaps(boxes) for box in boxes] == [1] * 4


def test_each_samples_roots_are_drawn_with_the_one_they_agree_on(figure_of):
    samples = "--sample 0.99947@35.177 10 --sample 0.99916@22.876 15"
    (axes,) = figure_of(f"permittivity --guide WR90 --frequency 10GHz --plane short {samples}").axes
    marks = [
        tuple(line.get_xydata()[0].round(2)) for line in axes.lines if line.get_marker() == "|"
    ]
    assert marks == [(2.05, 0), (7.25, 0), (16.52, 0), (2.05, 1), (6, 1), (11.98, 1), (19.96, 1)]
    assert axes.lines[-1].get_xdata() == pytest.approx([2.05, 2.05], abs=1e-3)
