"""Which analyses a study calls for. A new analysis is added here, and reaches every output."""

from collections.abc import Mapping
from types import MappingProxyType

from workbench.analyses import (
    adaptive,
    aperture,
    array_life,
    comparison,
    criteria,
    fitting,
    goals,
    monitoring,
    nomograms,
    operation,
    planning,
    topology,
    unit_life,
)
from workbench.analyses.job import Job, refused_job
from workbench.analyses.section import Section
from workbench.analyses.what_if import scenarios, sensitivity, sweeps, uncertainty
from workbench.analyses.what_if.ghosts import with_ghosts
from workbench.cancellation import checkpoint
from workbench.errors import InputError
from workbench.i18n import _
from workbench.study.document import Study
from workbench.study.size import check_computable
from workbench.study.stock_names import with_every_item_named
from workbench.study.variants import with_placeholders_blank

_TOPICS = (
    unit_life,
    array_life,
    topology,
    criteria,
    aperture,
    nomograms,
    goals,
    planning,
    operation,
    fitting,
    monitoring,
    comparison,
    adaptive,
)


def jobs(study: Study, baseline: Study | None = None) -> list[Job]:
    """Item by item, and topic by topic within an item. `study` may be a scenario of `baseline`."""
    try:
        check_computable(study)
    except InputError as error:
        return [refused_job("size", _("Study"), (), error)]
    study, baseline = with_every_item_named(study), with_every_item_named(baseline or study)
    order = {place: at for at, place in enumerate(study.item_places)}
    design = with_placeholders_blank(study)
    planned = [job for topic in _TOPICS for job in topic.jobs(design)]
    planned += scenarios.jobs(baseline)
    planned += [job for topic in (sweeps, sensitivity, uncertainty) for job in topic.jobs(study)]
    return sorted(planned, key=lambda job: order.get(job.page[:2], len(order)))


def analyse(study: Study, ready: Mapping[str, Section] = MappingProxyType({})) -> list[Section]:
    """Every section of the study. `ready` holds those that are already known, by key."""
    check_computable(study)
    planned = [job for job in jobs(study) if job.is_exported]
    sections = []
    for done, job in enumerate(planned):
        checkpoint(done / len(planned))
        sections.append(with_ghosts(ready.get(job.key) or job.run(), study.ghosts))
    return sections
