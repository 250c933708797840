"""Service time, availability and the optimal period, through the window."""

from dataclasses import replace

import pytest
from array_studies import study_of

from workbench.study.schema.stations import Member, Station

ARRAY, STATION = ("arrays", "a"), ("stations", "s")


@pytest.fixture
def small(app):
    study = study_of((256, 12, {"module": 1e-4}), by_levels=True)
    study = replace(study, stations=(Station("s", "Station", (Member("a"),)),))
    app.window.document.edit("Begin", study, ARRAY)
    app.settle()
    return app


def type_here(app, place, text):
    """Into the page that is open, though the value belongs to another item."""
    app.editor.reveal(place)
    app.type(text)
    app.press("Return")
    app.settle()


def test_the_period_page_edits_the_costs_of_the_plan(small):
    small.go_to(*STATION, "period")
    type_here(small, (*STATION, "plan", "planned_cost"), "1.5")
    type_here(small, (*STATION, "plan", "repair_cost"), "100")
    assert small.editor.place == (*STATION, "period")
    assert "service every 201" in small.editor.findings[0].views["period:s"].words.text()


def test_dragging_the_guide_sets_the_service_time(small):
    small.go_to(*ARRAY, "service")
    small.fill((*ARRAY, "service", "time"), "100")
    before = small.section("service:a").value("utilisation").number
    line = small.window.workspace.charts.panes[0].view.guides[0]
    line.setValue(300)
    line.sigDragged.emit(line)
    line.sigPositionChangeFinished.emit(line)
    small.settle()
    assert small.study.arrays[0].service.time == pytest.approx(300)
    assert small.section("service:a").value("utilisation").number < before
