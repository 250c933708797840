import math
from dataclasses import replace

import numpy as np
import pytest
from array_studies import THESIS, study_of

from workbench.analyses import maintenance
from workbench.analyses.core import notation
from workbench.analyses.core.analysis import jobs_of
from workbench.analyses.core.section import Role
from workbench.common.places import with_value
from workbench.study.schema.maintenance import Period
from workbench.study.schema.stations import Member, Station
from workbench.study.schema.units import TypedLaw

ARRAY = ("arrays", "a")


def job(study, key):
    return next(each for each in jobs_of(maintenance.ANALYSES, study) if each.key == key)


def run(study, key):
    section = job(study, key).run()
    for value in section.values:
        if value.formula:
            assert notation.as_text(value.formula.symbols + value.formula.with_numbers)
    return section


def flat(allowed, law=1e-4, **figures):
    study = study_of((256, allowed, {"module": law}), by_levels=True)
    return with_value(study, (*ARRAY, "period"), Period(**figures))


def serviced(study, time, utilisation):
    study = with_value(study, (*ARRAY, "service", "time"), time)
    return with_value(study, (*ARRAY, "requirements", "utilisation"), utilisation)


def test_empty_pages_invite_and_stay_out_of_reports():
    for each in jobs_of(maintenance.ANALYSES, flat(12)):
        section = each.run()
        assert not each.is_exported
        assert section.statements and not section.values and not section.notices


def test_the_gain_over_run_to_failure_leads():
    section = run(flat(12, planned_cost=1.5, repair_cost=100), "period:a")
    life = sum(1e4 / working for working in range(244, 257))
    fair = 1 - section.value("best_cost").number / ((100 + 13 * 1.5) / life)
    assert section.value("gain_cost").number == pytest.approx(fair)
    assert section.value("limit_gain_cost").number == pytest.approx(0.980931573)
    assert f"{100 * fair:.3g}" in section.statements[0]
    curve, nomogram = section.charts
    assert curve.guides[0].value < 200.98 < curve.guides[0].until
    at_a_tenth = np.interp(0.1, nomogram.curves[0].x, nomogram.curves[0].y)
    assert at_a_tenth == pytest.approx(262.691919, rel=1e-4)


@pytest.mark.parametrize(("allowed", "has_optimum"), [(0, False), (12, True)])
def test_never_paying_is_an_answer(allowed, has_optimum):
    section = run(flat(allowed, planned_time=6, repair_time=10), "period:a")
    assert "never pays" in section.statements[0]
    period = section.value("period_time")
    assert (period.number, period.text) == (
        None,
        "none pays" if has_optimum else "no finite optimum",
    )
    assert not section.notices


def test_wear_out_has_no_limit_gain_and_a_lone_figure_is_named():
    law = TypedLaw("weibull", mean=1e4, shape=2)
    section = run(flat(12, law, planned_time=0.1, repair_time=10, planned_cost=1), "period:a")
    assert [value.key for value in section.values] == ["period_time", "best_time", "gain_time"]
    _answer, ageing, missing = section.statements_in(Role.FINDING)
    assert "Emergency repair cost" in missing
    aged = -256 * math.expm1(-section.value("period_time").number / 1e4)
    assert f"about {aged:.3g} in the long run" in ageing
    assert not section.notices  # the method judges nothing, so it warns only on its own page


@pytest.mark.parametrize("shape", [1, 2])
def test_wear_is_spoken_of_only_where_there_is_some(shape):
    law = TypedLaw("weibull", mean=1e4, shape=shape)
    section = run(flat(12, law, planned_time=0.1, repair_time=10), "period:a")
    assert any("wear" in each for each in section.statements) == (shape > 1)


def test_two_equal_arrays_keep_the_period_and_double_the_cost():
    study = flat(12, planned_cost=1.5, repair_cost=100)
    study = replace(study, stations=(Station("s", "S", (Member("a", 2), Member("module-0"))),))
    one, two = run(study, "period:a"), run(study, "period:s")
    for key, factor in (("period_cost", 1), ("best_cost", 2), ("gain_cost", 1)):
        assert two.value(key).number == pytest.approx(factor * one.value(key).number)


def test_the_longest_service_time_just_meets_the_requirement():
    study = study_of(*THESIS, by_channels=True, allowed_channels=640)
    first = run(serviced(study, None, 0.99), "service:a")
    time = first.value("longest").number
    section = run(serviced(study, time, 0.995), "service:a")
    assert section.value("utilisation").number == pytest.approx(0.99)
    assert section.value("utilisation").requirement is None
    assert section.value("spares").number == pytest.approx(-6400 * math.expm1(-1.1e-5 * time))
    assert section.value("longest_sources").number > 0


def test_simulated_criteria_give_errors_on_every_page():
    levels = (4, 1, {"module": 1e-5}), (8, 2, {"module": 1e-4})
    study = study_of(*levels, by_levels=True, by_channels=True, allowed_channels=8)
    study = serviced(study, 1000, 0.9)
    study = with_value(study, (*ARRAY, "period"), Period(0.1, 10))
    for key in ("service:a", "period:a"):
        assert 0 < (value := run(study, key).values[0]).error < 0.3 * value.number
