"""Times typed with a unit."""

from dataclasses import replace

import pytest
from log_studies import plain_study, with_log

from workbench.common.errors import InputError
from workbench.common.places import caption_at, with_value
from workbench.study.editing.typed_times import read_number
from workbench.study.schema.plan import Plan
from workbench.study.schema.stations import Member, Station

STUDY = with_value(with_log(plain_study(), []), ("arrays", "a", "plan", "hours_a_year"), 3650.0)
LIFE, REPAIR = ("arrays", "a", "plan", "life"), ("units", "module-0", "restoration_time")


def read(text, place=LIFE, study=STUDY):
    return read_number(study, place, caption_at(study, place), text)


@pytest.mark.parametrize(
    ("texts", "operating", "calendar"),
    [
        ("20 років;20 лет;20y;20 Years;20 р.", 73_000, 175_200),
        ("1,5 року;1.5 года", 5475, 13_140),
        ("3 міс;3 мес.;3 months;3 місяці", 912.5, 2190),
        ("30 d;30 діб;30 суток;30 днів", 300, 720),
        ("1 000 год;1e3 h;1000 часов;1000 годин;10³ ч;1000;1e3", 1000, 1000),
        ("45 хв;45 min;45 мин", 0.75, 0.75),
    ],
)
def test_a_time_is_converted_on_its_own_clock(texts, operating, calendar):
    for text in texts.split(";"):
        assert (read(text).value, read(text, REPAIR).value) == (operating, calendar), text


def test_the_reading_is_stated():
    remark = read("2 y").remark
    assert remark == "“2 y” is read in years: 7300 operating h, at 3650 h a year."
    assert "in hours" in read("1 год").remark
    assert not read("7300").remark


@pytest.mark.parametrize("text", ["5 г", "5 m", "5 м", "5 kg", "y", "1 y 6 mo", "-2 y", "1,000 d"])
def test_nothing_is_guessed(text):
    with pytest.raises(InputError):
        read(text)


def test_the_governing_plan_gives_the_year():
    whole = Station("s", "S", (Member("a"),), plan=Plan(hours_a_year=2000.0))
    study = replace(STUDY, stations=(whole,))
    for place in (
        ("arrays", "a", "requirements", "mtbf"),
        ("logs", "l", "present_time"),
        ("units", "module-0", "law", "mean"),
        ("settings", "mission_time"),
    ):
        assert read("1 y", place, study).value == 2000


def test_years_are_refused_where_plans_differ_or_there_is_none():
    place = ("units", "module-0", "law", "mean")
    other = replace(STUDY.arrays[0], id="b", plan=Plan())
    for arrays, cause in (((*STUDY.arrays, other), "differ"), ((), "No plan")):
        with pytest.raises(InputError, match=cause):
            read("1 y", place, replace(STUDY, arrays=arrays))
        assert read("5 h", place, replace(STUDY, arrays=arrays)).value == 5
