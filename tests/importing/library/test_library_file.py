from pathlib import Path
from zipfile import ZipFile

import pytest
from openpyxl import Workbook, load_workbook
from openpyxl.styles import Font

from workbench.common.errors import InputError
from workbench.importing.library.library_file import add_to_library, create_library, read_library
from workbench.parts.classes import PART_CLASSES
from workbench.parts.library import FIELDS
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
    values = (1.38e-7, 2e-8, "ТУ", 0.44, 2.5e4, 5e4, 0.9, 0.8, 2.5, 1e6, 2e6)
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
    with pytest.raises(InputError, match="Base rate"):
        add_to_library(shared, [Part("A", base_rate=1e-8)])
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
