"""The pages that a study has in the navigator, and the editor of each."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from workbench.errors import Place
from workbench.i18n import _
from workbench.study.document import Study

from .editors.array_editor import ArrayEditor
from .editors.editor import Editor
from .editors.law_editor import LawEditor
from .editors.parts_editor import PartsEditor
from .editors.settings_editor import SettingsEditor

SETTINGS: Place = ("settings",)


@dataclass(frozen=True)
class Page:
    """`group` is a heading to stand under; a page inside another's place stands under that."""

    place: Place
    title: str
    icon: str
    editor: type[Editor]
    group: str = ""


def pages_of(study: Study) -> Iterator[Page]:
    yield Page(SETTINGS, _("Settings"), "settings", SettingsEditor)
    for unit in study.units:
        icon, editor = ("module", PartsEditor) if unit.law is None else ("law", LawEditor)
        yield Page(("units", unit.id), unit.name, icon, editor, _("Modules"))
    for array in study.arrays:
        yield Page(("arrays", array.id), array.name, "array", ArrayEditor, _("Arrays"))


def page_holding(pages: Sequence[Page], place: Place) -> Page | None:
    """The innermost page that `place` lies in."""
    if place == ("title",):
        place = SETTINGS
    holding = [page for page in pages if place[: len(page.place)] == page.place]
    return max(holding, key=lambda page: len(page.place), default=None)
