"""Which analyses a study calls for. A new analysis is added here, and reaches every output."""

from collections.abc import Iterator, Mapping
from types import MappingProxyType

from workbench.analyses.array_life import array_section
from workbench.analyses.job import Job
from workbench.analyses.section import Section
from workbench.analyses.unit_life import module_section, typed_unit_section
from workbench.cancellation import checkpoint
from workbench.study.document import Study


def jobs(study: Study) -> Iterator[Job]:
    for unit in study.units:
        compute = module_section if unit.law is None else typed_unit_section
        inputs = (study.excerpt(unit.id), unit)
        yield Job(f"unit:{unit.id}", unit.name, ("units", unit.id), compute, inputs)
    for array in study.arrays:
        page = ("arrays", array.id)
        excerpt = study.excerpt(*array.unit_ids)
        yield Job(f"array:{array.id}", array.name, page, array_section, (excerpt, array))


def analyse(study: Study, ready: Mapping[str, Section] = MappingProxyType({})) -> list[Section]:
    """Every section of the study. `ready` holds those that are already known, by key."""
    planned = list(jobs(study))
    sections = []
    for done, job in enumerate(planned):
        checkpoint(done / len(planned))
        sections.append(ready.get(job.key) or job.run())
    return sections
