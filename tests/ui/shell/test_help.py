import re
from dataclasses import replace

import pytest
import translations
from babel.messages.pofile import read_po
from PySide6.QtCore import QPoint, Qt, QUrl
from workbench.ui.pages.study_pages import DATA_KINDS, pages_of
from workbench.ui.shell.help import GuideText, HelpWindow, guide_in, headings_of, show_help

from workbench.common.i18n import language
from workbench.parts.conditions import Conditions
from workbench.parts.part import Part
from workbench.study.schema.facilities import Facility
from workbench.study.schema.stations import Station
from workbench.study.schema.sweeps import Sweep
from workbench.study.schema.units import Unit

PANELS = {"start", "charts", "results", "problems", "glossary", "earlier"}
HELP = translations.ROOT / "resources" / "help"
# How each language marks a label of the window.
LABELS = {"en": r"\*([^*]+)\*", "uk": r"«([^»]+)»"}


def targets(guide):
    return re.findall(r"\]\(([^)]+)\)", guide)


def shown(window):
    show_help(window.workspace)
    (manual,) = window.findChildren(HelpWindow)
    assert manual.isVisible()
    assert not manual.isModal()
    heading = manual.text.cursorForPosition(QPoint(20, 20)).block().text()
    assert manual.contents.currentItem().text().strip() == heading
    return heading


@pytest.mark.parametrize("code", ["en", "uk"])
def test_every_kind_of_page_has_its_place_in_the_guide(app, code):
    app.window.files.open_example("array-6400")
    study = replace(
        app.window.document.study,
        stations=(Station("s"),),
        facilities=(Facility("f"),),
        sweeps=(Sweep("w"),),
        **{name: (kind.make(name, name),) for name, kind in DATA_KINDS.items()},
    )
    heated = Unit(
        "h", "H", (Part("DA1", 1, kind="mmic_100"),), conditions=Conditions(works_in="GF")
    )
    study = replace(study, units=(*study.units, heated))
    keys = [key for heading in headings_of(guide_in(code)) for key in heading.keys]
    assert sorted(keys) == sorted({page.help for page in pages_of(study)} | PANELS)


@pytest.mark.parametrize("code", ["en", "uk"])
def test_the_guide_is_short_and_its_links_and_pictures_are_there(code):
    assert len((HELP / code / "guide.md").read_text("utf-8").split()) <= 6000
    guide = guide_in(code)
    links = [heading.link for heading in headings_of(guide)]
    assert len(set(links)) == len(links)
    pictures = {f"images/{path.name}" for path in (HELP / code / "images").iterdir()}
    assert set(targets(guide)) - set(links) == pictures


def test_every_cell_of_a_table_has_its_four_borders(qtbot):
    text = GuideText("| a | b |\n|---|---|\n| c | d |", "en")
    qtbot.addWidget(text)
    (table,) = text.document().rootFrame().childFrames()
    for row, column in ((0, 0), (0, 1), (1, 0), (1, 1)):
        cell = table.cellAt(row, column).format().toTableCellFormat()
        assert cell.leftBorder() == cell.topBorder() == 1
        assert cell.rightBorder() == cell.bottomBorder() == 1


def test_both_languages_have_the_same_structure():
    def outline(code):
        guide = guide_in(code)
        rows = {heading.link: row for row, heading in enumerate(headings_of(guide))}
        return (
            re.findall(r"^(<!--.*|#+ |\d\. |- |\||!)", guide, re.MULTILINE),
            [rows.get(target, target) for target in targets(guide)],
        )

    assert outline("en") == outline("uk")


@pytest.mark.parametrize("code", ["en", "uk"])
def test_every_label_in_the_guide_is_one_of_the_windows(code):
    with (translations.ROOT / "resources/translations/uk/LC_MESSAGES/workbench.po").open(
        "rb"
    ) as po:
        messages = [each.id if code == "en" else each.string for each in read_po(po)]
    known = {text.replace("&", "") for text in messages if isinstance(text, str)}
    named = re.findall(LABELS[code], " ".join(guide_in(code).split()))
    assert len(named) > 100
    assert {label for path in named for label in path.split(" → ")} - known == set()


def test_links_and_the_search_move_through_the_guide(app):
    show_help(app.window.workspace)
    manual = app.window.findChild(HelpWindow)
    assert [block.text() for block in manual.text.heading_blocks] == [
        heading.title for heading in headings_of(guide_in("en"))
    ]
    assert manual.text.horizontalScrollBar().maximum() == 0
    manual.text.anchorClicked.emit(QUrl("#order-the-spares"))
    assert manual.contents.currentItem().text() == "Order the spares"
    for words, is_found in (("placeholders", True), ("no such words", False)):
        manual.search.setText(words)
        app.qtbot.keyClick(manual.search, Qt.Key.Key_Return)
        assert manual.not_found.isVisible() != is_found
        assert manual.text.textCursor().selectedText() == "placeholders"


def test_help_follows_the_page_and_the_focused_panel(thesis):
    window = thesis.window
    assert shown(window) == "Enter the modules"
    window.workspace.go_to((*window.document.study.arrays[0].place, "spares"))
    assert shown(window) == "Order the spares"
    window.workspace.key_results.setFocus()
    assert shown(window) == "Key results"
    window.workspace.navigator.setFocus()
    assert shown(window) == "Order the spares"


def test_the_welcome_page_has_help_in_the_programs_language(app):
    with language("uk"):
        assert shown(app.window) == "Посібник користувача"
