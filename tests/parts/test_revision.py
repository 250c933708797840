from dataclasses import replace

import pytest
from thesis_module import PARTS

from workbench.parts.names import name_key
from workbench.parts.part import Part
from workbench.parts.revision import RevisedRow, revised


@pytest.mark.parametrize(
    ("first", "second", "same"),
    [
        ("Резистор С2-29В, 1,5 Ом", "резистор  C2–29B 1.5 Ом", True),
        ("К10-17", "K10-17", True),
        ("С2-29В 1,5 Ом", "С2-29В 15 Ом", False),
        ("К10-17", "К101-7", False),
    ],
)
def test_names(first, second, same):
    assert (name_key(first) == name_key(second)) == same


def test_the_same_list_changes_nothing():
    assert revised(PARTS, PARTS) == (PARTS, [])


def test_a_bare_list_updates_the_quantities_and_keeps_the_rates():
    bare = [Part(part.name, part.quantity) for part in PARTS[1:]]
    bare[0] = Part("Конденсатор K10-17", 9)
    board = Part("Board", 1, module="unit-2")
    parts, changes = revised([*PARTS, board], [*bare, Part("VD1", 2)])
    assert parts == (
        replace(PARTS[1], name=bare[0].name, quantity=9),
        *PARTS[2:],
        Part("VD1", 2),
        board,
    )
    assert changes == [
        RevisedRow("changed", bare[0].name, "quantity", 4, 9),
        RevisedRow("added", "VD1", after=2),
        RevisedRow("removed", PARTS[0].name, before=3),
    ]


def test_a_differing_rate_is_shown_and_taken_only_on_request():
    old, new = Part("R", 1, 1e-7, source="handbook"), Part("R", 1, base_rate=2e-7)
    assert revised([old], [new]) == ((old,), [RevisedRow("kept", "R", "base_rate", None, 2e-7)])
    assert revised([old], [new], take_rates=True)[0] == (new,)
