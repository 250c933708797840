"""The strategy page, through the window."""

from workbench.common.places import with_value

PLACE = ("arrays", "array-1", "strategy")


def test_only_the_chosen_strategys_settings_are_shown_and_they_take_effect(app):
    app.window.files.open_example("array-6400")
    app.window.document.edit("Strategy", with_value(app.study, (*PLACE, "kind"), "time"), PLACE)
    app.go_to(*PLACE)
    shown = {name for form in app.editor.forms for name in form.fields}
    assert shown == {"kind", "gamma", "estimator", "confidence"}
    before = app.section("strategy:array-1").value("period").number
    app.fill((*PLACE, "gamma"), "99")
    app.settle()
    assert app.section("strategy:array-1").value("period").number < before
