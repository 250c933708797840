import pytest

from workbench.importing.field_data.fleet import read_fleet
from workbench.importing.field_data.intervals import read_intervals
from workbench.importing.tables.questions import QuestionError
from workbench.study.schema.fleets import Fleet, FleetRow


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "дані.csv").write_text(text, encoding="utf-8")
        return tmp_path / "дані.csv"

    return save


@pytest.mark.parametrize(
    ("text", "is_in_hours"),
    [
        ("2\n30.5\n7\n", False),
        ("2,0\n30,5\n7\n", False),
        ("x\n2\n30.5\n7\n", False),
        ("1,2\n2,30.5\n3,7\n", False),
        ("Час між відмовами\n2\n30,5\n7\n", False),
        ("Інтервал, год\n2\n30,5\n7\n", True),
        ("№;Наработка между отказами, ч\n1;2\n2;30,5\n3;7\n", True),
        ("Times between failures\nInterval (h)\n2\n30.5\n7\nTotal\n", True),
        ("Total hours,Interval (h),Repair time\n2,2,1\n32.5,30.5,1\n39.5,7,1\n", True),
    ],
)
def test_forms_of_one_series(saved, text, is_in_hours):
    found = read_intervals(saved(text), {}, needs_unit=False)
    assert [row.interval for row in found.rows if not row.unread] == [2, 30.5, 7]
    assert found.is_in_hours == is_in_hours


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ("5\n9\n20\n", "times"),
        ("Cumulative hours\n9\n5\n20\n", "times"),
        ("9\n5\n20\n", "time-unit"),
        ("9;4\n5;8\n20;1\n", "interval-column"),
    ],
)
def test_questions(saved, text, key):
    with pytest.raises(QuestionError) as caught:
        read_intervals(saved(text), {})
    assert caught.value.key == key


@pytest.mark.parametrize(("kind", "hours"), [("cumulative", [120, 96, 24]), ("readings", [96, 24])])
def test_cumulative_times(saved, kind, hours):
    found = read_intervals(saved("5\n9\n10\n"), {"times": kind, "time-unit": "days"})
    assert [row.interval for row in found.rows] == hours


@pytest.mark.parametrize(
    ("header", "kind", "exposure"),
    [
        ("Month;Failures;Units in service", "units", 3),
        ("Період;Кількість відмов;Сумарне напрацювання, тис. год", "unit-hours", 3000),
        ("Квартал;Отказы;Изделий в эксплуатации", "units", 3),
        ("Period;Failures;Unit-hours", "unit-hours", 3),
    ],
)
def test_fleet(saved, header, kind, exposure):
    found = read_fleet(saved(f"{header}\n1;2;3\n2;x;3\n"), {}, Fleet("f"))
    assert (found.item.exposure_in, found.item.rows[0]) == (kind, FleetRow("1", 2, exposure))
    assert "B3" in found.notices[0].text


def test_hours_may_be_those_of_one_unit(saved):
    with pytest.raises(QuestionError, match="count"):
        read_fleet(saved("Month,Failures,Hours\nMay,2,700\n"), {}, Fleet("f"))
