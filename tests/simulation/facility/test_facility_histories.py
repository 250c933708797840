import numpy as np
import pytest
from facility_reference import history, lives_of
from hypothesis import given
from hypothesis import strategies as st

from workbench.common.cancellation import CancelledError, reporting_to
from workbench.laws import DM, DN
from workbench.simulation.facility.histories import simulate_batch
from workbench.simulation.facility.model import EventCost, FacilityModel, Plans, SimulatedElement
from workbench.simulation.facility.runs import Simulator
from workbench.simulation.workers import Workers, stream

MEMBERS = (
    SimulatedElement("dn", 900, 0.8, EventCost(2, 61), EventCost(0.2, 1.4)),
    SimulatedElement("dn", 1500, 1.1, EventCost(3, 20), EventCost(0.5, 2)),
    SimulatedElement("dm", 700, 0.5, EventCost(1, 33), EventCost(0.3, 5)),
)
shares = st.sampled_from([0.2, 0.25, 0.4, 0.5, 0.8, 1.0])


@given(
    st.sampled_from(["fixed", "holt", "winters", "ideal"]),
    st.lists(st.integers(0, 2), unique=True, max_size=3),
    st.lists(st.tuples(shares, shares, shares, shares), min_size=1, max_size=3),
    st.tuples(st.floats(0, 0.9), st.floats(0, 0.9), st.floats(0, 0.9), st.integers(2, 5)),
    st.integers(0, 1000),
)
def test_every_history_equals_the_event_by_event_one(kind, maintained, rows, smoothing, seed):
    model = FacilityModel(MEMBERS, 15_000, EventCost(1.5, 3), kind, *smoothing)
    wears = tuple(row[: len(maintained)] for row in rows)
    paces = tuple(row[3] * (1000 if kind == "fixed" else 1) for row in rows)
    figures, totals = simulate_batch(model, Plans(tuple(maintained), wears, paces), seed, 0, 3)
    lives = lives_of(model, seed, 3)
    for at, plan in np.ndindex(3, len(rows)):
        levels = dict(zip(maintained, wears[plan], strict=True))
        expected = history(model, levels, paces[plan], [each[at] for each in lives])
        assert figures[at, plan] == pytest.approx(expected, rel=1e-12)
    assert totals.sum(axis=1).T.tolist() == figures.sum(axis=0)[:, [0, 4]].tolist()


@pytest.mark.parametrize(("name", "law"), [("dn", DN), ("dm", DM)])
def test_the_lives_follow_their_law(name, law):
    lives = SimulatedElement(name, 500, 0.9, EventCost(0, 0), EventCost(0, 0)).lives(
        stream(1), (400, 500)
    )
    levels = np.array([0.99, 0.9, 0.5, 0.1, 0.01])
    seen = [(lives > time).mean() for time in law(mean=500, cv=0.9).gamma_life(levels)]
    assert np.all(np.abs(seen - levels) < 4 * np.sqrt(levels * (1 - levels) / lives.size))


def test_the_answer_is_the_same_for_any_number_of_workers():
    model = FacilityModel(MEMBERS, 15_000, EventCost(1.5, 3), "holt")
    plans = Plans((2, 0), ((0.4, 0.5), (0.6, 0.7)), (0.3, 0.5))
    answers = []
    for count, alone in [(0, 60), (1, 0), (2, 0)]:
        with Workers(count) as workers:
            *_, found = Simulator(model, 7, workers, alone).estimates(plans, 230, 50)
        assert found.tally.count == 230
        answers.append((found.tally.mean.tolist(), found.tally.error.tolist()))
    assert answers[0] == answers[1] == answers[2]


def test_a_cancel_is_heard_inside_a_batch():
    calls = []

    def watch(done):
        calls.append(done)
        if len(calls) == 5:
            raise CancelledError

    model = FacilityModel(MEMBERS, 15_000, EventCost(1.5, 3))
    with reporting_to(watch), pytest.raises(CancelledError):
        simulate_batch(model, Plans((0, 1, 2), ((0.5,) * 3,), (0.2,)), 1, 0, 10)
