import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from random import Random

import pytest

from workbench.common.caches import locked_cache


@dataclass(frozen=True)
class Row:
    rate: int


@dataclass(frozen=True)
class Sheet:
    name: int
    rows: tuple = field(hash=False)


def test_the_least_recently_used_result_is_forgotten():
    calls = []

    @locked_cache(2)
    def listed(rows, tail=()):
        calls.append(rows[0])
        return [*rows, *tail]

    first = listed([1])
    assert [listed([n]) for n in (2, 1, 3, 1, 2)] == [[2], [1], [3], [1], [2]]
    assert calls == [1, 2, 3, 2]
    assert listed([1]) is first
    assert listed([1], tail=[5]) == [1, 5]


def test_a_failure_is_not_remembered():
    divisors = [2, 0]
    divided = locked_cache(2)(lambda number: number / divisors.pop())
    with pytest.raises(ZeroDivisionError):
        divided(8)
    assert divided(8) == 4


def test_threads_never_get_the_result_of_other_arguments():
    """`functools.lru_cache` fails this."""
    described = locked_cache(4)(lambda sheet: (sheet.name, sheet.rows[-1].rate))

    def wrong_answers(seed):
        draw = Random(seed).randrange
        asked = [(draw(3), draw(3)) for _ in range(1500)]
        sheets = [Sheet(name, tuple(map(Row, [0] * 30 + [rate]))) for name, rate in asked]
        return sum(described(sheet) != right for sheet, right in zip(sheets, asked, strict=True))

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            assert sum(pool.map(wrong_answers, range(4))) == 0
    finally:
        sys.setswitchinterval(interval)
