from workbench.ui.shell.verification import VerificationDialog, show_verification


def opened(app):
    show_verification(app.window, app.window.runner)
    (dialog,) = app.window.findChildren(VerificationDialog)
    return dialog


def test_the_cases_are_listed_and_shown(app, qtbot):
    dialog = opened(app)
    assert not dialog.isModal()
    assert opened(app) is dialog
    qtbot.waitUntil(lambda: dialog.cases.count() == 29, timeout=60_000)
    assert "differ from the reference: 0" in dialog.finding.text()
    dialog.cases.setCurrentRow(3)
    assert [dialog.table.cells.text(0, at) for at in (1, 2)] == ["3747", "3703"]
    assert "0.04228" in dialog.details.text()
    dialog.close()


def test_closing_stops_the_work(app, qtbot):
    dialog = opened(app)
    task = dialog.task
    dialog.close()
    assert task.cancelled
    qtbot.waitUntil(lambda: task not in app.window.runner.tasks, timeout=10_000)
