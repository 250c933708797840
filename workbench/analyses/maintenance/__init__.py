"""Servicing, availability and the optimal maintenance period."""

from collections.abc import Iterator

from workbench.analyses.core.job import Job, Pace
from workbench.analyses.maintenance.availability import availability_section, is_begun
from workbench.analyses.maintenance.period import period_section
from workbench.analyses.maintenance.period_plans import given_aims
from workbench.analyses.maintenance.requirements import upkeep_limits, upkeep_section
from workbench.analyses.maintenance.service import service_section
from workbench.common.i18n import _
from workbench.study.schema.arrays import Array
from workbench.study.schema.maintenance import Service
from workbench.study.schema.study import Study


def jobs(study: Study) -> Iterator[Job]:
    for system in study.systems:
        own = study.excerpt(system.id)
        pages = [
            (
                "availability",
                _("{name}: restoration and availability"),
                availability_section,
                is_begun(own, system),
            ),
            (
                "period",
                _("{name}: optimal service period"),
                period_section,
                bool(given_aims(own, system)),
            ),
        ]
        for step, title, compute, is_given in pages:
            key, page = f"{step}:{system.id}", (*system.place, step)
            title = title.format(name=system.name)
            yield Job(key, title, page, compute, (own, system), Pace.ON_VIEW, is_given)
        if upkeep_limits(system):
            title = _("{name}: upkeep").format(name=system.name)
            key, page = f"upkeep:{system.id}", (*system.place, "requirements")
            yield Job(key, title, page, upkeep_section, (own, system), is_exported=False)
        if isinstance(system, Array):
            title = _("{name}: utilisation and service time").format(name=system.name)
            key, page = f"service:{system.id}", (*system.place, "service")
            is_given = system.service != Service()
            yield Job(key, title, page, service_section, (own, system), Pace.ON_VIEW, is_given)
