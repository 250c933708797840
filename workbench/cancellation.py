"""Lets a running calculation report progress and be stopped, without knowing who runs it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar


class CancelledError(Exception):
    """The calculation's result is no longer wanted."""


Watcher = Callable[[float | None], None]
"""Told the share done, or None when that is unknown. Raises CancelledError to stop the work."""

_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


@contextmanager
def watched_by(watcher: Watcher) -> Iterator[None]:
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def checkpoint(done: float | None = None) -> None:
    """Call between steps of anything slow. `done` runs from 0 to 1."""
    watcher = _watcher.get()
    if watcher is not None:
        watcher(done)
