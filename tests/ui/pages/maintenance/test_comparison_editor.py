ARRAY = ("arrays", "array-1")


def test_a_run_is_asked_for_goes_out_of_date_and_can_be_cancelled(thesis):
    thesis.go_to(*ARRAY, "comparison")
    for name, text in (
        ("planned_time", "0,1"),
        ("repair_time", "5"),
        ("planned_cost", "1"),
        ("repair_cost", "500"),
    ):
        field = thesis.form_with((*ARRAY, "plan", name)).fields[name]
        field.setFocus()
        thesis.type(text)
        thesis.press("Return")
    thesis.settle()
    result = thesis.window.runner.result("comparison:array-1")
    assert result.section is None
    thesis.editor.run_bar.run.click()
    thesis.settle()
    assert thesis.study.arrays[0].comparison.simulate
    assert len(result.section.table("strategies").rows) == 6
    assert not thesis.editor.run_bar.run.isEnabled()
    thesis.fill((*ARRAY, "comparison", "precision"), "0,01")
    assert result.is_stale
    thesis.editor.run_bar.run.click()
    thesis.editor.run_bar.stop.click()
    thesis.settle()
    assert result.is_stale
    assert thesis.editor.run_bar.run.isEnabled()
