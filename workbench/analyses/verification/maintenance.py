"""The published maintenance plans and forecasts. Each takes a row's label."""

from dataclasses import replace

from workbench.analyses import facility, strategies
from workbench.analyses.core.section import Section
from workbench.analyses.verification.setups import (
    array_study,
    as_number,
    cell_in,
    figures,
    first_section,
    value_in,
    whole_figures,
)
from workbench.arrays.levels import TreeLevel
from workbench.arrays.tree import Tree
from workbench.common.places import with_value
from workbench.laws import DN, Exponential, Law
from workbench.maintenance.period import Loss, LossTerm, gain, optimal_period
from workbench.maintenance.utilisation import direct_utilisation, subarray_view
from workbench.study.schema.logs import FailureLog, LogRow
from workbench.study.schema.strategy import Strategy
from workbench.study.schema.study import Study
from workbench.study.schema.units import TypedLaw
from workbench.study.storage.examples import example

# Failure times in hours: the thesis's table 7.6 and the maintenance paper's table 7.
_THESIS_LOG = (347, 763, 1375, 1890, 2487, 3113, 3397, 3835, 4417, 4875, 5372, 5969)
_PAPER_LOG = (140, 371, 880, 1038, 2179, 2360, 3266, 3418)
# Of 61 channels: how many may fail, their mean life, and the planned and repair costs.
_GROUP = {"receive": (5, 5000, 40, 500), "transmit": (6, 2500, 60, 700)}


def _level(count: int, allowed: int, law: Law) -> TreeLevel:
    return TreeLevel(count, allowed, laws={"module": law})


def _flat(count: int, allowed: int, law: Law) -> Tree:
    return Tree((_level(count, allowed, law),))


def serviced(at: str) -> float:
    given = figures(at)
    if at.startswith("spares"):
        count, mean, time = given
        return count * float(Exponential(mean=mean).failure(time))
    if at.startswith("100/6"):
        tree = _flat(100, 6, Exponential(mean=given[2]))
        return float(direct_utilisation(tree).gamma_life(given[3]))
    is_subarray = at.startswith("subarray")
    mean = given[-1] if is_subarray else {0.99: 25_000, 0.992: 100_000}[given[-1]]
    view = subarray_view(Tree((TreeLevel(100, 10), _level(64, 7, Exponential(mean=mean)))))
    if view is None:
        return float("nan")
    return float(view.life if is_subarray else view.law.gamma_life(given[-1]))


def one_level_period(at: str) -> float:
    total, allowed, ratio = figures(at)
    tree = _flat(int(total), int(allowed), Exponential(rate=1e-4))
    repair = 100 if "cost" in at else 10
    if at.endswith("period"):
        return _period(tree, ratio * repair, repair)
    loss = Loss([LossTerm.of(tree, ratio * repair, repair)])
    return 100 * gain(_best(loss)[1], loss.limit, "utilisation" in at)


def two_level_period(at: str) -> float:
    channels = _level(64, 14, Exponential(mean=figures(at)[0]))
    tree = Tree((_level(100, 20, Exponential(rate=2e-7)), channels))
    return _period(tree, 0.001, 1) if at.endswith("period") else as_number(tree.threshold_life())


def _period(tree: Tree, planned: float, repair: float) -> float:
    return as_number(optimal_period(tree, planned, repair))


def _best(loss: Loss) -> tuple[float, float]:
    """The best period and the loss at it."""
    dip = loss.lowest_dip
    return (dip.period, dip.loss) if dip else (float("nan"), float("nan"))


def _group(at: str) -> Loss:
    family, names, aim = at.split()
    terms = []
    for name in names.split("+"):
        allowed, mean, planned, repair = _GROUP[name]
        law = Exponential(mean=mean) if family == "E" else DN(mean=mean, cv=1)
        event_costs = (planned, repair) if aim == "cost" else (0.5, 3)
        terms.append(LossTerm.of(_flat(61, allowed, law), *event_costs))
    return Loss(terms)


def group_period(at: str) -> float:
    return _best(_group(at))[0]


def group_optimum(at: str) -> float:
    loss = _best(_group(at))[1]
    return loss if at.endswith("cost") else 1 / (1 + loss)


def _operated(strategy: Strategy) -> Study:
    study = array_study((100, 10, {"module": TypedLaw(mean=50_000.0)}))
    return with_value(study, ("arrays", "a", "strategy"), strategy)


def _log_section(times: tuple[int, ...], strategy: Strategy) -> Section:
    log = FailureLog("l", "L", "a", rows=tuple(LogRow(time=float(time)) for time in times))
    study = replace(_operated(strategy), logs=(log,))
    return first_section(strategies.LOG.jobs(study))


def time_based_plan(at: str) -> float:
    study = _operated(Strategy(kind="time"))
    if at.endswith("threshold"):
        return as_number(_flat(100, 10, Exponential(mean=50_000.0)).threshold_life())
    plan = first_section(strategies.STRATEGY.jobs(study))
    return value_in(plan, "period" if at == "T_gamma" else "planned_count")


def log_forecast(at: str) -> float:
    times = _THESIS_LOG[: whole_figures(at)[0]]
    section = _log_section(times, Strategy(rule="point", estimator="quantile"))
    if at.endswith("module mean"):
        return cell_in(section, "estimates", "mean", -1)
    if at.endswith("survival"):
        return cell_in(section, "steps", "survival", -1)
    return value_in(section, "gamma_life" if "T_gamma" in at else "threshold_life")


def log_forecast_latest(at: str) -> float:
    times = _PAPER_LOG[: whole_figures(at)[0]]
    section = _log_section(times, Strategy(rule="point", estimator="latest"))
    if at.startswith("gain"):
        return 100 * value_in(section, "gain")
    return value_in(section, "gamma_life" if "T_gamma" in at else "next_failure")


def _facility_limits() -> Section:
    return first_section(facility.LIMITS.jobs(example("facility")))


def facility_baseline(at: str) -> float:
    return value_in(_facility_limits(), f"baseline_{at.split(maxsplit=1)[0].lower()}")


def facility_ceiling(at: str) -> float:
    return cell_in(_facility_limits(), "ceilings", "ceiling", whole_figures(at)[0] - 1)
