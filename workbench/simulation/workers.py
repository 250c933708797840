"""Spreads independent pieces of work over the cores, and gives their results in order.

Each piece draws from its own numbered random stream, and a caller decides when to stop from the
results in order. So the answer is the same for any number of workers.
"""

import ctypes
import faulthandler
import multiprocessing
import os
import signal
import sys
import traceback
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from functools import partial
from multiprocessing import connection
from multiprocessing.process import BaseProcess
from queue import SimpleQueue
from typing import Any, Self, TypeVar, cast

import numpy as np

from workbench.common.cancellation import checkpoint
from workbench.common.errors import InputError
from workbench.common.i18n import _, current_language, set_language

Result = TypeVar("Result")

# Each worker loads NumPy and SciPy, and all of them together must stay under 1 GB.
MOST_WORKERS = 8
CRASH_LOG_VARIABLE = "APAA_CRASH_LOG"  # the file for the trace of a worker's native crash
_POLL_SECONDS = 0.03
_PIECES_AHEAD = 2
_BELOW_NORMAL_ON_WINDOWS, _NICENESS = 0x4000, 10


def stream(seed: int, *number: int) -> np.random.Generator:
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=number))


class Workers:
    """Use it in a `with` block. With a `count` of 0 the work is done on the calling thread.

    Separate processes keep the window responsive, and can be stopped at once. They take about a
    second to start, so work that is shorter than that is better done without them.

    Each has a pipe of its own. `multiprocessing.Pool` shares one, and hangs for ever if it is
    stopped while a result is on its way.
    """

    def __init__(self, count: int | None = None) -> None:
        self.count = min(os.cpu_count() or 1, MOST_WORKERS) if count is None else count
        self._processes: list[BaseProcess] = []
        self._idle_pipes: SimpleQueue[Any] = SimpleQueue()
        self._starting: dict[Any, BaseProcess] = {}
        self._threads = ThreadPoolExecutor(max(self.count, 1))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        for process in self._processes:
            process.terminate()
        for process in self._processes:
            process.join()
        self._threads.shutdown()  # their pipes are broken now, which ends their waiting
        while not self._idle_pipes.empty():
            self._idle_pipes.get().close()

    def results(
        self, work: Callable[..., Result], pieces: Iterable[tuple[Any, ...]]
    ) -> Iterator[Result]:
        """`work(*piece)` for each piece; there may be no end of them. All must be picklable."""
        if not self.count:
            for piece in pieces:
                checkpoint()
                yield work(*piece)
            return
        running: deque[Callable[[], Result]] = deque()
        for piece in pieces:
            running.append(self.start(partial(work, *piece)))
            if len(running) >= self.count * _PIECES_AHEAD:
                yield running.popleft()()
        while running:
            yield running.popleft()()

    def start(self, work: Callable[[], Result]) -> Callable[[], Result]:
        """Begin one piece on a worker. Call what is returned to wait for its result."""
        while len(self._processes) < self.count:
            self._add_process()
        return partial(_awaited, self._threads.submit(self._run_in_worker, work))

    def _add_process(self) -> None:
        context = multiprocessing.get_context("spawn")
        near, far = context.Pipe()
        with far:
            process = context.Process(target=_serve, args=(far, current_language()), daemon=True)
            process.start()
        self._processes.append(process)
        self._starting[near] = process
        self._idle_pipes.put(near)
        _lower_priority(process)

    def _run_in_worker(self, work: Callable[[], Result]) -> Result:
        pipe = self._idle_pipes.get()
        try:
            if pipe in self._starting:
                _await_ready(pipe, self._starting.pop(pipe))
            pipe.send(work)
            result, error = pipe.recv()
        except (EOFError, OSError):
            raise _LostWorkerError from None
        finally:
            self._idle_pipes.put(pipe)
        if error is not None:
            raise error
        return cast(Result, result)


class _LostWorkerError(Exception):
    """It is worded on the caller's thread, which knows the language."""


def _await_ready(pipe: Any, process: BaseProcess) -> None:
    """On Windows the far end stays open here until the worker takes it over.

    The pipe of a worker that ends before then never breaks, so the process is watched too.
    """
    if pipe in connection.wait([pipe, process.sentinel]):
        pipe.recv()
    else:
        pipe.close()


def _awaited(future: Future[Result]) -> Result:
    checkpoint()
    while not wait([future], _POLL_SECONDS).done:
        checkpoint()
    try:
        return future.result()
    except _LostWorkerError:
        raise InputError(
            _("A simulation process was stopped from outside. Run it again.")
        ) from None


def _serve(pipe: Any, language: str) -> None:
    """A worker's whole life. It ends with its parent, even one that is killed."""
    set_language(language)
    if log := os.environ.get(CRASH_LOG_VARIABLE):
        with suppress(OSError):
            faulthandler.enable(os.open(log, os.O_WRONLY | os.O_APPEND))
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent stops its workers itself
    with suppress(EOFError, OSError):
        pipe.send(None)  # the ready signal
        while True:
            work = pipe.recv()
            try:
                answer: tuple[Any, Exception | None] = work(), None
            except Exception as error:
                error.add_note(traceback.format_exc())
                answer = None, error
            pipe.send(answer)


def _lower_priority(process: BaseProcess) -> None:
    """The workers fill every core, from their first import on, and the window must come first."""
    if sys.platform == "win32":
        handle = ctypes.c_void_p(process.sentinel)
        ctypes.windll.kernel32.SetPriorityClass(handle, _BELOW_NORMAL_ON_WINDOWS)
    elif process.pid is not None:
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, process.pid, _NICENESS)
