from dataclasses import replace

import pytest
from workbench.ui.pages.study_pages import DATA_KINDS, pages_of
from workbench.ui.shell.help import HelpWindow, show_help, topics_in

from workbench.common.i18n import language
from workbench.parts.conditions import Conditions
from workbench.parts.part import Part
from workbench.study.schema.facilities import Facility
from workbench.study.schema.stations import Station
from workbench.study.schema.sweeps import Sweep
from workbench.study.schema.units import Unit

PANELS = {"start", "charts", "results", "problems"}


def shown(window):
    show_help(window.workspace)
    (manual,) = window.findChildren(HelpWindow)
    assert manual.isVisible()
    assert not manual.isModal()
    heading = manual.text.toPlainText().splitlines()[0]
    assert manual.contents.currentItem().text() == heading
    return heading


@pytest.mark.parametrize("code", ["en", "uk"])
def test_every_kind_of_page_has_its_own_topic(app, code):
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
    topics = topics_in(code)
    assert set(topics) == {page.help for page in pages_of(study)} | PANELS
    assert len({topic.title for topic in topics.values()}) == len(topics)
    assert [key for key, topic in topics.items() if len(topic.markdown.split()) < 20] == []


def test_help_follows_the_page_and_the_focused_panel(thesis):
    window = thesis.window
    assert shown(window) == "Parts list"
    window.workspace.go_to((*window.document.study.arrays[0].place, "spares"))
    assert shown(window) == "Spares"
    window.workspace.key_results.setFocus()
    assert shown(window) == "Key results"
    window.workspace.navigator.setFocus()
    assert shown(window) == "Spares"


def test_the_welcome_page_has_help_in_the_programs_language(app):
    with language("uk"):
        assert shown(app.window) == "Початок роботи"
