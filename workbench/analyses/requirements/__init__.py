"""Requirements, their allocation, and spares."""

from collections.abc import Iterator

from workbench.analyses.core.job import Job, Pace
from workbench.analyses.requirements.allocation import allocation_section
from workbench.analyses.requirements.life_requirements import goals_of, requirements_section
from workbench.analyses.spares.section import spares_section
from workbench.common.i18n import _
from workbench.study.schema.study import Study


def jobs(study: Study) -> Iterator[Job]:
    for system in study.systems:
        inputs = (study.excerpt(system.id), system)
        page = (*system.place, "requirements")
        title = _("{name}: requirements").format(name=system.name)
        yield Job(
            f"requirements:{system.id}", title, page, requirements_section, inputs, Pace.ON_VIEW
        )
        if goals_of(system.requirements):
            title = _("{name}: what the requirements call for").format(name=system.name)
            yield Job(f"allocation:{system.id}", title, page, allocation_section, inputs, Pace.LONG)
        page = (*system.place, "spares")
        title = _("{name}: spares").format(name=system.name)
        yield Job(f"spares:{system.id}", title, page, spares_section, inputs, Pace.ON_VIEW)
