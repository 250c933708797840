import pytest
from driver import Driver
from PySide6.QtWidgets import QApplication
from workbench.ui.shell.main_window import MainWindow

from workbench.common.i18n import set_language

QUANTITY = ("units", "unit-1", "parts", 0, "quantity")


@pytest.fixture
def switched(app, qtbot):
    """An example with one edit, after the user has chosen Ukrainian."""
    app.window.files.open_example("array-256")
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
