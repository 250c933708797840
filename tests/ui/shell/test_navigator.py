"""The tree of pages, under the mouse."""

import pytest
from PySide6.QtCore import QPoint, Qt


@pytest.fixture
def click(thesis):
    navigator = thesis.window.workspace.navigator

    def at(title, x=60, times=1):
        (item,) = navigator.findItems(title, Qt.MatchFlag.MatchRecursive)
        point = QPoint(x, navigator.visualItemRect(item).center().y())
        thesis.qtbot.mouseClick(navigator.viewport(), Qt.MouseButton.LeftButton, pos=point)
        if times == 2:
            thesis.qtbot.mouseDClick(navigator.viewport(), Qt.MouseButton.LeftButton, pos=point)
        thesis.settle()
        return thesis.window.workspace.place

    return at


def test_a_heading_opens_the_first_page_under_it(click):
    assert click("What-if") == ("scenarios",)


def test_an_arrow_opens_its_item(click):
    assert click("Array 256/25", x=6) == ("arrays", "array-1")


def test_a_double_click_stays_on_its_page_though_the_rows_move(thesis, click):
    click("Array 256/25")
    thesis.window.commands.duplicate.trigger()
    click("Array 256/25")
    copy = thesis.study.arrays[1]
    assert click(copy.name, times=2) == copy.place
