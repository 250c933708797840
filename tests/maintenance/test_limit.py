"""L(∞) rests on the hazard as t → ∞, which every structure must give truly."""

import itertools
import math
import random

import pytest

from workbench import DN, Exponential, Weibull
from workbench.analyses.study_jobs import jobs
from workbench.arrays.criteria import (
    ChannelCount,
    DigitalSubarrays,
    LevelLimits,
    TransmitRange,
    TwoWayRange,
)
from workbench.arrays.levels import TreeLevel
from workbench.arrays.tree import Tree
from workbench.laws import Mixture, Series, Standby
from workbench.study.storage import study_file

WEAR, CONSTANT = Weibull(mean=5e4, shape=1.5), Exponential(rate=1e-5)
SLOTS = ("module", "transmit_module", "receive_module")
CRITERIA = [
    (LevelLimits(),),
    (ChannelCount(5),),
    (TransmitRange(0.15),),
    (TwoWayRange(0.15),),
    (DigitalSubarrays(1, 2),),
    (TwoWayRange(0.15), DigitalSubarrays(1, 2)),
]


def test_two_paths_under_wear_out_give_no_saving_over_the_limit(data):
    study = study_file.load(data / "limit-not-infinite.apaa")
    section = next(job for job in jobs(study) if job.key == "period:A").run()
    assert [value.key for value in section.values] == ["period_cost", "best_cost", "gain_cost"]
    assert section.table("period").column("limit") == [None]
    assert any("grow without limit" in text for text in section.statements)


@pytest.mark.parametrize("criteria", CRITERIA, ids=lambda each: "+".join(c.key for c in each))
@pytest.mark.parametrize("slots", [SLOTS[:1], SLOTS[1:], SLOTS], ids=len)
@pytest.mark.parametrize("worn", [0, 1])
def test_wear_out_on_any_level_makes_the_final_hazard_infinite(criteria, slots, worn):
    laws = [dict.fromkeys(slots, CONSTANT) for _level in range(2)]
    laws[worn][slots[0]] = WEAR
    levels = TreeLevel(4, 1, 0.0, laws[0]), TreeLevel(6, 2, 0.1, laws[1])
    assert Tree(levels, criteria).law().hazard(math.inf) == math.inf


@pytest.mark.parametrize("seed", range(6))
def test_the_final_hazard_of_two_paths_is_the_least_of_any_working_state(seed):
    draw, slots = random.Random(seed), SLOTS[seed % 2 :]
    top, low = ({slot: draw.uniform(1e-6, 1e-4) for slot in slots} for _level in range(2))
    levels = tuple(
        TreeLevel(count, laws={slot: Exponential(rate=rate) for slot, rate in rates.items()})
        for count, rates in ((2, top), (3, low))
    )
    loss = draw.uniform(0.2, 0.6)

    def hazard(transmit, receive):
        used = dict(zip(SLOTS, (transmit | receive, transmit, receive), strict=True))
        return sum(
            low[slot] * len(used[slot]) + top[slot] * len({at // 3 for at in used[slot]})
            for slot in slots
        )

    live = [set(each) for size in range(7) for each in itertools.combinations(range(6), size)]
    least = min(
        hazard(transmit, receive)
        for transmit, receive in itertools.product(live, live)
        if len(transmit) ** 2 * len(receive) >= 6**3 * (1 - loss) ** 4
    )
    assert Tree(levels, (TwoWayRange(loss),)).law().hazard(math.inf) == pytest.approx(least)


@pytest.mark.parametrize(("needed", "ageing"), [(1, 0), (1, 0.3), (1, 1), (2, 0), (2, 1)])
@pytest.mark.parametrize(
    ("unit", "final"),
    [
        (WEAR, math.inf),
        (Series(WEAR, CONSTANT), math.inf),
        (CONSTANT, 1e-5),
        (Mixture(CONSTANT, WEAR, weight=0.5), 1e-5),
        (DN(mean=5e4, cv=0.5), 1 / (2 * 5e4 * 0.5**2)),
        (Weibull(mean=5e4, shape=0.7), 0),
    ],
)
def test_a_standby_group_ends_with_the_hazard_of_its_working_units(unit, final, needed, ageing):
    group = Standby(unit, needed=needed, reserve=2, ageing=ageing, switch=0.98)
    assert group.hazard(math.inf) == pytest.approx(needed * final)


@pytest.mark.parametrize("criteria", CRITERIA[:5], ids=lambda each: each[0].key)
def test_under_constant_rates_the_final_hazard_is_the_slope_of_the_far_tail(criteria):
    laws = {"transmit_module": CONSTANT, "receive_module": Exponential(rate=3e-5)}
    law = Tree((TreeLevel(4, 1, 0.0, laws), TreeLevel(6, 2, 0.1, laws)), criteria).law()
    assert law.hazard(math.inf) == pytest.approx(-law.log_survival(1e13) / 1e13, rel=1e-6)
