"""New radar, from its dialog to the verdict."""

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
    app.window.document.history.undo()
    assert app.study == Study()


def test_the_parts_list_of_the_study_is_offered_as_the_module(thesis):
    dialog = ask(thesis)
    assert dialog.answers.module == "unit-1"
    assert not dialog.inputs["module_mttf"].isVisible()
    dialog.reject()
    assert not thesis.study.stations
