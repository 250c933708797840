"""The jobs that a study calls for."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import product
from types import MappingProxyType

from workbench.analyses.core.job import Job, refuse
from workbench.analyses.core.pinned_curves import with_pinned_curves
from workbench.analyses.core.registry import ANALYSES
from workbench.analyses.core.section import Section
from workbench.common.cancellation import checkpoint
from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.common.places import with_value
from workbench.study.editing.default_names import with_every_item_named
from workbench.study.editing.scenario_edits import with_placeholders_blank
from workbench.study.schema.criteria import Aperture
from workbench.study.schema.study import Study
from workbench.study.storage.size import check_computable


def jobs(study: Study, baseline: Study | None = None) -> list[Job]:
    """Item by item, in the order of the registry. `study` may be a scenario of `baseline`."""
    try:
        check_computable(study)
    except InputError as error:
        return [Job("size", _("Study"), (), refuse, (str(error), error.place))]
    clicked = with_every_item_named(study)
    study, baseline = _as_computed(clicked), _as_computed(baseline or clicked)
    order = {place: at for at, place in enumerate(study.item_places)}
    studies = {"design": with_placeholders_blank(study), "shown": study, "baseline": baseline}
    studies["clicked"] = clicked
    planned = [job for each in ANALYSES.values() for job in each.jobs(studies[each.reads])]
    return sorted(planned, key=lambda job: order.get(job.page[:2], len(order)))


def jobs_on_show(study: Study, baseline: Study | None = None) -> list[Job]:
    """The window's: the lives under the other models are not worked out while they are hidden."""
    planned = jobs(study, baseline)
    if study.shows_comparison:
        return planned
    lives = {each.kind for each in ANALYSES.values() if each.gives_life}
    return [
        replace(job, is_answer_only=True)
        if job.origin.kind in lives and job.compute is ANALYSES[job.origin.kind].compute
        else job
        for job in planned
    ]


def _as_computed(study: Study) -> Study:
    """No job reads whether the comparison is on, or what an aperture's pictures show."""
    study = with_every_item_named(study)
    for array, name in product(study.arrays, ("switched_off", "shown_failures")):
        if getattr(array.aperture, name) != (usual := getattr(Aperture(), name)):
            study = with_value(study, (*array.place, "aperture", name), usual)
    return replace(study, shows_comparison=False) if study.shows_comparison else study


def analyse(study: Study, ready: Mapping[str, Section] = MappingProxyType({})) -> list[Section]:
    """Every section of the study. `ready` holds those that are already known, by key."""
    check_computable(study)
    planned = [job for job in jobs(study) if job.is_exported]
    sections = []
    for done, job in enumerate(planned):
        checkpoint(done / len(planned))
        sections.append(with_pinned_curves(ready.get(job.key) or job.run(), study.ghosts))
    return sections
