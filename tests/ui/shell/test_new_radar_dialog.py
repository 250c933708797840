"""New radar, from its dialog to the verdict."""

from PySide6.QtWidgets import QLabel
from workbench.ui.shell.new_radar import NewRadarDialog

from workbench.study.editing.assumed import assumed_places
from workbench.study.schema.study import Study


def ask(app, **typed):
    app.window.commands.new_radar.trigger()
    dialog = app.window.findChild(NewRadarDialog)
    for name, text in typed.items():
        dialog.inputs[name].edit.setText(text)
    return dialog


def test_an_empty_study_gets_a_station_in_one_undo_step(app):
    dialog = ask(app, subarrays="2", channels="8x", years="1", mtbf="10")
    assert not dialog.proceed.isEnabled()
    assert dialog.inputs["channels"].problem.text()
    dialog.inputs["channels"].edit.setText("8")
    dialog.proceed.click()
    app.settle()
    assert app.study.arrays[0].channels == 16
    assert ("arrays", "array-1", "levels", 1, "count") not in assumed_places(app.study)
    assert any("Exciter" in text and "is assumed" in text for text in app.problems())
    assert app.window.workspace.verdict.verdict.awaits_confirmation
    assert app.window.workspace.place == ("summary",)
    assert [place for _text, place in app.editor.assumed.links] == assumed_places(app.study)
    mttf = ("units", "unit-1", "law", "mean")
    app.go_to(*mttf)
    (link,) = (each for each in app.editor.findChildren(QLabel) if ">Confirm<" in each.text())
    link.linkActivated.emit("#")
    assert mttf not in assumed_places(app.study)
    app.go_to("summary")
    app.editor.confirm.click()
    app.settle()
    assert app.window.workspace.verdict.verdict.conclusion == "met"
    assert app.window.document.history.count() == 3
    app.window.document.history.setIndex(0)
    assert app.study == Study()


def test_the_parts_list_of_the_study_is_offered_as_the_module(thesis):
    dialog = ask(thesis)
    assert dialog.answers.module == "unit-1"
    assert not dialog.inputs["module_mttf"].isVisible()
    dialog.reject()
    assert not thesis.study.stations
