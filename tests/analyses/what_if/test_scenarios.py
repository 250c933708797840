from dataclasses import replace

import pytest

from workbench.analyses.core.pinned_curves import pinned_curves_of, with_pinned_curves
from workbench.analyses.study_jobs import jobs
from workbench.common.places import with_value
from workbench.study.schema.scenarios import Change, Scenario
from workbench.study.schema.sweeps import ResultKey, Span, Sweep
from workbench.study.storage.examples import example

RADAR, FACILITY = example("array-6400"), example("facility")
RESTORATION = ("units", "unit-1", "restoration_time")
RATE = ("units", "unit-3", "law", "rate")
LIFE = ("facilities", "facility-1", "elements", 0, "mean")


def section(study, key):
    return next(job for job in jobs(study) if job.key == key).run()


def varied(study, *changes):
    return replace(study, scenarios=(Scenario("s", "S", tuple(Change(*each) for each in changes)),))


def test_a_change_that_nothing_reads_is_marked():
    study = varied(RADAR, (RATE, 3e-6))
    assert not section(study, "scenarios").notices
    law = replace(study.units[2].law, family="exponential", mean=1e5)
    found = section(with_value(study, RATE[:3], law), "scenarios")
    assert found.tables[0].column("value")[0].endswith("(not in use)")
    assert "unused" in found.notices[0].text


def test_a_change_to_a_deleted_row_can_be_dropped():
    study = varied(RADAR, (("units", "unit-1", "parts", -1, "quantity"), 3))
    table = section(study, "scenarios").tables[0]
    assert table.column("input") == ["Transceiver module › (deleted)"]
    assert table.offers[0].changes == [(("scenarios", "s", "changes"), ())]


def test_a_facility_is_compared_swept_and_ranked():
    longer = 2 * FACILITY.facilities[0].elements[0].mean
    own = [
        section(each, "facility:facility-1").value("baseline_mtbf").number
        for each in (FACILITY, with_value(FACILITY, LIFE, longer))
    ]
    assert own[1] > own[0]
    compared = section(varied(FACILITY, (LIFE, longer)), "scenarios:facility-1")
    assert compared.tables[0].column("baseline_mtbf") == own
    assert [curve.y[0] for curve in compared.charts[0].curves] == own
    sweep = Sweep("w", "W", across=Span(LIFE, longer / 2, longer), points=2)
    swept = section(replace(FACILITY, sweeps=(sweep,)), "sweep:w")
    assert swept.tables[0].column("result_0") == pytest.approx(own)
    assert "MTTF" in section(FACILITY, "sensitivity").tables[0].column("input")[0]


def test_a_pinned_curve_stays_off_a_sweep_of_other_quantities_and_names_its_scenario():
    sweep = Sweep("w", "W", ResultKey("array:array-1", "mean_life"), Span(RATE), points=3)

    def swept(**changes):
        return section(replace(RADAR, sweeps=(replace(sweep, **changes),)), "sweep:w")

    def shown(**changes):
        curves = with_pinned_curves(swept(**changes), pinned_curves).charts[0].curves
        return [curve.label for curve in curves if curve.is_pinned]

    pinned_curves = list(pinned_curves_of(swept(), "Cooler"))
    assert shown(points=4) == ["Pinned in “Cooler”"]
    assert not shown(result=ResultKey("array:array-1", "survival"))
    assert not shown(across=Span(("arrays", "array-1", "criteria", "allowed_channels")))


def test_equal_lives_have_no_winner():
    found = section(varied(RADAR, (RESTORATION, 0.6)), "scenarios:array-1")
    assert found.statements[1].endswith(": Baseline; S.")
    assert found.tables[0].column("gain") == [0, 0]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (((*LIFE[:2], "required_mtbf"), 3000.0), "cannot be met"),
        ((LIFE, None), "Still to be given"),
    ],
)
def test_a_facilitys_scenario_says_what_is_wrong_with_it(change, words):
    (notice,) = section(varied(FACILITY, change), "scenarios:facility-1").notices
    assert notice.text.startswith("S: ")
    assert words in notice.text
