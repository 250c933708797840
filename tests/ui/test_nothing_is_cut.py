"""No page has cut text on a screen of 1366×768, in either language, or English among Ukrainian."""

import re
from dataclasses import replace
from pathlib import Path

import pytest
from cut_text import cut_texts
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QCheckBox,
    QComboBox,
    QLabel,
    QLineEdit,
    QPushButton,
    QWidget,
)
from workbench.ui.charts.panel import ChartPane
from workbench.ui.forms.combo_box import ComboBox
from workbench.ui.forms.fold import Fold
from workbench.ui.pages.study_pages import pages_of

from workbench.analyses.core.chart import Axis
from workbench.common.i18n import language
from workbench.common.places import records
from workbench.study.editing.default_names import with_default_names_translated
from workbench.study.storage import study_file

EVERY_KIND = Path(__file__).parents[1] / "data" / "format-2.apaa"
HEIGHT = 705  # less a title bar and a task bar
LATIN_WORD = re.compile("[A-Za-z]{4,}")
NAMES = ("Word", "Excel", "HDBK", "Notice", "AICc", "docx")


def texts_in(study):
    """What the user has typed."""
    typed = ("name", "title", "source")
    return [str(getattr(record, key, "")) for _place, record in records(study) for key in typed]


def english_on(page):
    shown = (*page.findChildren(QLabel), *page.findChildren(QAbstractButton))
    text = " ".join(each.text() for each in shown)
    return set(LATIN_WORD.findall(re.sub(r"<[^>]*>|&\w+;", " ", text)))


def cut_at_rest(widget):
    """A layout that wraps a text or adds a scroll bar asks for another."""
    for _try in range(3):
        for _turn in range(3):
            QApplication.processEvents()
        if not (found := set(cut_texts(widget))):
            break
    return found


def cut_on_show(app):
    found = cut_at_rest(app.window)
    for pane in app.window.findChildren(ChartPane):
        if pane.isVisible() and pane is not app.window.workspace.charts.panes[1]:
            for at in range(len(pane.keys)):
                pane.choose(at)
                found |= cut_at_rest(pane)
    return found


@pytest.mark.parametrize("code", ["en", "uk"])
def test_no_page_has_cut_text(launch, code):
    with language(code):
        app = launch()
        app.window.resize(1366, HEIGHT)
        found = dict.fromkeys(cut_on_show(app), "welcome")
        app.window.document.start(with_default_names_translated(study_file.load(EVERY_KIND)))
        own_words = {*LATIN_WORD.findall(" ".join(texts_in(app.study))), *NAMES}
        for page in pages_of(app.study):
            app.go_to(*page.place)
            for fold in app.editor.findChildren(Fold):
                fold.set_open(True)
            found |= {text: page.place for text in cut_on_show(app) if text not in found}
            assert not [text for text in app.problems() if "unexpectedly" in text]
            assert code == "en" or not english_on(app.editor) - own_words, page.place
        app.go_to("arrays", "array-1")
        app.compare()
        found |= dict.fromkeys(cut_on_show(app), "compared")
        app.window.commands.new_radar.trigger()
        found |= dict.fromkeys(cut_on_show(app), "new radar")
        assert app.window.size().toTuple() == (1366, HEIGHT)
    assert not found, "\n".join(f"{place} {text}" for text, place in found.items())


@pytest.mark.parametrize("kind", [QLabel, QPushButton, QCheckBox, QLineEdit, QComboBox, ComboBox])
def test_the_check_finds_a_cut_control(qtbot, kind):
    control = kind()
    qtbot.addWidget(page := QWidget())
    control.setParent(page)
    (control.addItem if isinstance(control, QComboBox) else control.setText)("Інтенсивність")
    page.resize(400, 100)
    control.setFixedSize(300, 30)
    page.show()
    assert not list(cut_texts(page))
    control.setFixedWidth(50)
    assert list(cut_texts(page)) == [f"{kind.__name__}: Інтенсивність"]


def test_the_check_finds_a_cut_table_chart_and_page(thesis):
    workspace = thesis.window.workspace
    thesis.go_to("units", "unit-1")
    assert not list(cut_texts(thesis.window))
    workspace.key_results.setColumnWidth(1, 12)
    pane = workspace.charts.panes[1]
    pane.view.show_chart(replace(pane.view.chart, y=Axis("Long" * 40)))
    workspace.navigator.setColumnWidth(1, workspace.navigator.width() - 60)
    thesis.editor.widget().setMinimumWidth(2000)
    found = {text.partition(":")[0] for text in cut_texts(thesis.window)}
    assert found >= {"KeyResults", "ChartPane", "Navigator", "PartsEditor"}
