"""The fleet's control chart, and the detection of deterioration."""

from collections.abc import Iterator

from workbench.analyses.core.job import Job, Pace
from workbench.analyses.monitoring import control, deterioration
from workbench.common.i18n import _
from workbench.study.schema.study import Study


def jobs(study: Study) -> Iterator[Job]:
    for fleet in study.fleets:
        yield Job(
            f"control:{fleet.id}",
            _("{name}: control chart").format(name=fleet.name),
            fleet.place,
            control.control_section,
            (study.excerpt(fleet.unit or ""), fleet),
            is_exported=not control.invitation(fleet),
        )
    for monitor in study.monitors:
        yield Job(
            f"deterioration:{monitor.id}",
            _("{name}: deterioration").format(name=monitor.name),
            monitor.place,
            deterioration.deterioration_section,
            (monitor,),
            Pace.LONG,
            is_exported=not all(row.is_blank for row in monitor.rows),
        )
