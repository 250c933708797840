"""The maintenance strategies, simulated side by side."""

from collections.abc import Iterator
from dataclasses import replace

from workbench.analyses.comparison.section import comparison_section
from workbench.analyses.core.job import Job, Pace
from workbench.common.i18n import _
from workbench.study.schema.arrays import Array
from workbench.study.schema.study import Settings, Study


def jobs(study: Study) -> Iterator[Job]:
    for array in study.arrays:
        # A run takes a while, so it must outlive the edits that have no bearing on it.
        read = Array(
            array.id,
            array.name,
            array.levels,
            array.criteria,
            array.two_paths,
            spares=array.spares,
            period=array.period,
            strategy=array.strategy,
            comparison=replace(array.comparison, simulate=False),
        )
        settings = Settings(model=study.settings.model, default_cv=study.settings.default_cv)
        excerpt = Study(settings=settings, units=study.units_within(array.unit_ids))
        yield Job(
            f"comparison:{array.id}",
            _("{name}: strategies by simulation").format(name=array.name),
            (*array.place, "comparison"),
            comparison_section,
            (excerpt, read),
            Pace.ON_REQUEST,
            is_exported=array.comparison.simulate,
        )
