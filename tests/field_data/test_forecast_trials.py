import pytest

from workbench.analyses.strategies.log_section import log_section
from workbench.common.places import with_value
from workbench.field_data import forecast_trials
from workbench.study.storage.examples import example

LEVELS = ("arrays", "array-1", "levels")


@pytest.mark.parametrize("shared_supply", [False, True])
def test_timing_only_the_earliest_modules_changes_nothing(monkeypatch, shared_supply):
    study = example("array-6400")
    study = with_value(study, ("logs", "log-1", "rows"), study.logs[0].rows[:1])
    if shared_supply:
        study = with_value(study, (*LEVELS, 0, "supply"), "unit-2")
    sections = []
    for share in (0.001, 1.0):
        monkeypatch.setattr(forecast_trials, "_FIRST_SHARE", share)
        sections.append(log_section(study, study.logs[0]))
    assert sections[0].value("residual_life").number > 1000
    assert sections[0].values == sections[1].values
