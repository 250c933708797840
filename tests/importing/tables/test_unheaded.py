"""Tables whose headings are not understood, or that have none."""

import json

import pytest

from workbench.cli import main
from workbench.importing.field_data.fleet import read_fleet
from workbench.importing.field_data.intervals import read_intervals
from workbench.importing.field_data.life_data import read_lives
from workbench.importing.field_data.log import read_log
from workbench.importing.formats.files import Pasted
from workbench.importing.parts.parts_list import read_parts
from workbench.importing.tables.questions import ColumnsError, QuestionError
from workbench.study.schema.fleets import Fleet
from workbench.study.schema.logs import FailureLog
from workbench.study.schema.study import Study

TIMES = "140\n290\n330\n470\n"
IN_A = {"time-column": "A", "time-unit": "hours"}
ONLY_A = IN_A | {"status-column": "none", "count-column": "none"}


def times(text, answers):
    return [row.time for row in read_lives(Pasted(text), answers).rows]


def asked(read, *arguments):
    with pytest.raises(QuestionError) as caught:
        read(*arguments)
    return caught.value.key


@pytest.mark.parametrize(
    ("text", "flags", "said"),
    [
        ("pumps\n" + TIMES, ["--time-column", "A"], "“pumps” was taken for the headings"),
        (TIMES, [], "read as failure times"),
    ],
)
def test_a_column_is_fitted_and_the_result_says_how(write_text, capsys, text, flags, said):
    assert main(["fit", str(write_text(text)), "--law", "weibull", "--json", *flags]) == 0
    result = json.loads(capsys.readouterr().out)
    assert result["parameters"]["shape"] == pytest.approx(2.930534, rel=1e-6)
    assert result["parameters"]["scale"] == pytest.approx(345.7274, rel=1e-6)
    assert (result["failed"], result["time_unit"]) == (4, None)
    assert any(said in warning for warning in result["warnings"])


def test_the_refusal_names_the_flags_and_shows_the_columns(write_text, capsys):
    assert main(["parts", str(write_text("Bauteil;Anzahl\nR1;2\nC1;3\n"))]) == 2
    said = capsys.readouterr().err
    assert "--name-column, --quantity-column, --rate-column" in said
    assert "B (Anzahl; 2; 3)" in said


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("140+\n290\n", [140, 290]),
        ("14O\n290\n", [None, 290]),
        ("140 hours\n290 hours\n", [None, None]),
        ("1;2\n5;1\n", [1, 5]),
        ("140;F\n290;S\n", [140, 290]),
        ("Test rig\npump;site\n140;F\n", [140]),
    ],
)
def test_no_first_row_of_data_is_lost(text, expected):
    read = times(text, ONLY_A)
    assert len(read) == len(expected)
    assert all(want in (None, time) for time, want in zip(read, expected, strict=True))


@pytest.mark.parametrize(
    "text", ["n/a;north\n290;south\n", "lost;F\n290;F\n", "pump;site\nlost;north\n290;south\n"]
)
def test_a_first_row_that_may_be_data_is_asked_about(text):
    assert asked(times, text, IN_A) == "header-row"
    assert len(times(text, ONLY_A | {"header-row": "none"})) == text.count("\n")
    assert len(times(text, ONLY_A | {"header-row": "1"})) == text.count("\n") - 1
    assert asked(times, text, IN_A | {"header-row": "9"}) == "header-row"


def test_a_part_whose_words_fit_a_header_is_asked_about():
    source = Pasted("Description plate;2;35;rate from the datasheet\nR1;3;4;\n")
    answers = {"name-column": "A", "quantity-column": "B", "rate-column": "C", "rate-unit": "fit"}
    assert asked(read_parts, source, answers) == "header-row"
    assert len(read_parts(source, answers | {"header-row": "none"}).parts) == 2


def test_no_unit_and_no_decimal_comma_is_guessed():
    assert asked(times, TIMES, {}) == "time-unit"
    assert asked(times, ";;;;;;;140\n;;;;;;;290\n", {"time-column": "H"}) == "time-unit"
    assert asked(times, "140,5\n290,1\n", IN_A) == "decimal-mark"
    assert times("140,5\n290,1\n", IN_A | {"decimal-mark": "comma"}) == [140.5, 290.1]
    assert times("140,5\n290,1\n", IN_A | {"count-column": "B"}) == [140, 290]
    for text in ("140;7\n290;8\n", "140 290\n330 470\n"):
        with pytest.raises(ColumnsError):
            times(text, {})


def test_every_kind_of_table_takes_assigned_columns():
    source = Pasted("R1;2;35\nC1;3;10\n")
    columns = {"name-column": "A", "quantity-column": "B", "rate-column": "C"}
    assert asked(read_parts, source, columns) == "rate-unit"
    parts = read_parts(source, columns | {"rate-unit": "fit"}).parts
    assert [(each.name, each.quantity, each.rate) for each in parts] == [
        ("R1", 2, 35e-9),
        ("C1", 3, 10e-9),
    ]
    columns = {"period-column": "A", "failures-column": "B", "exposure-column": "C"}
    fleet = read_fleet(source, columns | {"exposure": "units"}, Fleet("fleet")).item
    assert [(row.failures, row.exposure) for row in fleet.rows] == [(2, 35), (3, 10)]
    columns = {"time-column": "C", "count-column": "B", "time-unit": "hours"}
    log = read_log(source, columns, Study(), FailureLog("log")).item
    assert [(row.time, row.count) for row in log.rows] == [(35, 2), (10, 3)]
    columns = {"interval-column": "C", "header-row": "1", "time-unit": "hours"}
    assert [row.interval for row in read_intervals(source, columns).rows] == [10]


def test_the_sheet_is_asked_for_and_may_be_one_with_unknown_headings(write_book):
    path = write_book(One=[["pumps"], [1.5]], Two=[["fans"], [140], [290]])
    assert asked(read_lives, path, IN_A) == "sheet"
    path = write_book(One=[["Time, h"], [1.5]], Two=[["fans"], [140], [290]])
    assert [row.time for row in read_lives(path, IN_A | {"sheet": "Two"}).rows] == [140, 290]


def test_a_list_without_quantities_offers_one_each(write_text, capsys):
    path = write_text('Type,"Failure rate, FIT"\nRegulator,4\nOscillator,6\n')
    assert main(["parts", str(path)]) == 2
    assert "--missing-quantity" in capsys.readouterr().err
    assert main(["parts", str(path), "--json", "--missing-quantity", "one"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert result["total_quantity"] == 2
    assert result["models"]["E"]["mean_life"] == pytest.approx(1e8)
    parts = read_parts(path, {"missing-quantity": "empty"}).parts
    assert [part.quantity for part in parts] == [None, None]
