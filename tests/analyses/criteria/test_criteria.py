import re
from dataclasses import replace
from functools import cache

import pytest
from array_studies import THESIS, page, study_of
from published import each_row

from workbench.analyses.core.notation import parse
from workbench.analyses.core.section import Method
from workbench.analyses.criteria import ARRAY_LIFE
from workbench.common.notices import Severity
from workbench.common.places import with_value
from workbench.study.building.array_laws import array_law
from workbench.study.schema.units import TypedLaw

CHANNELS_ONLY = (100, 0, {}), (64, 0, {"module": 1.0})
SIDE_LOBE_ARRAY = (100, 0, {"module": 0.2, "supply": 0.2}), (64, 0, {"module": 1.0, "supply": 0.2})
BY_COUNT = {"by_channels": True, "allowed_channels": 640}
UNIT_MEAN_LAWS = {
    "E": TypedLaw("exponential", mean=1.0),
    "DN": TypedLaw("dn", mean=1.0),
    "W": TypedLaw("weibull", mean=1.0),
    "GE": TypedLaw("generalised", mean=1.0),
    "MIX": TypedLaw("mixture", mean=1.6, second_mean=0.4),
}


def life(study):
    return next(ARRAY_LIFE.jobs(study)).run()


def numbers(text):
    return [float(each) for each in re.findall(r"\d[\d.]*(?:e-\d+)?", text)]


def taken(study, offer):
    for place, value in offer.changes:
        study = with_value(study, place, value)
    return study


def typed_pair(levels, at):
    m_g, m_s = map(int, numbers(at))
    pair = {"allowed_in_subarray": m_g, "allowed_subarrays": m_s}
    return life(study_of(*levels, by_subarrays=True, **pair)).value("threshold_life").number


@each_row("rate-sum-estimate")
def test_published_rate_sum(at, expected):
    # The estimate rests on N/m alone, so the source's two groups of 1000/5 go in as 200/1.
    groups = (200, 1, 50_000), (200, 1, 100_000), (8000, 256, 200_000)
    study = study_of(*((n, m, {"module": 1 / mean}) for n, m, mean in groups), by_levels=True)
    assert life(study).value("rate_sum").number == pytest.approx(expected, rel=1e-6)


@each_row("redundancy-gain")
def test_published_gains(at, expected):
    size, law, gain = at.split()
    study = study_of((*map(int, size.split("/")), {"module": UNIT_MEAN_LAWS[law]}), by_levels=True)
    section = life(with_value(study, ("settings", "mission_time"), 0.1))
    key = "life_gain" if gain == "G_T" else "failure_gain"
    assert section.value(key).number == pytest.approx(expected, rel=1e-6)


@each_row("channel-count")
def test_published_channel_count(at, expected):
    section = page(study_of(*THESIS, **BY_COUNT), "criteria")
    if at == "mean by threshold":
        found = section.value("threshold_life").number
    elif at.endswith("threshold"):
        pairs = section.table("pairs")
        *pair, found = pairs.rows[pairs.marked[0]][:3]
        assert pair == numbers(at)
    else:
        what = "mean_life" if "integral" in at else "gamma_life_" + at.rpartition("=")[2]
        found = section.value(f"{at.split()[0]}_{what}").number
    assert found == pytest.approx(expected, rel=1e-6)


@each_row("range-transmit")
def test_published_transmit_range(at, expected):
    if at.startswith("mG"):
        found = typed_pair(CHANNELS_ONLY, at)
    else:
        study = study_of(*CHANNELS_ONLY, by_transmit_range=True, transmit_range_loss=numbers(at)[0])
        found = life(study).value("threshold_life").number
    assert found == pytest.approx(expected, rel=1e-6)


@each_row("range-two-way")
def test_published_two_way_range(at, expected):
    loss, supply = numbers(at)
    top = {"transmit_module": 1e-6, "receive_module": 1e-6}
    top |= {"transmit_supply": supply, "receive_supply": supply}
    levels = (100, 0, top), (64, 0, {"transmit_module": 7e-6, "receive_module": 1e-6})
    form = at.split()[-1]
    study = study_of(*levels, by_two_way_range=True, two_way_range_loss=loss, two_way_form=form)
    section = life(study)
    assert section.value("threshold_life").number == pytest.approx(expected, rel=1e-6)
    assert section.value("mean_life").method is Method.EXACT


@each_row("side-lobes")
def test_published_side_lobes(at, expected):
    if at.startswith("mG"):
        found = typed_pair(SIDE_LOBE_ARRAY, at)
    else:
        rise = (numbers(at) or [3.0])[0]
        study = study_of(*SIDE_LOBE_ARRAY, by_side_lobes=True, side_lobe_rise=rise)
        section = page(study, "criteria")
        found = section.value("initial_side_lobes" if "initial" in at else "threshold_life").number
        if "fraction" in at:
            found = section.table("criteria").column("fraction")[0]
    assert found == pytest.approx(expected, rel=1e-6)


@cache
def whole_matrix():
    table = page(study_of(*CHANNELS_ONLY, by_levels=True), "states").table("states")
    return {row[:2]: row[2] for row in table.rows}


@each_row("state-matrix")
def test_published_state_matrix(at, expected):
    assert len(whole_matrix()) == 64 * 99
    assert whole_matrix()[tuple(numbers(at))] == pytest.approx(expected, rel=1e-6)


def test_each_qualifying_pair_has_the_least_m_s_that_reaches_the_criterion():
    study = study_of(*THESIS, **BY_COUNT)
    section, states = page(study, "criteria"), page(study, "states").table("states")
    target = section.value("threshold_life").number
    assert len(section.table("pairs").rows) > 5
    for m_g, m_s, *_rest in section.table("pairs").rows:
        assert m_s == min(row[1] for row in states.rows if row[0] == m_g and row[2] >= target)


def test_an_offered_pair_becomes_the_curve():
    study = study_of(*THESIS, **BY_COUNT)
    pairs = page(study, "criteria").table("pairs")
    value = life(taken(study, pairs.offers[2])).value("gamma_life_0.9")
    assert value.number == pytest.approx(pairs.column("gamma_life")[2])
    assert value.method is Method.APPROXIMATION


@pytest.mark.parametrize("below", [[(6, 1, {"module": 1e-5})], [(2, 0, {"module": 1e-6})] * 2])
def test_an_offered_state_becomes_the_working_point(below):
    study = study_of((5, 0, {"supply": 1e-6}), *below, by_channels=True, allowed_channels=19)
    table = page(study, "states").table("states")
    changed = taken(study, table.offers[6])
    assert page(changed, "states").table("states").marked == [6]
    assert life(changed).value("threshold_life").number == pytest.approx(table.rows[6][2])


def test_a_huge_matrix_is_thinned_through_the_own_pair():
    section = page(study_of((300, 7, {}), (200, 9, {"module": 1e-5}), by_levels=True), "states")
    table = section.table("states")
    assert table.rows[table.marked[0]][:2] == (9, 7)
    assert any("steps of 2" in statement for statement in section.statements)


def test_the_tightest_criterion_governs_and_the_floor_is_five_times_as_far():
    study = study_of(*THESIS, **BY_COUNT, by_side_lobes=True, by_two_way_range=True)
    section = page(study, "criteria")
    table = section.table("criteria")
    assert table.column("allowed") == [640, 423, 64]
    assert table.marked == [2]
    assert section.value("floor_fraction").number == pytest.approx(0.0487, abs=1e-4)
    assert section.value("gamma_life_0.9").number == table.column("gamma_life")[2]
    for value in section.values:
        assert not value.formula or parse(value.formula.symbols + value.formula.with_numbers)


def test_criteria_that_do_not_reduce_are_simulated_and_shorter_than_each():
    study = study_of(*THESIS, **BY_COUNT, by_levels=True)
    value = life(study).value("gamma_life_0.9")
    assert value.method is Method.SIMULATED
    assert 0 < value.error < 0.02 * value.number
    assert value.number < min(page(study, "criteria").table("criteria").column("gamma_life"))


def test_one_level_has_no_approximation():
    study = study_of(THESIS[1], by_channels=True, allowed_channels=3, method="nested")
    section = life(study)
    assert section.value("mean_life").method is Method.EXACT
    assert [notice.severity for notice in section.notices] == [Severity.NOTE]


def test_analyses_share_one_law():
    study = study_of(*THESIS, **BY_COUNT)
    other = replace(with_value(study, ("settings", "gamma"), 0.5), title="other")
    assert array_law(study, study.arrays[0], None) is array_law(other, other.arrays[0], None)


OWN = {"by_side_lobes": True, "coefficients": "own"}


@pytest.mark.parametrize(
    ("levels", "criteria", "field"),
    [
        (THESIS, {}, "by_levels"),
        (THESIS, {"by_channels": True, "allowed_channels": 6400}, "allowed_channels"),
        (THESIS, {"by_subarrays": True, "allowed_subarrays": 100}, "allowed_subarrays"),
        (THESIS, {"by_subarrays": True, "allowed_in_subarray": 64}, "allowed_in_subarray"),
        (THESIS[:1], {"by_subarrays": True}, "by_subarrays"),
        (THESIS, OWN | {"s2": 5000.0}, "s1"),
        (THESIS, OWN | {"s1": -1.0}, "s1"),
        (THESIS, OWN | {"s1": 0.0, "s2": 0.0, "s3": 0.0}, "s1"),
        (THESIS, {"by_side_lobes": True, "side_lobe_rise": 60.0}, "side_lobe_rise"),
        (THESIS, BY_COUNT | {"method": "nested", "stand_in": 64}, "stand_in"),
        (THESIS, BY_COUNT | {"method": "nested", "allowed_channels": 6399}, "method"),
        ([(8, 0, {"receive_module": 1e-6})], {"by_transmit_range": True}, "by_transmit_range"),
    ],
)
def test_an_impossible_criterion_is_explained_at_its_field(levels, criteria, field):
    study = study_of(*levels, **criteria)
    for section in (life(study), page(study, "criteria"), page(study, "states")):
        assert not section.values
        assert [notice.place for notice in section.notices] == [("arrays", "a", "criteria", field)]


def test_no_loss_allowed_ends_the_array_at_its_first_failure():
    section = page(study_of(*THESIS, by_transmit_range=True, transmit_range_loss=0.0), "criteria")
    assert section.value("threshold_life").number == 0
    assert section.value("exact_mean_life").number == pytest.approx(1 / (6e-4 + 6400 * 1.1e-5))
