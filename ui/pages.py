"""The pages that a study has in the navigator, and the editor of each."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from workbench.errors import Place
from workbench.i18n import N_, _
from workbench.study.document import Study

from .editors.array_editor import ArrayEditor
from .editors.criteria_editor import ApertureEditor, CriteriaEditor
from .editors.editor import Editor
from .editors.goals_editors import RequirementsEditor, SparesEditor
from .editors.law_editor import LawEditor
from .editors.parts_editor import PartsEditor
from .editors.result_pages import FindingsPage, NomogramsPage
from .editors.settings_editor import SettingsEditor
from .editors.station_editor import StationEditor

SETTINGS: Place = ("settings",)
_ARRAY_PAGES: list[tuple[str, str, type[Editor]]] = [
    ("criteria", N_("Criteria"), CriteriaEditor),
    ("aperture", N_("Aperture"), ApertureEditor),
    ("states", N_("State matrix"), FindingsPage),
    ("nomograms", N_("Nomograms"), NomogramsPage),
]
_SYSTEM_PAGES: list[tuple[str, str, type[Editor]]] = [
    ("requirements", N_("Requirements"), RequirementsEditor),
    ("spares", N_("Spares"), SparesEditor),
]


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
        yield Page(array.place, array.name, "array", ArrayEditor, _("Arrays"))
        yield from _pages_under(array.place, _ARRAY_PAGES + _SYSTEM_PAGES)
    for station in study.stations:
        yield Page(station.place, station.name, "station", StationEditor, _("Stations"))
        yield from _pages_under(station.place, _SYSTEM_PAGES)


def _pages_under(item: Place, pages: Sequence[tuple[str, str, type[Editor]]]) -> Iterator[Page]:
    for step, title, editor in pages:
        yield Page((*item, step), _(title), "", editor)


def page_holding(pages: Sequence[Page], place: Place) -> Page | None:
    """The innermost page that `place` lies in."""
    if place == ("title",):
        place = SETTINGS
    holding = [page for page in pages if place[: len(page.place)] == page.place]
    return max(holding, key=lambda page: len(page.place), default=None)
