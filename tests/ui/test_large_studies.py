from dataclasses import replace

from large_studies import chain

from workbench.common import limits
from workbench.study.storage import study_file


def problems_of(app):
    return [notice.text for result in app.window.runner.results for notice in result.notices]


def test_an_edit_that_could_not_be_saved_is_refused(thesis, monkeypatch):
    monkeypatch.setattr(limits, "MOST_MEGABYTES", 1)
    document, before, said = thesis.window.document, thesis.study, []
    document.cautioned.connect(said.append)
    document.set(("title",), "ї" * 600_000)
    assert thesis.study is before
    assert document.history.count() == 0
    assert "at most 1 MB" in said[0]
    document.set(("title",), "i" * 600_000)
    assert len(thesis.study.title) == 600_000


def test_no_item_is_added_past_the_most_rows(thesis, monkeypatch):
    monkeypatch.setattr(limits, "MOST_ROWS_STORED", 1)
    before = thesis.study
    thesis.window.items.add_module()
    thesis.window.items.add_typed_unit()
    assert thesis.study is before


def test_results_go_when_a_study_grows_too_large_and_return_on_undo(thesis, monkeypatch):
    monkeypatch.setattr(limits, "MOST_ITEMS", len(thesis.study.item_places))
    thesis.window.items.add_module()
    thesis.settle()
    assert not any(result.section.values for result in thesis.window.runner.results)
    assert "Nothing is computed" in problems_of(thesis)[0]
    thesis.window.document.history.undo()
    thesis.settle()
    assert any(result.section.values for result in thesis.window.runner.results)


def test_the_results_of_a_long_queue_are_announced_together(app, tmp_path):
    study = chain(300)
    study_file.save(replace(study, units=study.units[::-1]), tmp_path / "chain.apaa")
    runner, announced = app.window.runner, []
    runner._batch_timer.setInterval(60_000)
    runner.results_changed.connect(lambda: announced.append(1))
    app.window.files.open(tmp_path / "chain.apaa")
    app.settle()
    assert sum("nested at most" in text for text in problems_of(app)) == 250
    assert len(announced) < 150
