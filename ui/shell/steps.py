"""How far each step of the job has got, and which page comes next."""

from collections.abc import Mapping, Sequence
from enum import IntEnum

from PySide6.QtGui import QIcon, QPalette

from workbench.analyses.core.analysis import Stage
from workbench.analyses.requirements import PAGE as CHANGES
from workbench.analyses.summary import causes_of, items_falling_short
from workbench.analyses.verdict import Conclusion, Verdict
from workbench.common.errors import Place
from workbench.common.i18n import _
from workbench.common.notices import Severity
from workbench.study.editing.plans import governing_place
from workbench.study.schema.plan import Plan
from workbench.study.schema.study import Study

from ..pages.empty_steps import EmptyStep
from ..pages.study_pages import SUMMARY, Page, page_for_input, page_holding
from ..results.current_verdict import judged
from ..tasks.runner import Result
from ..widgets import theme

STEPS = (Stage.REQUIREMENTS, Stage.MODULES, Stage.STRUCTURE, Stage.MAINTENANCE, Stage.NOTE)


class Mark(IntEnum):
    DONE = 0
    INCOMPLETE = 1
    FAILING = 2

    @property
    def label(self) -> str:
        return (_("Done"), _("Incomplete, or to be checked"), _("Failing, or the cause of a miss"))[
            self
        ]

    @property
    def icon(self) -> QIcon:
        name, ink = (
            ("done", theme.good_colour()),
            ("warning", theme.severity_colour(Severity.WARNING)),
            ("error", theme.severity_colour(Severity.ERROR)),
        )[self]
        icon = QIcon(theme.icon(name, ink))
        # Its colour would be lost on the selection's.
        on_selection = theme.icon(name, theme.colour(QPalette.ColorRole.HighlightedText))
        icon.addPixmap(on_selection.pixmap(on_selection.availableSizes()[0]), QIcon.Mode.Selected)
        return icon


Marks = Mapping[Stage | Place, Mark]


def stage_title(stage: Stage) -> str:
    title = _(stage.value)
    return f"{STEPS.index(stage) + 1}\N{NO-BREAK SPACE}{title}" if stage in STEPS else title


def marks_of(
    study: Study, pages: Sequence[Page], results: Sequence[Result], verdict: Verdict | None
) -> Marks:
    """For each step, and each page that needs a look. While the verdict is due, none is done."""
    marks: dict[Stage | Place, Mark] = {}

    def mark(page: Page, new: Mark) -> None:
        for key in (page.place, page.stage):
            marks[key] = max(marks.get(key, new), new)

    # All the rows of a table are on one page.
    faults = {
        (each.place[:3] if each.place[2:3] == ("parts",) else each.place, each.severity)
        for result in judged(results)
        for each in result.notices
        if each.severity is not Severity.NOTE
    }
    sections = (each.section for each in results if each.section and not each.is_stale)
    causes = causes_of(verdict.missed, sections) if verdict else []
    for place, severity in faults | {(each.place, Severity.ERROR) for each in causes}:
        if page := page_holding(pages, page_for_input(study, governing_place(study, place), ())):
            mark(page, Mark.FAILING if severity is Severity.ERROR else Mark.INCOMPLETE)
    unplanned = {(*each.place, "plan") for each in study.systems if each.plan == Plan()}
    for page in pages:
        is_unplanned = page.stage is Stage.MAINTENANCE and page.place in unplanned
        if is_unplanned or issubclass(page.editor, EmptyStep):
            mark(page, Mark.INCOMPLETE)
    if verdict is not None:
        own = {Conclusion.MET: Mark.DONE, Conclusion.NOT_MET: Mark.FAILING}
        found = own.get(verdict.conclusion, Mark.INCOMPLETE)
        marks[Stage.REQUIREMENTS] = max(marks.get(Stage.REQUIREMENTS, found), found)
        # The note is ready to sign once all that comes before it is.
        is_ready = not any(marks.get(step) for step in STEPS)
        marks[Stage.NOTE] = Mark.DONE if is_ready else Mark.INCOMPLETE
        for step in STEPS:
            marks.setdefault(step, Mark.DONE)
    return marks


def next_page(pages: Sequence[Page], page: Page, marks: Marks, verdict: Verdict | None) -> Page:
    """The next of the job. From the summary, the one that most needs work."""
    by_place = {each.place: each for each in pages}
    job = [each for each in pages if each.stage in STEPS and each.place[2:] != (CHANGES.step,)]
    if page.place == SUMMARY:
        short = [(*item, CHANGES.step) for item in items_falling_short(verdict or Verdict(()))]
        inputs = sorted(job[:-1], key=lambda each: each.stage is Stage.REQUIREMENTS)
        wanting = [
            *(each for each in inputs if marks.get(each.place) is Mark.FAILING),
            *(each for each in inputs if issubclass(each.editor, EmptyStep)),
            *(by_place[place] for place in short if place in by_place),
            *job[: not (verdict is None or verdict.compared)],
            *(each for each in inputs if marks.get(each.place) is Mark.INCOMPLETE),
        ]
        return wanting[0] if wanting else job[-1]
    if page.place[2:] == (CHANGES.step,):
        page = job[0]
    if page not in job[:-1]:
        return by_place[SUMMARY]
    later = job[job.index(page) + 1 :]
    return next(each for each in later if not each.stage is page.stage is Stage.MODULES)
