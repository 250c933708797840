"""The mean and the gamma-percent life, against closed forms and independent quadrature."""

import math
from dataclasses import dataclass, field

import numpy as np
import pytest
from scipy import integrate, special, stats

from workbench.laws import (
    DM,
    DN,
    ChannelPool,
    Exponential,
    GeneralisedExponential,
    Law,
    Level,
    Mixture,
    Redundant,
    Series,
    State,
    Weibull,
    dn_mean_for,
    five_laws,
)

each_scale = pytest.mark.parametrize("scale", [1e-3, 1, 37, 1e3, 2.9e5, 1e9, 1e14])
GAMMAS = np.array([1 - 1e-12, 0.999, 0.95, 0.9, 0.5, 0.1, 1e-3, 1e-30])


@dataclass(frozen=True)
class Opaque(Law):
    """Hides a law's closed-form mean, and notes how many times each call asks for."""

    law: Law
    calls: list = field(default_factory=list)

    def _state(self, t):
        self.calls.append(t.size)
        return self.law._state(t)


@each_scale
def test_the_integral_gives_each_known_mean(scale):
    laws = [
        *five_laws(scale).values(),
        *(Weibull(mean=scale, shape=shape) for shape in (0.05, 0.1, 0.3, 0.7, 5, 50, 2000)),
        *(kind(mean=scale, cv=cv) for kind in (DN, DM) for cv in (1e-4, 0.02, 0.3, 5, 50)),
        *(GeneralisedExponential(mean=scale, ratio=ratio) for ratio in (1e-6, 0.1, 1, 100)),
    ]
    for law in laws:
        assert law.mean_life() == pytest.approx(scale, rel=1e-14, abs=0)
        assert Opaque(law).mean_life() == pytest.approx(scale, rel=1e-8, abs=0), law


def test_the_integral_finds_every_step_of_a_mixture():
    rng = np.random.default_rng(1)
    for _ in range(300):
        first, second = 10 ** rng.uniform(0, 9, 2)
        weight, cv, shape = 10 ** rng.uniform([-12, -3, -0.7], [0, 0.7, 2])
        weight = rng.choice([weight, 1 - weight])
        law = Mixture(DN(mean=first, cv=cv), Weibull(mean=second, shape=shape), weight=weight)
        right = weight * first + (1 - weight) * second
        assert Opaque(law).mean_life() == pytest.approx(right, rel=1e-8), law


@each_scale
@pytest.mark.parametrize(
    ("total", "allowed"), [(2, 1), (256, 25), (100_000, 0), (100_000, 10_000), (100_000, 99_999)]
)
def test_redundant_exponential_units(scale, total, allowed):
    law = Redundant(Exponential(mean=scale), total=total, allowed=allowed)
    mean = scale * (1 / np.arange(total - allowed, total + 1)).sum()
    assert law.mean_life() == pytest.approx(mean, rel=1e-8, abs=0)
    lives = -scale * np.log(special.betaincinv(total - allowed, allowed + 1, GAMMAS[1:]))
    np.testing.assert_allclose(law.gamma_life(GAMMAS[1:]), lives, rtol=1e-7)


@each_scale
@pytest.mark.parametrize("shape", [0.3, 1, 2.5, 50])
def test_weibull_units_in_series(scale, shape):
    law = Series(
        Weibull(scale=scale, shape=shape), Weibull(scale=1.5 * scale, shape=shape), counts=[3, 7]
    )
    joint = scale * (3 + 7 * 1.5**-shape) ** (-1 / shape)
    assert law.mean_life() == pytest.approx(joint * math.gamma(1 + 1 / shape), rel=1e-8, abs=0)
    lives = joint * (-np.log(GAMMAS)) ** (1 / shape)
    np.testing.assert_allclose(law.gamma_life(GAMMAS), lives, rtol=1e-11)


@each_scale
@pytest.mark.parametrize("cv", [0.02, 0.5, 5])
def test_diffusion_quantiles(scale, cv):
    gammas = GAMMAS[1:-1]
    dn = stats.invgauss(cv**2, scale=scale / cv**2)
    np.testing.assert_allclose(dn.sf(DN(mean=scale, cv=cv).gamma_life(gammas)), gammas, rtol=1e-9)
    dm = stats.fatiguelife(cv, scale=scale)
    np.testing.assert_allclose(
        DM(median=scale, cv=cv).gamma_life(gammas), dm.isf(gammas), rtol=1e-9
    )


@pytest.mark.parametrize(
    "unit", [Weibull(mean=1, shape=0.3), Weibull(mean=1, shape=50), DN(mean=1, cv=0.02)], ids=repr
)
def test_a_pool_against_quadrature(unit):
    law = ChannelPool(
        [Level(count=20, unit=Exponential(mean=9)), Level(count=8, unit=unit)], allowed=30
    )
    edges = [0, *law.gamma_life([1 - 1e-9, 0.999, 0.9, 0.5, 0.1, 1e-3, 1e-8, 1e-20])]
    pieces = integrate.tanhsinh(law.survival, edges[:-1], edges[1:], rtol=1e-11)
    assert law.mean_life() == pytest.approx(pieces.integral.sum(), rel=1e-8, abs=0)


def test_a_billion_units():
    law = Redundant(Exponential(mean=1e9), total=10**9, allowed=3)
    assert law.mean_life() == pytest.approx(sum(1e9 / (1e9 - k) for k in range(4)), rel=1e-10)


def test_the_integral_ends_on_a_noisy_law():
    class Noisy(Opaque):
        def _state(self, t):
            return self.law._state(t * (1 + 1e-6 * np.random.default_rng(3).normal(size=t.size)))

    assert Noisy(Exponential(mean=50)).mean_life() == pytest.approx(50, rel=1e-6)


def test_lives_need_few_evaluations():
    unit = Opaque(Series(Exponential(rate=1e-5), DN(mean=8e4, cv=0.8)))
    law = ChannelPool(
        [Level(count=100, unit=Exponential(rate=6e-6)), Level(count=64, unit=unit)], allowed=640
    )
    law.mean_life(), law.gamma_life([0.9, 0.95, 0.98, 0.99]), law.mean_life()
    assert len(unit.calls) <= 9
    assert sum(unit.calls) <= 250


@pytest.mark.parametrize("shape", [0.3, 1, 50])
def test_one_life_at_a_time_is_as_exact_as_many(shape):
    law = Redundant(Weibull(scale=7e3, shape=shape), total=64, allowed=8)
    gammas = np.concatenate([np.linspace(0.02, 0.98, 25), [0.999, 1e-3, 1e-30]])
    lives = 7e3 * (-np.log(special.betaincinv(56, 9, gammas))) ** (1 / shape)
    np.testing.assert_allclose([law.gamma_life(each) for each in gammas], lives, rtol=1e-12)
    assert (law.gamma_life(1.0), law.gamma_life(0.0)) == (0, math.inf)


def test_a_life_beside_a_jump_of_the_hazard():
    class Kinked(Opaque):
        def _state(self, t):
            cumulative = np.maximum(t, 1.001 * t - 0.005)
            return State(-cumulative, np.log(-np.expm1(-cumulative)), np.where(t < 5, 1, 1.001))

    law = Kinked(None)
    for life in 5 + np.linspace(-1e-3, 1e-3, 20):
        assert law.gamma_life(law.survival(life)) == pytest.approx(life, rel=1e-12)


def test_a_life_does_not_depend_on_earlier_questions():
    used, fresh = (Redundant(DN(mean=5e4, cv=0.7), total=64, allowed=3) for _ in range(2))
    used.gamma_life(GAMMAS), used.mean_life()
    assert used.gamma_life(0.93) == fresh.gamma_life(0.93)


def test_a_population_that_partly_never_fails():
    law = Mixture(Exponential(rate=0), Exponential(mean=100), weight=0.25)
    assert Opaque(law).mean_life() == law.mean_life() == math.inf
    assert law.gamma_life([0.625, 0.2]).tolist() == pytest.approx([100 * math.log(2), math.inf])


def test_dn_mean_for_inverts_the_law():
    hazards, cvs = np.geomspace(1e-100, 1e4, 27)[:, None], np.array([0.02, 0.3, 1, 5, 30])
    means = dn_mean_for(2e4, hazards, cvs)
    for (row, column), mean in np.ndenumerate(means):
        reached = -DN(mean=mean, cv=cvs[column]).log_survival(2e4)
        assert reached == pytest.approx(hazards[row, 0], rel=1e-9, abs=0)
    assert dn_mean_for([1e4, 1e4], [0, 1], 1)[0] == math.inf
    assert dn_mean_for([], [], []).shape == (0,)
