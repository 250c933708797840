"""A number such as 1,000 is settled or asked about, and a total in a label is checked."""

import pytest

from workbench.importing.parts.parts_list import read_pasted_parts
from workbench.importing.tables.questions import QuestionError
from workbench.parts.rates import operating_rate

# Only the products show that the last column is the rate of a whole row.
HEAD = "Найменування;Кількість;λ0, 1e-6 1/год;K;λ, 1e-6 1/год\n"
TWO_ROWS = "Діод;4;0,2;1,5;1,2\nРеле;2;0,5;3;3\n"
PLAIN = "Найменування;Кількість;λ, 1e-6 1/год\nДіод;4;1,250\nРеле;2;0,5\n"


def total(found):
    assert not found.unreadable
    return sum(part.quantity * operating_rate(part) for part in found.parts) * 1e6


def warnings(found):
    return [notice.text for notice in found.warnings if notice.severity.name == "WARNING"]


def asked(text):
    with pytest.raises(QuestionError) as raised:
        read_pasted_parts(text)
    return raised.value


@pytest.mark.parametrize("mark", ",.")
@pytest.mark.parametrize("thousand", ["1,000", "1.000", "1 000", "1000"])
@pytest.mark.parametrize(
    ("row", "quantity", "rate"),
    [("Пайка;{};0,002;3;6", 1000, 6), ("Лампа;200;2,5;2;{}", 200, 1000)],
)
def test_the_products_show_a_thousand(mark, thousand, row, quantity, rate):
    found = read_pasted_parts(HEAD + (TWO_ROWS + row).replace(",", mark).format(thousand))
    assert (found.parts[2].quantity, total(found)) == (quantity, pytest.approx(4.2 + rate))
    assert not warnings(found)
    is_noted = any(f"“{thousand}” was read as 1000" in each.text for each in found.warnings)
    assert is_noted == (thousand in ("1,000", "1.000"))


@pytest.mark.parametrize("row", ["Пайка;1,000;0,2;3;0,6", "Пайка;3;0,2;1,000;0,6"])
def test_the_products_show_a_one(row):
    assert total(read_pasted_parts(HEAD + TWO_ROWS + row)) == pytest.approx(4.8)


def test_the_products_are_tried_with_the_answered_mark():
    text = HEAD + TWO_ROWS.replace(",", ".") + "Пайка;1,000;0.002;3;6"
    assert total(read_pasted_parts(text, {"decimal-mark": "point"})) == pytest.approx(10.2)


@pytest.mark.parametrize(
    ("text", "as_thousands", "as_decimal"),
    [
        (PLAIN + "Пайка;1,000;0,01", 16, 6.01),
        (PLAIN.replace("1,250", "1.250").replace("0,5", "0.5") + "Пайка;1.000;0.01", 16, 6.01),
        (HEAD + TWO_ROWS + "Пайка;1,000;0,5;2;1,000", 1004.2, 5.2),
    ],
)
def test_a_quantity_that_nothing_settles_is_asked_about(text, as_thousands, as_decimal):
    question = asked(text)
    assert (question.key, "B4" in question.text) == ("quantity-mark", True)
    for answer, expected in (("thousands", as_thousands), ("decimal", as_decimal)):
        assert total(read_pasted_parts(text, {question.key: answer})) == pytest.approx(expected)


def test_designators_settle_a_quantity():
    text = "Name;Designators;Quantity;λ, 1e-6/h\nDiode;VD1, VD2;2,000;0,5\nRelay;K1;1,000;0,25"
    assert total(read_pasted_parts(text)) == pytest.approx(1.25)


def test_a_row_that_breaks_the_product_of_a_short_list_is_named():
    found = read_pasted_parts(HEAD + TWO_ROWS + "Пайка;100;0,002;3;0,9")
    assert any("E4" in text and "Most rows have E" in text for text in warnings(found))


@pytest.mark.parametrize(
    "label",
    ["Итого: 6", "Итого 6,0", "Total = 6,00", "Разом: 6e-6", "Всего: 6 шт.", "Разом по блоку 2"],
)
def test_a_right_total_in_its_label_passes(label):
    found = read_pasted_parts(PLAIN + label)
    assert (total(found), warnings(found)) == (pytest.approx(6), [])


@pytest.mark.parametrize(
    "text",
    [
        PLAIN + "Итого: 11,64",
        PLAIN + "Итого: 11,64;;",
        PLAIN + "Total 11.64",
        PLAIN + "Разом по блоку 2 = 12",
        PLAIN + "Всего: 12 шт.",
        "Name;Quantity\nDiode;4\nRelay;2\nTotal: 12",
    ],
)
def test_a_wrong_total_in_its_label_is_asked_about(text):
    assert asked(text).key == "stated-total"
    (warning,) = [
        each
        for each in warnings(read_pasted_parts(text, {"stated-total": "parts"}))
        if "total" in each
    ]
    assert "11.64" in warning or "12" in warning
