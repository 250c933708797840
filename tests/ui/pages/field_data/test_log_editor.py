LEVEL = ("arrays", "array-1", "levels", 0)
STRATEGY = ("arrays", "array-1", "strategy")


def choose(app, place, option):
    field = app.form_with(place).fields[place[-1]]
    field.combo.activated.emit(list(field.caption.options).index(option))
    app.settle()


def test_the_sample_log_calls_for_replacement_at_failure_7(app, tutorial):
    app.press("Ctrl+L")
    app.fill(("units", "unit-1", "law", "mean"), "50000")
    app.press("Ctrl+R")
    app.fill((*LEVEL, "count"), "100")
    app.fill((*LEVEL, "allowed"), "10")
    before, app.next_file = app.study, tutorial / "failure-log-a.csv"
    app.window.commands.import_data["logs"].trigger()
    app.settle()
    choose(app, (*STRATEGY, "rule"), "point")
    choose(app, (*STRATEGY, "estimator"), "quantile")
    assert "failure 7" in " ".join(app.section("log:log-1").statements)
    assert "eplace" in app.editor.verdict.text()
    for _step in range(3):
        app.window.document.history.undo()
    assert app.study == before


def test_a_row_without_a_time_is_marked_in_its_cell(thesis):
    thesis.window.items.add_data("logs")
    thesis.fill(("logs", "log-1", "rows", 0, "count"), "2")
    assert "Give an operating time or a date" in thesis.editor.panel.sheet.notices[0, "time"].text
    thesis.fill(("logs", "log-1", "rows", 0, "time"), "900")
    assert not thesis.editor.panel.sheet.notices


def test_a_log_that_contradicts_the_design_law_is_flagged(thesis, tutorial):
    thesis.next_file = tutorial / "failure-log-a.csv"
    thesis.window.commands.import_data["logs"].trigger()
    thesis.settle()
    assert any("by design" in text for text in thesis.problems())


def test_empty_cells_say_what_they_stand_for_and_those_words_paste_back(thesis):
    thesis.window.items.add_data("logs")
    thesis.fill(("logs", "log-1", "rows", 0, "time"), "900")
    sheet = thesis.editor.panel.sheet
    shown = [sheet.index(0, at).data() for at in range(sheet.columnCount())]
    assert shown == ["900", "", "the channel's module", "failure", "1"]
    sheet.write({(1, at): text for at, text in enumerate(shown)}, "Paste")
    assert (sheet.rows[1].module, sheet.rows[1].count, sheet.rows[1].unread) == (None, 1, ())


def test_a_call_for_replacement_is_among_the_problems(thesis):
    thesis.window.items.add_data("logs")
    thesis.fill(("logs", "log-1", "rows", 0, "time"), "30000")
    assert not any("Replace" in text for text in thesis.problems())
    thesis.fill(("logs", "log-1", "rows", 0, "count"), "26")
    assert any("The array has failed. Replace 26" in text for text in thesis.problems())


def test_the_log_page_edits_the_plan_and_takes_times_in_months(thesis):
    plan = ("arrays", "array-1", "plan")
    thesis.window.items.add_data("logs")
    thesis.settle()
    choose(thesis, (*plan, "policy"), "count")
    assert thesis.form_with((*STRATEGY, "kind")).fields["kind"].isHidden()
    choose(thesis, (*plan, "policy"), "period")
    form = thesis.form_with((*plan, "period"))
    form.fields["period"].edit.setText("3 міс")
    form.fields["period"].edit.editingFinished.emit()
    thesis.settle()
    assert form.fields["period"].edit.text() == "2190"
    assert "in months: 2190 operating h" in form.message("period")
    thesis.fill(("logs", "log-1", "rows", 0, "time"), "100 d")
    assert thesis.study.logs[0].rows[0].time == 2400
    assert "next service is due at 4380" in thesis.editor.verdict.text()
    thesis.window.document.history.undo()
    thesis.window.document.history.undo()
    thesis.settle()
    assert "months" not in form.message("period")
