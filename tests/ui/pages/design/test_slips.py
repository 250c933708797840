from workbench.study.schema.criteria import Criteria

ARRAY = ("arrays", "array-1")


def add_typed_unit(app, mean="50000"):
    app.press("Ctrl+L")
    app.fill((*app.study.units[-1].place, "law", "mean"), mean)


def test_a_rate_typed_per_hour_is_a_problem_and_marks_its_cell(thesis):
    unit = thesis.study.units[0]
    thesis.fill((*unit.place, "parts", 1, "rate"), "1e-7")
    assert any(unit.parts[1].name in text and "per hour?" in text for text in thesis.problems())
    assert "per hour?" in thesis.editor.parts.notice_at(1, "rate").text


def test_ticking_a_criterion_replaces_the_default_limit_in_one_undo_step(app):
    add_typed_unit(app)
    app.press("Ctrl+R")
    app.settle()
    before = app.study
    app.tick((*ARRAY, "criteria", "by_two_way_range"))
    assert app.study.arrays[0].criteria == Criteria(by_levels=False, by_two_way_range=True)
    assert "is now off" in app.window.banner.message.text()
    app.window.document.history.undo()
    assert app.study == before
    app.window.document.history.redo()
    app.tick((*ARRAY, "criteria", "by_levels"))
    assert app.study.arrays[0].criteria == Criteria(by_two_way_range=True)


def test_a_new_array_asks_for_its_module_among_several_units(app):
    add_typed_unit(app)
    add_typed_unit(app)
    app.press("Ctrl+R")
    app.settle()
    assert app.study.arrays[0].levels[0].module is None
    assert any("Choose the module" in text for text in app.problems())


def test_new_items_say_what_they_have_taken_and_a_log_does_not_guess(thesis):
    unit = thesis.study.units[0]
    thesis.press("Ctrl+R")
    thesis.settle()
    assert thesis.study.arrays[1].levels[0].module == unit.id
    assert thesis.window.banner.isVisible()
    assert unit.name in thesis.window.banner.message.text()
    thesis.window.items.add_station()
    assert "every array in series" in thesis.window.banner.message.text()
    thesis.window.items.add_data("logs")
    thesis.settle()
    assert thesis.study.logs[0].array is None


def test_conditions_that_a_typed_law_leaves_out_are_shown_and_can_be_cleared(launch, data):
    app = launch(data / "typed-law-ignores-conditions.apaa")
    app.go_to("units", "u")
    assert app.editor.unapplied.isVisible()
    assert "Life factor — 2" in app.editor.unapplied.text()
    app.editor.clear.click()
    app.settle()
    assert not app.editor.unapplied.isVisible()
    assert app.problems() == ["No problems found."]
