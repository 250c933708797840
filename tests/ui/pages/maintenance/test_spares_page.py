"""The list of spares, through the window."""

import pytest
from docx import Document
from PySide6.QtWidgets import QLabel

from workbench.study.schema.plan import TypePlan

ARRAY = ("arrays", "array-1")


@pytest.fixture
def page(app):
    app.window.files.open_example("array-256")
    app.go_to(*ARRAY, "spares")
    return app


def test_a_way_of_supply_is_typed_above_the_list_and_can_be_undone(page):
    before, unit = page.study, next(iter(page.editor.rows))
    row = (*ARRAY, "plan", "types", unit)
    whole_life = page.section("kit:array-1").value(f"stock:{unit}").number
    assert not page.editor.rows[unit]["top_up"].fields["top_up"].isEnabled()

    page.editor.rows[unit]["supply"].fields["supply"].combo.activated.emit(1)
    page.settle()
    assert any("Type how often" in text for text in page.problems())
    page.fill((*row, "top_up"), "8760")
    page.fill((*row, "price"), "12")
    assert page.study.arrays[0].plan.of_type(unit) == TypePlan(
        unit, supply="periodic", top_up=8760, price=12
    )
    table = page.section("kit:array-1").table("kit")
    assert 0 < table.column("stock")[0] < whole_life
    assert table.column("cost")[0] == 12 * table.column("stock")[0]

    page.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert page.study == before


def test_an_array_in_a_station_points_to_the_stations_list(page):
    page.window.items.add_station()
    (station,) = page.study.stations
    page.go_to(*ARRAY, "spares")
    assert not page.editor.rows
    page.editor.open.click()
    page.settle()
    assert page.editor.place == (*station.place, "spares")
    assert page.section(f"kit:{station.id}").table("kit").rows


def test_a_kit_for_a_budget_is_typed_saved_as_a_list_and_undone(page, tmp_path):
    before, spares = page.study, (*ARRAY, "spares")
    assert page.editor.aim.isHidden()
    page.editor.sizing.fields["sizing"].combo.activated.emit(3)
    page.settle()
    page.fill((*spares, "budget"), "1000")
    for unit, forms in page.editor.rows.items():
        assert "Type the price" in forms["price"].message("price")
        shown = [each.text() for each in forms["price"].findChildren(QLabel) if each.isVisible()]
        assert "".join(shown) == "Needed"
        page.fill((*ARRAY, "plan", "types", unit, "price"), "12.5")
    section = page.section("kit:array-1")
    assert 0 < section.value("cost").number <= 1000
    assert [chart.key for chart in section.charts] == ["kit_cost"]

    page.next_file = tmp_path / "list.docx"
    page.editor.for_word.click()
    page.qtbot.waitUntil(page.next_file.exists, timeout=30_000)
    total = Document(str(page.next_file)).tables[0].rows[-1].cells[2].text
    assert int(total) == section.table("kit").column("stock")[-1]

    page.press(*["Ctrl+Z"] * (2 + len(page.editor.rows)))
    assert page.study == before
