"""What Excel demands of a workbook's XML, and other programs let pass."""

import re
from xml.etree.ElementTree import fromstring
from zipfile import ZipFile

import numpy as np
import pytest
from openpyxl import Workbook, load_workbook

from workbench.analyses.core.chart import Axis, Chart, Curve
from workbench.analyses.core.section import Section, finding
from workbench.analyses.units.parts_tables import inputs_table
from workbench.exporting.workbook.book import write_workbook
from workbench.importing.library.library_file import add_to_library, create_library, read_library
from workbench.importing.parts.parts_list import read_parts
from workbench.parts.part import Part
from workbench.study.schema.study import Study

X = np.arange(3.0)
NAMES = ["R_x0805_1k", "C_x0041_", "_x005F_", "_x000a_x0402_", "R&G!A1", "{=1}", "<r>a</r>"]


def exported(tmp_path, *sections, title=""):
    write_workbook(title, sections, tmp_path / "a.xlsx")
    return tmp_path / "a.xlsx"


def part_of(path, name):
    with ZipFile(path) as archive:
        return fromstring(archive.read(f"xl/{name}.xml"))


def as_excel_reads(text):
    text = re.sub("_x([0-9A-Fa-f]{4})_", lambda code: chr(int(code[1], 16)), text)
    return text.replace("\N{WORD JOINER}", "")


def texts(element, tag):
    return [as_excel_reads(each.text) for each in element.iterfind(f".//{{*}}{tag}")]


def charted(*curves, title="Chart"):
    return Section(charts=[Chart("c", title, title, Axis("x"), Axis("y"), curves)])


@pytest.mark.parametrize("kind", ["points", "bars"])
def test_error_bars_are_in_the_order_of_the_schema(tmp_path, kind):
    path = exported(tmp_path, charted(Curve("A", X, X + 5, 0, kind, X + 4, X + 7)))
    bars = part_of(path, "charts/chart1").find(".//{*}errBars")
    tags = [each.tag.rpartition("}")[2] for each in bars]
    order = ["errDir", "errBarType", "errValType", "noEndCap", "plus", "minus", "val", "spPr"]
    assert tags == sorted(tags, key=order.index)
    lengths = [list(map(float, texts(bars.find(f"{{*}}{side}"), "v"))) for side in order[4:6]]
    assert lengths == [[2, 2, 2], [1, 1, 1]]


def test_a_chart_stores_its_points_and_a_gap_is_not_zero(tmp_path):
    path = exported(tmp_path, charted(Curve("A", X, np.array([4, np.nan, 6]))))
    points = part_of(path, "charts/chart1").iterfind(".//{*}yVal//{*}pt")
    assert {point.get("idx"): float(point[0].text) for point in points} == {"0": 4, "2": 6}


def test_more_curves_than_excel_can_draw_become_a_picture(tmp_path):
    curves = [Curve("", X, X + at, low=X, high=X + 99) for at in range(86)]
    sheet = load_workbook(exported(tmp_path, charted(*curves))).worksheets[1]
    assert (len(sheet._charts), len(sheet._images)) == (0, 1)


def test_no_single_cell_is_merged(tmp_path):
    narrow, wide = Section(statements=[finding("Alone.")]), charted(Curve("A", X, X))
    wide = Section(statements=[finding("Across.")], charts=wide.charts)
    book = load_workbook(exported(tmp_path, narrow, wide))
    assert [sheet["A2"].value for sheet in book.worksheets[1:]] == ["Alone.", "Across."]
    merged = [block for sheet in book for block in sheet.merged_cells.ranges]
    assert merged
    assert all(block.max_col > block.min_col for block in merged)


@pytest.mark.parametrize("name", NAMES)
def test_a_name_is_the_same_in_excel_and_when_it_is_imported_back(tmp_path, name):
    parts = (Part(name, 2, 1e-7),)
    chart = charted(Curve(name, X, X), title=name)
    section = Section("unit:u", name, tables=[inputs_table(Study(), parts)], charts=chart.charts)
    path = exported(tmp_path, section, title=name)
    assert name in texts(part_of(path, "sharedStrings"), "t")
    drawn = part_of(path, "charts/chart1")
    assert texts(drawn.find(".//{*}ser/{*}tx"), "v") == texts(drawn, "t")[:1] == [name]
    (footer,) = texts(part_of(path, "worksheets/sheet1"), "oddFooter")
    assert name in footer.replace("&&", "&")
    sheets = [each.get("name") for each in part_of(path, "workbook").iterfind(".//{*}sheet")]
    assert sheets == list(map(as_excel_reads, sheets))
    assert read_parts(path).parts == parts


def test_a_name_is_the_same_in_excel_after_it_is_added_to_the_library(tmp_path):
    create_library(path := tmp_path / "a.xlsx")
    add_to_library(path, [Part(name, rate=1e-7) for name in NAMES])
    assert set(NAMES) <= set(texts(part_of(path, "worksheets/sheet1"), "t"))
    assert [part.name for part in read_library(path).entries] == NAMES


def test_a_name_that_its_writer_left_unescaped_is_read_as_it_stands(tmp_path):
    book = Workbook()
    book.active.append(["Part", "Quantity", "Failure rate, FIT"])
    book.active.append(["R_x0805_1k", 1, 5])
    book.save(tmp_path / "a.xlsx")
    assert read_parts(tmp_path / "a.xlsx").parts[0].name == "R_x0805_1k"
