"""A long series is summed bucket by bucket, and the buckets' sums are kept between edits."""

from random import Random

import numpy as np
import pytest

from workbench import DN, Series, Weibull
from workbench.laws import stack

TIMES = np.array([0, 1e-200, 1e-3, 40, 3e3, 5e4, 1e6, 1e30])


def formula_laws(count, seed=0):
    draw = Random(seed).uniform
    return [
        DN(mean=draw(1e5, 1e6), cv=draw(0.3, 1.1))
        if at % 2
        else Weibull(scale=draw(1e5, 1e6), shape=draw(1.2, 4))
        for at in range(count)
    ]


@pytest.mark.parametrize("count", [90, 170, 700])
def test_a_series_is_the_sum_of_its_laws(count):
    laws, counts = formula_laws(count), [1 + at % 3 for at in range(count)]
    series = Series(*laws, counts=counts)
    log_p = sum(n * law.log_survival(TIMES) for law, n in zip(laws, counts, strict=True))
    hazard = sum(n * law.hazard(TIMES) for law, n in zip(laws, counts, strict=True))
    assert series.log_survival(TIMES) == pytest.approx(log_p, rel=1e-11, abs=0)
    assert series.hazard(TIMES) == pytest.approx(hazard, rel=1e-11, abs=0)
    # So early that Q underflows, and is the sum of the laws' own.
    early = [law.log_failure(1e-290) + np.log(n) for law, n in zip(laws, counts, strict=True)]
    assert series.log_failure(1e-290) == pytest.approx(np.logaddexp.reduce(early), rel=1e-13)


@pytest.mark.parametrize("edit", ["change", "insert", "quantity"])
def test_an_edit_works_out_few_laws_and_gives_what_a_fresh_start_does(edit, monkeypatch):
    stack._kept_sum.cache_clear()
    laws, counts = formula_laws(2000, seed=1), [1] * 2000
    before = Series(*laws, counts=counts).gamma_life(0.9)
    if edit == "quantity":
        counts[4] = 3
    else:
        replaced = slice(4, 5 if edit == "change" else 4)
        laws[replaced], counts[replaced] = [Weibull(scale=2e5, shape=1.5)], [1]

    worked_out, summed = set(), stack._summed

    def noting(kind, table, t):
        worked_out.update(table[0].tolist())
        return summed(kind, table, t)

    monkeypatch.setattr(stack, "_summed", noting)
    after = Series(*laws, counts=counts).gamma_life(0.9)
    assert after != before
    assert 0 < len(worked_out) < 200

    stack._kept_sum.cache_clear()
    assert Series(*laws, counts=counts).gamma_life(0.9) == after
    assert len(worked_out) == len(laws)
