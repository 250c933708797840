"""Aids to speed: caches that threads may share, and a pause of the garbage collector."""

import gc
import threading
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache, wraps  # noqa: TID251
from typing import Any, Generic, ParamSpec, TypeVar

Result = TypeVar("Result")
Arguments = ParamSpec("Arguments")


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


# For arguments that are texts, numbers and enumerations alone: no Python code compares those.
remembered_plain = lru_cache


def remembered(
    size: int,
) -> Callable[[Callable[Arguments, Result]], Callable[Arguments, Result]]:
    """Keeps a function's results for the `size` sets of arguments that were used last.

    `lru_cache` will not do for records: if threads switch inside a key's `__eq__`, it may answer
    with another key's result from then on. Arguments are compared here and never hashed, which
    is quick for thousands of rows that are the very same objects. Put the small ones first.
    """

    def decorate(compute: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
        entries: deque[tuple[object, Result]] = deque(maxlen=size)
        lock = threading.Lock()

        def recall(key: object) -> tuple[object, Result] | None:
            for at, entry in enumerate(entries):
                if entry[0] == key:
                    del entries[at]
                    entries.appendleft(entry)
                    return entry
            return None

        @wraps(compute)
        def answer(*given: Arguments.args, **named: Arguments.kwargs) -> Result:
            key = given, named
            with lock:
                entry = recall(key)
            if entry is None:
                result = compute(*given, **named)
                with lock:
                    # Two threads that raced for one result go on with the same object.
                    if (entry := recall(key)) is None:
                        entries.appendleft(entry := (key, result))
            return entry[1]

        return answer

    return decorate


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
