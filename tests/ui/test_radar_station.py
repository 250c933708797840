"""The radar station is built from an empty study, in Ukrainian, by keys and clicks alone."""

import json

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QMenu

from workbench.common.i18n import language
from workbench.study.storage.study_file import load

ARRAY, STATION = ("arrays", "array-1"), ("stations", "station-1")
PLAN = (*STATION, "plan")
LEFT = Qt.MouseButton.LeftButton


class User:
    """Works only what is visible and enabled, and finds pages and choices by their words."""

    def __init__(self, app):
        self.app = app

    def click(self, widget):
        QApplication.processEvents()
        assert widget.isVisible() and widget.isEnabled()
        self.app.editor.ensureWidgetVisible(widget)
        QTest.mouseClick(widget, LEFT)
        QApplication.processEvents()

    def press(self, text, nth=0):
        QApplication.processEvents()
        buttons = self.app.editor.widget().findChildren(QAbstractButton)
        named = [each for each in buttons if text in (each.text(), each.toolTip())]
        self.click([each for each in named if each.isVisible()][nth])

    def open(self, *titles):
        tree = self.app.window.workspace.navigator
        for title in titles:
            found = tree.findItems(title, Qt.MatchFlag.MatchEndsWith | Qt.MatchFlag.MatchRecursive)
            item = next(each for each in found if not each.parent() or each.parent().isExpanded())
            tree.scrollToItem(item)
            QTest.mouseClick(tree.viewport(), LEFT, pos=tree.visualItemRect(item).center())
            self.app.settle()

    def field(self, place):
        return self.app.form_with(place).fields[place[-1]]

    def type(self, record, **texts):
        for name, text in texts.items():
            self.click(edit := self.field((*record, name)).control)
            self.app.press("Ctrl+A")
            for letter in text:  # QTest has no keys for Cyrillic
                key = QKeyEvent(QEvent.Type.KeyPress, 0, Qt.KeyboardModifier.NoModifier, letter)
                QApplication.sendEvent(edit, key)
            self.app.press("Return")

    def choose(self, combo, text):
        self.click(combo)
        view = combo.view()
        QTest.keyClick(view, Qt.Key.Key_Home)
        for _ in range(combo.findText(text)):
            QTest.keyClick(view, Qt.Key.Key_Down)
        QTest.keyClick(view, Qt.Key.Key_Return)
        assert combo.currentText() == text
        self.come_back()

    def pick(self, menu, text):
        (entry,) = (each for each in menu.actions() if each.text().replace("&", "") == text)
        menu.popup(self.app.window.pos())
        QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(entry).center())
        self.come_back()

    def come_back(self):
        """With no window manager, nothing gives the focus back after a popup."""
        self.app.window.activateWindow()
        self.app.qtbot.waitUntil(self.app.window.isActiveWindow)

    def add(self, text):
        menus = self.app.window.menuBar().findChildren(QMenu)
        self.pick(next(each for each in menus if each.title().replace("&", "") == "Проєкт"), text)


def enter_units(user, tutorial):
    user.app.next_file = tutorial / "module-table-2-1.csv"
    user.app.press("Ctrl+I")
    user.app.settle()
    user.type(("units", "unit-1"), name="ППМ")
    user.app.press("Ctrl+R")
    lives = {"Живлення": "150 000", "Процесор": "20000", "Вентилятор": "40000", "Збудник": "60000"}
    for number, (name, mean) in enumerate(lives.items(), 2):
        user.app.press("Ctrl+L")
        user.type(("units", f"unit-{number}"), name=name)
        user.type(("units", f"unit-{number}", "law"), mean=mean)


def enter_array(user):
    user.open("Решітка", "Критерії")
    user.press("Відмови каналів у всій решітці")
    user.type((*ARRAY, "criteria"), allowed_channels="51")
    user.open("Решітка")
    for count in ("16", "4"):
        user.type((*ARRAY, "levels", 0), count=count)
        user.press("Додати рівень над цим")
    user.type((*ARRAY, "levels", 0), count="8", name="Група")
    user.choose(user.field((*ARRAY, "levels", 0, "supply")).control, "Живлення")
    reserve = user.app.form_with((*ARRAY, "levels", 0, "supply_reserve", "needed")).button
    assert reserve.isVisible() and reserve.isEnabled()
    user.pick(reserve.menu(), "1+1, навантажений")


def enter_station(user):
    user.add("Нова станція")
    groups = ("Процесор", "1", "1"), ("Вентилятор", "2", "1"), ("Збудник", "1", "0")
    for row, (name, needed, reserve) in enumerate(groups, 1):
        user.press("Додати складову")
        user.choose(user.field((*STATION, "members", row, "item")).control, name)
        user.type((*STATION, "members", row), needed=needed, reserve=reserve)


def enter_plan(user):
    user.open("План ТО")
    user.choose(user.app.editor.life_unit, "у роках")
    user.type(PLAN, years="10")
    user.choose(user.field((*PLAN, "policy")).control, "Періодичне")
    user.type(PLAN, period="4 міс")
    for number, time in enumerate(("30 хв", "1", "24", "24", "2"), 1):
        user.type(("units", f"unit-{number}"), restoration_time=time)
    user.press("Час і витрати")
    user.type(PLAN, planned_time="0,1", repair_time="8", planned_cost="40", repair_cost="5000")
    user.open("Вимоги")
    user.type((*STATION, "requirements"), mtbf="50 000", availability="0,9999")


def test_the_radar_station_is_built_and_judged(launch, data, tutorial, tmp_path):
    cases = json.loads((data / "service.json").read_text("utf-8"))
    (expected,) = (case["values"] for case in cases if case["id"] == "radar-station")
    with language("uk"):
        user = User(app := launch())
        enter_units(user, tutorial)
        enter_array(user)
        enter_station(user)
        enter_plan(user)
        app.settle()
        found = app.section("in_service:station-1")
        assert found.value("mtbf").number == pytest.approx(expected["mtbf"], rel=1e-3)
        assert found.value("mtbf").is_met and found.value("availability").is_met
        app.next_file = tmp_path / "РЛС.apaa"
        app.press("Ctrl+S")
    plan = load(app.next_file).stations[0].plan
    assert (plan.assigned_life, plan.period) == (87_600, 2920)
