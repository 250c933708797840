"""The tree of pages, their marks, and the way from one to the next."""

import pytest
from PySide6.QtCore import QPoint, Qt
from workbench.ui.pages.study_pages import pages_of
from workbench.ui.shell.steps import STEPS, Mark

from workbench.study.schema.plan import Plan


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
    assert click("Explore") == ("arrays", "array-1", "nomograms")
    assert click("What-if", times=2) == ("scenarios",)


def in_sight(navigator):
    item, titles = navigator.topLevelItem(0), []
    while item is not None:
        titles.append(item.text(0).replace("\xa0", " "))
        item = navigator.itemBelow(item)
    return titles


def test_the_job_is_in_sight_in_order_and_the_rest_is_folded(thesis):
    assert in_sight(thesis.window.workspace.navigator) == [
        *("Summary", "1 Requirements", "2 Modules", "Transceiver module"),
        *("3 Structure", "Array 256/25", "Criteria", "4 Maintenance", "Plan", "Spares"),
        *(
            "5 Design note",
            "Further chapters",
            "Explore",
            "What-if",
            "Published methods",
            "Settings",
        ),
    ]


def test_the_down_key_reaches_every_page(thesis):
    workspace = thesis.window.workspace
    workspace.go_to(("summary",))
    pages, seen = [page.place for page in pages_of(thesis.study)], [workspace.place]
    for _step in range(2 * len(pages)):
        thesis.qtbot.keyClick(workspace.navigator, Qt.Key.Key_Down)
        seen.append(workspace.place)
    assert list(dict.fromkeys(seen)) == pages


def test_every_page_says_what_it_is_for_and_next_walks_the_job(thesis):
    pages, header = pages_of(thesis.study), thesis.window.workspace.header
    assert all(page.title and page.purpose.endswith(".") for page in pages)
    thesis.go_to("requirements")
    walked = []
    while thesis.editor.place != ("summary",):
        walked.append(header.title.text())
        header.next.click()
    assert walked == [
        *("Requirements", "Transceiver module", "Array 256/25", "Criteria: Array 256/25"),
        *("Plan: Array 256/25", "Spares: Array 256/25", "Design note"),
    ]


def test_each_step_is_marked_as_the_study_changes(thesis):
    def marks():
        thesis.settle()
        return [thesis.window.workspace.navigator.marks[step] for step in STEPS]

    done, incomplete, failing = Mark
    document, array = thesis.window.document, ("arrays", "array-1")
    assert marks() == [incomplete, done, done, incomplete, incomplete]
    document.set((*array, "plan"), Plan(5e4, policy="period", period=5000.0), "Plan")
    document.set((*array, "requirements", "gamma_life"), 20_000.0)
    assert marks() == [done] * 5
    document.set((*array, "requirements", "gamma_life"), 35_000.0)
    assert marks() == [failing, done, done, done, incomplete]
    document.set(("units", "unit-1", "parts", 2, "rate"), None)
    assert marks()[:2] == [incomplete, failing]


def test_an_empty_step_offers_what_fills_it(app):
    app.press("Ctrl+L")
    app.go_to("arrays")
    next(each for each in app.editor.buttons if each.text() == "New array").click()
    assert app.editor.place == app.study.arrays[0].place


def test_a_wide_page_gives_the_panels_back_as_they_were(thesis):
    _study, charts, results, _problems = thesis.window.docks
    results.close()
    thesis.go_to("summary")
    assert not charts.isVisible()
    thesis.go_to("units", "unit-1")
    assert charts.isVisible() and not results.isVisible()
