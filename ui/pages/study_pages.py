"""The pages that a study has in the navigator, and the editor of each."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from workbench.analyses import (
    aperture,
    comparison,
    criteria,
    facility,
    in_service,
    maintenance,
    nomograms,
    requirements,
    spares,
    strategies,
    what_if,
)
from workbench.analyses.core.analysis import AnalysisPage
from workbench.analyses.core.registry import ANALYSES
from workbench.common.errors import Place
from workbench.common.i18n import N_, _
from workbench.study.editing.default_names import with_every_item_named
from workbench.study.editing.plans import plan_place, units_in_use
from workbench.study.schema.fleets import Fleet
from workbench.study.schema.life_data import LifeData
from workbench.study.schema.logs import FailureLog
from workbench.study.schema.monitors import Monitor
from workbench.study.schema.study import Study

from .design.array_editor import ArrayEditor
from .design.criteria_editor import ApertureEditor, CriteriaEditor
from .design.law_editor import LawEditor
from .design.parts_editor import PartsEditor
from .design.requirements_editor import RequirementsEditor
from .design.station_editor import StationEditor
from .editor import Editor
from .field_data.fleet_editor import FleetEditor
from .field_data.life_data_editor import LifeDataEditor
from .field_data.log_editor import LogEditor
from .field_data.monitor_editor import MonitorEditor
from .field_data.rows_editor import RowsEditor
from .maintenance.comparison_editor import ComparisonEditor
from .maintenance.facility_editors import FacilityEditor, SearchEditor
from .maintenance.maintenance_editors import AvailabilityEditor, PeriodEditor
from .maintenance.plan_editor import PlanEditor
from .maintenance.spares_editors import SUPPLY_FIELDS, PublishedSparesEditor, SparesEditor
from .maintenance.strategy_editor import StrategyEditor
from .note_editor import NoteEditor
from .result_pages import FindingsPage, NomogramsPage
from .settings_editor import SettingsEditor
from .what_if.scenarios_editor import ScenariosEditor
from .what_if.sweep_editors import SensitivityEditor, SweepEditor
from .what_if.uncertainty_editor import UncertaintyEditor

SETTINGS: Place = ("settings",)
# Any other page of an analysis is a FindingsPage.
_OWN_EDITORS: dict[AnalysisPage | None, type[Editor]] = {
    criteria.CRITERIA.page: CriteriaEditor,
    aperture.PAGE: ApertureEditor,
    nomograms.PAGE: NomogramsPage,
    requirements.PAGE: RequirementsEditor,
    in_service.PAGE: PlanEditor,
    in_service.RESTORATION.page: AvailabilityEditor,
    maintenance.PERIOD.page: PeriodEditor,
    spares.KIT.page: SparesEditor,
    spares.SPARES.page: PublishedSparesEditor,
    strategies.STRATEGY.page: StrategyEditor,
    comparison.COMPARISON.page: ComparisonEditor,
    facility.SEARCH.page: SearchEditor,
    what_if.SCENARIOS.page: ScenariosEditor,
    what_if.SENSITIVITY.page: SensitivityEditor,
    what_if.UNCERTAINTY.page: UncertaintyEditor,
}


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
    help: str
    group: str = ""


def pages_of(study: Study) -> Iterator[Page]:
    study = with_every_item_named(study)
    yield Page(SETTINGS, _("Settings"), "settings", SettingsEditor, "settings")
    yield Page(("note",), _("Design note"), "note-file", NoteEditor, "note")
    for unit in study.units:
        if unit.law is None:
            yield Page(unit.place, unit.name, "module", PartsEditor, "parts", _("Modules"))
        else:
            yield Page(unit.place, unit.name, "law", LawEditor, "law", _("Modules"))
        yield from _analysis_pages(study, unit.place)
    kinds: list[tuple[str, str, type[Editor], str]] = [
        ("arrays", "array", ArrayEditor, _("Arrays")),
        ("stations", "station", StationEditor, _("Stations")),
        ("facilities", "facility", FacilityEditor, _("Facilities")),
        *((name, name, kind.editor, _("Operation")) for name, kind in DATA_KINDS.items()),
    ]
    for collection, icon, editor, group in kinds:
        for item in getattr(study, collection):
            yield Page(item.place, item.name, icon, editor, collection, group)
            yield from _analysis_pages(study, item.place)
    yield from _analysis_pages(study, (), _("What-if"))
    for sweep in study.sweeps:
        yield Page(sweep.place, sweep.name, "law", SweepEditor, "sweeps", _("What-if"))


def sub_page_titles() -> list[str]:
    return [_(each.page.title) for each in ANALYSES.values() if each.page and each.owners]


def _analysis_pages(study: Study, item: Place, group: str = "") -> Iterator[Page]:
    """Those under an item, or those of the whole study."""
    own = (
        each for each in ANALYSES.values() if (item[0] in each.owners if item else not each.owners)
    )
    in_order = sorted(own, key=lambda each: each.is_published)
    for page in dict.fromkeys(each.page for each in in_order):
        if page is not None and page.is_offered(study):
            editor = _OWN_EDITORS.get(page, FindingsPage)
            yield Page((*item, page.step), _(page.title), page.icon, editor, page.help, group)


def page_for_input(study: Study, place: Place, on_show: Place) -> Place:
    """A place on the page that has this input. A plan's page also has some of other items."""
    if place[2:4] == ("plan", "types") and place[-1] in SUPPLY_FIELDS:
        return (*place[:2], "spares")
    is_time = place[:1] + place[2:] == ("units", "restoration_time")
    plans = [
        plan_place(study, system)
        for system in (study.systems if is_time else ())
        if any(unit.place == place[:2] for unit in units_in_use(study, system))
    ]
    return on_show if on_show in plans else next(iter(plans), place)


def page_holding(pages: Sequence[Page], place: Place) -> Page | None:
    """The innermost page that `place` lies in."""
    if place in (("title",), ("shows_comparison",)):
        place = SETTINGS
    holding = [page for page in pages if place[: len(page.place)] == page.place]
    return max(holding, key=lambda page: len(page.place), default=None)
