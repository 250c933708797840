from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication
from workbench.ui.charts.view import ChartView
from workbench.ui.shell import workspace

from workbench.analyses.core.chart import Axis, Chart, Curve

X = np.array([1.0, 2.0, 3.0])


@pytest.fixture
def view(qtbot):
    made = ChartView()
    qtbot.addWidget(made)
    made.resize(320, 260)
    with qtbot.waitExposed(made):
        made.show()
    return made


def show(view, *curves):
    view.show_chart(Chart("c", "Chart", "C", Axis("x"), Axis("y"), curves))
    QApplication.processEvents()
    view.grab()
    return view.plotItem.getViewBox().viewRange()


def test_the_view_takes_in_bands_and_the_foot_of_bars_and_follows_new_data(view):
    (left, right), (low, high) = show(view, Curve("a", X, X + 10, 0, "bars", X + 9, X + 20))
    assert left < 0.65 < 3.35 < right
    assert low < 0 < 23 < high < 25
    _across, (low, high) = show(view, Curve("a", X, np.array([5, np.nan, 7]), kind="points"))
    assert 4.8 < low < 5 < 7 < high < 7.2
    _across, (low, high) = show(view, Curve("a", X, np.full(3, 100.0)))
    assert (low, high) == pytest.approx((85, 115))


def test_long_names_wrap_and_leave_the_plot_inside_its_pane(view):
    show(view, *(Curve("A scenario with a long name " * n, X, X * n, n) for n in (1, 1, 4)))
    assert view.plotItem.getViewBox().sceneBoundingRect().right() <= view.width()
    places = view.legend.places
    assert len({place.top() for place in places}) == 3
    assert all(view.legend.boundingRect().contains(place) for place in places)


def test_a_click_on_a_name_hides_its_curve_with_its_band(view, qtbot):
    show(view, Curve("first", X, X), Curve("second", X, 2 * X, 1, "line", X, 3 * X))
    at = view.mapFromScene(view.legend.mapToScene(view.legend.places[1].center()))
    qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=at)
    assert [item.isVisible() for trace in view.traces for item in trace.items] == [1, 0, 0]


def test_a_zoom_and_hidden_curves_last_through_edits_but_not_into_another_item(view):
    chart = Chart("c", "", "", Axis("x"), Axis("y"), [Curve("a", X, X), Curve("b", X, 100 * X, 1)])
    box = view.plotItem.getViewBox()
    view.show_chart(chart, source="module")
    view.legend.clicked.emit("b")
    assert box.viewRange()[1][1] < 4
    box.setRange(xRange=(50, 60), padding=0)
    box.sigRangeChangedManually.emit([True, True])
    view.show_chart(replace(chart), source="module")
    assert box.viewRange()[0] == [50, 60]
    assert view.plotItem.autoBtn.isVisible()
    assert not view.traces[1].main.isVisible()
    view.show_chart(replace(chart), source="array")
    assert box.viewRange()[0][1] < 4
    assert view.traces[1].main.isVisible()


@pytest.mark.parametrize("key", ["survival", "gamma_life"])
def test_only_finished_charts_are_painted_after_an_edit(thesis, monkeypatch, key):
    thesis.go_to("arrays", "array-1")
    pane, painted = thesis.window.workspace.charts.panes[0], []
    pane.choose(pane.keys.index(key))
    QApplication.processEvents()
    # However slow the machine, the window is not to dim the old curves.
    monkeypatch.setattr(workspace, "_DIM_DELAY_MS", 60_000)
    panel = thesis.window.workspace.charts
    monkeypatch.setattr(panel, "repaint", lambda: painted.append(pane.view.chart))
    thesis.window.document.set(("arrays", "array-1", "levels", 0, "allowed"), 12)
    thesis.settle()
    shown = thesis.window.runner.result("array:array-1").section
    (final,) = (each for each in shown.charts if each.key == key)
    assert painted == [final]
    assert pane.view.plotItem.opacity() == 1
