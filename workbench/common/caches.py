"""Aids to speed: caches that threads may share, and a pause of the garbage collector."""

import gc
import threading
from collections import OrderedDict, deque
from collections.abc import Callable, Hashable, Iterator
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
plain_cache = lru_cache


def locked_cache(
    size: int, owner: Callable[..., Hashable] | None = None, owners: int = 1
) -> Callable[[Callable[Arguments, Result]], Callable[Arguments, Result]]:
    """Keeps a function's results for the `size` sets of arguments that were used last.

    `lru_cache` will not do for records: if threads switch inside a key's `__eq__`, it may answer
    with another key's result from then on. Arguments are compared here and never hashed, which
    is quick for thousands of rows that are the very same objects. Put the small ones first.

    `owner` tells from the arguments whose result this is, as a text. Each of the last `owners`
    then has `size` results to itself, so the items of a large study do not push each other out.
    """

    def decorate(compute: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
        kept: OrderedDict[Hashable, deque[tuple[object, Result]]] = OrderedDict()
        lock = threading.Lock()

        def entries_of(name: Hashable) -> deque[tuple[object, Result]]:
            if name not in kept:
                kept[name] = deque(maxlen=size)
                if len(kept) > owners:
                    kept.popitem(last=False)
            kept.move_to_end(name)
            return kept[name]

        def recall(name: Hashable, key: object) -> tuple[object, Result] | None:
            entries = entries_of(name)
            for at, entry in enumerate(entries):
                if entry[0] == key:
                    del entries[at]
                    entries.appendleft(entry)
                    return entry
            return None

        @wraps(compute)
        def answer(*given: Arguments.args, **named: Arguments.kwargs) -> Result:
            name, key = owner(*given, **named) if owner else None, (given, named)
            with lock:
                entry = recall(name, key)
            if entry is None:
                result = compute(*given, **named)
                with lock:
                    # Two threads that raced for one result go on with the same object.
                    if (entry := recall(name, key)) is None:
                        entries_of(name).appendleft(entry := (key, result))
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
