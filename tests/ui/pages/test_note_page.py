import pypdfium2
import pytest

from workbench.exporting import note_preview
from workbench.study.schema.study import Study


@pytest.fixture
def page(app):
    app.window.document.start(Study(title="Radar"))
    app.go_to("note")
    return app


def finished(app):
    preview = app.editor.preview
    app.qtbot.waitUntil(lambda: "Making" not in preview.status.text(), timeout=60_000)
    app.settle()
    return preview


def texts(preview):
    with pypdfium2.PdfDocument(preview.shown.pdf) as document:
        return [page.get_textpage().get_text_range() for page in document]


def test_the_preview_follows_edits_and_undo_and_says_when_it_is_behind(page, monkeypatch):
    preview = finished(page)
    assert (preview.position.text(), preview.status.text()) == (
        "Page 1 of 1",
        "The preview is up to date.",
    )
    assert len(set(preview.view.images[0].bits())) > 2
    monkeypatch.setattr(note_preview, "note_of", None)  # the text need not be written again
    page.window.document.set(("note", "pages", "title_page"), True)
    assert "out of date" in preview.status.text()
    page.fill(("note", "pages", "code"), "ABCD.001")
    title, _text = texts(finished(page))
    assert "ABCD.001" in title
    page.press("Ctrl+Z", "Ctrl+Z")
    assert len(texts(finished(page))) == 1
    width = preview.view.images[0].width()
    preview.zoom_in.click()
    page.settle()
    assert preview.view.images[0].width() == pytest.approx(1.25 * width, abs=2)


def test_a_failed_preview_says_why_and_leads_to_the_input(page):
    page.window.document.set(("note", "pages", "frame"), True)
    page.window.document.set(("note", "pages", "letter"), "long " * 50)
    preview = finished(page)
    assert "“Stage letter” is too long" in preview.status.text()
    preview.go_to_cause.click()
    field = page.form_with(("note", "pages", "letter")).fields["letter"]
    assert field.hasFocus()
    assert not field.visibleRegion().isEmpty()
    page.fill(field.place, "A")
    assert finished(page).is_current


def test_the_preview_can_be_cancelled_and_stops_when_its_page_is_left(page):
    preview, runner = page.editor.preview, page.window.runner
    with page.qtbot.waitSignal(runner.activity_changed):
        pass
    runner.cancel_long_tasks()
    assert finished(page).status.text() == "The preview was cancelled."
    with page.qtbot.waitSignal(runner.activity_changed):
        preview.retry.click()
    (task,) = runner.tasks
    page.go_to("settings")
    assert task.cancelled
    assert preview.shown is None


def test_own_text_takes_several_lines_as_one_undo_step(page):
    page.window.workspace.reveal(("note", "texts", "norms"))
    page.type("One")
    page.press("Return")
    page.type("Two")
    page.press("Shift+Tab")
    assert page.study.note.texts.norms == "One\nTwo"
    page.press("Ctrl+Z")
    field = page.form_with(("note", "texts", "norms")).fields["norms"]
    assert page.study.note.texts.norms == field.edit.toPlainText() == ""
