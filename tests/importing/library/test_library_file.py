from pathlib import Path
from zipfile import ZipFile

import pytest
from openpyxl import Workbook, load_workbook
from openpyxl.styles import Font
from thesis_module import PARTS

from workbench.common.errors import InputError
from workbench.common.i18n import language
from workbench.importing.library.library_file import (
    add_to_library,
    create_library,
    read_library,
    remember_kinds,
    starter_library,
)
from workbench.parts.classes import PART_CLASSES
from workbench.parts.library import FIELDS, figures
from workbench.parts.part import Part

NEW = Part("=Р1-12 <&>", rate=1.38e-7, source="ТУ")


@pytest.fixture
def shared(tmp_path):
    book = Workbook()
    for row in (
        ["Примітка", "Найменування", "Інтенсивність відмов, FIT", "Джерело"],
        ["Keep", "К10-17", "2,5", "Довідник"],
        [None, "Bad", "abc", "ТУ"],
        [None, "Doubtful", "1.200", "ТУ"],
    ):
        book.active.append(row)
    book.active["B5"].font = book.active["B9"].font = Font(bold=True)
    book.create_sheet("Notes")["A1"] = "=1+1"
    book.save(path := tmp_path / "бібліотека.xlsx")
    return path


def test_every_field_and_class_comes_back(tmp_path):
    create_library(path := tmp_path / "new.xlsx")
    assert read_library(path).entries == ()
    values = (1.38e-7, 2e-8, "ТУ", 0.44, 2.5e4, 5e4, 0.9, 0.8, 2.5, 1e6, 2e6, 85, 0.7, "")
    parts = [Part(**dict(zip(FIELDS, (key, key, *values), strict=True))) for key in PART_CLASSES]
    add_to_library(path, parts)
    assert (read_library(path).entries, read_library(path).problems) == (tuple(parts), ())
    with pytest.raises(InputError, match="never replaced"):
        create_library(path)


def test_bad_cells_are_named(shared):
    library = read_library(shared)
    assert library.entries == (Part("К10-17", rate=2.5e-9, source="Довідник"),)
    assert [text.split("cell ")[1][:2] for text in library.problems] == ["C3", "C4"]


def test_adding_keeps_the_rest_of_the_file(shared):
    def others():
        with ZipFile(shared) as book:
            return {name: book.read(name) for name in book.namelist() if "sheet1" not in name}

    before, rows = others(), list(load_workbook(shared).active.values)
    added = add_to_library(shared, [NEW, NEW, Part("K10-17", rate=1e-9), Part("No rate")])
    assert (len(added.new), added.differing, added.incomplete) == (1, ("K10-17",), 1)
    assert others() == before
    assert list(load_workbook(shared).active.values)[:5] == [*rows[:4], (None, NEW.name, 138, "ТУ")]


def test_a_failed_backup_of_the_library_is_told(shared):
    shared.with_name(shared.name + ".bak").mkdir()
    assert "could not be kept" in add_to_library(shared, [NEW]).warning
    assert read_library(shared).entries[-1] == NEW


def test_a_refusal_loses_nothing(shared, monkeypatch):
    def locked(source, target, move=Path.replace):
        if target == shared:
            raise PermissionError
        return move(source, target)

    before = shared.read_bytes()
    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(InputError, match="Excel"):
        add_to_library(shared, [NEW])
    assert (shared.read_bytes(), list(shared.parent.iterdir())) == (before, [shared])


def test_a_unit_is_never_guessed(shared):
    book = load_workbook(shared)
    book.active["C1"] = "Failure rate"
    book.save(shared)
    with pytest.raises(InputError, match=r"C1.*no clear unit"):
        read_library(shared)


@pytest.mark.parametrize("code", ["en", "uk"])
def test_an_older_library_gains_the_columns_that_it_lacks(shared, code):
    book = load_workbook(shared)
    book.active["E2"], book.active["F1"].font = "a remark under no heading", Font(bold=True)
    book.save(shared)
    hot = Part("PA", rate=1e-7, source="ТУ", reference_temperature=200, activation_energy=1.8)
    with language(code):
        remember_kinds(shared, [Part("10k", package="0603", kind="resistor_RTH")])
        add_to_library(shared, [hot])
    library = read_library(shared)
    assert library.kinds == (Part("10k 0603", kind="resistor_RTH"),)
    assert library.entries == (Part("К10-17", rate=2.5e-9, source="Довідник"), hot)
    sheet = load_workbook(shared).active
    assert (sheet["E2"].value, sheet["F5"].value) == ("a remark under no heading", "resistor_RTH")


def test_a_kind_is_remembered_once_and_can_be_corrected(shared):
    added = [
        len(remember_kinds(shared, [Part("A", kind=kind)]).new)
        for kind in ("fet", "fet", "bjt", "fet")
    ]
    assert added == [1, 0, 1, 1]
    book = load_workbook(shared)
    book.active["E5"] = "valve"
    book.save(shared)
    assert "E5: “valve” is not a kind" in read_library(shared).problems[-1]


def test_the_starter_library_is_table_2_1():
    entries = starter_library().entries
    assert [figures(each) for each in entries] == [figures(each) for each in PARTS]
    assert all("Kostanovskyi (2021)" in each.source for each in entries)
