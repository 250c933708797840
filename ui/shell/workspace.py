"""Keeps the navigator, the editor, the charts and the results on one page of the current study."""

from collections.abc import Collection

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QStackedWidget

from workbench.analyses.core.answer import Showing
from workbench.analyses.core.job import Job, Pace
from workbench.analyses.study_jobs import jobs_on_show
from workbench.common.errors import InputError, Place
from workbench.common.field_specs import Number
from workbench.common.places import caption_at
from workbench.study.editing.plans import governing_place
from workbench.study.schema.study import Study

from ..charts.panel import ChartsPanel, charts_of
from ..files.document import Document
from ..pages.editor import Editor
from ..pages.study_pages import SETTINGS, SUMMARY, Page, page_for_input, page_holding, pages_of
from ..results.key_results import KeyResults
from ..results.problems import Problems
from ..results.verdict_bar import VerdictBar
from ..tasks.paint_priority import STEP_MS
from ..tasks.runner import Result, Runner
from .navigator import Navigator
from .page_header import PageHeader
from .steps import marks_of, next_page
from .welcome import Welcome

# Results that come sooner than this replace the old ones with no dimming in between.
_DIM_DELAY_MS = 150
_SYSTEMS = ("arrays", "stations")


def _is_of_system(result: Result) -> bool:
    return any(kind in _SYSTEMS for kind in result.wanted.page[:1])


class Workspace(QStackedWidget):
    """The central widget. The window docks the panels that it makes."""

    page_changed = Signal()
    said = Signal(str)
    command_wanted = Signal(str)
    warned = Signal(str)
    import_wanted = Signal(object)
    rates_wanted = Signal(object, object, object)
    picture_wanted = Signal(object, str)

    def __init__(self, document: Document, runner: Runner, welcome: Welcome) -> None:
        super().__init__()
        self.document, self.runner, self.welcome = document, runner, welcome
        self.navigator, self.header, self.charts = Navigator(), PageHeader(), ChartsPanel()
        self.key_results, self.problems, self.verdict = (
            KeyResults(document),
            Problems(),
            VerdictBar(),
        )
        self.place: Place | None = None
        self._pages_opening = 0
        self._pages: list[Page] = []
        self._editors: dict[Place, Editor] = {}
        self._filled: object = None
        self._also_wanted: Collection[str] = ()
        self._dim_timer = QTimer(self, singleShot=True)
        self._dim_timer.timeout.connect(self.show_results)
        self.addWidget(welcome)
        self.setMinimumSize(400, 250)  # or the hidden welcome page would squeeze the docks
        document.replaced.connect(self._start_afresh)
        document.changed.connect(self._follow_study)
        document.cautioned.connect(self.warned)
        document.revisited.connect(self._revisit)
        runner.results_changed.connect(self._follow_results)
        self.navigator.chosen.connect(self.go_to)
        self.problems.chosen.connect(self.follow)
        self.header.chosen.connect(self.enter)
        self.verdict.clicked.connect(lambda: self.go_to(SUMMARY))
        self.charts.guide_moved.connect(self._set_dragged)
        self.charts.picture_wanted.connect(self.picture_wanted)

    @property
    def editor(self) -> Editor | None:
        return None if self.place is None else self._editors.get(self.place)

    @property
    def is_settled(self) -> bool:
        return not (self.runner.tasks or self._pages_opening or self._dim_timer.isActive())

    def go_to(self, place: Place) -> None:
        """Show the page that holds `place`."""
        page = page_holding(self._pages, place)
        if page is not None and page.place != self.place:
            self.place = page.place
            self._follow_study()
            self.key_results.scrollToTop()

    def enter(self, place: Place) -> None:
        """Go to a page, with the cursor in it."""
        self.go_to(place)
        if self.editor is not None:
            self.editor.setFocus()

    def open_soon(self, place: Place) -> None:
        """Build a page and then go to it, with a turn of the event loop before each step."""
        place = page_for_input(self.document.study, place, self.place or ())

        def build() -> None:
            self.runner.paint_priority.pause_workers_for_step()
            page = page_holding(self._pages, place)
            if page is not None and page.place not in self._editors:
                self._new_editor(page).refresh()
            QTimer.singleShot(STEP_MS, self, show)

        def show() -> None:
            self.runner.paint_priority.pause_workers_for_step()
            self._pages_opening -= 1
            self.enter(place)

        self._pages_opening += 1
        self.runner.paint_priority.pause_workers_for_step()
        QTimer.singleShot(STEP_MS, self, build)

    def reveal(self, place: Place) -> None:
        study = self.document.study
        place = governing_place(study, place)
        self.go_to(page_for_input(study, place, self.place or ()))
        if self.editor is not None:
            self.editor.reveal(place)

    def follow(self, place: Place) -> None:
        """Go where a message leads."""
        self.reveal(place)
        if self.editor is not None:
            self.editor.offer_remedy(place)

    def _revisit(self, place: Place) -> None:
        # A setting shows on every page, through the results.
        if place[:1] != SETTINGS and not (self.editor and self.editor.holds(place)):
            self.go_to(page_for_input(self.document.study, place, self.place or ()))

    def _start_afresh(self) -> None:
        self.place = None
        self._drop_editors(list(self._editors))
        self.runner.request([], self._is_wanted)

    def _drop_editors(self, places: list[Place]) -> None:
        for place in places:
            editor = self._editors.pop(place)
            self.removeWidget(editor)
            editor.deleteLater()

    def _follow_study(self) -> None:
        self.runner.paint_priority.pause_workers()
        study = self.document.study
        self._pages = pages_of(study)
        pages = {page.place: page for page in self._pages}
        self._drop_editors(
            [
                place
                for place, editor in self._editors.items()
                if place not in pages or type(editor) is not pages[place].editor
            ]
        )
        if self.place not in pages:
            self.place = None if study == Study() else SUMMARY
        self.navigator.show_pages(self._pages, self.place)
        self.header.setVisible(self.place is not None)
        if self.place is None:
            self.setCurrentWidget(self.welcome)
        else:
            editor = self._editors.get(self.place) or self._new_editor(pages[self.place])
            editor.refresh()
            self.setCurrentWidget(editor)
        self.runner.show_as(Showing.of(study))
        self._also_wanted = ()
        self._request()
        self.page_changed.emit()

    def _request(self) -> None:
        study = self.document.study
        planned = jobs_on_show(study, self.document.baseline)
        self.runner.request(planned, self._is_wanted, self.place)

    def _new_editor(self, page: Page) -> Editor:
        editor = self._editors[page.place] = page.editor(self.document, self.runner, page.place)
        editor.page_wanted.connect(self.follow)
        editor.said.connect(self.said)
        editor.command_wanted.connect(self.command_wanted)
        editor.import_wanted.connect(self.import_wanted)
        editor.rates_wanted.connect(self.rates_wanted)
        editor.picture_wanted.connect(self.picture_wanted)
        self.addWidget(editor)
        return editor

    def _is_wanted(self, job: Job) -> bool:
        if job.pace is Pace.ON_EXPORT:
            return False
        is_shown = job.page == self.place or job.key in self._also_wanted
        return is_shown or job.pace in (Pace.LIVE, Pace.BACKGROUND)

    def _follow_results(self) -> None:
        """Charts are drawn as they come. The slower panels are filled once, when all is in."""
        if self.editor is not None and (keys := self.editor.also_wanted()) != self._also_wanted:
            self._also_wanted = keys
            self._request()  # which comes back here
            return
        self.verdict.show_results(self.document.study, self.runner.known)
        if self.editor is not None and self.editor.is_wide:
            self.show_results()
            return
        is_same_page = self.editor is not None and self.editor.body is self._filled
        charted = self._charted()
        results = self.runner.results
        tasks = [each.task for each in results if each.task]
        only_long = bool(tasks) and all(task.is_long for task in tasks)
        # The indices in service mostly follow at once, and the panels are not filled twice.
        if any(
            r.wanted.pace is Pace.BACKGROUND and r.task and r.are_figures_stale for r in results
        ):
            only_long = False
        # A simulation's first estimate has whole charts to build, so each gets a turn of its own.
        if is_same_page and only_long and self.charts.prepare(charted, self.document.study.ghosts):
            self.runner.paint_priority.pause_workers_for_step()
            QTimer.singleShot(STEP_MS, self, self._follow_results)
            return
        is_charting = any(map(self.charts.awaits, charted[:1]))
        has_painted = False
        if is_same_page:
            if is_charting:
                self.charts.hold_paint(True)
            self.charts.show_results(charted, self.document.study.ghosts)
            has_painted = not is_charting and self.charts.paint_now()
        if not is_same_page or not tasks or (only_long and not has_painted):
            self.show_results()
        elif only_long:
            self._dim_timer.start(STEP_MS)
        elif not self._dim_timer.isActive():
            own, others = self._own_and_others()
            self.key_results.mark_stale(own, others)
            self._dim_timer.start(_DIM_DELAY_MS)

    def finish_frame(self) -> bool:
        """End a step of a drag; False if it must wait. Most steps need only the charts on show.

        Before the old figures would be dimmed, a step waits for the other live results too.
        """
        if any(each.task and not each.task.is_long for each in self._charted()):
            return False
        if self._dim_timer.remainingTime() > _DIM_DELAY_MS / 2:
            return True
        if self.runner.is_busy_live:
            return False
        if self._dim_timer.isActive():
            self.show_results()
        return True

    def _own_and_others(self) -> tuple[list[Result], list[Result]]:
        results = self.runner.results
        own = [result for result in results if result.wanted.page == self.place]
        leading = self.editor.borrowed if self.editor else []
        own = leading + [result for result in own if result not in leading]
        # What the page feeds comes next: an engineer editing a module watches the array.
        others = [result for result in reversed(results) if result not in own]
        others.sort(key=lambda result: result.wanted.page != (self.place or ())[:2])
        return own, others

    def _charted(self) -> list[Result]:
        own, others = self._own_and_others()
        charted = [] if self.editor is not None and self.editor.draws_charts else own
        if len(self.place or ()) != 2 and len(charts_of(charted)) < len(self.charts.panes):
            drawn = [each for each in others if each.section is None or each.section.charts]
            if self.place and self.place[0] in _SYSTEMS:
                # Beside a plan, a curve of life data would pass for the system's.
                drawn = [each for each in drawn if _is_of_system(each)]
            charted = charted + drawn[:1]
        return charted

    def show_results(self) -> None:
        self._dim_timer.stop()
        self.runner.paint_priority.pause_workers()
        self.charts.hold_paint(False)
        own, others = self._own_and_others()
        self.key_results.show_results(own, others)
        self.problems.show_results(self.runner.results, self.document.study.settings.model)
        self.charts.show_results(self._charted(), self.document.study.ghosts)
        if self.editor is not None:
            self._filled = self.editor.body
            self.editor.show_results()
            self._show_progress()

    def _show_progress(self) -> None:
        verdict, pages = self.verdict.verdict, self._pages
        marks = marks_of(self.document.study, pages, self.runner.known, verdict)
        self.navigator.show_marks(marks)
        page = next(each for each in pages if each.place == self.place)
        self.header.show_page(page, next_page(pages, page, marks, verdict))

    def _set_dragged(self, place: Place, value: float) -> None:
        number = caption_at(self.document.study, place)
        assert isinstance(number, Number)
        try:
            self.document.set(governing_place(self.document.study, place), number.checked(value))
        except InputError as error:
            self.said.emit(str(error))
