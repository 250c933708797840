import json
import math
import zipfile
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import load_workbook

from workbench.analyses.core.chart import Axis, Chart, Curve, Guide
from workbench.analyses.core.section import Column, Formula, Method, Section, Table, Value
from workbench.common.measures import HOURS, PER_MILLION_HOURS, THOUSAND_HOURS
from workbench.common.notices import Notice, Severity
from workbench.exporting import json_output, plain_text
from workbench.exporting.presentation import side_by_side
from workbench.exporting.workbook.book import write_workbook
from workbench.exporting.workbook.cells import column_format, number_format, sheet_name
from workbench.parts.part import Model

TIMES = np.array([0.0, 1000.0, 2000.0])
SECTION = Section(
    "unit-1",
    "Модуль [A/B]",
    values=[
        Value("life", "Life", 32919.4, HOURS, Formula(r"\frac{1}{λ}", "1/2"), model=Model.E),
        Value("life", "Life", math.inf, HOURS, model=Model.EXW),
        Value("life", "Life", math.nan, HOURS, model=Model.EXDN),
        Value("rate", "Rate", 1.38e-7, PER_MILLION_HOURS, method=Method.APPROXIMATION),
    ],
    tables=[
        Table(
            "parts",
            "Parts",
            [Column("name", "Part"), Column("rate", "Rate", PER_MILLION_HOURS)],
            [["=1+1", 1.38e-7], ["#N/A", None], ["a\x07\nb", np.int64(1)]],
        )
    ],
    charts=[
        Chart(
            "hazard",
            "Hazard",
            "Hazard",
            Axis("Time", THOUSAND_HOURS),
            Axis("Hazard", PER_MILLION_HOURS, logarithmic=True),
            [
                Curve("E", TIMES, np.array([0.0, 1e-6, 2e-6])),
                Curve("W", TIMES, np.array([np.inf, 3e-6, np.nan]), 1),
            ],
            [Guide("t₀", "x", 1500.0)],
        ),
        Chart(
            "pareto",
            "Pareto",
            "Pareto",
            Axis("Part", categories=["=A1", "B"]),
            Axis("Share"),
            [
                Curve("Share", np.arange(2.0), np.array([0.7, 0.3]), kind="bars"),
                Curve("Sum", np.arange(2.0), np.array([0.7, 1.0])),
            ],
        ),
    ],
    notices=[Notice(Severity.WARNING, "Check row 3.", ("units", "unit-1", "parts", 2))],
)


def rows_of(sheet):
    return [[cell for cell in row if cell is not None] for row in sheet.values]


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    path = tmp_path_factory.mktemp("workbook") / "Звіт.xlsx"
    write_workbook("=R&D\x00", [SECTION, replace(SECTION, values=(), charts=())], path)
    return path


@pytest.fixture(scope="module")
def book(path):
    return load_workbook(path)


def test_no_value_is_hidden_behind_another_with_its_key():
    values = [Value("a", "A", 1), Value("a", "A", 2), Value("a", "B", 3, model=Model.E)]
    rows = side_by_side(values).rows
    assert [[value.number for value in row.values()] for row in rows] == [[1], [2], [3]]


def test_a_row_of_mixed_methods_says_which_model_has_which():
    values = [Value("a", "A", 1, model=Model.E)]
    values.append(Value("a", "A", 2, method=Method.SIMULATED, model=Model.EXW))
    assert "E: exact; E×W: simulated" in plain_text.render([replace(SECTION, values=values)])


def test_text_shows_models_side_by_side_with_units_methods_and_notices():
    lines = [" ".join(line.split()) for line in plain_text.render([SECTION]).splitlines()]
    assert "Result Value E E×W E×DN Method" in lines
    assert "Life, h 32 919 ∞ — exact" in lines
    assert "Rate, 10⁻⁶/h 0.138 published approximation" in lines
    assert "3 a b 1 000 000" in lines
    assert "Warning: Check row 3." in lines


def test_json_is_strict_and_in_stored_units():
    (section,) = json.loads(json_output.render([SECTION]), parse_constant=pytest.fail)["sections"]
    assert [value["value"] for value in section["values"]] == [32919.4, "Infinity", None, 1.38e-7]
    assert section["values"][0] == {
        "key": "life",
        "label": "Life",
        "model": "E",
        "value": 32919.4,
        "unit": "h",
        "text": None,
        "error": None,
        "interval": None,
        "requirement": None,
        "method": "exact",
        "formula": {"symbols": "1/λ", "with_numbers": "1/2"},
    }
    assert section["tables"][0]["columns"][1] == {"key": "rate", "label": "Rate", "unit": "1/h"}
    assert section["charts"][0]["x"]["unit"] == "h"
    assert section["charts"][0]["curves"][1]["y"] == ["Infinity", 3e-6, None]
    assert section["notices"][0]["place"] == ["units", "unit-1", "parts", 2]


def test_the_summary_holds_numbers_in_the_shown_unit_and_all_notices(book):
    rows = rows_of(book.worksheets[0])
    assert ["Life", "h", 32919.4, "∞", "—", "exact"] in rows
    assert ["Rate", "10⁻⁶/h", 0.138, "published approximation"] in rows
    assert rows.count(["Warning: Check row 3."]) == 2


def test_a_value_comes_with_its_method_and_formula(book):
    assert ["Life", "E", 32919.4, "h", "exact", "1/λ\n1/2"] in rows_of(book["1 Модуль A B"])


def test_a_parts_list_stands_alone_under_its_title(book):
    assert rows_of(book["1 Модуль A B · parts"])[2:] == [
        ["Parts"],
        ["No.", "Part", "Rate, 10⁻⁶/h"],
        [1, "=1+1", 0.138],
        [2, "#N/A"],
        [3, "a␇\nb", 1e6],
    ]


def test_no_text_becomes_a_formula_or_an_error(book):
    kinds = {cell.data_type for sheet in book for row in sheet.iter_rows() for cell in row}
    assert kinds == {"s", "n"}


def test_charts_are_native_and_point_at_their_data(book, path):
    sheet = book["1 Модуль A B"]

    def cells(source):
        return [cell.value for (cell,) in sheet[source.numRef.f.partition("!")[2]]]

    hazard, pareto = sheet._charts
    assert [(cells(series.xVal), cells(series.yVal)) for series in hazard.series] == [
        ([0, 1, 2], [None, 1, 2]),
        ([0, 1, 2], [None, 3, None]),
        ([1.5, 1.5], [1, 3]),
    ]
    assert cells(pareto.series[0].val) == [0.7, 0.3]
    with zipfile.ZipFile(path) as archive:
        assert b"logBase" in archive.read("xl/charts/chart1.xml")
        assert b"lineChart" in archive.read("xl/charts/chart2.xml")


def test_an_empty_study_gives_a_workbook_that_opens(tmp_path):
    write_workbook("", [], tmp_path / "a.xlsx")
    assert load_workbook(tmp_path / "a.xlsx").sheetnames == ["Summary"]


@given(st.text() | st.sampled_from(["History", "'a'", "😀" * 40, "x" * 30 + "'y"]))
def test_sheet_names_are_valid_and_unique(wanted):
    names = []
    for _ in range(12):
        names.append(sheet_name(wanted, names))
    assert len({name.lower() for name in names} - {"history"}) == 12
    for name in names:
        assert 0 < len(name.encode("utf-16-le")) <= 62
        assert not set(name) & set("\\/*?:[]\x00\n")
        assert name == name.strip("'")


def test_formats_hide_neither_a_small_number_nor_a_shortfall_from_one():
    assert number_format(32919.4) == "#,##0"
    assert number_format(0.9999987) == "0.0000000"
    assert number_format(1.5e-9) == "0.000E+00"
    assert column_format([12, 0.138, None, "text"]) == "0.000"
    assert column_format([12, 1.5e-9]) is None
