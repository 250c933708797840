"""Reserves of slots and of inner modules, through the window."""

from workbench.common.places import value_at
from workbench.study.schema.arrays import SlotReserve

LEVEL = ("arrays", "array-1", "levels", 0)


def reserve_form(app, slot):
    return app.form_with((*LEVEL, f"{slot}_reserve", "needed"))


def mean_life(app, key):
    return next(value.number for value in app.section(key).values if value.key == "mean_life")


def test_a_pair_is_one_choice_and_one_undo_step(unserviced):
    app = unserviced
    app.go_to(*LEVEL[:2])
    form, before = reserve_form(app, "module"), mean_life(app, "array:array-1")
    assert form.isHidden()
    next(each for each in form.button.menu().actions() if each.text() == "1+1, hot").trigger()
    app.settle()
    assert value_at(app.window.document.study, form.place) == SlotReserve(1, 1)
    assert (form.button.text(), form.isHidden()) == ("1+1", False)
    assert mean_life(app, "array:array-1") > 1.5 * before
    app.press("Ctrl+Z")
    app.settle()
    assert (form.button.text(), mean_life(app, "array:array-1")) == ("1+0", before)


def test_hidden_fields_can_be_reached_and_refuse_bad_counts(unserviced):
    app = unserviced
    place = (*LEVEL, "supply_reserve")
    app.fill((*place, "needed"), "3")
    app.fill((*place, "reserve"), "2")
    app.fill((*place, "needed"), "0")
    assert value_at(app.window.document.study, place) == SlotReserve(3, 2)
    assert "at least 1" in reserve_form(app, "supply").message("needed")
    assert reserve_form(app, "transmit_supply").isHidden()


def test_an_inner_module_gets_its_reserve_in_the_sheet(unserviced):
    app = unserviced
    parts = ("units", "unit-1", "parts")
    app.fill((*parts, 0, "module"), "Subarray supply")
    before = mean_life(app, "unit:unit-1")
    app.fill((*parts, 0, "reserve"), "2")
    assert mean_life(app, "unit:unit-1") > before
    app.press("Ctrl+Z")
    app.settle()
    assert mean_life(app, "unit:unit-1") == before
