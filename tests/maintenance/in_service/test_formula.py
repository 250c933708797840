"""The formulas against the reference cases, closed forms and enumeration."""

import itertools
import json
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import null_space

from workbench.arrays.criteria import ChannelCount, LevelLimits
from workbench.arrays.levels import TreeLevel
from workbench.arrays.tree import Tree
from workbench.laws import Exponential, Standby, Weibull
from workbench.maintenance.in_service import formula
from workbench.maintenance.in_service.formula import by_formula
from workbench.maintenance.in_service.indices import indices_of
from workbench.maintenance.in_service.model import (
    PieceType,
    Reserve,
    ServedMember,
    ServedSlot,
    ServedSystem,
    Terms,
)
from workbench.maintenance.in_service.outcome import Grid
from workbench.maintenance.in_service.positions import renewals
from workbench.maintenance.in_service.repaired_groups import repaired_group
from workbench.study.building.served_systems import served_system
from workbench.study.storage import study_file

BY_LEVELS = (LevelLimits(),)


@pytest.fixture(scope="module")
def cases(data):
    return {
        case["id"]: case["values"]
        for case in json.loads((data / "service.json").read_text("utf-8"))
    }


@pytest.fixture(scope="module")
def radar_array(data):
    study = study_file.load(data / "faults" / "array-6400-format-1.apaa")
    return served_system(study, study.arrays[0])


def indices(terms, *members):
    grid = Grid(terms)
    outcomes = [by_formula(member, terms, grid) for member in members]
    return indices_of(ServedSystem(terms, members), grid, outcomes)


def every(period, life=1e4, mission=100.0, **given):
    return Terms(life, mission, "period", period, **given)


def array(*levels, criteria=BY_LEVELS, at_once=()):
    """A level is (count, allowed, law, restoration time)."""
    slots, positions = [], 1
    for at, (count, _allowed, law, time) in enumerate(levels):
        positions *= count
        slots.append(
            ServedSlot(
                at, "module", PieceType(str(at), law, time), positions, is_at_once=at in at_once
            )
        )
    tree = Tree(
        tuple(TreeLevel(n, m, laws={"module": law}) for n, m, law, _time in levels), criteria
    )
    return ServedMember("a", tree, tuple(slots))


def group(law, reserve, time=24.0, is_at_once=True, whole=None, wait=0.0):
    slot = ServedSlot(0, "module", PieceType("u", law, time, wait), 1, reserve, is_at_once)
    return ServedMember("u", Tree((TreeLevel(1, laws={"module": whole or law}),)), (slot,), False)


@pytest.mark.parametrize("period", [2160, 3000])
def test_the_serviced_array_matches_its_case(cases, radar_array, period):
    terms = replace(radar_array.terms, policy="period", period=period)
    found = indices(terms, *radar_array.members)
    for key, expected in cases[f"serviced-{period}"].items():
        is_q = key == "worst_interval_failure"
        number = found.groups[0].worst_interval if is_q else getattr(found, key).value
        assert number == pytest.approx(expected, rel=1e-5), key


@pytest.mark.parametrize("changes", [{"policy": "period", "period": 4380}, {}, {"policy": "count"}])
def test_there_is_no_formula_for_frequent_failures_or_a_strategy(radar_array, changes):
    terms = replace(radar_array.terms, **changes)
    assert by_formula(radar_array.members[0], terms, Grid(terms)) is None


@pytest.mark.parametrize(
    ("name", "reserve", "mean", "is_in_turn"),
    [
        ("1+1 hot", Reserve(1, 1), 2e4, False),
        ("1+1 hot, one crew", Reserve(1, 1), 2e4, True),
        ("1+1 cold", Reserve(1, 1, ageing=0), 2e4, False),
        ("2+1 hot, mean 40,000 h", Reserve(2, 1), 4e4, False),
    ],
)
def test_a_repaired_group_matches_its_case(cases, name, reserve, mean, is_in_turn):
    found = indices(
        Terms(87_600, 24, is_in_turn=is_in_turn), group(Exponential(mean=mean), reserve)
    )
    expected = cases["repaired-at-once"]
    assert found.mtbf.value == pytest.approx(expected[f"{name}: mtbf"], rel=1e-5)
    assert 1 - found.availability.value == pytest.approx(
        expected[f"{name}: unavailability"], rel=1e-5
    )


@given(
    st.integers(1, 3),
    st.integers(0, 3),
    st.sampled_from([0, 0.3, 1]),
    st.sampled_from([0.7, 1]),
    st.booleans(),
)
def test_the_chain_agrees_with_its_whole_generator(needed, spare, ageing, switch, is_in_turn):
    rate, outage, size = 1e-3, 50.0, spare + 1
    flows = np.zeros((2 * size, 2 * size))  # working with j out, then stopped with j + 1 out
    for out in range(size):
        repair = (1 if is_in_turn else out + 1) / outage
        flows[out, size + out] = needed * rate * (1 - switch if out < spare else 1)
        flows[size + out, out] = repair
        if out < spare:
            flows[out, out + 1] = (needed * switch + (spare - out) * ageing) * rate
            flows[out + 1, out] = repair
    shares = null_space((flows - np.diag(flows.sum(axis=1))).T)[:, 0]
    shares /= shares.sum()
    found = repaired_group(
        Reserve(needed, spare, ageing, switch), np.array([rate]), outage, is_in_turn
    )
    assert found.unavailability[0] == pytest.approx(shares[size:].sum(), rel=1e-7)
    hazard = shares[:size] @ flows[:size, size:].sum(axis=1) / shares[:size].sum()
    assert found.hazard[0] == pytest.approx(hazard, rel=1e-7)


def test_renewals_follow_the_erlang_closed_form_and_its_asymptote():
    erlang, times = Standby(Exponential(rate=1e-3), reserve=1), np.array([0, 300, 2e3, 2e4])
    exact = 1e-3 * times / 2 - (1 - np.exp(-2e-3 * times)) / 4
    assert renewals(erlang, times) == pytest.approx(exact, rel=1e-4)
    assert renewals(erlang, np.array([1e7])) == pytest.approx(4999.75, rel=1e-3)


def test_a_unit_with_no_reserve_fails_at_its_renewals_and_waits_for_its_spare():
    law = Weibull(mean=1e4, shape=3)
    found = indices(Terms(1e5, 100), group(law, Reserve(), 2.0, wait=0.5))
    variance = math.gamma(1 + 2 / 3) / math.gamma(1 + 1 / 3) ** 2 - 1
    assert found.failures.value == pytest.approx(10 + (variance - 1) / 2, rel=1e-4)
    assert (found.restoration.value, found.wait) == pytest.approx((2.5, 0.5))
    assert found.worst_year_mtbf.value < found.mtbf.value


def test_each_service_renews_a_cold_pair_of_constant_rate():
    law = Exponential(mean=1e4)
    pair = group(law, Reserve(1, 1, ageing=0), 3.0, False, Standby(law, reserve=1))
    found = indices(every(1000.0), pair)
    assert found.failures.value == pytest.approx(10 * (1 - math.exp(-0.1) * 1.1))
    assert found.pieces.value == pytest.approx(9 * (2 - math.exp(-0.1) * 2.1))


def test_a_cold_pair_that_wears_has_no_formula():
    terms = every(1000.0)
    assert (
        by_formula(group(Weibull(mean=1e4, shape=2), Reserve(1, 1, 0)), terms, Grid(terms)) is None
    )


def test_the_worst_mission_ends_at_a_service():
    pair = array((2, 1, Exponential(rate=1e-4), 1.0))
    found = indices(every(1000.0, life=10_400, mission=24), pair)

    def lasts(t):
        return 1 - math.expm1(-1e-4 * t) ** 2

    assert found.survival.value == pytest.approx(lasts(1000) / lasts(976), rel=1e-12)
    assert found.survival.value < found.mean_survival.value
    assert found.failures.value == pytest.approx(10 * (1 - lasts(1000)) + 1 - lasts(400))
    assert 1 - found.mean_survival.value == pytest.approx(
        24 * found.failures.value / 10_400, rel=0.02
    )


def test_nothing_is_replaced_at_the_very_end_of_the_life():
    found = indices(every(1e4 / 7), array((4, 2, Exponential(rate=1e-5), 1.0)))
    assert found.services.value == 6
    assert found.pieces.value == pytest.approx(6 * 4 * -math.expm1(-1e-1 / 7))


def test_what_a_failure_finds_agrees_with_enumeration():
    """Two supplies over two channels each, and one channel may be out. Times are early in life."""
    rates, times = (2e-6, 4e-5), (24.0, 0.5)
    levels = [(2, 0, Exponential(rate=rate), time) for rate, time in zip(rates, times, strict=True)]
    member = array(*levels, criteria=(ChannelCount(1),))
    kinds, flow, out, longest, by_supply = [0, 0, 1, 1, 1, 1], 0.0, np.zeros(2), 0.0, 0.0
    for t, state in itertools.product(np.arange(5, 2000, 10), itertools.product((0, 1), repeat=6)):
        chance = math.prod(
            abs(failed - math.exp(-rates[k] * t)) for failed, k in zip(state, kinds, strict=True)
        )
        if any(state[:2]) or sum(state[2:]) > 1:
            continue
        for last in (at for at in range(6) if not state[at] and (at < 2 or sum(state[2:]))):
            weight = chance * rates[kinds[last]]
            flow, by_supply = flow + weight, by_supply + weight * (last < 2)
            out += weight * np.array([last < 2, sum(state[2:]) + (last >= 2)])
            longest += weight * times[kinds[last]]
    together = indices(Terms(2000, 10), member)
    assert together.failures.value == pytest.approx(10 * flow, rel=1e-4)
    assert together.groups[0].slots[0].cause == pytest.approx(by_supply / flow, rel=0.02)
    assert together.restoration.value == pytest.approx(longest / flow, rel=0.02)
    in_turn = indices(Terms(2000, 10, is_in_turn=True), member).restoration
    assert abs(in_turn.value - out @ times / flow) < in_turn.error < 0.1 * in_turn.value
    typed = indices(Terms(2000, 10, planned_time=0.1, repair_time=8.0), member).restoration
    assert typed.value == pytest.approx(8 + longest / flow, rel=0.02)
    slow = indices(Terms(2000, 10, planned_time=30.0, repair_time=8.0), member).restoration
    assert abs(slow.value - 8 - 30 * out.sum() / flow) < slow.error < 0.02 * slow.value


def test_an_array_replaced_at_once_fails_as_the_same_repaired_group():
    law = Exponential(mean=2e4)
    as_array = indices(Terms(87_600, 24), array((3, 1, law, 24.0), at_once=(0,))).failures
    as_group = indices(Terms(87_600, 24), group(law, Reserve(2, 1))).failures
    assert as_array.value == pytest.approx(as_group.value, rel=1e-5)


def test_a_service_that_does_not_stop_the_system_costs_no_utilisation():
    pair = array((4, 2, Exponential(rate=1e-5), 2.0))
    stops, runs = (indices(every(1000.0, service_stops=each), pair) for each in (True, False))
    assert runs.utilisation == runs.availability
    # In parallel a service takes 2 h whenever anything has failed.
    assert stops.service_downtime.value == pytest.approx(9 * 2 * -math.expm1(-4e-2))


def test_no_piece_is_replaced_in_no_time():
    found = indices(every(1000.0), array((4, 2, Exponential(rate=1e-5), None)))
    assert found.failures.value > 0
    assert (found.restoration, found.availability, found.utilisation, found.readiness) == (
        None,
    ) * 4


def test_a_reserve_array_takes_over_while_the_other_is_repaired():
    single = array((1, 0, Exponential(mean=2e4), 24.0), at_once=(0,))
    found = indices(Terms(87_600, 24), replace(single, copies=Reserve(1, 1)))
    assert found.mtbf.value == pytest.approx(8_353_333.3, rel=1e-5)
    assert found.restoration.value == pytest.approx(12)


def test_the_restoration_times_that_are_known_add_to_the_repair_time():
    member = array((1, 0, Exponential(rate=1e-6), 10.0), (1, 0, Exponential(rate=1e-6), None))
    found = indices(Terms(100, 10, repair_time=2.0), member)
    assert found.restoration.value == pytest.approx(2 + 10 / 2)


def test_other_times_of_visits_reuse_the_failures_unless_a_piece_is_out_for_them(monkeypatch):
    courses, work_out = [], formula._course
    monkeypatch.setattr(formula, "_course", lambda *given: courses.append(1) or work_out(*given))

    def timed(repair, restoration, at_once=()):
        member = array((10, 2, Exponential(mean=12_345), restoration), at_once=at_once)
        terms = every(100.0, repair_time=repair)
        return by_formula(member, terms, Grid(terms))

    assert (timed(10.0, 1.0).stoppage.value, timed(4.0, 2.0).stoppage.value) == pytest.approx(
        (11, 6)
    )
    assert len(courses) == 1
    # Three pieces must be out together, so the failures go by the square of the outage.
    quick, slow = (timed(4.0, hours, at_once=(0,)).failures.value for hours in (1.0, 2.0))
    assert slow / quick == pytest.approx(4, rel=0.01)
