"""The drawing-office list of elements, laid out in the ways that offices fill it in."""

import pytest

from workbench.importing.formats.files import read_sheets
from workbench.importing.parts.headings import PARTS_VOCABULARY
from workbench.importing.parts.parts_list import read_parts
from workbench.importing.tables.body import Skip, sort_rows
from workbench.importing.tables.questions import QuestionError
from workbench.importing.tables.search import find_table
from workbench.importing.tables.sheet_choice import ALL_SHEETS

HEADERS = {
    "uk": [["Поз. позна-\nчення", "Найменування", "Кіл.", "Примітка"]],
    "ru": [["Поз.", "Наименование", "Кол.", "Примечание"], ["обозначение"], [1, 2, 3, 4]],
}
MARGIN = ["Перв. застос.", None, "АБВГ.468365.001", "Підп. і дата", None, "Інв. № підл.", 1742]
FIRST_BLOCK = [
    [None, "АБВГ.468365.001 ПЕ3"],
    ["Зм.", "№ докум.", "Підп.", "Дата"],
    ["Розроб.", "Модуль приймальний", "Аркуш", "Аркушів"],
    [None, "Відділ 12", 1, 3],
    ["Н. контр.", "Перелік елементів"],
    ["Затв."],
    [None, "Копіював", None, "Формат А4"],
]
NEXT_BLOCK = [[None, "АБВГ.468365.001 ПЭ3", "Лист"], [None, None, 2], ["Изм.", "№ докум."]]
GROUPS = {
    "Конденсатори": [
        ("C1-C4", ["К10-17-Н90-0,1 мкФ", "ОЖ0.460.107 ТУ"], 4),
        ("C5", ["GRM188R71H104", "Murata"], 1),
        ("C6, C7", ["К53-18-16 В", "47 мкФ ±20 %", "ОЖ0.464.136 ТУ"], 2),
    ],
    "Мікросхеми": [("DA1", ["HMC451"], 1), ("DD1...DD3", ["1533ЛА3", "бК0.347.364 ТУ"], 3)],
    "Резистори С2-33Н ОЖ0.467.093 ТУ": [("R1-R9", ["0,125-10 кОм"], 9), ("R10", ["0,25-1 Ом"], 1)],
    "": [("VD1", ["Діод 2Д522Б", "дР3.362.029 ТУ"], 1), ("XS1", ["Розетка СНП"], 1)],
}
EXPECTED = [
    (position, " ".join([heading, *names] if "ТУ" in heading else names), str(quantity))
    for heading, entries in GROUPS.items()
    for position, names, quantity in entries
]


def lines(quantity_on, spaced):
    for heading, entries in GROUPS.items():
        yield from [[]] * spaced + [[None, heading]] * bool(heading)
        for position, names, quantity in entries:
            own = [[None, name, None] for name in names]
            own[0][0], own[quantity_on][2] = position, quantity
            yield from own


def pages(language="uk", quantity_on=0, spaced=False, height=7, headed=True):
    body = list(lines(quantity_on, spaced))
    for start in range(0, len(body), height):
        page = HEADERS[language] * (headed or not start) + body[start : start + height]
        page += [[], *(NEXT_BLOCK if start else FIRST_BLOCK)]
        yield [[MARGIN[at % len(MARGIN)], *row] for at, row in enumerate(page)]


def sort(path, answers=None):
    table = find_table(read_sheets(path), PARTS_VOCABULARY, answers or {})
    return table, sort_rows(table, "name")


def entries(body, first=1):
    return [tuple(row.text(first + at) for at in range(3)) for row in body.entries]


@pytest.mark.parametrize("height", [4, 5, 7, 40])
@pytest.mark.parametrize("layout", ["one sheet", "sheets", "sheets without headers"])
@pytest.mark.parametrize(("language", "spaced"), [("uk", False), ("ru", True)])
@pytest.mark.parametrize("quantity_on", [0, -1])
def test_no_row_is_lost_or_doubled(write_book, quantity_on, language, spaced, layout, height):
    made = list(pages(language, quantity_on, spaced, height, "without" not in layout))
    if layout == "one sheet":
        made = [[row for page in made for row in page]]
    path = write_book(**{f"Аркуш{at}": page for at, page in enumerate(made, 1)})
    table, body = sort(path)
    assert entries(body) == EXPECTED
    accounted = [row.number for row in (*table.header.rows, *body.entries)]
    accounted += [each.row for each in body.skipped if each.reason is not Skip.EMPTY]
    assert sorted(accounted) == [row.number for row in table.sheet.rows]
    assert len(table.sheet.rows) == sum(len(sheet.rows) for sheet in read_sheets(path))
    assert Skip.REMARK not in {each.reason for each in body.skipped}


def test_a_message_names_the_sheet_and_cell_of_a_further_page(write_book):
    header = HEADERS["uk"][0]
    second = [["Продовження"], header, [None, "Резистори"], ["R1", "С2-33"], [None, "ТУ", "два"]]
    imported = read_parts(write_book(А=[header, ["C1", "К10-17", 1]], Б=second))
    assert "sheet “Б”, cell C5" in imported.unreadable[0].text
    assert "Б: Row 3: Group heading (Резистори)" in map(str, imported.skipped)


def test_a_column_of_words_runs_on_with_the_name(write_book):
    header = [*HEADERS["uk"][0], "λ, 10⁻⁶/год", "Джерело"]
    rows = [
        ["C1", "К10-17", 2, "Допуск", 0.02, "Довідник"],
        [None, "ТУ", None, "5 %", None, "том 2"],
    ]
    (part,) = read_parts(write_book(А=[header, *rows])).parts
    assert (part.name, part.quantity, part.rate) == ("К10-17 ТУ", 2, 2e-8)


def test_different_lists_are_asked_about(write_book):
    one = [HEADERS["uk"][0], ["C1", "К10-17", 1]]
    path = write_book(А=one, Б=one)
    with pytest.raises(QuestionError) as asked:
        sort(path)
    assert list(asked.value.options) == ["А", "Б", ALL_SHEETS]
    assert [len(sort(path, {"sheet": name})[1].entries) for name in ("Б", ALL_SHEETS)] == [1, 2]


def test_designators_run_on_and_a_part_without_figures_is_not_swallowed(write_book):
    rows = [
        ["C1, C2,", "К10-17"],
        ["C5", None, 3],
        [None, "Плата друкована"],
        ["R1", "Резистор", 1],
    ]
    _table, body = sort(write_book(А=[HEADERS["uk"][0], *rows]))
    assert entries(body, 0) == [("C1, C2, C5", "К10-17", "3"), ("R1", "Резистор", "1")]
    assert [(each.row, each.reason) for each in body.skipped] == [
        (2, Skip.RUN_ON),
        (4, Skip.REMARK),
    ]
