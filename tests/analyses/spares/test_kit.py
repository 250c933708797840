"""The one list of spares, as the outputs get it."""

import math
from dataclasses import replace

import pytest
from scipy import stats

from workbench.analyses import spares
from workbench.analyses.core.analysis import jobs_of
from workbench.analyses.core.section import Role
from workbench.analyses.in_service.assessment import assessment_of
from workbench.common.places import with_value
from workbench.exporting.note.blocks import Heading
from workbench.exporting.note.content.compose import compose
from workbench.study.schema.arrays import Array, ArrayLevel
from workbench.study.schema.plan import Plan, TypePlan
from workbench.study.schema.stations import Member, Station
from workbench.study.schema.study import Study
from workbench.study.schema.units import TypedLaw, Unit

PLAN = ("stations", "s", "plan")
TYPES = (
    TypePlan("m", supply="one_for_one", delivery=720.0, price=10.0),
    TypePlan("e", price=300.0),
)
STUDY = Study(
    units=(
        Unit("m", "Module", law=TypedLaw(mean=50_000.0), restoration_time=0.5),
        Unit("e", "Exciter", law=TypedLaw(mean=20_000.0), restoration_time=2.0),
    ),
    arrays=(Array("a", "Array", (ArrayLevel("Channel", 200, 16, "m"),)),),
    stations=(
        Station(
            "s",
            "Radar",
            (Member("a", 2), Member("e")),
            plan=Plan(40_000.0, policy="period", period=2000.0, types=TYPES),
        ),
    ),
)
FAILED = -math.expm1(-2000 / 50_000)


def kit_of(study):
    (job,) = jobs_of([spares.KIT], study)
    return job.run()


def test_a_station_has_the_one_list_of_its_arrays_and_units():
    section = kit_of(STUDY)
    modules, exciters = stats.binom.ppf(0.95, 400, FAILED), stats.poisson.ppf(0.95, 2)
    table = section.table("kit")
    assert section.key == "kit:s"
    assert table.column("stock") == [modules, exciters, modules + exciters]
    assert table.column("fitted")[:2] == [400, 1]
    assert table.column("used")[:2] == pytest.approx([19 * 400 * FAILED, 2])
    assert table.column("replaced")[:2] == ["at a service", "at once"]
    assert section.value("cost").number == table.column("cost")[2] == 10 * modules + 300 * exciters
    assert "Exciter (1.7\xa0%)" in section.statements_in(Role.ASSUMPTION)[0]


def test_a_kit_has_no_total_while_a_price_is_lacking():
    section = kit_of(with_value(STUDY, (*PLAN, "types", "e", "price"), None))
    assert section.table("kit").column("cost")[2] is None
    assert section.statements_in(Role.INVITATION)[0].endswith(": Exciter.")


def test_a_type_with_no_spare_is_pointed_out():
    given = TypePlan("e", supply="one_for_one", delivery=720.0)
    section = kit_of(study := with_value(STUDY, (*PLAN, "types", "e"), given))
    assert section.value("stock:e").number == 0
    assert section.value("availability").number == pytest.approx(20_000 / 20_720)
    assert "each of its failures waits 720" in section.statements[2]
    ((place, wanted),) = section.offers[0].changes
    assert (wanted, kit_of(with_value(study, place, wanted)).value("stock:e").number) == (0.99, 1)


def test_the_list_needs_no_restoration_times():
    study = with_value(STUDY, ("stations", "s", "members", 1, "reserve"), 1)
    section = kit_of(with_value(study, ("units", "e", "restoration_time"), None))
    assert not section.notices and section.value("stock:e").number == stats.poisson.ppf(0.95, 4)


def test_a_lacking_time_is_asked_for_at_its_field():
    place = (*PLAN, "types", "m", "delivery")
    assert [each.place for each in kit_of(with_value(STUDY, place, None)).notices] == [place]


def test_an_array_that_runs_to_failure_is_stocked_for_one_repair():
    plan = Plan(40_000.0, types=(TypePlan("m", supply="one_for_one", delivery=24.0),))
    study = replace(STUDY, arrays=(replace(STUDY.arrays[0], plan=plan),), stations=())
    assert 17 <= kit_of(study).value("stock:m").number <= 18


def test_the_note_has_one_list_unless_the_published_methods_are_asked_for():
    def clauses(study):
        note, _sections = compose(study, {})
        titles = (each.text for each in note.blocks if isinstance(each, Heading))
        return [title for title in titles if "spares" in title.lower()]

    assert clauses(STUDY) == ["Spares"]
    assert len(clauses(with_value(STUDY, ("note", "contents", "published"), True))) == 3


def checked(given, allowed):
    plan = Plan(40_000.0, policy="period", period=2000.0, types=(given,), is_checked=True)
    array = Array("a", "Array", (ArrayLevel("Channel", 40, allowed, "m"),), plan=plan)
    return replace(STUDY, arrays=(array,), stations=())


def test_a_simulation_bears_out_a_stock_that_is_bought_once():
    study = checked(TypePlan("m"), 5)
    assessed, section = assessment_of(study, study.arrays[0]), kit_of(study)
    (demand,) = (slot.demand for slot in assessed.simulated[0].slots)
    lasts = [sizes.sum() <= section.value("stock:m").number for _times, sizes in demand.histories]
    assert sum(lasts) / len(lasts) == pytest.approx(section.value("sufficiency").number, abs=0.04)
    assert f"Module ({100 * sum(lasts) / len(lasts):.3g}\xa0%)" in section.statements[2]


@pytest.mark.parametrize(("sufficiency", "is_short"), [(0.5, True), (0.999999, False)])
def test_a_kit_that_makes_the_array_wait_is_not_confirmed(sufficiency, is_short):
    study = checked(TypePlan("m", supply="one_for_one", delivery=1500.0), 5)
    study = with_value(study, ("arrays", "a", "spares", "sufficiency"), sufficiency)
    assert assessment_of(study, study.arrays[0]).is_disputed is is_short
    section = kit_of(study)
    assert section.is_urgent is is_short
    # The order list and the note quote the first statement.
    assert ("too few spares" in section.statements[0]) is is_short
    offered = [change for offer in section.offers for change in offer.changes]
    assert offered == [(("arrays", "a", "spares", "sufficiency"), 0.9)] * is_short
