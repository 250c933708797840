"""The published lives of modules and arrays, and their spares. Each takes a row's label."""

from functools import cache

from workbench.analyses.units.parts_summary import parts_summary
from workbench.analyses.verification.setups import as_number, figures, whole_figures
from workbench.arrays.spares import expected_failures, interval_spares, life_spares
from workbench.laws import (
    DN,
    ChannelPool,
    Exponential,
    Law,
    Level,
    Redundant,
    Series,
    Weibull,
    five_laws,
)
from workbench.parts.calibration import calibrate
from workbench.parts.part import Model
from workbench.study.building.unit_laws import unit_law
from workbench.study.schema.study import Study
from workbench.study.storage.examples import example


@cache
def _thesis() -> Study:
    """Its first unit is the module of the thesis's table 2.1."""
    return example("array-256")


def _module(at: str) -> Law:
    return unit_law(_thesis(), _thesis().units[0], Model(at.split(maxsplit=1)[0]))


def _life(law: Law, at: str) -> float:
    if "gamma=" in at:
        return float(law.gamma_life(figures(at)[-1]))
    if at.endswith("threshold") and isinstance(law, Redundant | ChannelPool):
        return as_number(law.threshold_life())
    return law.mean_life()


def _array(unit: Law, at: str) -> Law:
    total, allowed = whole_figures(at)[:2]
    return Redundant(unit, total=total, allowed=allowed)


def part_weibull(at: str) -> float:
    fit = calibrate(_thesis().units[0].parts, 1.0)[whole_figures(at)[0] - 1]
    return float(getattr(fit.weibull, at.split()[-1]))


def part_dn(at: str) -> float:
    law = calibrate(_thesis().units[0].parts, 1.0)[whole_figures(at)[0] - 1].dn
    return law.mean_life() if law else float("nan")


def module_life(at: str) -> float:
    return _life(_module(at), at)


def influence(at: str) -> float:
    model = parts_summary(_thesis().units[0].parts)["models"][at.split(maxsplit=1)[0]]
    return float(model["influence"][whole_figures(at)[0] - 1])


def one_level_life(at: str) -> float:
    return _life(_array(_module(at), at), at)


def adequacy(at: str) -> float:
    rate, working, spare = figures(at)
    law = Redundant(Exponential(rate=rate), total=int(working + spare), allowed=int(spare))
    return _life(law, at)


def five_laws_survival(at: str) -> float:
    return float(_array(five_laws(1)[at.split()[-1]], at).survival(figures(at)[-1]))


def five_laws_hazard(at: str) -> float:
    law = Redundant(five_laws(1)[at.split()[-1]], total=64, allowed=3)
    return float(law.hazard(figures(at)[0]))


def channel_count(at: str) -> float:
    supply = Exponential(rate=1e-6)
    module, channel = (Series(Exponential(rate=rate), supply) for rate in (5e-6, 1e-5))
    if at.startswith("nested"):
        channels, subarrays = whole_figures(at)[:2]
        subarray = Series(Redundant(channel, total=64, allowed=channels), module)
        return _life(Redundant(subarray, total=100, allowed=subarrays), at)
    levels = [Level(count=100, unit=module), Level(count=64, unit=channel)]
    return _life(ChannelPool(levels, allowed=640), at)


def spares_at_gamma(at: str) -> float:
    unit = Exponential(mean=1.0)
    return float(expected_failures(unit, whole_figures(at)[0], _life(_array(unit, at), at)))


def spares_by_gamma(at: str) -> float:
    unit = Exponential(mean=1.0)
    array = Redundant(unit, total=100, allowed=whole_figures(at)[0])
    return float(interval_spares(unit, 6400, _life(array, at)))


def spares_for_life(at: str) -> float:
    mean = 50_000.0
    laws: dict[str, Law] = {
        "E": Exponential(mean=mean),
        "DN": DN(mean=mean, cv=1),
        "half": Series(Exponential(mean=2 * mean), DN(mean=2 * mean, cv=1)),
        "W": Weibull(mean=mean, shape=1.5),
    }
    law = laws[at.split(maxsplit=1)[0]]
    life = float(Redundant(law, total=100, allowed=9).gamma_life(0.8))
    return life / mean if "T_gamma" in at else float(life_spares(law, 6400, life, 20_000.0))
