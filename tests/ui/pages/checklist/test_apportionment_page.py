import pytest

from workbench.analyses.study_jobs import analyse
from workbench.study.schema.requirements import Requirements
from workbench.study.schema.stations import Member, Station
from workbench.study.schema.study import Study
from workbench.study.schema.units import TypedLaw, Unit
from workbench.study.storage.study_file import dumps, loads

PAGE = ("stations", "s", "apportionment")


def test_a_type_is_held_saved_exported_and_released_by_undo(app):
    units = tuple(Unit(key, key, law=TypedLaw(mean=3e4)) for key in "ab")
    station = Station("s", "S", (Member("a"), Member("b")), Requirements(mtbf=2e4))
    app.window.document.start(Study(units=units, stations=(station,)))
    app.go_to(*PAGE)

    def means():
        return app.section("apportionment:s").table("limits").column("mean")

    def is_exported():
        return any(each.key == "apportionment:s" for each in analyse(loads(dumps(app.study))))

    assert means() == pytest.approx([4e4, 4e4], rel=0.01)
    assert not is_exported()
    app.tick(("note", "contents", "apportionment"))
    assert is_exported()
    app.go_to(*PAGE)
    app.tick((*PAGE, "types", "a", "is_held"))
    assert means() == pytest.approx([3e4, 6e4], rel=0.01)
    assert loads(dumps(app.study)) == app.study
    app.press("Ctrl+Z")
    app.settle()
    assert means() == pytest.approx([4e4, 4e4], rel=0.01)
