"""A long seeded run of edits, undos, saves and reopenings."""

from collections import Counter
from random import Random

from PySide6.QtWidgets import QApplication

from workbench.analyses.core.job import Pace
from workbench.analyses.study_jobs import jobs_on_show
from workbench.common.errors import InputError
from workbench.study.editing.varied_inputs import varied_inputs
from workbench.study.storage import study_file

STEPS = 2000
TEXTS = ("", "0", "3", "0,05", "44", "120", "x", "-1", "1e3", "R1")


def change_a_number(app, draw):
    places = [item.place for item in (*app.study.units, *app.study.arrays)]
    found = draw.choice(
        [i for i in varied_inputs(app.study, ("settings",), *places) if not i.options]
    )
    value = found.value * draw.choice((0.5, 0.9, 1.1, 2))
    try:
        checked = found.field.checked(min(round(value), 300) if found.field.whole else value)
    except InputError:
        return
    app.window.document.set(found.place, checked)


def work_the_sheet(app, draw):
    modules = [unit for unit in app.study.units if unit.law is None]
    if not modules:
        app.window.items.add_module()
        return
    app.window.workspace.go_to(draw.choice(modules).place)
    sheet = app.editor.parts
    line, column = draw.randrange(sheet.rowCount()), draw.randrange(8)
    draw.choice(
        (
            lambda: sheet.write({(line, column): draw.choice(TEXTS)}, "type"),
            lambda: sheet.insert(line, 1),
            lambda: sheet.delete([line]),
            lambda: sheet.sort_by(column, draw.random() < 0.5),
        )
    )()


def change_the_items(app, draw):
    items, study = app.window.items, app.study
    shown = draw.choice([*study.units, *study.arrays] or [None])
    if shown is None or len(study.item_places) < 3:
        draw.choice((items.add_array, items.add_typed_unit))()
        return
    app.window.workspace.go_to(shown.place)
    (items.delete if len(study.item_places) > 3 else items.duplicate)()


def change_the_scenario(app, draw):
    if len(app.study.scenarios) < 2:
        app.window.what_if.add_scenario()
    else:
        app.window.document.show_scenario(
            draw.choice([None, *(each.id for each in app.study.scenarios)])
        )


def assert_nothing_is_stale(app):
    app.settle()
    document = app.window.document
    for job in jobs_on_show(document.study, document.baseline):
        if job.pace is Pace.LIVE:
            shown, fresh = app.window.runner.result(job.key).whole, job.run()
            assert repr(shown.values) == repr(fresh.values)
            assert list(shown.notices) == list(fresh.notices)
    charts = [
        chart
        for each in app.window.runner.known
        if not each.is_stale
        for chart in each.section.charts
    ]
    for view in (pane.view for pane in app.window.workspace.charts.panes if pane.isVisible()):
        assert any(view.chart is chart for chart in charts)
        assert view.plotItem.opacity() == 1
        assert view.viewport().updatesEnabled()


def test_nothing_goes_stale_and_undoing_it_all_restores_the_first_study(thesis, launch, tmp_path):
    draw, first, document = Random(8), thesis.study, thesis.window.document
    second = launch()
    thesis.next_file = path = tmp_path / "run.apaa"

    def save_and_reopen(app, _draw):
        assert app.window.files.save()
        assert study_file.load(path) == document.baseline
        second.window.files.open(path)
        assert second.study == document.baseline

    weights = {
        change_a_number: 36,
        work_the_sheet: 18,
        change_the_items: 2,
        change_the_scenario: 2,
        save_and_reopen: 2,
        (lambda *_: document.history.undo()): 32,
        (lambda *_: document.history.redo()): 8,
    }
    done = Counter()
    for step, act in enumerate(draw.choices(list(weights), list(weights.values()), k=STEPS)):
        act(thesis, draw)
        done[act] += 1
        if step % 10 == 0:
            QApplication.processEvents()
        if step % 50 == 0:
            assert_nothing_is_stale(thesis)
    assert min(done.values()) > 20
    assert document.baseline != first
    document.history.setIndex(0)
    assert document.baseline == document.study == first
    assert_nothing_is_stale(thesis)
    assert thesis.shown("Transceiver module", "90 % life")[0] == "32 919 h"
    assert not thesis.refusals + second.refusals
