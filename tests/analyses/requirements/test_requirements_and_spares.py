import math
from dataclasses import replace

import pytest
from scipy import stats

from workbench.analyses import requirements
from workbench.analyses.core.analysis import jobs_of
from workbench.analyses.core.job import Pace
from workbench.analyses.core.notation import as_text
from workbench.analyses.requirements.adjustments import (
    joint_adjustment,
    life_adjustment,
    redundancy_adjustments,
)
from workbench.analyses.spares import SPARES
from workbench.arrays.allocation import three_digit_step
from workbench.common.places import with_value
from workbench.study.building.inventory import inventory
from workbench.study.building.system_laws import is_simulated, system_law
from workbench.study.schema.arrays import Array, ArrayLevel
from workbench.study.schema.criteria import Criteria
from workbench.study.schema.plan import Plan
from workbench.study.schema.requirements import Requirements
from workbench.study.schema.stations import Member, Station
from workbench.study.schema.study import Study
from workbench.study.schema.units import TypedLaw, Unit
from workbench.study.storage.examples import example
from workbench.study.storage.study_file import dumps, loads

UNITS = (
    Unit("channel", "Channel", law=TypedLaw("weibull", mean=5e4, shape=1.5)),
    Unit("supply", "Supply", law=TypedLaw("rate", rate=2e-6)),
    Unit("cooler", "Cooler", law=TypedLaw(mean=2e4)),
)
LEVELS = (
    ArrayLevel("Subarray", 8, 1, supply="supply"),
    ArrayLevel("Channel", 16, 2, "channel", "supply"),
)
ARRAY = Array("a", "Array", LEVELS)
CRITERIA = {
    "levels": Criteria(),
    "channels": Criteria(False, by_channels=True, allowed_channels=20),
    "range": Criteria(False, by_transmit_range=True, transmit_range_loss=0.08),
    "two-way": Criteria(False, by_two_way_range=True, two_way_range_loss=0.1),
    "lobes": Criteria(False, by_side_lobes=True, side_lobe_rise=14.0),
    "subarrays": Criteria(False, by_subarrays=True, allowed_subarrays=1, allowed_in_subarray=2),
    "several": Criteria(True, by_channels=True, allowed_channels=30),
}


def array_study(**changes):
    return Study(units=UNITS, arrays=(replace(ARRAY, **changes),))


def station_study(*members, **changes):
    return replace(array_study(), stations=(Station("s", "Station", members, **changes),))


def section(study, topic):
    key = f"{topic}:{study.systems[-1].id}"
    return next(
        job for job in jobs_of((*requirements.ANALYSES, SPARES), study) if job.key == key
    ).run()


def applied(study, changes):
    for place, value in changes:
        study = with_value(study, place, value)
    return loads(dumps(study))


def is_met(study):
    values = section(study, "requirements").values
    assert values
    return all(value.is_confirmed for value in values)


def assert_offers_are_the_least(study):
    system, found = study.systems[-1], section(study, "allocation")
    units = [kind.unit for kind in inventory(study, system)]
    adjustments = {
        "lives": [
            *(life_adjustment(study, unit) for unit in units),
            joint_adjustment(study, units),
        ],
        "redundancy": [
            each
            for each in redundancy_adjustments(study, system)
            if not (each.is_remedy and is_met(study))
        ],
    }
    assert sum(len(table.offers) for table in found.tables) >= 2
    for table in found.tables:
        for row, adjustment in zip(range(len(table.rows)), adjustments[table.key], strict=False):
            if row not in table.offers:
                if table.column("binding")[row].startswith("Out of reach"):
                    assert not is_met(applied(study, adjustment.changes(adjustment.steps[-1])))
                else:
                    assert table.column("needed")[row] == table.column("now")[row]
                    assert is_met(study)
                continue
            assert is_met(applied(study, table.offers[row].changes))
            needed = table.column("needed")[row]
            if table.key == "lives":
                step = three_digit_step(needed or table.column("factor")[row])
            else:
                step = round(adjustment.measure.stored(needed) / adjustment.value(1))
            if step <= adjustment.steps[0]:
                continue
            less = applied(study, adjustment.changes(step - 1))
            if is_simulated(study, system, None):  # the offer allows for the scatter of simulations
                assert min(value.margin for value in section(less, "requirements").values) < 0.1
            else:
                assert not is_met(less)


def test_without_requirements_there_is_an_invitation_and_no_allocation():
    study = array_study()
    assert [
        (job.key, job.page[2], job.pace) for job in jobs_of((*requirements.ANALYSES, SPARES), study)
    ] == [
        ("requirements:a", "allocation", Pace.ON_VIEW),
        ("spares:a", "published_spares", Pace.ON_VIEW),
    ]
    assert "Nothing is required" in section(study, "requirements").statements[0]


def test_each_requirement_has_its_verdict_and_margin():
    required = Requirements(8000.0, 2000.0, 0.8, 0.98, 100.0)
    found = section(station_study(Member("cooler", 2), requirements=required), "requirements")
    assert {value.key: value.margin for value in found.values} == pytest.approx(
        {
            "mean_life": 0.25,
            "gamma_life_0.8": -1e4 * math.log(0.8) / 2000 - 1,
            "survival_at_required_time": (math.exp(-0.01) - 0.98) / 0.02,
        }
    )
    assert "meets all its requirements" in found.statements[0]
    required = replace(required, mean_life=10_001.0)
    found = section(station_study(Member("cooler", 2), requirements=required), "requirements")
    assert "Not met: MTTF" in found.statements[0]


@pytest.mark.parametrize("factor", [0.6, 1.25])
@pytest.mark.parametrize("criteria", CRITERIA)
def test_offers_meet_the_requirements_and_one_step_less_does_not(criteria, factor):
    study = array_study(criteria=CRITERIA[criteria])
    law = system_law(study, study.arrays[0], None)
    required = Requirements(
        factor * law.mean_life(),
        factor * law.gamma_life(0.9),
        survival=0.95,
        time=factor * law.gamma_life(0.95),
    )
    study = with_value(study, ("arrays", "a", "requirements"), required)
    assert is_met(study) == (factor < 1)
    assert_offers_are_the_least(study)


def test_offers_for_a_parts_list():
    study = example("array-256")
    life = system_law(study, study.arrays[0], None).gamma_life(0.9)
    place = (*study.arrays[0].place, "requirements")
    assert_offers_are_the_least(with_value(study, place, Requirements(gamma_life=1.3 * life)))


def test_offers_for_a_station():
    members = Member("a"), Member("cooler", standby="cold")
    study = station_study(*members, requirements=Requirements(gamma_life=2500.0))
    assert section(study, "allocation").table("redundancy").rows[1][1:3] == [0, 1]
    assert_offers_are_the_least(study)


def test_it_says_when_no_single_adjustment_and_when_nothing_is_enough():
    members = Member("cooler"), Member("supply", 25)
    found = section(station_study(*members, requirements=Requirements(3e4)), "allocation")
    assert "No single change" in found.statements[0]
    assert "gives 20\xa0000\xa0h, and ≥ 30\xa0000\xa0h is required" in found.statements[1]
    assert list(found.table("lives").offers) == [2]
    found = section(station_study(*members, requirements=Requirements(1e14)), "allocation")
    assert "No change was found" in found.statements[0]
    assert not any(table.offers for table in found.tables)


def test_supplies_are_compared_with_channels():
    found = section(array_study(requirements=Requirements(5000.0)), "allocation")
    assert "The MTTF of “Supply” is now 10 times that of “Channel”." in found.statements


@pytest.mark.parametrize(("share", "is_said"), [(0.5, False), (1.1, True)])
def test_a_looser_criterion_is_warned_of_only_where_it_is_offered(share, is_said):
    study = array_study()
    life = system_law(study, study.arrays[0], None).mean_life()
    found = section(array_study(requirements=Requirements(share * life)), "allocation")
    roles = [each.role for each in found.statements if "loosens" in each]
    assert roles == (["finding"] if is_said else [])


def test_one_unit_in_several_slots_is_one_type():
    study = array_study()
    found = section(study, "spares")
    q = -math.expm1(-2e-6 * system_law(study, ARRAY, None).gamma_life(0.9))
    figure = 136 * q + 1
    whole = math.ceil(figure)
    law = stats.binom(136, q)
    assert found.table("interval").rows[1] == pytest.approx(
        ["Supply", 136, figure, whole, law.cdf(whole), 136 * q, law.ppf(0.95)], abs=1e-6
    )
    figure *= found.value("intervals").number
    whole, law = math.ceil(figure), stats.poisson(27.2)
    assert found.table("life").rows[1] == pytest.approx(
        ["Supply", 136, figure, whole, law.cdf(whole), 27.2, law.ppf(0.95)], abs=1e-6
    )
    assert any("estimate for “Channel”" in text for text in found.statements)
    assert as_text(found.value("renewals:supply").formula.with_numbers) == "136·0.2"


@pytest.mark.parametrize(("standby", "ageing"), [("hot", 1), ("warm", 0.1), ("cold", 0)])
def test_reserves_are_counted_as_they_age(standby, ageing):
    study = station_study(Member("a", 2), Member("supply", 3, 2, standby))
    table = section(study, "spares").table("life")
    assert table.column("pieces") == [256, 277]
    assert table.column("expected")[1] == pytest.approx(0.2 * (275 + 2 * ageing))


def test_a_cold_reserve_can_fail_once_it_is_switched_in():
    # The interval is the pair's 90 % life, so both have failed one time in ten.
    table = section(station_study(Member("cooler", 1, 1, "cold")), "spares").table("interval")
    assert table.column("stock") == [2]


def test_an_absurd_assigned_life_withholds_only_its_own_list():
    found = section(array_study(plan=Plan(life=1e15)), "spares")
    assert [table.key for table in found.tables] == ["interval"]
    assert {notice.place[-1] for notice in found.notices} == {"life"}


@pytest.mark.parametrize("topic", ["spares", "requirements", "allocation"])
def test_a_deleted_unit_is_explained(topic):
    study = replace(array_study(requirements=Requirements(1.0)), units=UNITS[1:])
    (notice,) = section(study, topic).notices
    assert notice.place == ("arrays", "a", "levels", 1, "module")
