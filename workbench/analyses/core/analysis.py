"""The record of an analysis: all that the window, the exports and the what-ifs know of it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass
from enum import Enum, auto
from typing import Any, Literal

from workbench.analyses.core.job import Job, Pace
from workbench.analyses.core.narration import Narration
from workbench.analyses.core.section import Requirement, Section, SectionOrigin, Value
from workbench.common.errors import Place
from workbench.common.i18n import N_, _
from workbench.common.measures import Measure
from workbench.study.schema.arrays import Array
from workbench.study.schema.study import Study

SYSTEMS = ("arrays", "stations")
# The chapter of whatever has none of its own.
FURTHER = "further"
# The appendix of the published methods of maintenance, which judge nothing.
PUBLISHED = "published"
# The appendix that shows how each rate was predicted, or moved with temperature.
WORKING = "working"

Keys = tuple[str, ...]
"""Values, tables or charts, by the starts of their keys."""
ALL: Keys = ("",)


class Publication(Enum):
    MAINTENANCE_PAPER = auto()
    ADAPTIVE_PAPER = auto()
    MONITORING_PAPER = auto()


class Stage(Enum):
    """The groups of pages, in the order of the job. Each value is an untranslated title."""

    SUMMARY = N_("Summary")
    REQUIREMENTS = N_("Requirements")
    MODULES = N_("Modules")
    STRUCTURE = N_("Structure")
    MAINTENANCE = N_("Maintenance")
    NOTE = N_("Design note")
    CHECKLIST = N_("Further chapters")
    EXPLORE = N_("Explore")
    WHAT_IF = N_("What-if")
    PUBLISHED = N_("Published methods")
    OPERATION = N_("Operation")
    SETTINGS = N_("Settings")


def always(*_given: object) -> bool:
    return True


def never(*_given: object) -> bool:
    return False


def with_excerpt(study: Study, item: Any) -> tuple[Any, ...]:
    """Only what the item rests on, so that other edits do not run the job again."""
    excerpt = study.excerpt(item.id)
    return excerpt, (excerpt.array(item.id) if isinstance(item, Array) else item)


@dataclass(frozen=True, eq=False)
class AnalysisPage:
    """A page under each owner, or under the what-ifs if there is none. Analyses may share one.

    Unless the window has an editor of its own for the page, it shows `fields` of the owner's
    record named `step`, and then the findings. `help` is the key of a topic of the manual, and
    `purpose` says in one line what the page is for.
    """

    step: str
    title: str
    help: str
    fields: tuple[str, ...] = ()
    _: KW_ONLY
    purpose: str
    stage: Stage = Stage.EXPLORE
    icon: str = ""
    is_offered: Callable[[Study, Any], bool] = always


@dataclass(frozen=True)
class InNote:
    """`chapter` is a field of the note's `Contents`; an empty one keeps the section out.

    `tell` writes the section's prose. With none, the note states the findings, writes out the
    `worked` values as formulas, and shows the other `listed` ones, the `tables` and the `charts`.
    """

    chapter: str = FURTHER
    _: KW_ONLY
    tell: Callable[[Study, Section], Narration] | None = None
    # In place of `tell`, where one account covers the sections of all the items, with every model.
    tell_all: Callable[[Study, Sequence[Section]], Narration] | None = None
    worked: Keys = ALL
    listed: Keys = ALL
    tables: Keys = ALL
    charts: Keys | None = None  # None draws the first alone
    calibration: Keys = ()  # the tables for the appendix of the other models
    inputs: str = ""  # the owner's record that goes among the input data
    sources: tuple[Publication, ...] = ()
    is_always_run: bool = False  # it may hold a requirement or an assumed input
    is_expected: bool = False  # its absence means that the study lacks its inputs
    is_for_misses: bool = False  # it is of use only when a requirement is missed
    is_headline: bool = False  # a conclusion with no requirement gives its main values
    is_slow: bool = False  # it is worth a process of its own
    has_whole_tables: bool = False  # a checker or a buyer needs every row
    works_one_type: bool = False  # one unit type shows the way, and the tables hold the rest


@dataclass(frozen=True, eq=False)
class Analysis:
    """One job for each item in the study's `owners` lists, which calls `compute(*inputs(...))`.

    `kind` starts the keys of its sections, so it is public. Texts are untranslated: a section's
    title is its item's name and the `topic`, and `sheet` is the topic in about a dozen letters.
    """

    kind: str
    topic: str
    owners: tuple[str, ...]
    compute: Callable[..., Section]
    _: KW_ONLY
    inputs: Callable[[Study, Any], tuple[Any, ...]] = with_excerpt
    pace: Pace = Pace.ON_VIEW
    page: AnalysisPage | None = None  # None puts it on its item's own page
    note: InNote = InNote()
    sheet: str = ""
    shares_sheet: bool = False  # with the item's other analyses of the same `sheet`
    swept: Keys = ()
    applies: Callable[[Study, Any], bool] = always
    is_exported: Callable[[Study, Any], bool] = always
    # The limits typed for an item, as values with no number: a refusal must not hide them.
    required: Callable[[Study, Any], Iterable[Value]] = lambda _study, _item: ()
    is_of_design: bool = True  # a variant or a proposal is not what is signed for
    # The item's own law, from new. Its `compute` then takes the keyword `is_answer_only`.
    gives_life: bool = False
    # The design has no scenario's placeholder rows; the study on show may be a scenario.
    # Only the clicked one has what an aperture's pictures show: the units off, the failed share.
    reads: Literal["design", "shown", "baseline", "clicked"] = "design"
    # Replaces the rule of one job an item.
    own_jobs: Callable[[Study], Iterable[Job]] | None = None

    @property
    def is_published(self) -> bool:
        return self.note.chapter == PUBLISHED

    @property
    def is_judged(self) -> bool:
        """Whether the verdict rests on it."""
        return self.is_of_design and self.note.is_always_run

    def jobs(self, study: Study) -> Iterator[Job]:
        if self.own_jobs is not None:
            yield from self.own_jobs(study)
            return
        for item in (item for name in self.owners for item in getattr(study, name)):
            if self.applies(study, item):
                is_exported = self.is_exported(study, item)
                yield self.job(item, self.inputs(study, item), is_exported=is_exported)

    def job(self, item: Any, inputs: tuple[Any, ...], topic: str = "", **changes: Any) -> Job:
        """`item` is None for the study as a whole. `changes` are to the job's own fields."""
        topic = topic or (self.topic and _(self.topic))
        if item is None:
            key, title, origin = self.kind, topic, SectionOrigin(self.kind, (), topic)
        else:
            key, origin = (
                f"{self.kind}:{item.id}",
                SectionOrigin(self.kind, item.place, item.name, topic),
            )
            title = _("{name}: {topic}").format(name=item.name, topic=topic) if topic else item.name
        usual: dict[str, Any] = {
            "key": key,
            "title": title,
            "compute": self.compute,
            "pace": self.pace,
        }
        return Job(page=self._place(origin.item), inputs=inputs, origin=origin, **usual | changes)

    def _place(self, item: Place) -> Place:
        if self.page is None:
            return item
        return (*item, self.page.step) if self.owners else (self.page.step,)


def jobs_of(chosen: Iterable[Analysis], study: Study) -> Iterator[Job]:
    return (job for analysis in chosen for job in analysis.jobs(study))


def unchecked(
    *limits: tuple[str, str, float | None, Measure], is_ceiling: bool = False
) -> Iterator[Value]:
    """A value with no number for each key, label, limit and measure whose limit is given."""
    for key, label, limit, measure in limits:
        if limit is not None:
            yield Value(key, label, None, measure, requirement=Requirement(limit, is_ceiling))
