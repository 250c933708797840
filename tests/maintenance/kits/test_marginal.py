"""The choice of a kit against the reference case and against every possible kit."""

import json
from functools import reduce
from pathlib import Path

import numpy as np
import pytest

from workbench.arrays.spares import poisson_count
from workbench.maintenance.kits import marginal
from workbench.maintenance.kits.marginal import Margins, Options

CASES = json.loads((Path(__file__).parents[2] / "data/service.json").read_text("utf-8"))


def totals(types, choice):
    picked = [(t.costs[at], t.losses[at]) for t, at in zip(types, choice.picks, strict=True)]
    return np.sum(picked, axis=0)


def random_types(random, count):
    """The gains come in any order, as those of a batch's demand may."""
    sizes = random.integers(1, 8, count)
    return [
        Options(random.uniform(1, 30) * np.arange(size), np.sort(random.random(size) ** 3)[::-1])
        for size in sizes
    ]


def test_the_cheapest_kit_case():
    (case,) = (each["values"] for each in CASES if each["id"] == "cheapest-kit")
    stocks = np.arange(15)
    types = [
        Options(price * stocks, poisson_count(mean).shortages(stocks))
        for mean, price in ((1, 5.0), (4, 1.0))
    ]
    choice = Margins(types).best_within(17)
    assert choice.picks == [case["first stock"], case["second stock"]]
    assert totals(types, choice)[1] == pytest.approx(case["backorders"], rel=1e-7)


def test_no_kit_is_better_although_the_margins_alone_often_miss():
    random, missed = np.random.default_rng(1), 0
    for _ in range(200):
        types = random_types(random, random.integers(1, 7))
        costs, losses = (reduce(np.add.outer, each).ravel() for each in zip(*types, strict=True))
        margins = Margins(types)
        budget, loss = (
            random.uniform(0, 1.1 * costs.max()),
            random.uniform(losses.min(), 2 + losses.min()),
        )
        within, cheapest = margins.best_within(budget), margins.cheapest_for(loss)
        assert within.is_best and cheapest.is_best
        assert totals(types, within)[0] <= budget and totals(types, cheapest)[1] <= loss
        assert totals(types, within)[1] == pytest.approx(losses[costs <= budget].min())
        assert totals(types, cheapest)[0] == pytest.approx(costs[losses <= loss].min())
        missed += margins.losses[margins.costs <= budget].min() > totals(types, within)[1] + 1e-9
    assert missed > 20


def test_a_limit_out_of_reach_gives_no_kit():
    margins = Margins([Options(np.array([2.0, 3.0]), np.array([0.5, 0.1]))])
    assert margins.best_within(1.9) is margins.cheapest_for(0.09) is None


def test_a_search_that_is_cut_short_says_so_and_keeps_to_the_budget(monkeypatch):
    monkeypatch.setattr(marginal, "_MOST_KITS", 2)
    types = random_types(np.random.default_rng(2), 100)
    margins = Margins(types)
    budget = margins.costs[60:62] @ [0.1, 0.9]
    choice = margins.best_within(budget)
    cost, loss = totals(types, choice)
    assert not choice.is_best and cost <= budget and loss <= margins.losses[60] + 1e-12
