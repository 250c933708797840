"""Indented names are asked about, and an assembly is not counted beside its parts."""

import pytest
from openpyxl.styles import Alignment

from workbench.importing.parts.parts_list import read_parts
from workbench.importing.tables.questions import QuestionError

HEAD = ["Name", "Quantity", "λ (1e-6/h)"]
ROWS = [
    (0, "Amplifier", 2, 1.4),
    (1, "Diode", 4, 0.1),
    (1, "Filter", 1, 1),
    (2, "Coil", 2, 0.5),
    (0, "Fan", 1, 3),
]


@pytest.fixture(params=[";", "\t", ",", "spaces in cells", "indents of cells"])
def path(request, write_text, write_book):
    spaced = [HEAD, *(["  " * depth + name, *rest] for depth, name, *rest in ROWS)]
    if len(request.param) == 1:
        return write_text("\n".join(request.param.join(map(str, row)) for row in spaced))
    if request.param == "spaces in cells":
        return write_book(List=spaced)

    def indent(sheet):
        for number, row in enumerate(ROWS, 2):
            sheet.cell(number, 1).alignment = Alignment(indent=row[0])

    return write_book(indent, List=[HEAD, *(row[1:] for row in ROWS)])


def listed(found):
    return [(part.name, part.quantity, part.rate) for part in found.parts]


def test_indented_names_become_inner_modules_once_confirmed(path):
    with pytest.raises(QuestionError, match=r"A2.*Amplifier") as raised:
        read_parts(path)
    found = read_parts(path, {raised.value.key: "assemblies"})
    assert listed(found) == [("Amplifier", 2, None), ("Fan", 1, 3e-6)]
    assert {module.name: listed(module) for module in found.inner} == {
        "Amplifier": [("Diode", 4, 1e-7), ("Filter", 1, None)],
        "Filter": [("Coil", 2, 5e-7)],
    }
    assert len(read_parts(path, {"indents": "none"}).parts) == len(ROWS)


@pytest.mark.parametrize(
    "rows",
    [
        "Diode;4;0.1\n Coil;2;0.5",
        "Semiconductors;;\n  Diode;4;0.1\nOthers;;\n    Coil;2;0.5",
        ' "Diode";4;0.1\n "Coil"; "2";0.5',
    ],
)
def test_padding_and_the_headings_of_groups_ask_nothing(write_text, rows):
    found = read_parts(write_text(";".join(HEAD) + "\n" + rows))
    assert listed(found) == [("Diode", 4, 1e-7), ("Coil", 2, 5e-7)]
