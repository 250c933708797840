"""The pages that a study has in the navigator, and the editor of each."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from workbench.common.errors import Place
from workbench.common.i18n import N_, _
from workbench.study.editing.default_names import with_every_item_named
from workbench.study.schema.fleets import Fleet
from workbench.study.schema.life_data import LifeData
from workbench.study.schema.logs import FailureLog
from workbench.study.schema.monitors import Monitor
from workbench.study.schema.study import Study

from .design.array_editor import ArrayEditor
from .design.criteria_editor import ApertureEditor, CriteriaEditor
from .design.law_editor import LawEditor
from .design.parts_editor import PartsEditor
from .design.station_editor import StationEditor
from .editor import Editor
from .field_data.fleet_editor import FleetEditor
from .field_data.life_data_editor import LifeDataEditor
from .field_data.log_editor import LogEditor
from .field_data.monitor_editor import MonitorEditor
from .field_data.rows_editor import RowsEditor
from .goals_editors import RequirementsEditor, SparesEditor
from .maintenance.comparison_editor import ComparisonEditor
from .maintenance.facility_editors import FacilityEditor, SearchEditor
from .maintenance.maintenance_editors import AvailabilityEditor, PeriodEditor, ServiceEditor
from .maintenance.strategy_editor import StrategyEditor
from .note_editor import NoteEditor
from .result_pages import FindingsPage, NomogramsPage
from .settings_editor import SettingsEditor
from .what_if.scenarios_editor import ScenariosEditor
from .what_if.sweep_editors import SensitivityEditor, SweepEditor
from .what_if.uncertainty_editor import UncertaintyEditor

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
    ("availability", N_("Availability"), AvailabilityEditor),
    ("period", N_("Optimal period"), PeriodEditor),
]
_MAINTENANCE_PAGES: list[tuple[str, str, type[Editor]]] = [
    ("service", N_("Service time"), ServiceEditor),
    ("strategy", N_("Strategy"), StrategyEditor),
    ("comparison", N_("Simulation"), ComparisonEditor),
]


@dataclass(frozen=True)
class DataKind:
    """A kind of table from operation. Its texts are untranslated."""

    name: str
    new_command: str
    import_command: str
    editor: type[RowsEditor]
    make: Callable[[str, str], Any]


DATA_KINDS = {
    "logs": DataKind(
        N_("Failure log"), N_("New failure log"), N_("Import a failure log…"), LogEditor, FailureLog
    ),
    "life_data": DataKind(
        N_("Life data"), N_("New life data"), N_("Import life data…"), LifeDataEditor, LifeData
    ),
    "fleets": DataKind(
        N_("Fleet"),
        N_("New fleet control chart"),
        N_("Import a fleet's failures…"),
        FleetEditor,
        Fleet,
    ),
    "monitors": DataKind(
        N_("Deterioration watch"),
        N_("New deterioration watch"),
        N_("Import times between failures…"),
        MonitorEditor,
        Monitor,
    ),
}


@dataclass(frozen=True)
class Page:
    """`group` is a heading to stand under; a page inside another's place stands under that."""

    place: Place
    title: str
    icon: str
    editor: type[Editor]
    group: str = ""


def pages_of(study: Study) -> Iterator[Page]:
    study = with_every_item_named(study)
    yield Page(SETTINGS, _("Settings"), "settings", SettingsEditor)
    yield Page(("note",), _("Design note"), "note-file", NoteEditor)
    for unit in study.units:
        icon, editor = ("module", PartsEditor) if unit.law is None else ("law", LawEditor)
        yield Page(("units", unit.id), unit.name, icon, editor, _("Modules"))
    for array in study.arrays:
        yield Page(array.place, array.name, "array", ArrayEditor, _("Arrays"))
        yield from _pages_under(array.place, _ARRAY_PAGES + _SYSTEM_PAGES + _MAINTENANCE_PAGES)
    for station in study.stations:
        yield Page(station.place, station.name, "station", StationEditor, _("Stations"))
        yield from _pages_under(station.place, _SYSTEM_PAGES)
    for facility in study.facilities:
        yield Page(facility.place, facility.name, "facility", FacilityEditor, _("Facilities"))
        yield from _pages_under(facility.place, [("search", N_("Search"), SearchEditor)])
    for collection, kind in DATA_KINDS.items():
        for item in getattr(study, collection):
            yield Page(item.place, item.name, collection, kind.editor, _("Operation"))
            if collection == "logs":
                yield from _pages_under(item.place, [("fit", N_("Fitted laws"), FindingsPage)])
    group = _("What-if")
    if study.units or study.facilities or study.scenarios:
        yield Page(("scenarios",), _("Scenarios"), "scenario", ScenariosEditor, group)
    if study.units or study.facilities:
        yield Page(("sensitivity",), _("Tornado chart"), "tornado", SensitivityEditor, group)
    if study.units:
        yield Page(("uncertainties",), _("Uncertainty"), "band", UncertaintyEditor, group)
    for sweep in study.sweeps:
        yield Page(sweep.place, sweep.name, "law", SweepEditor, group)


def sub_page_titles() -> list[str]:
    return [_(title) for _step, title, _editor in _ARRAY_PAGES + _SYSTEM_PAGES + _MAINTENANCE_PAGES]


def _pages_under(item: Place, pages: Sequence[tuple[str, str, type[Editor]]]) -> Iterator[Page]:
    for step, title, editor in pages:
        yield Page((*item, step), _(title), "", editor)


def page_holding(pages: Sequence[Page], place: Place) -> Page | None:
    """The innermost page that `place` lies in."""
    if place == ("title",):
        place = SETTINGS
    holding = [page for page in pages if place[: len(page.place)] == page.place]
    return max(holding, key=lambda page: len(page.place), default=None)
