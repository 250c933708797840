"""All the offers of a system that misses a requirement, once its verdict is known.

Each study is timed once, since a second run would find its simulations kept.
"""

import sys
import time

from measure import Report

from workbench.analyses.study_jobs import jobs
from workbench.study.editing.new_radar import RadarAnswers, with_new_radar
from workbench.study.schema.arrays import Array, ArrayLevel
from workbench.study.schema.criteria import Criteria
from workbench.study.schema.plan import Plan
from workbench.study.schema.requirements import Requirements
from workbench.study.schema.study import Study
from workbench.study.schema.units import TypedLaw, Unit
from workbench.study.storage.examples import example

RATES = {"supply": 4e-6, "control": 6e-6, "channel": 1.1e-5, "transmit": 7e-6, "receive": 1e-6}
UNITS = tuple(
    Unit(name, name, law=TypedLaw(mean=1 / rate), restoration_time=1.0)
    for name, rate in RATES.items()
)


def levels_and_count(required, period=None):
    levels = ArrayLevel("Subarray", 100, 5, "control"), ArrayLevel("Channel", 64, 8, "channel")
    return array_study(levels, Criteria(by_channels=True, allowed_channels=640), required, period)


def two_way(required, period=None):
    levels = (
        ArrayLevel("Subarray", 100, supply="supply"),
        ArrayLevel("Channel", 64, transmit_module="transmit", receive_module="receive"),
    )
    criteria = Criteria(by_levels=False, by_two_way_range=True, two_way_range_loss=0.05)
    return array_study(levels, criteria, required, period)


def array_study(levels, criteria, required, period):
    plan = Plan(policy="period", period=period) if period else Plan()
    has_paths = criteria.by_two_way_range
    array = Array("a", "Array", levels, criteria, has_paths, requirements=required, plan=plan)
    return Study(units=UNITS, arrays=(array,))


def tutorial_station():
    study = Study(units=example("tr-module").units[:1])
    answers = RadarAnswers(
        subarrays=8,
        channels=32,
        module=study.units[0].id,
        period=2190.0,
        mtbf=20_000.0,
        availability=0.9999,
    )
    return with_new_radar(study, answers)


SIMULATED = {
    "levels and count, 90 % life": levels_and_count(Requirements(gamma_life=5500.0)),
    "levels and count, MTTF": levels_and_count(Requirements(mean_life=8000.0)),
    "two-way range, MTTF": two_way(Requirements(mean_life=9000.0)),
    "levels and count, MTBF in service": levels_and_count(Requirements(mtbf=1e5), 4000.0),
    "two-way range, MTBF in service": two_way(Requirements(mtbf=2e5), 4380.0),
}
ORDINARY = {"the tutorial's station": tutorial_station(), "array-6400": example("array-6400")}


def offers_of(study):
    """The section and its seconds."""
    found = {job.key: job for job in jobs(study)}
    system = (study.stations or study.arrays)[0]
    found[f"requirements:{system.id}"].run()
    start = time.perf_counter()
    section = found[f"allocation:{system.id}"].run()
    return section, time.perf_counter() - start


def main():
    report = Report("Offers; the arrays with simulated criteria are 100 x 64")
    for name, study in (SIMULATED | ORDINARY).items():
        section, seconds = offers_of(study)
        report.figure(f"{name}, {len(section.remedies)} offers", seconds, "s", at_most=5)
    return report.finish()


if __name__ == "__main__":
    sys.exit(main())
