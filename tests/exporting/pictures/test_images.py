from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from io import BytesIO
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from workbench.analyses.core.chart import Axis, Box, Chart, Curve, Diagram, Guide, HeatMap
from workbench.common.i18n import language
from workbench.common.measures import PER_MILLION_HOURS, THOUSAND_HOURS
from workbench.exporting.pictures.chart import chart_figure
from workbench.exporting.pictures.diagram import diagram_figure
from workbench.exporting.pictures.images import chart_image, diagram_image

TIMES = np.array([0.0, 1000.0, 2000.0])
RATES = np.array([1e-6, 2e-6, 3e-6])
CHART = Chart(
    "hazard",
    "Інтенсивність відмов λ",
    "",
    Axis("Time", THOUSAND_HOURS),
    Axis("Hazard", PER_MILLION_HOURS),
    [Curve(f"_Curve {look}", TIMES, RATES * (look + 1), look) for look in range(7)],
    [Guide("t₀", "x", 1500.0), Guide("Strip", "y", 2e-6, until=np.inf)],
)
DIAGRAM = Diagram("", 14, 4, [Box(2, 0, 9, 2, ["Ш" * 14], kind="critical")], [[(0, 1), (14, 1)]])


def laid_out(chart):
    figure = chart_figure(chart, True, False)
    figure.draw_without_rendering()
    return figure


def is_grey(png):
    return not np.ptp(np.asarray(Image.open(BytesIO(png)).convert("RGB")), axis=2).any()


def test_a_chart_is_16_cm_wide_at_300_dpi():
    image = Image.open(BytesIO(chart_image(CHART, "png")))
    assert image.info["dpi"] == pytest.approx((300, 300), abs=0.01)
    assert image.width == pytest.approx(16 / 2.54 * 300, abs=1)


def test_monochrome_has_no_colour():
    heat = replace(CHART, heat_map=HeatMap(TIMES, RATES, np.eye(3), Axis("z")))
    for monochrome in (False, True):
        assert is_grey(chart_image(heat, "png", monochrome=monochrome)) == monochrome
        assert is_grey(diagram_image(DIAGRAM, "png", monochrome)) == monochrome


def test_numbers_are_in_the_shown_measure_and_the_language():
    with language("uk"):
        axes = laid_out(CHART).axes[0]
        assert "1,5" in [label.get_text() for label in axes.get_xticklabels()]
    assert axes.lines[0].get_xydata() == pytest.approx(np.array([[0, 1], [1, 2], [2, 3]]))


def test_the_legend_names_every_curve_below_the_axes():
    figure = laid_out(CHART)
    (legend,) = figure.legends
    assert [text.get_text() for text in legend.texts][-2:] == ["_Curve 6", "Strip"]
    box = legend.get_window_extent()
    assert 0 <= box.x0 < box.x1 <= figure.bbox.x1
    assert 0 <= box.y0 < box.y1 <= figure.axes[0].get_tightbbox().y0


def test_markup_stays_text():
    title = r"$\nothing{$ <b>_a"
    svg = chart_image(replace(CHART, title=title + "\x00中"), "svg")
    assert ElementTree.fromstring(svg).tag.endswith("svg")
    # Letters are drawn as outlines, named by their font and glyph; mathematics would be oblique.
    assert b"Oblique" not in svg and rb"$\nothing{$" in svg
    assert b"nothing" not in chart_image(replace(CHART, title=title), "svg", with_title=False)


def test_threads_draw_what_one_thread_draws():
    with ThreadPoolExecutor(3) as pool:
        drawn = set(pool.map(chart_image, [CHART] * 3, ["svg"] * 3))
    assert drawn == {chart_image(CHART, "svg")}


def test_wide_letters_stay_inside_their_box_and_y_runs_down():
    axes = diagram_figure(DIAGRAM, False).axes[0]
    axes.figure.draw_without_rendering()
    box, text = axes.patches[0].get_window_extent(), axes.texts[0].get_window_extent()
    assert box.xmin < text.x0 < text.x1 < box.xmax
    assert box.ymin >= axes.bbox.height / 2 - 1


NUMBERS = st.lists(
    st.sampled_from([0, -1, 1e-300, 0.5, 1, 1e9, np.inf, -np.inf, np.nan]), min_size=3, max_size=3
).map(lambda numbers: np.array(numbers, dtype=float))


@settings(max_examples=25, deadline=None, derandomize=True)
@given(NUMBERS, NUMBERS, st.sampled_from(["line", "bars", "points", "dots"]), st.booleans())
def test_any_numbers_give_a_picture_without_a_warning(x, y, kind, logarithmic):
    axis = Axis("a", logarithmic=logarithmic)
    guides = [Guide("g", "y", y[0]), Guide("strip", "x", x[0], until=x[1])]
    heat = HeatMap(TIMES + 1e3, np.ones(1), y[None], axis) if kind == "dots" else None
    curves = [Curve("c", x, y, 0, kind, y / 2, y * 2)]
    chart = Chart("", "", "", Axis("x") if heat else axis, axis, curves, guides, heat)
    assert ElementTree.fromstring(chart_image(chart, "svg")).tag.endswith("svg")


def test_a_heat_map_cell_lies_at_its_row_and_column():
    z = np.array([[0.0, 0.0, 1.0], [0.0, np.nan, 0.0]])
    heat = HeatMap(np.arange(3.0), np.arange(2.0), z, Axis("z"))
    figure = chart_figure(Chart("", "", "", Axis("x"), Axis("y"), [], heat_map=heat), False, True)
    content = BytesIO()
    figure.savefig(content, format="png")
    image = Image.open(content).convert("L")

    def shade(column, row):
        x, y = figure.axes[0].transData.transform((column, row))
        return image.getpixel((round(x), image.height - round(y)))

    assert shade(2, 0) < 60 < shade(0, 0) == shade(2, 1) < shade(1, 1) == 255
