"""Spreads independent pieces of work over the cores, and gives their results in order.

Each piece draws from its own numbered random stream, and a caller decides when to stop from the
results in order. So the answer is the same for any number of workers.
"""

import multiprocessing
import os
import signal
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from multiprocessing.pool import AsyncResult, Pool
from types import TracebackType
from typing import Any, Self, TypeVar

import numpy as np

from workbench.cancellation import checkpoint
from workbench.errors import InputError
from workbench.i18n import _, current_language, set_language

Result = TypeVar("Result")

# Each worker loads NumPy and SciPy, and all of them together must stay under 1 GB.
MOST_WORKERS = 8
_POLL_SECONDS = 0.03
_PIECES_AHEAD = 2


def stream(seed: int, *number: int) -> np.random.Generator:
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=number))


class Workers:
    """Use it in a `with` block. With a `count` of 0 the work is done on the calling thread.

    Separate processes keep the window responsive, and can be stopped at once. They take about a
    second to start, so work that is shorter than that is better done without them.
    """

    def __init__(self, count: int | None = None) -> None:
        self.count = min(os.cpu_count() or 1, MOST_WORKERS) if count is None else count
        self._pool: Pool | None = None
        self._processes: list[multiprocessing.process.BaseProcess] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        trace: TracebackType | None,
    ) -> None:
        if self._pool is not None:
            self._pool.terminate()
            self._pool = None

    def results(
        self, work: Callable[..., Result], pieces: Iterable[tuple[Any, ...]]
    ) -> Iterator[Result]:
        """`work(*piece)` for each piece; there may be no end of them. All must be picklable."""
        if not self.count:
            for piece in pieces:
                checkpoint()
                yield work(*piece)
            return
        pool = self._started()
        running: deque[AsyncResult[Result]] = deque()
        for piece in pieces:
            running.append(pool.apply_async(work, piece))
            if len(running) >= self.count * _PIECES_AHEAD:
                yield self._awaited(running.popleft())
        while running:
            yield self._awaited(running.popleft())

    def start(self, work: Callable[[], Result]) -> Callable[[], Result]:
        """Begin one piece on a worker. Call what is returned to wait for its result."""
        return partial(self._awaited, self._started().apply_async(work))

    def _started(self) -> Pool:
        if self._pool is None:
            context = multiprocessing.get_context("spawn")
            self._pool = context.Pool(self.count, _prepare, (current_language(),))
            self._processes = list(vars(self._pool)["_pool"])
        return self._pool

    def _awaited(self, result: "AsyncResult[Result]") -> Result:
        checkpoint()
        while not result.ready():
            result.wait(_POLL_SECONDS)
            checkpoint()
            # The pool would start another worker, and wait for the lost piece for ever.
            if not all(process.is_alive() for process in self._processes):
                raise InputError(_("A simulation process was stopped from outside. Run it again."))
        return result.get()


def _prepare(language: str) -> None:
    set_language(language)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent stops its workers itself
