import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from workbench.common.errors import InputError
from workbench.laws import DN, Exponential, Law, Redundant, Series, Standby, State, Weibull

GROUPS = [(1, 1, 0, 1), (1, 3, 0.3, 0.9), (4, 2, 0, 0.95), (3, 4, 0.1, 1), (2, 2, 1, 0.8)]


def standby(unit, needed, reserve, ageing, switch):
    return Standby(unit, needed=needed, reserve=reserve, ageing=ageing, switch=switch)


def markov(needed, reserve, ageing, switch, x):
    """P, Q and the hazard from the matrix exponential of the chain, at a rate of one."""
    with mpmath.workdps(400):
        dead = reserve + 1
        rates = mpmath.zeros(dead + 1)
        for lost in range(dead):
            waiting = (reserve - lost) * mpmath.mpf(ageing)
            rates[lost, lost] = -needed - waiting
            rates[lost, lost + 1] += needed * mpmath.mpf(switch) + waiting
            rates[lost, dead] += needed * (1 - mpmath.mpf(switch))
        row = mpmath.expm(rates * x)[0, :]
        alive = sum(row[:dead])
        logs = mpmath.log(alive), mpmath.log(row[dead])
        return *map(float, logs), float((row * rates)[dead] / alive)


@pytest.mark.parametrize("group", [*GROUPS, (2, 3, 1e-12, 1 - 1e-12), (2, 2, 0.5, 0)])
@pytest.mark.parametrize("x", [1e-70, 1e-6, 0.7, 3, 100])
def test_constant_rates_match_the_markov_chain_in_both_tails(group, x):
    law = standby(Exponential(rate=1), *group)
    found = law.log_survival(x), law.log_failure(x), law.hazard(x)
    assert found == pytest.approx(markov(*group, x), rel=1e-10, abs=0)


@pytest.mark.parametrize("group", [*GROUPS[:3], (1, 10, 0.1, 0.99), (1000, 5, 0, 1)])
def test_the_convolution_holds_six_digits_down_to_1e_20(group):
    exact = standby(Exponential(mean=1e4), *group)
    numerical = standby(Weibull(mean=1e4, shape=1), *group)
    assert numerical.is_numerical
    assert not exact.is_numerical
    t = np.geomspace(1e-20, 1e7, 3000)
    t = t[np.minimum(exact.survival(t), exact.failure(t)) > 1e-20]
    for curve in ("survival", "failure", "hazard"):
        assert getattr(numerical, curve)(t) == pytest.approx(
            getattr(exact, curve)(t), rel=1e-6, abs=0
        )
    assert numerical.hazard(0) == pytest.approx(exact.hazard(0))


@pytest.mark.parametrize("cv", [0.01, 0.3, 1, 10])
def test_cold_dn_units_add_up_to_a_dn_law(cv):
    exact, law = DN(mean=4e4, cv=cv / 2), Standby(DN(mean=1e4, cv=cv), reserve=3)
    t = np.geomspace(1e-2, 1e9, 20_000)
    t = t[np.minimum(exact.survival(t), exact.failure(t)) > 1e-20]
    for curve in ("survival", "failure", "hazard"):
        assert getattr(law, curve)(t) == pytest.approx(getattr(exact, curve)(t), rel=1e-6, abs=0)


@pytest.mark.parametrize(
    "unit",
    [
        *(Weibull(mean=1e4, shape=shape) for shape in (0.1, 0.5, 3, 100)),
        Series(Exponential(rate=1e-7), Redundant(DN(mean=8e4, cv=0.8), total=6400, allowed=640)),
    ],
)
def test_cold_mean_lives_add_up(unit):
    assert Standby(unit, reserve=2).mean_life() == pytest.approx(3 * unit.mean_life(), rel=1e-7)


def simulated_lives(shape, needed, reserve, ageing, switch, trials=200_000):
    rng = np.random.default_rng(1)
    lives = rng.weibull(shape, (trials, needed + reserve))
    ends, stopped, rows = lives[:, :needed].copy(), np.full(trials, np.inf), np.arange(trials)
    for spare in lives[:, needed:].T:
        position = ends.argmin(axis=1)
        now = ends[rows, position]
        left = np.maximum(spare - ageing * now, 0)
        stuck = (left > 0) & (rng.random(trials) > switch)
        stopped = np.where(stuck, np.minimum(stopped, now), stopped)
        ends[rows, position] += left
    return np.minimum(stopped, ends.min(axis=1))


@pytest.mark.parametrize("shape", [0.6, 3])
@pytest.mark.parametrize(
    "group", [(1, 2, 0.4, 0.8), (1, 3, 0.9, 1), (3, 4, 0, 0.9), (2, 2, 1, 0.7)]
)
def test_wearing_units_match_a_simulation(shape, group):
    law = standby(Weibull(scale=1, shape=shape), *group)
    lives = np.sort(simulated_lives(shape, *group))
    gammas = np.array([0.999, 0.99, 0.9, 0.5, 0.1, 0.01])
    failed = np.searchsorted(lives, law.gamma_life(gammas))
    low, high = stats.binom.interval(0.9999, lives.size, 1 - gammas)
    assert ((low <= failed) & (failed <= high)).all()


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.floats(0.3, 20), st.integers(1, 3), st.floats(0, 1), st.floats(0, 1))
def test_a_group_lies_between_one_unit_and_perfect_cold_standby(shape, reserve, ageing, switch):
    unit = Weibull(mean=1, shape=shape)
    t = np.array([0, 1e-300, 0.01, 0.5, 1, 2, 5, 1e300, np.inf])
    curves = standby(unit, 1, reserve, ageing, switch).curves(t)
    assert (curves.survival >= unit.survival(t) - 1e-7).all()
    assert (curves.survival <= Standby(unit, reserve=reserve).survival(t) + 1e-7).all()
    assert (curves.hazard >= 0).all()
    assert curves.survival[[0, -1]].tolist() == [1, 0]


def test_a_unit_that_never_fails_makes_a_group_that_never_does():
    assert Standby(Weibull(mean=np.inf, shape=2), reserve=1).mean_life() == np.inf


def test_warm_standby_of_several_wearing_units_names_the_way_out():
    with pytest.raises(InputError, match="Choose hot or cold"):
        Standby(Weibull(mean=1, shape=2), needed=2, reserve=1, ageing=0.1)


def test_a_density_that_does_not_add_up_is_refused():
    class Inconsistent(Law):
        def _state(self, t):
            log_p, log_q, hazard = Exponential(rate=1)._state(t)
            return State(log_p, log_q, 1.001 * hazard)

    with pytest.raises(InputError, match="too irregular"):
        Standby(Inconsistent(), reserve=1)
