import logging
import sys

from PySide6.QtCore import QTimer
from workbench.ui.shell.crash_report import report_unexpected_errors
from workbench.ui.shell.run_log import RunLog
from workbench.ui.widgets import theme

from workbench.study.storage import study_file


def test_an_unexpected_error_keeps_the_work_and_names_its_log(thesis, qtbot, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    monkeypatch.setattr("faulthandler.enable", lambda _file: None)  # pytest has its own use for it
    monkeypatch.setattr("faulthandler.disable", lambda: None)
    run_log = RunLog(tmp_path / "logs")
    logging.getLogger().addHandler(run_log)
    report_unexpected_errors(run_log)
    thesis.window.document.set(("units", "unit-1", "parts", 0, "quantity"), 9)
    QTimer.singleShot(0, lambda: 1 / 0)
    qtbot.waitUntil(thesis.window.banner.isVisible)
    run_log.close()
    (log,) = tmp_path.glob("logs/*")
    assert f"Your work is kept. The details are in “{log}”" in thesis.window.banner.message.text()
    assert "ZeroDivisionError" in log.read_text("utf-8")
    (copy,) = tmp_path.glob("home/recovery/*.apaa")
    assert study_file.load(copy) == thesis.study


def test_the_charts_follow_the_theme(thesis, qtbot):
    view = thesis.window.workspace.charts.panes[1].view
    try:
        thesis.window.switch_theme("dark")
        qtbot.waitUntil(lambda: view.backgroundBrush().color().lightness() < 100)
    finally:
        thesis.window.switch_theme("")
    assert not theme.is_dark()
