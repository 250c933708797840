"""Days and minutes, and the Ukrainian word for time, in the headings of lives and logs."""

import pytest

from workbench.importing.field_data.life_data import read_lives
from workbench.importing.field_data.log import read_log
from workbench.importing.formats.files import Pasted
from workbench.importing.tables.questions import QuestionError
from workbench.study.schema.logs import FailureLog
from workbench.study.schema.study import Study


def lives(text, **answers):
    return read_lives(Pasted(text), answers).rows


def log(text, **answers):
    return read_log(Pasted(text), answers, Study(), FailureLog(id="log", name="Log")).item.rows


@pytest.mark.parametrize("read", [lives, log])
@pytest.mark.parametrize(
    ("heading", "hours"),
    [
        ("Time, days", 2880),
        ("Наробіток, діб", 2880),
        ("Наработка, сут", 2880),
        ("Time (min)", 2),
        ("Час, хв", 2),
        ("Наробіток, тис. хв", 2000),
        ("Час роботи, год", 120),
        ("Наработка, час", 120),
    ],
)
def test_a_stated_unit_is_turned_into_hours(read, heading, hours):
    assert read(f"{heading}\tCount\n120\t1\n")[0].time == pytest.approx(hours)


@pytest.mark.parametrize("read", [lives, log])
@pytest.mark.parametrize(
    "heading", ["Час", "Час, с", "Час роботи", "Time, working days", "Time, hours or minutes"]
)
def test_an_unclear_unit_is_asked_for(read, heading):
    text = f"{heading}\tCount\n120\t1\n"
    with pytest.raises(QuestionError) as asked:
        read(text)
    assert asked.value.key == "time-unit"
    assert read(text, **{"time-unit": "days"})[0].time == 2880


def test_a_fit_outside_a_study_stays_in_days_unless_the_units_differ():
    kept = read_lives(Pasted("Time, days\tCount\n5\t1\n"), {}, any_unit=True)
    assert (kept.rows[0].time, kept.in_hours) == (5, False)
    (row,) = read_lives(Pasted("From, days\tTo, h\n1\t50\n"), {}, any_unit=True).rows
    assert (row.since, row.time) == (24, 50)


def test_a_log_names_the_columns_that_it_did_not_read():
    source = Pasted("Hours\tZ\tEmpty\n120\t3\t\n")
    found = read_log(source, {}, Study(), FailureLog(id="log", name="Log"))
    assert [notice.text.endswith("not read: Z.") for notice in found.notices] == [True]
