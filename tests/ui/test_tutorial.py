"""The user guide's worked jobs, action by action, give the figures that it prints."""

import docx
import pytest
from guide_pictures import RADAR_ANSWERS
from workbench.ui.rates.prediction import Prediction
from workbench.ui.shell.help import guide_in, save_tutorial_files
from workbench.ui.shell.new_radar import NewRadarDialog

GUIDES = [" ".join(guide_in(code).split()) for code in ("en", "uk")]


def is_printed(figure):
    return all(f" {figure} " in guide for guide in GUIDES)


@pytest.fixture
def saved(app, tmp_path):
    app.window.dialogs.folder_to_write = lambda _title: tmp_path
    save_tutorial_files(app.window.workspace, app.window.dialogs)
    return tmp_path


def test_saving_the_files_again_keeps_an_edited_one(app, saved):
    (saved / "cad-list.csv").write_text("mine", "utf-8")
    (saved / "failure-log-a.csv").unlink()
    save_tutorial_files(app.window.workspace, app.window.dialogs)
    assert (saved / "cad-list.csv").read_text("utf-8") == "mine"
    assert (saved / "failure-log-a.csv").exists()
    assert "unchanged: cad-list.csv, module" in app.window.statusBar().currentMessage()


def test_the_cad_list_gets_a_rate_for_every_row(app, saved):
    app.next_file = saved / "cad-list.csv"
    app.window.commands.import_parts.trigger()
    app.settle()
    assert {part.rate for part in app.study.units[0].parts} == {None}
    app.editor.predict.click()
    app.settle()
    app.window.findChild(Prediction).proceed.click()
    app.settle()
    assert all(part.kind for part in app.study.units[0].parts)
    assert not app.editor.predict.isVisible()


def test_from_a_parts_list_to_the_note(app, saved, tmp_path):
    window, actions = app.window, []

    def act(do, *others):
        """`others` are the clicks and choices that go with it."""
        actions.extend([do, *others])
        do()
        app.settle()

    def mtbf():
        return f"{app.section('in_service:station-1').value('mtbf').number:,.0f}".replace(",", " ")

    app.next_file = saved / "module-table-2-1.csv"
    act(window.commands.import_parts.trigger, "the file", "the preview's button")
    act(window.commands.new_radar.trigger, "the File menu")
    dialog = window.findChild(NewRadarDialog)
    for name, text in RADAR_ANSWERS.items():
        act(lambda name=name, text=text: app.qtbot.keyClicks(dialog.inputs[name].edit, text))
    act(dialog.proceed.click)
    assert app.editor.headline.text() == "Radar station. Requirements not met: 1 of 2"
    assert is_printed(mtbf())
    words, apply = app.editor.remedies[0]
    assert "“Processor”: in reserve" in words.text()
    act(apply.click)
    assert is_printed(mtbf())
    act(app.editor.confirm.click)
    assert app.editor.headline.text() == "Radar station. Every requirement is met"
    window.workspace.header.next.click()  # the preview is not waited for
    app.next_file = tmp_path / "note.docx"
    act(app.editor.write_docx.click, "the button to the note's page", "the file")
    opening = " ".join(each.text for each in docx.Document(app.next_file).paragraphs[:12])
    assert "meets every reliability requirement" in opening
    assert is_printed(len(actions))
    assert len(actions) <= 25


def test_from_a_failure_log_to_a_decision(app, saved):
    app.press("Ctrl+L")
    app.fill(("units", "unit-1", "law", "mean"), "50000")
    app.press("Ctrl+R")
    for name, text in (("count", "100"), ("allowed", "10")):
        app.fill(("arrays", "array-1", "levels", 0, name), text)
    app.next_file = saved / "failure-log-a.csv"
    app.window.commands.import_parts.trigger()
    app.settle()
    assert "12" in app.editor.verdict.text()
    assert "failure 9" in " ".join(app.section("log:log-1").statements)
    rows = app.study.logs[0].rows
    assert is_printed(round(rows[10].time - rows[8].time))  # the eleventh is one too many
