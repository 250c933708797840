"""What the program writes in Ukrainian, it reads back."""

from dataclasses import replace

import pytest
from thesis_module import STUDY

from workbench.common.i18n import language
from workbench.common.places import with_value
from workbench.exporting.report import write_report
from workbench.exporting.workbook.parts_template import example_parts, write_template
from workbench.importing.library.library_file import add_to_library, create_library, read_library
from workbench.importing.parts.parts_list import read_parts


@pytest.fixture(autouse=True)
def ukrainian():
    with language("uk"):
        yield


def test_the_template(tmp_path):
    write_template(tmp_path / "шаблон.xlsx")
    found = read_parts(tmp_path / "шаблон.xlsx")
    assert (found.parts, found.warnings) == (example_parts(), ())


def test_an_exported_workbook(tmp_path):
    first, *others = example_parts()
    parts = (replace(first, weibull_shape=2.125, weibull_mean=3e5, dn_mean=4e5, gamma=0.9), *others)
    study = with_value(STUDY, ("units", "unit-1", "parts"), parts)
    write_report(study, tmp_path / "звіт.xlsx")
    assert read_parts(tmp_path / "звіт.xlsx").parts == parts


def test_the_library(tmp_path):
    create_library(tmp_path / "бібліотека.xlsx")
    add_to_library(tmp_path / "бібліотека.xlsx", STUDY.units[0].parts)
    library = read_library(tmp_path / "бібліотека.xlsx")
    assert [(each.name, each.rate, each.gamma_life) for each in library.entries] == [
        (each.name, each.rate, each.gamma_life) for each in STUDY.units[0].parts
    ]
