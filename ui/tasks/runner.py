"""Runs analyses and file work on thread pools, and keeps the newest section of each job.

docs/development/threads.md gives the states of a task and of a result.
"""

import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Qt, QThreadPool, QTimer, Signal

from workbench.analyses.core.answer import Showing
from workbench.analyses.core.chart import Chart
from workbench.analyses.core.job import Job, Pace
from workbench.analyses.core.section import Section
from workbench.common.cancellation import CancelledError, reporting_to
from workbench.common.errors import InputError, Place
from workbench.common.i18n import _
from workbench.common.notices import Notice, Severity

from .paint_priority import PaintPriority

_INTERIM_SECONDS = 0.5
_PAGE_TASK_TIMEOUT_MS = 600
# Each announcement has every result gone through, so those of a long queue are made together.
_LONG_QUEUE, _BATCH_MS = 32, 250


@dataclass(eq=False)
class Task:
    """One request. The window's thread writes only `cancelled`, and the worker only reads it."""

    title: str
    work: Callable[[], Any]
    on_result: Callable[[Any], None]
    on_error: Callable[[Exception], None]
    is_long: bool
    progress: float | None = None
    cancelled: bool = False
    next_interim: float = 0.0

    def watch(self, done: float | None) -> None:
        if self.cancelled:
            raise CancelledError
        if done is not None:
            self.progress = done


@dataclass(eq=False)
class Result:
    """The section on show for one key, which lags behind `wanted` until its task ends."""

    wanted: Job
    done: Job | None = None
    section: Section | None = None
    whole: Section | None = None  # as it was computed, before `Showing`
    filtered: Sequence[tuple[Chart, Chart]] = ()  # the newest charts, whole and as shown
    task: Task | None = None
    is_stale: bool = True
    # Finished charts that came ahead of the rest of a section, and the task that they came from.
    ahead: tuple[Task, Section] | None = None
    # The keys of those among them that are still the old ones.
    awaited: frozenset[str] = frozenset()
    estimated_by: Task | None = None  # the task whose interim section is on show

    @property
    def awaits_check(self) -> bool:
        """The figures on show are of the present inputs, and its task is checking them."""
        is_present = self.task is not None and self.estimated_by is self.task
        return is_present and self.section is not None and self.section.awaits_check

    @property
    def are_figures_stale(self) -> bool:
        return self.is_stale and not self.awaits_check

    @property
    def charted(self) -> Section | None:
        """The section with the newest charts."""
        return self.ahead[1] if self.ahead and self.is_stale else self.section

    @property
    def are_charts_stale(self) -> bool:
        return self.are_figures_stale and (self.ahead is None or self.ahead[0] is not self.task)

    def is_chart_stale(self, key: str) -> bool:
        return self.are_charts_stale or (self.is_stale and key in self.awaited)

    @property
    def notices(self) -> Sequence[Notice]:
        """Those of a run that is not being repeated may concern inputs that were mended since."""
        is_abandoned = self.is_stale and self.task is None
        return () if self.section is None or is_abandoned else self.section.notices


def _raise(error: Exception) -> None:
    raise error


class Runner(QObject):
    results_changed = Signal()
    activity_changed = Signal()
    _ended = Signal(object, object)
    _advanced = Signal(object, object)
    _charted = Signal(object, object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.results: list[Result] = []
        self.tasks: list[Task] = []
        self._known: dict[str, Result] = {}
        self.showing: Showing | None = None
        self._asked: Showing | None = None
        # Long work has a pool of its own, so that it never holds up the live curves.
        self._live_pool, self._long_pool = QThreadPool(self), QThreadPool(self)
        self._live_pool.setMaxThreadCount(2)
        self._long_pool.setMaxThreadCount(3)
        # Threads share one interpreter, so the page's first job runs alone for a while.
        self._page_task: Task | None = None
        self._deferred: list[Task] = []
        self._page_task_timeout = QTimer(self, singleShot=True, interval=_PAGE_TASK_TIMEOUT_MS)
        self._page_task_timeout.timeout.connect(self._launch_deferred)
        self._batch_timer = QTimer(self, singleShot=True, interval=_BATCH_MS)
        self._batch_timer.timeout.connect(self.results_changed)
        self.paint_priority = PaintPriority(self)
        self._ended.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        self._charted.connect(self._show_ahead, Qt.ConnectionType.QueuedConnection)
        self._advanced.connect(self._show_interim, Qt.ConnectionType.QueuedConnection)

    def request(
        self, jobs: Iterable[Job], is_wanted: Callable[[Job], bool], page: Place | None = None
    ) -> None:
        """Bring the wanted jobs' sections up to date, from `page` on. The others keep theirs."""
        self.paint_priority.pause_workers()
        due = []
        # A copy, since a request may come from within a loop over the results.
        before, self._known, self.results = dict(self._known), {}, []
        for job in jobs:
            result = self._known[job.key] = before.pop(job.key, Result(job))
            wanted = is_wanted(job)
            if result.wanted != job:
                self._stop(result)
            result.wanted = job
            result.is_stale = result.done != job
            if wanted:
                self.results.append(result)
                if result.is_stale and result.task is None and job.pace is not Pace.ON_REQUEST:
                    due.append(result)
        for result in before.values():
            self._stop(result)
        if before and self._asked:  # a module with doubtful rates may be gone
            self.show_as(self._asked)
        self._page_task = None
        for result in sorted(due, key=lambda each: each.wanted.page != page):
            self._start(result)
            task = result.task
            if self._page_task is None and result.wanted.page == page and task and not task.is_long:
                self._page_task = task
                self.paint_priority.pause_long_work()
                if not self._page_task_timeout.isActive():
                    self._page_task_timeout.start()
        if self._page_task is None:
            self._launch_deferred()
        self.results_changed.emit()

    def show_as(self, showing: Showing) -> None:
        """Choose what of the sections is on show. The next request announces it."""
        self._asked = showing
        showing = showing.given(each.whole for each in self._known.values() if each.whole)
        if showing != self.showing:
            self.showing = showing
            for result in self._known.values():
                result.ahead, result.awaited, result.filtered = None, frozenset(), ()
                if result.whole is not None:
                    self._keep(result, result.whole)

    def _shown(self, result: Result, section: Section) -> Section:
        """A chart that came ahead stays the same object, so that it is not painted again."""
        if self.showing is None:
            return section
        shown, known = self.showing.shown(section), result.filtered
        result.filtered = [
            next((pair for pair in known if pair[0] is whole), (whole, chart))
            for whole, chart in zip(section.charts, shown.charts, strict=True)
        ]
        return replace(shown, charts=[chart for _whole, chart in result.filtered])

    def _keep(self, result: Result, section: Section) -> None:
        result.whole, result.section = section, self._shown(result, section)

    def start_requested(self, page: Place) -> None:
        for result in self.results:
            if result.wanted.page == page and result.is_stale and result.task is None:
                self._start(result)
        self.results_changed.emit()

    @property
    def is_busy_live(self) -> bool:
        return any(each.task is not None and each.wanted.pace is Pace.LIVE for each in self.results)

    def result(self, key: str) -> Result | None:
        return self._known.get(key)

    @property
    def known(self) -> list[Result]:
        """Of every job of the study, wanted now or not."""
        return list(self._known.values())

    def fresh_sections(self) -> dict[str, Section]:
        return {
            key: result.whole
            for key, result in self._known.items()
            if result.whole is not None and not (result.is_stale or result.wanted.is_answer_only)
        }

    def run(
        self,
        title: str,
        work: Callable[[], Any],
        on_result: Callable[[Any], None],
        on_error: Callable[[Exception], None] = _raise,
        is_long: bool = True,
    ) -> Task:
        """Do `work` on a pool. One of the callbacks follows on this thread, unless cancelled."""
        task = Task(title, work, on_result, on_error, is_long)
        self.tasks.append(task)
        self.paint_priority.pause_workers()
        if self._page_task is None:
            self._launch(task)
        else:
            self._deferred.append(task)
        self.activity_changed.emit()
        return task

    def _launch(self, task: Task) -> None:
        (self._long_pool if task.is_long else self._live_pool).start(lambda: self._work(task))

    def _launch_deferred(self) -> None:
        self._page_task_timeout.stop()
        self.paint_priority.resume_long_work()
        self._page_task, deferred, self._deferred = None, self._deferred, []
        for task in deferred:
            self._launch(task)

    def cancel_long_tasks(self) -> None:
        for task in self.tasks:
            task.cancelled |= task.is_long
        for result in self._known.values():
            if result.task is not None and result.task.cancelled:
                result.task = None
        self.results_changed.emit()

    def shut_down(self) -> None:
        for task in self.tasks:
            task.cancelled = True
        self._launch_deferred()
        self.paint_priority.resume_all()
        self._live_pool.waitForDone()
        self._long_pool.waitForDone()

    def _start(self, result: Result) -> None:
        job = result.wanted

        def finish(section: Section) -> None:
            task, was_doubted = result.task, bool(result.whole and result.whole.doubts)
            result.done, result.task, result.is_stale = job, None, False
            self._keep(result, section)
            result.ahead, result.awaited = None, frozenset()
            if self._asked and was_doubted != bool(section.doubts):
                self.show_as(self._asked)
            self._announce(task)

        def fail(error: Exception) -> None:
            # The old numbers must not stay on show as if they were the answer.
            text = _("The calculation failed unexpectedly: {error}").format(error=repr(error))
            finish(Section(job.key, job.title, notices=[Notice(Severity.ERROR, text, job.page)]))
            if not isinstance(error, InputError):
                raise error

        result.task = self.run(
            job.title, job.run, finish, fail, is_long=job.pace not in (Pace.LIVE, Pace.ON_VIEW)
        )

    @staticmethod
    def _stop(result: Result) -> None:
        if result.task is not None:
            result.task.cancelled = True
            result.task = None

    def _work(self, task: Task) -> None:
        def watch(done: float | None) -> None:
            if not task.cancelled:  # it may hold a lock that its successor needs
                self.paint_priority.wait_while_paused(task.is_long)
            task.watch(done)

        outcome: Any
        try:
            watch(None)
            viewers = partial(self._offer_interim, task), partial(self._charted.emit, task)
            with reporting_to(watch, *viewers):
                outcome = task.work()
        except Exception as error:
            outcome = error
        self._ended.emit(task, outcome)

    def _offer_interim(self, task: Task, make: Callable[[], Section]) -> None:
        if time.monotonic() >= task.next_interim:
            section = make()
            self._advanced.emit(task, section)
            task.next_interim = time.monotonic() + _INTERIM_SECONDS

    def _show_interim(self, task: Task, section: Section) -> None:
        """An estimate that is still converging is on show, and dimmed, but never counts as done."""
        self.paint_priority.pause_workers()
        for result in self._known.values():
            if result.task is task:
                job, result.done, result.estimated_by = result.wanted, None, task
                self._keep(
                    result, replace(section, key=job.key, title=job.title, origin=job.origin)
                )
                self.results_changed.emit()

    def _show_ahead(self, task: Task, section: Section) -> None:
        """A chart with no curves is yet to come, and the old one holds its place."""
        self.paint_priority.pause_workers()
        awaited = frozenset(chart.key for chart in section.charts if not chart.curves)
        for key, result in self._known.items():
            if result.task is not task:
                continue
            old = {chart.key: chart for chart in (result.charted or Section()).charts}
            if awaited <= old.keys():
                shown = self._shown(result, section)
                charts = [old[each.key] if each.key in awaited else each for each in shown.charts]
                result.ahead = task, replace(shown, key=key, charts=charts)
                result.awaited = awaited
                self._announce(task)

    def _announce(self, task: Task | None) -> None:
        if task is self._page_task or len(self.tasks) < _LONG_QUEUE:
            self._batch_timer.stop()
            self.results_changed.emit()
        elif not self._batch_timer.isActive():
            self._batch_timer.start()

    def _deliver(self, task: Task, outcome: Any) -> None:
        self.paint_priority.pause_workers()
        self.tasks.remove(task)
        self.activity_changed.emit()
        try:
            if not task.cancelled:
                (task.on_error if isinstance(outcome, Exception) else task.on_result)(outcome)
        finally:
            if task is self._page_task:
                self._launch_deferred()
