"""What stands in a parts list and is not a fitted part."""

import pytest

from workbench.importing.parts.parts_list import read_parts, read_pasted_parts
from workbench.importing.tables.body import Skip


def read(*lines, **answers):
    return read_pasted_parts("\n".join(lines).replace("|", "\t"), answers)


def quantities(found):
    return [part.quantity for part in found.parts]


def reasons(found):
    return [each.reason for each in found.skipped if each.text]


@pytest.mark.parametrize(
    "value", ["Not Inst. (probe pad)", "NF", "N.F.", "10k NF", "NF/0R", "100nF (NF)", "не уст."]
)
def test_a_marked_value_is_left_out(value):
    found = read("Ref|Value|FIT", f"C1|{value}|1", "R1 R2|1k|1")
    assert (quantities(found), reasons(found)) == ([2], [Skip.NOT_FITTED])


@pytest.mark.parametrize(
    "text", ["100 nF", "100 NF", "100NF", "1 nf", "CAP 10 NF 50V", "NF 1dB", "LNA NF = 0.8", "nF"]
)
def test_nanofarads_and_a_noise_figure_are_no_marks(text):
    found = read("Ref|Value|FIT|Note", f"C1|{text}|1|{text}")
    assert quantities(found) == [1]
    assert not [each for each in found.warnings if "fitted" in each.text]


@pytest.mark.parametrize("heading", ["Assemble", "Remark"])
def test_nf_alone_leaves_the_row_out(heading):
    found = read(f"Component|Qty|Reference|{heading}|FIT", "0R|2|R3, R4|NF|1", "1u|1|C1||6")
    assert quantities(found) == [1]


@pytest.mark.parametrize(
    "remark", ["NF(C12 C19)", "X7R, NF (C12, C19)", "DNP: C12, C19", "С12, С19 не встановлювати"]
)
@pytest.mark.parametrize("quantity", ["4", "2", ""])
def test_a_remark_leaves_out_only_the_designators_that_it_names(remark, quantity):
    found = read("Ref|Value|Qty|FIT|Note", f"C11-C13, C19|100 nF|{quantity}|1|{remark}")
    assert [(part.designators, part.quantity) for part in found.parts] == [("C11, C13", 2)]
    assert [(each.reason, each.text) for each in found.skipped] == [
        (Skip.PARTLY_FITTED, "C12, C19")
    ]


@pytest.mark.parametrize("remark", ["NF(C7)", "NF(C1) in variant B"])
def test_a_remark_that_does_not_settle_it_is_a_warning(remark):
    found = read("Ref|Value|FIT|Note", f"C1 C2|1u|1|{remark}")
    assert quantities(found) == [2]
    assert any("counted in full" in each.text for each in found.warnings)


@pytest.mark.parametrize(
    ("rows", "answers", "expected", "said"),
    [
        (["U1A, U1B, U1C, U2A|NAND|"], {}, [2], "counted as one"),
        (["DD1.1|NAND|", "R1|1k|", "DD1.2|NAND|"], {}, [1, 1], "counted as one"),
        (["U1A, U1B|NAND|2"], {}, [2], "may be gates"),
        (["U1A, U1B|NAND|2"], {"gates": "package"}, [1], "counted as one"),
        (["U1A, U1B|LNA|", "C1A, C1B|1u|"], {}, [2, 2], "may be gates"),
        (["U1A, U1B|NAND|1"], {}, [1], None),
        (["U1A, U1B|LNA|"], {"gates": "separate"}, [2], None),
    ],
)
def test_gates(rows, answers, expected, said):
    found = read("Ref|Value|Qty|FIT", *(f"{row}|1" for row in rows), **answers)
    assert quantities(found) == expected
    assert [said in each.text for each in found.warnings] == ([True] if said else [])


def test_a_specification_gives_its_parts_and_lists_its_documents():
    found = read(
        "Формат|Зона|Поз.|Позначення|Найменування|Кіл.|Примітка",
        "||||Документація||",
        "А3||||Схема електрична принципова|1|",
        "А4|||АБВГ.468731.001 ПЕ3|Перелік елементів||",
        "||||Інші вироби||",
        "||1|R1-R4|Резистор 1 кОм|4|",
        "||2|C1, C2|Конденсатор 1 мкФ|2|",
    )
    assert [(part.designators, part.quantity) for part in found.parts] == [
        ("R1-R4", 4),
        ("C1, C2", 2),
    ]
    assert reasons(found) == [Skip.SECTION, Skip.DOCUMENT, Skip.DOCUMENT, Skip.SECTION]


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("Surface parts:|3|Leaded parts:|0", Skip.SUMMARY),
        ("Unique parts:|2||", Skip.SUMMARY),
        ("```", Skip.FENCE),
    ],
)
def test_lines_under_the_list(line, reason):
    found = read("Part|Qty|Note|FIT", "Resistor|2||2", "Other parts|5||", "", line)
    assert (quantities(found), reasons(found)) == ([2, 5], [reason])


def test_an_order_quantity_merged_over_designators_is_not_read(write_book):
    rows = [["Ref", "Value", "Mouser Quantity"], ["R1", "1k", 10], ["R2", "1k"], ["C1", "1u", 5]]
    found = read_parts(write_book(lambda sheet: sheet.merge_cells("C2:C3"), Sheet=rows))
    assert quantities(found) == [1, 1, 1]
    assert any("Mouser Quantity" in each.text for each in found.warnings)


def test_each_page_is_read_by_its_own_header():
    found = read(
        "|Поз. обозначение||Наименование|Кол.|Примечание",
        "|C1…C4||Конденсатор 1 мкФ|4|",
        "|Поз. обозна-чение|Наименование|Кол.|Примечание|",
        "|R1…R3|Резистор 1 кОм|3|5|",
        "|Поз. обозначение||Наименование|Кол.|Примечание",
        "|VD1||Диод|1|",
    )
    assert [(part.name, part.quantity) for part in found.parts] == [
        ("Конденсатор 1 мкФ", 4),
        ("Резистор 1 кОм", 3),
        ("Диод", 1),
    ]
