"""The published cases: how each is computed, and what is said of it."""

from collections.abc import Callable
from dataclasses import dataclass

from workbench.analyses.verification import criteria, lives, maintenance
from workbench.common.i18n import N_


@dataclass(frozen=True, slots=True)
class Case:
    """`key` names it in the reference file, and `compute` is given only a row's label."""

    key: str
    compute: Callable[[str], float]
    title: str
    source: str
    # The source's table, example or section numbers.
    numbers: str
    setup: str = ""
    note: str = ""
    # Why some printed figures differ; empty where that is not known.
    cause: str = ""
    # The relative distance from the reference value that the engine may keep.
    precision: float = 1e-6


_TABLE = N_("Kostanovskyi (2021), table {numbers}")
_TABLES = N_("Kostanovskyi (2021), tables {numbers}")
_EXAMPLE = N_("Kostanovskyi (2021), example {numbers}")
_MAINTENANCE_PAPER = N_("Kostanovsky et al. (2018), table {numbers}")

_MODULE = N_("The module is that of table 2.1 in Kostanovskyi (2021). Lives are in hours.")
_FIVE_LAWS = N_(
    "The laws have a mean of 1: exponential (E), DN with ν = 1, Weibull with β = 2 (W), "
    "generalised exponential with ratio 4 (GE), and an even mixture of E of mean 1.6 and W of "
    "mean 0.4 (MIX). The time is z, or 0.1 where none is given."
)
_SUBARRAYS = N_(
    "There are 100 subarrays of 64 channels; mG channels in a subarray and mS subarrays may fail. "
    "Times are in MTTFs of a channel."
)
_GROUP = N_(
    "The receive array is 61/5 with a channel life of 5000 h, and the transmit array 61/6 with "
    "2500 h. Planned work takes 0.5 h and costs 40 and 60; a repair takes 3 h "
    "and costs 500 and 700."
)
_OPERATED = N_("The array is 100/10, with exponential modules and γ = 0.9. Times are in hours.")
_ROW_8 = N_(
    "The printed E results follow from a rate of 0.04228 in row 8 of table 2.1, "
    "which gives 0.04428."
)
# The reference holds best periods and hazards to five digits.
_SEARCHED = 1e-5

CASES = (
    Case("part-weibull", lives.part_weibull, N_("Weibull laws of parts"), _TABLE, "2.2", _MODULE),
    Case(
        "part-dn",
        lives.part_dn,
        N_("DN laws of parts"),
        _TABLE,
        "2.2",
        _MODULE,
        N_("The module results printed beside these means follow from the computed ones."),
    ),
    Case(
        "module-life",
        lives.module_life,
        N_("Life of the module"),
        _TABLE,
        "2.3",
        _MODULE,
        N_(
            "Rows 5 and 6 are as in Kostanovskyi and Kozachuk (2015): 2 pieces and a minimum life "
            "of 50, where Kostanovskyi (2021) prints 1 and 60. Both give the lives at γ = 0.48 "
            "and γ = 0.332 as the means; the exact MTTFs are lower."
        ),
        _ROW_8,
    ),
    Case(
        "influence",
        lives.influence,
        N_("Influence coefficients at the 90 % life, %"),
        _TABLE,
        "2.4",
        _MODULE,
        cause=_ROW_8,
    ),
    Case(
        "one-level-life",
        lives.one_level_life,
        N_("Life of one-level arrays"),
        _TABLES,
        "4.3–4.6",
        _MODULE,
        cause=_ROW_8,
    ),
    Case(
        "spares-at-gamma",
        lives.spares_at_gamma,
        N_("Failed modules at the gamma-percent life"),
        N_("Kostanovskyi and Kozachuk (2015), table {numbers}"),
        "9",
    ),
    Case(
        "adequacy",
        lives.adequacy,
        N_("MTTF with n working and m spare units, h"),
        _TABLE,
        "3.4",
    ),
    Case(
        "rate-sum-estimate",
        criteria.rate_sum,
        N_("MTTF by the sum of rates, h"),
        N_("Kostanovskyi (2021), formula {numbers}"),
        "1.1",
        N_(
            "The groups are 8000/256, 1000/5 and 1000/5, with unit lives of "
            "200 000, 100 000 and 50 000 h."
        ),
    ),
    Case(
        "five-laws-survival",
        lives.five_laws_survival,
        N_("PFO under five laws"),
        _TABLE,
        "4.7",
        _FIVE_LAWS,
    ),
    Case(
        "five-laws-hazard",
        lives.five_laws_hazard,
        N_("Hazard of a 64/3 array under five laws"),
        _TABLE,
        "4.8",
        _FIVE_LAWS,
        precision=_SEARCHED,
    ),
    Case(
        "redundancy-gain",
        criteria.redundancy_gain,
        N_("Gain from redundancy"),
        _TABLES,
        "4.9, 4.10",
        _FIVE_LAWS,
        cause=N_("The publication lost 1 − P to rounding for 256/25; under DN it prints infinity."),
    ),
    Case(
        "channel-count",
        lives.channel_count,
        N_("Life when 640 of 6400 channels may fail, h"),
        _EXAMPLE,
        "3.1",
    ),
    Case(
        "range-transmit",
        criteria.range_transmit,
        N_("Life to a loss d of transmit range"),
        _TABLE,
        "3.1",
        _SUBARRAYS,
    ),
    Case(
        "range-two-way",
        criteria.range_two_way,
        N_("Life to a loss d of two-way range, h"),
        _EXAMPLE,
        "3.3",
        note=N_("The publication only plots these results."),
    ),
    Case(
        "side-lobes",
        criteria.side_lobes,
        N_("Life to a rise of the side lobes"),
        _TABLE,
        "3.2",
        _SUBARRAYS,
    ),
    Case(
        "state-matrix",
        criteria.state_matrix,
        N_("MTTF in each state of the array"),
        _TABLE,
        "4.1",
        _SUBARRAYS,
    ),
    Case(
        "spares-by-gamma",
        lives.spares_by_gamma,
        N_("Spares for 6400 channels over one interval"),
        _TABLE,
        "4.11",
        note=N_(
            "The interval is the gamma-percent life of a 100/m array. The publication does not "
            "say so, but this reproduces its table."
        ),
    ),
    Case(
        "spares-for-life",
        lives.spares_for_life,
        N_("Spares for 6400 channels over 20 000 h"),
        _TABLE,
        "4.12",
        N_("The channel's MTTF T is 50 000 h. The interval is the 80 % life of a 100/9 array."),
    ),
    Case(
        "serviced",
        maintenance.serviced,
        N_("Longest service time for a utilisation K, h, and spares"),
        N_("Kostanovskyi (2021), examples 5.1–5.3 and tables {numbers}"),
        "5.1, 5.2",
        cause=N_("Example 5.3 scales by the channel's MTTF where its formula has the subarray's."),
    ),
    Case(
        "optimal-period",
        maintenance.one_level_period,
        N_("Best maintenance period of one-level arrays, h"),
        _TABLES,
        "6.1, 6.2",
        note=N_(
            "The printed gains in utilisation are lower than the publication's own formula gives."
        ),
        precision=_SEARCHED,
    ),
    Case(
        "optimal-period-two-level",
        maintenance.two_level_period,
        N_("Best maintenance period of a two-level array, h"),
        _TABLE,
        "6.3",
        note=N_(
            "The publication states 10⁻⁶/h each for the subarray's module and supply, but its "
            "table follows from 2·10⁻⁷/h in all, which is used here."
        ),
        precision=_SEARCHED,
    ),
    Case(
        "group-period",
        maintenance.group_period,
        N_("Best common period of two arrays, h"),
        _TABLES,
        "6.5, 6.6",
        _GROUP,
        N_("The publication searched in steps of 10 h."),
        precision=_SEARCHED,
    ),
    Case(
        "group-optimum",
        maintenance.group_optimum,
        N_("Utilisation and cost at the best common period"),
        _TABLES,
        "6.5, 6.6",
        _GROUP,
    ),
    Case(
        "time-based-plan",
        maintenance.time_based_plan,
        N_("Time-based plan"),
        _MAINTENANCE_PAPER,
        "5",
        _OPERATED,
    ),
    Case(
        "log-forecast",
        maintenance.log_forecast,
        N_("Forecast after failure i, by quantiles"),
        _TABLE,
        "7.6",
        _OPERATED,
        cause=N_(
            "The means printed for failures 11 and 12 are those of table 7 in Kostanovsky et al. "
            "(2018), which has another log."
        ),
    ),
    Case(
        "log-forecast-latest",
        maintenance.log_forecast_latest,
        N_("Forecast after failure i, by the latest failure"),
        _MAINTENANCE_PAPER,
        "7",
        _OPERATED,
    ),
    Case(
        "facility-baseline",
        maintenance.facility_baseline,
        N_("Facility with no maintenance"),
        N_("Lienkov et al. (2020), section {numbers}"),
        "4",
    ),
    Case(
        "facility-ceiling",
        maintenance.facility_ceiling,
        N_("Facility's MTBF if its first k elements never fail, h"),
        N_("Lienkov et al. (2020), table {numbers}"),
        "2",
    ),
)
