"""Reliability tables as they are laid out in design notes."""

import pytest

from workbench.importing.parts.parts_list import read_parts, read_pasted_parts
from workbench.parts.rates import operating_rate

HEAD = ["Найменування", "Кількість", "λ·10⁶"]
ROWS = [["Діод", 3, 0.2], ["Реле", 4, 0.5], ["Вилка", 2, 0.1], ["Дросель", 6, 0.3]]
SUMMED = [[*row, row[1] * row[2]] for row in ROWS]


def assert_clean(path):
    found = read_parts(path)
    assert not found.unreadable
    assert [[part.name, part.quantity] for part in found.parts] == [row[:2] for row in ROWS]
    rates = [operating_rate(part) * 1e6 for part in found.parts]
    assert rates == pytest.approx([row[2] for row in ROWS])


def merging(*ranges):
    return lambda sheet: [sheet.merge_cells(cells) for cells in ranges]


@pytest.mark.parametrize("numbers", [[1, 3, 4], [2, 3, 4], ["А", 1, 2]])
def test_column_numbers_are_no_part(write_book, numbers):
    assert_clean(write_book(a=[HEAD, numbers, *ROWS[:2], numbers, *ROWS[2:]]))


def test_parts_named_by_numbers_stay():
    assert len(read_pasted_parts("Part\tQty\tFIT\n2\t3\t5\n7\t1\t4").parts) == 2


@pytest.mark.parametrize(
    "row",
    [
        ["Сумарна інтенсивність відмов", 15, 4.6],
        ["В целом по модулю", 15],
        ["Діоди, разом", 15],
        ["Σλ", None, 4.6],
        ["Середній наробіток до відмови, год", 217391],
        ["Інтенсивність відмов модуля", None, 4.6],
        [None, None, "Продовження таблиці 2"],
        ["Примітка.", "За довідником"],
        [None, "АБВГ.468000.001 РР", "Арк."],
        ["Зм. Арк. № докум. Підп. Дата", None, 5],
    ],
)
def test_rows_that_are_no_parts(write_book, row):
    assert_clean(write_book(a=[HEAD, *ROWS, row]))


@pytest.mark.parametrize("name", ["Група", None])
def test_subtotals_are_known_by_their_sums(write_book, name):
    head, first, second = [*HEAD, "n·λ"], [name, 7, None, 2.6], [name, 8, None, 2.0]
    assert_clean(write_book(a=[head, *SUMMED[:2], first, *SUMMED[2:], second]))
    assert_clean(write_book(a=[head, first, *SUMMED[:2], second, *SUMMED[2:]]))


def test_a_part_with_no_rate_is_no_subtotal(write_book):
    rows = [HEAD, *ROWS[:2], ["Сумарний підсилювач", 7], *ROWS[2:]]
    assert len(read_parts(write_book(a=rows)).parts) == 5


@pytest.mark.parametrize("product", ["λiNi·10⁶", "λi ni", "mi·λi", "λ·Кэ·N"])
@pytest.mark.parametrize("factor", ["ai", "Ккорп", "Кс.н", "Кэ*", "a=f(Kн,t)", "Кр (режим)"])
def test_factors_apply_and_products_are_no_rates(write_book, factor, product):
    rows = [[name, count, rate / 2, 2, total] for name, count, rate, total in SUMMED]
    assert_clean(write_book(a=[[*HEAD[:2], "λ0·10⁶", factor, product], *rows]))


@pytest.mark.parametrize(
    "head",
    [
        ["Група елементів", "mi", "Інт. відмов, 10⁻⁶ 1/год"],
        ["Типономинал", "Кол. эл-тов", "λi=λ0·Кэ, 10⁻⁶ 1/ч¹⁾"],
    ],
)
def test_short_headings_and_pieces(write_book, head):
    assert_clean(write_book(a=[head, *([name, f"{n} шт.", rate] for name, n, rate in ROWS)]))


def test_a_merged_header_keeps_its_unit_and_may_repeat(write_book):
    head = [[*HEAD[:2], "Интенсивность отказов, 10⁻⁶ 1/ч"], [None, None, "λэ", "n·λэ"]]
    merge = merging("A1:A2", "B1:B2", "C1:D1", "A5:A6", "B5:B6", "C5:D5")
    assert_clean(write_book(merge, a=[*head, *SUMMED[:2], *head, *SUMMED[2:]]))


def test_a_header_of_three_rows(write_book):
    head = [[*HEAD[:2], "Інтенсивність відмов"], [None, None, "λ"], [None, "шт.", "10⁻⁶ 1/год"]]
    assert_clean(write_book(merging("A1:A3"), a=[*head, *ROWS]))


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Найменування\tТип\tКількість\nДіод\t2Д522Б\t2", "Діод, 2Д522Б"),
        ("Item\tQty\tComment\nFan\t2\tfrom stock", "Fan"),
        ("Comment\tDesignator\tLibRef\tValue\nLM358\tU1\tAmp\t", "LM358, Amp"),
    ],
)
def test_the_name_keeps_what_tells_the_part(text, name):
    assert read_pasted_parts(text).parts[0].name == name


@pytest.mark.parametrize("product", ["КΣ", "Загальний коефіцієнт", "K=Кр·Кэ"])
def test_the_product_of_the_factors_is_not_applied_again(write_book, product):
    rows = [[name, count, rate / 6, 2, 3, 6] for name, count, rate in ROWS]
    assert_clean(write_book(a=[[*HEAD[:2], "λ0·10⁶", "Кр", "Кэ", product], *rows]))


def test_factors_under_a_common_heading(write_book):
    head = [[*HEAD[:2], "λ0·10⁶", "Умови"], [None, None, None, "Кр", "Кэ"]]
    rows = [[name, count, rate / 6, 2, 3] for name, count, rate in ROWS]
    assert_clean(write_book(merging("A1:A2", "B1:B2", "C1:C2", "D1:E1"), a=[*head, *rows]))


def test_a_summing_heading_whose_group_has_no_marked_end(write_book):
    assert_clean(write_book(a=[[*HEAD, "n·λ"], ["Група", 7, None, 2.6], *SUMMED]))
