import math
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from published import each_row
from scipy import stats
from thesis_module import PARTS

from workbench.common.notices import Severity
from workbench.parts.calibration import calibrate
from workbench.parts.module import PartsModule
from workbench.parts.part import Model, Part

FITS = calibrate(PARTS, 1.0)


def fit_of(**changes):
    return calibrate([replace(PARTS[0], **changes)], 1.0)[0]


@each_row("part-weibull")
def test_published_weibull(at, expected):
    _word, row, parameter = at.split()
    assert getattr(FITS[int(row) - 1].weibull, parameter) == pytest.approx(expected, rel=1e-6)


@each_row("part-dn")
def test_published_dn(at, expected):
    assert FITS[int(at.split()[1]) - 1].dn.mean == pytest.approx(expected, rel=1e-6)


@given(
    rate=st.floats(1e-9, 5e-8),
    share=st.floats(0, 0.99),
    life=st.floats(5e4, 1.5e5),
    gamma=st.floats(0.8, 0.99),
    cv=st.floats(0.1, 3),
)
def test_both_laws_pass_through_the_stated_points(rate, share, life, gamma, cv):
    fit = calibrate([Part("x", 1, rate, share, life / 4, life, cv, gamma)], 1.0)[0]
    sudden = math.exp(-share * rate * life)
    weibull = stats.weibull_min(fit.weibull.shape, scale=fit.weibull.scale)
    assert sudden * weibull.sf(life) == pytest.approx(gamma, rel=1e-9)
    assert -weibull.logsf(life / 4) == pytest.approx((1 - share) * rate * life / 4, rel=1e-9)
    dn = stats.invgauss(cv**2, scale=fit.dn.mean / cv**2)
    assert sudden * dn.sf(life) == pytest.approx(gamma, rel=1e-8)


@pytest.mark.parametrize(
    "changes", [{"gamma_life": None}, {"sudden_share": 1.0}, {"sudden_share": None}]
)
def test_a_row_without_wear_data_keeps_its_whole_rate(changes):
    fit = fit_of(**changes)
    piece = replace(PARTS[0], quantity=1, **changes)
    modules = [PartsModule([piece], [fit], model, {}) for model in Model]
    assert [module.constant_rate for module in modules] == [PARTS[0].rate] * 3
    assert not fit.notices


def test_dn_needs_no_minimum_time():
    fit = fit_of(min_time=None)
    assert fit.weibull is None
    assert fit.dn == FITS[0].dn


@pytest.mark.parametrize(
    ("changes", "field", "blocked"),
    [
        ({"min_time": 9e4}, "min_time", {Model.EXW}),
        ({"rate": 8e-7}, "gamma_life", {Model.EXW}),
        ({"rate": 5e-6}, "gamma_life", {Model.EXW, Model.EXDN}),
        ({"rate": None}, "rate", set(Model)),
        ({"quantity": None}, "quantity", set(Model)),
        ({"weibull_mean": 1e5}, "weibull_shape", {Model.EXW}),
    ],
)
def test_bad_data_names_its_field_and_blocks_the_models_that_need_it(changes, field, blocked):
    fit = fit_of(**changes)
    assert [(notice.severity, notice.place) for notice in fit.notices] == [
        (Severity.ERROR, (field,))
    ]
    assert fit.blocked == blocked


def test_a_life_in_thousands_of_hours_taken_for_hours_is_questioned():
    (notice,) = fit_of(min_time=45.0, gamma_life=90.0).notices
    assert "thousands of hours?" in notice.text


def test_typed_parameters_replace_the_calibration():
    fit = fit_of(weibull_shape=2.0, weibull_mean=1e5, dn_mean=2e5, cv=None)
    assert (fit.weibull.shape, fit.weibull.mean) == pytest.approx((2.0, 1e5))
    assert (fit.dn.mean, fit.dn.cv, fit.cv_assumed) == (2e5, 1.0, True)


def test_a_typed_shape_alone_still_meets_the_stated_life():
    fit = fit_of(weibull_shape=2.0)
    assert fit.weibull.survival(9e4) * math.exp(-fit.sudden_rate * 9e4) == pytest.approx(0.95)
