"""The maintenance strategies, and decisions from a failure log."""

from collections.abc import Iterator

from workbench.analyses.core.job import Job, Pace
from workbench.analyses.strategies.log_section import log_section
from workbench.analyses.strategies.strategy_section import strategy_section
from workbench.common.i18n import _
from workbench.study.schema.strategy import Strategy
from workbench.study.schema.study import Study


def jobs(study: Study) -> Iterator[Job]:
    for array in study.arrays:
        is_used = array.strategy != Strategy() or any(log.array == array.id for log in study.logs)
        yield Job(
            f"strategy:{array.id}",
            _("{name}: maintenance strategy").format(name=array.name),
            (*array.place, "strategy"),
            strategy_section,
            (study.excerpt(array.id), array),
            Pace.ON_VIEW,
            is_exported=is_used,
        )
    for log in study.logs:
        # With no array of its own, the refusal depends on whether there is one to choose.
        arrays = [log.array] if log.array else [array.id for array in study.arrays]
        yield Job(
            f"log:{log.id}",
            _("{name}: decision from the log").format(name=log.name),
            log.place,
            log_section,
            (study.excerpt(*arrays), log),
            Pace.ON_VIEW,
        )
