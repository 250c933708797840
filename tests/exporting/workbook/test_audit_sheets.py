"""The live formulas, recalculated by LibreOffice and compared with the engine."""

import shutil
import subprocess
from dataclasses import replace

import pytest
from openpyxl import load_workbook

from workbench.analyses.core.analysis import jobs_of
from workbench.analyses.core.section import Section, SectionOrigin, Value
from workbench.analyses.criteria import ARRAY_LIFE
from workbench.analyses.units import UNIT_LIFE
from workbench.common.i18n import language
from workbench.common.measures import HOURS
from workbench.common.places import with_value
from workbench.exporting.workbook.book import write_workbook
from workbench.exporting.workbook.sheets import gathered, name_of
from workbench.importing.parts.parts_list import read_parts
from workbench.parts.conditions import Conditions
from workbench.parts.part import Model, Part
from workbench.study.building.array_laws import array_law
from workbench.study.schema.arrays import Array, ArrayLevel
from workbench.study.schema.criteria import Criteria
from workbench.study.schema.study import Study
from workbench.study.schema.units import TypedLaw, Unit

PARTS = (
    Part("=1+1", 12, 1.38e-7),
    Part(),
    Part("Amplifier", 2, module="inner"),
    Part("Supply", 1, module="typed"),
    Part("Not fitted", 0),
    Part("Predicted", 2, kind="mmic_power", power=5.0, thermal_resistance=15.0),
    Part("Moved", 1, 1e-8, rise=20.0, reference_temperature=25.0, activation_energy=0.7),
)
CONDITIONS = Conditions("GF", "GF", duty=0.5, dormant_share=0.1, ambient=60.0)
LEVEL = ArrayLevel("Channel", 64, 6, "outer", "typed")
RANGE = Criteria(by_levels=False, by_two_way_range=True)
STUDY = Study(
    units=(
        Unit("outer", "O'Outer", PARTS, conditions=CONDITIONS),
        Unit("inner", "Inner", (Part("Diode", 3, base_rate=2e-7, factors=(("K", 1.5),)),), None),
        Unit("typed", "Typed", law=TypedLaw(mean=4e5)),
        Unit("gap", "Gap", (Part("Relay", 2), Part("Coil", 1, 1e-7))),
        Unit("worn", "Worn", law=TypedLaw("weibull", mean=1e5)),
    ),
    arrays=(
        Array("a", "A", (LEVEL,)),
        Array("b", "B", (replace(LEVEL, count=640),), RANGE),
        Array("c", "C", (LEVEL,), replace(RANGE, two_way_form="additive")),
        Array("d", "D", (LEVEL, LEVEL)),
        Array("e", "E", (replace(LEVEL, supply="worn"),)),
    ),
)
STUDY = with_value(STUDY, ("units", "inner", "life_factor"), 2.0)


def export(study, path):
    sections = [job.run() for job in jobs_of((UNIT_LIFE, ARRAY_LIFE), study)]
    write_workbook("", [replace(each, charts=()) for each in sections], path, study)
    return path


def rows(sheet):
    return {row[0]: row[1:] for row in sheet.values if row[0]}


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    return export(STUDY, tmp_path_factory.mktemp("audit") / "plain.xlsx")


@pytest.fixture(scope="module")
def recalculated(exported):
    if not (office := shutil.which("soffice")):
        pytest.skip("LibreOffice is not installed")
    folder, book = exported.parent, load_workbook(exported)
    book.save(folder / "plain-without-values.xlsx")  # so that LibreOffice must calculate
    (diode,) = (row for row in book["2 Inner · audit"] if row[0].value == "1. Diode")
    diode[1].value = 30
    book.save(folder / "changed.xlsx")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [office, "--headless", profile, "--convert-to", "xlsx", "--outdir", folder / "out"]
    files = [folder / "plain-without-values.xlsx", folder / "changed.xlsx"]
    subprocess.run([*command, *files], check=True, capture_output=True, timeout=120)
    return [load_workbook(folder / "out" / file.name, data_only=True) for file in files]


@pytest.mark.parametrize(
    ("name", "count"), [("1 O'Outer", 13), ("2 Inner", 8), ("6 A", 9), ("7 B", 9), ("8 C", 8)]
)
def test_every_formula_agrees_with_the_engine(recalculated, name, count):
    sheet = recalculated[0][f"{name} · audit"]
    compared = [
        [each.value for each in row[at - 2 : at + 1]]
        for row in sheet
        for at, cell in enumerate(row)
        if cell.number_format.startswith("0.0E")
    ]
    assert len(compared) == count
    for live, figure, difference in compared:
        assert live == pytest.approx(figure, rel=1e-9)
        assert abs(difference) < 1e-9


def test_each_formula_is_stored_with_the_value_that_libreoffice_gives(exported, recalculated):
    stored = load_workbook(exported, data_only=True)
    pairs = [
        [book[sheet.title][cell.coordinate].value or 0 for book in (stored, recalculated[0])]
        for sheet in load_workbook(exported)
        for row in sheet
        for cell in row
        if cell.data_type == "f"
    ]
    assert len(pairs) > 100
    assert ["#N/A", "#N/A"] in pairs
    for ours, theirs in pairs:
        assert ours == (theirs if isinstance(theirs, str) else pytest.approx(theirs, 1e-9, 1e-9))


def test_an_arrays_formulas_are_in_its_operating_hours(tmp_path):
    duty = Conditions(duty=0.25, dormant_share=0.0)
    unit = Unit("u", "U", (Part("Diode", 1, 1e-5),), conditions=duty)
    study = Study(units=(unit,), arrays=(Array("a", "A", (ArrayLevel("Channel", 10, 2, "u"),)),))
    book = load_workbook(export(study, tmp_path / "duty.xlsx"), data_only=True)
    live, figure, *_rest = rows(book["2 A · audit"])["MTTF, h"]
    assert [live, figure] == pytest.approx([1e5 * (1 / 10 + 1 / 9 + 1 / 8)] * 2)


def test_a_stored_value_is_the_formulas_own_and_not_the_programs(tmp_path):
    study = Study(units=(Unit("u", "U", (Part("Diode", 4, 5e-7),)),))
    section = Section(
        "unit:u",
        "U",
        values=[Value("mean_life", "", 4e5, HOURS)],
        origin=SectionOrigin("unit", ("units", "u"), "U"),
    )
    write_workbook("", [section], tmp_path / "a.xlsx", study)
    found = rows(load_workbook(tmp_path / "a.xlsx", data_only=True)["1 U · audit"])
    assert found["MTTF, h"][:3] == pytest.approx((5e5, 4e5, 0.25))


def test_a_quantity_in_an_inner_module_reaches_the_array(recalculated):
    study = with_value(STUDY, ("units", "inner", "parts", 0, "quantity"), 30)
    law, found = array_law(study, study.arrays[0], Model.E), rows(recalculated[1]["6 A · audit"])
    assert found["90 % life, h"][0] == pytest.approx(law.gamma_life(0.9), rel=1e-9)
    assert found["MTTF, h"][0] == pytest.approx(law.mean_life(), rel=1e-9)
    assert found["PFO over t₀"][0] == pytest.approx(law.survival(1000), rel=1e-9)
    assert found["90 % life, h"][2] < -0.1


def test_a_missing_rate_is_not_zero(recalculated):
    found = rows(recalculated[0]["4 Gap · audit"])
    assert found["Total failure rate, 10⁻⁶/h"][0] == found["MTTF, h"][0] == "#N/A"


def test_an_array_without_formulas_says_why(exported):
    book = load_workbook(exported)
    assert "they need one level" in str(list(book["9 D"].values))
    assert "the law of “Worn” is not exponential" in str(list(book["10 E"].values))


def test_the_contents_link_to_every_sheet_and_names_stay_text(exported):
    summary, *others = load_workbook(exported)
    links = {cell.hyperlink.location for cell in summary["A"] if cell.hyperlink}
    assert links == {"'{}'!A1".format(sheet.title.replace("'", "''")) for sheet in others}
    named = [cell for sheet in others for row in sheet for cell in row if "=1+1" in str(cell.value)]
    assert {cell.data_type for cell in named} == {"s"}


@pytest.mark.parametrize("code", ["en", "uk"])
def test_the_parts_import_back_beside_audit_sheets(tmp_path, code):
    unit = Unit("outer", "ППМ", (Part("Діод", 5, 1e-7), Part("Реле", 2, 3e-7)))
    study = Study(units=(unit,), arrays=(Array("a", "A", (replace(LEVEL, supply=None),)),))
    with language(code):
        export(study, tmp_path / "a.xlsx")
    found = read_parts(tmp_path / "a.xlsx")
    assert (found.name, found.parts) == (unit.name, unit.parts)


def test_nomograms_are_gathered_by_array_and_a_long_name_keeps_its_topic():
    name = "A very long name of an array"
    keys = ["nomogram-gain:a", "nomogram-rates:a", "nomogram-gain:b"]
    origins = [SectionOrigin(key[:-2], ("arrays", key[-1]), name, "Topic") for key in keys]
    sections = [Section(charts=[key], origin=each) for key, each in zip(keys, origins, strict=True)]
    first, _second = gathered(sections)
    assert first.charts == keys[:2]
    assert name_of(12, first) == "12 A very long… · nomograms"
