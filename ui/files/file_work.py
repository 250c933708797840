"""Reads or writes a long file on a pool, in such a way that the window can still wait for it."""

from collections.abc import Callable
from concurrent.futures import Future
from threading import Lock
from typing import TypeVar

from ..tasks.runner import Runner, Task

Outcome = TypeVar("Outcome")
Report = TypeVar("Report")


class FileWork:
    """One piece of work at a time. Starting another drops the report of the one before."""

    def __init__(self, runner: Runner) -> None:
        self._runner = runner
        self._pending: tuple[Task, Callable[[], object]] | None = None

    def start(
        self,
        title: str,
        work: Callable[[], Outcome],
        report: Callable[[Callable[[], Outcome]], Report],
        is_long: bool,
    ) -> Report | None:
        """`report` gets a function that returns what `work` returned, or raises what it raised."""
        self.drop()
        if not is_long:
            return report(work)
        outcome: Future[Outcome] = Future()
        first = Lock()

        def work_once() -> None:
            # The window's thread does it itself if the pool has not begun.
            if first.acquire(blocking=False):
                try:
                    outcome.set_result(work())
                except Exception as error:
                    outcome.set_exception(error)

        def finish() -> Report:
            work_once()
            outcome.exception()
            return report(outcome.result)

        # As short work, it is out of reach of the Cancel button, which is for calculations.
        task = self._runner.run(title, work_once, lambda _none: self.finish(), is_long=False)
        self._pending = task, finish
        return None

    def finish(self) -> None:
        """Wait for the work and report it."""
        if self._pending is not None:
            (task, finish), self._pending = self._pending, None
            task.on_result = lambda _none: None
            finish()

    def drop(self) -> None:
        if self._pending is not None:
            self._pending[0].cancelled, self._pending = True, None
