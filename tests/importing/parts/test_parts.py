from argparse import ArgumentParser
from contextlib import suppress
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from workbench.common.errors import InputError
from workbench.importing.parts.headings import PARTS_QUESTIONS
from workbench.importing.parts.parts_list import read_parts, read_pasted_parts
from workbench.importing.tables.body import Skip
from workbench.importing.tables.questions import QuestionError, add_flags, answers_from
from workbench.parts.part import NUMBERS, Part

HEADER = "Part;Quantity;Failure rate, 10⁻⁶/h"
HEADINGS = HEADER.split(";")


@pytest.fixture
def sample(tutorial):
    return (tutorial / "module-table-2-1.csv").read_text("utf-8-sig")


def question_about(text, answers=None):
    with pytest.raises(QuestionError) as raised:
        read_pasted_parts(text, answers or {})
    return raised.value


def warnings_of(imported):
    return "\n".join(notice.text for notice in imported.warnings)


def test_the_thesis_table(tutorial):
    imported = read_parts(tutorial / "module-table-2-1.csv")
    assert imported.name == "module-table-2-1"
    assert imported.parts[0] == Part("Конденсатор К53-18А", 3, 1.38e-7, 0.44, 45e3, 90e3, 1.16)
    assert [part.quantity for part in imported.parts] == [3, 4, 4, 10, 2, 1, 1, 16, 2]
    assert imported.cells[8] == "module-table-2-1.csv, cell A10"
    assert imported.where((1, "rate")) == "module-table-2-1.csv, cell C3"
    assert imported.where((1, "dn_mean")) == "module-table-2-1.csv, row 3"
    assert imported.warnings == imported.unreadable == imported.skipped == ()


@given(st.permutations(range(8)))
def test_column_order_does_not_matter(tutorial, order):
    path = tutorial / "module-table-2-1.csv"
    rows = [line.split(";") for line in path.read_text("utf-8-sig").splitlines()]
    text = "\n".join("\t".join(row[at] for at in order) for row in rows)
    assert read_pasted_parts(text).parts == read_parts(path).parts


def test_every_field_comes_back_from_the_programs_own_headings(write_book):
    part = Part("Підсилювач", 2, 1.234e-6, 0.005, 25e3, 125_125, 0.7, 0.9, 2.125, 3e5, 4e5)
    part = replace(part, base_rate=2e-8, dormant_rate=1e-9, load=0.5, temperature=-10)
    row = [number.measure.shown(getattr(part, key)) for key, number in NUMBERS.items()]
    headings = [number.heading for number in NUMBERS.values()]
    imported = read_parts(
        write_book(
            Results=[["Part", "Influence E, %"], ["Підсилювач", 100]],
            ППМ=[
                ["Parts list of ППМ"],
                [],
                ["Part", *headings, "Calibrated Weibull shape", "Influence E×W, %"],
                [part.name, *row, 9.9, 100],
            ],
        )
    )
    assert (imported.name, imported.parts, imported.warnings) == ("ППМ", (part,), ())


def test_rows_that_are_no_parts_are_listed():
    imported = read_pasted_parts(
        f"Таблиця 2.1\n{HEADER}\n1;2;3\nРезистори;;\nR;2;0,5\n\n\n{HEADER}\n"
        "Sum amplifier;3;0,1\nРазом:;5;1,3"
    )
    assert [part.name for part in imported.parts] == ["R", "Sum amplifier"]
    assert [(skipped.row, skipped.reason) for skipped in imported.skipped] == [
        (1, Skip.TITLE),
        (3, Skip.COLUMN_NUMBERS),
        (4, Skip.REMARK),
        (6, Skip.EMPTY),
        (8, Skip.HEADER),
        (10, Skip.TOTAL),
    ]
    assert str(imported.skipped[3]) == "Rows 6–7: Empty"
    assert len(imported.warnings) == 1
    assert "row 4: “Резистори” has no figures" in warnings_of(imported)


def test_totals_without_a_label_or_with_a_wrong_sum():
    rows = f"{HEADER}\nR;2;0,5\nC;4;0,1\n"
    assert len(read_pasted_parts(rows + ";6;0,6").parts) == 2
    with pytest.raises(QuestionError, match="cell B4: The total is 7"):
        read_pasted_parts(rows + "Total;7;")
    answered = read_pasted_parts(rows + "Total;7;", {"stated-total": "parts"})
    assert "cell B4: The total is 7" in warnings_of(answered)
    assert len(read_pasted_parts(rows + "L;1;1\nПо модулю;7;2,4").parts) == 3
    assert "a total?" in warnings_of(read_pasted_parts(rows + "L;1;1\nПриймач;7;0,5"))


@pytest.mark.parametrize(
    "header",
    [
        "Назва;Кількість;Інтенсивність відмов;Ресурс\n;шт.;10⁻⁶/год;тис. год",
        "Назва;Кількість;Показники надійності;\n;;λ, 10⁻⁶/год;Ресурс, тис. год",
    ],
)
def test_a_header_in_two_rows(header):
    assert read_pasted_parts(f"{header}\nR;2;0,5;90").parts == (Part("R", 2, 5e-7, gamma_life=9e4),)


def test_a_missing_rate_is_not_zero():
    imported = read_pasted_parts(f"{HEADER}\nA;1;\nB;1;—\nC;1;0")
    assert [part.rate for part in imported.parts] == [None, None, 0]
    assert "No column of operating failure rates" in warnings_of(read_pasted_parts("Part;Qty\nA;1"))


def test_unreadable_cells_are_kept_and_named(write_book):
    rows = [["A", 1.5, "#N/A"], ["B", "два", "=1/3"], ["C", 1, -1], ["D", 1, 0.2], ["E", 1]]
    imported = read_parts(write_book(lambda s: s.merge_cells("C5:C6"), Sheet=[HEADINGS, *rows]))
    assert dict(imported.parts[1].unread) == {"quantity": "два", "rate": "=1/3"}
    assert [part.rate for part in imported.parts] == [None, None, None, 2e-7, None]
    causes = {notice.place: notice.text for notice in imported.unreadable}
    assert len(causes) == 6
    assert "cell B2: The value must be a whole number" in causes[0, "quantity"]
    assert "cell C2: The cell holds the spreadsheet error #N/A" in causes[0, "rate"]
    assert "cell C6: The cell is merged" in causes[4, "rate"]


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Sudden, %;Gradual, %", "44;56"),
        ("Sudden;Gradual", "0,44;0,56"),
        ("Sudden;Gradual", "44 %;56%"),
        ("Sudden;Gradual", "44;"),
        ("Sudden, %;Gradual, %", ";56"),
    ],
)
def test_spellings_of_a_share(headings, cells):
    assert read_pasted_parts(f"{HEADER};{headings}\nR;1;1;{cells}").parts[0].sudden_share == 0.44


def test_shares_must_agree():
    imported = read_pasted_parts(f"{HEADER};Sudden, %;Gradual, %\nR;1;1;44;66")
    assert imported.parts[0].unread == (("gradual_share", "66"),)
    assert "cell E2: The sudden and gradual shares" in imported.unreadable[0].text


def test_the_thesis_heading_of_hours_over_thousands_is_asked_about(sample):
    as_printed = sample.replace("тис. год", "год")
    question = question_about(as_printed)
    assert question.key == "life-unit"
    assert "cell F1" in question.text and "cell G1" in question.text
    answered = read_pasted_parts(as_printed, {"life-unit": "thousand-hours"})
    assert answered.parts == read_pasted_parts(sample).parts
    assert read_pasted_parts(as_printed, {"life-unit": "hours"}).parts[0].gamma_life == 90


@pytest.mark.parametrize(
    ("heading", "cell", "key", "answer", "field", "value"),
    [
        ("Failure rate", "138", "rate-unit", "fit", "rate", 1.38e-7),
        ("Failure rate, 1/h", "0,138", "rate-unit", "per-million-hours", "rate", 1.38e-7),
        ("Failure rate, 10⁻⁶/h", "1,38E-7", "rate-unit", "per-hour", "rate", 1.38e-7),
        ("Life", "10", "life-unit", "years", "gamma_life", 87600),
        ("Life, thousand h", "90000", "life-unit", "hours", "gamma_life", 90000),
        ("Sudden, %", "0,44", "share-unit", "fraction", "sudden_share", 0.44),
        ("Sudden", "0,44", "share-unit", "percent", "sudden_share", 0.0044),
        ("γ, %", "0,9", "gamma-unit", "fraction", "gamma", 0.9),
        ("Life, h", "12,500", "decimal-mark", "point", "gamma_life", 12500),
        ("Life, thousand h", "12,500", "decimal-mark", "comma", "gamma_life", 12500),
    ],
)
def test_a_doubt_is_asked_and_the_answer_used(heading, cell, key, answer, field, value):
    text = f"Part;Quantity;{heading}\nR;1;{cell}"
    question = question_about(text)
    assert question.key == key and answer in question.options
    assert question.text.startswith("Pasted text, cell C")
    assert getattr(read_pasted_parts(text, {key: answer}).parts[0], field) == value
    assert question_about(text, {key: "furlongs"}).key == key


def test_an_answer_overrides_a_clear_heading_with_a_note():
    imported = read_pasted_parts(f"{HEADER}\nR;1;0,5", {"rate-unit": "fit"})
    assert imported.parts[0].rate == 5e-10
    assert "against its heading" in warnings_of(imported)


def test_other_cells_prove_the_decimal_mark():
    assert read_pasted_parts(f"{HEADER}\nA;1;1,200\nB;1;0,5").parts[0].rate == 1.2e-6
    assert question_about(f"{HEADER}\nA;1;1,200\nB;1;0.5").key == "decimal-mark"


@pytest.mark.parametrize(
    "heading", ["90 % life, h", "Ресурс (γ = 0,9), год", "90-відсотковий ресурс, год", "T90, h"]
)
def test_gamma_stated_in_the_heading(heading):
    part = read_pasted_parts(f"{HEADER};{heading}\nR;1;1;90000").parts[0]
    assert (part.gamma, part.gamma_life) == (0.9, 90000)


def test_several_sheets_are_a_question(write_book):
    path = write_book(Tx=[HEADINGS, ["A", 1, 1]], Rx=[HEADINGS, ["B", 2, 1]], Blank=[HEADINGS])
    for answers in ({}, {"sheet": "Other"}):
        with pytest.raises(QuestionError) as raised:
            read_parts(path, answers)
        assert (raised.value.key, list(raised.value.options)) == ("sheet", ["Tx", "Rx"])
    assert read_parts(path, {"sheet": "Rx"}).parts == (Part("B", 2, 1e-6),)


def test_two_columns_for_one_field_are_a_question():
    text = "Part;Qty;λ at 25 °C, FIT;λ at 70 °C, FIT\nR;1;2;9"
    question = question_about(text)
    assert (question.key, list(question.options)) == ("rate-column", ["C", "D"])
    assert read_pasted_parts(text, {"rate-column": "d"}).parts[0].rate == 9e-9


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a;b\n1;2", "No header"),
        (HEADER, "no parts under"),
        ("Part,Qty,FIT\nR,1,0,5", "row 2: The row has 4 cells"),
        (f"{HEADER}\nR;1;1\nPart;FIT;Qty\nC;5;1", "row 3: Another table"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        read_pasted_parts(text)


@given(st.lists(st.text('0123456789,.;-%eE⁻⁶·" \t\n#=²R', max_size=12), min_size=1, max_size=5))
def test_any_cell_gives_a_valid_value_or_a_message(cells):
    with suppress(InputError):
        for part in read_pasted_parts(f"{HEADER};Sudden;Life, h\n{';'.join(cells)}").parts:
            for key, number in NUMBERS.items():
                assert number.checked(getattr(part, key)) == getattr(part, key)


def test_flags_become_answers():
    parser = ArgumentParser()
    parser.add_argument("file")
    add_flags(parser, PARTS_QUESTIONS)
    args = parser.parse_args(["list.csv", "--rate-unit", "fit", "--sheet", "Rx"])
    assert answers_from(args) == {"rate-unit": "fit", "sheet": "Rx"}
    assert "--life-unit {hours,thousand-hours,years}" in parser.format_help()


def test_exported_sheets_are_known_by_their_modules(write_book):
    sheets = {
        f"{number} Parts list": [[f"{number}. {module}"], [], HEADINGS, ["A", 1, 1]]
        for number, module in enumerate(["Receiver", "Transmitter"], 1)
    }
    path = write_book(**sheets)
    with pytest.raises(QuestionError) as raised:
        read_parts(path)
    assert raised.value.options["2 Parts list"] == "2 Parts list (2. Transmitter)"
    assert read_parts(path, {"sheet": "2 Parts list"}).name == "Transmitter"
