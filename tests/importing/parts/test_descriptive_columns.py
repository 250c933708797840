from dataclasses import replace

import pytest

from workbench.analyses.units.parts_summary import parts_section
from workbench.common.i18n import language
from workbench.exporting.workbook.book import write_workbook
from workbench.importing.parts.parts_list import read_parts, read_pasted_parts
from workbench.importing.tables.table import TableGuesses
from workbench.parts.part import Part
from workbench.parts.revision import revised

FULL = Part(
    "Driver",
    2,
    designators="U1, U2",
    kind="linear_300",
    certainty="likely",
    stresses="pins = 8",
    rise=12,
    power=0.25,
    thermal_resistance=40,
    reference_temperature=55,
    activation_energy=0.7,
    description="Gate driver",
    value="XY1",
    package="SO:SOIC-8",
    part_number="XY1DR",
)


def first(text, answers=None):
    return read_pasted_parts(text, answers or {}).parts[0]


def described(part):
    return part.name, part.description, part.value, part.package, part.part_number


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Reference;Value;Footprint;Description;MPN\nC1;1nF;Lib:C_0603;Capacitor;GRM188",
            ("1nF, GRM188, C_0603", "Capacitor", "1nF", "Lib:C_0603", "GRM188"),
        ),
        (
            "Designator;Name;Desc;Case/Package;Mfr #\nC1;1nF;Capacitor;0603;GRM188",
            ("1nF", "Capacitor", "", "0603", "GRM188"),
        ),
        ("Description;Qty\nCapacitor;2", ("Capacitor", "", "", "", "")),
        (
            "ref;value;Field1;Field2;Field3\nC1;1nF;Murata;GRM188R7;CAP CER 1NF\nC2;1nF;;;",
            ("1nF", "CAP CER 1NF", "", "", "GRM188R7"),
        ),
    ],
)
def test_descriptive_columns_are_kept_beside_the_name(text, expected):
    assert described(first(text)) == expected


def test_the_description_can_be_picked_or_left_out():
    text = "Designator;Name;Description;Notes\nC1;1nF;Capacitor;Tantalum"
    assert first(text, {"description-column": "D"}).description == "Tantalum"
    assert first(text, {"description-column": "none"}).description == ""
    guesses = TableGuesses({})
    read_pasted_parts(text, guesses)
    assert guesses.table.columns["description"] == 2


def test_a_group_heading_describes_its_own_rows():
    text = (
        "Поз. позначення;Найменування;Кіл.;Примітка\n;Мікросхеми;;\nD1;XY1;1;\nD2;XY2;1;\nL1;XY3;1;"
    )
    parts = read_pasted_parts(text).parts
    assert [part.description for part in parts] == ["Мікросхеми", "Мікросхеми", ""]


@pytest.mark.parametrize(
    "heading",
    ["Power", "Power, W", "Type", "Kind", "Dissipated power, W", "Thermal resistance", "Rise"],
)
def test_a_cad_column_is_no_input_of_the_prediction(heading):
    assert first(f"Name;Qty;{heading}\nR;1;0.25") == Part("R", 1)


def test_a_power_in_another_unit_is_not_read():
    found = read_pasted_parts("Name;Qty;Handbook kind;Dissipated power, mW\nR;1;resistor_RM;250")
    assert found.parts[0].power is None
    assert "“Dissipated power, mW” was not read" in found.warnings[0].text


def test_an_unknown_kind_is_warned_of():
    found = read_pasted_parts("Name;Qty;Handbook kind\nR;1;widget")
    assert found.parts[0].kind == ""
    assert "C2: The handbook has no kind “widget”" in found.warnings[0].text


@pytest.mark.parametrize("code", ["en", "uk"])
def test_the_exported_sheet_comes_back_from_either_language(code, tmp_path):
    parts = (FULL, Part("Memory", 1, kind="sram_mos_1048576"))
    with language(code):
        write_workbook("Study", [parts_section(parts, "Board")], tmp_path / "out.xlsx")
    assert read_parts(tmp_path / "out.xlsx").parts == parts


def test_a_revised_list_updates_the_description_and_keeps_the_chosen_kind():
    old = replace(FULL, certainty=None)
    new = Part("Driver", 2, package="DFN-8", kind="linear_100", certainty="guess")
    (merged,), _changes = revised([old], [new])
    assert merged == replace(old, package="DFN-8", designators="")
