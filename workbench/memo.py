"""Two aids to speed: a cached property with no lock, and a pause of the garbage collector."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, Generic, TypeVar

Result = TypeVar("Result")


class computed_once(Generic[Result]):  # noqa: N801 - used as a decorator
    """Python 3.11's `cached_property` has one lock for all instances of a class, so a slow law
    on one thread would hold up the live curves on another. Here a race only repeats the work.
    """

    def __init__(self, compute: Callable[[Any], Result]) -> None:
        self._compute = compute

    def __get__(self, instance: object, owner: type | None = None) -> Result:
        if instance is None:
            raise AttributeError(self._compute.__name__)
        result = vars(instance)[self._compute.__name__] = self._compute(instance)
        return result


@contextmanager
def collector_paused() -> Iterator[None]:
    """A table's many small objects form no cycles, and searching them takes a third of the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
