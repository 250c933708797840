from dataclasses import replace

from workbench.common.places import with_value
from workbench.study.editing.inputs import input_name
from workbench.study.editing.varied_inputs import varied_inputs
from workbench.study.schema.facilities import Facility, Search, SearchStep
from workbench.study.schema.uncertainties import ErrorFactor
from workbench.study.schema.units import TypedLaw
from workbench.study.storage.examples import example

CRITERIA = ("arrays", "array-1", "criteria")


def test_inputs_that_nothing_reads_are_not_offered():
    study = example("array-6400")
    assert [each.place[-1] for each in varied_inputs(study, CRITERIA)] == ["allowed_channels"]
    module = replace(study.units[0], law=TypedLaw(mean=5e4), restoration_time=None)
    study = with_value(study, module.place, module)
    assert [each.place[2:] for each in varied_inputs(study, module.place)] == [("law", "mean")]


def test_no_setting_of_the_calculation_is_offered():
    facility = Facility("f", search=Search(own_wear=0.5, own_lead=0.5, steps=(SearchStep(),)))
    study = replace(example("array-6400"), facilities=(facility,))
    study = with_value(study, (*CRITERIA, "stand_in"), 3)
    places = [each.place for each in varied_inputs(study, ())]
    settings = {"seed", "precision", "most_histories", "trials", "draws", "search", "stand_in"}
    assert not [place for place in places if settings & {*place}]
    assert (*CRITERIA, "allowed_channels") in places


def test_every_input_has_a_name_of_its_own():
    study = example("array-6400")
    for switch in ("by_transmit_range", "by_two_way_range", "by_side_lobes", "by_subarrays"):
        study = with_value(study, (*CRITERIA, switch), True)
    names = [input_name(study, each.place) for each in varied_inputs(study, CRITERIA)]
    assert len(set(names)) == len(names) == 10
    assert "Array 100 × 64 › Loss of range, two-way › Allowed loss of range" in names


def test_an_error_factor_is_named_after_what_it_is_for():
    factors = (ErrorFactor(("units", "unit-1", "parts", 1), 3),)
    study = with_value(example("array-6400"), ("uncertainties", "factors"), factors)
    name = input_name(study, ("uncertainties", "factors", 0, "factor"))
    assert name == "Transceiver module › Конденсатор К10-17 › Error factor"
