import json
import math
from dataclasses import replace

import numpy as np
import pytest
from openpyxl import load_workbook
from xlsxwriter.worksheet import Worksheet

from workbench.analyses.core.chart import Axis, Box, Chart, Curve, Diagram, Guide, HeatMap
from workbench.analyses.core.section import (
    Column,
    Method,
    Offer,
    Requirement,
    Section,
    Table,
    Value,
    finding,
)
from workbench.analyses.units.parts_tables import inputs_table
from workbench.common.cancellation import CancelledError, reporting_to
from workbench.common.i18n import language
from workbench.common.measures import HOURS, PER_MILLION_HOURS, THOUSAND_HOURS
from workbench.exporting import json_output, plain_text
from workbench.exporting.presentation import value_text, verdict_text
from workbench.exporting.workbook.book import write_workbook
from workbench.importing.parts.parts_list import read_parts
from workbench.parts.part import Part
from workbench.study.schema.study import Study

X = np.arange(3.0)
LIFE = Value("life", "Life", 33000, HOURS, requirement=Requirement(30000))
RATE = Value("rate", "Rate", 3e-6, PER_MILLION_HOURS, requirement=Requirement(2e-6, True))
SIMULATED = Value("mean", "Mean", 1234.0, HOURS, method=Method.SIMULATED, error=12.3)
LONG = Table("long", "Long", [Column("n", "N")], [[n] for n in range(1000, 1300)], marked={150})
BAND = Chart(
    "band",
    "Band",
    "Band",
    Axis("x"),
    Axis("y", limits=(0, 10)),
    [
        Curve("Line", X, X + 2, low=X + 1, high=X + 4),
        Curve("Points", X, X + 5, 1, "points", X + 4, X + 7),
        Curve("", X, X, 2, "dots"),
    ],
    [Guide("Strip", "x", 1, until=math.inf)],
)
CELLS = np.array([[1e3, 2e3, np.nan], [4e3, 5e3, np.inf]])
HEAT = HeatMap(X, X[:2] + 7, CELLS, Axis("Life", THOUSAND_HOURS))
SECTION = Section(
    "array",
    "Array",
    [LIFE, RATE, SIMULATED, Value("rule", "Governs", None, text="=range")],
    [LONG],
    [BAND, Chart("map", "Map", "Map", Axis("m"), Axis("n"), [], heat_map=HEAT)],
    statements=[finding("=The supply drives the failure.")],
    diagram=Diagram("Blocks", 12, 3, [Box(1, 0, 10, 3, ["Supply"])], [[(0, 1.5), (12, 1.5)]]),
    offers=[Offer("Apply it", ())],
)


def spaced(text):
    return " ".join(text.split())


def rows_of(sheet):
    return [[cell for cell in row if cell is not None] for row in sheet.values]


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    path = tmp_path_factory.mktemp("rich") / "a.xlsx"
    write_workbook("", [SECTION], path)
    return load_workbook(path)


@pytest.mark.parametrize(
    ("value", "text", "verdict"),
    [
        (LIFE, "33 000 h", "met, margin 10 %"),
        (RATE, "3·10⁻⁶/h", "not met, margin −50 %"),
        (replace(RATE, error=1e-7, requirement=None), "(3.00 ± 0.10)·10⁻⁶/h", ""),
        (SIMULATED, "(1234 ± 12) h", ""),
        (replace(LIFE, number=math.inf), "∞ h", "met"),
        (replace(LIFE, number=math.nan), "—", "not checked"),
        (replace(LIFE, requirement=Requirement(0)), "33 000 h", "met"),
        (
            Value("p", "P", 0.95, requirement=Requirement(0.9, False, True)),
            "0.95",
            "met, margin 50 %",
        ),
    ],
)
def test_wording(value, text, verdict):
    assert (spaced(value_text(value)), spaced(verdict_text(value))) == (text, verdict)


def test_text_gives_findings_errors_and_verdicts_but_no_offers():
    text = plain_text.render([SECTION])
    lines = [spaced(line) for line in text.splitlines()]
    assert "=The supply drives the failure." in lines
    assert "Life, h 33 000 ≥ 30 000 h met, margin 10 % exact" in lines
    assert "Mean, h 1234 ± 12 simulated" in lines
    assert "Governs =range exact" in lines
    assert "Apply it" not in text


def test_text_shortens_a_computed_table_around_its_marked_row_and_never_the_parts():
    lines = [spaced(line) for line in plain_text.render([Section(tables=[LONG])]).splitlines()]
    assert lines[-10:-1] == ["1019", "…", "* 1150", "…", "1295", "1296", "1297", "1298", "1299"]
    assert "26 of 300 rows" in lines[-1]
    parts = plain_text.render([Section(tables=[replace(LONG, key="parts")])])
    assert all(f"{n - 999} {n}" in spaced(parts) for n in range(1000, 1300))


def test_json_keeps_everything():
    (section,) = json.loads(json_output.render([SECTION]), parse_constant=pytest.fail)["sections"]
    _life, rate, mean, rule = section["values"]
    assert rate["requirement"] == pytest.approx(
        {"limit": 2e-6, "is_ceiling": True, "is_met": False, "margin": -0.5}
    )
    assert (mean["error"], rule["text"]) == (12.3, "=range")
    assert (len(section["tables"][0]["rows"]), section["tables"][0]["marked"]) == (300, [150])
    band, heat = section["charts"]
    assert (band["curves"][0]["high"], band["guides"][0]["until"]) == ([4, 5, 6], "Infinity")
    assert heat["heat_map"]["z"] == [[1e3, 2e3, None], [4e3, 5e3, "Infinity"]]
    assert section["diagram"]["boxes"][0]["lines"] == ["Supply"]


def test_requirements_and_errors_are_numbers_in_the_workbook(book):
    rows = rows_of(book["1 Array"])
    assert ["Life", 33000, 30000, "h", "met", 10, "exact"] in rows
    assert ["Rate", 3, 2, "10⁻⁶/h", "not met", pytest.approx(-50), "exact"] in rows
    assert ["Mean", 1234, 12.3, "h", "simulated"] in rows
    assert ["Governs", "=range", "exact"] in rows
    assert "not met" in str(rows_of(book["Summary"]))
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}


def test_a_long_table_is_whole_and_only_its_marked_row_is_bold(book):
    cells = [cell for (cell,) in book["1 Array · table"] if isinstance(cell.value, int)]
    assert len(cells) == 300
    assert [cell.value for cell in cells if cell.font.b] == [1150]


def test_bands_error_bars_and_strips_point_at_their_data(book):
    sheet = book["1 Array"]

    def cells(source):
        return [cell.value for (cell,) in sheet[source.numRef.f.partition("!")[2]]]

    (chart,) = sheet._charts
    _line, low, high, points, _dots, strip = chart.series
    assert (cells(low.yVal), cells(high.yVal)) == ([1, 2, 3], [4, 5, 6])
    assert (cells(points.errBars.minus), cells(points.errBars.plus)) == ([1] * 3, [2] * 3)
    assert (cells(strip.xVal), cells(strip.yVal)) == ([1, 1, 2, 2, 1], [0, 10, 10, 0, 0])
    assert [entry.idx for entry in chart.legend.legendEntry] == [1, 2, 4]
    assert (chart.y_axis.scaling.min, chart.y_axis.scaling.max) == (0, 10)


def test_a_heat_map_is_a_coloured_grid_and_the_diagram_a_picture(book):
    sheet = book["1 Array · Map"]
    assert rows_of(sheet)[-3:] == [[0, 1, 2], [8, 4, 5, "∞"], [7, 1, 2]]
    (scale,) = sheet.conditional_formatting
    assert str(scale.sqref) == "B6:D7"
    assert [stop.val for stop in scale.rules[0].colorScale.cfvo] == [1, 3, 5]
    assert len(book["1 Array · diagram"]._images) == len(book["1 Array"]._images) == 1


@pytest.mark.parametrize("code", ["en", "uk"])
def test_row_numbers_do_not_disturb_the_import(tmp_path, code):
    parts = (Part("Diode", 5, 1e-7), Part(), Part("7", 1, 2e-7), Part("Relay", 2))
    with language(code):
        write_workbook("", [Section(tables=[inputs_table(Study(), parts)])], tmp_path / "a.xlsx")
    found = read_parts(tmp_path / "a.xlsx")
    assert found.parts == tuple(part for part in parts if not part.is_blank)


def test_an_export_stops_between_charts_and_leaves_the_old_file(tmp_path, monkeypatch):
    placed = []
    monkeypatch.setattr(Worksheet, "insert_chart", lambda *arguments: placed.append(arguments))

    def watcher(_done):
        if placed:
            raise CancelledError

    (tmp_path / "a.xlsx").write_bytes(b"old")
    with reporting_to(watcher), pytest.raises(CancelledError):
        write_workbook("", [Section(charts=[BAND] * 3)], tmp_path / "a.xlsx")
    assert (len(placed), (tmp_path / "a.xlsx").read_bytes()) == (1, b"old")


def test_a_heat_maps_table_replaces_its_grid_and_is_not_printed(tmp_path):
    table = replace(LONG, columns=[Column("map", "N")])
    write_workbook("", [Section(tables=[table], charts=SECTION.charts)], tmp_path / "a.xlsx")
    _summary, sheet = load_workbook(tmp_path / "a.xlsx")
    cells = [cell for cell in sheet["A"] if isinstance(cell.value, int)]
    assert len(cells) == 300
    assert cells[0].row > int(sheet.print_area.rpartition("$")[2])


def test_findings_without_values_head_the_charts_whose_data_moves_down(tmp_path):
    write_workbook(
        "",
        [Section(statements=[finding("One."), finding("Two.")], charts=[BAND])],
        tmp_path / "a.xlsx",
    )
    _summary, sheet = load_workbook(tmp_path / "a.xlsx")
    assert rows_of(sheet)[1:3] == [["One."], ["Two."]]
    source = sheet._charts[0].series[0].yVal.numRef.f.partition("!")[2]
    assert [cell.value for (cell,) in sheet[source]] == [2, 3, 4]
