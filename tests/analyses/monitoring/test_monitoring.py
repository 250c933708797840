from dataclasses import replace

import pytest

from workbench.analyses import monitoring
from workbench.analyses.core.analysis import jobs_of
from workbench.exporting import json_output, plain_text
from workbench.study.schema.fleets import Fleet, FleetRow
from workbench.study.schema.monitors import IntervalRow, Monitor
from workbench.study.schema.study import Study
from workbench.study.schema.units import TypedLaw, Unit

ROWS = tuple(FleetRow(name, count, 100) for name, count in zip("ABCD", (3, 8, 9, 0), strict=True))
FLEET = Fleet("f", rows=ROWS, period_time=400)


def section_of(**items):
    (job,) = jobs_of(monitoring.ANALYSES, Study(**items))
    section = job.run()
    assert json_output.render([section])
    assert plain_text.render([section])
    return section


@pytest.mark.parametrize("source", ["rate", "unit"])
def test_a_count_on_the_limit_is_within_it(source):
    unit = Unit("u", "U", law=TypedLaw("exponential", mean=1e4))
    section = section_of(
        fleets=(replace(FLEET, source=source, rate=1e-4, unit="u"),), units=(unit,)
    )
    table = section.table("periods")
    assert table.column("expected") == pytest.approx([4] * 4)
    assert (table.column("limit"), table.marked) == ([8] * 4, {2})
    assert "limit: C." in section.statements[0]


def test_rate_from_the_data():
    assert section_of(fleets=(FLEET,)).value("rate").number == pytest.approx(20 / 160_000)


def test_a_gap_withholds_the_chart():
    section = section_of(fleets=(replace(FLEET, rows=(*ROWS, FleetRow("E", 2))),))
    assert [notice.place for notice in section.notices] == [("fleets", "f", "rows", 4, "exposure")]
    assert not section.charts


def test_empty_items_stay_out_of_reports():
    planned = list(
        jobs_of(monitoring.ANALYSES, Study(fleets=(Fleet("f"),), monitors=(Monitor("m"),)))
    )
    assert [job.is_exported for job in planned] == [False, False]


def test_the_papers_example_with_plain_changes():
    rows = tuple(map(IntervalRow, [4000] * 19 + [2800] * 20 + [500] * 11))
    monitor = Monitor("m", rate=5e-4, worse_rate=1e-3, repair_time=10, rows=rows)
    section = section_of(monitors=(monitor,))
    assert section.table("states").column("from") == [1, 20, 40]
    assert section.table("states").column("model") == [4000, 3000, 2000]
    assert section.value("availability").number == pytest.approx(0.9968, abs=1e-4)
    assert len(section.charts) == 4


def test_typed_cumulative_times_are_doubted():
    rows = tuple(map(IntervalRow, [10, 30, 35, 60, 100, 110, 150]))
    section = section_of(monitors=(Monitor("m", equipment="single", rows=rows),))
    assert "cumulative" in section.notices[0].text
    assert [row.interval for row in section.offers[0].changes[0][1]] == [20, 5, 25, 40, 10, 40]
