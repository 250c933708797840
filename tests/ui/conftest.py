import gc
from dataclasses import replace

import pytest
from driver import Driver
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication
from workbench.ui.shell.main_window import MainWindow

from workbench.study.schema.plan import Plan
from workbench.study.schema.requirements import Requirements
from workbench.study.storage.examples import example


@pytest.fixture(autouse=True)
def collect_on_the_main_thread():
    """As in the application: a widget must not be collected on a worker thread."""
    gc.disable()
    yield
    gc.collect(1)
    gc.enable()


@pytest.fixture
def launch(qtbot, tmp_path):
    """Opens windows that share one home folder, and closes them without saving."""
    drivers = []

    def open_window(path=None):
        drivers.append(Driver(MainWindow(tmp_path / "home"), qtbot))
        drivers[-1].window.begin(path)
        return drivers[-1]

    yield open_window
    for driver in drivers:
        driver.close()
    QApplication.clipboard().clear()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.fixture
def app(launch):
    return launch()


@pytest.fixture
def thesis(app):
    """The window on the page of the module of table 2.1, which has a 256/25 array."""
    app.window.files.open_example("array-256")
    app.go_to("units", "unit-1")
    return app


@pytest.fixture
def unserviced(app):
    """`array-6400` with nothing to judge in service, which would be simulated after each edit."""
    study = example("array-6400")
    array = replace(study.arrays[0], plan=Plan(), requirements=Requirements())
    app.window.document.start(replace(study, arrays=(array,)))
    app.go_to(*array.place)
    return app
