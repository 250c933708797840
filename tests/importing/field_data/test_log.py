from dataclasses import replace
from datetime import datetime

import openpyxl
import pytest

from workbench.common.errors import InputError
from workbench.importing.field_data.log import read_log
from workbench.importing.tables.questions import QuestionError
from workbench.study.building.log_events import events, histories
from workbench.study.schema.logs import FailureLog, LogRow
from workbench.study.storage.examples import example

ONE_TYPE, FOUR_TYPES = example("array-256"), example("array-6400")
LOG = FailureLog("log", "Log", "array-1")


@pytest.fixture
def read(tmp_path):
    def read_text(text, answers=None, study=ONE_TYPE):
        path = tmp_path / "журнал.csv"
        path.write_text(text, "utf-8")
        return read_log(path, answers or {}, study, LOG)

    return read_text


def test_the_sample(tutorial):
    rows = read_log(tutorial / "failure-log-a.csv", {}, ONE_TYPE, LOG).item.rows
    assert (len(rows), rows[0], rows[-1]) == (12, LogRow(347.0), LogRow(5969.0))


def test_ukrainian_headings_thousands_of_hours_and_events(read):
    text = "Наробіток, тис. год;Подія;Кількість\n0,5;відмова;2\n1,25;Заміна;\n"
    assert read(text).item.rows == (LogRow(500.0, count=2), LogRow(1250.0, event="replacement"))


def test_a_replaced_column_adds_replacements(read):
    rows = read("Hours,Replaced\n10,no\n20,yes\n30,2\n40,0\n").item.rows
    assert [(row.time, row.count) for row in rows if row.event == "replacement"] == [
        (20, 1),
        (30, 2),
    ]
    assert [row.time for row in rows if row.event == "failure"] == [10, 20, 30, 40]


def test_an_unstated_unit_is_asked_for(read):
    with pytest.raises(QuestionError, match="A1"):
        read("Operating time\n3\n")
    assert read("Operating time\n3\n", {"time-unit": "years"}).item.rows[0].time == 3 * 8760


def test_an_unknown_type_is_asked_about_when_there_is_a_choice(read):
    text = "Type,Hours\nchannel SUPPLY,5\nППМ,9\n"
    with pytest.raises(QuestionError, match=r"A3.*ППМ") as asked:
        read(text, study=FOUR_TYPES)
    rows = read(text, {asked.value.key: "unit-1"}, FOUR_TYPES).item.rows
    assert [row.module for row in rows] == ["unit-2", "unit-1"]


def test_the_order_of_dates_is_proved_or_asked_for(read):
    assert read("Date\n01/02/2024\n02/13/2024\n").item.rows[0].date == "2024-01-02"
    assert read("Дата\n01.02.2024 8:30\n").item.rows[0].date == "2024-02-01 08:30"
    with pytest.raises(QuestionError, match="A2"):
        read("Date\n01/02/2024\n")


def test_workbook_dates_become_operating_hours_by_the_duty_factor(tmp_path):
    book = openpyxl.Workbook()
    for line in (["Дата відмови"], [datetime(2024, 1, 11, 12)], [datetime(2024, 1, 3)]):
        book.active.append(line)
    book.save(tmp_path / "log.xlsx")
    log = read_log(tmp_path / "log.xlsx", {}, ONE_TYPE, LOG).item
    with pytest.raises(InputError) as refused:
        events(ONE_TYPE, replace(log, start_date="01.01.2024"))
    assert refused.value.place == ("logs", "log", "duty")
    dated = replace(log, start_date="01.01.2024", duty=0.5, start_time=100.0)
    assert [event.time for event in events(ONE_TYPE, dated)] == [124, 226]


def test_a_bad_cell_is_kept_and_named(read):
    found = read("Type,Hours\nm,12o\nm,-5\n")
    assert [row.unread for row in found.item.rows] == [(("time", "12o"),), (("time", "-5"),)]
    assert "B2" in found.notices[0].text
    with pytest.raises(InputError, match="Row 1, “Operating time”: “12o” is not a number"):
        events(ONE_TYPE, found.item)


def test_replaced_modules_start_young_and_cannot_outnumber_the_failed():
    rows = (LogRow(30.0), LogRow(10.0, count=2), LogRow(10.0, event="replacement"))
    by_type, now = histories(ONE_TYPE, replace(LOG, rows=rows, present_time=50.0))
    history = by_type["unit-1"]
    assert (history.lives, history.failed) == ([10, 10, 30], 1)
    assert [each.tolist() for each in history.survivors(now)] == [[50, 40], [253, 2]]
    with pytest.raises(InputError, match=r"Row 1.*Only 0"):
        histories(ONE_TYPE, replace(LOG, rows=(LogRow(1.0, event="replacement", count=1),)))


def test_a_failure_with_no_time_is_not_dropped_quietly(read):
    (notice,) = read("Type,Hours\nm,\nm,5\n").notices
    assert "row 2: The row has no operating time" in notice.text
