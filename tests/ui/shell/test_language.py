import re

import pytest
from driver import Driver
from PySide6.QtWidgets import QAbstractButton, QApplication, QLabel
from workbench.ui.pages.study_pages import pages_of
from workbench.ui.shell.main_window import MainWindow

from workbench.common.i18n import set_language

QUANTITY = ("units", "unit-1", "parts", 0, "quantity")


@pytest.fixture
def switched(app, qtbot):
    """The radar example with one edit, after the user has chosen Ukrainian."""
    app.window.files.open_example("array-6400")
    app.fill(QUANTITY, "5")
    app.window.switch_language("uk")
    (window,) = (
        each
        for each in QApplication.topLevelWidgets()
        if isinstance(each, MainWindow) and each.isVisible()
    )
    driver = Driver(window, qtbot)
    driver.settle()
    yield driver
    driver.close()
    set_language("en")


def test_switching_keeps_the_work_and_its_undo(switched):
    assert switched.window.isWindowModified()
    assert switched.window.menuBar().actions()[0].text() == "&Файл"
    switched.press("Ctrl+Z")
    assert switched.study.units[0].parts[0].quantity == 3


def test_every_page_fits_and_has_no_english_left(switched):
    own = " ".join(
        item.name for item in (*switched.study.units, *switched.study.arrays, *switched.study.logs)
    )
    allowed = {
        *re.findall("[A-Za-z]{4,}", own),
        "Subarray",
        "Word",
        "Excel",
        "HDBK",
        "Notice",
        "AICc",
    }
    for page in list(pages_of(switched.study)):
        switched.go_to(*page.place)
        QApplication.processEvents()
        assert switched.editor.horizontalScrollBar().maximum() == 0, page.place
        shown = (
            *switched.editor.findChildren(QLabel),
            *switched.editor.findChildren(QAbstractButton),
        )
        text = re.sub(r"<[^>]*>|&\w+;", " ", " ".join(each.text() for each in shown))
        words = set(re.findall("[A-Za-z]{4,}", text))
        assert words <= allowed, page.place
