"""Lets a running calculation report progress and be stopped, without knowing who runs it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple


class CancelledError(Exception):
    """The calculation's result is no longer wanted."""


ProgressCallback = Callable[[float | None], None]
"""Told the share done, or None when that is unknown. Raises CancelledError to stop the work."""

ResultCallback = Callable[[Any], None]


class _Callbacks(NamedTuple):
    on_progress: ProgressCallback | None = None
    on_estimate: ResultCallback | None = None
    on_finished_part: ResultCallback | None = None


_NO_CALLBACKS = _Callbacks()
_callbacks = ContextVar("callbacks", default=_NO_CALLBACKS)


@contextmanager
def reporting_to(
    on_progress: ProgressCallback,
    on_estimate: ResultCallback | None = None,
    on_finished_part: ResultCallback | None = None,
) -> Iterator[None]:
    """`show_interim` calls `on_estimate`, and `show_ahead` calls `on_finished_part`."""
    token = _callbacks.set(_Callbacks(on_progress, on_estimate, on_finished_part))
    try:
        yield
    finally:
        _callbacks.reset(token)


@contextmanager
def without_progress() -> Iterator[None]:
    """For one step of a longer loop. It can still be stopped, but its share done is its own."""
    outer = _callbacks.get().on_progress
    with reporting_to(lambda _done: outer(None) if outer else None):
        yield


def show_interim(make: Callable[[], object]) -> None:
    """Offer the estimate so far. It is made only if a callback asks for it."""
    if (callback := _callbacks.get().on_estimate) is not None:
        callback(make)


def show_ahead(part: object) -> None:
    """Offer a part of the result that is finished, while the rest is still to come."""
    if (callback := _callbacks.get().on_finished_part) is not None:
        callback(part)


def checkpoint(done: float | None = None) -> None:
    """Call between steps of anything slow. `done` runs from 0 to 1."""
    on_progress = _callbacks.get().on_progress
    if on_progress is not None:
        on_progress(done)
