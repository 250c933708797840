"""Which analyses a study calls for. A new analysis is added here, and reaches every output."""

from collections.abc import Mapping
from types import MappingProxyType

from workbench.analyses import (
    comparison,
    criteria,
    facility,
    fitting,
    maintenance,
    monitoring,
    nomograms,
    requirements,
    strategies,
    topology,
)
from workbench.analyses.aperture import pattern
from workbench.analyses.core.job import Job, refused_job
from workbench.analyses.core.pinned_curves import with_pinned_curves
from workbench.analyses.core.section import Section
from workbench.analyses.criteria import array_life
from workbench.analyses.units import unit_life
from workbench.analyses.what_if import scenarios, sweeps, tornado, uncertainty
from workbench.common.cancellation import checkpoint
from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.study.editing.default_names import with_every_item_named
from workbench.study.editing.scenario_edits import with_placeholders_blank
from workbench.study.schema.study import Study
from workbench.study.storage.size import check_computable

_TOPICS = (
    unit_life,
    array_life,
    topology,
    criteria,
    pattern,
    nomograms,
    requirements,
    maintenance,
    strategies,
    fitting,
    monitoring,
    comparison,
    facility,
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
    planned += [job for topic in (sweeps, tornado, uncertainty) for job in topic.jobs(study)]
    return sorted(planned, key=lambda job: order.get(job.page[:2], len(order)))


def analyse(study: Study, ready: Mapping[str, Section] = MappingProxyType({})) -> list[Section]:
    """Every section of the study. `ready` holds those that are already known, by key."""
    check_computable(study)
    planned = [job for job in jobs(study) if job.is_exported]
    sections = []
    for done, job in enumerate(planned):
        checkpoint(done / len(planned))
        sections.append(with_pinned_curves(ready.get(job.key) or job.run(), study.ghosts))
    return sections
