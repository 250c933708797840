"""Every section says the same of how an array's figures were got."""

from dataclasses import replace

import pytest
from array_studies import study_of

from workbench.analyses import study_jobs
from workbench.analyses.core.section import Method
from workbench.study.schema.maintenance import Period, Service
from workbench.study.schema.strategy import Strategy

FIGURES = {
    "spares:a": "interval",
    "period:a": "period_cost",
    "service:a": "utilisation",
    "strategy:a": "period",
}


@pytest.mark.parametrize(
    ("curve", "method"), [({}, Method.EXACT), ({"method": "nested"}, Method.APPROXIMATION)]
)
def test_figures_on_a_subarray_approximation_are_not_called_exact(curve, method):
    levels = (10, 0, {"module": 5e-6}), (8, 0, {"module": 1e-4})
    study = study_of(*levels, by_channels=True, allowed_channels=24, **curve)
    array = replace(
        study.arrays[0],
        period=Period(planned_cost=1, repair_cost=1000),
        service=Service(time=100),
        strategy=Strategy(kind="time"),
    )
    units = tuple(replace(unit, restoration_time=2.0) for unit in study.units)
    study = replace(study, units=units, arrays=(array,))
    jobs = {job.key: job for job in study_jobs.jobs(study)}
    found = {key: jobs[key].run().value(value).method for key, value in FIGURES.items()}
    assert found == dict.fromkeys(FIGURES, method)
    is_said = "subarray approximation" in jobs["spares:a"].run().statements[-1]
    assert is_said == (method is Method.APPROXIMATION)
