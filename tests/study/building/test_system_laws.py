import math

import pytest
from systems import station_study

from workbench.common.errors import InputError
from workbench.study.building.system_laws import system_law
from workbench.study.schema.stations import Member

T = 2e4
X = 1e-5 * T


def law_of(*members):
    study = station_study(*members)
    return system_law(study, study.stations[0], None)


@pytest.mark.parametrize(
    ("member", "expected"),
    [
        (Member("a", 3, common_cause=0.5), math.exp(-3 * X)),
        (Member("a", 1, 1), 2 * math.exp(-X) - math.exp(-2 * X)),
        (Member("a", 1, 1, switch_success=0.9), math.exp(-X) * (1 - 0.9 * math.expm1(-X))),
        (Member("a", 2, 1, "cold", switch_success=0.9), math.exp(-2 * X) * (1 + 0.9 * 2 * X)),
        (Member("a", 1, 1, "warm", 0.25), math.exp(-X) * (1 - 4 * math.expm1(-X / 4))),
        (Member("a", 1, 1, common_cause=0.1), 2 * math.exp(-X) - math.exp(-1.9 * X)),
        (Member("a", 2, 1, "warm", common_cause=1), math.exp(-X)),
        (Member("w", 1, 1, "cold", common_cause=1), math.exp(-math.pi)),
        (Member("pair"), 2 * math.exp(-4 * X) - math.exp(-8 * X)),
    ],
)
def test_members_are_in_series_and_follow_the_textbook_forms(member, expected):
    found = law_of(member, Member("b")).survival(T)
    assert found == pytest.approx(expected * math.exp(-3 * X), rel=1e-12)


def test_a_whole_array_can_stand_by():
    assert law_of(Member("pair", 1, 2, "cold")).mean_life() == pytest.approx(3 * 1.5 / 4e-5)


@pytest.mark.parametrize(
    ("members", "place", "words"),
    [
        ((), (), "no members"),
        ((Member("a"), Member()), (1, "item"), "Choose the array or unit for member 2"),
        ((Member("gone"),), (0, "item"), "deleted"),
        ((Member("w", 2, 1, "warm"),), (0, "standby"), "Choose hot or cold"),
    ],
)
def test_refusals_point_at_the_field(members, place, words):
    with pytest.raises(InputError, match=words) as refusal:
        law_of(*members)
    assert refusal.value.place == ("stations", "it", "members", *place)
