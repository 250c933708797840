"""The sheet's own products and totals settle what its columns and rows are."""

import random
from pathlib import Path

import pytest

from workbench.importing.parts.parts_list import read_parts, read_pasted_parts
from workbench.importing.tables.questions import QuestionError
from workbench.importing.tables.table import TableGuesses
from workbench.parts.rates import operating_rate

TABLES = Path(__file__).parents[2] / "data" / "tables"
# By hand: 4·0.2·1.5 + 10·0.05·0.8 + 2·0.5·2 + 100·0.002·3 = 4.2, and 2.5 without the factor.
ROWS = [
    {"e": "Діод", "n": 4, "b": 0.2, "k": 1.5, "l": 0.5},
    {"e": "Резистор", "n": 10, "b": 0.05, "k": 0.8, "l": 0.3},
    {"e": "Реле", "n": 2, "b": 0.5, "k": 2, "l": 0.7},
    {"e": "Пайка", "n": 100, "b": 0.002, "k": 3, "l": 0.6},
]


def sheet(head, *cells, below="", above=""):
    """Each cell is the letters of the figures that multiply to it."""

    def cell(row, letters):
        if letters == "e":
            return row["e"]
        value = 1
        for letter in letters:
            value *= row.get(letter) or {"µ": 1e-6, "t": 10}[letter]
        return f"{value:.6g}".replace(".", ",")

    lines = [";".join(cell(row, letters) for letters in cells) for row in ROWS]
    return "\n".join([*filter(None, [above]), head, *lines, below])


def total(found):
    assert not found.unreadable
    return sum(part.quantity * operating_rate(part) for part in found.parts) * 1e6


def read(text, answers=None):
    return read_pasted_parts(text, answers or {})


def asked(text):
    with pytest.raises(QuestionError) as raised:
        read(text)
    return raised.value


@pytest.mark.parametrize(
    ("name", "quantity"),
    [
        ("rate_factor_and_group_rate", 7),
        ("base_rate_and_group_total", 1060),
        ("flat_exponent", 407),
        ("heading_split_by_space", 407),
        ("total_row_symbol_sigma", 407),
    ],
)
def test_tables_from_design_notes(name, quantity):
    found = read_parts(TABLES / f"{name}.csv")
    assert (sum(part.quantity for part in found.parts), total(found)) == (
        quantity,
        pytest.approx(2),
    )
    assert all(part.name for part in found.parts)
    assert {notice.severity.name for notice in found.warnings} <= {"NOTE"}


@pytest.mark.parametrize(
    ("head", "cells"),
    [
        ("Елемент;N;λ0·10⁻⁶;Кн;α;λi;N·λi", "e n b l k bk nbk"),
        ("Елемент;N;λ0·10⁻⁶;Кн;α;N·λi", "e n b l k nbk"),
        ("Елемент;N;λ0·10⁻⁶;N·λ0;Кэ;λ·10⁻⁶", "e n b nb k nbk"),
        ("Елемент;N;λ·10⁻⁶;Режим;λ·10⁻⁶;λ·10⁻⁶", "e n b k bk nbk"),
        ("Елемент;N;λ·10⁻⁶;λ·10⁻⁶", "e n nbk bk"),
        ("Елемент;N;λ0·10⁻⁶;Кэ;Сумарна інтенсивність", "e n b k bk"),
        ("Елемент;N;Інтенсивність відмов;Кэ;Разом, 10⁻⁶ 1/год", "e n b k nbk"),
        ("Елемент;N;λ0;Кэ;λ, 1/год", "e n b k nbkµ"),
        ("Елемент;N;λ0·10⁻⁶;Кэ;λ·10⁻⁷", "e n b k nbkt"),
        ("Елемент;У схемі;λ0·10⁻⁶;Кэ;Добуток", "e n b k nbk"),
        ("Елемент;N;l0×106;a;Nli", "e n b k nbk"),
        ("Елемент;N;λ·10⁻⁶;N·λ;τв;N·λ·τв", "e n bk nbk l nbkl"),
        ("Елемент;N;λ·10⁻⁶;Ціна;Вартість", "e n bk l nl"),
        ("Елемент;N;λ0·10⁻⁶;Кн;λ·10⁻⁶", "e n bk l nbk"),
        ("Елемент;N;λ·10⁻⁶;X;Y", "e n bk l nl"),
        ("Наиме нование;Коли чество;\uf06c, 10-6 1/ч", "e n bk"),
    ],
)
def test_products_settle_the_columns(head, cells):
    found = read(sheet(head, *cells.split()))
    assert total(found) == pytest.approx(4.2)
    assert [part.quantity for part in found.parts] == [4, 10, 2, 100]
    assert {notice.severity.name for notice in found.warnings} <= {"NOTE"}


def test_any_order_of_columns_under_unknown_headings():
    chance = random.Random(17)
    for _case in range(20):
        rows, expected = [], 0
        for at in range(chance.randint(4, 12)):
            count, base = chance.randint(2, 90), chance.randint(11, 99) / 1000
            first, second = chance.randint(3, 9) / 10, chance.randint(12, 40) / 10
            rate = base * first * second
            expected += count * rate
            figures = (count, base, first, second, rate, count * rate, chance.uniform(20, 80))
            rows.append([f"Виріб {at}", *(f"{figure:.3g}" for figure in figures)])
        head = [
            "Найменування",
            "Кількість",
            "Графа А",
            "Графа Б",
            "Графа В",
            "Графа Г",
            "Графа Д",
            "Графа Е",
        ]
        head[chance.choice([2, 5, 6])] = "Інтенсивність відмов, 10⁻⁶ 1/год"
        order = chance.sample(range(8), 8)
        if "Графа" in head[5] and chance.random() < 0.5:
            order.remove(5)
        text = "\n".join(";".join(row[at] for at in order) for row in [head, *rows])
        assert total(read(text)) == pytest.approx(expected, rel=0.005), text


@pytest.mark.parametrize(
    "rows",
    ["A;2;0,1;0,2\nB;3;0,2;0,6", "A;1;0,1;0,1\nB;1;0,2;0,2\nC;1;0,4;0,4", "A;2;0,1;0,2\n" * 3],
)
def test_coincidences_settle_nothing(rows):
    assert asked(f"Part;Qty;λ, FIT;λ, FIT\n{rows}").key == "rate-column"


def test_a_named_column_holds_and_the_preview_shows_the_proven_one():
    text = sheet("Елемент;N;λ·10⁻⁶;λ·10⁻⁶", "e", "n", "nb", "b")
    named = read(text, {"rate-column": "C"})
    assert total(named) == pytest.approx(3.2 + 5 + 2 + 20)
    assert any("although the sheet has C (" in notice.text for notice in named.warnings)
    guesses = TableGuesses({})
    read_pasted_parts(text, guesses)
    assert (guesses.table.columns["rate"], dict(guesses)) == (3, {})


def test_one_miscalculated_row_is_named():
    rows = "".join(f"R{n};{n};0,{n};2;{n * n / 5:g}\n" for n in range(2, 9)).replace(".", ",")
    found = read(f"Part;Qty;λ0, FIT;Ke;λ, FIT\n{rows}C;10;0,5;2;1")
    assert total(found) == pytest.approx((203 / 5 + 10) / 1000)
    assert "cell E9: The quantity times" in found.warnings[-1].text


@pytest.mark.parametrize(
    "place",
    [
        {"above": "Таблиця 3.1 – Інтенсивності відмов, 10⁻⁶ 1/год"},
        {"below": "Примечание. Значения даны в 10-6 1/ч"},
        {"below": "Итого;;4,2·10⁻⁶"},
        {"below": "Итого 4,2·10⁻⁶ 1/ч"},
    ],
)
def test_the_unit_may_stand_in_a_title_or_a_footer(place):
    assert total(read(sheet("Елемент;N;λ", "e", "n", "bk", **place))) == pytest.approx(4.2)


def test_a_required_rate_in_the_title_is_no_unit():
    text = sheet("Елемент;N;λ", "e", "n", "bk", above="Вимога: не більше 5·10⁻⁵ 1/год")
    assert asked(text).key == "rate-unit"


@pytest.mark.parametrize(
    "row", ["S;;;4,2", "Блок живлення;116;;4,2", "Модуль;116;0,946;4,2", ";;;4,2"]
)
def test_a_total_is_known_by_its_sum(row):
    found = read(sheet("Елемент;N;λ·10⁶;N·λ", "e", "n", "bk", "nbk", below=row))
    assert (len(found.parts), found.warnings) == (4, ())


def test_a_total_that_the_parts_do_not_give_is_a_question():
    text = sheet("Елемент;N;λ·10⁶;N·λ", "e", "n", "b", "nbk", below="Разом;;;4,2")
    question = asked(text)
    assert (question.key, list(question.options)) == ("stated-total", ["parts", "groups"])
    assert "cell D6: The total is 4.2" in question.text
    assert total(read(text, {"stated-total": "groups"})) == pytest.approx(4.2)
    found = read(text, {"stated-total": "parts"})
    assert total(found) == pytest.approx(2.5)
    assert "The total is 4.2" in found.warnings[-1].text


def test_a_total_shows_that_a_lone_column_is_of_groups():
    head, cells = "Елемент;N;λ·10⁶", ("e", "n", "nbk")
    assert total(read(sheet(head, *cells, below="Разом;;4,2"))) == pytest.approx(4.2)
    assert asked(sheet(head, *cells, below="Разом;116;4,2")).key == "stated-total"


@pytest.mark.parametrize("cell", ["1*10-6", "1 · 10 –6", "1,0 10-6", "10-6"])
def test_an_exponent_that_lost_its_superscript(cell):
    assert total(read(f"Part;Qty;λ, 1/h\nR;1;{cell}")) == pytest.approx(1)
    assert read("Part;Qty;λ, FIT\nR;10-6;1").unreadable


def test_a_title_alone_may_say_that_the_figures_are_rates():
    head, cells = "Елемент;N;Довідкова;Режим;Результат", ("e", "n", "b", "k", "nbk")
    assert total(read(sheet(head, *cells, above="Відмови (×10-6 1/год)"))) == pytest.approx(4.2)
    assert {operating_rate(part) for part in read(sheet(head, *cells)).parts} == {None}


def test_a_rate_that_grows_with_the_quantity_is_of_a_group():
    text = "Part;Qty;λ0, FIT;λ, FIT\nR;10;2;50\nC;4;3;30\nL;2;1;5"
    assert total(read(text)) == pytest.approx(0.085)


def test_a_coarsely_rounded_rate_gives_way_to_its_factors():
    rows = "R;100;0,043;0,6;0,03;2,58\nC;8;0,15;0,35;0,05;0,42\nD;4;0,2;0,85;0,17;0,68"
    found = read(f"Part;Qty;λ0·10⁶;a;λ·10⁶;N·λ\n{rows}\nTotal;;;;;3,68")
    assert total(found) == pytest.approx(3.68)


def test_a_total_in_a_sentence_is_checked():
    text = sheet("Елемент;N;λ·10⁶", "e", "n", "bk", below="Разом: λ = 8,4·10-6 1/год")
    assert asked(text).key == "stated-total"
    assert not read(text.replace("8,4", "4,2")).warnings


def test_an_unreadable_cell_does_not_undo_the_proof():
    text = sheet("Елемент;N;λ0·10⁻⁶;Кэ;λ·10⁻⁶", "e", "n", "b", "k", "nbk").replace(
        ";1,5;", ";1,5*;"
    )
    found = read(text)
    assert "cell D2" in found.unreadable[0].text
    assert operating_rate(found.parts[1]) * 1e6 == pytest.approx(0.04)
