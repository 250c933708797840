import pytest

from workbench.common.notices import Severity
from workbench.importing.field_data.life_data import read_lives
from workbench.importing.tables.questions import QuestionError

F, S = "failed", "suspended"
PAIR = [(100, F, None, None), (250, S, None, None)]


@pytest.fixture
def read(tmp_path):
    def read(text, **answers):
        path = tmp_path / "дані.csv"
        path.write_text(text.replace("|", "\n"), encoding="utf-8")
        return read_lives(path, {key.replace("_", "-"): value for key, value in answers.items()})

    return read


def records(found):
    assert not [each for each in found.notices if each.severity is Severity.ERROR]
    return [(row.time, row.status, row.count, row.since) for row in found.rows]


@pytest.mark.parametrize(
    "text",
    [
        "hours,failed|100,1|250,0",
        "hours,censored|100,0|250,1",
        "hours,censored|100,F|250,T",
        "Time to failure (h),Censored?|100,no|250,yes",
        "id,time_h,event|7,100,TRUE|8,250,FALSE",
        "Hours;Status (1=failed, 0=censored)|100;1|250;0",
        "Hours;Status (1 = censored, 2 = dead)|100;2|250;1",
        "State F or S,State End Time (hr)|F,100|S,250",
        "Напрацювання до відмови, тис. год;Стан|0,1;відмова|0,25;не відмовив",
        "Наработка, ч;Состояние|100;неисправен|250;исправен",
        "Наработка, ч;Отказ|100;да|250;нет",
        "hours|100|250+",
    ],
)
def test_ways_to_say_failed_and_suspended(read, text):
    assert records(read(text)) == PAIR


def test_grouped_data(read):
    expected = [(100, F, 3, 0), (200, F, 5, 100), (200, S, 9, None)]
    assert records(read("From, h;To, h;Count|;100;3|100;200;5|200;∞;9")) == expected
    text = "Від, год;До, год;Кількість відмов;Знято|0;100;3;0|100;200;5;9|200;300;0;0"
    assert records(read(text)) == expected


def test_a_row_of_data_is_not_taken_for_column_numbers(read):
    assert records(read("years,count|3,1|1,2")) == [(26280, F, 1, None), (8760, F, 2, None)]


def test_what_is_unclear_is_asked(read):
    with pytest.raises(QuestionError, match="needs hours"):
        read("time|2|3")
    assert [row.time for row in read("time|2|3", time_unit="days").rows] == [48, 72]
    with pytest.raises(QuestionError, match="how many"):
        read("hours,failures|100,1|250,0")
    assert records(read("hours,failures|100,1|250,0", state_numbers="flags")) == PAIR


@pytest.mark.parametrize(
    ("row", "cell"),
    [("abc,1", "A3"), ("-4,1", "A3"), (",1", "A3"), ("5,maybe", "B3"), ("5,", "B3")],
)
def test_a_bad_cell_is_named_and_its_row_is_kept(read, row, cell):
    found = read(f"hours,failed|100,1|{row}")
    (error,) = [each for each in found.notices if each.severity is Severity.ERROR]
    assert f"cell {cell}" in error.text
    assert found.rows[1].unread


def test_a_count_of_a_thousand_among_decimal_commas_is_asked_about(read):
    text = "Time, h;State;Count|140,5;failed;2|290,5;suspended;1,000"
    with pytest.raises(QuestionError, match="C3"):
        read(text)
    found = read(text, decimal_mark="point")
    assert [(row.time, row.count) for row in found.rows] == [(140.5, 2), (290.5, 1000)]
