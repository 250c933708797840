from collections import Counter
from itertools import combinations, pairwise

import pytest
from systems import array_study, section, station_study

from workbench.common.places import exists
from workbench.study.schema.arrays import ArrayLevel as Level
from workbench.study.schema.stations import Member

THREE_LEVELS = array_study(
    Level("Панель", 100, 0, "a", "long"),
    Level("Підрешітка", 16, 2, "a", "long", common_cause=0.02),
    Level("Канал", 5, 1, "b", "long"),
)
STUDIES = [
    array_study(),
    array_study(Level()),
    array_study(Level("Channel", 256, 25, "a")),
    array_study(Level("Channel", 8, 8, "gone", "long")),
    array_study(
        Level("Subarray", 100, 0, "a", "long"),
        Level("Channel", 64, 0, None, None, "a", "long", "b", "long"),
        two_paths=True,
        by_channels=True,
        allowed_channels=640,
    ),
    THREE_LEVELS,
    station_study(),
    station_study(Member(), Member("gone", 2, 1)),
    station_study(*[Member("long", 2, 2, "warm", common_cause=0.1), Member("pair")] * 2),
]
EPS = 1e-9


def diagram_of(study):
    return section(study, "diagram").diagram


def overlap(one, other):
    across = min(one.x + one.width, other.x + other.width) - max(one.x, other.x)
    down = min(one.y + one.height, other.y + other.height) - max(one.y, other.y)
    return across > EPS and down > EPS


@pytest.mark.parametrize("study", STUDIES)
def test_the_layout_is_tidy_and_compact(study):
    diagram = diagram_of(study)
    assert diagram.width <= 66
    assert diagram.height <= 20
    for box in diagram.boxes:
        assert exists(study, box.place)
        assert -EPS <= box.x <= diagram.width - box.width + EPS
        assert -EPS <= box.y <= diagram.height - box.height + EPS
        assert 0.6 * max(map(len, box.lines)) < box.width
    blocks = [box for box in diagram.boxes if box.kind != "frame"]
    assert not any(overlap(*pair) for pair in combinations(blocks, 2))
    for wire in diagram.wires:
        assert all(min(abs(a[0] - b[0]), abs(a[1] - b[1])) < EPS for a, b in pairwise(wire))


@pytest.mark.parametrize("study", STUDIES)
def test_only_the_two_terminals_hang_loose(study):
    diagram = diagram_of(study)
    ends = [end for wire in diagram.wires for end in (wire[0], wire[-1])]
    for box in diagram.boxes:
        if box.kind != "frame":
            ends += [(x, box.y + box.height / 2) for x in (box.x, box.x + box.width)]
    met = Counter((round(x, 6), round(y, 6)) for x, y in ends)
    loose = sorted(x for (x, _y), count in met.items() if count == 1)
    assert loose == pytest.approx([0, diagram.width])


def test_single_points_are_critical_and_frames_say_what_may_fail():
    boxes = diagram_of(THREE_LEVELS).boxes
    critical = [box.place[3:] for box in boxes if box.kind == "critical"]
    assert critical == [(0, "module"), (0, "supply"), (1, "common_cause")]
    assert [" ".join(box.lines) for box in boxes if box.kind == "frame"] == [
        "100 × Панель, none may fail",
        "16 × Підрешітка, 2 may fail",
        "5 × Канал, 1 may fail",
    ]


def test_a_deleted_unit_is_drawn_as_such():
    boxes = diagram_of(array_study(Level("Channel", 8, 1, "a", "gone"))).boxes
    (box,) = (box for box in boxes if "(deleted)" in box.lines)
    assert box.place == ("arrays", "it", "levels", 0, "supply")
