"""A long study is opened and saved while the window goes on, and no edit is lost by that."""

from dataclasses import replace

import pytest
from workbench.ui.files.dialogs import Answer

from workbench.parts.part import Part
from workbench.study.schema.study import Study
from workbench.study.schema.units import Unit
from workbench.study.storage import study_file

PARTS = tuple(Part(f"Part {at} " + "long " * 30, 1, 1e-8) for at in range(700))
LONG = Study("Long", units=(Unit("unit-1", "Module", PARTS),))


@pytest.fixture
def path(tmp_path):
    study_file.save(LONG, tmp_path / "long.apaa")
    return tmp_path / "long.apaa"


@pytest.fixture
def edited(app, path):
    app.window.files.open(path)
    assert app.study != LONG
    app.settle()
    assert app.study == LONG
    app.window.document.set(("title",), "Saved")
    app.window.files.save()
    assert app.window.document.is_modified
    return app


def test_an_edit_during_a_save_stays_unsaved_and_the_next_save_is_no_conflict(edited, path):
    document = edited.window.document
    document.set(("title",), "Later")
    edited.settle()
    assert (study_file.load(path).title, document.is_modified) == ("Saved", True)
    edited.window.files.save()
    edited.settle()
    assert (study_file.load(path), document.is_modified) == (replace(LONG, title="Later"), False)


def test_closing_waits_for_a_save_and_asks_nothing(edited, path):
    edited.save_answer = Answer.Cancel
    assert edited.window.close()
    assert study_file.load(path).title == "Saved"


def test_a_save_that_fails_says_so_and_leaves_the_study_modified(edited, tmp_path):
    edited.window.files.finish_saving()
    edited.window.document.set(("title",), "Later")
    edited.next_file = tmp_path / "no folder" / "long.apaa"
    edited.window.files.save_as()
    edited.settle()
    assert "long.apaa" in edited.refusals[0]
    assert edited.window.document.is_modified


def test_an_edit_while_a_file_is_read_is_asked_about(app, path):
    app.window.files.open(path)
    app.window.document.set(("title",), "Mine")
    app.save_answer = Answer.Cancel
    app.settle()
    assert app.study.title == "Mine"


def test_a_study_begun_while_a_file_is_read_is_not_replaced(app, path):
    app.window.files.open(path)
    app.window.files.open_example("array-256")
    app.settle()
    assert app.study.arrays
