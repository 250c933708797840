"""The published lives of arrays under each failure criterion. Each takes a row's label."""

from workbench.analyses.criteria import ARRAY_LIFE, CRITERIA
from workbench.analyses.verification.setups import (
    LevelSetup,
    array_study,
    as_number,
    cell_in,
    figures,
    first_section,
    value_in,
    whole_figures,
)
from workbench.common.places import with_value
from workbench.study.building.array_laws import array_tree
from workbench.study.schema.study import Study
from workbench.study.schema.units import TypedLaw

# Rates are in units of the channel's own.
_CHANNELS_ONLY: list[LevelSetup] = [(100, 0, {}), (64, 0, {"module": 1.0})]
_WITH_SUPPLIES: list[LevelSetup] = [
    (100, 0, {"module": 0.2, "supply": 0.2}),
    (64, 0, {"module": 1.0, "supply": 0.2}),
]
_UNIT_MEAN_LAWS = {
    "E": TypedLaw("exponential", mean=1.0),
    "DN": TypedLaw("dn", mean=1.0),
    "W": TypedLaw("weibull", mean=1.0),
    "GE": TypedLaw("generalised", mean=1.0),
    "MIX": TypedLaw("mixture", mean=1.6, second_mean=0.4),
}


def _threshold_life(study: Study) -> float:
    return as_number(array_tree(study, study.arrays[0], None).threshold_life())


def _result(study: Study, key: str) -> float:
    return value_in(first_section(ARRAY_LIFE.jobs(study)), key)


def _life_of_pair(levels: list[LevelSetup], at: str) -> float:
    channels, subarrays = whole_figures(at)
    study = array_study((100, subarrays, levels[0][2]), (64, channels, levels[1][2]))
    return _threshold_life(study)


def rate_sum(_at: str) -> float:
    # 1000 units of which 5 may fail weigh the same in the sum as 200 of which 1 may.
    groups = ((200, 1, 50_000), (200, 1, 100_000), (8000, 256, 200_000))
    levels = [(count, allowed, {"module": 1 / mean}) for count, allowed, mean in groups]
    return _result(array_study(*levels), "rate_sum")


def redundancy_gain(at: str) -> float:
    total, allowed = whole_figures(at)
    _size, law, gain = at.split()
    study = array_study((total, allowed, {"module": _UNIT_MEAN_LAWS[law]}))
    study = with_value(study, ("settings", "mission_time"), 0.1)
    return _result(study, "life_gain" if gain == "G_T" else "failure_gain")


def state_matrix(at: str) -> float:
    return _life_of_pair(_CHANNELS_ONLY, at)


def range_transmit(at: str) -> float:
    if at.startswith("mG"):
        return state_matrix(at)
    loss = figures(at)[0]
    return _threshold_life(
        array_study(*_CHANNELS_ONLY, by_transmit_range=True, transmit_range_loss=loss)
    )


def range_two_way(at: str) -> float:
    loss, supply = figures(at)
    subarray = {"transmit_module": 1e-6, "receive_module": 1e-6}
    study = array_study(
        (100, 0, subarray | {"transmit_supply": supply, "receive_supply": supply}),
        (64, 0, {"transmit_module": 7e-6, "receive_module": 1e-6}),
        by_two_way_range=True,
        two_way_range_loss=loss,
        two_way_form=at.split()[-1],
    )
    return _threshold_life(study)


def side_lobes(at: str) -> float:
    if at.startswith("mG"):
        return _life_of_pair(_WITH_SUPPLIES, at)
    is_initial = at.startswith("initial")
    rise = 3.0 if is_initial else figures(at)[0]  # the initial level is the same for any rise
    study = array_study(*_WITH_SUPPLIES, by_side_lobes=True, side_lobe_rise=rise)
    section = first_section(CRITERIA.jobs(study))
    if at.endswith("fraction"):
        return cell_in(section, "criteria", "fraction", 0)
    return value_in(section, "initial_side_lobes" if is_initial else "threshold_life")
