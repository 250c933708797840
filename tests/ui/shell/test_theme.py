from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QApplication


def test_a_finding_stays_readable_when_the_theme_changes(thesis):
    thesis.go_to("arrays", "array-1")
    finding = next(view.words for view in thesis.editor.findings[0].views.values() if view.tables)
    try:
        for name, is_light_ink in (("dark", True), ("light", False)):
            thesis.window.switch_theme(name)
            QApplication.processEvents()
            ink = finding.palette().color(QPalette.ColorRole.WindowText)
            assert (ink.lightness() > 128) == is_light_ink
    finally:
        thesis.window.switch_theme("")
