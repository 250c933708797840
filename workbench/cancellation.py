"""Lets a running calculation report progress and be stopped, without knowing who runs it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any


class CancelledError(Exception):
    """The calculation's result is no longer wanted."""


Watcher = Callable[[float | None], None]
"""Told the share done, or None when that is unknown. Raises CancelledError to stop the work."""

_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


_viewer: ContextVar[Callable[[Any], None] | None] = ContextVar("viewer", default=None)


@contextmanager
def watched_by(watcher: Watcher, viewer: Callable[[Any], None] | None = None) -> Iterator[None]:
    """`viewer` is given the interim results."""
    tokens = _watcher.set(watcher), _viewer.set(viewer)
    try:
        yield
    finally:
        _watcher.reset(tokens[0])
        _viewer.reset(tokens[1])


def show_interim(make: Callable[[], object]) -> None:
    """Offer the estimate so far. It is made only if someone is looking."""
    viewer = _viewer.get()
    if viewer is not None:
        viewer(make)


def checkpoint(done: float | None = None) -> None:
    """Call between steps of anything slow. `done` runs from 0 to 1."""
    watcher = _watcher.get()
    if watcher is not None:
        watcher(done)
