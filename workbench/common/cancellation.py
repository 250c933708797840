"""Lets a running calculation report progress and be stopped, without knowing who runs it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple


class CancelledError(Exception):
    """The calculation's result is no longer wanted."""


Watcher = Callable[[float | None], None]
"""Told the share done, or None when that is unknown. Raises CancelledError to stop the work."""

Viewer = Callable[[Any], None]


class _Audience(NamedTuple):
    watcher: Watcher | None = None
    of_estimates: Viewer | None = None
    of_finished_parts: Viewer | None = None


_NOBODY = _Audience()
_audience = ContextVar("audience", default=_NOBODY)


@contextmanager
def watched_by(
    watcher: Watcher, viewer: Viewer | None = None, early_viewer: Viewer | None = None
) -> Iterator[None]:
    """`viewer` is given what `show_interim` offers, and `early_viewer` what `show_ahead` does."""
    token = _audience.set(_Audience(watcher, viewer, early_viewer))
    try:
        yield
    finally:
        _audience.reset(token)


def show_interim(make: Callable[[], object]) -> None:
    """Offer the estimate so far. It is made only if someone is looking."""
    if (viewer := _audience.get().of_estimates) is not None:
        viewer(make)


def show_ahead(part: object) -> None:
    """Offer a part of the result that is finished, while the rest is still to come."""
    if (viewer := _audience.get().of_finished_parts) is not None:
        viewer(part)


def checkpoint(done: float | None = None) -> None:
    """Call between steps of anything slow. `done` runs from 0 to 1."""
    watcher = _audience.get().watcher
    if watcher is not None:
        watcher(done)
