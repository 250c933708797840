"""The pages that a study has in the navigator, and the editor of each."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from workbench.analyses import (
    aperture,
    apportionment,
    comparison,
    criteria,
    demonstration,
    facility,
    failure_modes,
    in_service,
    maintenance,
    nomograms,
    spares,
    strategies,
    what_if,
)
from workbench.analyses.core.analysis import AnalysisPage, Stage
from workbench.analyses.core.registry import ANALYSES
from workbench.common.errors import Place
from workbench.common.i18n import N_, _
from workbench.study.editing.default_names import with_every_item_named
from workbench.study.editing.mode_rows import top_systems
from workbench.study.editing.plans import plan_place, units_in_use
from workbench.study.schema.fleets import Fleet
from workbench.study.schema.life_data import LifeData
from workbench.study.schema.logs import FailureLog
from workbench.study.schema.monitors import Monitor
from workbench.study.schema.study import Study

from .checklist.apportionment_editor import ApportionmentEditor
from .checklist.demonstration_editor import DemonstrationEditor
from .checklist.modes_editor import ModesEditor
from .design.aperture_editor import ApertureEditor
from .design.array_editor import ArrayEditor
from .design.criteria_editor import CriteriaEditor
from .design.law_editor import LawEditor
from .design.parts_editor import PartsEditor
from .design.requirements_editor import REQUIREMENTS, RequirementsEditor
from .design.station_editor import StationEditor
from .editor import Editor
from .empty_steps import NoModules, NoSystems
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
from .summary_page import SummaryPage
from .what_if.scenarios_editor import ScenariosEditor
from .what_if.sweep_editors import SensitivityEditor, SweepEditor
from .what_if.uncertainty_editor import UncertaintyEditor

SUMMARY: Place = ("summary",)
SETTINGS: Place = ("settings",)
# Any other page of an analysis is a FindingsPage.
_OWN_EDITORS: dict[AnalysisPage | None, type[Editor]] = {
    criteria.CRITERIA.page: CriteriaEditor,
    aperture.PAGE: ApertureEditor,
    apportionment.PAGE: ApportionmentEditor,
    failure_modes.PAGE: ModesEditor,
    nomograms.PAGE: NomogramsPage,
    in_service.PAGE: PlanEditor,
    in_service.RESTORATION.page: AvailabilityEditor,
    maintenance.PERIOD.page: PeriodEditor,
    spares.KIT.page: SparesEditor,
    spares.SPARES.page: PublishedSparesEditor,
    strategies.STRATEGY.page: StrategyEditor,
    comparison.COMPARISON.page: ComparisonEditor,
    demonstration.PAGE: DemonstrationEditor,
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
    purpose: str


DATA_KINDS = {
    "logs": DataKind(
        N_("Failure log"),
        N_("New failure log"),
        N_("Import a failure log…"),
        LogEditor,
        FailureLog,
        N_("The failures of an array in use, and what its plan calls for now."),
    ),
    "life_data": DataKind(
        N_("Life data"),
        N_("New life data"),
        N_("Import life data…"),
        LifeDataEditor,
        LifeData,
        N_("Times to failure from tests or from the field, and the life law that fits them."),
    ),
    "fleets": DataKind(
        N_("Fleet"),
        N_("New fleet control chart"),
        N_("Import a fleet's failures…"),
        FleetEditor,
        Fleet,
        N_("Which periods had more failures than chance allows."),
    ),
    "monitors": DataKind(
        N_("Deterioration watch"),
        N_("New deterioration watch"),
        N_("Import times between failures…"),
        MonitorEditor,
        Monitor,
        N_("Whether a unit fails more often than it did, and since when."),
    ),
}


# The editor, icon, stage and purpose of each kind of item.
_ITEMS: dict[str, tuple[type[Editor], str, Stage, str]] = {
    "parts": (
        PartsEditor,
        "module",
        Stage.MODULES,
        N_("The module's parts and their failure rates, which give its MTTF."),
    ),
    "law": (
        LawEditor,
        "law",
        Stage.MODULES,
        N_("A unit whose MTTF or failure rate is known, so that it needs no parts list."),
    ),
    "arrays": (
        ArrayEditor,
        "array",
        Stage.STRUCTURE,
        N_("The levels of the array, the modules on each, and their reserve."),
    ),
    "stations": (
        StationEditor,
        "station",
        Stage.STRUCTURE,
        N_("The arrays and other units that the station needs, and their reserve."),
    ),
    "facilities": (
        FacilityEditor,
        "facility",
        Stage.EXPLORE,
        N_("Equipment that is serviced by its condition, simulated apart from the arrays."),
    ),
    **{key: (kind.editor, key, Stage.OPERATION, kind.purpose) for key, kind in DATA_KINDS.items()},
    "sweeps": (
        SweepEditor,
        "law",
        Stage.WHAT_IF,
        N_("How a result changes as one input or two run over a range."),
    ),
}


@dataclass(frozen=True)
class Page:
    """`owner` names the item that an analysis's page is about."""

    place: Place
    title: str
    purpose: str
    stage: Stage
    editor: type[Editor]
    help: str
    icon: str = ""
    owner: str = ""
    is_heading: bool = False  # it is the stage's own page


def pages_of(study: Study) -> list[Page]:
    """Stage by stage."""
    study, order = with_every_item_named(study), {stage: at for at, stage in enumerate(Stage)}
    pages = [*_stage_pages(study), *_analysis_pages(study, None)]
    for name in ("units", *(key for key in _ITEMS if hasattr(study, key))):
        for item in getattr(study, name):
            kind = name if name != "units" else "parts" if item.law is None else "law"
            editor, icon, stage, purpose = _ITEMS[kind]
            pages.append(Page((name, item.id), item.name, _(purpose), stage, editor, kind, icon))
            pages += _analysis_pages(study, item)
    return sorted(pages, key=lambda page: order[page.stage])


def _stage_pages(study: Study) -> Iterator[Page]:
    def page(place: Place, stage: Stage, purpose: str, editor: type[Editor], topic: str) -> Page:
        return Page(place, _(stage.value), purpose, stage, editor, topic, is_heading=True)

    purpose = _("Whether the design meets its requirements as it will be maintained, and why.")
    yield page(SUMMARY, Stage.SUMMARY, purpose, SummaryPage, "summary")
    purpose = _("Enter what the specification requires. Leave the other fields empty.")
    editor = RequirementsEditor if study.systems else NoSystems
    yield page(REQUIREMENTS, Stage.REQUIREMENTS, purpose, editor, "requirements")
    if not study.units:
        purpose = _("The units that the system is made of, each with its failure rate.")
        yield page(("units",), Stage.MODULES, purpose, NoModules, "parts")
    if not study.systems:
        purpose = _("How the modules make up an array and a station.")
        yield page(("arrays",), Stage.STRUCTURE, purpose, NoSystems, "arrays")
        purpose = _("How the system is serviced and repaired. The verdict is for this plan.")
        yield page(("plan",), Stage.MAINTENANCE, purpose, NoSystems, "plan")
    purpose = _("Writes the reliability section of the design note, for Word or as a PDF.")
    yield page(("note",), Stage.NOTE, purpose, NoteEditor, "note")
    purpose = _("The study's title, its design model and the times that results are stated for.")
    yield page(SETTINGS, Stage.SETTINGS, purpose, SettingsEditor, "settings")


def _analysis_pages(study: Study, item: Any) -> Iterator[Page]:
    """Those about an item or, for None, those of the whole study."""
    place, owner = ((), "") if item is None else (item.place, item.name)
    own = (
        each.page
        for each in ANALYSES.values()
        if (place[0] in each.owners if place else not each.owners)
    )
    # The nomograms come first, so that one click on their folded stage opens them.
    for page in sorted(dict.fromkeys(own), key=lambda page: page is not nomograms.PAGE):
        if page is not None and page.is_offered(study, item):
            # A station's plan and spares hold its arrays'.
            is_governed = page.stage is Stage.MAINTENANCE and study.plan_owner(item) is not item
            stage = Stage.EXPLORE if is_governed else page.stage
            editor = _OWN_EDITORS.get(page, FindingsPage)
            words = _(page.title), _(page.purpose)
            yield Page((*place, page.step), *words, stage, editor, page.help, page.icon, owner)


def page_for_input(study: Study, place: Place, on_show: Place) -> Place:
    """A place on the page that has this input. A plan's page also has some of other items."""
    if place[:1] in (("arrays",), ("stations",)) and place[2:3] == REQUIREMENTS:
        return REQUIREMENTS
    if place[2:4] == ("plan", "types") and place[-1] in SUPPLY_FIELDS:
        return (*place[:2], "spares")
    if place[:1] == ("failure_modes",):
        pages: list[Place] = [(*each.place, failure_modes.PAGE.step) for each in top_systems(study)]
        return on_show if on_show in pages else next(iter(pages), place)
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
