import pytest
from workbench.ui.importing.kinds import new_data


def test_imported_lives_become_a_modules_law(app, tmp_path):
    item = new_data(app.study, "life_data", "", None)
    app.window.items.add("life_data", item, "Add")
    app.go_to(*item.place)
    app.next_file = tmp_path / "fans.csv"
    app.next_file.write_text("hours,failed\n100,1\n300,1\n800,0\n", encoding="utf-8")
    app.editor.import_wanted.emit(item.place)
    app.settle()
    app.fill((*item.place, "rows", 2, "count"), "2")
    app.editor.take(app.section(f"life_data/{item.id}/fit").table("laws").offers[0])
    app.settle()
    assert app.study.unit(app.study.life_data[0].unit).law.mean == pytest.approx(1000)
